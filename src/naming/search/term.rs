//! One typed word, and how well it fits a word of an element.

use std::sync::LazyLock;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use crate::model::Name;
use crate::naming::{Vocabulary, is_one_slip_from, tokens};

/// No name has more words, or longer ones, so the rest of a pasted paragraph is not looked at.
const MOST_TERMS: usize = 32;
const LONGEST_TERM: usize = 64;

static SKIM: LazyLock<SkimMatcherV2> = LazyLock::new(SkimMatcherV2::default);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// The word itself, or its standard abbreviation.
    Exact,
    OtherAbbreviation,
    /// The start of the word, typed last and so probably unfinished.
    Unfinished,
    Start,
    /// One typing slip from the word or from one of its abbreviations.
    Slip,
    /// One typing slip from the start of the word.
    SlipInStart,
    /// Some of the word's letters, in order.
    Skeleton,
}

impl Fit {
    pub fn points(self) -> u8 {
        match self {
            Self::Exact => 200,
            Self::OtherAbbreviation => 190,
            Self::Unfinished => 160,
            Self::Start => 140,
            Self::Slip => 120,
            Self::SlipInStart => 100,
            Self::Skeleton => 90,
        }
    }

    pub fn is_guess(self) -> bool {
        !matches!(self, Self::Exact | Self::OtherAbbreviation | Self::Unfinished)
    }
}

pub struct Term {
    text: Name,
    is_last: bool,
    /// The words that it abbreviates, or nearly does, the best fit first.
    meanings: Vec<(Name, Fit)>,
}

impl Term {
    /// `is_used` says whether some element has a word that starts so.
    pub fn all_in(
        typed: &str,
        vocabulary: &Vocabulary,
        is_used: impl Fn(&str) -> bool,
    ) -> Vec<Self> {
        let mut words: Vec<Name> = Vec::new();
        for token in tokens(typed).take(MOST_TERMS) {
            let token: Name = token.chars().take(LONGEST_TERM).collect();
            let (upper, lower) = (token.to_uppercase(), token.to_lowercase());
            match vocabulary.meanings(&upper) {
                [phrase] if phrase.contains(' ') => words.extend(phrase.split(' ').map(Name::from)),
                [] if !is_used(&lower) && vocabulary.near(&upper).is_empty() => {
                    match vocabulary.parts(&upper) {
                        Some(parts) => {
                            words.extend(parts.into_iter().map(Name::from_str_to_lowercase))
                        }
                        None => words.push(lower),
                    }
                }
                _ => words.push(lower),
            }
        }
        words.truncate(MOST_TERMS);
        // Punctuation alone is something that no element has, not a request for all of them.
        if words.is_empty() && !typed.trim().is_empty() {
            words.push("?".into());
        }
        let count = words.len();
        let term = |(word, number)| Self::new(word, number == count, vocabulary);
        words.into_iter().zip(1..).map(term).collect()
    }

    fn new(text: Name, is_last: bool, vocabulary: &Vocabulary) -> Self {
        let upper = text.to_uppercase();
        let meant = vocabulary.meanings(&upper).iter().map(|word| {
            let is_standard = vocabulary.abbreviation(word) == upper;
            (word.clone(), if is_standard { Fit::Exact } else { Fit::OtherAbbreviation })
        });
        let near = vocabulary.near(&upper).into_iter().map(|word| (word.clone(), Fit::Slip));
        Self { text, is_last, meanings: meant.chain(near).collect() }
    }

    pub fn fit(&self, word: &str) -> Option<Fit> {
        let text = self.text.as_str();
        let meant = self.meanings.iter().find(|(meant, _)| meant == word).map(|(_, fit)| *fit);
        if word == text {
            Some(Fit::Exact)
        } else if meant.is_some_and(|fit| !fit.is_guess()) {
            meant
        } else if word.starts_with(text) {
            Some(if self.is_last { Fit::Unfinished } else { Fit::Start })
        } else if text.len() < 3 || text.starts_with(char::is_numeric) {
            None
        } else if meant.is_some() || is_one_slip_from(text, word) {
            Some(Fit::Slip)
        } else if word.as_bytes().first() != text.as_bytes().first() {
            None
        } else if text.len() > 4 && self.slips_in_start_of(word) {
            Some(Fit::SlipInStart)
        } else {
            SKIM.fuzzy_match(word, text).map(|_| Fit::Skeleton)
        }
    }

    fn slips_in_start_of(&self, word: &str) -> bool {
        let mut starts = (self.text.len()..=self.text.len() + 1).filter_map(|end| word.get(..end));
        starts.any(|start| is_one_slip_from(&self.text, start))
    }

    /// The positions in a word to mark.
    pub fn letters_in(&self, word: &str) -> Vec<usize> {
        let first = |text: &str| (0..text.chars().count()).collect();
        match self.fit(word) {
            None => Vec::new(),
            Some(Fit::Unfinished | Fit::Start | Fit::SlipInStart) => first(&self.text),
            Some(Fit::Skeleton) => SKIM.fuzzy_indices(word, &self.text).unwrap_or_default().1,
            Some(Fit::Exact | Fit::OtherAbbreviation | Fit::Slip) => first(word),
        }
    }
}
