//! Text to read: help, a command's output, a difference.

use ratatui::layout::{Margin, Rect};

use super::{Prompt, Said};
use crate::model::{Encoding, Margins};
use crate::text::Ruler;
use crate::tui::chrome;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Highlighter, Role, Row, take_bottom, take_top};

const SIDE_STEP: usize = 16;
const WIDEST: usize = 4096;

pub struct Pager {
    title: String,
    rows: Vec<Row>,
    top: usize,
    left: usize,
    page: usize,
    sought: String,
    found: Option<usize>,
}

impl Pager {
    pub fn new(title: impl Into<String>, rows: Vec<Row>) -> Self {
        let (title, sought) = (title.into(), String::new());
        Self { title, rows, top: 0, left: 0, page: 1, sought, found: None }
    }

    pub fn of_text(title: impl Into<String>, text: &str) -> Self {
        Self::new(title, text.lines().map(|line| plain(Role::Text, line)).collect())
    }

    fn find_next(&mut self, cx: &mut Context) {
        let from = self.found.map_or(self.top, |found| found + 1);
        let has_it = |index: &usize| self.rows[*index].text().to_lowercase().contains(&self.sought);
        self.found = (from..self.rows.len()).chain(0..from.min(self.rows.len())).find(has_it);
        match self.found {
            Some(found) => self.top = found.saturating_sub(2),
            None => cx.warn(format!("'{}' is not here.", self.sought)),
        }
    }
}

/// A line with its tabs as spaces.
pub fn plain(role: Role, line: &str) -> Row {
    let ruler = Ruler::new(Margins::default(), Encoding::Utf8);
    Row::of(role, Highlighter::new(None, ruler).row(line, WIDEST).text())
}

impl Layer for Pager {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Pager, Scope::Letters, Scope::Movement, Scope::Global]
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Up => self.top = self.top.saturating_sub(1),
            Action::Down => self.top += 1,
            Action::PageUp => self.top = self.top.saturating_sub(self.page),
            Action::PageDown => self.top += self.page,
            Action::Top => self.top = 0,
            Action::Bottom => self.top = self.rows.len(),
            Action::Left => self.left = self.left.saturating_sub(SIDE_STEP),
            Action::Right => self.left = WIDEST.min(self.left + SIDE_STEP),
            Action::Accept => cx.close(),
            Action::FindNext if !self.sought.is_empty() => self.find_next(cx),
            Action::Find => cx.open(Prompt::new("/", "", |pager: &mut Self, cx, said, text| {
                if said == Said::Accepted && !text.is_empty() {
                    (pager.sought, pager.found) = (text.to_lowercase(), None);
                    pager.find_next(cx);
                }
            })),
            _ => return false,
        }
        true
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let title = take_top(&mut area, 1);
        take_bottom(&mut area, 1);
        self.page = area.height.into();
        self.top = self.top.min(self.rows.len().saturating_sub(self.page));
        let last = self.rows.len().min(self.top + self.page);
        let place = format!("{}-{last} of {}", last.min(self.top + 1), self.rows.len());
        chrome::title(canvas, title, &self.title, &place, cx);
        for (line, index) in area.inner(Margin::new(1, 0)).rows().zip(self.top..last) {
            if !canvas.row_from(line, &self.rows[index], self.left) {
                canvas.row(Rect { x: line.right(), width: 1, ..line }, &Row::of(Role::Dim, ">"));
            }
            if self.found == Some(index) {
                canvas.tint(line, Role::Found);
            }
        }
    }
}
