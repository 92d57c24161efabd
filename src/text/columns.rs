//! Counting columns as a compiler does.

use super::raw;
use crate::model::{Encoding, Margins};

/// Finds columns on the lines of one file. Columns count characters from 1, a tab runs to the
/// next stop, and Shift-JIS counts bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ruler {
    pub margins: Margins,
    counts_bytes: bool,
}

/// A line cut at its margins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Areas<'a> {
    pub left: &'a str,
    pub code: &'a str,
    pub right: &'a str,
}

impl Ruler {
    pub fn new(margins: Margins, encoding: Encoding) -> Self {
        Self { margins, counts_bytes: encoding == Encoding::ShiftJis }
    }

    /// The columns used once `character` follows `used` columns.
    pub fn advance(&self, used: usize, character: char) -> usize {
        let tab = usize::from(self.margins.tab_width.max(1));
        match character {
            '\t' => (used / tab + 1) * tab,
            '\u{0}'..='\u{80}' | '\u{ff61}'..='\u{ff9f}' => used + 1,
            _ => used + 1 + usize::from(self.counts_bytes && raw::unit(character).is_none()),
        }
    }

    /// The columns that `start`, the beginning of a line, takes.
    pub fn width(&self, start: &str) -> usize {
        if is_one_column_a_byte(start.as_bytes()) {
            return start.len();
        }
        start.chars().fold(0, |used, character| self.advance(used, character))
    }

    /// The byte index of the character that covers `column`, or the line's length.
    pub fn index_of(&self, line: &str, column: usize) -> usize {
        if is_one_column_a_byte(&line.as_bytes()[..column.min(line.len())]) {
            return column.saturating_sub(1).min(line.len());
        }
        let mut used = 0;
        for (index, character) in line.char_indices() {
            used = self.advance(used, character);
            if used >= column {
                return index;
            }
        }
        line.len()
    }

    /// A tab that straddles the left margin belongs to the code.
    pub fn areas<'a>(&self, line: &'a str) -> Areas<'a> {
        let columns = self.margins.columns;
        let end = columns.right.map_or(line.len(), |right| self.index_of(line, right as usize + 1));
        let start = self.index_of(line, columns.left.into()).min(end);
        Areas { left: &line[..start], code: &line[start..end], right: &line[end..] }
    }
}

/// It looks at every byte, with no early exit, so that the compiler can take many at a time.
fn is_one_column_a_byte(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |so_far, byte| so_far & byte.is_ascii() & (*byte != b'\t'))
}
