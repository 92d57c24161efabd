//! Entries and links as text.

use crate::cli::output::{Output, Tone};
use crate::model::catalog::{CatalogEntry, Reached, Step};
use crate::model::{Event, Result, counted, when};
use crate::workspace::catalog::{DatabaseSummary, EntryDetails, OutwardReport};

pub fn list(entries: &[CatalogEntry], out: &mut Output) -> Result<()> {
    if entries.is_empty() {
        return out.line("No entry fits. Add one with: ndd catalog add TYPE:NAME");
    }
    let row = |CatalogEntry { entry, description, sources, .. }: &CatalogEntry| {
        let source = match &sources[..] {
            [] => String::new(),
            [only] => only.to_string(),
            [first, others @ ..] => format!("{first} and {} more", others.len()),
        };
        let summary = description.lines().next().unwrap_or_default();
        [entry.kind().to_owned(), entry.name().to_owned(), source, summary.to_owned()]
    };
    out.table(["Type", "Name", "Read from", "Description"], entries.iter().map(row))
}

pub fn details(
    EntryDetails { about, links, history }: &EntryDetails,
    out: &mut Output,
) -> Result<()> {
    out.parts(&[(Tone::Strong, about.entry.as_str())])?;
    about.description.lines().try_for_each(|line| out.line(format!("  {line}")))?;
    let attributes =
        about.attributes.iter().map(|(name, value)| [format!("  {name}"), value.clone()]);
    out.table(["", ""], attributes)?;
    if !links.is_empty() {
        out.line("")?;
        let row = |Step { verb, entry, automatic }: &Step| {
            [
                verb.clone(),
                entry.to_string(),
                if *automatic { "read" } else { "entered" }.to_owned(),
            ]
        };
        out.table(["Link", "To", "Origin"], links.iter().map(row))?;
    }
    if !history.is_empty() {
        out.line("")?;
        let row = |Event { at, by, action, reason, .. }: &Event| {
            let reason = reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default();
            [when(*at), by.to_string(), format!("{action}{reason}")]
        };
        out.table(["When", "Who", "What"], history.iter().map(row))?;
    }
    Ok(())
}

pub fn outward(OutwardReport { entry, reached }: &OutwardReport, out: &mut Output) -> Result<()> {
    if reached.is_empty() {
        return out.line(format!("Nothing is reached from {entry}."));
    }
    out.parts(&[(Tone::Strong, entry.as_str())])?;
    write_reached(reached, out)
}

pub fn write_database(database: &DatabaseSummary, columns: usize, out: &mut Output) -> Result<()> {
    let DatabaseSummary { entry, tables, foreign_keys, gone } = database;
    let (tables, keys) = (counted(tables, "table"), counted(foreign_keys, "foreign key"));
    out.line(format!("Read {entry}: {tables} with {} and {keys}.", counted(columns, "column")))?;
    gone.iter().try_for_each(|table| {
        out.line(format!("A table is gone; drop its entry with: ndd catalog remove \"{table}\""))
    })
}

pub fn write_reached(reached: &[Reached], out: &mut Output) -> Result<()> {
    let row = |reached @ Reached { entry, owners, .. }: &Reached| {
        [entry.kind().to_owned(), entry.name().to_owned(), owners.join(", "), reached.last_link()]
    };
    out.table(["Type", "Name", "Owner", "Reached by"], reached.iter().map(row))
}
