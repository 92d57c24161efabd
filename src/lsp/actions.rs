//! What the hot key offers on a line, and carrying out the part that is not an edit.

use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionParams, Command, Diagnostic,
    WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::buffer::Buffer;
use crate::model::{CrossReference, Error, Name, Result, Standard};
use crate::text::printable_line;
use crate::workspace::dictionary::Roles;
use crate::workspace::hot_key::{Applied, Apply, Consultation, ItemReading};

pub const COMMANDS: [&str; 3] = ["ndd.remember", "ndd.crossReference", "ndd.propose"];
/// How many elements are offered for a line that has none of its own.
const MOST_GUESSES: usize = 3;
/// How many lines of a selection are looked at.
const MOST_LINES: usize = 8;

/// A command, whose arguments are a file's URI and this.
#[derive(Serialize, Deserialize)]
pub enum Order {
    /// It follows an edit, so it waits for the save.
    #[serde(rename = "ndd.remember")]
    Remember(CrossReference),
    #[serde(rename = "ndd.crossReference")]
    CrossReference(CrossReference),
    #[serde(rename = "ndd.propose")]
    Propose { line: u32, item: Name },
}

impl Order {
    pub fn command(self, buffer: &Buffer) -> Command {
        let [remember, cross_reference, propose] = COMMANDS;
        let (name, title) = match self {
            Self::Remember(_) => (remember, "Cross-reference at the next save"),
            Self::CrossReference(_) => (cross_reference, "Cross-reference"),
            Self::Propose { .. } => (propose, "Propose"),
        };
        let arguments = vec![json!(buffer.uri), json!(self)[name].take()];
        Command::new(title.to_owned(), name.to_owned(), Some(arguments))
    }
}

pub fn offered(
    buffer: &Buffer,
    asked: CodeActionParams,
    shows_disabled: bool,
) -> Result<Vec<CodeAction>> {
    let CodeActionParams { range, context, .. } = asked;
    let is_ours = |diagnostic: &&Diagnostic| diagnostic.source.as_deref() == Some("ndd");
    let ours = || context.diagnostics.iter().filter(is_ours);
    let mut lines = Vec::from_iter(ours().map(|it| it.range.start.line).chain([range.start.line]));
    lines.retain(|line| (range.start.line..=range.end.line).contains(line));
    lines.sort_unstable();
    lines.dedup();
    let mut actions = Vec::new();
    for line in lines.into_iter().take(MOST_LINES) {
        let Some(consultation) = buffer.consult(line.saturating_add(1)) else { break };
        let mended = Vec::from_iter(ours().filter(|it| it.range.start.line == line).cloned());
        let diagnostics = Some(mended).filter(|mended| !mended.is_empty());
        let on_line = on_line(buffer, &consultation)?.into_iter();
        actions.extend(on_line.map(|it| CodeAction { diagnostics: diagnostics.clone(), ..it }));
    }
    let is_wanted = |action: &CodeAction| {
        let is_of_kind = |only: &[CodeActionKind]| action.kind.iter().any(|it| only.contains(it));
        (shows_disabled || action.disabled.is_none())
            && context.only.as_deref().is_none_or(is_of_kind)
    };
    actions.retain(is_wanted);
    Ok(actions)
}

fn on_line(buffer: &Buffer, consultation: &Consultation) -> Result<Vec<CodeAction>> {
    let reading = &consultation.reading;
    let own = reading.item.as_ref().map_or(&[][..], |item| &item.elements);
    let elements = buffer.link.ask(|workspace| match own {
        [] if reading.words.is_empty() => Ok(Vec::new()),
        [] => {
            let hits = workspace.suggestions(consultation, MOST_GUESSES)?;
            Ok(hits.into_iter().map(|hit| hit.standard).collect())
        }
        _ => Ok(consultation.candidates.clone()),
    })?;
    let mut actions = Vec::new();
    for standard in &elements {
        let mut offers = consultation.offers(standard);
        // What mends the finding and no more comes first.
        let fix = reading.item.as_ref().and_then(ItemReading::fix);
        let is_fix = |how: Apply| fix == Some((standard, how));
        offers.sort_by_key(|(how, _)| !is_fix(*how));
        actions.extend(offers.into_iter().filter_map(|(how, applied)| {
            let action = applying(buffer, consultation, standard, applied)?;
            Some(CodeAction { is_preferred: is_fix(how).then_some(true), ..action })
        }));
    }
    if let Some(item) = reading.item.as_ref().filter(|_| own.len() != 1) {
        let order = Order::Propose { line: consultation.line, item: item.entry.name.clone() };
        let title = format!("Propose a new element from {}", item.entry.name);
        actions.push(CodeAction { command: Some(order.command(buffer)), ..titled(&title) });
    }
    Ok(actions)
}

