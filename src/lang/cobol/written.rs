//! A file's entries as they are written, for the functions that change them.

use super::clauses::{Clauses, Tokens};
use super::format;
use super::lines::{Line, Lines};
use super::scanner::Scanner;
use super::token::{Kind, Token};
use super::words::Keyword;
use crate::lang::Input;
use crate::model::{Error, Layout, Result};

pub struct Written<'a> {
    pub lines: Lines<'a>,
    /// Without commas, and with nothing copied or replaced.
    pub tokens: Vec<Token<'a>>,
    pub layout: &'a Layout,
}

impl<'a> Written<'a> {
    pub fn new(input: &Input<'a>, layout: &'a Layout) -> Self {
        let lines = format::lines(input, layout.margins);
        let tokens =
            Scanner::new(lines.clone(), 0).filter(|token| token.kind != Kind::Comma).collect();
        Self { lines, tokens, layout }
    }

    pub fn line(&self, number: u32) -> Option<Line<'a>> {
        self.lines.clone().nth((number as usize).checked_sub(1)?)
    }

    /// The index of the first token on this line or a later one.
    pub fn first_from(&self, line: u32) -> usize {
        self.tokens.partition_point(|token| token.place.line < line)
    }

    /// The index of the level number of one of the file's own entries.
    pub fn start_of(&self, index: usize) -> Option<usize> {
        let entry = self.layout.entries.get(index).filter(|entry| entry.member.is_none())?;
        let on_line = self.layout.entries[..index]
            .iter()
            .rev()
            .take_while(|other| other.line == entry.line)
            .take(256);
        let twins =
            on_line.filter(|other| other.level == entry.level && other.name == entry.name).count();
        let starts = |at: &usize| {
            let is_named = |name: &Token| entry.name.is_empty() || name.text == entry.name.as_str();
            self.tokens[*at].level() == Some(entry.level)
                && self.tokens.get(at + 1).is_some_and(is_named)
        };
        (self.first_from(entry.line)..self.first_from(entry.line + 1)).filter(starts).nth(twins)
    }

    /// The tokens from `start` up to the next period or the end of `last_line`.
    pub fn sentence(&self, start: usize, last_line: u32) -> Tokens<'_> {
        let rest = self.tokens.get(start..).unwrap_or_default();
        let ends = |token: &Token| token.kind == Kind::Period || token.place.line > last_line;
        &rest[..rest.iter().position(ends).unwrap_or(rest.len())]
    }

    pub fn clauses(&self, index: usize) -> Result<Clauses<'_>> {
        let found = self.layout.entries.get(index).zip(self.start_of(index));
        let clauses = found.map(|(entry, start)| {
            Clauses::parse(entry.level, self.sentence(start, entry.last_line))
        });
        clauses.filter(|clauses| clauses.fault.is_none()).ok_or_else(|| {
            Error::refused(
                "the entry comes from a COPY, a REPLACE or a type, so it cannot be changed here",
            )
            .hint("change it where it is written")
        })
    }

    /// The clauses of an entry and of the groups around it, innermost first.
    pub fn groups_from(&self, innermost: Option<u32>) -> Vec<Clauses<'_>> {
        let indexes = std::iter::successors(innermost, |index| {
            self.layout.entries.get(*index as usize)?.parent
        });
        indexes.filter_map(|index| self.clauses(index as usize).ok()).collect()
    }

    /// The `PIC` on this line or nearest before it, or else the first after it.
    pub fn picture_near(&self, line: u32) -> Option<&Token<'a>> {
        let (before, after) = self.tokens.split_at(self.first_from(line + 1));
        before.iter().rev().chain(after).find(|token| token.is(Keyword::Picture))
    }

    /// The columns before a token on its line.
    pub fn column(&self, token: &Token) -> usize {
        self.line(token.place.line).map_or(0, |line| {
            let before = (token.place.start as usize).saturating_sub(line.code_start());
            line.ruler.width(&[line.left, line.code.get(..before).unwrap_or_default()].concat())
        })
    }
}
