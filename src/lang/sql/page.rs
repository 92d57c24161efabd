//! A file's lines inside their margins: what is read, and how it is changed.

use std::borrow::Cow;
use std::ops::Range;

use super::tokens::Lexer;
use crate::lang::Input;
use crate::model::{Columns, Error, Margins, Result};
use crate::text::{Edit, Ruler};

/// A member of a partitioned data set, with sequence numbers in columns 73 to 80.
const CARDS: Columns = Columns { left: 1, right: Some(72) };

pub struct Page<'a> {
    text: &'a str,
    /// The text with blanks for all that is outside the margins, so that offsets agree.
    pub code: Cow<'a, str>,
    pub ruler: Ruler,
}

/// Text to stand in place of a range of bytes.
pub type Splice = (Range<usize>, String);

impl<'a> Page<'a> {
    pub fn new(input: &Input<'a>) -> Self {
        let text = input.source.text();
        let found = || if has_sequence_numbers(text) { CARDS } else { Columns::FREE };
        let columns = input.settings.margins.unwrap_or_else(found);
        let tab_width = input.settings.tab_width.map_or(Margins::default().tab_width, u8::from);
        let ruler = Ruler::new(Margins { columns, tab_width }, input.source.encoding());
        if columns == Columns::FREE {
            return Self { text, code: text.into(), ruler };
        }
        let mut code = String::with_capacity(text.len());
        for line in text.split_terminator('\n') {
            let areas = ruler.areas(line);
            code.extend(std::iter::repeat_n(' ', areas.left.len()));
            code.push_str(areas.code);
            code.extend(std::iter::repeat_n(' ', areas.right.len()));
            code.extend((code.len() < text.len()).then_some('\n'));
        }
        Self { text, code: code.into(), ruler }
    }

    /// The bytes of a line that are inside the margins. The line after the last one is empty.
    pub fn span_of(&self, line: u32) -> Option<Range<usize>> {
        let (start, text) = self.lines().nth((line as usize).checked_sub(1)?)?;
        let areas = self.ruler.areas(text);
        let start = start + areas.left.len();
        Some(start..start + areas.code.len())
    }

    /// The part of its line that comes before an offset.
    pub fn before(&self, offset: usize) -> &str {
        self.code[..offset].rsplit('\n').next().unwrap_or_default()
    }

    fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let mut next = 0;
        self.text.split('\n').map(move |line| {
            let start = next;
            next += line.len() + 1;
            (start, line)
        })
    }

    /// The edit that makes the splices. Of those that start at one place and replace something,
    /// the first counts.
    pub fn edit(&self, mut splices: Vec<Splice>) -> Result<Edit> {
        splices.sort_by_key(|(range, _)| (range.start, range.end));
        splices.dedup_by(|later, first| !first.0.is_empty() && first.0.start == later.0.start);
        let mut pending = &splices[..];
        let mut edit = Edit { lines: 1..1, replacement: Vec::new() };
        for ((start, line), number) in self.lines().zip(1..) {
            if pending.is_empty() {
                break;
            }
            let end = start + line.len();
            let here = &pending[..pending.partition_point(|(range, _)| range.start <= end)];
            if here.is_empty() && edit.replacement.is_empty() {
                edit.lines.start = number + 1;
            } else if here.is_empty() {
                edit.replacement.push(line.into());
            } else {
                let lines = self.change_line(start, line, here);
                edit.replacement.extend(lines.map_err(|error| error.at(format!("line {number}")))?);
            }
            edit.lines.end = number + 1;
            pending = &pending[here.iter().take_while(|(range, _)| range.end <= end).count()..];
        }
        Ok(edit)
    }

    /// What stands after two or more blanks is taken to be aligned, and keeps its column.
    fn change_line(&self, start: usize, line: &str, splices: &[Splice]) -> Result<Vec<String>> {
        let areas = self.ruler.areas(line);
        let (left, right) = (areas.left.len(), areas.left.len() + areas.code.len());
        let place = |offset: usize| offset.saturating_sub(start).clamp(left, right);
        let (mut changed, mut done) = (areas.left.to_owned(), left);
        for (index, (range, text)) in splices.iter().enumerate() {
            let (from, to) = (place(range.start).max(done), place(range.end).max(done));
            let text = if range.start < start { "" } else { text };
            changed.extend([&line[done..from], text]);
            let next = splices.get(index + 1).map_or(right, |(next, _)| place(next.start).max(to));
            let blanks = line[to..next].bytes().take_while(|byte| *byte == b' ').count();
            done = to;
            if blanks > 1 && to + blanks < right {
                let room = blanks + line[from..to].chars().count();
                changed.push_str(&" ".repeat(room.saturating_sub(text.chars().count()).max(1)));
                done += blanks;
            }
        }
        changed.push_str(&line[done..right]);
        match self.ruler.margins.columns.right {
            Some(margin) => self.fit(changed, left, margin.into(), areas.right),
            None => Ok(vec![changed]),
        }
    }

    /// Breaks a line between tokens where it passes the margin, and puts `sequence` back.
    fn fit(&self, line: String, left: usize, margin: usize, sequence: &str) -> Result<Vec<String>> {
        let fits = |text: &str| self.ruler.width(text.trim_end()) <= margin;
        if fits(&line) && sequence.is_empty() && self.ruler.width(&line) <= margin {
            return Ok(vec![line]);
        }
        let mut lines = vec![line.trim_end().to_owned()];
        if !fits(&line) {
            let indent = line.len() - line[left..].trim_start().len();
            let indent = " ".repeat(self.ruler.width(&line[..indent]) + 2);
            let tokens = Lexer::new(&line[left..]).with_comments().skip(1);
            let breaks = tokens.map(|token| left + token.start).take_while(|at| fits(&line[..*at]));
            let at = breaks.filter(|at| line[..*at].ends_with([' ', '\t'])).last();
            let halves = at.map(|at| [line[..at].to_owned(), format!("{indent}{}", &line[at..])]);
            let halves = halves.filter(|[_, rest]| fits(rest)).ok_or_else(|| {
                Error::refused(format!("the change would pass column {margin}"))
                    .hint("break the line, then try again")
            })?;
            lines = halves.map(|half| half.trim_end().to_owned()).into();
        }
        if let Some(first) = lines.first_mut().filter(|_| !sequence.is_empty()) {
            *first += &(" ".repeat(margin - self.ruler.width(first)) + sequence);
        }
        Ok(lines)
    }
}

fn has_sequence_numbers(text: &str) -> bool {
    let is_numbered = |line: &str| {
        let field = line.char_indices().nth(72).map_or("", |(at, _)| &line[at..]).as_bytes();
        field.len() == 8
            && field.iter().all(u8::is_ascii_alphanumeric)
            && field[4..].iter().all(u8::is_ascii_digit)
    };
    // Lines that were added since have no number, but neither do they pass the margin.
    let lines = text.lines().take(200).map(str::trim_end);
    let mut long = lines.filter(|line| line.chars().nth(72).is_some()).peekable();
    long.peek().is_some() && long.all(is_numbered)
}
