//! The text being edited, and its undo history.
//!
//! `TextArea` measures every line again after each key and addresses lines with 16 bits, so it
//! serves within a line only. Lines here are shared, so that a job takes a copy at no cost.

use std::ops::Range;
use std::sync::Arc;

use crate::model::CrossReference;

pub type Lines = Arc<Vec<Arc<str>>>;
pub type References = Arc<Vec<CrossReference>>;

/// A line's index, and a byte's in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub row: usize,
    pub at: usize,
}

/// Changes of one kind, each where the last ended, are one undo step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// Typing that starts a step, as the first letter of a word does.
    NewWord,
    Typing,
    Deleting,
    Alone,
}

/// What to put back. Doing that gives the step that reverses it.
struct Step {
    rows: Range<usize>,
    lines: Vec<Arc<str>>,
    references: Option<References>,
    cursor: Spot,
    state: u64,
}

pub struct Buffer {
    lines: Lines,
    pub references: References,
    pub cursor: Spot,
    undo: Vec<Step>,
    redo: Vec<Step>,
    open_group: Option<(Grouping, Spot)>,
    /// The same whenever undo or redo comes back to the same text.
    state: u64,
    states: u64,
}

impl Buffer {
    /// A final line end shows as an empty last line.
    pub fn new(text: &str, references: References) -> Self {
        let (cursor, undo, redo) = Default::default();
        let lines = Arc::new(text.split('\n').map(Arc::from).collect());
        Self { lines, references, cursor, undo, redo, open_group: None, state: 0, states: 0 }
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn line(&self, row: usize) -> &str {
        self.lines.get(row).map_or("", |line| line)
    }

    pub fn current(&self) -> &str {
        self.line(self.cursor.row)
    }

    pub fn last_row(&self) -> usize {
        self.lines.len() - 1
    }

    pub fn state(&self) -> u64 {
        self.state
    }

    /// The nearest spot that exists.
    pub fn clamp(&self, Spot { row, at }: Spot) -> Spot {
        let row = row.min(self.last_row());
        Spot { row, at: self.line(row).floor_char_boundary(at) }
    }

    pub fn text(&self, Range { start, end }: Range<Spot>) -> String {
        let part = |row| {
            let line = self.line(row);
            let to = if row == end.row { end.at } else { line.len() };
            &line[if row == start.row { start.at } else { 0 }..to]
        };
        Vec::from_iter((start.row..=end.row).map(part)).join("\n")
    }

    /// Puts `text`, which is at least one line, in the place of whole lines.
    pub fn replace(&mut self, rows: Range<usize>, text: &str, cursor: Spot, grouping: Grouping) {
        self.change(rows, text.split('\n').map(Arc::from).collect(), cursor, grouping);
    }

    /// Becomes another text with other cross-references, as one step that leaves the cursor be.
    pub fn adopt(&mut self, text: &str, references: References) {
        let new: Vec<&str> = text.split('\n').collect();
        let is_same = |(old, new): &(&Arc<str>, &&str)| ***old == ***new;
        let head = self.lines.iter().zip(&new).take_while(is_same).count();
        let tails = self.lines[head..].iter().rev().zip(new[head..].iter().rev());
        let tail = tails.take_while(is_same).count();
        let lines = new[head..new.len() - tail].iter().map(|line| Arc::from(*line)).collect();
        self.change(head..self.lines.len() - tail, lines, self.cursor, Grouping::Alone);
        if let Some(step) = self.undo.last_mut().filter(|_| references != self.references) {
            step.references = Some(std::mem::replace(&mut self.references, references));
        }
    }

    fn change(
        &mut self,
        rows: Range<usize>,
        lines: Vec<Arc<str>>,
        cursor: Spot,
        grouping: Grouping,
    ) {
        let is_in_line = rows.len() == 1 && lines.len() == 1;
        let continues = is_in_line && self.open_group == Some((grouping, self.cursor));
        self.states += 1;
        let reverse = self.take(Step { rows, lines, references: None, cursor, state: self.states });
        if !continues {
            self.undo.push(reverse);
        }
        self.redo.clear();
        self.open_group = match grouping {
            _ if !is_in_line => None,
            Grouping::Alone => None,
            Grouping::NewWord | Grouping::Typing => Some((Grouping::Typing, self.cursor)),
            Grouping::Deleting => Some((Grouping::Deleting, self.cursor)),
        };
    }

    /// The next change starts a step of its own, so that undo can stop here.
    pub fn end_group(&mut self) {
        self.open_group = None;
    }

    pub fn undo(&mut self) -> bool {
        let reverse = self.undo.pop().map(|step| self.take(step));
        self.end_group();
        reverse.map(|step| self.redo.push(step)).is_some()
    }

    pub fn redo(&mut self) -> bool {
        let reverse = self.redo.pop().map(|step| self.take(step));
        reverse.map(|step| self.undo.push(step)).is_some()
    }

    fn take(&mut self, step: Step) -> Step {
        let reverse = Step {
            rows: step.rows.start..step.rows.start + step.lines.len(),
            lines: Arc::make_mut(&mut self.lines).splice(step.rows, step.lines).collect(),
            references: step.references.map(|new| std::mem::replace(&mut self.references, new)),
            cursor: self.cursor,
            state: std::mem::replace(&mut self.state, step.state),
        };
        self.cursor = self.clamp(step.cursor);
        reverse
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn undo_and_redo_pass_through_every_text(texts in prop::collection::vec("[aé\n]{0,8}", 1..6)) {
            let mut buffer = Buffer::new(&texts[0], References::default());
            texts[1..].iter().for_each(|text| buffer.adopt(text, References::default()));
            for text in texts.iter().rev() {
                prop_assert_eq!(&buffer.lines().join("\n"), text);
                buffer.undo();
            }
            for text in &texts {
                prop_assert_eq!(&buffer.lines().join("\n"), text);
                buffer.redo();
            }
        }
    }
}
