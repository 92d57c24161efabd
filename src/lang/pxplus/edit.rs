//! Changing names and formats where they stand.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::element::{Element, Subject, split};
use super::statement::{Statement, operands, statements};
use super::words::{bare, is_in_name, leading_name};
use crate::lang::Change;
use crate::model::{Entry, Error, Layout, Result};
use crate::text::Edit;

/// Stretches of the file in order, each with what takes its place.
#[derive(Default)]
struct Splices(Vec<(Range<usize>, String)>);

impl Splices {
    /// Of a part that is spread over lines, the first takes all the new text.
    fn replace(&mut self, statement: &Statement, part: &str, mut new: String) {
        let stretches = statement.in_file(statement.span(part));
        self.0.extend(stretches.map(|stretch| (stretch, std::mem::take(&mut new))));
    }

    fn apply(&self, text: &str) -> String {
        let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
        for (stretch, new) in &self.0 {
            edited.extend([&text[done..stretch.start], new]);
            done = stretch.end;
        }
        edited + &text[done..]
    }
}

pub fn change(text: &str, layout: &Layout, index: usize, change: Change) -> Result<Edit> {
    let gone = || Error::invalid("that item is gone");
    let entry = layout.entries.get(index).filter(|entry| entry.is_item).ok_or_else(gone)?;
    let is_twin = |other: &&Entry| other.line == entry.line && other.name == entry.name;
    let twins_before =
        layout.entries[..index].iter().filter(is_twin).filter(|it| it.is_item).count();
    let statement = statements(text).find(|it| it.last_line >= entry.line).ok_or_else(gone)?;
    let members = statement.parts().1.filter_map(|it| operands(it, "IOLIST")).flat_map(split);
    let mut candidates = members.filter_map(|text| {
        let element = Element::read(text).ok().filter(|it| it.read_format().is_ok())?;
        let is_on_line = statement.line_at(statement.span(text).start) == entry.line;
        (is_on_line && element.name()? == entry.name).then_some((text, element))
    });
    let (old, element) = candidates.nth(twins_before).ok_or_else(gone)?;
    let mut splices = Splices::default();
    splices.replace(&statement, old, changed(old, &element, change)?);
    let edited = splices.apply(text);
    let lines = edited
        .split('\n')
        .zip(1..)
        .filter(|(_, line)| (entry.line..=entry.last_line).contains(line));
    let replacement = lines.map(|(text, _)| text.to_owned()).collect();
    Ok(Edit { lines: entry.line..entry.last_line + 1, replacement })
}

fn changed(text: &str, old: &Element, change: Change) -> Result<String> {
    let Subject::Variable { name, subscript } = old.subject else { return Ok(text.into()) };
    let new_name = renamed(name, change.name.unwrap_or(name))?;
    let Some(declaration) = change.declaration else {
        return Ok(new_name + &text[name.len()..].replace('\n', ""));
    };
    let new = Element::declaration(declaration)?;
    let is_string = new.name().is_some_and(|name| name.ends_with('$'));
    let new_name = match (name.ends_with('$'), is_string) {
        (true, false) => new_name.trim_end_matches('$').into(),
        (false, true) => format!("{}$", new_name.trim_end_matches('%')),
        _ => new_name,
    };
    let mut format = new.format.map(|format| format!(":{format}")).unwrap_or_default();
    // The two store the same bytes, but a program that reads with LEN counts on its blanks.
    if old.written().to_uppercase().starts_with("LEN") {
        format = format.replacen(":[CHR(", ":[LEN(", 1);
    }
    Ok(format!("{new_name}{}{format}", subscript.replace('\n', "")))
}

/// The new name with the old one's marks.
fn renamed(old: &str, new: &str) -> Result<String> {
    let new = bare(new);
    if leading_name(new) != Some(new) {
        return Err(Error::invalid(format!("'{new}' is not a name in PxPlus"))
            .hint("start with a letter, and go on with letters, digits, _ and ."));
    }
    Ok(old.replacen(bare(old), new, 1))
}

pub fn rename(text: &str, layout: &Layout, names: &[(usize, String)]) -> Result<String> {
    let mut new_names = FxHashMap::default();
    for (index, new) in names {
        let entry = layout.entries.get(*index).filter(|entry| !entry.name.is_empty());
        let old = &entry.ok_or_else(|| Error::invalid("that item is gone"))?.name;
        new_names.insert(old.as_str().to_uppercase(), renamed(old, new)?);
    }
    let mut splices = Splices::default();
    for statement in statements(text) {
        for name in statement.code.split('"').step_by(2).flat_map(names_in) {
            if let Some(new) = new_names.get(&name.to_uppercase()) {
                splices.replace(&statement, name, new.clone());
            }
        }
    }
    Ok(splices.apply(text))
}

/// Not mnemonics, properties or hexadecimal literals, which follow an apostrophe or a `$`.
fn names_in(mut code: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            if let Some(name) = leading_name(code) {
                code = &code[name.len()..];
                return Some(name);
            }
            let mut rest = code.chars();
            let skipped = rest.next()?;
            code = rest.as_str();
            if matches!(skipped, '\'' | '$') || skipped.is_ascii_digit() {
                code = code.trim_start_matches(is_in_name);
            }
        }
    })
}
