//! The index that the site's script searches.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::address::Address;
use crate::model::{Error, Name, Result};
use crate::naming::{Vocabulary, tokens};
use crate::text::printable_line;

const LONGEST_DETAIL: usize = 120;

/// One page, as a result of a search.
pub struct Findable {
    kind: Name,
    name: String,
    address: Address,
    detail: String,
    /// The words of its name, of its other names, and of prose about it. They count in that order.
    fields: [Vec<Name>; 3],
}

impl Findable {
    pub fn new(kind: &str, name: &str, address: &Address, detail: &str) -> Self {
        let detail = detail.split_whitespace().collect::<Vec<_>>().join(" ");
        Self {
            kind: printable_line(kind).into(),
            name: printable_line(name).into(),
            address: address.clone(),
            detail: printable_line(&detail).chars().take(LONGEST_DETAIL).collect(),
            fields: [words([name]), Vec::new(), Vec::new()],
        }
    }

    pub fn also_called<'a>(mut self, names: impl IntoIterator<Item = &'a str>) -> Self {
        self.fields[1] = words(names);
        self
    }

    pub fn described<'a>(mut self, prose: impl IntoIterator<Item = &'a str>) -> Self {
        self.fields[2] = words(prose);
        self
    }
}

/// `CustomerId` is found by `customer`, `id` and `customerid`.
fn words<'a>(texts: impl IntoIterator<Item = &'a str>) -> Vec<Name> {
    let texts = BTreeSet::from_iter(texts);
    let runs = texts.iter().flat_map(|text| text.split(|it: char| !it.is_alphanumeric()));
    let runs = BTreeSet::from_iter(runs.filter(|run| !run.is_empty()));
    let words = runs.into_iter().flat_map(|run| tokens(run).chain([run]));
    Vec::from_iter(BTreeSet::from_iter(words.map(Name::from_str_to_lowercase)))
}

#[derive(Serialize)]
struct Index<'a> {
    /// Kind, name, address and detail. The shortest name is first, which settles ties.
    rows: Vec<[&'a str; 4]>,
    words: Vec<&'a str>,
    /// For each word, where it stands as `row * 3 + field`, each as a step from the one before.
    postings: Vec<Vec<usize>>,
    /// The words that each known abbreviation stands for.
    meanings: BTreeMap<Name, Vec<&'a str>>,
}

pub fn index(mut findables: Vec<Findable>, vocabulary: &Vocabulary) -> Result<String> {
    findables.sort_unstable_by(|a, b| (a.name.len(), &a.address).cmp(&(b.name.len(), &b.address)));
    let mut places: FxHashMap<&str, (usize, Vec<usize>)> = FxHashMap::default();
    for (place, words) in findables.iter().flat_map(|findable| &findable.fields).enumerate() {
        for word in words {
            let (last, steps) = places.entry(word).or_default();
            steps.push(place - std::mem::replace(last, place));
        }
    }
    let sorted = BTreeMap::from_iter(places.into_iter().map(|(word, (_, steps))| (word, steps)));
    let (words, postings) = sorted.into_iter().unzip();
    let mut meanings: BTreeMap<Name, Vec<&str>> = BTreeMap::new();
    for word in &vocabulary.glossary().words {
        for abbreviation in word.abbreviation.iter().chain(&word.others) {
            meanings.entry(abbreviation.to_lowercase()).or_default().extend(word.word.split(' '));
        }
    }
    let rows =
        findables.iter().map(|it| [it.kind.as_str(), &it.name, it.address.stem(), &it.detail]);
    let index = Index { rows: rows.collect(), words, postings, meanings };
    // The file is never inside a page, but a tool that bundles a site may put it there.
    let json = serde_json::to_string(&index).map_err(Error::failed)?.replace('<', "\\u003c");
    Ok(format!("window.nddIndex = {json};\n"))
}
