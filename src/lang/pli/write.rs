//! Writing a record as an include file.

use super::keywords::Keyword;
use super::margins::USUAL;
use super::rewrite::check_name;
use super::splice::{Card, punch};
use super::template::{MEMBER_LEVEL, Rendered};
use crate::lang::{Record, RecordField};
use crate::model::{Encoding, Error, Margins, Result};
use crate::text::{Ruler, printable_line};

const INDENT: &str = "      ";
/// What a comment's line can hold after the indentation and between its marks.
const COMMENT_WIDTH: usize = 58;

pub fn write_record(record: &Record) -> Result<String> {
    if record.fields.is_empty() {
        return Err(Error::invalid(format!("{} has no fields", record.name))
            .hint("add a member to the group"));
    }
    let mut lines = comment("", &record.description);
    let alternates = record.alternate_keys.iter().map(|key| ("Alternate key", key));
    for (title, key) in [("Key", &record.key)].into_iter().chain(alternates) {
        if !key.is_empty() {
            lines.extend(comment("", &format!("{title}: {}", key.join(", "))));
        }
    }
    // Unaligned, so that the offsets are those of the same record in COBOL.
    lines.push(format!("DCL 1 {} UNALIGNED,", check_name(&record.name)?));
    let width = record.fields.iter().map(|field| field.name.chars().count()).max().unwrap_or(0);
    for (index, field) in record.fields.iter().enumerate() {
        for condition in &field.conditions {
            let text = format!("{} = {}", condition.name, condition.values.join(", "));
            lines.extend(comment(INDENT, &text));
        }
        lines.extend(comment(INDENT, &field.description));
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

/// Whole comments, one a line, in which no text can end or start another.
fn comment(indent: &str, text: &str) -> Vec<String> {
    let text = text.replace("*/", "* /").replace("/*", "/ *");
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let characters: Vec<char> = printable_line(word).chars().collect();
        for part in characters.chunks(COMMENT_WIDTH) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + part.len() < COMMENT_WIDTH => {
                    line.extend([&' '].into_iter().chain(part));
                }
                _ => lines.push(part.iter().collect()),
            }
        }
    }
    lines.iter().map(|line| format!("{indent}/* {line} */")).collect()
}
