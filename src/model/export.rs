//! The dictionary as it is exported and imported. What an entry leaves out has its default.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::catalog::{EntryType, ExportedEntry, Relationship};
use super::{
    Amendment, Conformance, ElementName, Group, IfdPath, Name, Prime, Status, UserName, Word,
    WordOrder, is_default,
};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Export {
    pub order: Option<WordOrder>,
    pub words: Vec<Placed<WordEntry>>,
    pub classes: Vec<Placed<ClassEntry>>,
    pub elements: Vec<Placed<ElementEntry>>,
    pub groups: Vec<Placed<Group>>,
    pub waivers: Vec<Placed<WaiverEntry>>,
    pub types: Vec<Placed<EntryType>>,
    pub relationships: Vec<Placed<Relationship>>,
    pub entries: Vec<Placed<ExportedEntry>>,
}

/// Something with the line of the file that it came from; 0 for none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Placed<T>(pub usize, pub T);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WordEntry {
    pub word: Name,
    #[serde(default, skip_serializing_if = "is_default")]
    pub abbreviation: Option<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub others: Vec<Name>,
    /// It makes the word a prime word, as a description does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub group: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
}

impl From<Word> for WordEntry {
    fn from(Word { word, abbreviation, others, prime }: Word) -> Self {
        let Prime { group, description } = prime.unwrap_or_default();
        Self { word, abbreviation, others, group, description }
    }
}

impl From<WordEntry> for Word {
    fn from(WordEntry { word, abbreviation, others, group, description }: WordEntry) -> Self {
        let prime = Some(Prime { group, description }).filter(|prime| !is_default(prime));
        Self { word, abbreviation, others, prime }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ClassEntry {
    pub word: Name,
    #[serde(default, skip_serializing_if = "is_default")]
    pub code: Name,
    #[serde(flatten)]
    pub settings: Amendment,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ElementEntry {
    pub name: ElementName,
    /// Only where it is not what the words' abbreviations make.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mnemonic: Option<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub status: Option<Status>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub successor: Option<ElementName>,
    /// Unless this is false, its settings amend the defaults of its class.
    #[serde(default, skip_serializing_if = "is_default")]
    pub inherit: Option<bool>,
    #[serde(flatten)]
    pub settings: Amendment,
    #[serde(flatten)]
    pub origin: Provenance,
    #[serde(default, skip_serializing_if = "is_default")]
    pub change: Option<Box<ChangeEntry>>,
}

/// A later version that waits for a decision.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChangeEntry {
    /// They amend the version in force.
    #[serde(flatten)]
    pub settings: Amendment,
    #[serde(flatten)]
    pub origin: Provenance,
}

/// Left out, it is the next version, by whoever imports it, then.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Provenance {
    #[serde(skip_serializing_if = "is_default")]
    pub version: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub proposed_by: Option<UserName>,
    #[serde(skip_serializing_if = "is_default")]
    pub proposed_at: Option<Timestamp>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WaiverEntry {
    pub path: IfdPath,
    #[serde(default, skip_serializing_if = "is_default")]
    pub item: Option<Name>,
    #[serde(rename = "as")]
    pub conformance: Conformance,
    pub reason: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub by: Option<UserName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: Option<Timestamp>,
}
