//! The elements that files most often disagree with.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::model::{ElementName, LanguageId};
use crate::workspace::audit::FileAudit;

/// An element, and the items that have another representation and no waiver.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Conflict {
    pub element: ElementName,
    pub items: u64,
    pub files: u64,
    /// The commonest first.
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Variant {
    pub language: Option<LanguageId>,
    pub found: Option<String>,
    pub expected: Option<String>,
    pub items: u64,
}

#[derive(Default)]
struct Tally<'a> {
    files: BTreeSet<&'a str>,
    /// By language and what was found.
    variants: BTreeMap<(&'a Option<LanguageId>, &'a Option<String>), Variant>,
}

pub(super) fn among(files: &[&FileAudit]) -> Vec<Conflict> {
    let mut tallies: BTreeMap<&ElementName, Tally> = BTreeMap::new();
    for file in files {
        for finding in file.findings().iter().filter(|finding| finding.code.is_conflict()) {
            let Some(element) = &finding.element else { continue };
            let tally = tallies.entry(element).or_default();
            tally.files.insert(&file.path);
            let first = || Variant {
                language: file.language.clone(),
                found: finding.found.clone(),
                expected: finding.expected.clone(),
                items: 0,
            };
            tally.variants.entry((&file.language, &finding.found)).or_insert_with(first).items += 1;
        }
    }
    let conflict = |(element, Tally { files, variants }): (&ElementName, Tally)| {
        let mut variants = Vec::from_iter(variants.into_values());
        variants.sort_by_key(|variant| Reverse(variant.items));
        let items = variants.iter().map(|variant| variant.items).sum();
        Conflict { element: element.clone(), items, files: files.len() as u64, variants }
    };
    let mut conflicts = Vec::from_iter(tallies.into_iter().map(conflict));
    conflicts.sort_by_key(|conflict| Reverse((conflict.items, conflict.files)));
    conflicts
}
