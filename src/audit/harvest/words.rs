//! The words that a harvest adds to the vocabulary.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Harvested, Survey};
use crate::audit::Dictionary;
use crate::model::{Entry, Layout, Name, Prime, Word};
use crate::naming::{Vocabulary, is_one_slip_from, learned, normal_word, topic_of};

/// Shorter words are too often one slip from another real word, as `produce` is from `product`.
const SHORTEST_MISSPELLING: usize = 8;

/// New words, and known ones with a misspelling added to their other abbreviations.
#[derive(Default)]
pub struct Learning {
    words: BTreeMap<Name, Word>,
}

impl Learning {
    /// Adds the strange tokens of a survey, here and to the dictionary. It says whether they could
    /// change how the files' names are taken apart, so that the survey must be made again.
    pub fn learn(&mut self, survey: &Survey, dictionary: &mut Dictionary) -> bool {
        let vocabulary = &dictionary.vocabulary;
        let keys = survey.unknown_keys(dictionary);
        let tokens: FxHashSet<&str> = keys.iter().flat_map(|key| key.split('-')).collect();
        let strange: BTreeSet<&str> = tokens
            .into_iter()
            .filter(|token| is_wordlike(token) && vocabulary.is_strange(token))
            .collect();
        let mut is_stale = false;
        for token in strange {
            let mut word = learned(token);
            if survey.things.contains(token) {
                word.prime = Some(Prime { group: word.word.to_string(), ..Prime::default() });
            } else if let Some(meant) = misspelled(token, vocabulary) {
                word = self.words.get(&meant.word).unwrap_or(meant).clone();
                word.others.push(token.into());
            }
            is_stale |= is_telling(&word);
            self.words.insert(word.word.clone(), word);
        }
        let words: Vec<Word> = self.words.values().cloned().collect();
        dictionary.vocabulary = vocabulary.with_words(&words).into();
        is_stale
    }

    /// The words that the new elements need.
    pub fn used_by(self, elements: &[Harvested]) -> Vec<Word> {
        let used: FxHashSet<&str> =
            elements.iter().flat_map(|element| element.name.words()).collect();
        let is_needed = |word: &Word| used.contains(word.word.as_str()) || is_telling(word);
        self.words.into_values().filter(is_needed).collect()
    }
}

fn is_telling(word: &Word) -> bool {
    word.prime.is_some() || !word.others.is_empty()
}

/// Numbers and scraps such as `S1` read as themselves without an entry.
fn is_wordlike(token: &str) -> bool {
    let letters = token.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_same_in_both_cases = token.to_lowercase().to_uppercase() == token;
    let is_storable = is_same_in_both_cases && normal_word(learned(token)).is_ok();
    is_storable && letters > 1 && (token.len() > 5 || letters == token.chars().count())
}

/// The one word that a long token misspells. A different end is an inflection, not a slip.
fn misspelled<'a>(token: &str, vocabulary: &'a Vocabulary) -> Option<&'a Word> {
    let typed = Some(token.to_lowercase()).filter(|typed| typed.len() >= SHORTEST_MISSPELLING)?;
    let ends = |word: &str| (word.chars().next(), word.chars().next_back());
    let mut near = vocabulary.glossary().words.iter().filter(|Word { word, .. }| {
        ends(word) == ends(&typed) && !word.contains(' ') && is_one_slip_from(&typed, word)
    });
    near.next().filter(|_| near.next().is_none())
}

/// `ALBUM`, for `ALBUM-ID` or `ID` in a record about albums: such a word is a prime word.
pub(super) fn identified_thing(
    key: &str,
    item: &Entry,
    layout: &Layout,
    vocabulary: &Vocabulary,
) -> Option<Name> {
    let named = if key == "ID" { None } else { Some(key.strip_suffix("-ID")?) };
    if named.is_some_and(|thing| thing.contains('-') || !vocabulary.is_strange(thing)) {
        return None;
    }
    let topic = topic_of(&layout.record_of(item)?.name, vocabulary);
    match named {
        Some(thing) => {
            matches!(topic.strip_prefix(thing), Some("" | "S" | "ES")).then(|| thing.into())
        }
        None => Some(topic),
    }
}
