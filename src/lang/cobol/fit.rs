//! Bringing a line of code inside its margins, by closing gaps, wrapping and continuing.

use super::lines::{has_indicator, quote_after};
use super::words::is_one_of;
use crate::text::Ruler;

/// What the standard allows a line that has no right margin.
const LONGEST_LINE: usize = 255;

/// A line in the making.
pub struct Draft<'a> {
    /// The sequence area and the indicator.
    pub left: &'a str,
    /// Of any length, with its indentation.
    pub code: &'a str,
    pub right: &'a str,
}

#[derive(Clone, Copy)]
pub struct Fitter(pub Ruler);

/// Each word of `code` with the blanks before it. A literal or a `*>` comment is one word.
pub fn words(code: &str) -> Vec<(&str, &str)> {
    let (mut words, mut rest) = (Vec::new(), code);
    loop {
        let (gap, from_word) = rest.split_at(rest.len() - rest.trim_ascii_start().len());
        let mut quote = None;
        let is_gap = |byte: u8| {
            quote = quote_after(quote, byte);
            quote.is_none() && byte.is_ascii_whitespace()
        };
        let length =
            if from_word.starts_with("*>") { None } else { from_word.bytes().position(is_gap) };
        let (word, after) = from_word.split_at(length.unwrap_or(from_word.len()));
        if word.is_empty() {
            return words;
        }
        words.push((gap, word));
        rest = after;
    }
}

impl Fitter {
    fn limit(self) -> usize {
        self.0.margins.columns.right.map_or(LONGEST_LINE, usize::from)
    }

    pub fn is_fixed(self) -> bool {
        has_indicator(self.0.margins.columns)
    }

    /// The columns before area A.
    pub fn margin(self) -> usize {
        if self.is_fixed() { self.0.margins.columns.left.into() } else { 0 }
    }

    fn fits(self, line: &str) -> bool {
        self.0.width(line) <= self.limit()
    }

    /// The start of a line, up to and with its indicator.
    pub fn indicated(self, indicator: char) -> String {
        format!("{indicator:>width$}", width = self.margin())
    }

    /// One line where that can be done, else several. The sequence areas stay on the first.
    pub fn fit(self, draft: &Draft) -> Vec<String> {
        let whole = [draft.left, draft.code].concat();
        let trimmed = whole.trim_ascii_end();
        let mut lines = match () {
            () if self.fits(&whole) => vec![whole],
            () if self.fits(trimmed) => vec![trimmed.to_owned()],
            () => self.squeezed(draft).map_or_else(|| self.wrapped(draft), |line| vec![line]),
        };
        if let Some(first) = lines.first_mut().filter(|_| !draft.right.is_empty()) {
            first.push_str(&" ".repeat(self.limit().saturating_sub(self.0.width(first))));
            first.push_str(draft.right);
        }
        lines
    }

    /// The line with as few blanks taken out between its words as make it fit, from the right.
    fn squeezed(self, draft: &Draft) -> Option<String> {
        let mut words = words(draft.code);
        let spell = |words: &[(&str, &str)]| {
            words.iter().fold(draft.left.to_owned(), |line, (gap, word)| line + gap + word)
        };
        words
            .iter_mut()
            .skip(1)
            .filter(|(gap, _)| gap.contains('\t'))
            .for_each(|(gap, _)| *gap = " ");
        let mut excess = self.0.width(&spell(&words)).saturating_sub(self.limit());
        for (gap, _) in words.iter_mut().skip(1).rev() {
            let taken = excess.min(gap.len().saturating_sub(1));
            (*gap, excess) = (&gap[taken..], excess - taken);
        }
        Some(spell(&words)).filter(|line| self.fits(line))
    }

