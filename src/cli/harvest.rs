//! `ndd harvest`.

use std::path::PathBuf;

use super::output::{Output, Report, Tone, complain};
use super::progress::with_progress;
use super::{Exit, Session};
use crate::model::{Error, Result, Severity, Word, counted};
use crate::workspace::harvest::{
    Conflict, HarvestOptions, HarvestReport, HarvestSummary, Harvested, Plan,
};

/// Of the places that agree with the standard. JSON has them all.
const PLACES_SHOWN: usize = 3;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Build elements from the items that files already have
    #[command(after_help = "Examples:\n  ndd harvest prod --dry-run\n  ndd harvest --approve")]
    Harvest {
        /// Files and directories, or one SQLite database [default: the whole IFD]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// What the catalog calls the database [default: its file's name]
        #[arg(long)]
        name: Option<String>,
        /// Make them standard, with those that an earlier harvest proposed (administrators)
        #[arg(long)]
        approve: bool,
        /// Show what would be done, and change nothing
        #[arg(long)]
        dry_run: bool,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let Command::Harvest { paths, name, approve, dry_run, report } = command;
    let (workspace, options) = (session.workspace()?, HarvestOptions { approve, dry_run });
    let database = workspace.database_among(&paths)?;
    let harvest = with_progress("Harvesting", |progress| match (database, name.as_deref()) {
        (Some(database), name) => workspace.harvest_database(database, name, options, progress),
        (None, None) => workspace.harvest(&paths, options, progress),
        (None, Some(_)) => Err(Error::invalid("--name is for a database").hint("leave it out")),
    })?;
    harvest.failures.iter().for_each(|failure| complain(Severity::Warning, failure));
    session.out.report(report, &harvest, |out| {
        write_elements(out, &harvest)?;
        harvest.plan.conflicts.iter().try_for_each(|conflict| write_conflict(out, conflict))?;
        for item in &harvest.plan.unsettled {
            out.line(format!("{}: {} is left out: {}", item.place, item.place.item, item.reason))?;
        }
        write_totals(out, &harvest)
    })?;
    Ok(Exit::Done)
}

fn write_elements(out: &mut Output, harvest: &HarvestReport) -> Result<()> {
    let Plan { elements, doubtful, .. } = &harvest.plan;
    let (doubted, sound): (Vec<_>, Vec<_>) =
        elements.iter().partition(|element| doubtful.binary_search(&element.name).is_ok());
    write_table(out, &sound)?;
    if !doubted.is_empty() {
        out.parts(&[(Tone::Strong, "With no prime word or no class word:")])?;
    }
    write_table(out, &doubted)
}

fn write_table(out: &mut Output, elements: &[&Harvested]) -> Result<()> {
    if elements.is_empty() {
        return Ok(());
    }
    let rows = elements.iter().map(|element| {
        [
            element.name.to_string(),
            element.mnemonic.to_string(),
            element.definition.attributes.summary(),
            element.items.to_string(),
            element.source.clone(),
        ]
    });
    out.table(["Element", "Name", "Type", ">Items", "From"], rows)?;
    out.line("")
}

fn write_conflict(
    out: &mut Output,
    Conflict { element, expected, representations }: &Conflict,
) -> Result<()> {
    let warning = Tone::Finding(Severity::Warning);
    out.parts(&[(warning, "conflict"), (Tone::Plain, ": "), (Tone::Strong, element.as_str())])?;
    let rows = representations.iter().map(|representation| {
        let places = &representation.places;
        let shown = if representation.standard { PLACES_SHOWN } else { usize::MAX };
        let mut named: Vec<_> =
            places.iter().take(shown).map(|at| format!("{at} {}", at.item)).collect();
        named.extend((places.len() > shown).then(|| format!("and {} more", places.len() - shown)));
        let verdict = if representation.standard { "  standard" } else { "  differs" };
        let mut head = Some([verdict.to_owned(), representation.written.to_string()]);
        named.into_iter().map(move |place| {
            let [verdict, written] = head.take().unwrap_or_default();
            [verdict, written, place]
        })
    });
    let is_unmet = representations.iter().all(|representation| !representation.standard);
    let unmet =
        is_unmet.then(|| ["  standard".into(), expected.clone(), "none of these items".into()]);
    out.table(["", "", ""], unmet.into_iter().chain(rows.flatten()))?;
    out.line("")
}

fn write_totals(out: &mut Output, harvest: &HarvestReport) -> Result<()> {
    let HarvestReport { options, summary, plan, words, approved, .. } = harvest;
    let HarvestSummary { files, passed_over, items, map_fields, unreadable } = *summary;
    match &harvest.database {
        None => out.line(format!("Read {} in {}.", counted(items, "item"), counted(files, "file"))),
        Some(database) => super::catalog::write_database(database, items, out),
    }?;
    for (count, noun, why) in [
        (
            map_fields,
            "BMS map field",
            "; exempt them with: ndd waive PATH --as exempt -m generated",
        ),
        (passed_over, "file", ": not source"),
        (unreadable, "unreadable declaration", "; see ndd audit"),
    ] {
        if count > 0 {
            out.line(format!("Left out {}{why}.", counted(count, noun)))?;
        }
    }
    let did = |done: &'static str, would: &'static str| if options.dry_run { would } else { done };
    if !words.is_empty() {
        let listed: Vec<_> = words.iter().map(lesson).collect();
        let learned = did("Learned", "Would learn");
        out.line(format!("{learned} {}: {}.", counted(words.len(), "word"), listed.join(", ")))?;
    }
    if !approved.is_empty() {
        let earlier = counted(approved.len(), "earlier proposal");
        out.line(format!("{} {earlier}.", did("Approved", "Would approve")))?;
    }
    let added = if options.approve {
        did("Approved", "Would approve")
    } else {
        did("Proposed", "Would propose")
    };
    let (elements, conflicts) =
        (counted(plan.elements.len(), "new element"), counted(plan.conflicts.len(), "conflict"));
    out.parts(&[(Tone::Strong, &format!("{added} {elements}; {conflicts}."))])?;
    if !plan.doubtful.is_empty() {
        let count = counted(plan.doubtful.len(), "element");
        out.line(format!(
            "Look over the {count} with no prime or class word: work fields often have none."
        ))?;
    }
    match options {
        HarvestOptions { dry_run: true, .. } => out.line("Nothing was changed."),
        HarvestOptions { approve: false, .. } if !plan.elements.is_empty() => {
            out.line("An administrator makes them standard with: ndd harvest --approve")
        }
        _ if plan.conflicts.is_empty() => Ok(()),
        _ => out.line("See each item that differs with: ndd audit"),
    }
}

fn lesson(Word { word, others, prime, .. }: &Word) -> String {
    match others.last() {
        Some(misspelling) => format!("{misspelling} (for {word})"),
        None if prime.is_some() => format!("{word} (prime)"),
        None => word.to_string(),
    }
}
