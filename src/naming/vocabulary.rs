//! The glossary, indexed: from abbreviations to words and back.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{is_one_slip_from, key};
use crate::model::{Class, ElementName, Glossary, Name, Word};

/// A name with more readings than this is matched on its likeliest ones only.
const MOST_READINGS: usize = 256;
/// The most words that one entry of the glossary is looked for in, as `engineering change order`.
const LONGEST_PHRASE: usize = 4;
/// Longer than any two words that a programmer runs together.
const LONGEST_TOKEN: usize = 24;

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    glossary: Glossary,
    words: FxHashMap<Name, usize>,
    classes: FxHashMap<Name, usize>,
    /// From an upper-case token to the words that it can stand for, the standard one first.
    meanings: FxHashMap<Name, Vec<Name>>,
    prime_tokens: FxHashSet<Name>,
}

impl Vocabulary {
    pub fn new(glossary: Glossary) -> Self {
        let mut meanings: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        meanings.reserve(glossary.words.len() * 2);
        let mut prime_tokens = FxHashSet::default();
        let mut add = |token: Name, word: &Word| {
            prime_tokens.extend(word.prime.is_some().then(|| token.clone()));
            let words = meanings.entry(token).or_default();
            if !words.contains(&word.word) {
                words.push(word.word.clone());
            }
        };
        for word in &glossary.words {
            word.abbreviation.iter().for_each(|token| add(token.clone(), word));
        }
        for word in &glossary.words {
            add(key(&word.word), word);
        }
        for word in &glossary.words {
            word.others.iter().for_each(|token| add(token.clone(), word));
            if word.abbreviation.is_none() && !word.word.contains(' ') {
                add(first_five(&word.word), word);
            }
        }
        Self {
            words: glossary.words.iter().map(|word| word.word.clone()).zip(0..).collect(),
            classes: glossary.classes.iter().map(|class| class.word.clone()).zip(0..).collect(),
            meanings,
            prime_tokens,
            glossary,
        }
    }

    pub fn glossary(&self) -> &Glossary {
        &self.glossary
    }

    pub fn word(&self, word: &str) -> Option<&Word> {
        self.glossary.words.get(*self.words.get(word)?)
    }

    pub fn class(&self, word: &str) -> Option<&Class> {
        self.glossary.classes.get(*self.classes.get(word)?)
    }

    pub fn is_prime(&self, word: &str) -> bool {
        self.word(word).is_some_and(|word| word.prime.is_some())
    }

    /// Whether an upper-case token can stand for a prime word.
    pub fn can_be_prime(&self, token: &str) -> bool {
        self.prime_tokens.contains(token)
    }

    /// The likeliest word for a token, if someone chose its abbreviation. A harvest chooses none
    /// for the words that it learns, so what rests on this stays the same after one.
    pub fn established(&self, token: &str) -> Option<&Name> {
        self.meanings(token).first().filter(|word| {
            let abbreviation = self.word(word).and_then(|word| word.abbreviation.as_ref());
            abbreviation.is_some() && abbreviation != learned(word).abbreviation.as_ref()
        })
    }

    /// Whether an upper-case token is neither known nor made of known ones.
    pub fn is_strange(&self, token: &str) -> bool {
        self.meanings(token).is_empty() && self.parts(token).is_none()
    }

    /// The same with more words, which replace those that are there.
    pub fn with_words(&self, words: &[Word]) -> Self {
        let mut glossary = self.glossary.clone();
        let all = glossary.words.iter().chain(words).map(|word| (&word.word, word));
        glossary.words = all.collect::<BTreeMap<_, _>>().into_values().cloned().collect();
        Self::new(glossary)
    }

    /// The words that an upper-case token can stand for.
    pub fn meanings(&self, token: &str) -> &[Name] {
        self.meanings.get(token).map_or(&[], Vec::as_slice)
    }

    /// The words that a token would stand for but for one typing slip, sorted. Short tokens have
    /// too many such neighbours to tell anything.
    pub fn near(&self, token: &str) -> Vec<&Name> {
        let is_near =
            |known: &str| token.len() + known.len() >= 8 && is_one_slip_from(token, known);
        let near = self.meanings.iter().filter(|(known, _)| is_near(known));
        let mut words: Vec<&Name> = near.flat_map(|(_, words)| words).collect();
        words.sort();
        words.dedup();
        words
    }

