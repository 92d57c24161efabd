//! Changing the name or the representation of one item.

use super::clauses::{Clauses, PICTURE, Tokens};
use super::rename;
use super::representation::spell;
use super::splice::{self, Splice};
use super::token::{Kind, Token};
use super::wanted::{LONGEST_NAME, Wanted, checked_name};
use super::words::Keyword;
use super::written::Written;
use crate::lang::Change;
use crate::model::{Category, DataType, EntryKind, Error, Result, Storage};
use crate::text::Edit;

pub fn item(file: &Written, index: usize, change: Change) -> Result<Edit> {
    let entry = file.layout.entries.get(index).filter(|entry| entry.is_item);
    let entry =
        entry.ok_or_else(|| Error::invalid("that entry is not a data item of this file"))?;
    let clauses = file.clauses(index)?;
    let name = change.name.map(checked_name).transpose()?.unwrap_or(&entry.name);
    let pair = pair_of(file, index);
    let mut splices = Vec::new();
    let mut keeps_pair = true;
    if let Some(mut wanted) = change.declaration.map(Wanted::read).transpose()?
        && entry.data_type.as_ref() != Some(&wanted.data_type)
    {
        check_value(&clauses, &wanted.data_type).map_err(|error| error.at(&entry.name))?;
        wanted.overrule(&file.groups_from(entry.parent));
        wanted.follow_case(
            file.picture_near(pair.map_or(entry.line, |[_, text]| file.layout.entries[text].line)),
        );
        keeps_pair = wanted.length.is_some();
        splices = match (pair, keeps_pair) {
            (Some([_, text]), true) => {
                representation(file, &file.clauses(text)?, &wanted.clauses.representation)
            }
            (Some(pair), false) => without_pair(file, &clauses, pair, &wanted)?,
            (None, true) => with_pair(file, &clauses, name, &wanted)?,
            (None, false) => representation(file, &clauses, &wanted.clauses.representation),
        };
    }
    if name != entry.name {
        let mut names = vec![(index, name.to_owned())];
        if let Some(pair) = pair.filter(|_| keeps_pair) {
            names.extend(pair.into_iter().filter_map(|part| {
                let suffix = file.layout.entries[part].name.strip_prefix(entry.name.as_str())?;
                Some((part, format!("{name}{suffix}")))
                    .filter(|(_, name)| name.len() <= LONGEST_NAME)
            }));
        }
        splices.extend(rename::splices(file, &names)?);
    }
    if splices.is_empty() {
        return Ok(Edit { lines: entry.line..entry.line, replacement: Vec::new() });
    }
    Ok(splice::edit(file.lines.clone(), splices))
}

/// A compiler refuses a `VALUE` of the wrong kind, and cuts one that is too long.
fn check_value(clauses: &Clauses, wanted: &DataType) -> Result<()> {
    let [value] = clauses.values else { return Ok(()) };
    let is_quoted = value.kind == Kind::Literal && value.text.starts_with(['\'', '"']);
    let is_text = is_quoted || value.spells("SPACE") || value.spells("SPACES");
    let is_number = value.kind == Kind::Word && value.text.parse::<f64>().is_ok();
    let is_cut = |room| is_quoted && value.unquoted().trim_end().chars().count() > room as usize;
    let is_unfit = match wanted.category {
        Category::Number | Category::Float => is_text && wanted.storage != Storage::Edited,
        Category::Text => is_number || wanted.length.is_some_and(is_cut),
        _ => false,
    };
    if is_unfit {
        let unfit = format!("its VALUE {} does not fit the standard", value.text);
        return Err(Error::refused(unfit).hint("change or remove that clause first"));
    }
    Ok(())
}

/// The length and the text under a varying item.
fn pair_of(file: &Written, index: usize) -> Option<[usize; 2]> {
    let entries = &file.layout.entries;
    let mut parts =
        (index + 1..entries.len()).filter(|at| entries[*at].kind != EntryKind::Condition);
    let mut next = || parts.next().filter(|at| entries[*at].parent == Some(index as u32));
    Some([next()?, next()?])
}

fn bytes(tokens: Tokens) -> std::ops::Range<usize> {
    let ends = tokens.first().zip(tokens.last());
    ends.map_or(0..0, |(first, last)| first.place.through(last.place).bytes())
}

/// Takes out a clause, and the blanks before it on its line.
fn removal(file: &Written, clause: Tokens) -> Splice {
    let mut bytes = bytes(clause);
    let at = file.tokens.partition_point(|token| (token.place.start as usize) < bytes.start);
    if let Some(before) = file.tokens[..at].last().filter(|_| !file.tokens[at].starts_line) {
        bytes.start = before.place.end as usize;
    }
    Splice::new(bytes, "")
}

