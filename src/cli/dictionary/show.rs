//! Elements as text and as JSON.

use serde::Serialize;

use crate::cli::output::{Output, Tone};
use crate::model::{Amendment, Attributes, Definition, Element, Event, Result, Status, when};
use crate::naming::{NameParts, differences};
use crate::workspace::dictionary::{ElementDetails, Pending, Preview, Versions};

#[derive(Serialize)]
pub struct Shown<'a> {
    #[serde(flatten)]
    element: &'a Element,
    parts: Option<&'a NameParts>,
    languages: &'a [Preview],
    /// A later version that waits for a decision.
    change: Option<&'a Element>,
}

impl<'a> From<&'a ElementDetails> for Shown<'a> {
    fn from(ElementDetails { versions, parts, previews, .. }: &'a ElementDetails) -> Self {
        let element = &versions.in_force;
        let change = versions.pending().filter(|pending| pending.version != element.version);
        Self { element, parts: parts.as_ref(), languages: previews, change }
    }
}

pub fn element(details: &ElementDetails, out: &mut Output) -> Result<()> {
    let Shown { element, parts, languages, change } = details.into();
    let Element { name, mnemonic, version, status, definition, proposed_by, .. } = element;
    out.parts(&[
        (Tone::Strong, name.as_str()),
        (Tone::Plain, &format!(" ({mnemonic}), version {version}, {status}")),
    ])?;
    let mut rows = settings(definition);
    if let Some(NameParts { prime, class, .. }) = parts {
        rows.extend([
            ("prime word".into(), prime.to_string()),
            ("class word".into(), class.to_string()),
        ]);
    }
    rows.extend(element.successor.iter().map(|name| ("successor".into(), name.to_string())));
    rows.push(("proposed".into(), format!("{} by {proposed_by}", when(element.proposed_at))));
    facts(rows, out)?;
    out.line("")?;
    previews(languages, out)?;
    change.into_iter().try_for_each(|Element { version, proposed_by, definition: new, .. }| {
        out.line(format!("\nVersion {version}, proposed by {proposed_by}, waits for a decision:"))?;
        differences(definition, new).iter().try_for_each(|line| out.line(format!("  {line}")))
    })
}

/// The type in one row, and then whatever else is set.
pub fn settings(definition: &Definition) -> Vec<(String, String)> {
    let Attributes { value_type, size, scale, signed, varying, .. } = definition.attributes;
    let shape = Attributes { value_type, size, scale, signed, varying, ..Attributes::default() };
    let mut rows = vec![("type".to_owned(), shape.summary())];
    rows.extend(Amendment::between(&shape.into(), definition).settings());
    rows
}

/// Names and values, indented. A value of several lines keeps them.
pub fn facts(rows: Vec<(String, String)>, out: &mut Output) -> Result<()> {
    let lines = rows.iter().flat_map(|(name, value)| {
        let names = [name.as_str()].into_iter().chain(std::iter::repeat(""));
        names.zip(value.lines()).map(|(name, line)| [format!("  {name}"), line.to_owned()])
    });
    out.table(["", ""], lines)
}

pub fn previews(previews: &[Preview], out: &mut Output) -> Result<()> {
    facts(previews.iter().map(|one| (one.title.to_owned(), one.declaration.clone())).collect(), out)
}

pub fn change(versions: &Versions, out: &mut Output) -> Result<()> {
    let (old, Element { name, version, definition, .. }) = (&versions.in_force, versions.newest());
    if old.version == *version {
        return out.line(format!(
            "Proposed version {version} of {name}: {}.",
            definition.attributes.summary()
        ));
    }
    out.line(format!(
        "Proposed version {version} of {name}. Version {} stands until it is approved.",
        old.version
    ))?;
    differences(&old.definition, definition)
        .iter()
        .try_for_each(|line| out.line(format!("  {line}")))
}

pub fn list(elements: &[Element], out: &mut Output) -> Result<()> {
    let row = |Element { name, mnemonic, definition, status, version, .. }: &Element| {
        [
            name.to_string(),
            mnemonic.to_string(),
            definition.attributes.summary(),
            status.to_string(),
            version.to_string(),
        ]
    };
    match elements {
        [] => out.line("There are no such elements. Define one with: ndd element propose NAME"),
        _ => out.table(["Element", "Name", "Type", "Status", ">Version"], elements.iter().map(row)),
    }
}

pub fn pending(pending: &[Pending], out: &mut Output) -> Result<()> {
    let row = |Pending { proposal, replaces }: &Pending| {
        let Element { name, version, proposed_by, proposed_at, definition, .. } = proposal;
        let what = match replaces {
            Some(old) => differences(&old.definition, definition).join("; "),
            None => format!("new: {}", definition.attributes.summary()),
        };
        [name.to_string(), version.to_string(), proposed_by.to_string(), when(*proposed_at), what]
    };
    match pending {
        [] => out.line("Nothing waits for a decision."),
        _ => out.table(["Element", ">Version", "By", "When", "Proposal"], pending.iter().map(row)),
    }
}

pub fn history(events: &[Event], out: &mut Output) -> Result<()> {
    let row = |Event { at, by, action, reason, .. }: &Event| {
        [when(*at), by.to_string(), action.clone(), reason.clone().unwrap_or_default()]
    };
    out.table(["When", "Who", "What", "Why"], events.iter().map(row))
}

/// Each against the last one before it that was not rejected.
pub fn versions(all: &[Element], out: &mut Output) -> Result<()> {
    let (mut rows, mut before) = (Vec::new(), None);
    for Element { version, status, definition, .. } in all {
        let what = match before {
            Some(before) => differences(before, definition).join("; "),
            None => definition.attributes.summary(),
        };
        rows.push([version.to_string(), what]);
        if *status != Status::Rejected {
            before = Some(definition);
        }
    }
    out.table([">Version", "Definition"], rows)
}
