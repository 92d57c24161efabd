//! Code to tokens.

use std::ops::Range;

use super::keywords::Keyword;
use crate::model::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Word,
    Number,
    Literal,
    Symbol,
    Comment,
    /// A comment or a literal that does not end.
    Unclosed,
    /// Stands for text that is not known, such as an included file that was not found.
    Gap,
}

/// Where a token is. Lines are those of the file that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub line: u32,
    /// The included file, and the line of the outermost include statement that led to it.
    pub member: Option<(u16, u32)>,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub class: Class,
    pub text: Name,
    pub span: Range<usize>,
    pub place: Place,
    pub starts_line: bool,
}

impl Token {
    /// Whether it is this keyword or symbol.
    pub fn is(&self, text: &str) -> bool {
        self.text.eq_ignore_ascii_case(text)
    }

    pub fn is_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.is(text))
    }

    pub fn is_word(&self) -> bool {
        self.class == Class::Word
    }

    pub fn is_number(&self) -> bool {
        self.class == Class::Number
    }

    pub fn is_declare(&self) -> bool {
        self.is_any(&["DCL", "DECLARE"])
    }

    pub fn is_separator(&self) -> bool {
        self.is_any(&[",", ";"])
    }

    pub fn keyword(&self) -> Option<Keyword> {
        self.is_word().then(|| Keyword::of(&self.text))?
    }

    /// A literal's text without its quotes.
    pub fn unquoted(&self) -> Option<String> {
        let quote = self.text.get(..1).filter(|_| self.class == Class::Literal)?;
        let inner = self.text.strip_prefix(quote)?.strip_suffix(quote)?;
        Some(inner.replace(&quote.repeat(2), quote))
    }

    /// How it changes the depth of parentheses.
    pub fn nesting(&self) -> isize {
        isize::from(self.is("(")) - isize::from(self.is(")"))
    }
}

/// A position in some code. It does not borrow the code, so that a stack can own both.
#[derive(Default)]
pub struct Lexer {
    offset: usize,
    lines_passed: u32,
    is_line_begun: bool,
    is_after_picture: bool,
}

impl Lexer {
    pub fn next(&mut self, code: &str) -> Option<Token> {
        let rest = code.get(self.offset..)?;
        let blanks = rest.find(|next: char| !is_blank(next))?;
        self.pass(&rest[..blanks]);
        let rest = &rest[blanks..];
        let (class, length) = self.measure(rest)?;
        let token = Token {
            class,
            text: rest[..length].into(),
            span: self.offset..self.offset + length,
            place: Place { line: self.lines_passed + 1, member: None },
            starts_line: !self.is_line_begun,
        };
        self.pass(&token.text);
        if class != Class::Comment {
            self.is_line_begun = true;
            self.is_after_picture = token.is_any(&["PIC", "PICTURE"]);
        }
        Some(token)
    }

    fn pass(&mut self, text: &str) {
        let lines = text.bytes().filter(|byte| *byte == b'\n').count() as u32;
        self.offset += text.len();
        self.lines_passed += lines;
        self.is_line_begun &= lines == 0;
    }

    fn measure(&self, rest: &str) -> Option<(Class, usize)> {
        let first = rest.chars().next()?;
        let line_end = || rest.find('\n').unwrap_or(rest.len());
        let word_end = || rest.find(|next| !is_in_name(next)).unwrap_or(rest.len());
        Some(match first {
            '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
                Some(end) => (Class::Comment, end + 4),
                None => (Class::Unclosed, rest.len()),
            },
            '/' if rest.starts_with("//") => (Class::Comment, line_end()),
            '\'' | '"' => match literal_length(rest, first) {
                // A half-typed picture must not turn the rest of the file inside out.
                Some(end) if !(self.is_after_picture && rest[..end].contains('\n')) => {
                    (Class::Literal, end)
                }
                _ => (Class::Unclosed, line_end()),
            },
            '0'..='9' => (Class::Number, word_end()),
            _ if is_in_name(first) => (Class::Word, word_end()),
            _ => (Class::Symbol, first.len_utf8()),
        })
    }
}

fn literal_length(rest: &str, quote: char) -> Option<usize> {
    let mut end = 0;
    while rest[end..].starts_with(quote) {
        end += rest[end + 1..].find(quote)? + 2;
    }
    Some(end)
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// National code pages put letters and currency signs where `$`, `#` and `@` are.
pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#' | '@' | '£' | '§' | '¥')
}

pub fn tokens_and_comments(code: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Lexer::default();
    std::iter::from_fn(move || lexer.next(code))
}

pub fn tokens(code: &str) -> impl Iterator<Item = Token> {
    tokens_and_comments(code).filter(|token| token.class != Class::Comment)
}

/// Tokens as written, with one space wherever blanks or comments parted them.
pub fn spell(tokens: &[Token]) -> Name {
    let (mut text, mut end) = (Name::default(), None);
    for token in tokens {
        if end.is_some_and(|end| end != token.span.start) {
            text.push(' ');
        }
        text.push_str(&token.text);
        end = Some(token.span.end);
    }
    text
}

/// Parts tokens that start with `(` into what is inside and what follows the matching `)`.
pub fn parenthesised(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    tokens.first().filter(|first| first.is("("))?;
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    })?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}

/// Splits at a keyword or symbol outside all parentheses.
pub fn split<'a>(tokens: &'a [Token], at: &'a str) -> impl Iterator<Item = &'a [Token]> {
    let mut depth = 0;
    tokens.split(move |token| {
        depth += token.nesting();
        depth == 0 && token.is(at)
    })
}

pub fn span_of(tokens: &[Token]) -> Range<usize> {
    tokens.first().zip(tokens.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end)
}
