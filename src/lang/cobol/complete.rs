//! Lines that hold no whole item yet: what is on them, and making an item of it.

use super::clauses::Clauses;
use super::fit::Fitter;
use super::format;
use super::lines::{Line, LineKind};
use super::representation::spell;
use super::scanner::Scanner;
use super::splice::fit_all;
use super::token::{Kind, Token};
use super::wanted::{Wanted, checked_name};
use super::words::{Keyword, level_number, starts_statement};
use super::written::Written;
use crate::lang::{Change, Input, LineContent};
use crate::model::{Entry, EntryKind, Error, Layout, Name, ProblemKind, Result};
use crate::text::Edit;

/// What was typed on a line, wherever it starts.
struct Typed<'a> {
    /// The sequence area and indicator to keep; empty when the typing began in them.
    left: &'a str,
    code: String,
    is_in_margin: bool,
}

impl<'a> Typed<'a> {
    fn on(line: &Line<'a>) -> Self {
        let label = line.left.trim_ascii();
        let is_label = label.is_empty()
            || label.bytes().all(|byte| byte.is_ascii_digit()) && (label.len() != 2);
        let is_in_margin =
            line.kind == LineKind::Stray || line.kind == LineKind::Blank && !is_label;
        match is_in_margin {
            true => Self { left: "", code: [line.left, line.code].concat(), is_in_margin },
            false => Self { left: line.left, code: line.code.to_owned(), is_in_margin },
        }
    }

    fn before(&self, token: &Token) -> String {
        [self.left, &self.code[..token.place.start as usize]].concat()
    }

    /// The tokens before the first period, with a level number in front if none was typed.
    fn tokens(&self) -> Vec<Token<'_>> {
        let typed = Scanner::free(&self.code).take_while(|token| token.kind != Kind::Period);
        let mut tokens: Vec<Token> = typed.filter(|token| token.kind != Kind::Comma).collect();
        if tokens.first().is_none_or(|first| first.level().is_none()) {
            tokens.splice(0..0, Scanner::free("0"));
        }
        tokens
    }
}

fn covers(entry: &Entry, line: u32) -> bool {
    entry.member.is_none() && (entry.line..=entry.last_line).contains(&line)
}

pub fn line_content(input: &Input, layout: &Layout, number: u32) -> LineContent {
    let Some(line) = format::lines(input, layout.margins).find(|line| line.number == number) else {
        return LineContent::Blank;
    };
    if matches!(line.kind, LineKind::Comment | LineKind::Directive | LineKind::Format(_)) {
        return LineContent::Other;
    }
    let on_line = || layout.entries.iter().enumerate().filter(|(_, entry)| covers(entry, number));
    let item = on_line().find_map(|(index, entry)| {
        let parent = entry
            .parent
            .map(|parent| parent as usize)
            .filter(|_| entry.kind != EntryKind::Condition);
        [Some(index), parent]
            .into_iter()
            .flatten()
            .find(|index| layout.entries.get(*index).is_some_and(|entry| entry.is_item))
    });
    if let Some(index) = item {
        return LineContent::Item(index);
    }
    let typed = Typed::on(&line);
    let is_unread = layout
        .problems
        .iter()
        .any(|problem| problem.line == number && problem.kind == ProblemKind::Unreadable);
    let tokens = typed.tokens();
    let level = tokens.first().and_then(Token::level).unwrap_or_default();
    let clauses = Clauses::parse(level, &tokens);
    let is_open = match line.kind {
        LineKind::Blank => on_line().next().is_none(),
        // A bare name under an entry with no period is read as a part of that entry.
        _ => {
            is_unread
                || on_line().next().is_none() && tokens.len() == 2 && follows_unread(layout, number)
        }
    };
    match clauses.name {
        _ if !is_open || matches!(level, 66 | 78 | 88) || line.is_cut() => LineContent::Other,
        Some(name) if name.is(Keyword::Filler) => LineContent::Other,
        Some(name) if level == 0 && tokens.len() > 2 && starts_statement(&name.text) => {
            LineContent::Other
        }
        Some(name) => LineContent::Partial(Name::from(&*name.text)),
        None if clauses.fault.is_none() => LineContent::Blank,
        None => LineContent::Other,
    }
}

