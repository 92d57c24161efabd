//! The DED as the audit sees it at one moment: all of it, or the part that some files need.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Waivers;
use crate::lang::{LANGUAGES, Language, Representation};
use crate::model::{Attributes, ElementName, Name, Result, Standard, Status};
use crate::naming::Vocabulary;

/// Cheap to clone, and to give other words or waivers.
#[derive(Clone, Default)]
pub struct Dictionary {
    pub vocabulary: Arc<Vocabulary>,
    pub elements: Arc<Elements>,
    pub waivers: Arc<Waivers>,
}

/// The elements in force, indexed. A rejected element is not among them.
#[derive(Default)]
pub struct Elements {
    standards: Vec<Standard>,
    by_name: FxHashMap<ElementName, u32>,
    by_key: FxHashMap<Name, u32>,
    /// For each distinct set of attributes, its standard representation in each language.
    representations: FxHashMap<usize, [OnceLock<Result<Representation>>; LANGUAGES.len()]>,
}

/// What a name was found to mean.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolution<'a> {
    Element(&'a Standard),
    Ambiguous(Vec<&'a Standard>),
    Unknown,
}

impl Resolution<'_> {
    pub fn into_elements(self) -> Vec<Standard> {
        match self {
            Self::Element(standard) => vec![standard.clone()],
            Self::Ambiguous(fitting) => fitting.into_iter().cloned().collect(),
            Self::Unknown => Vec::new(),
        }
    }
}

impl Elements {
    pub fn new(mut standards: Vec<Standard>) -> Self {
        standards.retain(|standard| standard.status != Status::Rejected);
        let mut elements = Self::default();
        elements.by_name.reserve(standards.len());
        elements.by_key.reserve(standards.len());
        for (standard, at) in standards.iter().zip(0..) {
            elements.by_name.insert(standard.name.clone(), at);
            for key in standard.other_keys.iter().chain([&standard.mnemonic]) {
                elements.by_key.insert(key.clone(), at);
            }
            elements.representations.entry(identity(&standard.attributes)).or_default();
        }
        Self { standards, ..elements }
    }

    pub fn all(&self) -> &[Standard] {
        &self.standards
    }

    pub fn named(&self, name: &str) -> Option<&Standard> {
        self.standards.get(*self.by_name.get(name)? as usize)
    }

    /// The element whose standard name or alias has this key.
    pub fn keyed(&self, key: &str) -> Option<&Standard> {
        self.standards.get(*self.by_key.get(key)? as usize)
    }

    /// The standard representation, worked out once for all elements with the same attributes.
    pub fn representation(
        &self,
        standard: &Standard,
        language: &dyn Language,
    ) -> Cow<'_, Result<Representation>> {
        let read = || language.standard_representation(&standard.attributes);
        let column = LANGUAGES
            .iter()
            .position(|other| std::ptr::eq(other.conventions(), language.conventions()));
        match self.representations.get(&identity(&standard.attributes)).zip(column) {
            Some((row, column)) => Cow::Borrowed(row[column].get_or_init(read)),
            None => Cow::Owned(read()),
        }
    }
}

fn identity(attributes: &Arc<Attributes>) -> usize {
    Arc::as_ptr(attributes).addr()
}

impl Dictionary {
    /// By standard name or alias, then through all known abbreviations. Nothing is guessed, but a
    /// retired element does not stand in the way of a living one.
    pub fn resolve(&self, key: &str) -> Resolution<'_> {
        if let Some(standard) = self.elements.keyed(key) {
            return Resolution::Element(standard);
        }
        let readings = self.vocabulary.readings(key);
        let mut fitting: Vec<&Standard> =
            readings.iter().filter_map(|name| self.elements.named(name.as_str())).collect();
        if fitting.iter().any(|standard| standard.status != Status::Retired) {
            fitting.retain(|standard| standard.status != Status::Retired);
        }
        fitting.sort_by_key(|standard| &standard.name);
        fitting.dedup_by_key(|standard| &standard.name);
        match fitting[..] {
            [] => Resolution::Unknown,
            [standard] => Resolution::Element(standard),
            _ => Resolution::Ambiguous(fitting),
        }
    }
}
