//! The DED as the audit sees it at one moment: all of it, or the part that some files need.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::Waivers;
use crate::lang::{LANGUAGES, Language, Representation};
use crate::model::{Attributes, DataType, ElementName, Name, Result, Standard, Status};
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
    /// The approved elements by their standard names. It leads past the elements themselves, since
    /// in a large dictionary each step is a wait for memory.
    shape_by_mnemonic: FxHashMap<Spelling, u32>,
    shape_by_identity: FxHashMap<usize, u32>,
    shapes: Vec<Shape>,
}

/// One distinct set of attributes, with its standard representation in each language.
struct Shape {
    attributes: Arc<Attributes>,
    representations: [OnceLock<Result<Representation>>; LANGUAGES.len()],
}

impl Shape {
    fn representation(&self, language: &dyn Language, column: usize) -> &Result<Representation> {
        self.representations[column]
            .get_or_init(|| language.standard_representation(&self.attributes))
    }
}

fn column_of(language: &dyn Language) -> Option<usize> {
    let conventions = language.conventions();
    LANGUAGES.iter().position(|other| std::ptr::eq(other.conventions(), conventions))
}

/// A short name in a fixed size, its length last, so that looking it up takes no branch.
type Spelling = [u8; 32];

fn spelling(name: &str) -> Option<Spelling> {
    let mut spelling = [0; 32];
    let [letters @ .., length] = &mut spelling;
    letters.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
    *length = name.len() as u8;
    Some(spelling)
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
        elements.shape_by_mnemonic.reserve(standards.len());
        let mut shape_by_value = FxHashMap::default();
        for (standard, at) in standards.iter_mut().zip(0..) {
            let shape = elements.share(&mut standard.attributes, &mut shape_by_value);
            elements.by_name.insert(standard.name.clone(), at);
            for key in standard.other_keys.iter().chain([&standard.mnemonic]) {
                elements.by_key.insert(key.clone(), at);
            }
            // One word alone is first tried after its record's name.
            if standard.status == Status::Standard && standard.mnemonic.contains('-') {
                elements.shape_by_mnemonic.extend(spelling(&standard.mnemonic).zip(Some(shape)));
            }
        }
        Self { standards, ..elements }
    }

    /// Makes equal attributes one, as they are not when they came in a message.
    fn share(
        &mut self,
        attributes: &mut Arc<Attributes>,
        by_value: &mut FxHashMap<Arc<Attributes>, u32>,
    ) -> u32 {
        if let Some(shape) = self.shape_by_identity.get(&identity(attributes)) {
            return *shape;
        }
        let shape = *by_value.entry(attributes.clone()).or_insert_with(|| {
            self.shapes.push(Shape {
                attributes: attributes.clone(),
                representations: Default::default(),
            });
            self.shapes.len() as u32 - 1
        });
        attributes.clone_from(&self.shapes[shape as usize].attributes);
        self.shape_by_identity.insert(identity(attributes), shape);
        shape
    }

    /// For each name that is, letter for letter, the standard name of an approved element, the type
    /// that it must have. They are looked up together, so that their waits for memory overlap.
    pub fn standard_types<'n>(
        &self,
        names: impl Iterator<Item = &'n str>,
        language: &dyn Language,
    ) -> impl Iterator<Item = Option<&DataType>> {
        let mut spellings = Vec::with_capacity(names.size_hint().1.unwrap_or_default());
        spellings.extend(names.map(|name| spelling(name).unwrap_or([u8::MAX; 32])));
        let shapes =
            Vec::from_iter(spellings.iter().map(|it| self.shape_by_mnemonic.get(it).copied()));
        let column = column_of(language);
        shapes.into_iter().map(move |shape| {
            let read = self.shapes[shape? as usize].representation(language, column?);
            Some(&read.as_ref().ok()?.data_type)
        })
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
        match self.shape_by_identity.get(&identity(&standard.attributes)).zip(column_of(language)) {
            Some((shape, column)) => {
                Cow::Borrowed(self.shapes[*shape as usize].representation(language, column))
            }
            None => Cow::Owned(language.standard_representation(&standard.attributes)),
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
        if let [only] = &readings[..] {
            return self
                .elements
                .named(only.as_str())
                .map_or(Resolution::Unknown, Resolution::Element);
        }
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
