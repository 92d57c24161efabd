//! The glossary, indexed: from abbreviations to words and back.

use rustc_hash::FxHashMap;

use super::key;
use crate::model::{Class, ElementName, Glossary, Name, Word};

/// A name with more readings than this is matched on its likeliest ones only.
const MOST_READINGS: usize = 256;
/// The most words that one entry of the glossary is looked for in, as `engineering change order`.
const LONGEST_PHRASE: usize = 4;

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    glossary: Glossary,
    words: FxHashMap<Name, usize>,
    classes: FxHashMap<Name, usize>,
    /// From an upper-case token to the words that it can stand for, the standard one first.
    meanings: FxHashMap<Name, Vec<Name>>,
}

impl Vocabulary {
    pub fn new(glossary: Glossary) -> Self {
        let mut meanings: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        let mut add = |token: Name, word: &Word| {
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

    /// The words that an upper-case token can stand for.
    pub fn meanings(&self, token: &str) -> &[Name] {
        self.meanings.get(token).map_or(&[], Vec::as_slice)
    }

    /// The meanings to ask a person about: none for a standard abbreviation or a whole word.
    pub fn doubts(&self, token: &str) -> &[Name] {
        let meanings = self.meanings(token);
        let is_settled = |word: &Name| key(word) == token || self.abbreviation(word) == token;
        if meanings.len() < 2 || meanings.iter().any(is_settled) { &[] } else { meanings }
    }

    /// The element names that a key can spell, likeliest first. An unknown token is its own word.
    pub fn readings(&self, key: &str) -> Vec<ElementName> {
        let mut readings = vec![Name::default()];
        for token in key.split('-') {
            let itself = [Name::from(token.to_lowercase())];
            let known = self.meanings(token);
            let words = if known.is_empty() { &itself } else { known };
            let extend = |start: &Name, word: &Name| match start.is_empty() {
                true => word.clone(),
                false => [start, " ", word].into_iter().collect(),
            };
            let longer =
                readings.iter().flat_map(|start| words.iter().map(|word| extend(start, word)));
            readings = longer.take(MOST_READINGS).collect();
        }
        readings.into_iter().map(ElementName::trusted).collect()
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

fn first_five(word: &str) -> Name {
    word.chars().take(5).flat_map(char::to_uppercase).collect()
}
