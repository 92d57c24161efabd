//! How a file is to be read, where its bytes do not say.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Name, keyword_enum};

/// A language's name on the command line and in stored files. `lang` knows which ones exist.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct LanguageId(Name);

impl LanguageId {
    pub const fn new(id: &'static str) -> Self {
        Self(Name::const_new(id))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for LanguageId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}

keyword_enum! {
    pub enum Encoding as "an encoding that ndd reads" {
        Utf8 = "utf-8" | "utf8" | "ascii",
        Utf16Le = "utf-16le" | "utf-16" | "utf16",
        Utf16Be = "utf-16be",
        Windows1252 = "windows-1252" | "cp1252" | "1252" | "latin1" | "latin-1" | "iso-8859-1",
        ShiftJis = "shift-jis" | "sjis" | "cp932" | "932" | "windows-31j",
        Ibm037 = "ibm-037" | "ibm037" | "cp037" | "037" | "37" | "ibm-37" | "ebcdic",
        Ibm273 = "ibm-273" | "ibm273" | "cp273" | "273",
        Ibm277 = "ibm-277" | "ibm277" | "cp277" | "277",
        Ibm297 = "ibm-297" | "ibm297" | "cp297" | "297",
        Ibm500 = "ibm-500" | "ibm500" | "cp500" | "500",
        Ibm1047 = "ibm-1047" | "ibm1047" | "cp1047" | "1047",
        Ibm1140 = "ibm-1140" | "ibm1140" | "cp1140" | "1140",
    }
}

keyword_enum! {
    /// Whose compiler decides sizes and alignment.
    #[derive(Default)]
    pub enum Dialect as "a dialect" {
        #[default]
        Ibm = "ibm",
        GnuCobol = "gnucobol",
    }
}

/// The columns that hold code, counted from 1. Fixed-format COBOL is `7-72`, with its indicator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Columns {
    pub left: u16,
    /// `None` when code runs to the end of the line.
    pub right: Option<u16>,
}

impl Columns {
    pub const FREE: Self = Self { left: 1, right: None };
    pub const FIXED: Self = Self { left: 7, right: Some(72) };
}

impl std::str::FromStr for Columns {
    type Err = super::Error;

    fn from_str(text: &str) -> super::Result<Self> {
        let range = || {
            let (left, right) = text.split_once(['-', ','])?;
            let left = left.trim().parse().ok().filter(|left| *left > 0)?;
            let right = match right.trim() {
                "" => None,
                right => Some(right.parse().ok().filter(|right| *right > left)?),
            };
            Some(Self { left, right })
        };
        match text.to_lowercase().as_str() {
            "free" => Ok(Self::FREE),
            "fixed" => Ok(Self::FIXED),
            _ => range().ok_or_else(|| {
                super::Error::invalid(format!("'{text}' is not a pair of margins"))
                    .hint("give the first and last column, as in 2-72, or fixed, or free")
            }),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.right {
            None if self.left == 1 => f.write_str("free"),
            None => write!(f, "{}-", self.left),
            Some(right) => write!(f, "{}-{right}", self.left),
        }
    }
}

impl TryFrom<String> for Columns {
    type Error = super::Error;

    fn try_from(text: String) -> super::Result<Self> {
        text.parse()
    }
}

impl From<Columns> for String {
    fn from(columns: Columns) -> Self {
        columns.to_string()
    }
}

/// Where code stands on a line, as set or as a reader found it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Margins {
    pub columns: Columns,
    pub tab_width: u8,
}

impl Default for Margins {
    fn default() -> Self {
        Self { columns: Columns::FREE, tab_width: 8 }
    }
}

/// What is left `None` is told from the file's name and content.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReadSettings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<LanguageId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<Encoding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub margins: Option<Columns>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tab_width: Option<std::num::NonZeroU8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dialect: Option<Dialect>,
}

impl ReadSettings {
    /// These settings, with `wider` filling in what they leave open.
    pub fn or(&self, wider: &Self) -> Self {
        Self {
            language: self.language.clone().or_else(|| wider.language.clone()),
            encoding: self.encoding.or(wider.encoding),
            margins: self.margins.or(wider.margins),
            tab_width: self.tab_width.or(wider.tab_width),
            dialect: self.dialect.or(wider.dialect),
        }
    }
}
