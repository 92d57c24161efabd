//! Naming the elements that the dictionary lacks.

use std::collections::BTreeSet;

use compact_str::format_compact;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Survey;
use super::synonyms::synonyms;
use crate::audit::Dictionary;
use crate::model::{Element, ElementName, Name, Standard, Status, UserName};
use crate::naming::{Vocabulary, check_name, standard_of};

/// Neighbours that settle an abbreviation even in an empty dictionary. They are model-labelled.
const USUAL_PAIRS: &[(&str, &str)] = &[
    ("currency", "code"),
    ("current", "balance"),
    ("current", "date"),
    ("expiration", "date"),
    ("expense", "amount"),
    ("expense", "account"),
    ("state", "code"),
    ("street", "address"),
    ("street", "name"),
    ("address", "line"),
    ("charge", "amount"),
    ("change", "date"),
    ("date", "month"),
    ("time", "minute"),
];

pub(super) struct Drafts<'a> {
    /// The reading chosen for each key, or the plainer name that it is a synonym of.
    names: FxHashMap<Name, ElementName>,
    rejected: &'a FxHashSet<ElementName>,
}

impl<'a> Drafts<'a> {
    pub fn new(
        survey: &Survey,
        dictionary: &Dictionary,
        rejected: &'a FxHashSet<ElementName>,
    ) -> Self {
        let vocabulary = &dictionary.vocabulary;
        let keys = survey.unknown_keys(dictionary);
        let read: Vec<_> = keys.par_iter().map(|key| (*key, readings(key, vocabulary))).collect();
        let plain = read
            .iter()
            .filter_map(|(_, readings)| readings.first().filter(|_| readings.len() == 1));
        let known = dictionary.elements.all().iter().map(|standard| &standard.name);
        let pairs: FxHashSet<(&str, &str)> =
            plain.chain(known).flat_map(pairs_in).chain(USUAL_PAIRS.iter().copied()).collect();
        let choose = |(key, readings): &(&Name, Vec<ElementName>)| {
            // Of equals `max_by_key` takes the last, and the likeliest comes first.
            let best =
                readings.iter().rev().max_by_key(|name| plausibility(name, &pairs, vocabulary))?;
            Some(((*key).clone(), best.clone()))
        };
        let mut drafts = Self { names: read.iter().filter_map(choose).collect(), rejected };
        drafts.fold_synonyms(survey, vocabulary);
        drafts
    }

    fn fold_synonyms(&mut self, survey: &Survey, vocabulary: &Vocabulary) {
        let mut variants: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (key, of_key) in survey.keyed_variants() {
            if let Some(name) = self.name_for(key) {
                variants.entry(name).or_default().extend(of_key);
            }
        }
        let synonyms = synonyms(&variants, vocabulary);
        for name in self.names.values_mut() {
            if let Some(plainer) = synonyms.get(name) {
                name.clone_from(plainer);
            }
        }
    }

    pub fn name_for(&self, key: &str) -> Option<&ElementName> {
        self.names.get(key).filter(|name| !self.rejected.contains(*name))
    }

    /// Why a key has no draft.
    pub fn refusal(&self, key: &str) -> String {
        match self.names.get(key) {
            Some(name) => format!("{name} was rejected"),
            None => "its name has no words, or is too long".to_owned(),
        }
    }

    /// Each draft under a mnemonic that no other element answers to. Attributes come later.
    pub fn standards(&self, dictionary: &Dictionary) -> Vec<Standard> {
        let names: BTreeSet<_> = self.names.keys().filter_map(|key| self.name_for(key)).collect();
        let blank = std::sync::Arc::default();
        let draft = |name: &ElementName, mnemonic| Standard {
            attributes: std::sync::Arc::clone(&blank),
            ..standard_of(&unfinished(name, mnemonic))
        };
        let first_try = |name: &ElementName| draft(name, dictionary.vocabulary.mnemonic(name));
        let mut standards: Vec<Standard> =
            Vec::from_iter(names).into_par_iter().map(first_try).collect();
        let mut taken: FxHashSet<Name> = FxHashSet::default();
        let mut serials: FxHashMap<Name, usize> = FxHashMap::default();
        for standard in &mut standards {
            let wanted = standard.mnemonic.clone();
            let is_taken =
                |key: &Name| taken.contains(key) || dictionary.elements.keyed(key).is_some();
            while keys_of(standard).any(is_taken) {
                let serial =
                    serials.entry(wanted.clone()).and_modify(|last| *last += 1).or_insert(2);
                *standard = draft(&standard.name, format_compact!("{wanted}-{serial}"));
            }
            taken.extend(keys_of(standard).cloned());
        }
        standards
    }
}

pub(super) fn is_well_formed(name: &ElementName, vocabulary: &Vocabulary) -> bool {
    let phrases = vocabulary.phrases(name);
    let words = || phrases.iter().map(Name::as_str).chain(name.words());
    words().any(|word| vocabulary.is_prime(word))
        && words().any(|word| vocabulary.class(word).is_some())
}

fn keys_of(standard: &Standard) -> impl Iterator<Item = &Name> {
    standard.other_keys.iter().chain([&standard.mnemonic])
}

fn unfinished(name: &ElementName, mnemonic: Name) -> Element {
    Element {
        name: name.clone(),
        mnemonic,
        version: 1,
        status: Status::Proposed,
        definition: Default::default(),
        proposed_by: UserName::new(""),
        proposed_at: Default::default(),
        successor: None,
    }
}

/// Those that are names, and that take apart every token that can be.
fn readings(key: &str, vocabulary: &Vocabulary) -> Vec<ElementName> {
    let tokens: Vec<&str> = key.split('-').flat_map(|token| vocabulary.apart(token)).collect();
    let mut readings = vocabulary.readings(&tokens.join("-"));
    let is_word = |word: &str| !word.is_empty() && word.chars().all(char::is_alphanumeric);
    readings.retain(|name| name.words().all(is_word) && check_name(name).is_ok());
    readings
}

fn pairs_in(name: &ElementName) -> impl Iterator<Item = (&str, &str)> {
    name.words().zip(name.words().skip(1))
}

/// Words that stand together elsewhere count most. Then a name should run from a prime word to a
/// class word: `CST-NAME` is a customer's, and `PART-CST` a cost.
fn plausibility(
    name: &ElementName,
    pairs: &FxHashSet<(&str, &str)>,
    vocabulary: &Vocabulary,
) -> impl Ord + use<> {
    let mut classes: Vec<bool> =
        name.words().map(|word| vocabulary.class(word).is_some()).collect();
    let ends_in_class = classes.pop();
    (
        pairs_in(name).filter(|pair| pairs.contains(pair)).count(),
        name.words().next().is_some_and(|first| vocabulary.is_prime(first)),
        ends_in_class,
        !classes.contains(&true),
    )
}
