//! An impact in words, as a terminal, the approval screen and a message show it.

use super::{Effect, FileImpact, Impact, ItemImpact};
use crate::audit::difference::{EntryChange, Shape};
use crate::model::catalog::Reached;
use crate::model::{Error, Principal, Result, counted};
use crate::workspace::Workspace;

/// Leaves room under the limit of a note.
const LONGEST_MESSAGE: usize = 9000;

impl Impact {
    /// `3 items in 2 files would stop complying; 2 records would change length; ...`.
    pub fn summary(&self) -> String {
        let stopping = |file: &FileImpact| {
            file.items.iter().filter(|item| item.effect == Effect::StopsComplying).count()
        };
        let counts = || self.files.iter().map(stopping).filter(|count| *count > 0);
        let items = match counts().count() {
            0 => "No item".to_owned(),
            files => format!(
                "{} in {}",
                counted(counts().sum::<usize>(), "item"),
                counted(files, "file")
            ),
        };
        let records: usize = self.files.iter().map(|file| file.records.len()).sum();
        format!(
            "{items} would stop complying; {} would change length; {} to recompile.",
            counted(records, "record"),
            counted(self.programs.len(), "program")
        )
    }

    /// All of it, with the summary last.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match self.changes.is_empty() {
            true => format!("Impact of {} as it stands:", self.element),
            false => format!("Impact of changing {}:", self.element),
        }];
        lines.extend(self.changes.iter().map(|change| format!("  {change}")));
        let mut section = |title: &str, rows: Vec<String>| {
            if !rows.is_empty() {
                lines.extend([String::new(), title.to_owned()]);
                lines.extend(rows.into_iter().map(|row| format!("  {row}")));
            }
        };
        for file in &self.files {
            let rows = file.items.iter().map(item_line);
            let rows = rows.chain(file.records.iter().map(record_line));
            section(file.path.as_str(), rows.chain(file.moved.iter().map(move_line)).collect());
        }
        let elsewhere = self.elsewhere.iter().flat_map(|file| {
            file.items.iter().map(|item| &item.declared).map(|item| {
                format!("{}:{}: {} is {}", file.at, item.line, item.name, item.representation)
            })
        });
        section("In other IFDs, whose layouts cannot be worked out here", elsewhere.collect());
        let programs = self.programs.iter().map(|program| program.at.to_string());
        section("Programs to recompile", programs.collect());
        section("Reached in the catalog", self.catalog.iter().map(reached_line).collect());
        let people: Vec<String> = self.people.iter().map(Principal::to_string).collect();
        section("Whom to tell", Vec::from_iter((!people.is_empty()).then(|| people.join(", "))));
        lines.extend([String::new(), self.summary()]);
        lines
    }
}

fn item_line(ItemImpact { declared, effect, expected }: &ItemImpact) -> String {
    let verdict = match effect {
        Effect::StopsComplying => format!("would stop complying: it must be {expected}"),
        Effect::StillDiffers => format!("differs already: it must be {expected}"),
        Effect::StartsComplying => "would then comply".to_owned(),
        Effect::Waived => "is waived, so it may stay".to_owned(),
    };
    format!(
        "line {}: {} is {} and {verdict}",
        declared.line, declared.name, declared.representation
    )
}

fn reached_line(reached @ Reached { entry, owners, .. }: &Reached) -> String {
    let owned = if owners.is_empty() {
        String::new()
    } else {
        format!(", owned by {}", owners.join(" and "))
    };
    format!("{} {}{owned} ({})", entry.kind(), entry.name(), reached.last_link())
}

fn record_line(change: &EntryChange) -> String {
    let (old, new) = figures(change, |shape| shape.size);
    format!("record {}: length {old} -> {new}", change.name)
}

fn move_line(change: &EntryChange) -> String {
    let (old, new) = figures(change, |shape| shape.offset);
    format!("{} moves: offset {old} -> {new}", change.name)
}

fn figures(change: &EntryChange, of: fn(&Shape) -> Option<u64>) -> (String, String) {
    let figure = |shape: &Option<Shape>| {
        shape.as_ref().and_then(of).map_or_else(|| "unknown".to_owned(), |it| it.to_string())
    };
    (figure(&change.old), figure(&change.new))
}

impl Workspace {
    /// To the author of the change that waits for a decision. Gives whom it went to.
    pub fn send_impact(&self, impact: &Impact) -> Result<Vec<Principal>> {
        let element = &impact.element;
        let proposer = impact.proposer.clone().ok_or_else(|| {
            Error::refused(format!("no change to {element} waits, so it has no proposer"))
                .hint(format!("propose one with: ndd element change \"{element}\""))
        })?;
        let mut text = impact.lines().join("\n");
        if text.len() > LONGEST_MESSAGE {
            let cut = text[..text.floor_char_boundary(LONGEST_MESSAGE)].rfind('\n');
            text.truncate(cut.unwrap_or_default());
            text +=
                &format!("\n...\n{}\nSee it all with: ndd impact \"{element}\"", impact.summary());
        }
        self.send_note(vec![Principal::User(proposer)], Some(format!("impact on {element}")), text)
    }
}
