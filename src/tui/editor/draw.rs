//! The editor's screen.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::{Editor, SCOPES, find};
use crate::tui::chrome;
use crate::tui::context::Context;
use crate::tui::keys::Action;
use crate::tui::screen::{
    Canvas, Highlighter, Role, Row, cells, has_indicator, severity_mark, take_bottom, take_left,
    take_right, take_top, verdict,
};
use crate::tui::widgets::scrolled;

const NOTE_ROWS: usize = 2;
/// The columns that the text keeps for itself; beyond them there is room for a side pane.
const CARD: usize = 81;
const SIDE: Range<usize> = 16..72;

impl Editor {
    pub(super) fn draw_all(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let conventions = self.opened.language.conventions();
        let facts = format!("{}  {}", conventions.title, self.opened.source.encoding());
        let facts = format!("{}{facts}", self.state());
        chrome::title(canvas, take_top(&mut area, 1), &self.opened.name(), &facts, cx);
        let mut note = self.note(cx).hang(&Row::of(Role::Text, " "), usize::from(area.width) - 1);
        note.truncate(if cx.message.is_some() { 1 } else { NOTE_ROWS });
        canvas.rows(take_bottom(&mut area, note.len()), &note);
        let score = self.review.summary.as_ref().map(verdict).unwrap_or_default();
        self.draw_status(take_bottom(&mut area, 1), canvas, &score);

        let digits = (self.buffer.last_row() + 1).to_string().len().max(3);
        let (mut gutter, mut text) = (take_left(&mut area, digits + 2), area);
        let spare = usize::from(text.width).saturating_sub(CARD).min(SIDE.end);
        let side = take_right(&mut text, if spare < SIDE.start { 0 } else { spare });
        take_top(&mut gutter, 1);
        let scale = take_top(&mut text, 1);
        let cursor = self.buffer.cursor;
        let cell = cells(&self.ruler, &self.buffer.current()[..cursor.at]);
        self.page = text.height.into();
        self.top = scrolled(self.top, cursor.row, self.page, 1);
        self.left = scrolled(
            if cell < text.width.into() { 0 } else { self.left },
            cell,
            text.width.into(),
            0,
        );
        self.draw_scale(scale, canvas, cell);
        self.draw_gutter(gutter, canvas, digits);
        self.draw_text(text, canvas);
        self.draw_side(side, canvas);
        let (x, y) = ((cell - self.left) as u16, (cursor.row - self.top) as u16);
        canvas.cursor = Some(Position::new(text.x + x, text.y + y));
    }

