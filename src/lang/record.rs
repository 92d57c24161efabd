//! A record to be written, in terms that every language can spell.

use crate::model::DataType;
use crate::text::printable_line;

/// What a comment's line can hold after the indentation and between its marks.
const COMMENT_WIDTH: usize = 58;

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

impl Record {
    /// Its description and its keys, as block comments.
    pub fn heading(&self) -> Vec<String> {
        let mut lines = block_comment("", &self.description);
        let alternates = self.alternate_keys.iter().map(|key| ("Alternate key", key));
        for (title, key) in [("Key", &self.key)].into_iter().chain(alternates) {
            if !key.is_empty() {
                lines.extend(block_comment("", &format!("{title}: {}", key.join(", "))));
            }
        }
        lines
    }
}

/// Whole comments, one a line, in which no text can end or start another.
pub fn block_comment(indent: &str, text: &str) -> Vec<String> {
    let text = text.replace("*/", "* /").replace("/*", "/ *");
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let characters: Vec<char> = printable_line(word).chars().collect();
        for part in characters.chunks(COMMENT_WIDTH) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + part.len() < COMMENT_WIDTH => {
                    line.extend([&' '].into_iter().chain(part));
                }
                _ => lines.push(part.iter().collect()),
            }
        }
    }
    lines.iter().map(|line| format!("{indent}/* {line} */")).collect()
}
