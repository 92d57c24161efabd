//! Lines, and the statements that they join into.

use std::iter::Peekable;
use std::ops::Range;

use super::words::{is_directive, leading_name};

/// A listing cuts a statement at its right edge, even inside a name. No listing is narrower.
const NARROWEST_LISTING: usize = 72;

/// One line of the file, cut into its parts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line<'a> {
    /// Counted from 1 in the file.
    pub position: u32,
    pub text: &'a str,
    /// Where `text` starts in the file.
    start: usize,
    /// PxPlus's own line number, or nothing.
    pub number: &'a str,
    /// A colon after the number continues the statement before.
    pub has_colon: bool,
    /// Where `code` starts in `text`.
    pub code_at: usize,
    /// Without the blanks around it.
    pub code: &'a str,
    pub comment: Option<&'a str>,
    pub has_backslash: bool,
}

impl<'a> Line<'a> {
    fn new(position: u32, start: usize, text: &'a str, in_literal: bool) -> Self {
        let indented = text.trim_start();
        let (number, rest) =
            indented.split_at(indented.bytes().take_while(u8::is_ascii_digit).count());
        let continued = rest.strip_prefix(':').filter(|rest| !rest.starts_with('['));
        let rest = continued.unwrap_or(rest).trim_start();
        let (body, has_backslash) = match rest.trim_end().strip_suffix('\\') {
            Some(body) => (body, true),
            None => (rest, false),
        };
        let (code, comment) = split_comment(body, in_literal);
        Self {
            position,
            text,
            start,
            number,
            has_colon: continued.is_some(),
            code_at: text.len() - rest.len(),
            code: code.trim_end(),
            comment,
            has_backslash,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let mut start = 0;
    text.split_terminator('\n').zip(1..).map(move |(line, position)| {
        start += line.len() + 1;
        Line::new(position, start - line.len() - 1, line, false)
    })
}

fn split_comment(body: &str, mut in_literal: bool) -> (&str, Option<&str>) {
    let mut starts_word = true;
    for (at, character) in body.char_indices() {
        in_literal ^= character == '"';
        let is_remark =
            || leading_name(&body[at..]).is_some_and(|it| it.eq_ignore_ascii_case("REM"));
        match character {
            _ if in_literal => {}
            '!' => return (&body[..at], Some(body[at + 1..].trim())),
            'R' | 'r' if starts_word && is_remark() => {
                return (&body[..at], Some(body[at + 3..].trim().trim_matches('"')));
            }
            _ => {}
        }
        starts_word = matches!(character, ';' | ':') || character.is_whitespace();
    }
    (body, None)
}

/// The code of one line within a statement.
struct Piece {
    in_code: Range<usize>,
    in_file: usize,
    line: u32,
}

/// The code of a line and of those that continue it, without numbers and comments. A line end
/// that does not cut a word stays in it.
pub struct Statement<'a> {
    pub number: &'a str,
    pub code: String,
    pub last_line: u32,
    pieces: Vec<Piece>,
}

impl Statement<'_> {
    fn push(&mut self, line: &Line) {
        let start = self.code.len();
        self.code.push_str(line.code);
        let in_file = line.start + line.code_at;
        if !line.code.is_empty() {
            self.pieces.push(Piece {
                in_code: start..self.code.len(),
                in_file,
                line: line.position,
            });
        }
        self.last_line = line.position;
    }

    pub fn line_at(&self, at: usize) -> u32 {
        let after = self.pieces.partition_point(|piece| piece.in_code.start <= at);
        self.pieces.get(after.saturating_sub(1)).map_or(self.last_line, |piece| piece.line)
    }

    /// The stretches of the file that a stretch of the code came from.
    pub fn in_file(&self, code: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.pieces.partition_point(|piece| piece.in_code.end <= code.start);
        let pieces = self.pieces[first..].iter();
        pieces.take_while(move |piece| piece.in_code.start < code.end).map(move |piece| {
            let shift = |at: usize| at - piece.in_code.start + piece.in_file;
            shift(code.start.max(piece.in_code.start))..shift(code.end.min(piece.in_code.end))
        })
    }

    /// Where a part of `code` lies in it.
    pub fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.code.as_ptr().addr();
        start..start + part.len()
    }

    /// Its label, and its directives.
    pub fn parts(&self) -> (Option<&str>, impl Iterator<Item = &str>) {
        let (label, mut rest) = split_label(&self.code);
        let directives = std::iter::from_fn(move || {
            let mut in_literal = false;
            let ends = |character| {
                in_literal ^= character == '"';
                character == ';' && !in_literal
            };
            let directive;
            (directive, rest) = match rest {
                "" => return None,
                _ => rest.split_once(ends).unwrap_or((rest, "")),
            };
            Some(directive.trim())
        });
        (label, directives.filter(|directive| !directive.is_empty()))
    }
}

pub fn split_label(code: &str) -> (Option<&str>, &str) {
    let labelled = leading_name(code).and_then(|name| {
        let rest = code[name.len()..].trim_start().strip_prefix(':')?;
        (!rest.trim_start().starts_with('[')).then_some((Some(name), rest.trim_start()))
    });
    labelled.unwrap_or((None, code))
}

/// What follows `keyword` in a directive that starts with it.
pub fn operands<'a>(directive: &'a str, keyword: &str) -> Option<&'a str> {
    let word = leading_name(directive).filter(|word| word.eq_ignore_ascii_case(keyword))?;
    Some(directive[word.len()..].trim_start())
}

pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = lines(text).filter(|line| !line.is_blank()).peekable();
    std::iter::from_fn(move || next_statement(&mut lines))
}

fn next_statement<'a>(
    lines: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Option<Statement<'a>> {
    let mut last = lines.next()?;
    let mut statement =
        Statement { number: last.number, code: String::new(), last_line: 0, pieces: Vec::new() };
    statement.push(&last);
    let is_odd = |code: &str| code.matches('"').count() % 2 == 1;
    let (mut in_literal, mut awaits_more) = (is_odd(last.code), is_open(last.code));
    while let Some(next) = lines.next_if(|next| continues(&last, awaits_more, next)) {
        // A remark takes the rest of its statement, unless it only stands beside a list.
        if last.comment.is_some() && !awaits_more {
            continue;
        }
        let is_cut = next.has_colon && last.text.len() >= NARROWEST_LISTING;
        if !is_cut || last.text.ends_with(' ') || next.text[..next.code_at].ends_with(' ') {
            statement.code.push('\n');
        }
        last = Line::new(next.position, next.start, next.text, in_literal && is_cut);
        statement.push(&last);
        in_literal ^= is_odd(last.code);
        awaits_more = is_open(last.code) || (awaits_more && last.code.is_empty());
    }
    Some(statement)
}

fn is_open(code: &str) -> bool {
    code.ends_with(',') || operands(split_label(code).1, "IOLIST") == Some("")
}

/// A list that stops at a comma goes on even where the backslash is still to be typed.
fn continues(last: &Line, awaits_more: bool, next: &Line) -> bool {
    let starts_statement = || {
        let (label, code) = split_label(next.code);
        label.is_some() || leading_name(code).is_some_and(is_directive)
    };
    let is_asked_for = last.has_backslash && !last.code.is_empty();
    let may_go_on = is_asked_for || awaits_more;
    let is_own_list = || operands(split_label(next.code).1, "IOLIST").is_some();
    next.has_colon
        || (next.number.is_empty() && may_go_on && !starts_statement())
        || (next.number.is_empty() && is_asked_for && !is_own_list())
}
