//! Entries, their links, and what following the links leads to.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize};

use super::{Effect, EntryRef};
use crate::model::{IfdPath, is_default};

/// An entry's attributes by name. Numbers, dates and flags are text too.
pub type Values = BTreeMap<String, String>;

/// What people said of something, over what ndd read of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CatalogEntry {
    pub entry: EntryRef,
    pub description: String,
    pub attributes: Values,
    /// The files in which ndd found it; none if it is only here because someone entered it.
    pub sources: Vec<IfdPath>,
}

impl CatalogEntry {
    pub fn new(entry: EntryRef) -> Self {
        Self { entry, description: String::new(), attributes: Values::new(), sources: Vec::new() }
    }

    /// Takes from `other` what this one does not say.
    pub fn fill_from(&mut self, other: Self) {
        if self.description.is_empty() {
            self.description = other.description;
        }
        for (name, value) in other.attributes {
            self.attributes.entry(name).or_insert(value);
        }
        self.sources.extend(other.sources);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Link {
    pub from: EntryRef,
    /// Its name, never its inverse.
    pub relationship: String,
    pub to: EntryRef,
}

impl Link {
    pub fn new(from: EntryRef, relationship: &str, to: EntryRef) -> Self {
        Self { from, relationship: relationship.to_owned(), to }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {}", self.from, self.relationship, self.to)
    }
}

/// A link as it reads from one of its ends: `part of system:Billing`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Step {
    pub verb: String,
    pub entry: EntryRef,
    /// ndd read it from a file, so it cannot be unlinked.
    pub automatic: bool,
}

/// Something that links lead to, with the shortest way there.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reached {
    pub entry: EntryRef,
    pub description: String,
    /// The names of the users who own it.
    pub owners: Vec<String>,
    /// `Nothing` where links were followed without regard to a change.
    pub effect: Effect,
    pub from: EntryRef,
    /// The last one ends at `entry`.
    pub steps: Vec<Step>,
}

impl Reached {
    /// The last link that led to it, from which the way back can be read.
    pub fn last_link(&self) -> String {
        let mut back = self.steps.iter().rev();
        let verb = back.next().map_or("", |step| &step.verb);
        // `shows` and `refers to` stand alone; `shown on` and `part of` do not.
        let is = if verb.split(' ').next().is_some_and(|first| first.ends_with('s')) {
            ""
        } else {
            "is "
        };
        format!("{} {is}{verb} it", back.next().map_or(&self.from, |step| &step.entry))
    }
}

/// An entry as it is exported and imported.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ExportedEntry {
    #[serde(rename = "type")]
    pub kind: String,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "as_text")]
    pub attributes: Values,
    /// By the verb that reads from this entry. A link is given at one of its ends.
    #[serde(default, skip_serializing_if = "is_default")]
    pub links: BTreeMap<String, Vec<EntryRef>>,
}

fn as_text<'de, D: Deserializer<'de>>(from: D) -> Result<Values, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "an attribute is text, a whole number, a date, true or false")]
    enum Written {
        Text(String),
        Number(i64),
        Flag(bool),
    }
    let text = |written| match written {
        Written::Text(text) => text,
        Written::Number(number) => number.to_string(),
        Written::Flag(flag) => flag.to_string(),
    };
    let written = BTreeMap::<String, Written>::deserialize(from)?;
    Ok(written.into_iter().map(|(name, value)| (name, text(value))).collect())
}
