//! The reference format: which part of a line is code, and which lines hold none.

use super::words::{is_one_of, level_number, starts_statement};
use crate::model::{Columns, Encoding, Margins};
use crate::text::Ruler;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    Code,
    Continuation,
    Blank,
    Comment,
    /// For the compiler or its listing: `>>IF`, `EJECT`, a debugging line, `AUTHOR.` and its text.
    Directive,
    /// `>>SOURCE` or `$SET SOURCEFORMAT`, with the columns of the lines after it.
    Format(Columns),
    /// Code that starts left of area A in fixed format. Its `code` is the whole line.
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub number: u32,
    pub kind: LineKind,
    /// Where the line starts in the file, in bytes.
    pub start: usize,
    /// The sequence area and the indicator.
    pub left: &'a str,
    pub code: &'a str,
    pub right: &'a str,
    pub ruler: Ruler,
}

impl<'a> Line<'a> {
    pub fn code_start(&self) -> usize {
        self.start + self.left.len()
    }

    pub fn text(&self) -> String {
        [self.left, self.code, self.right].concat()
    }

    /// Whether what stands beyond the right margin is the end of the code rather than a label.
    pub fn is_cut(&self) -> bool {
        let (code, right) = (self.code.trim_end(), self.right.trim());
        let is_label = right.len() == 8 && right.bytes().all(|byte| byte.is_ascii_alphanumeric());
        let straddles = code.len() == self.code.len() && !self.right.starts_with([' ', '\t']);
        !right.is_empty()
            && !is_label
            && !code.ends_with('.')
            && !right.starts_with("*>")
            && self.floating_comment().is_none()
            && (straddles || right.contains('.'))
    }

    /// The `*>` comment at the end of the code, with its mark.
    pub fn floating_comment(&self) -> Option<&'a str> {
        let mut quote = None;
        let bytes = self.code.as_bytes();
        let start = bytes.windows(2).position(|pair| {
            quote = quote_after(quote, pair[0]);
            quote.is_none() && pair == b"*>"
        })?;
        Some(&self.code[start..])
    }
}

/// The quote that is open after `byte`, given the one that was open before it.
pub fn quote_after(open: Option<u8>, byte: u8) -> Option<u8> {
    match (open, byte) {
        (None, b'\'' | b'"') => Some(byte),
        (Some(quote), _) if quote == byte => None,
        _ => open,
    }
}

pub fn has_indicator(columns: Columns) -> bool {
    columns.left > 1
}

#[derive(Clone)]
pub struct Lines<'a> {
    text: &'a str,
    at: usize,
    number: u32,
    ruler: Ruler,
    /// Every byte is one column.
    is_plain: bool,
    in_comment_entry: bool,
    pub reads_debugging_lines: bool,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, margins: Margins, encoding: Encoding) -> Self {
        Self {
            text,
            at: 0,
            number: 0,
            ruler: Ruler::new(margins, encoding),
            is_plain: text.is_ascii() && memchr::memchr(b'\t', text.as_bytes()).is_none(),
            in_comment_entry: false,
            reads_debugging_lines: false,
        }
    }

    /// The ruler for the next line.
    pub fn ruler(&self) -> Ruler {
        self.ruler
    }

    /// Where the indicator is, and where the code ends.
    fn bounds(&self, text: &str) -> (usize, usize) {
        let Columns { left, right } = self.ruler.margins.columns;
        if self.is_plain {
            let end = right.map_or(text.len(), |right| text.len().min(right.into()));
            return (usize::from(left).saturating_sub(1).min(end), end);
        }
        let areas = self.ruler.areas(text);
        (areas.left.len(), text.len() - areas.right.len())
    }

    /// A line's kind by its left margin, and where its code starts.
    fn fixed_kind(&self, sequence: &str, rest: &str) -> (LineKind, usize) {
        let indicator = rest.bytes().next().unwrap_or(b' ');
        let code = rest.get(1..).unwrap_or_default();
        let kind = match indicator {
            b'*' | b'/' => LineKind::Comment,
            b'\t' if !is_in_margin(sequence, rest) => return (LineKind::Code, sequence.len()),
            b'$' | b'>' => return (LineKind::Code, sequence.len()),
            _ if is_in_margin(sequence, rest) => LineKind::Stray,
            b' ' if code.get(..4).unwrap_or(code).trim_ascii_start().starts_with('*') => {
                return (LineKind::Comment, sequence.len() + 1);
            }
            b' ' => LineKind::Code,
            b'-' => LineKind::Continuation,
            b'D' | b'd' if self.reads_debugging_lines => LineKind::Code,
            b'D' | b'd' => LineKind::Directive,
            _ => LineKind::Stray,
        };
        let start = if kind == LineKind::Stray { 0 } else { sequence.len() + rest.len().min(1) };
        (kind, start)
    }

    /// A line's kind by its first word, where that is not the margin's `kind`.
    fn refine(&mut self, kind: LineKind, code: &str) -> LineKind {
        let words = code.trim_ascii_start();
        let is_fixed = has_indicator(self.ruler.margins.columns);
        let indent = &code[..code.len() - words.len()];
        self.in_comment_entry &= words.is_empty() || indent.len() >= 4 || indent.contains('\t');
        match words.as_bytes() {
            [] => LineKind::Blank,
            _ if self.in_comment_entry => LineKind::Directive,
            [b'0'..=b'9', ..] => kind,
            [b'*', b'>', ..] => LineKind::Comment,
            [b'*', ..] if kind == LineKind::Stray || !is_fixed && matches!(indent.len(), 0 | 6) => {
                LineKind::Comment
            }
            [b'>', b'>', ..] => directive(words),
            [b'$', ..] if is_one_of(first_word(words), &["$SET", "$IF", "$ELSE", "$END"]) => {
                directive(words)
            }
            _ if starts_comment_entry(words) => {
                self.in_comment_entry = is_fixed && indent.len() < 4;
                LineKind::Directive
            }
            _ if is_for_compiler(words) => LineKind::Directive,
            _ => kind,
        }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        let (start, ruler) = (self.at, self.ruler);
        let rest = self.text.get(start..).filter(|rest| !rest.is_empty())?;
        let text = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
        self.at += text.len() + 1;
        self.number += 1;
        let (indicator, end) = self.bounds(text);
        let (mut kind, code_start) = if has_indicator(ruler.margins.columns) {
            self.fixed_kind(&text[..indicator], &text[indicator..end])
        } else {
            (LineKind::Code, 0)
        };
        let (left, code, right) = (&text[..code_start], &text[code_start..end], &text[end..]);
        if matches!(kind, LineKind::Code | LineKind::Stray) {
            kind = self.refine(kind, code);
        }
        if let LineKind::Format(columns) = kind {
            self.ruler.margins.columns = columns;
        }
        Some(Line { number: self.number, kind, start, left, code, right, ruler })
    }
}

