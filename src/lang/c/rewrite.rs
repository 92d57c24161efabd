//! Giving declared names other names or representations.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keywords::is_keyword;
use super::lexer::{Place, Token, is_in_name, tokens};
use super::margins::Code;
use super::read::read;
use super::template::Rendered;
use super::types::Site;
use crate::lang::{Change, Input};
use crate::model::{Entry, Error, Layout, Result};

type Splice = (Range<usize>, String);

pub fn check_name(name: &str) -> Result<&str> {
    let is_word =
        name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_in_name);
    if is_word && !is_keyword(name) {
        return Ok(name);
    }
    Err(Error::invalid(format!("'{name}' is not a C name"))
        .hint("use letters, digits and _, start with a letter, and avoid keywords"))
}

pub fn layout_with(input: &Input, text: &str) -> Layout {
    let input = Input { source: &input.source.with_text(text), ..*input };
    read(&input, &Code::of(&input)).0
}

fn made_by_macro(entry: &Entry) -> Error {
    Error::refused(format!("{} cannot be changed by itself on line {}", entry.name, entry.line))
        .hint("change the macro that declares it, or give it a declaration of its own")
}

/// `None` if they overlap, as the parts of one macro's use do.
fn apply(code: &str, mut splices: Vec<Splice>) -> Option<String> {
    splices.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut new, mut at) = (String::new(), 0);
    for (span, text) in splices {
        new.extend([code.get(at..span.start)?, &text]);
        at = span.end;
    }
    Some(new + code.get(at..)?)
}

/// What follows was lined up in a column if several blanks lead to it, and then stays there.
fn in_column(code: &str, (mut span, mut new): Splice) -> Splice {
    if code.get(span.end..).is_some_and(|rest| rest.starts_with(';')) {
        span.end += 1;
        new.push(';');
    }
    let rest = code.get(span.end..).unwrap_or_default();
    let blanks = rest.len() - rest.trim_start_matches(' ').len();
    match code.get(span.clone()) {
        Some(old) if blanks > 1 && !old.contains('\n') && !rest[blanks..].starts_with('\n') => {
            let width = old.chars().count() + blanks - 1;
            (span.start..span.end + blanks, format!("{new:<width$} "))
        }
        _ if rest.starts_with(is_in_name) && new.ends_with(is_in_name) => (span, new + " "),
        _ => (span, new),
    }
}

pub fn rewrite(input: &Input, index: usize, change: Change) -> Result<String> {
    let code = Code::of(input);
    let (layout, sites) = read(input, &code);
    let entry = layout.entries.get(index).filter(|entry| entry.is_item).ok_or_else(|| {
        Error::invalid("this file declares no data item there")
            .hint("change it in the file or the struct that it comes from")
    })?;
    let (site, name) = (&sites[index], change.name.map_or(Ok(entry.name.as_str()), check_name)?);
    let rendered = change.declaration.map(Rendered::read).transpose()?;
    let splices = match &rendered {
        Some(new) if site.repetition.is_some() && !new.can_repeat() => {
            let written = &new.representation.written;
            return Err(Error::refused(format!(
                "{} is an array, and C has no array of {written}",
                entry.name
            ))
            .hint("make it the one member of a struct, and repeat that"));
        }
        Some(new) => retype(&code.text, site, name, new),
        None => Some(vec![in_column(&code.text, (site.name.span(), name.into()))]),
    };
    let is_written = code.text.get(site.name.span()) == Some(&entry.name);
    let new = splices.filter(|_| is_written).and_then(|splices| apply(&code.text, splices));
    let text = code.restore(new.ok_or_else(|| made_by_macro(entry))?)?;

    // Macros can make any text mean something else, so the result is read before it is offered.
    let after = layout_with(input, &text);
    let data_type = rendered.map(|new| new.representation.data_type).or(entry.data_type.clone());
    let is_kept = |(old, new): (&Entry, &Entry), own: &Site| match own.name == site.name {
        true => new.name == name && new.data_type == data_type,
        false => (&old.name, &old.data_type, old.occurs) == (&new.name, &new.data_type, new.occurs),
    };
    let is_sound = after.entries.len() == layout.entries.len()
        && after.problems.len() <= layout.problems.len()
        && layout
            .entries
            .iter()
            .zip(&after.entries)
            .zip(&sites)
            .all(|(pair, own)| is_kept(pair, own));
    if is_sound { Ok(text) } else { Err(made_by_macro(entry)) }
}