fn follows_unread(layout: &Layout, line: u32) -> bool {
    layout.problems.iter().any(|problem| problem.line + 1 == line)
}

/// The level number and the columns before it that suit a new entry.
fn position(file: &Written, line: u32, typed: Option<&str>, margin: usize) -> (String, usize) {
    let at = file.first_from(line);
    let is_entry = |at: &usize| {
        let starts = at
            .checked_sub(1)
            .is_none_or(|before| matches!(file.tokens[before].kind, Kind::Period | Kind::Stray));
        let token = &file.tokens[*at];
        starts && token.place.line != line && matches!(token.level(), Some(1..=48 | 77))
    };
    let (mut before, mut after) =
        ((0..at).rev().filter(is_entry), (at..file.tokens.len()).filter(is_entry));
    let level = |at: usize| file.tokens[at].level().unwrap_or_default();
    let like = |at: usize| (file.tokens[at].text.to_string(), file.column(&file.tokens[at]));
    if let Some(typed) = typed {
        let wanted = level_number(typed).unwrap_or_default();
        let twin = before.chain(after).find(|at| level(*at) == wanted);
        let usual = if matches!(wanted, 1 | 77) { margin } else { margin + 4 };
        return (typed.to_owned(), twin.map_or(usual, |twin| like(twin).1));
    }
    let is_group = |at: usize| {
        let line = file.tokens[at].place.line;
        let entry = file.layout.entries.iter().find(|entry| covers(entry, line));
        entry.is_none_or(|entry| entry.data_type.is_none())
    };
    match (before.next(), after.next()) {
        (Some(previous), Some(next)) if level(next) > level(previous) && level(next) != 77 => {
            like(next)
        }
        (Some(previous), _) if is_group(previous) && level(previous) < 44 => {
            (format!("{:02}", level(previous) / 5 * 5 + 5), like(previous).1 + 4)
        }
        (Some(previous), _) => like(previous),
        (None, Some(next)) => like(next),
        (None, None) => ("05".to_owned(), margin + 4),
    }
}

/// The innermost group that an entry of this level on this line would belong to.
fn group_at(layout: &Layout, line: u32, level: u16) -> Option<u32> {
    let is_before =
        |entry: &Entry| entry.member.is_none() && entry.line < line && entry.level <= 49;
    let previous = layout.entries.iter().rposition(is_before)? as u32;
    let entry = |index: &u32| layout.entries.get(*index as usize);
    std::iter::successors(Some(previous), |index| entry(index)?.parent)
        .find(|index| entry(index).is_some_and(|group| group.level < level && level != 77))
}

