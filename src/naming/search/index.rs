//! From each distinct word to the elements that have it. These types are a stored format.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::model::{Name, Status};

/// Where in an element a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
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

    fn add(&mut self, word: &str, element: usize, field: Field) {
        let place = (element as u32, field);
        match self.places.get_mut(word) {
            Some(places) => places.push(place),
            None => drop(self.places.insert(word.into(), vec![place])),
        }
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &Name> {
        self.places.keys()
    }

    pub(super) fn places_of(&self, word: &str) -> &[(u32, Field)] {
        self.places.get(word).map_or(&[], Vec::as_slice)
    }

    pub(super) fn has_word_starting(&self, start: &str) -> bool {
        self.places.keys().any(|word| word.starts_with(start))
    }
}

impl AsRef<Self> for WordIndex {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// Some elements' names, by position, and the words of their names and aliases.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Names {
    text: String,
    pub(super) rows: Vec<Row>,
    pub(super) words: WordIndex,
}

impl AsRef<WordIndex> for Names {
    fn as_ref(&self) -> &WordIndex {
        &self.words
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Row {
    start: u32,
    length: u16,
    pub words: u16,
    /// `None` is standard, as nearly all are.
    status: Option<Status>,
}

impl Row {
    pub fn status(&self) -> Status {
        self.status.unwrap_or(Status::Standard)
    }
}

impl Names {
    /// Gives its position. `other_keys` has a space between one key and the next.
    pub fn push(&mut self, name: &str, other_keys: &str, status: Status) -> usize {
        let (element, start, length) = (self.rows.len(), self.text.len() as u32, name.len() as u16);
        let mut words = 0;
        for word in name.split([' ']) {
            self.words.add(word, element, Field::Name);
            words += 1;
        }
        self.words.add_text(other_keys, element, Field::Alias);
        self.text.push_str(name);
        let status = Some(status).filter(|status| *status != Status::Standard);
        self.rows.push(Row { start, length, words, status });
        element
    }

    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn name(&self, row: &Row) -> &str {
        let start = row.start as usize;
        self.text.get(start..start + usize::from(row.length)).unwrap_or_default()
    }
}
