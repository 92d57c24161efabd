//! The next frame, while it is being drawn.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::{Block, Clear, Widget};

use super::{Role, Row, Theme, glyph};

pub struct Canvas<'a> {
    pub(super) buffer: Buffer,
    theme: &'a Theme,
    pub cursor: Option<Position>,
}

impl<'a> Canvas<'a> {
    pub(super) fn new(area: Rect, theme: &'a Theme) -> Self {
        let mut canvas = Self { buffer: Buffer::empty(area), theme, cursor: None };
        canvas.tint(area, Role::Text);
        canvas
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.area()), &mut self.buffer);
        self.tint(area, Role::Text);
    }

    /// Lays a meaning over what is drawn.
    pub fn tint(&mut self, area: Rect, role: Role) {
        let style = self.theme.style(role);
        // Many terminals brighten bold text, which would turn black on a bar into grey; and faint
        // text would be lost on it.
        let plain = if style.bg.is_some() {
            (Modifier::BOLD | Modifier::DIM) - style.add_modifier
        } else {
            Modifier::empty()
        };
        self.buffer.set_style(area, style.remove_modifier(plain));
    }

    /// Draws on the first line of `area`. What does not fit ends in an ellipsis.
    pub fn row(&mut self, area: Rect, row: &Row) {
        if !self.row_from(area, row, 0) && !area.is_empty() {
            let last = Rect { x: area.right() - 1, width: 1, ..area };
            self.row_from(last, &Row::of(Role::Dim, "…"), 0);
        }
    }

    /// Draws a row without its first `skipped` cells, and says whether the rest fitted.
    pub fn row_from(&mut self, area: Rect, row: &Row, skipped: usize) -> bool {
        let mut used = 0;
        for (role, text) in row.pieces.iter().filter(|_| !area.is_empty()) {
            let style = self.theme.style(*role);
            for (shown, cells) in text.chars().map(glyph) {
                let offset = usize::checked_sub(used, skipped);
                used += cells;
                let Some(offset) = offset else { continue };
                if offset + cells > usize::from(area.width) {
                    return false;
                }
                if let Some(cell) = self.buffer.cell_mut((area.x + offset as u16, area.y)) {
                    cell.set_char(shown).set_style(style);
                }
            }
        }
        true
    }

    pub fn rows<'r>(&mut self, area: Rect, rows: impl IntoIterator<Item = &'r Row>) {
        area.rows().zip(rows).for_each(|(line, row)| self.row(line, row));
    }

    /// One row at the left and one at the right. The left one gives way.
    pub fn ends(&mut self, area: Rect, left: &Row, right: &Row) {
        let taken = right.width().min(area.width.into()) as u16;
        self.row(Rect { width: area.width - taken, ..area }, left);
        self.row(Rect { x: area.right() - taken, width: taken, ..area }, right);
    }

    /// A title or status bar.
    pub fn band(&mut self, area: Rect, role: Role, left: &str, right: &str) {
        let (left, right) = (format!(" {left}"), format!(" {right} "));
        self.ends(area, &Row::of(role, left), &Row::of(role, right));
        self.tint(area, role);
    }

    /// Draws a titled border, and gives the room inside it.
    pub fn pane(&mut self, area: Rect, title: &str, is_active: bool) -> Rect {
        let role = if is_active { Role::ActiveBorder } else { Role::Border };
        self.clear(area);
        Block::bordered().border_style(self.theme.style(role)).render(area, &mut self.buffer);
        if !title.is_empty() {
            let role = if is_active { Role::Heading } else { Role::Text };
            self.caption(area, &Row::of(role, format!(" {title} ")));
        }
        area.inner(Margin::new(1, 1))
    }

    /// Draws in the top border of a pane.
    pub fn caption(&mut self, pane: Rect, caption: &Row) {
        let line = Rect { height: 1, ..pane }.inner(Margin::new(1, 0));
        self.clear(Rect { width: line.width.min(caption.width() as u16), ..line });
        self.row(line, caption);
    }

    /// A dialog just above the message line, with room for `width` by `height` where there is that.
    /// It stands low so that what it asks about stays in sight.
    pub fn dialog(&mut self, area: Rect, title: &str, width: usize, height: usize) -> Rect {
        let (width, room) =
            ((width + 4).min(area.width.into()) as u16, area.height.saturating_sub(2));
        // Slivers of the view beside it would only be noise.
        let width = if area.width - width < 12 { area.width } else { width };
        let height = (height + 2).min(room.into()) as u16;
        let (x, y) =
            (area.x + (area.width - width) / 2, area.y + 1 + (room - height).saturating_sub(1));
        // Its foot lies on that of a pane just below it, rather than doubling it.
        let is_on_pane = self.buffer.cell((x, y + height)).is_some_and(|cell| cell.symbol() == "└");
        self.pane(Rect { x, y: y + u16::from(is_on_pane), width, height }, title, true)
            .inner(Margin::new(1, 0))
    }

    pub fn rule(&mut self, area: Rect) {
        let line = Row::of(
            Role::Border,
            if area.width == 1 { "│".into() } else { "─".repeat(area.width.into()) },
        );
        area.rows().for_each(|row| self.row(row, &line));
    }
}

/// Takes the first `count` lines off an area.
pub fn take_top(area: &mut Rect, count: usize) -> Rect {
    let height = count.min(area.height.into()) as u16;
    let taken = Rect { height, ..*area };
    (area.y, area.height) = (area.y + height, area.height - height);
    taken
}

pub fn take_bottom(area: &mut Rect, count: usize) -> Rect {
    let height = count.min(area.height.into()) as u16;
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

pub fn take_left(area: &mut Rect, count: usize) -> Rect {
    let width = count.min(area.width.into()) as u16;
    let taken = Rect { width, ..*area };
    (area.x, area.width) = (area.x + width, area.width - width);
    taken
}

pub fn take_right(area: &mut Rect, count: usize) -> Rect {
    let width = count.min(area.width.into()) as u16;
    area.width -= width;
    Rect { x: area.right(), width, ..*area }
}
