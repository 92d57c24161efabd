//! What the scanner yields, and a way to look ahead in it.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;

use super::words::{Keyword, is_name, level_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// All that stands between two separators, so also a whole picture or `:TAG:-NAME`.
    Word,
    Literal,
    /// A literal that lacks its closing quote.
    OpenLiteral,
    Period,
    /// A comma or semicolon that only separates.
    Comma,
    /// `==`
    PseudoText,
    /// A whole line that starts left of area A.
    Stray,
    /// In place of a member that could not be included.
    MissingMember,
    /// In place of a member that the compiler supplies.
    SystemMember,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    /// With its continuation lines joined and its replacements made.
    pub text: Cow<'a, str>,
    pub kind: Kind,
    pub keyword: Option<Keyword>,
    pub place: Place,
    /// Whether a space or a line end stands before it.
    pub is_spaced: bool,
    pub starts_line: bool,
    pub is_replaced: bool,
}

/// Where a token, or the text that it replaced, was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// Which include statement brought it, counted from 1; 0 is the file itself.
    pub inclusion: u32,
    pub line: u32,
    pub last_line: u32,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn through(self, last: Self) -> Self {
        if last.inclusion != self.inclusion || last.end < self.end {
            return self;
        }
        Self { last_line: last.last_line, end: last.end, ..self }
    }
}

impl Token<'_> {
    pub fn is(&self, keyword: Keyword) -> bool {
        self.keyword == Some(keyword)
    }

    pub fn spells(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn level(&self) -> Option<u16> {
        level_number(&self.text)
    }

    pub fn is_name(&self) -> bool {
        self.kind == Kind::Word && is_name(&self.text)
    }

    /// A literal's characters; any other token's text.
    pub fn unquoted(&self) -> String {
        let quote = self.text.get(..1).filter(|quote| matches!(*quote, "'" | "\""));
        let inner = |quote| self.text.strip_prefix(quote)?.strip_suffix(quote);
        match quote.and_then(|quote| Some((quote, inner(quote)?))) {
            Some((quote, inner)) => inner.replace(&quote.repeat(2), quote),
            None => self.text.to_string(),
        }
    }

    pub fn into_owned(self) -> Token<'static> {
        Token { text: Cow::Owned(self.text.into_owned()), ..self }
    }
}

pub struct Lookahead<'a, I> {
    pub source: I,
    ahead: VecDeque<Token<'a>>,
}

impl<'a, I: Iterator<Item = Token<'a>>> Lookahead<'a, I> {
    pub fn new(source: I) -> Self {
        Self { source, ahead: VecDeque::new() }
    }

    pub fn peek(&mut self, distance: usize) -> Option<&Token<'a>> {
        while self.ahead.len() <= distance {
            self.ahead.push_back(self.source.next()?);
        }
        self.ahead.get(distance)
    }

    /// The source, unless tokens have been taken from it ahead of time.
    pub fn unread_source(&mut self) -> Option<&mut I> {
        self.ahead.is_empty().then_some(&mut self.source)
    }

    pub fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token<'a>> {
        wanted(self.peek(0)?).then(|| self.ahead.pop_front())?
    }
}

impl<'a, I: Iterator<Item = Token<'a>>> Iterator for Lookahead<'a, I> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        if self.ahead.is_empty() { self.source.next() } else { self.ahead.pop_front() }
    }
}
