//! Logical data groups: the things that elements describe.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{ElementName, is_default};

/// What was said of a group. The elements of its prime words belong to it without being listed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub key: Vec<ElementName>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub alternate_keys: Vec<Vec<ElementName>>,
    /// In the order of a generated record, before those that are not listed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub members: Vec<ElementName>,
    /// The multi-valued members, each with the most values that it has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub multi_valued: BTreeMap<ElementName, u32>,
    /// Elements of its prime words that do not belong to it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub excluded: Vec<ElementName>,
}

impl Group {
    /// Group names are lower case, with one space between words.
    pub fn normal_name(name: &str) -> String {
        name.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Every element that it makes a member by name, in order and with repeats.
    pub fn listed(&self) -> impl Iterator<Item = &ElementName> {
        let unplaced_key = self.key.iter().filter(|name| !self.members.contains(name));
        unplaced_key
            .chain(&self.members)
            .chain(self.alternate_keys.iter().flatten())
            .chain(self.multi_valued.keys())
    }
}
