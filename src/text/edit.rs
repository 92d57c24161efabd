//! A change to some whole lines of a text.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The lines to replace, counted from 1. An empty range inserts before its start.
    pub lines: Range<u32>,
    pub replacement: Vec<String>,
}

impl Edit {
    pub fn replace_line(line: u32, replacement: String) -> Self {
        Self { lines: line..line + 1, replacement: vec![replacement] }
    }

    /// The smallest edit that makes `new` of `old`.
    pub fn between(old: &str, new: &str) -> Self {
        let [old, new] = [old, new].map(|text| text.split_terminator('\n').collect::<Vec<_>>());
        let same = |(old, new): &(&&str, &&str)| old == new;
        let head = old.iter().zip(&new).take_while(same).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(same).count();
        Self {
            lines: head as u32 + 1..(old.len() - tail) as u32 + 1,
            replacement: new[head..new.len() - tail]
                .iter()
                .map(|line| (*line).to_owned())
                .collect(),
        }
    }

    /// The edited text. It ends with a line end if `text` did, or was empty.
    pub fn apply(&self, text: &str) -> String {
        let mut lines: Vec<&str> = text.split_terminator('\n').collect();
        let index = |line: u32| (line.saturating_sub(1) as usize).min(lines.len());
        let (start, end) = (index(self.lines.start), index(self.lines.end));
        lines.splice(start..end.max(start), self.replacement.iter().map(String::as_str));
        let terminated = !lines.is_empty() && (text.is_empty() || text.ends_with('\n'));
        lines.join("\n") + if terminated { "\n" } else { "" }
    }
}
