//! Names that are only a longer way to say another: `ORD-CUST-NBR` is the customer number, kept in
//! an order.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Variant, Votes};
use crate::model::{Category, DataType, ElementName, Name, Storage};
use crate::naming::Vocabulary;

/// What one record repeats of another. `CUST-ORD-TOT` is not an order's total, so amounts are not
/// among them.
const REFERENCES: &[&str] = &["identifier", "number", "code", "key", "name"];
/// After a prime word, these say where a value is shown.
const VIEWS: &[&str] = &["report", "screen", "print", "display"];
/// These are codes without saying so.
const CODED: &[&str] = &["type", "status"];

/// From the longer name to the shorter. The items must bear it out: both mostly have one size,
/// and no group has both.
pub(super) fn synonyms(
    drafts: &FxHashMap<&ElementName, Vec<&Variant>>,
    vocabulary: &Vocabulary,
) -> FxHashMap<ElementName, ElementName> {
    let mut traits: FxHashMap<&ElementName, Traits> = FxHashMap::default();
    let mut found = FxHashMap::default();
    for (name, variants) in drafts {
        for plainer in plainer_names(name, vocabulary) {
            let Some((plainer, theirs)) = drafts.get_key_value(&plainer) else { continue };
            if traits.entry(plainer).or_insert_with(|| Traits::of(theirs)).suits(variants) {
                found.insert((*name).clone(), (*plainer).clone());
                break;
            }
        }
    }
    // Each step takes a word away, or is the one step from `type` to `type code`, so this ends.
    let last = |name| std::iter::successors(Some(name), |name| found.get(*name)).last();
    found.keys().filter_map(|name| Some((name.clone(), last(name)?.clone()))).collect()
}

/// The plainest first.
fn plainer_names(name: &ElementName, vocabulary: &Vocabulary) -> Vec<ElementName> {
    let phrases = vocabulary.phrases(name);
    let mut words: Vec<&str> = phrases.iter().map(Name::as_str).collect();
    let mut names = Vec::new();
    // `CUST-RPT-NBR` may well be the number of a report, so a view needs more after it.
    if words.len() > 3 && vocabulary.is_prime(words[0]) && VIEWS.contains(&words[1]) {
        words.remove(1);
        names.push(words.join(" "));
    }
    match words[..] {
        [record, thing, .., class]
            if vocabulary.is_prime(record)
                && vocabulary.is_prime(thing)
                && REFERENCES.contains(&class) =>
        {
            names.insert(0, words[1..].join(" "));
        }
        [_, .., class] if CODED.contains(&class) => names.insert(0, words.join(" ") + " code"),
        _ => {}
    }
    names.into_iter().map(ElementName::trusted).collect()
}

/// Of the items of one name.
struct Traits<'a> {
    shape: Option<Shape>,
    groups: FxHashSet<(&'a str, Option<u32>)>,
}

type Shape = (Category, Option<u32>, i32);

impl<'a> Traits<'a> {
    fn of(variants: &[&'a Variant]) -> Self {
        Self { shape: usual_shape(variants), groups: groups(variants).collect() }
    }

    fn suits(&self, variants: &[&'a Variant]) -> bool {
        self.shape.is_some()
            && usual_shape(variants) == self.shape
            && !groups(variants).any(|group| self.groups.contains(&group))
    }
}

/// An edited picture is meant to differ from the value that it shows.
fn usual_shape(variants: &[&Variant]) -> Option<Shape> {
    let mut votes: BTreeMap<Shape, Votes> = BTreeMap::new();
    for variant in variants.iter().filter(|it| it.data_type.storage != Storage::Edited) {
        let DataType { category, length, scale, .. } = variant.data_type;
        *votes.entry((category, length, scale)).or_default() += variant.votes;
    }
    votes.into_iter().max_by_key(|(_, votes)| *votes).map(|(shape, _)| shape)
}

fn groups<'a>(variants: &[&'a Variant]) -> impl Iterator<Item = (&'a str, Option<u32>)> {
    variants.iter().flat_map(|variant| &variant.places).map(|place| (&*place.path, place.group))
}
