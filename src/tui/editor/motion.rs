//! Moving the cursor, and selecting.

use std::ops::Range;

use super::{Editor, Spot};
use crate::tui::keys::Action;
use crate::tui::screen::{advance, cells};
use crate::tui::widgets::Field;

impl Editor {
    /// `false` for any other action.
    pub(super) fn move_or_select(&mut self, action: Action) -> bool {
        let cursor = self.buffer.cursor;
        let (motion, selects) = match action {
            Action::SelectLeft => (Action::Left, true),
            Action::SelectRight => (Action::Right, true),
            Action::SelectUp => (Action::Up, true),
            Action::SelectDown => (Action::Down, true),
            _ => (action, false),
        };
        if let Some(row) = self.row_after(motion) {
            let here = cells(&self.ruler, &self.buffer.current()[..cursor.at]);
            let goal = *self.goal.get_or_insert(here);
            if matches!(motion, Action::PageUp | Action::PageDown) {
                self.top = (self.top + row).saturating_sub(cursor.row);
            }
            self.buffer.cursor = Spot { row, at: self.index_at(row, goal) };
        } else if let Some(spot) = self.spot_after(motion) {
            self.move_to(spot);
        } else if action == Action::Mark {
            self.mark = self.mark.xor(Some(Mark { spot: cursor, is_shifted: false }));
            return true;
        } else if action == Action::Unmark {
            (self.mark, self.shows_sought) = (None, false);
        } else {
            return false;
        }
        self.mark = match selects {
            true => self.mark.or(Some(Mark { spot: cursor, is_shifted: true })),
            false => self.mark.filter(|mark| !mark.is_shifted),
        };
        true
    }

    fn row_after(&self, motion: Action) -> Option<usize> {
        let row = self.buffer.cursor.row;
        let wanted = match motion {
            Action::Up => row.saturating_sub(1),
            Action::Down => row + 1,
            Action::PageUp => row.saturating_sub(self.page),
            Action::PageDown => row + self.page,
            _ => return None,
        };
        Some(wanted.min(self.buffer.last_row()))
    }

    /// Where a motion along the text would take the cursor.
    pub(super) fn spot_after(&self, motion: Action) -> Option<Spot> {
        let (Spot { row, at }, line) = (self.buffer.cursor, self.buffer.current());
        let end_of = |row| self.buffer.clamp(Spot { row, at: usize::MAX });
        let at = match motion {
            Action::Top => return Some(Spot::default()),
            Action::Bottom => return Some(end_of(usize::MAX)),
            Action::Left | Action::WordLeft if at == 0 && row > 0 => return Some(end_of(row - 1)),
            Action::Right | Action::WordRight
                if at == line.len() && row < self.buffer.last_row() =>
            {
                return Some(Spot { row: row + 1, at: 0 });
            }
            Action::Left => line.floor_char_boundary(at.saturating_sub(1)),
            Action::Right => line.ceil_char_boundary(at + 1),
            Action::LineStart => 0,
            Action::LineEnd if at == self.end_of_code(row) => line.len(),
            Action::LineEnd => self.end_of_code(row),
            Action::WordLeft | Action::WordRight => {
                let mut field = Field::between(&line[..at], &line[at..]);
                field.act(motion);
                field.before_cursor().len()
            }
            _ => return None,
        };
        Some(self.buffer.clamp(Spot { row, at }))
    }

    /// Where typing would go on: before the blanks that lead up to columns 73-80.
    pub(super) fn end_of_code(&self, row: usize) -> usize {
        match self.cut(row) {
            (body, "") => body.len(),
            (body, _) => body.trim_end().len(),
        }
    }

    fn index_at(&self, row: usize, cell: usize) -> usize {
        let (line, mut used) = (self.buffer.line(row), 0);
        let covers = |(_, character): &(usize, char)| {
            used = advance(&self.ruler, used, *character);
            used > cell
        };
        line.char_indices().find(covers).map_or(line.len(), |(index, _)| index)
    }

    pub(super) fn move_to(&mut self, spot: Spot) {
        (self.buffer.cursor, self.goal) = (self.buffer.clamp(spot), None);
    }

    /// Moves, and shows the line high on the screen where no dialog will cover it.
    pub(super) fn jump_to(&mut self, spot: Spot) {
        self.move_to(spot);
        let row = self.buffer.cursor.row;
        if !(self.top..self.top + (self.page / 2).max(8)).contains(&row) {
            self.top = row.saturating_sub(5);
        }
    }

    /// Moves, and scrolls only if the line is out of sight.
    pub(super) fn reveal(&mut self, spot: Spot) {
        match (self.top..self.top + self.page).contains(&spot.row) {
            true => self.move_to(spot),
            false => self.jump_to(spot),
        }
    }

    /// To the start of the code on a line, counted from 1.
    pub(super) fn go_to_line(&mut self, line: u32) {
        let row = (line.saturating_sub(1) as usize).min(self.buffer.last_row());
        self.reveal(Spot { row, at: self.start_of_code(row) });
    }

    pub(super) fn start_of_code(&self, row: usize) -> usize {
        let areas = self.ruler.areas(self.buffer.line(row));
        areas.left.len() + areas.code.len() - areas.code.trim_start().len()
    }

    pub(super) fn selection(&self) -> Option<Range<Spot>> {
        let (mark, cursor) = (self.buffer.clamp(self.mark?.spot), self.buffer.cursor);
        (mark != cursor).then(|| mark.min(cursor)..mark.max(cursor))
    }
}

/// The other end of the selection.
#[derive(Clone, Copy)]
pub struct Mark {
    spot: Spot,
    /// Set by a shifted arrow, so that a plain one drops it.
    is_shifted: bool,
}