pub fn complete(file: &Written, number: u32, change: Change) -> Result<Edit> {
    let (Some(name), Some(declaration)) = (change.name, change.declaration) else {
        return Err(Error::invalid("completing a line needs a name and a declaration"));
    };
    let (name, mut wanted) = (checked_name(name)?, Wanted::read(declaration)?);
    let line = file.line(number).unwrap_or_else(|| line_after_end(file, number));
    let (typed, ruler) = (Typed::on(&line), line.ruler);
    let tokens = typed.tokens();
    let clauses = Clauses::parse(0, &tokens);
    let (mut text, level) = opening(file, &line, &typed, &clauses);
    if wanted.length.is_some() && level >= 49 {
        return Err(Error::refused(format!("a level {level} cannot hold a level-49 pair"))
            .hint("type a lower level"));
    }
    wanted.overrule(&file.groups_from(group_at(file.layout, number, level)));
    wanted.follow_case(file.picture_near(number));
    let indent = ruler.width(text.trim_ascii_end().trim_end_matches(|c: char| c.is_ascii_digit()));
    let (leading, trailing) = other_clauses(&clauses);
    text.extend([name, &leading]);
    if let Some(pair) = wanted.pair(name, indent + 3) {
        text.extend([&trailing, ".", &pair]);
    } else {
        let picture = tokens.iter().find(|token| token.is(Keyword::Picture) && !typed.is_in_margin);
        let column = picture.map_or(0, |picture| ruler.width(&typed.before(picture)));
        text.push_str(&" ".repeat(column.saturating_sub(ruler.width(&text)).max(1)));
        text.extend([wanted.clauses.representation, trailing]);
    }
    if !goes_on(file, &line) {
        text.push('.');
    }
    match Scanner::free(&typed.code).find(|token| token.kind == Kind::Period) {
        Some(period) => text.push_str(typed.code[period.place.end as usize..].trim_ascii_end()),
        None => text.extend(line.floating_comment().into_iter().flat_map(|comment| [" ", comment])),
    }
    let (left, code) = text.split_at(ruler.index_of(&text, Fitter(ruler).margin() + 1));
    Ok(Edit {
        lines: number..number + 1,
        replacement: fit_all(Fitter(ruler), left, code, line.right),
    })
}

fn line_after_end(file: &Written, number: u32) -> Line<'static> {
    let mut lines = file.lines.clone();
    lines.by_ref().for_each(drop);
    let (kind, ruler) = (LineKind::Blank, lines.ruler());
    Line { number, kind, start: 0, left: "", code: "", right: "", ruler }
}

/// The line up to the name, and its level: as typed, or else as the entries around it have them.
fn opening(file: &Written, line: &Line, typed: &Typed, clauses: &Clauses) -> (String, u16) {
    let typed_level = clauses.tokens.first().filter(|level| level.level() != Some(0));
    let margin = Fitter(line.ruler).margin();
    let (level, indent) =
        position(file, line.number, typed_level.map(|level| &*level.text), margin);
    let start = match typed_level.filter(|_| !typed.is_in_margin) {
        Some(level) => typed.before(level),
        None => {
            typed.left.to_owned() + &" ".repeat(indent.saturating_sub(line.ruler.width(typed.left)))
        }
    };
    let gap = typed_level.zip(clauses.name).map_or(" ", |(level, name)| {
        &typed.code[level.place.end as usize..name.place.start as usize]
    });
    ([&start, &level, gap].concat(), level_number(&level).unwrap_or_default())
}

/// The typed clauses that stay: those that must follow the name, and the rest.
fn other_clauses(clauses: &Clauses) -> (String, String) {
    let (mut leading, mut trailing) = (String::new(), String::new());
    let mut at = 1 + usize::from(clauses.name.is_some());
    while let Some(token) = clauses.tokens.get(at) {
        let has_operand = token.is(Keyword::Redefines) && at + 1 < clauses.tokens.len();
        let words = &clauses.tokens[at..=at + usize::from(has_operand)];
        let is_representation =
            clauses.spans.iter().any(|span| span.contains(&at)) || token.is(Keyword::Picture);
        if !is_representation {
            let text = if has_operand { &mut leading } else { &mut trailing };
            text.extend([" ", &spell(words)]);
        }
        at += words.len();
    }
    (leading, trailing)
}

/// Whether the entry that starts on this line has more clauses on the next, as `VALUE SPACES.`
fn goes_on(file: &Written, line: &Line) -> bool {
    let (before, after) = file.tokens.split_at(file.first_from(line.number + 1));
    line.kind == LineKind::Code
        && before.last().is_some_and(|last| last.kind != Kind::Period)
        && after.first().is_some_and(|next| {
            next.kind == Kind::Period
                || matches!(
                    next.keyword,
                    Some(Keyword::Value | Keyword::Occurs | Keyword::Inert | Keyword::Sync)
                )
        })
}