/// Whether the sequence area holds the start of the code rather than a label, although what falls
/// in the indicator column is valid there: `05 CST-NAME` from column 1 is no continuation line.
fn is_in_margin(sequence: &str, rest: &str) -> bool {
    let label = sequence.trim_ascii_start();
    let Some(last) = label.bytes().next_back() else { return false };
    let after = rest.as_bytes().get(1).copied();
    let runs_on = after.is_some_and(|byte| !byte.is_ascii_whitespace());
    let (first, second) = label.split_once([' ', '\t']).unwrap_or((label, ""));
    if label.starts_with(['*', '>', '$']) {
        return !rest.trim_ascii_start().starts_with(|c: char| c.is_ascii_digit())
            && (label.starts_with("*>") || !rest.starts_with("  "));
    }
    if level_number(first).is_some() {
        let starts_name = second.contains(char::is_alphabetic) && !rest.starts_with("     ");
        let is_level = first.len() == 2 && !rest.contains("DIVISION") && !rest.contains("SECTION");
        return starts_name
            || is_level && runs_on && after.is_some_and(|b| b.is_ascii_alphabetic());
    }
    if runs_on && label.contains(' ') && starts_statement(first) && !rest.starts_with(" 0") {
        return true;
    }
    let is_word = last.is_ascii_alphabetic() || last == b'-';
    is_word && !rest.starts_with([' ', '\t']) && !rest.is_empty() && (runs_on || after.is_none())
}

fn first_word(words: &str) -> &str {
    words.split([' ', '\t', '.']).next().unwrap_or(words)
}

fn directive(words: &str) -> LineKind {
    let upper = words.to_ascii_uppercase();
    let Some((_, format)) = upper.split_once("SOURCE") else { return LineKind::Directive };
    let formats = [
        ("FREE", Columns::FREE),
        ("FIXED", Columns::FIXED),
        ("VARIABLE", Columns { right: None, ..Columns::FIXED }),
    ];
    let named = formats.into_iter().find(|(name, _)| format.contains(name));
    named.map_or(LineKind::Directive, |(_, columns)| LineKind::Format(columns))
}

fn starts_comment_entry(words: &str) -> bool {
    let paragraphs =
        ["AUTHOR", "INSTALLATION", "DATE-WRITTEN", "DATE-COMPILED", "SECURITY", "REMARKS"];
    let first = first_word(words);
    words[first.len()..].starts_with('.') && is_one_of(first, &paragraphs)
}

fn is_for_compiler(words: &str) -> bool {
    let first = first_word(words);
    let rest = words[first.len()..].trim_ascii();
    is_one_of(first, &["EJECT", "SKIP1", "SKIP2", "SKIP3"]) && matches!(rest, "" | ".")
        || first.eq_ignore_ascii_case("TITLE") && rest.starts_with(['\'', '"'])
        || is_one_of(first, &["CBL", "PROCESS"]) && rest.starts_with(char::is_alphabetic)
}
