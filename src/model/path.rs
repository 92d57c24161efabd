//! Places inside an IFD.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Error, Result, keyword_enum};

/// A path from the anchor, as `prod/CUST.cpy`. It cannot hold `..`, so by its spelling it never
/// leaves the IFD. The anchor itself is the empty path.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct IfdPath(String);

impl IfdPath {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn is_anchor(&self) -> bool {
        self.0.is_empty()
    }

    /// The last part; empty for the anchor.
    pub fn name(&self) -> &str {
        self.0.rsplit('/').next().unwrap_or_default()
    }

    pub fn parent(&self) -> Option<Self> {
        let parent = self.0.rsplit_once('/').map_or("", |(parent, _)| parent);
        (!self.is_anchor()).then(|| Self(parent.to_owned()))
    }

    /// This path, then each directory above it, ending with the anchor.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<> {
        std::iter::successors(Some(self.clone()), Self::parent)
    }

    pub fn join(&self, below: &str) -> Result<Self> {
        if self.is_anchor() {
            return below.parse();
        }
        let joined = [&self.0, "/", below].concat();
        let is_name = !matches!(below, "" | "." | "..")
            && !below.bytes().any(|byte| matches!(byte, b'/' | 0));
        if is_name { Ok(Self(joined)) } else { joined.parse() }
    }

    /// What follows `directory` in this path: empty when they are the same.
    pub fn below(&self, directory: &Self) -> Option<&str> {
        let rest = self.0.strip_prefix(&directory.0)?;
        if rest.is_empty() || directory.is_anchor() { Some(rest) } else { rest.strip_prefix('/') }
    }

    pub fn is_within(&self, directory: &Self) -> bool {
        self.below(directory).is_some()
    }
}

impl std::str::FromStr for IfdPath {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.starts_with('/') || text.contains('\0') || text.split('/').any(|part| part == "..")
        {
            return Err(Error::refused(format!("{text} is not a path inside the IFD"))
                .hint("give it from the anchor, without '..', as in dev/CUST.cpy"));
        }
        let parts: Vec<&str> = text.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        Ok(Self(parts.join("/")))
    }
}

impl TryFrom<String> for IfdPath {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl fmt::Display for IfdPath {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(if self.is_anchor() { "." } else { &self.0 })
    }
}

/// Tells the IFDs that share a DED apart. It is made once, by `init`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct IfdId(pub String);

keyword_enum! {
    #[derive(Default)]
    pub enum DirectoryClass as "a class of directory" {
        Production = "production" | "prod",
        #[default]
        Development = "development" | "dev",
        Test = "test",
        Reference = "reference",
        Archive = "archive",
    }
}
