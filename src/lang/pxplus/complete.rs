//! What the hot key finds on a line, and finishing a line that is still being typed.

use super::element::{Element, has_format};
use super::statement::{Line, lines, operands, split_label};
use super::words::{bare, is_directive, is_in_name};
use crate::lang::{Change, LineContent};
use crate::model::{Entry, EntryKind, Error, Layout, Result};
use crate::text::Edit;

const INDENT: &str = "    ";

pub fn line_content(text: &str, layout: &Layout, position: u32) -> LineContent {
    let Some(line) = lines(text).find(|line| line.position == position) else {
        return LineContent::Blank;
    };
    let on_line = || layout.items().filter(|(_, it)| (it.line..=it.last_line).contains(&position));
    let item = on_line().find(|(_, item)| item.line == position).or_else(|| on_line().next());
    let typed = typed(&line).trim_end_matches(',');
    let is_word = bare(typed).starts_with(char::is_alphabetic)
        && bare(typed).chars().all(|next| is_in_name(next) || next == '-')
        && !is_directive(typed);
    // Among fields with no format, a bare name is a whole declaration.
    let is_whole = |item: &Entry| {
        let mut others = layout.items().filter(|(_, it)| it.parent == item.parent && *it != item);
        item.name != typed || others.next().is_some_and(|(_, first)| first.size.is_none())
    };
    match item {
        Some((index, item)) if is_whole(item) => LineContent::Item(index),
        _ if is_word => LineContent::Partial(bare(typed).into()),
        _ if typed.is_empty() && (line.comment.is_none() || !line.code.is_empty()) => {
            LineContent::Blank
        }
        _ => LineContent::Other,
    }
}

/// What a line holds after any label and IOLIST.
fn typed<'a>(line: &Line<'a>) -> &'a str {
    let code = split_label(line.code).1;
    operands(code, "IOLIST").unwrap_or(code)
}

pub fn complete(text: &str, layout: &Layout, position: u32, change: Change) -> Result<Edit> {
    let declaration = change.declaration.ok_or_else(|| Error::invalid("no format was given"))?;
    let declaration = declaration.trim().trim_end_matches(',');
    Element::declaration(declaration)?;
    let all: Vec<Line> = lines(text).collect();
    let (above, rest) = all.split_at((position.saturating_sub(1) as usize).min(all.len()));
    let line = rest.first().copied().unwrap_or_default();
    let previous = above.iter().rfind(|line| !line.is_blank());
    let next = rest.iter().skip(1).find(|line| !line.is_blank());
    let list = previous.and_then(|previous| list_at(layout, previous.position));
    let head = &line.code[..line.code.len() - typed(&line).len()];
    let starts_own = !head.is_empty() || (!line.number.is_empty() && !line.has_colon);
    let joined = previous.zip(list).filter(|(previous, list)| {
        let is_near = previous.position + 1 == position || list.last_line >= position;
        !starts_own && (is_near || previous.code.ends_with(','))
    });
    let number = match joined {
        Some((_, list)) => all.get(list.line as usize - 1).map_or("", |first| first.number),
        None => line.number,
    };
    let was_open = line.code.ends_with(',') || joined.is_some_and(|it| it.0.code.ends_with(','));
    let goes_on = next.is_some_and(|next| {
        let is_member = || has_format(next.code) || (was_open && is_variable(next.code));
        next.has_colon || (next.number.is_empty() && is_member())
    });
    let ending = match (goes_on, number) {
        (false, _) => "",
        (true, "") => ", \\",
        (true, _) => ",",
    };
    let remark = line.comment.map(|comment| format!(" ! {comment}")).unwrap_or_default();
    let Some((previous, list)) = joined else {
        let mut start = line.text[..line.code_at].to_owned();
        if line.number.is_empty() {
            start = free_number(above, rest).unwrap_or(start);
        }
        let has_keyword = operands(split_label(head).1, "IOLIST").is_some();
        let words = [start.trim_end(), head.trim_end(), if has_keyword { "" } else { "IOLIST" }];
        let start: String =
            words.iter().filter(|it| !it.is_empty()).flat_map(|it| [it, " "]).collect();
        return Ok(Edit::replace_line(position, format!("{start}{declaration}{ending}{remark}")));
    };
    let start = match number {
        "" if line.code_at > 0 => line.text[..line.code_at].to_owned(),
        "" if previous.position == list.line => INDENT.to_owned(),
        _ if previous.position > list.line && (number.is_empty() || previous.has_colon) => {
            previous.text[..previous.code_at].to_owned()
        }
        _ => format!("{number}:"),
    };
    let between = above.iter().filter(|line| line.position > previous.position);
    let mut replacement = vec![left_open(previous, number.is_empty())];
    replacement.extend(between.map(|line| line.text.to_owned()));
    replacement.push(format!("{start}{declaration}{ending}{remark}"));
    Ok(Edit { lines: previous.position..position + 1, replacement })
}

fn list_at(layout: &Layout, line: u32) -> Option<&Entry> {
    let holds = |entry: &&Entry| (entry.line..=entry.last_line).contains(&line);
    layout.entries.iter().filter(|entry| entry.kind == EntryKind::Group).find(holds)
}

fn is_variable(code: &str) -> bool {
    let first = code.split(',').next().unwrap_or(code);
    !is_directive(first) && Element::declaration(first).is_ok()
}

/// A line of a list, ready for another to follow.
fn left_open(line: &Line, needs_backslash: bool) -> String {
    let mut text = line.text.to_owned();
    let code = line.code.trim_end_matches([';', ' ']);
    if !code.ends_with(',') && !typed(line).is_empty() {
        text.insert(line.code_at + code.len(), ',');
    }
    if needs_backslash && !line.has_backslash {
        text = format!("{} \\", text.trim_end());
    }
    text
}

/// In a numbered program, a number for a new line between two others.
fn free_number(above: &[Line], below: &[Line]) -> Option<String> {
    let number = |line: &Line| Some((line.number.parse::<u32>().ok()?, line.number.len()));
    let (before, width) = above.iter().rev().find_map(number)?;
    let room = below.iter().find_map(number).map_or(20, |(after, _)| after.saturating_sub(before));
    Some(format!("{:0width$}", before.saturating_add((room / 2).clamp(1, 10))))
}
