//! The preprocessor's tokens, each with its place in its file.

use std::ops::Range;

use crate::model::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Literal,
    Mark,
    Comment,
    /// Stands for a conditional that a missing header might have decided the other way.
    Doubt,
}

/// What a macro produced has the place of the macro's use; its arguments keep their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// 0 is the file being read; the others are what it includes.
    pub file: u16,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn through(self, last: Self) -> Self {
        Self { end: if last.file == self.file { last.end.max(self.end) } else { self.end }, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub text: Name,
    pub kind: Kind,
    pub place: Place,
    pub starts_line: bool,
    pub follows_blank: bool,
    /// A macro's name, met inside its own expansion. It is never expanded again.
    pub is_spent: bool,
    /// The `#pragma pack` in force here.
    pub pack: Option<u8>,
}

impl Token {
    pub fn new(kind: Kind, text: impl Into<Name>, place: Place) -> Self {
        let text = text.into();
        Self {
            text,
            kind,
            place,
            starts_line: false,
            follows_blank: true,
            is_spent: false,
            pack: None,
        }
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.contains(&self.text.as_str())
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    /// How it changes the depth of brackets of all kinds.
    pub fn nesting(&self) -> isize {
        match self.text.as_bytes() {
            b"(" | b"[" | b"{" => 1,
            b")" | b"]" | b"}" => -1,
            _ => 0,
        }
    }
}

const PAIRS: &[&str] = &["...", "##", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "->", "::"];
/// EBCDIC code pages disagree on brackets, so headers from mainframes spell them so.
const TRIGRAPHS: &[(&str, &str)] =
    &[("??(", "["), ("??)", "]"), ("??<", "{"), ("??>", "}"), ("??=", "#"), ("??!", "|")];

/// It yields comments too.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    at: usize,
    file: u16,
    line: u32,
    starts_line: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: u16) -> Self {
        Self { text, at: 0, file, line: 1, starts_line: true }
    }

    fn pass_blanks(&mut self) {
        loop {
            let rest = &self.text[self.at..];
            let Some(next) = rest.chars().next() else { return };
            if next == '\\' && rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') {
                self.at += rest.find('\n').unwrap_or(0) + 1;
                self.line += 1;
            } else if next.is_whitespace() {
                self.at += next.len_utf8();
                self.line += u32::from(next == '\n');
                self.starts_line |= next == '\n';
            } else {
                return;
            }
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let before = self.at;
        self.pass_blanks();
        let (start, rest) = (self.at, &self.text[self.at..]);
        let (kind, length) = measure(rest)?;
        let written = &rest[..length];
        let trigraph = || TRIGRAPHS.iter().find(|(three, _)| *three == written);
        let text =
            if written.starts_with('?') { trigraph().map_or(written, |it| it.1) } else { written };
        self.at += length;
        let place =
            Place { file: self.file, line: self.line, start: start as u32, end: self.at as u32 };
        if matches!(kind, Kind::Comment | Kind::Literal) {
            self.line += written.matches('\n').count() as u32;
        }
        let starts_line = self.starts_line;
        self.starts_line &= kind == Kind::Comment;
        Some(Token { starts_line, follows_blank: start > before, ..Token::new(kind, text, place) })
    }
}

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

fn measure(rest: &str) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    Some(match rest.as_bytes() {
        [b'/', b'*', ..] => (Kind::Comment, rest[2..].find("*/").map_or(rest.len(), |at| at + 4)),
        [b'/', b'/', ..] => {
            let mut ends = rest.match_indices('\n').map(|(at, _)| at);
            (Kind::Comment, ends.find(|at| !rest[..*at].ends_with('\\')).unwrap_or(rest.len()))
        }
        [b'"' | b'\'', ..] => (Kind::Literal, literal_length(rest.as_bytes())),
        [b'L' | b'u' | b'U', b'"' | b'\'', ..] => {
            (Kind::Literal, 1 + literal_length(&rest.as_bytes()[1..]))
        }
        [b'0'..=b'9', ..] => {
            (Kind::Number, rest.find(|it| !is_in_name(it) && it != '.').unwrap_or(rest.len()))
        }
        _ if is_in_name(first) => {
            (Kind::Word, rest.find(|it| !is_in_name(it)).unwrap_or(rest.len()))
        }
        [b';' | b',' | b'(' | b')' | b'[' | b']' | b'*', ..] => (Kind::Mark, 1),
        _ => {
            let mut marks = PAIRS.iter().chain(TRIGRAPHS.iter().map(|(three, _)| three));
            (
                Kind::Mark,
                marks.find(|it| rest.starts_with(**it)).map_or(first.len_utf8(), |it| it.len()),
            )
        }
    })
}

/// One that is not closed ends with its line.
fn literal_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'\n' => return at,
            b'\\' => at += 2,
            _ if *byte == bytes[0] => return at + 1,
            _ => at += 1,
        }
    }
    bytes.len()
}

/// Without comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    Lexer::new(text, 0).filter(|token| token.kind != Kind::Comment)
}

/// With single spaces where the source has any.
pub fn spell(tokens: &[Token]) -> Name {
    let mut text = Name::default();
    for token in tokens {
        if token.follows_blank && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&token.text);
    }
    text
}

/// The index of what closes the bracket at `open`. Braces count only braces, so that a half-typed
/// member does not hide the end of its struct.
pub fn closing(tokens: &[Token], open: usize) -> Option<usize> {
    let is_brace = tokens.get(open).filter(|token| token.nesting() > 0)?.is("{");
    let mut depth = 0;
    (open..tokens.len()).find(|at| {
        if !is_brace || tokens[*at].is_any(&["{", "}"]) {
            depth += tokens[*at].nesting();
        }
        depth == 0
    })
}

/// The parts between the commas that no bracket holds.
pub fn split_at_commas(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += token.nesting();
        depth == 0 && token.is(",")
    })
}
