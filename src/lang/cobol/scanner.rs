//! Lines to tokens. A token borrows its text unless a continuation line carries it on.

use std::borrow::Cow;

use super::lines::{Line, LineKind, Lines};
use super::token::{Kind, Place, Token};
use super::words::Keyword;
use crate::model::{Encoding, Margins};

pub struct Scanner<'a> {
    lines: Lines<'a>,
    line: Option<Line<'a>>,
    /// The next line that holds code, which may continue this one.
    following: Option<Line<'a>>,
    /// An index in the line's code.
    at: usize,
    starts_line: bool,
    inclusion: u32,
}

impl<'a> Scanner<'a> {
    pub fn new(lines: Lines<'a>, inclusion: u32) -> Self {
        let mut scanner =
            Self { lines, line: None, following: None, at: 0, starts_line: true, inclusion };
        scanner.next_line();
        scanner.next_line();
        scanner
    }

    /// For text that stands alone and has no margins.
    pub fn free(text: &'a str) -> Self {
        Self::new(Lines::new(text, Margins::default(), Encoding::Utf8), 0)
    }

    fn next_line(&mut self) {
        let holds_code = |line: &Line| {
            matches!(line.kind, LineKind::Code | LineKind::Continuation | LineKind::Stray)
        };
        self.line = std::mem::replace(&mut self.following, self.lines.find(holds_code));
        (self.at, self.starts_line) = (0, true);
    }

