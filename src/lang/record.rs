//! A record to be written, in terms that every language can spell.

use crate::model::DataType;

/// Its names are already spelled for the language. Its descriptions and values are users' text:
/// they may hold line ends, quotes and comment marks, and must stay text.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub name: String,
    pub description: String,
    pub fields: Vec<RecordField>,
    /// Field names.
    pub key: Vec<String>,
    pub alternate_keys: Vec<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct RecordField {
    pub name: String,
    /// The element's template, rendered with `name`.
    pub declaration: String,
    /// What `declaration` reads back as.
    pub data_type: DataType,
    /// More than 1 makes an array, or in SQL a table of its own that carries the key.
    pub occurs: u32,
    pub description: String,
    /// Level 88s in COBOL; elsewhere a check or a comment.
    pub conditions: Vec<RecordCondition>,
}

#[derive(Clone, Debug)]
pub struct RecordCondition {
    pub name: String,
    /// Without quotes; a range is `A thru C`.
    pub values: Vec<String>,
}
