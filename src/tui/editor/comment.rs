//! Commenting lines out and in, in each language's way.

use std::ops::Range;

use super::buffer::Grouping;
use super::{Editor, margin};
use crate::model::Result;
use crate::tui::screen::has_indicator;

impl Editor {
    pub(super) fn toggle_comment(&mut self) -> Result<()> {
        let Range { start, end } = self.selection_or_line();
        let rows = start.row..end.row + usize::from(end.at > 0 || end.row == start.row);
        let is_comment = self.uncommented(start.row).is_some();
        let toggled = |row| match is_comment {
            true => self.uncommented(row).unwrap_or_else(|| Ok(self.buffer.line(row).to_owned())),
            false => self.commented(row),
        };
        let lines: Vec<String> = rows.clone().map(toggled).collect::<Result<_>>()?;
        self.buffer.replace(rows, &lines.join("\n"), self.buffer.cursor, Grouping::Alone);
        Ok(())
    }

    /// For a comment that is marked in the indicator column, where no code can stand: the last
    /// line of code before it.
    pub(super) fn code_above_comment(&self, row: usize) -> Option<usize> {
        let is_comment = |row| self.uncommented(row).is_some();
        let is_code =
            |row: &usize| !is_comment(*row) && self.start_of_code(*row) < self.end_of_code(*row);
        let is_marked = has_indicator(self.opened.language.conventions(), &self.ruler);
        (is_marked && is_comment(row)).then(|| (0..row).rev().find(is_code))?
    }

    /// Where a comment starts on a line, its opening and closing mark, and what the opening one
    /// stands in the place of.
    fn comment_marks(&self, row: usize) -> (usize, &'static str, &'static str, &'static str) {
        let conventions = self.opened.language.conventions();
        if has_indicator(conventions, &self.ruler) {
            return (self.ruler.areas(self.buffer.line(row)).left.len(), "*", "", " ");
        }
        let line_comment = conventions.lexicon.line_comments.first().map(|open| (*open, ""));
        let (open, close) = line_comment.or(conventions.lexicon.block_comment).unwrap_or_default();
        (self.start_of_code(row), open, close, "")
    }

    fn commented(&self, row: usize) -> Result<String> {
        let ((at, open, close, blank), (body, tail)) = (self.comment_marks(row), self.cut(row));
        let (before, code) = body.split_at(at.min(body.len()));
        let body = match (blank, close) {
            _ if code.trim().is_empty() || !blank.is_empty() && code.starts_with(open) => {
                body.to_owned()
            }
            ("", "") => format!("{before}{open} {code}"),
            ("", _) => format!("{before}{open} {} {close}", code.trim_end()),
            _ => {
                let missing = usize::from(self.ruler.margins.columns.left - 1)
                    .saturating_sub(self.ruler.width(before));
                format!("{before}{:missing$}{open}{}", "", code.strip_prefix(blank).unwrap_or(code))
            }
        };
        margin::rejoin(&self.ruler, &body, tail)
    }

    /// `None` for a line that is not a comment.
    fn uncommented(&self, row: usize) -> Option<Result<String>> {
        let ((at, open, close, blank), (body, tail)) = (self.comment_marks(row), self.cut(row));
        let (before, code) = body.split_at(at.min(body.len()));
        let mut code = code.strip_prefix(open)?;
        if !close.is_empty() {
            code = code.trim_end().strip_suffix(close)?.trim_end();
        }
        let code = code.strip_prefix(' ').filter(|_| blank.is_empty()).unwrap_or(code);
        Some(margin::rejoin(&self.ruler, &format!("{before}{blank}{code}"), tail))
    }
}
