//! Between bytes of a line and the editor's positions.

use std::ops;

use lsp_types::{Position, Range, TextEdit};
use serde_json::Value;

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Units {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Units {
    /// The first of those that the editor offers. Every editor knows UTF-16.
    pub fn agreed(offered: &Value) -> Self {
        let known = |name: &Value| {
            [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|units| name == units.name())
        };
        offered.as_array().into_iter().flatten().find_map(known).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn of(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }

    fn count(self, text: &str) -> u32 {
        text.chars().map(|character| self.of(character)).sum()
    }

    /// The byte of a line at a position. One beyond the line means its end.
    pub fn index(self, line: &str, character: u32) -> usize {
        let mut passed = 0;
        let covers = |(_, next): &(usize, char)| {
            passed += self.of(*next);
            passed > character
        };
        line.char_indices().find(covers).map_or(line.len(), |(index, _)| index)
    }

    /// Some bytes of a line, whose number counts from 1.
    pub fn range(self, number: u32, line: &str, bytes: ops::Range<usize>) -> Range {
        let at = |index| Position::new(number.saturating_sub(1), self.count(&line[..index]));
        Range::new(at(bytes.start), at(bytes.end))
    }

    /// The least that turns one text into another, so that the cursor and marks stay put.
    pub fn edit(self, old: &str, new: &str) -> TextEdit {
        let start = shared(old.chars(), new.chars());
        let kept = shared(old[start..].chars().rev(), new[start..].chars().rev());
        let at = |index: usize| {
            let (before, line) = (&old[..index], old[..index].rsplit('\n').next());
            Position::new(before.matches('\n').count() as u32, self.count(line.unwrap_or_default()))
        };
        let range = Range::new(at(start), at(old.len() - kept));
        TextEdit { range, new_text: new[start..new.len() - kept].to_owned() }
    }
}

/// The bytes that two texts begin with alike.
pub fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

/// The name, in any of the languages, that touches a byte of a line.
pub fn word_at(line: &str, index: usize) -> ops::Range<usize> {
    let is_part = |character: char| character.is_alphanumeric() || "-_$#@".contains(character);
    let start = line[..index].trim_end_matches(is_part).len();
    start..line.len() - line[index..].trim_start_matches(is_part).len()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]
        #[test]
        fn an_edit_gives_the_new_text(old in "[aö𐐀\n]{0,8}", new in "[aö𐐀\n]{0,8}") {
            for units in [Units::Utf8, Units::Utf16, Units::Utf32] {
                let TextEdit { range, new_text } = units.edit(&old, &new);
                let index = |at: Position| {
                    let mut lines = old.split('\n');
                    let before: usize = lines.by_ref().take(at.line as usize).map(|it| it.len() + 1).sum();
                    before + units.index(lines.next().unwrap(), at.character)
                };
                let mut text = old.clone();
                text.replace_range(index(range.start)..index(range.end), &new_text);
                prop_assert_eq!(&text, &new);
            }
        }
    }
}
