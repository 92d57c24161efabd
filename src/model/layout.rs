//! What a reader understood of a file.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{DataType, Margins, Name, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum EntryKind {
    Field,
    Group,
    Filler,
    Condition,
    Rename,
}

/// One declaration. Lines count from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// As written; empty when it has none.
    pub name: Name,
    pub kind: EntryKind,
    /// The level number, or the depth from 1 in a language that has none.
    pub level: u16,
    pub line: u32,
    pub last_line: u32,
    /// The index of the entry that holds this one, or that a condition tests.
    pub parent: Option<u32>,
    pub offset: Option<u64>,
    /// The bytes of one occurrence.
    pub size: Option<u64>,
    pub occurs: u64,
    pub data_type: Option<DataType>,
    /// The representation as written, with single spaces and what it inherits: `PIC X(30)`.
    pub written: Name,
    /// A data item that this very file declares, so that the audit counts it. That includes the
    /// group over a level-49 pair and leaves out the pair, and all that `LIKE`, a typedef or an
    /// include statement brought. An item always has a `data_type`.
    pub is_item: bool,
    /// The index in [`Layout::members`] of the included file that `line` is in.
    pub member: Option<u16>,
    pub notes: Option<Box<Notes>>,
}

impl Entry {
    pub fn new(name: impl Into<Name>, kind: EntryKind, level: u16, line: u32) -> Self {
        Self {
            name: name.into(),
            kind,
            level,
            line,
            last_line: line,
            parent: None,
            offset: None,
            size: None,
            occurs: 1,
            data_type: None,
            written: Name::default(),
            is_item: false,
            member: None,
            notes: None,
        }
    }

    pub fn notes_mut(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }
}

/// What few entries have, kept aside so that the many stay small.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Notes {
    /// A condition's values without their quotes; a range is `A thru C`.
    pub values: Vec<String>,
    /// The entry whose storage this one shares.
    pub redefines: Option<Name>,
    /// A description that the language itself attaches, as SQL's `COMMENT ON`.
    pub comment: Option<String>,
    /// A table's keys.
    pub keys: Vec<Key>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Key {
    #[serde(flatten)]
    pub kind: KeyKind,
    pub columns: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum KeyKind {
    Primary,
    Unique,
    Foreign { table: Name },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum ProblemKind {
    /// A declaration could not be read, or a limit was passed. The audit counts it as an item.
    Unreadable,
    /// An include statement could not be followed, so sizes and offsets may be unknown.
    Include,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Problem {
    pub line: u32,
    pub kind: ProblemKind,
    /// The declared name, where the reader got that far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<Name>,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

impl Problem {
    pub fn unreadable(line: u32, message: impl Into<String>) -> Self {
        Self {
            line,
            kind: ProblemKind::Unreadable,
            name: None,
            message: message.into(),
            hint: None,
        }
    }

    pub fn named(self, name: impl Into<Name>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// In source order.
    pub entries: Vec<Entry>,
    /// Lines are this file's: a problem inside an included file is of the kind `Include`, at the
    /// include statement, and its message names the place.
    pub problems: Vec<Problem>,
    /// The included files that entries came from.
    pub members: Vec<PathBuf>,
    /// The margins that were set or found.
    pub margins: Margins,
    /// A whole program rather than an include file.
    pub is_program: bool,
}

impl Layout {
    /// What is left of a file that passes [`limits::ENTRIES`] on `line`.
    pub fn too_large(line: u32) -> Self {
        let message = format!("the limit of {} entries a file is passed", limits::ENTRIES);
        let problem = Problem::unreadable(line, message)
            .hint("split the file, or copy fewer structures into each other");
        Self { problems: vec![problem], ..Self::default() }
    }

    /// The data items, each with its index in `entries`.
    pub fn items(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.entries.iter().enumerate().filter(|(_, entry)| entry.is_item)
    }

    /// The groups around an entry, innermost first.
    pub fn ancestors<'a>(&'a self, entry: &Entry) -> impl Iterator<Item = &'a Entry> + use<'a> {
        let parent = |entry: &Entry| self.entries.get(entry.parent? as usize);
        std::iter::successors(parent(entry), move |entry| parent(entry))
    }

    /// The outermost group around an entry: its record, structure or table.
    pub fn record_of(&self, entry: &Entry) -> Option<&Entry> {
        self.ancestors(entry).last()
    }
}
