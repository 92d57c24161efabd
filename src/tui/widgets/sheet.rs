//! Headings, facts and links, made off the drawing thread and wrapped to whatever room there is.

use std::fmt::Display;
use std::sync::Arc;

use ratatui::layout::Rect;

use crate::tui::context::Context;
use crate::tui::keys::Action;
use crate::tui::screen::{Canvas, Role, Row, take_left};

/// A longer list is counted, not shown.
const MOST_LISTED: usize = 2000;
const LABEL_WIDTH: usize = 15;

/// What Enter does on a line.
pub type Link = Arc<dyn Fn(&mut Context) + Send + Sync>;

#[derive(Clone, Default)]
struct Line {
    /// With one, the row wraps and hangs after it. With none, it is cut.
    lead: Option<Row>,
    row: Row,
    link: Option<Link>,
}

#[derive(Clone, Default)]
pub struct Sheet {
    lines: Vec<Line>,
}

impl Sheet {
    pub fn of(role: Role, text: impl Display) -> Self {
        let mut sheet = Self::default();
        sheet.text(role, text);
        sheet
    }

    pub fn heading(&mut self, text: impl Into<String>) {
        self.gap();
        self.hanging(Row::default(), Row::of(Role::Heading, text));
    }

    /// A heading and what `fill` puts under it, unless that is nothing.
    pub fn section(&mut self, heading: &str, fill: impl FnOnce(&mut Self)) {
        let mut body = Self::default();
        fill(&mut body);
        if !body.lines.is_empty() {
            self.heading(heading);
            self.append(body);
        }
    }

    pub fn gap(&mut self) {
        if self.lines.last().is_some_and(|last| last.lead.is_some() || last.row.width() > 0) {
            self.row(Row::default());
        }
    }

    /// Prose, which wraps.
    pub fn text(&mut self, role: Role, text: impl Display) {
        text.to_string().lines().for_each(|line| self.hanging(Row::default(), Row::of(role, line)));
    }

    /// An empty value is left out.
    pub fn fact(&mut self, label: &str, value: impl Display) {
        let labels = [label].into_iter().chain(std::iter::repeat(""));
        for (label, line) in labels.zip(value.to_string().lines()) {
            self.hanging(Self::label(label), Row::of(Role::Text, line));
        }
    }

    pub fn label(label: &str) -> Row {
        Row::of(Role::Dim, format!("{label} ")).padded(LABEL_WIDTH)
    }

    pub fn hanging(&mut self, lead: Row, row: Row) {
        self.lines.push(Line { lead: Some(lead), row, link: None });
    }

    pub fn row(&mut self, row: Row) {
        self.lines.push(Line { row, ..Line::default() });
    }

    pub fn rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        rows.into_iter().for_each(|row| self.row(row));
    }

    pub fn link(&mut self, row: Row, follow: impl Fn(&mut Context) + Send + Sync + 'static) {
        self.lines.push(Line { lead: None, row, link: Some(Arc::new(follow)) });
    }

    /// Has `add` put in each item, up to a number that anyone would still read.
    pub fn list<T>(&mut self, items: &[T], mut add: impl FnMut(&mut Self, &T)) {
        items.iter().take(MOST_LISTED).for_each(|item| add(self, item));
        if items.len() > MOST_LISTED {
            self.text(Role::Dim, format!("And {} more.", items.len() - MOST_LISTED));
        }
    }

    pub fn without_links(mut self) -> Self {
        self.lines.iter_mut().for_each(|line| line.link = None);
        self
    }

    pub fn append(&mut self, more: Self) {
        self.lines.extend(more.lines);
    }

    fn wrapped(&self, room: usize) -> impl Iterator<Item = (Row, Option<Link>)> {
        self.lines.iter().flat_map(move |Line { lead, row, link }| {
            let rows = lead.as_ref().map_or_else(|| vec![row.clone()], |lead| row.hang(lead, room));
            rows.into_iter().map(|row| (row, link.clone()))
        })
    }

    pub fn height(&self, room: usize) -> usize {
        self.wrapped(room).count()
    }

    /// As much as there is room for.
    pub fn draw(&self, area: Rect, canvas: &mut Canvas) {
        let rows = self.wrapped(area.width.into());
        area.rows().zip(rows).for_each(|(line, (row, _))| canvas.row(line, &row));
    }
}

/// A sheet being read. Up and Down go from link to link while one is in sight, and else scroll.
#[derive(Default)]
pub struct Reader {
    sheet: Sheet,
    rows: Vec<(Row, Option<Link>)>,
    room: usize,
    page: usize,
    top: usize,
    selected: Option<usize>,
}

impl Reader {
    pub fn new(sheet: Sheet) -> Self {
        let mut reader = Self { room: 77, page: 21, ..Self::default() };
        reader.show(sheet);
        reader
    }

    /// The place is kept.
    pub fn show(&mut self, sheet: Sheet) {
        self.sheet = sheet;
        self.wrap();
    }

    fn wrap(&mut self) {
        self.rows = self.sheet.wrapped(self.room).collect();
        self.settle();
    }

    fn links(&self) -> impl DoubleEndedIterator<Item = usize> {
        let in_sight = self.top..self.rows.len().min(self.top + self.page);
        in_sight.filter(|index| self.rows[*index].1.is_some())
    }

    fn settle(&mut self) {
        self.top = self.top.min(self.rows.len().saturating_sub(self.page));
        let wanted = self.selected.unwrap_or(0);
        self.selected = self.links().min_by_key(|index| index.abs_diff(wanted));
    }

    /// `false` for an action that is not about reading.
    pub fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        let next = |reader: &Self| match action {
            Action::Up => reader.links().rfind(|index| Some(*index) < reader.selected),
            _ => reader.links().find(|index| Some(*index) > reader.selected),
        };
        match action {
            Action::Up | Action::Down => {
                if next(self).is_none() {
                    self.top =
                        self.top.saturating_add_signed(if action == Action::Up { -1 } else { 1 });
                }
                self.selected = next(self).or(self.selected);
            }
            Action::PageUp => self.top = self.top.saturating_sub(self.page),
            Action::PageDown => self.top += self.page,
            Action::Top => (self.top, self.selected) = (0, None),
            Action::Bottom => (self.top, self.selected) = (self.rows.len(), Some(self.rows.len())),
            Action::Accept => self
                .selected
                .iter()
                .flat_map(|index| &self.rows[*index].1)
                .for_each(|follow| follow(cx)),
            _ => return false,
        }
        self.settle();
        true
    }

    /// Gives the rows in sight as `1-21 of 40`, or nothing when they are all.
    pub fn draw(&mut self, area: Rect, canvas: &mut Canvas) -> String {
        let size = (usize::from(area.width).saturating_sub(3), area.height.into());
        if size != (self.room, self.page) {
            (self.room, self.page) = size;
            self.wrap();
        }
        for (whole, (index, (row, _))) in
            area.rows().zip(self.rows.iter().enumerate().skip(self.top))
        {
            let mut line = whole;
            let pointer = take_left(&mut line, 2);
            canvas.row(line, row);
            if self.selected == Some(index) {
                canvas.row(pointer, &Row::of(Role::Text, ">"));
                canvas.tint(whole, Role::Selected);
            }
        }
        match self.rows.len() {
            count if count <= self.page => String::new(),
            count => format!("{}-{} of {count}", self.top + 1, self.top + self.page),
        }
    }
}