    /// The known tokens and numbers that were run together in an unknown one, as in TRANID,
    /// CURDATE and ADDR1. `None` unless one way of cutting it is plainly the best.
    pub fn parts<'a>(&self, token: &'a str) -> Option<Vec<&'a str>> {
        if token.len() > LONGEST_TOKEN {
            return None;
        }
        let mut parts = Vec::new();
        let mut rest = token;
        while let Some(first) = rest.chars().next() {
            let end = rest.find(|next: char| next.is_ascii_digit() != first.is_ascii_digit());
            let run;
            (run, rest) = rest.split_at(end.unwrap_or(rest.len()));
            if first.is_ascii_digit() || !self.meanings(run).is_empty() {
                parts.push(run);
            } else {
                parts.extend(self.halves(run)?);
            }
        }
        (parts.len() > 1).then_some(parts)
    }

    /// The parts of an unknown token that has some, else the token.
    pub fn apart<'a>(&self, token: &'a str) -> Vec<&'a str> {
        let parts = self.meanings(token).is_empty().then(|| self.parts(token));
        parts.flatten().unwrap_or_else(|| vec![token])
    }

    /// English is full of short accidents (PAR-TY, FOR-MAT), so the first half must be three
    /// letters or more, and one half a prime word or the second a class word.
    fn halves<'a>(&self, letters: &'a str) -> Option<[&'a str; 2]> {
        let is_class = |word: &Name| self.class(word).is_some();
        let is_sound = |[left, right]: &[&str; 2]| {
            let (firsts, seconds) = (self.meanings(left).first(), self.meanings(right).first());
            firsts.zip(seconds).is_some_and(|(first, second)| match right.len() {
                ..=2 => {
                    is_class(second) && (self.is_prime(first) || self.abbreviation(second) == right)
                }
                _ => is_class(second) || self.is_prime(first) || self.is_prime(second),
            })
        };
        let cuts = (3..letters.len()).filter_map(|at| letters.split_at_checked(at));
        let cuts: Vec<[&str; 2]> = cuts.map(Into::into).filter(is_sound).collect();
        let meaning = |cut: &[&str; 2]| cut.map(|half| self.meanings(half).first());
        cuts.first().copied().filter(|first| cuts.iter().all(|cut| meaning(cut) == meaning(first)))
    }

    /// The meanings to ask a person about: none for a standard abbreviation or a whole word.
    pub fn doubts(&self, token: &str) -> &[Name] {
        let meanings = self.meanings(token);
        let is_settled = |word: &Name| key(word) == token || self.abbreviation(word) == token;
        if meanings.len() < 2 || meanings.iter().any(is_settled) { &[] } else { meanings }
    }

    /// The element names that a key can spell, likeliest first. An unknown token is the words that
    /// were run together in it, or else its own word.
    pub fn readings(&self, key: &str) -> Vec<ElementName> {
        let mut readings = vec![Name::default()];
        for token in key.split(['-']) {
            readings = match self.meanings(token) {
                [only] => {
                    for reading in &mut readings {
                        reading.extend([if reading.is_empty() { "" } else { " " }, only]);
                    }
                    continue;
                }
                [] => {
                    let parts = self.parts(token).into_iter().flatten();
                    let apart = parts.fold(None, |apart: Option<Vec<Name>>, part| {
                        Some(self.continued(apart.as_ref().unwrap_or(&readings), part))
                    });
                    let whole = self.continued(&readings, token);
                    apart.into_iter().flatten().chain(whole).take(MOST_READINGS).collect()
                }
                _ => self.continued(&readings, token),
            };
        }
        readings.into_iter().map(ElementName::trusted).collect()
    }

    fn continued(&self, starts: &[Name], token: &str) -> Vec<Name> {
        let known = self.meanings(token);
        let itself = known.is_empty().then(|| Name::from_str_to_lowercase(token));
        let words = if known.is_empty() { itself.as_slice() } else { known };
        let extend = |start: &Name, word: &Name| match start.is_empty() {
            true => word.clone(),
            false => [start, " ", word].into_iter().collect(),
        };
        let longer = starts.iter().flat_map(|start| words.iter().map(|word| extend(start, word)));
        longer.take(MOST_READINGS).collect()
    }

    pub fn abbreviation(&self, word: &str) -> Name {
        let standard = self.word(word).and_then(|word| word.abbreviation.clone());
        standard.unwrap_or_else(|| match word.contains(' ') {
            true => compact_str::CompactStringExt::join_compact(
                word.split(' ').map(|word| self.abbreviation(word)),
                "-",
            ),
            false => first_five(word),
        })
    }

    /// A name's words, with those that the glossary knows together kept together.
    pub fn phrases(&self, name: &ElementName) -> Vec<Name> {
        let words: Vec<&str> = name.words().collect();
        let (mut rest, mut phrases) = (words.as_slice(), Vec::new());
        while !rest.is_empty() {
            let is_known = |count: &usize| self.is_phrase(&rest[..*count].join(" "));
            let count = (2..=rest.len().min(LONGEST_PHRASE)).rev().find(is_known).unwrap_or(1);
            phrases.push(rest[..count].join(" ").into());
            rest = &rest[count..];
        }
        phrases
    }

    /// An entry such as `first name`, which is only there to explain FNAME, stays two words.
    fn is_phrase(&self, words: &str) -> bool {
        self.word(words).is_some_and(|word| {
            word.abbreviation.is_some() || word.prime.is_some() || self.class(words).is_some()
        })
    }

    /// `customer name` is `CUST-NAME`.
    pub fn mnemonic(&self, name: &ElementName) -> Name {
        let tokens: Vec<Name> =
            self.phrases(name).iter().map(|word| self.abbreviation(word)).collect();
        tokens.join("-").into()
    }
}

/// A word met in a file, which is written as it was met.
pub fn learned(token: &str) -> Word {
    let abbreviation =
        Some(Name::from_str_to_uppercase(token)).filter(|all| *all != first_five(token));
    Word { word: Name::from_str_to_lowercase(token), abbreviation, ..Word::default() }
}

fn first_five(word: &str) -> Name {
    word.chars().take(5).flat_map(char::to_uppercase).collect()
}
