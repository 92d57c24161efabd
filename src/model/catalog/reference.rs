//! The names by which things in the catalog are known.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use super::{kind, normal_term};
use crate::model::{ElementName, Error, Group, IfdPath, Result};

const LONGEST_NAME: usize = 255;

/// `TYPE:NAME`, as in `screen:Customer inquiry`. It keeps its spelling, and compares without
/// regard to the case of ASCII letters unless it is a path.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct EntryRef(String);

impl EntryRef {
    pub fn new(kind: &str, name: &str) -> Result<Self> {
        let kind = normal_term(kind)?;
        let name = match kind.as_str() {
            kind::PATH => return Ok(Self::path(&name.parse()?)),
            kind::ELEMENT => return Ok(Self::element(&name.parse()?)),
            kind::GROUP => Group::normal_name(name),
            _ => name.split_whitespace().collect::<Vec<_>>().join(" "),
        };
        if !(1..=LONGEST_NAME).contains(&name.chars().count()) || name.contains(char::is_control) {
            return Err(Error::invalid(format!("'{name}' cannot be the name of a {kind}"))
                .hint(format!("use 1 to {LONGEST_NAME} printable characters")));
        }
        Ok(Self(format!("{kind}:{name}")))
    }

    /// For text that came from the database, and so is in normal form.
    pub fn trusted(text: &str) -> Self {
        Self(text.to_owned())
    }

    pub fn element(name: &ElementName) -> Self {
        Self(format!("{}:{name}", kind::ELEMENT))
    }

    pub fn path(path: &IfdPath) -> Self {
        Self(format!("{}:{path}", kind::PATH))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn kind(&self) -> &str {
        self.0.split_once(':').unwrap_or_default().0
    }

    pub fn name(&self) -> &str {
        self.0.split_once(':').unwrap_or_default().1
    }

    /// Not an element, a group or a path.
    pub fn is_entry(&self) -> bool {
        !kind::OUTSIDE.contains(&self.kind())
    }

    pub fn as_path(&self) -> Option<IfdPath> {
        (self.kind() == kind::PATH).then(|| self.name().parse().ok()).flatten()
    }

    fn folded(&self) -> impl Iterator<Item = u8> {
        let is_path = self.kind() == kind::PATH;
        self.0.bytes().map(move |byte| if is_path { byte } else { byte.to_ascii_lowercase() })
    }
}

impl PartialEq for EntryRef {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.cmp(other).is_eq()
    }
}

impl Eq for EntryRef {}

impl Ord for EntryRef {
    fn cmp(&self, other: &Self) -> Ordering {
        self.folded().cmp(other.folded())
    }
}

impl PartialOrd for EntryRef {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for EntryRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.folded().for_each(|byte| state.write_u8(byte));
    }
}

impl std::str::FromStr for EntryRef {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (kind, name) = text.split_once(':').ok_or_else(|| {
            Error::invalid(format!("'{text}' does not say what type it has"))
                .hint(format!("write TYPE:NAME, as in \"screen:{text}\""))
        })?;
        Self::new(kind, name)
    }
}

impl TryFrom<String> for EntryRef {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for EntryRef {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}