/// A declarator that shares its type with others, and needs another, gets its own declaration.
fn retype(code: &str, site: &Site, name: &str, new: &Rendered) -> Option<Vec<Splice>> {
    let text = |place: Place| code.get(place.span()).filter(|_| place.file == 0);
    let mut declarator = new.declarator(name, site.repetition.map_or(Some(""), text)?);
    // In `int*p`, only the star parts the name from its type.
    if code.get(..site.declarator.span().start)?.ends_with(is_in_name) {
        declarator.insert(0, ' ');
    }
    let mut splices = vec![in_column(code, (site.declarator.span(), declarator))];
    if text(site.base)? == new.base {
        return Some(splices);
    }
    // An enum's constants would be lost with its body.
    let old = text(site.specifiers).filter(|old| !old.contains('{'))?;
    let (start, base) = (site.specifiers.span().start, site.base.span());
    let restart = |comma: Place, specifiers: &str| {
        let next =
            comma.span().end + tokens(code.get(comma.span().end..)?).next()?.place.span().start;
        let gap = if next == comma.span().end { " " } else { "" };
        Some([(comma.span(), format!(";{gap}")), (next..next, format!("{specifiers} "))])
    };
    match site.comma_before {
        None => splices.push(in_column(code, (base, new.base.into()))),
        Some(comma) => {
            let own =
                [code.get(start..base.start)?, new.base, code.get(base.end..start + old.len())?];
            splices.extend(restart(comma, &own.concat())?);
        }
    }
    if let Some(comma) = site.comma_after {
        splices.extend(restart(comma, old)?);
    }
    Some(splices)
}

/// A member is referred to after `.` or `->` and in `offsetof`, and anything else by its bare
/// name. A use that could mean several members follows only if they all get one name.
pub fn rename(input: &Input, names: &[(usize, String)]) -> Result<String> {
    let code = Code::of(input);
    let (layout, sites) = read(input, &code);
    let mut declared: FxHashMap<u32, &str> = FxHashMap::default();
    for (index, name) in names {
        let own = layout
            .entries
            .get(*index)
            .zip(sites.get(*index))
            .filter(|(_, site)| site.name.file == 0);
        let (entry, site) =
            own.ok_or_else(|| Error::invalid("this file does not declare that entry"))?;
        if code.text.get(site.name.span()) != Some(&entry.name) {
            return Err(made_by_macro(entry));
        }
        declared.insert(site.name.start, check_name(name)?);
    }
    let (mut uses, mut declarations) = (FxHashMap::default(), FxHashSet::default());
    for (entry, site) in layout.entries.iter().zip(&sites) {
        let new = declared.get(&site.name.start).copied().filter(|_| site.name.file == 0);
        let agreed = uses.entry((entry.parent.is_some(), entry.name.as_str())).or_insert(new);
        agreed.take_if(|agreed| Some(*agreed) != new);
        declarations.extend((site.name.file == 0).then_some(site.name.start));
    }
    let (mut splices, mut before, mut in_offsetof) = (Vec::new(), None::<Token>, false);
    for token in tokens(&code.text) {
        let is_member =
            before.is_some_and(|it| it.is_any(&[".", "->"]) || (in_offsetof && it.is(",")));
        in_offsetof = token.text.ends_with("offsetof") || (in_offsetof && !token.is(")"));
        let new = match declarations.contains(&token.place.start) {
            true => declared.get(&token.place.start).copied(),
            false => uses.get(&(is_member, token.text.as_str())).copied().flatten(),
        };
        splices.extend(new.map(|new| in_column(&code.text, (token.place.span(), new.into()))));
        before = Some(token);
    }
    code.restore(apply(&code.text, splices).ok_or_else(|| Error::invalid("the new names overlap"))?)
}