    fn state(&self) -> &'static str {
        match () {
            () if self.read_only.is_some() => "[read-only]  ",
            () if self.is_modified() => "[modified]  ",
            () if self.is_new => "[new]  ",
            () => "",
        }
    }

    /// What there is to say about the file or the cursor's line.
    fn note(&self, cx: &Context) -> Row {
        if self.on_disk.is_some() {
            let key = cx.keymap.label(SCOPES, Action::Compare);
            return Row::of(
                Role::Warning,
                format!("The file has changed on disk. {key}: compare, reload or keep."),
            );
        }
        match (self.review.finding_on(self.line_number()), &self.review.failure) {
            (Some(finding), _) => {
                Row::of(finding.severity.into(), format!("{}: ", finding.severity))
                    .and(Role::Text, &finding.message)
            }
            (None, Some(failure)) => {
                Row::of(Role::Dim, format!("Not audited: {}", failure.message))
            }
            (None, None) => Row::of(Role::Dim, self.advice(cx).unwrap_or_default()),
        }
    }

    fn advice(&self, cx: &Context) -> Option<String> {
        if let Some(reason) = &self.read_only {
            return Some(reason.message.clone());
        }
        let is_before_code =
            self.buffer.cursor.at + 1 < usize::from(self.ruler.margins.columns.left);
        let has_areas = has_indicator(self.opened.language.conventions(), &self.ruler);
        (has_areas && is_before_code && self.buffer.current().trim().is_empty()).then(|| {
            format!(
                "This is the sequence area. {} goes to area A, then B.",
                cx.keymap.label(SCOPES, Action::Indent)
            )
        })
    }

    fn draw_status(&self, area: Rect, canvas: &mut Canvas, score: &str) {
        let column = self.ruler.width(&self.buffer.current()[..self.buffer.cursor.at]) + 1;
        let mut place = format!("{}:{column}", self.line_number());
        place += if self.overwrites { "  overwrite" } else { "" };
        if let Some((entry, record)) = self.review.entry_on(self.line_number()) {
            let figures = [("offset", entry.offset), ("size", entry.size), ("record", record.size)];
            place.extend(
                figures.iter().filter_map(|(name, it)| Some(format!("  {name} {}", (*it)?))),
            );
        }
        // The counts give way to the figures of the field.
        let is_tight = place.len() + score.len() + 4 > area.width.into();
        let score = score.split(',').next().filter(|_| is_tight).unwrap_or(score);
        canvas.band(area, Role::Status, &place, score);
    }

    /// The column scale, with the indicator, areas A and B and the margins on it.
    fn draw_scale(&self, area: Rect, canvas: &mut Canvas, cursor: usize) {
        let margins = self.ruler.margins.columns;
        let (left, right) = (usize::from(margins.left), margins.right.map(usize::from));
        let has_areas = has_indicator(self.opened.language.conventions(), &self.ruler);
        let mut row = Row::default();
        for column in self.left + 1..=self.left + usize::from(area.width) {
            let (role, mark) = match column.checked_sub(left) {
                Some(0) if has_areas => (Role::Key, '*'),
                Some(1) if has_areas => (Role::Key, 'A'),
                Some(5) if has_areas => (Role::Key, 'B'),
                Some(0) if left > 1 => (Role::Key, '<'),
                _ if Some(column) == right => (Role::Key, '>'),
                _ if column % 10 == 0 => (Role::Dim, char::from(b'0' + (column / 10 % 10) as u8)),
                _ if column % 5 == 0 => (Role::Dim, '+'),
                _ => (Role::Dim, '-'),
            };
            row.push(if column == cursor + 1 { Role::Selection } else { role }, mark);
        }
        canvas.row(area, &row);
    }

    fn visible_rows(&self) -> Range<usize> {
        self.top..(self.top + self.page).min(self.buffer.last_row() + 1)
    }

    fn draw_gutter(&self, area: Rect, canvas: &mut Canvas, digits: usize) {
        for (line, row) in area.rows().zip(self.visible_rows()) {
            let severity = self.review.finding_on(row as u32 + 1).map(|finding| finding.severity);
            let role = if row == self.buffer.cursor.row { Role::Heading } else { Role::Dim };
            canvas.row(line, &severity_mark(severity).and(role, format!("{:>digits$}", row + 1)));
        }
    }

    /// Each entry's offset and size, and each line's finding.
    fn draw_side(&self, mut area: Rect, canvas: &mut Canvas) {
        canvas.rule(take_left(&mut area, 1));
        canvas.row(take_top(&mut area, 1), &Row::of(Role::Dim, " offset   size"));
        for (line, number) in area.rows().zip(self.visible_rows().map(|row| row as u32 + 1)) {
            let entry =
                self.review.entry_on(number).map(|(entry, _)| entry).filter(|it| it.line == number);
            let [offset, size] = entry
                .map_or([None; 2], |it| [it.offset, it.size])
                .map(|it| it.map(|it| it.to_string()).unwrap_or_default());
            let mut row = Row::of(Role::Dim, format!("{offset:>7}{size:>7}"));
            if let Some(finding) = self.review.finding_on(number).filter(|_| area.width > 30) {
                row = row.and(finding.severity.into(), format!("  {}", finding.message));
            }
            canvas.row(line, &row);
        }
    }

    fn draw_text(&self, area: Rect, canvas: &mut Canvas) {
        let above = self.buffer.lines()[..self.top].iter().rev().map(|line| &**line);
        let conventions = self.opened.language.conventions();
        let mut highlighter = Highlighter::new(Some(conventions), self.ruler).after(above);
        let (selection, reach) = (self.selection(), self.left + usize::from(area.width));
        for (line, row) in area.rows().zip(self.visible_rows()) {
            let text = self.buffer.line(row);
            let is_whole = canvas.row_from(line, &highlighter.row(text, reach), self.left);
            if !is_whole
                && row != self.buffer.cursor.row
                && cells(&self.ruler, text.trim_end()) > reach
            {
                canvas
                    .row(Rect { x: line.right() - 1, width: 1, ..line }, &Row::of(Role::Dim, "…"));
            }
            let mut tint = |bytes: Range<usize>, more: usize, role| {
                let cell = |at: usize, more: usize| {
                    (cells(&self.ruler, &text[..at]) + more).clamp(self.left, reach) - self.left
                };
                let (from, to) = (cell(bytes.start, 0) as u16, cell(bytes.end, more) as u16);
                canvas.tint(Rect { x: line.x + from, width: to - from, ..line }, role);
            };
            if self.shows_sought {
                let in_sight =
                    find::matches(text, &self.sought).take_while(|it| it.start < reach * 4);
                in_sight.for_each(|found| tint(found, 0, Role::Found));
            }
            if let Some(Range { start, end }) =
                selection.clone().filter(|it| (it.start.row..=it.end.row).contains(&row))
            {
                let from = if row == start.row { start.at } else { 0 };
                let to = if row == end.row { end.at } else { text.len() };
                tint(from..to, usize::from(row < end.row), Role::Selection);
            }
        }
    }
}
