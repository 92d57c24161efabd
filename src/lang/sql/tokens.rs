//! Tokens of all six dialects, one at a time.
//!
//! sqlparser's tokenizer must be told the dialect, holds every token of a dump at once and gives
//! up at the first stray quote. This one borrows from the text, and picks itself up after a fault.

use std::ops::Range;

use memchr::{memchr, memchr_iter, memchr2, memchr3, memmem};

use crate::model::Name;

/// No dialect has a longer name, even in four-byte characters.
const LONGEST_NAME: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// A name in `"`, `` ` `` or `[]`.
    Quoted,
    Literal,
    Number,
    Symbol,
    Comment,
    /// A quote or a comment that is never closed, up to the end of its line.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
    pub line: u32,
    pub starts_line: bool,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn last_line(&self) -> u32 {
        self.line + memchr_iter(b'\n', self.text.as_bytes()).count() as u32
    }

    /// Whether this is the keyword or symbol. A quoted name never is.
    pub fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub fn is_any(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is(word))
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    /// Where the text between the quotes lies in `text`.
    pub fn inside(&self) -> Range<usize> {
        let length = self.text.len();
        let (before, after) = match (self.kind, self.text.find(['\'', '$'])) {
            (Kind::Quoted, _) => (1, 1),
            (Kind::Literal, Some(0)) if self.text.starts_with('$') => {
                let tag = self.text[1..].find('$').map_or(0, |at| at + 2);
                (tag, tag)
            }
            (Kind::Literal, Some(at)) if self.text[..at].ends_with(['q', 'Q']) => (at + 2, 2),
            (Kind::Literal, Some(at)) => (at + 1, 1),
            _ => (0, 0),
        };
        before..length - after
    }

    /// The text without its quotes.
    pub fn value(&self) -> Name {
        let inside = &self.text[self.inside()];
        match self.text.get(self.inside().end..) {
            Some(quote @ ("'" | "\"" | "`" | "]")) if inside.contains(quote) => {
                inside.replace(&format!("\\{quote}"), quote).replace(&quote.repeat(2), quote).into()
            }
            _ => inside.into(),
        }
    }

    /// What two spellings of one name share.
    pub fn key(&self) -> Name {
        self.value().trim_end().to_uppercase().into()
    }
}

/// Whether `tokens` begin with these keywords and symbols.
pub fn begins(tokens: &[Token], words: &[&str]) -> bool {
    tokens.len() >= words.len() && tokens.iter().zip(words).all(|(token, word)| token.is(word))
}