    /// Once the line is used up, passes over each whole line after it that `take` takes.
    pub fn offer_lines(&mut self, mut take: impl FnMut(&Line<'a>) -> bool) {
        if self.line.as_ref().is_some_and(|line| line.code[self.at..].trim_ascii_start().is_empty())
        {
            self.next_line();
            while self.following.as_ref().is_none_or(|next| next.kind != LineKind::Continuation)
                && self.line.as_ref().is_some_and(|line| line.kind == LineKind::Code && take(line))
            {
                self.next_line();
            }
        }
    }

    /// Joins on what continuation lines add to the word that ends at `self.at`.
    fn continue_word(&mut self, text: &mut Cow<'a, str>, open: &mut Option<u8>) {
        while let (Some(line), Some(next)) = (self.line, self.following) {
            let rest = next.code.trim_ascii_start();
            if next.kind != LineKind::Continuation || !line.code[self.at..].trim_ascii().is_empty()
            {
                return;
            }
            let starts_quoted = rest.starts_with(['\'', '"']);
            let room = line.ruler.margins.columns.right.map_or(0, |right| {
                usize::from(right)
                    .saturating_sub(line.ruler.width(&[line.left, line.code].concat()))
            });
            let splits_doubled_quote = room == 0
                && self.at == line.code.len()
                && ["''", "\"\""]
                    .iter()
                    .any(|two| rest.starts_with(two) && text.ends_with(&two[1..]));
            if open.is_some() {
                text.to_mut().push_str(&" ".repeat(room));
            } else if !splits_doubled_quote && (starts_quoted || text.ends_with(['\'', '"'])) {
                return;
            }
            let start = next.code.len() - rest.len() + usize::from(starts_quoted);
            self.next_line();
            (self.at, *open) = word_end(next.code.as_bytes(), start, *open);
            text.to_mut().push_str(&next.code[start..self.at]);
        }
    }

    #[inline(always)]
    fn word(&mut self, code: &'a str, start: usize) -> (Cow<'a, str>, Kind) {
        let mut open;
        (self.at, open) = word_end(code.as_bytes(), start, None);
        let mut text = Cow::Borrowed(&code[start..self.at]);
        if self.following.as_ref().is_some_and(|next| next.kind == LineKind::Continuation) {
            self.continue_word(&mut text, &mut open);
        }
        let kind = if open.is_some() { Kind::OpenLiteral } else { kind_of_word(&text) };
        (text, kind)
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        let (line, start) = loop {
            let line = self.line.as_ref()?;
            let rest = &line.code.as_bytes()[self.at..];
            match rest.iter().position(|byte| *byte > b' ') {
                Some(blanks) if !rest[blanks..].starts_with(b"*>") => {
                    break (line, self.at + blanks);
                }
                _ => self.next_line(),
            }
        };
        let (code, number, first_byte) = (line.code, line.number, line.code_start() + start);
        let (starts_line, is_spaced) = (self.starts_line, self.starts_line || start > self.at);
        let separator = match code.as_bytes()[start..] {
            _ if line.kind == LineKind::Stray => Some((Kind::Stray, code.len() - start)),
            [b'=', b'=', b'=', ..] if !code[start + 3..].starts_with('=') && !is_spaced => {
                Some((Kind::Word, 1))
            }
            [b'=', b'=', ..] => Some((Kind::PseudoText, 2)),
            [b'.', ref rest @ ..] if ends_word(rest) => Some((Kind::Period, 1)),
            [b',' | b';', ref rest @ ..]
                if !is_spaced || !rest.first().is_some_and(u8::is_ascii_digit) =>
            {
                Some((Kind::Comma, 1))
            }
            _ => None,
        };
        let (text, kind) = match separator {
            Some((kind, length)) => {
                self.at = start + length;
                (Cow::Borrowed(&code[start..self.at]), kind)
            }
            None => self.word(code, start),
        };
        self.starts_line = false;
        let keyword = keyword_of(&text, kind);
        self.lines.reads_debugging_lines |= keyword == Some(Keyword::Debugging);
        let last = self.line.as_ref()?;
        let place = Place {
            inclusion: self.inclusion,
            line: number,
            last_line: last.number,
            start: first_byte as u32,
            end: (last.code_start() + self.at) as u32,
        };
        Some(Token { text, kind, keyword, place, is_spaced, starts_line, is_replaced: false })
    }
}

pub fn keyword_of(text: &str, kind: Kind) -> Option<Keyword> {
    let bytes = text.as_bytes();
    let is_possible = kind == Kind::Word
        && bytes.first().is_some_and(|byte| !byte.is_ascii_digit())
        && bytes.last() != Some(&b')');
    is_possible.then(|| Keyword::of(text))?
}

/// A literal may have a prefix, as in `X'00'`. A name may hold one, as in `WS-'TAG'`.
pub fn kind_of_word(text: &str) -> Kind {
    let is_quote = |byte: &u8| matches!(byte, b'\'' | b'"');
    let bytes = text.as_bytes();
    let is_literal = bytes.last().is_some_and(is_quote)
        && bytes.iter().take(3).take_while(|byte| **byte != b'-').any(is_quote);
    if is_literal { Kind::Literal } else { Kind::Word }
}

fn ends_word(rest: &[u8]) -> bool {
    matches!(rest, [] | [..=b' ', ..] | [b'=', b'=', ..] | [b'*', b'>', ..])
}

/// Where the word that goes on at `start` ends, and the quote that is still open there.
fn word_end(code: &[u8], start: usize, mut open: Option<u8>) -> (usize, Option<u8>) {
    let mut at = start;
    while let Some(&byte) = code.get(at) {
        if let Some(quote) = open {
            let Some(length) = memchr::memchr(quote, &code[at..]) else {
                return (code.len(), open);
            };
            (at, open) = (at + length + 1, None);
            if !code.get(at).is_some_and(|next| *next == quote || *next == b'-') {
                break;
            }
            continue;
        }
        match byte {
            b'A'.. | b'0'..=b'9' | b'-' => {}
            ..=b' ' => break,
            b'.' | b',' | b';' if ends_word(&code[at + 1..]) => break,
            b'=' | b'*' if at > start && ends_word(&code[at..]) => break,
            b'\'' | b'"' if code[start..at].eq_ignore_ascii_case(b"VALUE") => break,
            b'\'' | b'"' => open = Some(byte),
            _ => {}
        }
        at += 1;
    }
    (at, open)
}
