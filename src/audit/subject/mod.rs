//! One file beside the dictionary: how each of its items finds its element.

mod keys;

use std::sync::OnceLock;

pub use keys::Keys;
use rustc_hash::FxHashMap;

use super::{Dictionary, FileWaivers, Resolution};
use crate::lang::{Language, NameRules};
use crate::model::{
    CrossReference, ElementName, Entry, IfdPath, Layout, Name, Standard, Support, Waiver,
};
use crate::naming::{FileAffixes, key};

pub struct Subject<'a> {
    pub dictionary: &'a Dictionary,
    pub language: &'static dyn Language,
    pub layout: &'a Layout,
    pub affixes: FileAffixes,
    waivers: FileWaivers<'a>,
    /// By upper-case item name.
    references: FxHashMap<Name, Vec<&'a CrossReference>>,
    /// How many items have each upper-case name.
    namesakes: OnceLock<FxHashMap<Name, usize>>,
}

/// What must be fetched from the DED for a file to be audited as the whole dictionary would.
#[derive(Debug, Default)]
pub struct Needs {
    pub keys: Vec<Name>,
    pub names: Vec<ElementName>,
}

impl<'a> Subject<'a> {
    pub fn new(
        dictionary: &'a Dictionary,
        language: &'static dyn Language,
        layout: &'a Layout,
        support: &'a Support,
        place: Option<&IfdPath>,
    ) -> Self {
        let mut references: FxHashMap<Name, Vec<_>> = FxHashMap::default();
        for reference in &support.items {
            references.entry(reference.name.to_uppercase()).or_default().push(reference);
        }
        Self {
            dictionary,
            language,
            layout,
            affixes: FileAffixes::new(&support.header, layout, &dictionary.vocabulary),
            waivers: place.map(|place| dictionary.waivers.for_file(place)).unwrap_or_default(),
            references,
            namesakes: OnceLock::new(),
        }
    }

    pub fn waiver(&self, item: &Entry) -> Option<&'a Waiver> {
        self.waivers.for_item(&item.name)
    }

    /// An item's cross-reference: the one for its record, else one for any record.
    pub fn reference(&self, item: &Entry) -> Option<&'a CrossReference> {
        if self.references.is_empty() {
            return None;
        }
        let same_name = self.references.get(&item.name.to_uppercase())?;
        let record = self.layout.record_of(item).map(|record| record.name.to_uppercase());
        let in_record = |wanted: Option<Name>| {
            same_name
                .iter()
                .find(|reference| reference.record.as_ref().map(Name::to_uppercase) == wanted)
        };
        in_record(record).or_else(|| in_record(None)).copied()
    }

    /// The keys under which an item's element is looked for.
    pub fn keys(&self, item: &Entry) -> Keys {
        let bare = self.affixes.at(item.line).strip(&item.name);
        Keys::of(item, bare, self.layout, &self.dictionary.vocabulary)
    }

    /// The element that an item's cross-reference names, if it is still there.
    pub fn referenced(&self, item: &Entry) -> Option<&'a Standard> {
        self.dictionary.elements.named(self.reference(item)?.element.as_str())
    }

    pub fn resolve(&self, item: &Entry) -> Resolution<'a> {
        match self.referenced(item).or_else(|| self.by_standard_name(item)) {
            Some(standard) => Resolution::Element(standard),
            None => self.keys(item).resolve(self.dictionary),
        }
    }

    /// The short way to what the keys would find, which most items take.
    fn by_standard_name(&self, item: &Entry) -> Option<&'a Standard> {
        let bare = self.affixes.at(item.line).strip(&item.name);
        let elements = &self.dictionary.elements;
        let by_key = |key: &str| key.contains('-').then(|| elements.keyed(key)).flatten();
        by_key(&key(bare))
    }

    /// Adds everything that [`Subject::resolve`] could look up. It uses only the vocabulary.
    pub fn add_needs(&self, needs: &mut Needs) {
        for (_, item) in self.layout.items() {
            needs.names.extend(self.reference(item).map(|reference| reference.element.clone()));
            for key in self.keys(item).in_order() {
                needs.names.extend(self.dictionary.vocabulary.readings(key));
                needs.keys.push(key.clone());
            }
        }
    }

    /// What an element is called on a line of this file, with its prefix and suffix.
    pub fn standard_name(&self, standard: &Standard, line: u32) -> String {
        self.affixes.at(line).dress(&standard.mnemonic, &self.language.conventions().names)
    }

    /// Letter case never counts, and an item may go without the file's prefix.
    pub fn has_standard_name(&self, item: &Entry, standard: &Standard) -> bool {
        let affixes = self.affixes.at(item.line);
        let rules @ NameRules { separator, .. } = &self.language.conventions().names;
        let spells_mnemonic = |name: &str| {
            let upper = name
                .chars()
                .map(|letter| if letter == *separator { '-' } else { letter.to_ascii_uppercase() });
            upper.eq(standard.mnemonic.chars())
        };
        let bare = affixes.strip(&item.name);
        // A name that no language respells, even with these affixes, is the mnemonic or is not.
        let is_respelled = || {
            let length = affixes.prefix.len() + standard.mnemonic.len() + affixes.suffix.len();
            length > rules.longest
                || !standard.other_keys.is_empty()
                || !bare.is_ascii()
                || !affixes.glued.is_empty()
        };
        bare == standard.mnemonic
            || spells_mnemonic(bare)
            || spells_mnemonic(&item.name)
            || is_respelled()
                && Name::from_str_to_uppercase(bare)
                    == Name::from_str_to_uppercase(
                        affixes.strip(&self.standard_name(standard, item.line)),
                    )
    }

    fn has_namesake(&self, item: &Entry) -> bool {
        let counts = self.namesakes.get_or_init(|| {
            let mut counts = FxHashMap::default();
            for (_, item) in self.layout.items() {
                *counts.entry(item.name.to_uppercase()).or_default() += 1;
            }
            counts
        });
        counts.get(&item.name.to_uppercase()).is_some_and(|count| *count > 1)
    }

    /// The cross-reference that says an item is this element, as things stand now.
    pub fn cross_reference(&self, item: &Entry, standard: &Standard) -> CrossReference {
        let record = self.layout.record_of(item).filter(|_| self.has_namesake(item));
        let representation = self.dictionary.elements.representation(standard, self.language);
        CrossReference {
            name: item.name.clone(),
            record: record.map(|record| record.name.clone()),
            element: standard.name.clone(),
            version: standard.version,
            representation: item.written.to_string(),
            standard_representation: representation
                .iter()
                .map(|found| found.written.as_str())
                .collect(),
            status: Some(standard.status),
            conformance: self.waiver(item).map(|waiver| waiver.conformance).unwrap_or_default(),
        }
    }
}
