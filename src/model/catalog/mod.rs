//! The catalog: typed entries with attributes, joined by named two-way relationships.

mod entries;
mod found;
mod reference;
mod types;

pub use entries::*;
pub use found::*;
pub use reference::*;
use serde::{Deserialize, Serialize};
pub use types::*;

use super::{Error, Result};

/// The types that ndd itself gives a meaning to.
pub mod kind {
    pub const ELEMENT: &str = "element";
    pub const GROUP: &str = "group";
    /// A file or a directory of the IFD.
    pub const PATH: &str = "path";
    /// Kept elsewhere in the dictionary: they can be linked to, and have no entries.
    pub const OUTSIDE: &[&str] = &[ELEMENT, GROUP, PATH];

    pub const DATABASE: &str = "database";
    pub const FILE: &str = "file";
    pub const PROGRAM: &str = "program";
    pub const RECORD: &str = "record";
    pub const SYSTEM: &str = "system";
    pub const TABLE: &str = "table";
    pub const USER: &str = "user";
    pub const NEEDED: &[&str] = &[DATABASE, FILE, PROGRAM, RECORD, SYSTEM, TABLE, USER];
}

/// The relationships that ndd itself gives a meaning to.
pub mod verb {
    pub const CONTAINS: &str = "contains";
    pub const DECLARES: &str = "declares";
    pub const DESCRIBES: &str = "describes";
    pub const HOLDS: &str = "holds";
    pub const INCLUDES: &str = "includes";
    pub const OWNS: &str = "owns";
    pub const REFERS_TO: &str = "refers to";
    pub const NEEDED: &[&str] = &[CONTAINS, DECLARES, DESCRIBES, HOLDS, INCLUDES, OWNS, REFERS_TO];
}

/// All of it, each part in order. Which elements the items of files are is left to the where-used
/// index.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Catalog {
    #[serde(flatten)]
    pub schema: Schema,
    pub entries: Vec<CatalogEntry>,
    pub links: Vec<Link>,
}

const LONGEST_TERM: usize = 40;

/// The name of a type, an attribute or a relationship: lower-case words with one space between.
pub fn normal_term(text: &str) -> Result<String> {
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split([' ', '-', '_']).filter(|word| !word.is_empty()).collect();
    let is_sound = words.iter().all(|word| word.chars().all(char::is_alphanumeric));
    let term = words.join(" ");
    if !is_sound || !(1..=LONGEST_TERM).contains(&term.chars().count()) {
        return Err(Error::invalid(format!(
            "'{text}' cannot name a type, attribute or relationship"
        ))
        .hint(format!("use words of letters and digits, up to {LONGEST_TERM} characters")));
    }
    Ok(term)
}
