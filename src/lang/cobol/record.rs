//! Writing a whole copybook.

use super::fit::Fitter;
use super::splice::fit_all;
use super::wanted::{Wanted, checked_name};
use super::words::Keyword;
use crate::lang::{Record, RecordCondition, RecordField};
use crate::model::{Category, Columns, DataType, Encoding, Error, Margins, Result};
use crate::text::Ruler;

/// The columns before the clauses of a level 05, which leave room for the longest name.
const CLAUSE_COLUMN: usize = 46;

pub fn write(record: &Record) -> Result<String> {
    if record.fields.is_empty() {
        return Err(Error::refused(format!(
            "{} has no fields, and a COBOL record needs one",
            record.name
        ))
        .hint("add a member to the group"));
    }
    let margins = Margins { columns: Columns::FIXED, ..Margins::default() };
    let fitter = Fitter(Ruler::new(margins, Encoding::Utf8));
    let mut lines = fitter.comment(&record.description);
    let keys = [("Key", &record.key)]
        .into_iter()
        .chain(record.alternate_keys.iter().map(|key| ("Alternate key", key)));
    for (title, key) in keys.filter(|(_, key)| !key.is_empty()) {
        lines.extend(fitter.comment(&format!("{title}: {}", key.join(", "))));
    }
    let margin = fitter.indicated(' ');
    lines.extend(fit_all(fitter, &margin, &format!("01  {}.", checked_name(&record.name)?), ""));
    for field in &record.fields {
        lines.extend(fitter.comment(&field.description));
        lines.extend(fit_all(
            fitter,
            &margin,
            &entry(field).map_err(|error| error.at(&field.name))?,
            "",
        ));
    }
    Ok(lines.join("\n") + "\n")
}

/// A field and its conditions, from area A on.
fn entry(field: &RecordField) -> Result<String> {
    let (name, wanted) = (checked_name(&field.name)?, Wanted::read(&field.declaration)?);
    let mut clauses = Vec::new();
    let pair = wanted.pair(name, 15);
    if pair.is_none() {
        clauses.push(wanted.clauses.representation.clone());
    }
    if field.occurs > 1 && !wanted.clauses.others.to_ascii_uppercase().contains("OCCURS ") {
        clauses.push(format!("OCCURS {} TIMES", field.occurs));
    }
    let head = format!("    05  {name}");
    let mut text = match clauses.is_empty() {
        true => head,
        false => format!("{head:<width$} {}", clauses.join(" "), width = CLAUSE_COLUMN - 8),
    };
    if let Some(pair) = pair {
        text.extend([".", &pair]);
    }
    if !wanted.clauses.others.is_empty() {
        text.extend([" ", &wanted.clauses.others]);
    }
    text.push('.');
    for condition in field.conditions.iter().filter(|condition| !condition.values.is_empty()) {
        text.push_str(&self::condition(condition, &wanted.data_type)?);
    }
    Ok(text)
}

fn condition(condition: &RecordCondition, tested: &DataType) -> Result<String> {
    let mut values = Vec::new();
    for value in &condition.values {
        values.push(match value.split_once(" thru ") {
            Some((low, high)) => {
                format!("{} THRU {}", literal(low, tested)?, literal(high, tested)?)
            }
            None => literal(value, tested)?,
        });
    }
    // Some compilers count bytes, so other letters than ASCII get room to spare.
    let gap = if values.iter().all(|value| value.is_ascii()) {
        " ".to_owned()
    } else {
        format!("\n{:19}", "")
    };
    let head = format!("{:15}88  {}", "", checked_name(&condition.name)?);
    Ok(format!("\n{head:<width$} VALUE{gap}{}.", values.join(&gap), width = CLAUSE_COLUMN - 1))
}

fn literal(value: &str, tested: &DataType) -> Result<String> {
    let digits = value.strip_prefix(['+', '-']).unwrap_or(value).replacen('.', "", 1);
    let is_number = !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && !value.ends_with('.');
    let is_hexadecimal =
        value.strip_prefix("X'").and_then(|rest| rest.strip_suffix('\'')).is_some_and(|digits| {
            !digits.is_empty()
                && digits.len() % 2 == 0
                && digits.bytes().all(|byte| byte.is_ascii_hexdigit())
        });
    let is_numeric_item = matches!(tested.category, Category::Number | Category::Float);
    if is_number && is_numeric_item
        || is_hexadecimal
        || Keyword::of(value) == Some(Keyword::Figurative)
    {
        return Ok(value.to_owned());
    }
    if value.contains(char::is_control) {
        if !value.is_ascii() {
            return Err(Error::invalid(format!("the code {value:?} cannot be a COBOL literal"))
                .hint("take the control character out of it"));
        }
        return Ok(
            value.bytes().fold("X'".to_owned(), |text, byte| text + &format!("{byte:02X}")) + "'"
        );
    }
    Ok(if value.is_empty() {
        "SPACES".to_owned()
    } else {
        format!("'{}'", value.replace('\'', "''"))
    })
}
