//! One line of text being typed.

use ratatui::layout::{Position, Rect};
use ratatui_textarea::{CursorMove, TextArea};

use crate::tui::keys::Action;
use crate::tui::screen::{Canvas, Role, Row, take_left, width};

#[derive(Default)]
pub struct Field {
    area: TextArea<'static>,
}

impl Field {
    pub fn new(text: &str) -> Self {
        Self::between(text, "")
    }

    /// With the cursor between two texts.
    pub fn between(before: &str, after: &str) -> Self {
        let mut field = Self { area: TextArea::new(vec![after.to_owned()]) };
        field.insert(before);
        field
    }

    pub fn text(&self) -> &str {
        self.area.lines().first().map_or("", String::as_str)
    }

    pub fn before_cursor(&self) -> &str {
        let (text, column) = (self.text(), self.area.cursor().1);
        &text[..text.char_indices().nth(column).map_or(text.len(), |(index, _)| index)]
    }

    pub fn insert(&mut self, text: &str) {
        self.area.insert_str(text.trim_end_matches('\n').replace(['\n', '\r'], " "));
    }

    /// `false` for an action that is not about typing.
    pub fn act(&mut self, action: Action) -> bool {
        let area = &mut self.area;
        match action {
            Action::Left => area.move_cursor(CursorMove::Back),
            Action::Right => area.move_cursor(CursorMove::Forward),
            Action::WordLeft => area.move_cursor(CursorMove::WordBack),
            Action::WordRight => area.move_cursor(CursorMove::WordForward),
            Action::LineStart => area.move_cursor(CursorMove::Head),
            Action::LineEnd => area.move_cursor(CursorMove::End),
            Action::DeleteLeft => _ = area.delete_char(),
            Action::DeleteRight => _ = area.delete_next_char(),
            Action::DeleteWordLeft => _ = area.delete_word(),
            Action::DeleteWordRight => _ = area.delete_next_word(),
            Action::DeleteToStart => _ = area.delete_line_by_head(),
            Action::DeleteToEnd => _ = area.delete_line_by_end(),
            _ => return false,
        }
        true
    }

    /// Draws a label and the text, scrolled so that the cursor shows.
    pub fn draw(&self, mut area: Rect, canvas: &mut Canvas, label: &str) {
        canvas.row(take_left(&mut area, width(label)), &Row::of(Role::Key, label));
        let cursor = width(self.before_cursor());
        let skipped = (cursor + 1).saturating_sub(area.width.max(1).into());
        canvas.row_from(area, &Row::of(Role::Text, self.text()), skipped);
        canvas.cursor = Some(Position::new(area.x + (cursor - skipped) as u16, area.y));
    }
}
