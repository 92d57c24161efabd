//! A selection in a list of any length, of which only the visible rows are ever made.

use ratatui::layout::Rect;

use crate::tui::keys::Action;
use crate::tui::screen::{Canvas, Role, Row, take_left};

#[derive(Default)]
pub struct List {
    pub selected: usize,
    top: usize,
    page: usize,
}

impl List {
    /// `false` for an action that is not a movement.
    pub fn act(&mut self, action: Action, count: usize) -> bool {
        let page = self.page.max(1);
        let wanted = match action {
            Action::Up => self.selected.saturating_sub(1),
            Action::Down => self.selected + 1,
            Action::PageUp => self.selected.saturating_sub(page),
            Action::PageDown => self.selected + page,
            Action::Top => 0,
            Action::Bottom => count,
            _ => return false,
        };
        self.select(wanted, count);
        true
    }

    pub fn select(&mut self, index: usize, count: usize) {
        self.selected = index.min(count.saturating_sub(1));
    }

    /// `ends` gives the left and the right end of a row.
    pub fn draw(
        &mut self,
        (area, count): (Rect, usize),
        canvas: &mut Canvas,
        is_active: bool,
        mut ends: impl FnMut(usize) -> (Row, Row),
    ) {
        self.page = area.height.into();
        self.top =
            scrolled(self.top, self.selected, self.page, 2).min(count.saturating_sub(self.page));
        for (whole, index) in area.rows().zip(self.top..count) {
            let ((left, right), mut line) = (ends(index), whole);
            let pointer = take_left(&mut line, 1);
            canvas.ends(line, &left, &right);
            match (index == self.selected, is_active) {
                (true, true) => {
                    canvas.row(pointer, &Row::of(Role::Text, ">"));
                    canvas.tint(whole, Role::Selected);
                }
                (true, false) => {
                    let width = line.width.min(left.width() as u16);
                    canvas.tint(Rect { width, ..line }, Role::SelectedInactive);
                }
                (false, _) => {}
            }
        }
    }
}

/// The nearest start to `start` at which a window shows `wanted` with some context around it.
pub fn scrolled(start: usize, wanted: usize, window: usize, context: usize) -> usize {
    let context = context.min(window.saturating_sub(1) / 2);
    start
        .max((wanted + context + 1).saturating_sub(window.max(1)))
        .min(wanted.saturating_sub(context))
}
