//! Replacing text words, as COPY ... REPLACING and REPLACE do.

use std::borrow::Cow;

use super::lines::quote_after;
use super::scanner::{keyword_of, kind_of_word};
use super::token::{Kind, Token};
use crate::model::{Error, Result, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    Leading,
    Trailing,
}

#[derive(Clone, Debug)]
pub struct Replacement {
    pub extent: Extent,
    /// Text words; never empty.
    pub old: Vec<Token<'static>>,
    pub new: Vec<Token<'static>>,
}

/// What is left for one file to spend, since a few replacements can make gigabytes or take hours.
pub struct Budget {
    bytes: u64,
    comparisons: u64,
}

impl Default for Budget {
    fn default() -> Self {
        Self { bytes: 4 * limits::FILE_BYTES, comparisons: 200_000_000 }
    }
}

impl Budget {
    /// Counts a token that is kept in memory.
    pub fn hold(&mut self, token: &Token) -> Result<()> {
        let bytes = (size_of::<Token>() + token.text.len()) as u64;
        self.bytes = self.bytes.saturating_sub(bytes);
        (self.bytes > 0).then_some(()).ok_or_else(|| {
            Error::invalid("the limit of 256 MiB for included and replaced words is passed")
        })
    }

    fn compare(&mut self, words: usize) -> Result<()> {
        self.comparisons = self.comparisons.saturating_sub(words as u64);
        (self.comparisons > 0).then_some(()).ok_or_else(|| {
            Error::invalid("the limit of 200 million comparisons for replacements is passed")
        })
    }
}

/// Cuts tokens at parentheses, colons and literals, which is how `:TAG:` matches a part of a name.
pub fn text_words<'a>(tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
    let mut words = Vec::with_capacity(tokens.len());
    for token in tokens {
        if token.kind != Kind::Word || !token.text.contains(['(', ')', ':', '\'', '"']) {
            words.push(token);
            continue;
        }
        let mut start = 0;
        while start < token.text.len() {
            let text = &token.text[start..][..word_length(&token.text[start..])];
            let is_first = start == 0;
            words.push(Token {
                text: Cow::Owned(text.to_owned()),
                kind: kind_of_word(text),
                keyword: None,
                is_spaced: is_first && token.is_spaced,
                starts_line: is_first && token.starts_line,
                ..token
            });
            start += text.len();
        }
    }
    words
}

fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    match bytes.first() {
        Some(b'(' | b')' | b':') => 1,
        Some(b'\'' | b'"') => {
            let mut open = None;
            let is_last = |at: &usize| {
                open = quote_after(open, bytes[*at]);
                open.is_none() && bytes.get(at + 1) != bytes.first()
            };
            (0..bytes.len()).find(is_last).map_or(bytes.len(), |at| at + 1)
        }
        _ => text.find(['(', ')', ':', '\'', '"']).unwrap_or(text.len()),
    }
}

fn is_same(one: &Token, other: &Token) -> bool {
    match (one.kind, other.kind) {
        (Kind::Literal, Kind::Literal) => one.unquoted() == other.unquoted(),
        _ => one.spells(&other.text),
    }
}

impl Replacement {
    /// How many of `words` it replaces from their start, if any.
    fn matches(
        &self,
        words: &[Token],
        skips_replaced: bool,
        budget: &mut Budget,
    ) -> Result<Option<usize>> {
        let mut at = 0;
        for old in &self.old {
            let commas = words[at..].iter().take_while(|word| word.kind == Kind::Comma).count();
            budget.compare(commas + 1)?;
            let Some(word) = words.get(at + commas) else { return Ok(None) };
            let is_match = match self.extent {
                Extent::Whole => is_same(word, old),
                _ => self.remainder(word).is_some(),
            };
            if !is_match || skips_replaced && word.is_replaced {
                return Ok(None);
            }
            at += commas + 1;
        }
        Ok(Some(at))
    }

    /// What LEADING or TRAILING leaves of a word that it matches.
    fn remainder<'w>(&self, word: &'w Token) -> Option<&'w str> {
        let old = &self.old.first().filter(|_| word.kind == Kind::Word)?.text;
        let (part, rest) = match self.extent {
            Extent::Trailing => {
                let (rest, part) =
                    word.text.split_at_checked(word.text.len().checked_sub(old.len())?)?;
                (part, rest)
            }
            _ => word.text.split_at_checked(old.len())?,
        };
        part.eq_ignore_ascii_case(old).then_some(rest)
    }

    fn words_for(&self, first: &Token) -> Vec<Token<'static>> {
        let part = self.new.first().map_or("", |new| &new.text);
        let text = match (self.extent, self.remainder(first)) {
            (Extent::Leading, Some(rest)) => [part, rest].concat(),
            (Extent::Trailing, Some(rest)) => [rest, part].concat(),
            _ => return self.new.clone(),
        };
        let word = Token { text: Cow::Owned(text), ..*first };
        if word.text.is_empty() { Vec::new() } else { vec![word] }
    }
}

/// At each word the first replacement that matches is made, and what it puts in is not looked at
/// again. `skips_replaced` extends that to what a nested COPY put in.
pub fn replace<'a>(
    tokens: Vec<Token<'a>>,
    replacements: &[Replacement],
    skips_replaced: bool,
    budget: &mut Budget,
) -> Result<Vec<Token<'a>>> {
    let mut words = text_words(tokens).into_iter();
    let mut output = Output::default();
    'words: while let Some(first) = words.as_slice().first() {
        for replacement in replacements.iter().filter(|_| first.kind != Kind::Comma) {
            let Some(count) = replacement.matches(words.as_slice(), skips_replaced, budget)? else {
                continue;
            };
            let place = first.place.through(words.as_slice()[count - 1].place);
            output.is_spaced |= first.is_spaced;
            output.starts_line |= first.starts_line;
            for (index, new) in replacement.words_for(first).into_iter().enumerate() {
                budget.hold(&new)?;
                let is_inner = index > 0;
                let (is_spaced, starts_line) =
                    (is_inner && new.is_spaced, is_inner && new.starts_line);
                output.push(Token { place, is_spaced, starts_line, is_replaced: true, ..new });
            }
            words.nth(count - 1);
            continue 'words;
        }
        words.next().into_iter().for_each(|word| output.push(word));
    }
    Ok(output.tokens)
}

/// Joins text words that touch into tokens again.
#[derive(Default)]
struct Output<'a> {
    tokens: Vec<Token<'a>>,
    /// What stood before words that were replaced, for the next word to take over.
    is_spaced: bool,
    starts_line: bool,
}

impl<'a> Output<'a> {
    fn push(&mut self, mut word: Token<'a>) {
        word.is_spaced |= std::mem::take(&mut self.is_spaced);
        word.starts_line |= std::mem::take(&mut self.starts_line);
        let joins = |token: &Token| matches!(token.kind, Kind::Word | Kind::Literal);
        match self.tokens.last_mut() {
            Some(last) if !word.is_spaced && joins(last) && joins(&word) => {
                last.text.to_mut().push_str(&word.text);
                last.place = last.place.through(word.place);
                last.is_replaced |= word.is_replaced;
            }
            _ => self.tokens.push(word),
        }
        if let Some(last) = self.tokens.last_mut().filter(|last| joins(last)) {
            last.kind = kind_of_word(&last.text);
            last.keyword = keyword_of(&last.text, last.kind);
        }
    }
}
