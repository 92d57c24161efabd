//! Data elements: named, versioned definitions.

use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Attributes, Error, Name, Result, UserName, is_default, keyword_enum};

/// Lower-case words with one space between them: `customer bill to name`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "Name")]
pub struct ElementName(Name);

impl ElementName {
    /// For words that came from the vocabulary or the database, and so are in normal form.
    pub fn trusted(words: impl Into<Name>) -> Self {
        Self(words.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        // On words this short, a list of characters is searched quicker than one character is.
        self.0.split([' '])
    }
}

impl std::str::FromStr for ElementName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let words: Vec<&str> =
            lower.split([' ', '\u{a0}', '-', '_']).filter(|word| !word.is_empty()).collect();
        if words.is_empty() || !words.iter().all(|word| word.chars().all(char::is_alphanumeric)) {
            return Err(Error::invalid(format!("'{text}' is not an element name"))
                .hint("use words of letters and digits, as in \"customer bill to name\""));
        }
        Ok(Self(words.join(" ").into()))
    }
}

impl TryFrom<Name> for ElementName {
    type Error = Error;

    fn try_from(text: Name) -> Result<Self> {
        let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit();
        let is_normal =
            text.split([' ']).all(|word| !word.is_empty() && word.bytes().all(is_plain));
        if is_normal { Ok(Self(text)) } else { text.parse() }
    }
}

impl Borrow<str> for ElementName {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for ElementName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}

keyword_enum! {
    pub enum Status as "a status" {
        Proposed = "proposed",
        Standard = "standard",
        Rejected = "rejected",
        Retired = "retired",
    }
}

/// One value of a coded element.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Code {
    pub value: String,
    pub meaning: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Nature {
    #[default]
    Natural,
    Coded {
        codes: Vec<Code>,
    },
    Derived {
        formula: String,
    },
}

impl Nature {
    pub fn codes(&self) -> &[Code] {
        match self {
            Self::Coded { codes } => codes,
            _ => &[],
        }
    }

    pub fn formula(&self) -> &str {
        match self {
            Self::Derived { formula } => formula,
            _ => "",
        }
    }
}

/// What an element means to people.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Meaning {
    /// At most ten lines of forty characters.
    #[serde(skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(skip_serializing_if = "is_default")]
    pub long_description: String,
    /// Other item names that mean this element, without a file's prefix.
    #[serde(skip_serializing_if = "is_default")]
    pub aliases: Vec<Name>,
    #[serde(skip_serializing_if = "is_default")]
    pub keywords: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub nature: Nature,
}

/// All that one version of an element says.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Definition {
    pub attributes: Attributes,
    pub meaning: Meaning,
}

impl From<Attributes> for Definition {
    fn from(attributes: Attributes) -> Self {
        Self { attributes, meaning: Meaning::default() }
    }
}

/// One version of an element, whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Element {
    pub name: ElementName,
    pub mnemonic: Name,
    pub version: u32,
    pub status: Status,
    #[serde(flatten)]
    pub definition: Definition,
    pub proposed_by: UserName,
    pub proposed_at: Timestamp,
    /// What to use in place of a retired element.
    pub successor: Option<ElementName>,
}

/// The version of an element that is in force, with no more than an audit needs of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standard {
    pub name: ElementName,
    /// The words' standard abbreviations, as `CUST-NAME`. Each language's name is made from it.
    pub mnemonic: Name,
    pub version: u32,
    pub status: Status,
    /// Shared, since a large dictionary has few distinct ones.
    pub attributes: Arc<Attributes>,
    /// The keys besides the mnemonic that find it: its aliases, and names that a language's
    /// length limit or reserved words made differ.
    #[serde(default, skip_serializing_if = "is_default")]
    pub other_keys: Vec<Name>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub successor: Option<ElementName>,
}
