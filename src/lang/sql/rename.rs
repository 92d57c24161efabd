//! Finding every place where a script names a table or a column.

use rustc_hash::{FxHashMap, FxHashSet};

use super::element::starts_statement;
use super::names::{Qualified, Tables};
use super::page::Splice;
use super::script::Script;
use super::tokens::{Kind, Lexer, Token};
use super::words::spell_like;
use crate::model::{Error, Result};

/// After these comes the table that the rest of the statement is about.
const SUBJECTS: &[&str] = &["TABLE", "INTO", "INSERT", "ON", "COPY", "UPDATE", "DECLARE", "FROM"];
/// After these comes a table that the statement only mentions.
const OBJECTS: &[&str] = &["REFERENCES", "JOIN", "LIKE", "TABLES", "IDENTITY_INSERT"];
/// The words that a column's name can follow. After any other, the same spelling is a keyword or
/// the name of something else.
const BEFORE_COLUMNS: &[&str] = &[
    "ADD", "AFTER", "ALTER", "AND", "BETWEEN", "BY", "CASE", "CHANGE", "COLUMN", "DROP", "ELSE",
    "EXISTS", "FOR", "MODIFY", "NOT", "OF", "OR", "SET", "THEN", "WHEN", "WHERE",
];

/// The splices that give entries their new names.
pub fn references(code: &str, script: &Script, names: &[(usize, String)]) -> Result<Vec<Splice>> {
    let names: FxHashMap<_, _> =
        names.iter().map(|(entry, name)| (*entry, name.as_str())).collect();
    refuse_twins(script, &names)?;
    let mut search = Search {
        script,
        names,
        tables: script.tables.clone(),
        created: script.creations.iter().map(|it| (it.name.name.start, it.entry)).collect(),
        splices: Vec::new(),
    };
    for column in &script.columns {
        search.note(column.entry(), &column.name);
    }
    for (entry, token) in &script.mentions {
        search.note(Some(*entry), token);
    }
    search.statements(Lexer::new(code));
    Ok(search.splices)
}

fn refuse_twins(script: &Script, names: &FxHashMap<usize, &str>) -> Result<()> {
    let mut seen = FxHashMap::default();
    for (index, entry) in script.layout.items() {
        let new = names.get(&index).copied();
        let name = new.unwrap_or(&entry.name);
        let twin = seen.insert((entry.parent, name.to_uppercase()), (new, &entry.name));
        if let Some((theirs, old)) = twin
            && new.or(theirs).is_some()
            && !old.eq_ignore_ascii_case(&entry.name)
        {
            return Err(Error::refused(format!("the table would have two columns named {name}"))
                .hint(format!("keep the name of {old} or of {}", entry.name)));
        }
    }
    Ok(())
}

struct Search<'s> {
    script: &'s Script<'s>,
    names: FxHashMap<usize, &'s str>,
    tables: Tables,
    /// The entry of the table whose CREATE has its name at an offset.
    created: FxHashMap<usize, usize>,
    splices: Vec<Splice>,
}

impl Search<'_> {
    fn note(&mut self, entry: Option<usize>, token: &Token) {
        if let Some(name) = entry.and_then(|entry| self.names.get(&entry)) {
            self.splices.push((token.span(), spell_like(name, token)));
        }
    }

    fn note_column(&mut self, table: Option<usize>, token: &Token) {
        self.note(table.and_then(|table| self.script.field_named(table, token)), token);
    }

    fn statements(&mut self, mut lexer: Lexer) {
        let columns = self.script.columns.iter().filter_map(|column| column.read.as_ref());
        let types: FxHashSet<_> = columns.map(|(_, read)| read.type_span.start).collect();
        // The table of the statement, and that of the parentheses after REFERENCES.
        let (mut subject, mut referenced) = (None, None);
        let mut previous: Option<Token> = None;
        loop {
            let from = lexer.clone();
            let Some(token) = lexer.next() else { break };
            let before = previous.replace(token);
            if token.is(")") {
                referenced = None;
            } else if lexer.skip_foreign(&token) || token.is_any(&["VALUES", "SELECT"]) {
                subject = None;
            } else if starts_statement(&token, &lexer) {
                (subject, referenced) = (None, None);
            } else if token.is("REFERENCES") {
                let table = self.table(&mut lexer);
                referenced = lexer.sees(&["("]).then_some(table);
            } else if token.is_any(SUBJECTS) || token.is_any(OBJECTS) {
                let table = self.table(&mut lexer);
                subject = subject.or(table.filter(|_| token.is_any(SUBJECTS)));
            } else if token.is_name() && lexer.sees(&["."]) {
                lexer = from;
                self.qualified_column(&mut lexer);
            } else if token.is_name()
                && !types.contains(&token.start)
                && before.is_some_and(|before| may_be_column(&before, &token, &lexer))
            {
                self.note_column(referenced.unwrap_or(subject), &token);
            }
        }
    }

    /// Takes the name that comes next if it is a table's, or one after REFERENCES with a list.
    fn table(&mut self, lexer: &mut Lexer) -> Option<usize> {
        let mut ahead = lexer.clone();
        let name = Qualified::read_table(&mut ahead)?;
        if let Some(entry) = self.created.get(&name.name.start) {
            self.tables.insert(&name, *entry);
        }
        let table = self.tables.find(&name);
        if table.is_some() || (ahead.sees(&["("]) && !name.name.is_any(SUBJECTS)) {
            *lexer = ahead;
        }
        self.note(table, &name.name);
        table
    }

    fn qualified_column(&mut self, lexer: &mut Lexer) -> Option<()> {
        let name = Qualified::read(lexer)?;
        let owner = name.owner()?;
        let table = self.tables.find(&owner)?;
        self.script.field_named(table, &name.name)?;
        self.note(Some(table), &owner.name);
        self.note_column(Some(table), &name.name);
        Some(())
    }
}

/// `date(x)` calls a function, while MySQL's `name(10)` is the start of a column.
fn may_be_column(before: &Token, token: &Token, after: &Lexer) -> bool {
    let mut ahead = after.clone();
    let is_call = token.kind == Kind::Word
        && ahead.eat(&["("])
        && ahead.next().is_none_or(|first| first.kind != Kind::Number);
    let is_keyword = token.is("KEY") && before.is_any(&[",", "ADD"]) && !after.sees(&[")"]);
    let has_place = match before.kind {
        Kind::Symbol => !before.is_any(&[")", ":", "."]),
        _ => before.is_any(BEFORE_COLUMNS),
    };
    has_place && !is_call && !is_keyword
}
