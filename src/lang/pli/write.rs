//! Writing a record as an include file.

use super::keywords::Keyword;
use super::margins::USUAL;
use super::rewrite::check_name;
use super::splice::{Card, punch};
use super::template::{MEMBER_LEVEL, Rendered};
use crate::lang::{Record, RecordField, block_comment};
use crate::model::{Encoding, Error, Margins, Result};
use crate::text::Ruler;

const INDENT: &str = "      ";

pub fn write_record(record: &Record) -> Result<String> {
    if record.fields.is_empty() {
        return Err(Error::invalid(format!("{} has no fields", record.name))
            .hint("add a member to the group"));
    }
    let mut lines = record.heading();
    // Unaligned, so that the offsets are those of the same record in COBOL.
    lines.push(format!("DCL 1 {} UNALIGNED,", check_name(&record.name)?));
    let width = record.fields.iter().map(|field| field.name.chars().count()).max().unwrap_or(0);
    for (index, field) in record.fields.iter().enumerate() {
        lines.extend(block_comment(INDENT, &field.description));
        for condition in &field.conditions {
            let text = format!("{} = {}", condition.name, condition.values.join(", "));
            lines.extend(block_comment(INDENT, &text));
        }
        let ending = if index + 1 == record.fields.len() { ';' } else { ',' };
        lines.push(format!("{INDENT}{}{ending}", member(field, width)?));
    }
    let card = |code| Card { left: "", code, right: "", kept: None };
    let ruler = Ruler::new(Margins { columns: USUAL, ..Margins::default() }, Encoding::Utf8);
    let cards: Vec<_> = lines.into_iter().map(card).collect();
    Ok(punch(&cards, ruler)?.concat().join("\n") + "\n")
}

fn member(field: &RecordField, width: usize) -> Result<String> {
    let rendered = Rendered::read(&field.declaration).map_err(|error| error.at(&field.name))?;
    let mut name = check_name(&field.name)?.to_owned();
    if field.occurs > 1 && !rendered.declared.has(Keyword::Dimension) {
        name = format!("{name}({})", field.occurs);
    }
    Ok(format!("{MEMBER_LEVEL} {name:<width$} {}", rendered.attributes))
}