    fn wrapped(self, draft: &Draft) -> Vec<String> {
        let words = words(draft.code);
        let mut line = [draft.left, words.first().map_or("", |(indent, _)| indent)].concat();
        let area_b = self.margin() + 4;
        let indent = (self.0.width(&line) + 4).min(self.limit() / 2).max(area_b);
        let (mut lines, mut is_empty) = (Vec::new(), true);
        for (index, (_, word)) in words.iter().enumerate() {
            // A clause's keyword goes to the next line together with its operand.
            let operand = words
                .get(index + 1)
                .filter(|_| is_one_of(word, &["PIC", "PICTURE", "VALUE", "USAGE", "OCCURS"]));
            let width = self.0.width(word);
            let clause = width + operand.map_or(0, |(_, operand)| 1 + self.0.width(operand));
            let needed = if indent + clause <= self.limit() { clause } else { width };
            let used = self.0.width(&line) + usize::from(!is_empty);
            if used + needed > self.limit() {
                if !is_empty || !line.trim_ascii().is_empty() {
                    lines.push(line.trim_ascii_end().to_owned());
                }
                line = " ".repeat(indent.min(self.limit().saturating_sub(width)).max(area_b));
            } else if !is_empty {
                line.push(' ');
            }
            is_empty = false;
            if self.0.width(&line) + width <= self.limit() || !self.is_fixed() {
                line.push_str(word);
            } else if let Some(comment) = word.strip_prefix("*>") {
                lines.extend(self.comment(comment));
                return lines;
            } else {
                lines.extend(self.continued(word));
                line = lines.pop().unwrap_or_default();
            }
        }
        lines.push(line);
        lines
    }

    /// A word or literal over several lines. Each but the last ends at the margin, since a
    /// continued literal runs to it, and none parts a quote from its twin or from its literal.
    fn continued(self, word: &str) -> Vec<String> {
        let area_b = self.margin() + 4;
        let room = self.limit().saturating_sub(area_b + 1).max(4);
        let (mut lines, mut rest, mut open) = (Vec::new(), word, None);
        while !rest.is_empty() {
            let mut line = self.indicated(if lines.is_empty() { ' ' } else { '-' });
            let mut piece: String = open.map(char::from).into_iter().collect();
            let (mut quote, mut used, mut cut) = (open, 0, None);
            for (at, character) in rest.char_indices() {
                used = self.0.advance(used, character);
                if used > room && cut.is_some() {
                    break;
                }
                let was_open = quote.is_some();
                quote = u8::try_from(character).map_or(quote, |byte| quote_after(quote, byte));
                let end = at + character.len_utf8();
                let is_at_quote = matches!(character, '\'' | '"') && was_open != quote.is_some();
                let is_doubled =
                    is_at_quote && quote.is_some() && rest[..at].ends_with(character) && at > 1;
                if end == rest.len()
                    || !is_at_quote && !rest[end..].starts_with(['\'', '"'])
                    || is_doubled
                {
                    cut = Some((end, quote));
                }
            }
            let (end, quote) = cut.unwrap_or((rest.len(), None));
            piece.push_str(&rest[..end]);
            (rest, open) = (&rest[end..], quote);
            let start = if rest.is_empty() {
                area_b
            } else {
                self.limit().saturating_sub(self.0.width(&piece))
            };
            line.push_str(&" ".repeat(start.saturating_sub(self.margin())));
            lines.push(line + &piece);
        }
        lines
    }

    /// Comment lines that hold `text`, whatever characters it has.
    pub fn comment(self, text: &str) -> Vec<String> {
        let mark = if self.is_fixed() { self.indicated('*') } else { "*>".to_owned() };
        let room = self.limit().saturating_sub(mark.len() + 1).max(4);
        let mut lines: Vec<String> = Vec::new();
        for mut word in text
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
        {
            // Bytes are counted, since some compilers count them.
            while !word.is_empty() {
                let (part, rest) = word.split_at(word.floor_char_boundary(room));
                match lines.last_mut() {
                    Some(line) if line.len() + 1 + part.len() <= self.limit() => {
                        line.extend([" ", part])
                    }
                    _ => lines.push(format!("{mark} {part}")),
                }
                word = rest;
            }
        }
        lines
    }
}