/// As an iterator it leaves comments out. A clone looks ahead.
#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    at: usize,
    line: u32,
    is_line_fresh: bool,
    /// Seen to be MySQL, where `\` escapes, `#` starts a comment and `$$` quotes nothing.
    pub is_mysql: bool,
    // These three keep a search that failed from being made again, so that reading stays linear.
    quotes_doubted_until: usize,
    comments_close: bool,
    long_quotes_close: bool,
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        std::iter::from_fn(|| self.token_or_comment()).find(|token| token.kind != Kind::Comment)
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: 0,
            line: 1,
            is_line_fresh: true,
            is_mysql: false,
            quotes_doubted_until: 0,
            comments_close: true,
            long_quotes_close: true,
        }
    }

    /// The end of what has been read.
    pub fn offset(&self) -> usize {
        self.at
    }

    pub fn line(&self) -> u32 {
        self.line
    }

    pub fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    pub fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token<'a>> {
        let mut ahead = self.clone();
        let token = ahead.next().filter(wanted)?;
        *self = ahead;
        Some(token)
    }

    /// Takes all of these words, or none.
    pub fn eat(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.clone();
        let found = words.iter().all(|word| ahead.next().is_some_and(|token| token.is(word)));
        if found {
            *self = ahead;
        }
        found
    }

    pub fn sees(&self, words: &[&str]) -> bool {
        self.clone().eat(words)
    }

    pub fn with_comments(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.token_or_comment())
    }

    /// Passes over what follows `token` and is not SQL: the rest of a command to SQL*Plus, psql or
    /// mysql, or the rows of `COPY ... FROM stdin`. It says whether there was any.
    pub fn skip_foreign(&mut self, token: &Token) -> bool {
        let is_command = token.starts_line
            && (token.text.starts_with(['\\', '#'])
                || token.is_any(&["REM", "REMARK", "PROMPT", "DELIMITER"]));
        if is_command {
            self.is_mysql |= token.is("DELIMITER");
            self.at = self.line_end(self.at);
        } else if token.is("FROM") && self.eat(&["STDIN"]) {
            let end = self.offset_of(self.at, "\n\\.").unwrap_or(self.text.len());
            self.advance_to(end);
        } else {
            return false;
        }
        true
    }

    fn token_or_comment(&mut self) -> Option<Token<'a>> {
        let first = loop {
            let next = self.text[self.at..].chars().next()?;
            if next == '\n' {
                self.line += 1;
                self.is_line_fresh = true;
            } else if !(next.is_whitespace() || next.is_control() || next == '\u{feff}') {
                break next;
            }
            self.at += next.len_utf8();
        };
        let (start, line, starts_line) = (self.at, self.line, self.is_line_fresh);
        let (kind, end) = self.measure(first);
        match kind {
            Kind::Word | Kind::Number | Kind::Symbol => self.at = end,
            _ => self.advance_to(end),
        }
        self.is_line_fresh &= kind == Kind::Comment;
        Some(Token { kind, text: &self.text[start..end], start, line, starts_line })
    }

    fn advance_to(&mut self, end: usize) {
        self.line += memchr_iter(b'\n', &self.text.as_bytes()[self.at..end]).count() as u32;
        self.at = end;
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    fn offset_of(&self, from: usize, needle: &str) -> Option<usize> {
        Some(from + memmem::find(self.text.as_bytes().get(from..)?, needle.as_bytes())?)
    }

    fn line_end(&self, from: usize) -> usize {
        memchr(b'\n', &self.text.as_bytes()[from..]).map_or(self.text.len(), |at| from + at)
    }

    /// The kind and the end of the token that starts with `first`.
    fn measure(&mut self, first: char) -> (Kind, usize) {
        let at = self.at;
        let symbol = (Kind::Symbol, at + first.len_utf8());
        match (first, self.byte(at + 1)) {
            ('-', b'-') => (Kind::Comment, self.line_end(at)),
            ('#', next) if self.is_mysql || next.is_ascii_whitespace() => {
                (Kind::Comment, self.line_end(at))
            }
            ('/', b'*') => self.block_comment(),
            ('\'', _) => self.quoted(Kind::Literal, at, self.is_mysql),
            ('"', _) => self.quoted(Kind::Quoted, at, self.is_mysql),
            ('`', _) => {
                self.is_mysql = true;
                self.quoted(Kind::Quoted, at, false)
            }
            ('[', _) => self.bracketed().unwrap_or(symbol),
            ('$', _) => self.dollar_quoted().unwrap_or_else(|| self.word()),
            ('@', b'\n' | b' ') => symbol,
            _ if is_in_word(first) => self.word(),
            _ => symbol,
        }
    }

    fn word(&mut self) -> (Kind, usize) {
        let rest = &self.text[self.at..];
        let word = &rest[..rest.find(|next| !is_in_word(next)).unwrap_or(rest.len())];
        let end = self.at + word.len();
        match (word, self.byte(end)) {
            ("N" | "n", b'\'') => self.quoted(Kind::Literal, end, self.is_mysql),
            ("E" | "e", b'\'') => self.quoted(Kind::Literal, end, true),
            ("Q" | "q" | "NQ" | "nq", b'\'') => self.oracle_quoted(end),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => (Kind::Number, end),
            // Db2 scripts often end their statements with `@`.
            (_, b'\n') if word.len() > 1 && word.ends_with('@') => (Kind::Word, end - 1),
            _ => {
                self.is_mysql |= word == "ENGINE" && self.byte(end) == b'=';
                (Kind::Word, end)
            }
        }
    }

    fn unclosed(&self) -> (Kind, usize) {
        (Kind::Unclosed, self.line_end(self.at))
    }

    /// A quote that runs over lines and ends where no quote would has met the start of the next
    /// one. It is taken to be unclosed, so that the statements between the two are still read.
    fn quoted(&mut self, kind: Kind, open: usize, escapes: bool) -> (Kind, usize) {
        let (bytes, quote) = (self.text.as_bytes(), self.byte(open));
        let is_doubted = open < self.quotes_doubted_until;
        let (mut at, mut has_lines) = (open + 1, false);
        while let Some(found) = bytes.get(at..).and_then(|rest| memchr3(quote, b'\\', b'\n', rest))
        {
            at += found;
            let next = self.byte(at + 1);
            at += match self.byte(at) {
                b'\n' if is_doubted => return self.unclosed(),
                b'\n' => {
                    has_lines = true;
                    1
                }
                b'\\' if next == b'\\' => 2,
                b'\\' if next == quote && (escapes || self.byte(at + 2).is_ascii_alphabetic()) => 2,
                b'\\' => 1,
                _ if next == quote => 2,
                _ if !has_lines || b" \t\n,;)]|+:@".contains(&next) => return (kind, at + 1),
                _ => break,
            };
        }
        self.quotes_doubted_until = self.quotes_doubted_until.max(at + 1);
        self.unclosed()
    }

    /// `q'[it's]'`
    fn oracle_quoted(&mut self, open: usize) -> (Kind, usize) {
        let closer = match self.byte(open + 1) {
            b'[' => "]'".into(),
            b'(' => ")'".into(),
            b'{' => "}'".into(),
            b'<' => ">'".into(),
            mark if mark.is_ascii_graphic() => format!("{}'", char::from(mark)),
            _ => return (Kind::Word, open),
        };
        self.closed_by(open + 2, &closer).unwrap_or((Kind::Word, open))
    }

    /// `$body$ ... $body$`, which is not the placeholder in `$schema$.table`.
    fn dollar_quoted(&mut self) -> Option<(Kind, usize)> {
        let rest = &self.text[self.at..];
        let length = rest[1..].find(|next: char| !next.is_alphanumeric() && next != '_')? + 2;
        let tag = rest.get(..length).filter(|tag| tag.ends_with('$'))?;
        let is_quote = !self.is_mysql && self.byte(self.at + length) != b'.';
        is_quote.then(|| self.closed_by(self.at + length, tag))?
    }

    fn closed_by(&mut self, from: usize, closer: &str) -> Option<(Kind, usize)> {
        let found = self.long_quotes_close.then(|| self.offset_of(from, closer)).flatten();
        self.long_quotes_close = found.is_some();
        Some((Kind::Literal, found? + closer.len()))
    }

    /// `[Order Details]`, but not the brackets of `int[3]` or `ARRAY['a']`.
    fn bracketed(&self) -> Option<(Kind, usize)> {
        let rest = &self.text.as_bytes()[self.at + 1..];
        let rest = &rest[..rest.len().min(LONGEST_NAME)];
        let mut length = memchr2(b']', b'\n', rest)?;
        while rest[length..].starts_with(b"]]") {
            length += 2 + memchr2(b']', b'\n', &rest[length + 2..])?;
        }
        let inside = &rest[..length];
        let is_name = rest[length] == b']'
            && !matches!(inside.first(), Some(b'\'' | b'[' | b'('))
            && !inside.iter().all(|byte| b"0123456789, ".contains(byte));
        is_name.then_some((Kind::Quoted, self.at + length + 2))
    }

    /// Comments nest in some dialects only, so an inner `/*` counts if a spare `*/` follows.
    fn block_comment(&mut self) -> (Kind, usize) {
        let inside = self.at + 2;
        let Some(close) = self.comments_close.then(|| self.offset_of(inside, "*/")).flatten()
        else {
            self.comments_close = false;
            return self.unclosed();
        };
        self.is_mysql |= self.byte(inside) == b'!';
        let mut end = close + 2;
        for _ in self.text[inside..close].matches("/*") {
            let mut pairs = self.text.as_bytes()[end..].windows(2).enumerate();
            match pairs.find(|(_, pair)| matches!(*pair, b"/*" | b"*/")) {
                Some((at, b"*/")) => end += at + 2,
                _ => break,
            }
        }
        (Kind::Comment, end)
    }
}

fn is_in_word(character: char) -> bool {
    match character {
        '_' | '$' | '#' | '@' => true,
        '\0'..='\u{9f}' => character.is_ascii_alphanumeric(),
        _ => !character.is_whitespace(),
    }
}
