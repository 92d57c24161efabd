//! From each distinct word to the elements that have it.

use rustc_hash::FxHashMap;

use crate::model::Name;

/// Where in an element a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Alias,
    Keyword,
    Description,
}

impl Field {
    pub(super) fn weigh(self, points: u8) -> u8 {
        let tenths = match self {
            Self::Name => 10,
            Self::Alias => 8,
            Self::Keyword => 7,
            Self::Description => 4,
        };
        points / 10 * tenths
    }
}

#[derive(Default)]
pub struct WordIndex {
    places: FxHashMap<Name, Vec<(u32, Field)>>,
}

impl WordIndex {
    pub fn add_text(&mut self, text: &str, element: usize, field: Field) {
        let words = text.split(|letter: char| !letter.is_alphanumeric());
        for word in words.filter(|word| !word.is_empty()) {
            self.add(&Name::from_str_to_lowercase(word), element, field);
        }
    }

    pub(super) fn add(&mut self, word: &str, element: usize, field: Field) {
        let place = (element as u32, field);
        match self.places.get_mut(word) {
            Some(places) => places.push(place),
            None => drop(self.places.insert(word.into(), vec![place])),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &[(u32, Field)])> {
        self.places.iter().map(|(word, places)| (word.as_str(), places.as_slice()))
    }

    pub(super) fn has_word_starting(&self, start: &str) -> bool {
        self.places.keys().any(|word| word.starts_with(start))
    }
}
