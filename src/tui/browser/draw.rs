//! The browser's three panes.

use ratatui::layout::Rect;

use super::Browser;
use super::listing::{Order, Preview};
use crate::model::{DirectoryClass, IfdPath, counted};
use crate::tui::chrome;
use crate::tui::context::Context;
use crate::tui::screen::{
    Canvas, Role, Row, score, severity_mark, take_bottom, take_left, take_top, verdict, wrap,
};
use crate::tui::widgets::{List, Pattern, Sheet};
use crate::workspace::browse::Listed;
use crate::workspace::turnover::Drift;

/// A preview this wide shows lines as they are written.
const WHOLE_CARD: u16 = 72;

impl Browser {
    pub(super) fn draw_all(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let directory = &self.listing.directory;
        let summary = cx.compliance.as_ref().and_then(|compliance| compliance.of(directory));
        let whole = summary.as_ref().map(verdict).unwrap_or_default();
        chrome::title(
            canvas,
            take_top(&mut area, 1),
            &format!("/{}", directory.as_str()),
            &whole,
            cx,
        );
        canvas.row(take_bottom(&mut area, 1), &self.note(cx));
        canvas.band(take_bottom(&mut area, 1), Role::Status, &self.facts(cx), &self.position());

        let width = usize::from(area.width);
        if width >= 70 {
            self.draw_siblings(take_left(&mut area, (width / 8).min(24)), canvas);
            canvas.rule(take_left(&mut area, 1));
        }
        let entries =
            take_left(&mut area, if width >= 70 { (width * 2 / 5).clamp(40, 64) } else { width });
        self.draw_entries(entries, canvas, cx);
        canvas.rule(take_left(&mut area, 1));
        let gutter = take_left(&mut area, 1);
        match &self.preview {
            Preview::Nothing => {}
            Preview::Directory(entries) => {
                for (line, entry) in area.rows().zip(entries) {
                    canvas.ends(
                        line,
                        &name(entry, &Pattern::new("")),
                        &score_of(entry, 5, cx).and(Role::Text, " "),
                    );
                }
            }
            Preview::Text(place, [whole, narrow]) => {
                let audit =
                    cx.compliance.as_ref().and_then(|compliance| compliance.files.get(place));
                let findings = audit.map_or(&[][..], |audit| audit.findings());
                for (line, number) in gutter.rows().zip(1..) {
                    let on_line = findings
                        .iter()
                        .take_while(|it| it.line <= number)
                        .filter(|it| it.line == number);
                    canvas.row(line, &severity_mark(on_line.map(|it| it.severity).min()));
                }
                take_left(&mut area, 1);
                canvas.rows(area, if area.width >= WHOLE_CARD { whole } else { narrow });
            }
            Preview::Failure(why) => Sheet::of(Role::Warning, why).draw(area, canvas),
        }
    }

    fn draw_siblings(&self, area: Rect, canvas: &mut Canvas) {
        let (siblings, plain) = (&self.listing.siblings, Pattern::new(""));
        if self.listing.directory.is_anchor() {
            return canvas.row(area, &Row::of(Role::Dim, " IFD"));
        }
        let mut list = List::default();
        list.select(self.listing.among_siblings, siblings.len());
        list.draw((area, siblings.len()), canvas, false, |index| {
            (name(&siblings[index], &plain), Row::default())
        });
    }

