//! From a part of a name to a whole declaration.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit, Documentation,
    Position, TextEdit,
};

use super::actions::Order;
use super::buffer::Buffer;
use super::positions::{shared, word_at};
use crate::model::Result;
use crate::text::{Edit, printable};
use crate::workspace::hot_key::{Applied, Apply, Target};
use crate::workspace::search::Hit;

const MOST_ITEMS: usize = 20;

pub fn at(buffer: &Buffer, position: Position) -> Result<Option<CompletionList>> {
    let (number, line, cursor) = buffer.locate(position);
    let Some(consultation) = buffer.consult(number) else { return Ok(None) };
    let word = word_at(line, cursor);
    let is_on_name = match (consultation.reading.target, &consultation.reading.item) {
        (_, Some(item)) => item.entry.name.eq_ignore_ascii_case(&line[word.clone()]),
        (target, None) => matches!(target, Some(Target::Line(_))),
    };
    if !is_on_name {
        return Ok(None);
    }
    let hits = buffer.link.ask(|workspace| workspace.suggestions(&consultation, MOST_ITEMS))?;
    let may_store = buffer.link.workspace.may_cross_reference(&consultation.document).is_ok();

    let item = |(rank, Hit { standard, description, .. }): (usize, Hit)| {
        let Applied { edit, reference } =
            consultation.apply(&standard, Apply::NameAndRepresentation).ok()?;
        // A completion may replace only a part of the cursor's line, with the cursor in it.
        let (bytes, new_text) = match edit {
            Some(Edit { lines, replacement }) if lines.start == number && lines.len() <= 1 => {
                let new = replacement.join(buffer.line_end);
                let start = shared(line[..word.start].chars(), new.chars());
                let kept = shared(line[cursor..].chars().rev(), new[start..].chars().rev());
                (start..line.len() - kept, new[start..new.len() - kept].to_owned())
            }
            _ => (word.clone(), reference.name.to_string()),
        };
        let detail = format!("{}  {}", reference.standard_representation, standard.name);
        Some(CompletionItem {
            label: reference.name.to_string(),
            kind: Some(CompletionItemKind::FIELD),
            detail: Some(printable(&detail).into()),
            documentation: (!description.is_empty())
                .then(|| Documentation::String(printable(&description).into())),
            // The search knows abbreviations, so the editor must neither filter nor sort again.
            filter_text: Some(line[bytes.start..cursor].to_owned()),
            sort_text: Some(format!("{rank:02}")),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit {
                range: buffer.units.range(number, line, bytes),
                new_text,
            })),
            command: may_store.then(|| Order::Remember(reference).command(buffer)),
            ..CompletionItem::default()
        })
    };
    let items = hits.into_iter().enumerate().filter_map(item).collect();
    Ok(Some(CompletionList { is_incomplete: true, items }))
}
