//! Giving one declared name another name or representation.

use std::ops::Range;

use super::clause::Declared;
use super::factoring;
use super::lexer::{is_in_name, tokens};
use super::margins::Code;
use super::read::read;
use super::splice::{self, Splice};
use super::template::Rendered;
use crate::lang::{Change, Input};
use crate::model::{Error, ReadSettings, Result, limits};

pub fn check_name(name: &str) -> Result<&str> {
    if name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_in_name) {
        return Ok(name);
    }
    Err(Error::invalid(format!("'{name}' is not a PL/I name"))
        .hint("use letters, digits and _, and start with a letter"))
}

pub fn rewrite(input: &Input, index: usize, change: Change) -> Result<String> {
    let rendered = change.declaration.map(Rendered::read).transpose()?;
    let columns = Code::of(input).ruler.margins.columns;
    let settings = ReadSettings { margins: Some(columns), ..input.settings.clone() };
    let mut source = input.source.clone();
    // A name leaves the lists that give it its type one at a time, from the innermost.
    for _ in 0..=limits::NESTING_DEPTH {
        let input = Input { source: &source, settings: &settings, ..*input };
        let (reading, code) = (read(&input), Code::of(&input));
        let Some(entry) = reading.layout.entries.get(index).filter(|it| it.is_item) else { break };
        let declared = &reading.declarations[index];
        let is_shared =
            declared.attributes().skip(declared.own.len()).any(|it| it.keyword.is_representation());
        let is_same =
            |new: &Rendered| entry.data_type.as_ref() == Some(&new.representation.data_type);
        let rendered = rendered.as_ref().filter(|new| !(is_shared && is_same(new)));
        if is_shared && rendered.is_some() {
            let splices = factoring::take_out(declared, source.text(), &code);
            source = source.with_text(splice::apply(source.text(), code.ruler, splices)?);
            continue;
        }
        let mut splices =
            rendered.map_or(Vec::new(), |new| retype(declared, new, source.text(), &code.text));
        if let Some(name) = change.name {
            splices.push(rename_in_column(declared, check_name(name)?, &code.text));
        }
        return splice::apply(source.text(), code.ruler, splices);
    }
    Err(Error::invalid("this file declares no data item there")
        .hint("change it in the file or the structure that it comes from"))
}

/// Attributes that were lined up in a column stay there, as far as the new name leaves room.
pub fn rename_in_column(declared: &Declared, name: &str, code: &str) -> Splice {
    let span = declared.name.span.clone();
    let next = declared.own.first().filter(|next| next.span.start > span.end + 1);
    match next.and_then(|next| code.get(span.start..next.span.start)) {
        Some(old) if old.trim_end_matches(' ').len() == span.len() => {
            let width = old.chars().count() - 1;
            (span.start..span.start + old.len(), format!("{name:<width$} "))
        }
        _ => (span, name.into()),
    }
}

/// The new representation stands where the old one began. Other attributes and comments stay.
pub fn retype(declared: &Declared, new: &Rendered, text: &str, code: &str) -> Vec<Splice> {
    let written = &new.representation.written;
    let old = declared.own.iter().filter(|attribute| attribute.keyword.is_representation());
    let mut splices: Vec<Splice> = Vec::new();
    for span in old.flat_map(|attribute| token_spans(code, &attribute.span)) {
        let before = text.get(..span.start).unwrap_or_default().trim_end_matches([' ', '\t']);
        match splices.last_mut() {
            None => splices.push((span, written.to_string())),
            Some((last, _)) if last.end >= before.len() => last.end = span.end,
            Some(_) if code[..span.start].trim_end_matches([' ', '\t']).ends_with('\n') => {
                splices.push((span, String::new()));
            }
            Some(_) => splices.push((before.len()..span.end, String::new())),
        }
    }
    match splices.first_mut() {
        None => {
            return vec![(declared.after_bounds()..declared.after_bounds(), format!(" {written}"))];
        }
        Some((span, new)) if code[span.end..].starts_with(is_in_name) => new.push(' '),
        Some(_) => {}
    }
    splices
}

pub fn token_spans(code: &str, within: &Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let start = within.start;
    let inside = tokens(code.get(within.clone()).unwrap_or_default());
    inside.map(move |token| start + token.span.start..start + token.span.end)
}