/// `None` where there is nothing to do.
fn applying(
    buffer: &Buffer,
    Consultation { document, reading, .. }: &Consultation,
    Standard { name: element, .. }: &Standard,
    applied: Result<Applied>,
) -> Option<CodeAction> {
    let workspace = &buffer.link.workspace;
    let may_store = workspace.may_cross_reference(document);
    let (title, allowed) = match applied {
        Err(failure) => (format!("Apply the standard of {element}"), Err(failure)),
        Ok(Applied { edit: Some(edit), reference }) => {
            let CrossReference { name, representation, .. } = &reference;
            let mut title = format!("Apply the standard: {name} {representation} ({element})");
            if let Some(caution) = reading.item.as_ref().and_then(ItemReading::caution) {
                title = format!("{title}. {caution}");
            }
            let changes = [(buffer.uri.clone(), vec![buffer.text_edit(&edit)])];
            let action = CodeAction {
                edit: Some(WorkspaceEdit::new(changes.into())),
                command: may_store.ok().map(|()| Order::Remember(reference).command(buffer)),
                ..titled(&title)
            };
            (title, workspace.may_edit(document).map(|()| action))
        }
        Ok(Applied { edit: None, reference }) => {
            let is_known = |old: &CrossReference| {
                old.is_for_same_item(&reference)
                    && (&old.element, old.version) == (element, reference.version)
            };
            if document.support.items.iter().any(is_known) {
                return None;
            }
            let title = format!("Cross-reference {} to {element}", reference.name);
            let is_well = reading.item.as_ref().is_some_and(|item| item.findings.is_empty());
            let action = CodeAction {
                kind: Some(if is_well {
                    CodeActionKind::REFACTOR
                } else {
                    CodeActionKind::QUICKFIX
                }),
                command: Some(Order::CrossReference(reference).command(buffer)),
                ..titled(&title)
            };
            (title, may_store.map(|()| action))
        }
    };
    Some(allowed.unwrap_or_else(|refusal| CodeAction {
        disabled: Some(CodeActionDisabled { reason: printable_line(&refusal.to_string()).into() }),
        ..titled(&title)
    }))
}

fn titled(title: &str) -> CodeAction {
    let title = printable_line(title).into();
    CodeAction { title, kind: Some(CodeActionKind::QUICKFIX), ..CodeAction::default() }
}

/// Gives what the user should be told.
pub fn execute(buffer: &mut Buffer, order: Order) -> Result<Option<String>> {
    match order {
        Order::Remember(reference) => remember(buffer, reference).map(|()| None),
        Order::CrossReference(reference) => cross_reference(buffer, reference).map(Some),
        Order::Propose { line, item } => propose(buffer, line, &item).map(Some),
    }
}

fn remember(buffer: &mut Buffer, reference: CrossReference) -> Result<()> {
    let document = buffer.document()?.ok_or_else(|| Error::invalid("this is not source"))?;
    buffer.link.workspace.may_cross_reference(&document)?;
    buffer.unsaved.push(reference);
    Ok(())
}

/// With the text unchanged, the editor would have nothing to save, so it is stored at once.
fn cross_reference(buffer: &mut Buffer, reference: CrossReference) -> Result<String> {
    let news = format!("{} is {}.", reference.name, reference.element);
    remember(buffer, reference)?;
    let stored = buffer.link.workspace.text(&buffer.path);
    if stored.is_ok_and(|stored| stored.text() == buffer.source.text().trim_end_matches('\x1a')) {
        return store_references(buffer).map(|()| news);
    }
    Ok(format!("{news} Saving stores the cross-reference."))
}

fn propose(buffer: &mut Buffer, line: u32, name: &str) -> Result<String> {
    buffer.link.ask(|_| Ok(()))?;
    let moved = || Error::refused(format!("{name} is no longer on line {line}")).hint("ask again");
    let consultation = buffer.consult(line).ok_or_else(moved)?;
    let reading = &consultation.reading;
    let item = reading.item.as_ref().filter(|item| item.entry.name == name).ok_or_else(moved)?;
    let standard = buffer.link.ask(|workspace| {
        let found = item.entry.data_type.as_ref();
        workspace.propose(workspace.draft(&reading.query(), &Roles::default(), found)?, None)
    })?;
    let news = format!("Proposed {}. An administrator decides on it later.", standard.name);
    if buffer.link.workspace.may_cross_reference(&consultation.document).is_err() {
        return Ok(news);
    }
    let reference = consultation.apply(&standard, Apply::CrossReference)?.reference;
    Ok(format!("{news} {}", cross_reference(buffer, reference)?))
}

/// For a file whose text is on disk. Where no support file can be written, none was promised.
pub fn store_references(buffer: &mut Buffer) -> Result<()> {
    let workspace = &buffer.link.workspace;
    let may_store = |document| workspace.may_cross_reference(&document).is_ok();
    if !buffer.unsaved.is_empty() || buffer.document()?.is_some_and(may_store) {
        workspace.store_references(&buffer.path, &buffer.unsaved)?;
        buffer.unsaved.clear();
    }
    Ok(())
}