/// Puts `words` where the picture is, and takes out the other clauses that they stand for.
fn representation(file: &Written, clauses: &Clauses, words: &str) -> Vec<Splice> {
    let mut old: Vec<Tokens> = clauses.representation().collect();
    let picture = old.iter().position(|clause| bytes(clause) == bytes(clauses.span(PICTURE)));
    if old.is_empty() {
        let end = bytes(clauses.tokens).end;
        return vec![Splice::new(end..end, format!(" {words}"))];
    }
    let replaced = old.remove(picture.unwrap_or(0));
    let mut splices: Vec<Splice> = old.into_iter().map(|clause| removal(file, clause)).collect();
    let after_keyword =
        words.split_once(' ').filter(|(keyword, _)| keyword.eq_ignore_ascii_case("PIC"));
    splices.push(match after_keyword {
        // The file's own PIC or PICTURE IS stays.
        Some((_, rest)) if picture.is_some() => Splice::new(bytes(clauses.picture), rest),
        _ => Splice::new(bytes(replaced), words),
    });
    splices.extend(lone_period(file, clauses, &splices));
    splices
}

/// Moves up a period that the removals would leave alone on its line.
fn lone_period(file: &Written, clauses: &Clauses, splices: &[Splice]) -> Vec<Splice> {
    let is_removed = |token: &&Token| {
        splices.iter().any(|splice| {
            splice.text.is_empty() && splice.bytes.contains(&(token.place.start as usize))
        })
    };
    let last_kept = clauses.tokens.iter().rfind(|token| !is_removed(token));
    match last_kept.zip(period_of(file, clauses)) {
        Some((last, period)) if last.place.last_line < period.place.line && !period.starts_line => {
            let end = last.place.end as usize;
            vec![Splice::new(end..end, "."), Splice::new(period.place.bytes(), "")]
        }
        _ => Vec::new(),
    }
}

fn period_of<'w>(file: &'w Written, clauses: &Clauses) -> Option<&'w Token<'w>> {
    let end = bytes(clauses.tokens).end;
    let after = file.tokens.partition_point(|token| (token.place.start as usize) < end);
    file.tokens.get(after).filter(|token| token.kind == Kind::Period)
}

/// Makes an elementary item the group over a level-49 pair.
fn with_pair(
    file: &Written,
    clauses: &Clauses,
    name: &str,
    wanted: &Wanted,
) -> Result<Vec<Splice>> {
    let refuse = |why: &str| {
        Error::refused(format!("{name} cannot become a level-49 pair: {why}"))
            .hint("change it by hand")
    };
    if clauses.level >= 49 {
        return Err(refuse("no level can stand under its own"));
    }
    let period = period_of(file, clauses).ok_or_else(|| refuse("it has no period"))?;
    let mut splices: Vec<Splice> =
        clauses.representation().map(|clause| removal(file, clause)).collect();
    // A value describes the text, not the length before it.
    let value = clauses.tokens.iter().position(|token| token.is(Keyword::Value));
    let value = value.map(|start| {
        let end = bytes(clauses.values).end;
        let rest = &clauses.tokens[start..];
        &rest[..rest.partition_point(|token| (token.place.start as usize) < end)]
    });
    splices.extend(value.map(|value| removal(file, value)));
    let indent = clauses.tokens.first().map_or(0, |level| file.column(level)) + 3;
    let value = value.map(|value| format!(" {}", spell(value))).unwrap_or_default();
    let pair = format!("{}{value}.", wanted.pair(name, indent).unwrap_or_default());
    let moved = lone_period(file, clauses, &splices);
    let end = period.place.end as usize;
    splices.extend(moved);
    splices.push(Splice::new(end..end, pair));
    Ok(splices)
}

/// Makes the group over a level-49 pair an elementary item.
fn without_pair(
    file: &Written,
    group: &Clauses,
    pair: [usize; 2],
    wanted: &Wanted,
) -> Result<Vec<Splice>> {
    let mut splices = representation(file, group, &wanted.clauses.representation);
    // The length's conditions go with it. Those of the text now test the item.
    for part in pair[0]..=pair[1] {
        let clauses = file.clauses(part)?;
        let end = period_of(file, &clauses)
            .map_or(bytes(clauses.tokens).end, |period| period.place.end as usize);
        splices.push(Splice::new(removal(file, clauses.tokens).bytes.start..end, ""));
    }
    Ok(splices)
}
