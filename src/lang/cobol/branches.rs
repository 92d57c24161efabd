//! Conditional compilation. The compiler's options choose a branch, so all of them are listed, and
//! what lies in or after one has no known offset.

use rustc_hash::FxHashMap;

use super::token::Place;
use super::words::is_one_of;

const DIRECTIVES: &[&str] =
    &["IF", "ELIF", "ELSE", "EVALUATE", "WHEN", "END", "END-IF", "END-EVALUATE"];

/// For each inclusion, the lines of the directives that are still to come, last first.
#[derive(Default)]
pub struct Branches(FxHashMap<u32, Vec<u32>>);

impl Branches {
    /// Whether a branch begins or ends just before an item of a record. `text` is the item's file.
    pub fn passes_one(&mut self, place: Place, text: &str, level: u16) -> bool {
        if matches!(level, 66 | 78 | 88) {
            return false;
        }
        let ahead = self.0.entry(place.inclusion).or_insert_with(|| directives(text));
        let passed = std::iter::from_fn(|| ahead.pop_if(|line| *line < place.line)).count();
        passed > 0 && !matches!(level, 1 | 77)
    }
}

fn directives(text: &str) -> Vec<u32> {
    if memchr::memchr2(b'>', b'$', text.as_bytes()).is_none() {
        return Vec::new();
    }
    let is_directive = |line: &str| {
        let code =
            line.trim_start_matches(|next: char| next.is_ascii_digit() || next.is_whitespace());
        let word = code.strip_prefix(">>").or(code.strip_prefix('$'))?.split_whitespace().next()?;
        Some(is_one_of(word, DIRECTIVES))
    };
    let lines = text.lines().zip(1..).filter(|(line, _)| is_directive(line) == Some(true));
    let mut numbers: Vec<u32> = lines.map(|(_, number)| number).collect();
    numbers.reverse();
    numbers
}
