//! The words that element names are made of.

use serde::{Deserialize, Serialize};

use super::{Attributes, Name, is_default, keyword_enum};

/// Words are lower case and abbreviations upper case. A word may be several: `purchase order`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Word {
    pub word: Name,
    /// With none, names use the word's first five letters.
    #[serde(default, skip_serializing_if = "is_default")]
    pub abbreviation: Option<Name>,
    /// Abbreviations that are understood but never written.
    #[serde(default, skip_serializing_if = "is_default")]
    pub others: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prime: Option<Prime>,
}

/// What a prime word stands for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Prime {
    /// The logical data group that its elements join.
    pub group: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
}

/// A class word, with the defaults that it gives a new element.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Class {
    pub word: Name,
    /// Shared by class words of one kind, as cost and price are both `amount`.
    pub code: Name,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    pub attributes: Attributes,
}

keyword_enum! {
    /// The order of the parts of a name. A modifier always follows its class word.
    #[derive(Default)]
    pub enum WordOrder as "a word order" {
        #[default]
        Prime = "prime-qualifier-class",
        Qualifier = "qualifier-prime-class",
        Class = "class-prime-qualifier",
    }
}

/// All words, classes and naming rules, as they are stored and sent.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Glossary {
    pub order: WordOrder,
    pub words: Vec<Word>,
    pub classes: Vec<Class>,
}
