//! One line of the screen, as pieces of text with meanings.

use unicode_width::UnicodeWidthChar;

use super::Role;
use crate::model::{Severity, Summary, counted};
use crate::text::stand_in;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub pieces: Vec<(Role, String)>,
}

impl Row {
    pub fn of(role: Role, text: impl Into<String>) -> Self {
        Self::default().and(role, text)
    }

    pub fn and(mut self, role: Role, text: impl Into<String>) -> Self {
        self.pieces.push((role, text.into()));
        self
    }

    pub fn join(mut self, more: Self) -> Self {
        self.pieces.extend(more.pieces);
        self
    }

    pub fn push(&mut self, role: Role, character: char) {
        match self.pieces.last_mut() {
            Some((last, text)) if *last == role => text.push(character),
            _ => self.pieces.push((role, character.into())),
        }
    }

    /// Text with the characters at some positions marked as matched.
    pub fn matched(role: Role, text: &str, positions: &[usize]) -> Self {
        let mut row = Self::default();
        for (index, character) in text.chars().enumerate() {
            row.push(if positions.contains(&index) { Role::Match } else { role }, character);
        }
        row
    }

    /// With spaces up to a width.
    pub fn padded(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        self.and(Role::Text, " ".repeat(missing))
    }

    /// Wrapped in the room that is left after `lead`, which stands before its first line.
    pub fn hang(&self, lead: &Self, room: usize) -> Vec<Self> {
        let indent = lead.width();
        if indent + self.width() <= room {
            return vec![lead.clone().join(self.clone())];
        }
        let mut roles = self.pieces.iter().flat_map(|(role, text)| text.chars().map(|_| *role));
        let leads =
            [lead.clone()].into_iter().chain(std::iter::repeat(Self::default().padded(indent)));
        let line = |(mut row, text): (Self, String)| {
            let kept = text.trim_end().chars().count();
            let characters = Vec::from_iter(text.chars().zip(&mut roles));
            characters
                .into_iter()
                .take(kept)
                .for_each(|(character, role)| row.push(role, character));
            row
        };
        leads.zip(wrap(&self.text(), room.saturating_sub(indent))).map(line).collect()
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(|(_, text)| width(text)).sum()
    }

    pub fn text(&self) -> String {
        self.pieces.iter().map(|(_, text)| text.as_str()).collect()
    }
}

/// What stands on the screen for a character, and how many cells it takes.
pub fn glyph(character: char) -> (char, usize) {
    let shown = stand_in(character).unwrap_or(character);
    match shown.width() {
        Some(cells @ 1..=2) => (shown, cells),
        // One that takes no room could neither be seen nor reached by the cursor.
        _ => ('\u{fffd}', 1),
    }
}

pub fn width(text: &str) -> usize {
    text.chars().map(|character| glyph(character).1).sum()
}

/// Breaks text at line ends, between words, and inside a word that is longer than a line.
pub fn wrap(text: &str, room: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0);
        for word in paragraph.split_inclusive(' ') {
            let mut needs = width(word.trim_end());
            for character in word.chars() {
                let cells = glyph(character).1;
                if used > 0 && character != ' ' && used + needs.max(cells) > room {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                }
                line.push(character);
                (used, needs) = (used + cells, 0);
            }
        }
        lines.push(line);
    }
    lines
}

/// It is full only when the share is whole.
pub fn bar(role: Role, share: f64, cells: usize) -> Row {
    let filled = ((share * cells as f64) as usize).min(cells);
    Row::of(role, "■".repeat(filled)).and(Role::Dim, "·".repeat(cells - filled))
}

/// A bar and its percentage, `cells` + 5 wide. It is blank with no items.
pub fn score(summary: Option<Summary>, cells: usize) -> Row {
    let Some(percent) = summary.and_then(|it| it.percent()) else {
        return Row::default().padded(cells + 5);
    };
    let role = match percent {
        100.0.. => Role::Good,
        75.0.. => Role::Warning,
        _ => Role::Error,
    };
    bar(role, percent / 100.0, cells).and(Role::Text, format!(" {:>3}%", percent.floor()))
}

/// `83.3% of 12 items, 1 error, 2 warnings`.
pub fn verdict(summary: &Summary) -> String {
    let Some(percent) = summary.percent() else { return "no data items".to_owned() };
    let counts = [(summary.errors, "error"), (summary.warnings, "warning")];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let counts: String =
        counts.map(|(count, noun)| format!(", {}", counted(*count, noun))).collect();
    format!("{percent}% of {}{counts}", counted(summary.items, "item"))
}

/// A letter, so that colour is not the only signal.
pub fn severity_mark(severity: Option<Severity>) -> Row {
    match severity {
        Some(Severity::Error) => Row::of(Role::Error, "E"),
        Some(Severity::Warning) => Row::of(Role::Warning, "W"),
        Some(Severity::Info) => Row::of(Role::Info, "i"),
        None => Row::of(Role::Text, " "),
    }
}
