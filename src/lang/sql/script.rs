//! What a script declares, and where in its text.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::column::Declaration;
use super::names::{Qualified, Tables};
use super::tokens::{Lexer, Token};
use crate::model::{Entry, EntryKind, Error, Key, Layout, Name, Problem, limits};

#[derive(Default)]
pub struct Script<'a> {
    pub layout: Layout,
    pub tables: Tables,
    pub creations: Vec<Creation<'a>>,
    pub lists: Vec<List<'a>>,
    pub columns: Vec<Column<'a>>,
    /// Where a statement that comments on an entry names it.
    pub mentions: Vec<(usize, Token<'a>)>,
    /// Each table's columns in order, and each column by its table and key.
    members: FxHashMap<usize, Vec<usize>>,
    by_name: FxHashMap<(usize, Name), usize>,
}

/// A CREATE TABLE.
pub struct Creation<'a> {
    pub entry: usize,
    pub name: Qualified<'a>,
    /// From the token before to the start of the statement.
    pub lead: Range<usize>,
}

/// Columns and constraints in parentheses.
pub struct List<'a> {
    /// Just after the opening parenthesis.
    pub start: Lexer<'a>,
    /// Where the closing parenthesis, or what came instead of it, begins.
    pub end: usize,
}

pub struct Column<'a> {
    pub name: Token<'a>,
    /// Its entry and its declaration, unless it could not be read.
    pub read: Option<(usize, Declaration)>,
    /// From the element before to the name.
    pub lead: Range<usize>,
    pub end: usize,
    pub last_line: u32,
    /// The index of its list. A column after a bare ADD has none.
    pub list: Option<usize>,
}

impl Column<'_> {
    pub fn entry(&self) -> Option<usize> {
        self.read.as_ref().map(|(entry, _)| *entry)
    }
}

impl<'a> Script<'a> {
    pub fn is_full(&self) -> bool {
        self.layout.entries.len() + self.layout.problems.len() > limits::ENTRIES
    }

    pub fn add_table(&mut self, name: &Qualified, line: u32) -> usize {
        let entry = self.layout.entries.len();
        self.layout.entries.push(Entry::new(name.name.value(), EntryKind::Group, 1, line));
        self.tables.insert(name, entry);
        entry
    }

    /// A table that another file creates gets an entry here too, to hold what this file adds.
    pub fn table_to_alter(&mut self, name: &Qualified) -> usize {
        self.tables.find(name).unwrap_or_else(|| self.add_table(name, name.name.line))
    }

    pub fn add_field(&mut self, table: usize, field: Entry) -> usize {
        let entry = self.layout.entries.len();
        self.members.entry(table).or_default().push(entry);
        self.by_name.insert((table, field.name.trim_end().to_uppercase().into()), entry);
        self.layout.entries.push(Entry { parent: Some(table as u32), ..field });
        entry
    }

    pub fn fields_of(&self, table: usize) -> &[usize] {
        self.members.get(&table).map_or(&[], Vec::as_slice)
    }

    pub fn field_named(&self, table: usize, name: &Token) -> Option<usize> {
        self.by_name.get(&(table, name.key())).copied()
    }

    pub fn add_keys(&mut self, table: usize, keys: Vec<Key>) {
        if !keys.is_empty() {
            self.layout.entries[table].notes_mut().keys.extend(keys);
        }
    }

    pub fn complain(&mut self, line: u32, name: Option<Name>, error: Error) {
        let problem = Problem::unreadable(line, error.message);
        self.layout.problems.push(Problem { name, hint: error.hint, ..problem });
    }

    pub fn column_of(&self, entry: usize) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.entry() == Some(entry))
    }
}
