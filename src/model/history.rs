//! Who did what, when and why.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{UserName, keyword_enum};

keyword_enum! {
    /// The kind of thing that an event happened to.
    pub enum Topic as "a topic of the history" {
        Element = "element",
        Word = "word",
        Class = "class",
        Group = "group",
        Waiver = "waiver",
        Dictionary = "dictionary",
        Directory = "directory",
        File = "file",
        Role = "role",
        /// An entry of the catalog, as `TYPE:NAME`.
        Catalog = "catalog",
        EntryType = "type",
        Relationship = "relationship",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    pub at: Timestamp,
    pub by: UserName,
    pub topic: Topic,
    /// The element's name, the file's path, and so on.
    pub subject: String,
    /// For people to read: `approved version 2`.
    pub action: String,
    pub reason: Option<String>,
}