    fn draw_entries(&mut self, area: Rect, canvas: &mut Canvas, cx: &Context) {
        let (listing, pattern) = (&self.listing, Pattern::new(&self.arrangement.filter));
        if self.shown.is_empty() && listing.zone.is_some() {
            let why = match (listing.entries.is_empty(), listing.directory.is_anchor()) {
                (true, true) => "No directory is linked yet. Link one that has include files.",
                (true, false) => "This directory is empty.",
                (false, _) => "Nothing matches the filter.",
            };
            let lines = wrap(why, usize::from(area.width) - 2);
            canvas.rows(
                area,
                &Vec::from_iter(lines.iter().map(|it| Row::of(Role::Dim, format!(" {it}")))),
            );
        }
        let cells = if area.width >= 56 { 10 } else { 5 };
        self.list.draw((area, self.shown.len()), canvas, true, |index| {
            let entry = &listing.entries[self.shown[index]];
            let mark = if self.marked.contains(&entry.path) { "*" } else { " " };
            let class =
                entry.class.map(|class| Row::of(class.into(), format!(" {}", short(class))));
            let holder = match (cx.standing.checkouts.get(&entry.path), self.drift.get(&entry.path))
            {
                (Some(held), _) => Some(Row::of(Role::Marked, format!(" @{:.8} ", held.user))),
                (None, Some(drift)) => Some(Row::of(Role::Error, format!(" {drift}! "))),
                (None, None) => None,
            };
            // Where there is room for one of the two, the class is the same for the whole directory.
            let state = match holder {
                Some(holder) if area.width >= 56 => {
                    holder.join(class.unwrap_or_default().padded(6))
                }
                holder => holder.or(class).unwrap_or_default().padded(6),
            };
            let time = format!(" {:>6} ", listing.time(entry.modified, false));
            let figures = state.join(score_of(entry, cells, cx));
            (Row::of(Role::Marked, mark).join(name(entry, &pattern)), figures.and(Role::Dim, time))
        });
    }

    fn facts(&self, cx: &Context) -> String {
        let Some(entry) = self.selected() else { return String::new() };
        let facts = [
            entry.class.map(|class| class.to_string()),
            entry.bytes.map(|bytes| counted(bytes, "byte")),
            Some(self.listing.time(entry.modified, true)),
            cx.standing.checkouts.get(&entry.path).map(|held| match held.path == entry.path {
                true => format!("checked out by {}", held.user),
                false => format!("copy of {}", held.path),
            }),
            self.drift.get(&entry.path).map(|drift| format!("{drift} outside ndd")),
        ];
        Vec::from_iter(facts.into_iter().flatten()).join("  ")
    }

    fn position(&self) -> String {
        let (filter, order, count) =
            (&self.arrangement.filter, self.arrangement.order, self.shown.len());
        let is_gone = |(place, drift): &(&IfdPath, &Drift)| {
            **drift == Drift::Removed && place.parent().as_ref() == Some(&self.listing.directory)
        };
        let gone = self.drift.iter().filter(is_gone).count();
        let facts = [
            (gone > 0).then(|| format!("{gone} removed outside ndd!")),
            (!filter.is_empty()).then(|| format!("filter: {filter}")),
            (order != Order::Name).then(|| format!("by {order}")),
            (!self.marked.is_empty()).then(|| format!("{} marked", self.marked.len())),
            Some(format!("{}/{count}", count.min(self.list.selected + 1))),
        ];
        Vec::from_iter(facts.into_iter().flatten()).join("  ")
    }

    fn note(&self, cx: &Context) -> Row {
        let Some(entry) = self.selected() else { return Row::default() };
        let summary = cx.compliance.as_ref().and_then(|compliance| compliance.of(&entry.path));
        let said = summary.map(|summary| format!(": {}", verdict(&summary))).unwrap_or_default();
        Row::of(Role::Text, format!(" {}", entry.path.name())).and(Role::Dim, said)
    }
}

fn name(entry: &Listed, pattern: &Pattern) -> Row {
    match entry.is_directory {
        true => pattern.row(Role::Directory, entry.path.name()).and(Role::Directory, "/"),
        false => pattern.row(Role::Text, entry.path.name()),
    }
}

fn score_of(entry: &Listed, cells: usize, cx: &Context) -> Row {
    score(cx.compliance.as_ref().and_then(|compliance| compliance.of(&entry.path)), cells)
}

fn short(class: DirectoryClass) -> &'static str {
    match class {
        DirectoryClass::Production => "prod",
        DirectoryClass::Development => "dev",
        DirectoryClass::Test => "test",
        DirectoryClass::Reference => "ref",
        DirectoryClass::Archive => "arch",
    }
}
