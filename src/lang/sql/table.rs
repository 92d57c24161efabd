//! CREATE TABLE and ALTER TABLE.

use std::ops::Range;

use super::column::{Declaration, is_text, keys};
use super::element::{Element, Within, next_in_statement, starts_column, starts_statement};
use super::names::Qualified;
use super::reader::Reader;
use super::script::{Column, Creation, List};
use super::tokens::{Lexer, Token};
use super::types::is_type;
use crate::model::{Entry, EntryKind, Error};

/// What ALTER TABLE can add that is neither a column nor a constraint.
const OTHER_ADDITIONS: &[&str] = &[
    "PARTITION",
    "SUBPARTITION",
    "GENERATED",
    "VERSIONING",
    "SYSTEM",
    "RESTRICT",
    "CLONE",
    "QUERY",
    "MATERIALIZED",
    "ORGANIZE",
    "SECURITY",
    "OVERFLOW",
    "CLUSTERING",
    "SEARCH",
    "ROWGUIDCOL",
    "PERSISTED",
    "SPARSE",
    "MASKED",
    "NOT",
    "VALUES",
    "PARTITIONING",
    "DISTRIBUTE",
];

/// What begins another action, where a further column could stand after ADD and a comma.
const ACTIONS: &[&str] = &[
    "ADD",
    "ALTER",
    "CHANGE",
    "CHARACTER",
    "CLUSTER",
    "CONVERT",
    "DEFAULT",
    "DISABLE",
    "DROP",
    "ENABLE",
    "ENGINE",
    "FORCE",
    "INHERIT",
    "MODIFY",
    "NO",
    "ORDER",
    "OWNER",
    "RENAME",
    "REPLICA",
    "RESET",
    "SET",
    "VALIDATE",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Statement {
    Create,
    Alter,
}

impl<'a> Reader<'a> {
    pub fn create_table(&mut self, name: Qualified<'a>, line: u32, lead: Range<usize>) {
        let model = self.lexer.eat(&["LIKE"]).then(|| self.model()).flatten();
        let entry = self.script.add_table(&name, line);
        self.script.creations.push(Creation { entry, name, lead });
        if let Some(model) = model {
            self.copy_columns(model, entry, line);
        } else if self.open_list() {
            self.list(entry, Statement::Create);
        }
        while let Some(token) = next_in_statement(&mut self.lexer) {
            if token.is("COMMENT") {
                self.lexer.eat(&["="]);
                let text = self.lexer.next_if(is_text);
                self.describe(entry, text, false);
            }
        }
        self.script.layout.entries[entry].last_line = self.lexer.line();
    }

    /// Passes any clauses before the list of columns. A table made from a query, a type or another
    /// table has no list.
    fn open_list(&mut self) -> bool {
        if self.lexer.sees(&["("]) {
            return !self.lexer.sees(&["(", "SELECT"]) && self.lexer.eat(&["("]);
        }
        let mut ahead = self.lexer.clone();
        while let Some(token) = next_in_statement(&mut ahead).filter(|token| !token.is("AS")) {
            if token.is("(") && is_at_column(&ahead) {
                self.lexer = ahead;
                return true;
            }
        }
        false
    }

    /// Reads from just after the opening parenthesis to just after the closing one.
    fn list(&mut self, table: usize, statement: Statement) {
        let (list, first_line) = (self.script.lists.len(), self.lexer.line());
        self.script.lists.push(List { start: self.lexer.clone(), end: self.lexer.text.len() });
        let mut lead = self.lexer.offset();
        while !self.script.is_full() {
            if self.lexer.eat(&["LIKE"]) {
                if let Some(model) = self.model() {
                    self.copy_columns(model, table, self.lexer.line());
                }
                Element::read(&mut self.lexer, Within::List);
            }
            let element = Element::read(&mut self.lexer, Within::List);
            let is_whole = self.add(table, &element, lead, Some(list));
            let (line, mut ahead) = (self.lexer.line(), self.lexer.clone());
            lead = self.lexer.offset();
            let (line, error) = match ahead.next() {
                Some(token) if token.is(",") => {
                    self.lexer = ahead;
                    continue;
                }
                Some(token) if token.is(")") => {
                    self.lexer = ahead;
                    if !(self.lexer.sees(&[","]) && statement == Statement::Create) {
                        self.script.lists[list].end = token.start;
                        return;
                    }
                    (token.line, Error::invalid("a ) ends the table too early").hint("remove it"))
                }
                Some(token) if !starts_statement(&token, &ahead) => {
                    if !is_whole {
                        continue;
                    }
                    (line, Error::invalid("a comma is missing").hint("put one after this line"))
                }
                other => {
                    self.script.lists[list].end = other.map_or(ahead.offset(), |end| end.start);
                    let name = self.script.layout.entries[table].name.clone();
                    let error = Error::invalid(format!("the columns of {name} are not closed"));
                    let error = error.hint("put a ) after the last one");
                    return self.script.complain(first_line, Some(name), error);
                }
            };
            self.script.complain(line, None, error);
        }
    }

    /// Says whether the element was read without complaint.
    fn add(
        &mut self,
        table: usize,
        element: &Element<'a>,
        lead: usize,
        list: Option<usize>,
    ) -> bool {
        let Some((&first, last)) = element.tokens.first().zip(element.tokens.last()) else {
            return true;
        };
        if element.is_constraint() {
            match &element.soundness {
                Ok(()) => self.script.add_keys(table, keys(&element.tokens, None)),
                Err(error) => self.script.complain(first.line, None, error.clone()),
            }
            return element.soundness.is_ok();
        }
        let (name, last_line) = (first.value(), last.last_line());
        let read = match Declaration::of(element, &self.domains) {
            Ok(mut declaration) => {
                self.script.add_keys(table, keys(&element.tokens[1..], Some(&name)));
                let mut field = Entry {
                    last_line,
                    data_type: Some(declaration.representation.data_type.clone()),
                    written: declaration.representation.written.clone(),
                    is_item: true,
                    ..Entry::new(name, EntryKind::Field, 2, first.line)
                };
                if let Some(comment) = declaration.comment.take().filter(|text| !text.is_empty()) {
                    field.notes_mut().comment = Some(comment);
                }
                Some((self.script.add_field(table, field), declaration))
            }
            Err(error) => {
                let name = first.is_name().then_some(name);
                let error = error.at(name.as_deref().unwrap_or("a column cannot be read"));
                self.script.complain(first.line, name, error);
                None
            }
        };
        let (is_whole, lead, end) = (read.is_some(), lead..first.start, last.end());
        self.script.columns.push(Column { name: first, read, lead, end, last_line, list });
        is_whole
    }

    /// The table after LIKE, if this file declares it.
    fn model(&mut self) -> Option<usize> {
        self.script.tables.find(&Qualified::read(&mut self.lexer)?)
    }

    fn copy_columns(&mut self, model: usize, table: usize, line: u32) {
        for field in self.script.fields_of(model).to_vec() {
            let field = self.script.layout.entries[field].clone();
            let copy = Entry { line, last_line: line, is_item: false, notes: None, ..field };
            self.script.add_field(table, copy);
        }
    }

    pub fn alter_table(&mut self) {
        let Some(name) = Qualified::read_table(&mut self.lexer) else { return };
        let mut is_adding = false;
        while let Some(token) =
            next_in_statement(&mut self.lexer).filter(|_| !self.script.is_full())
        {
            // SQL Server lists several columns after one ADD.
            is_adding = token.is("ADD") || (is_adding && token.is(",") && self.adds_more());
            if is_adding {
                self.addition(&name);
            }
        }
    }

    fn adds_more(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let (Some(first), Some(second)) = (ahead.next(), ahead.next()) else { return false };
        first.is_name() && !first.is_any(ACTIONS) && (second.is_name() || second.is("("))
    }

    fn addition(&mut self, name: &Qualified) {
        let lead = self.lexer.offset();
        let is_column = self.lexer.eat(&["COLUMN"]);
        self.lexer.eat(&["IF", "NOT", "EXISTS"]);
        if self.lexer.eat(&["("]) || self.lexer.eat(&["COLUMNS", "("]) {
            let table = self.script.table_to_alter(name);
            return self.list(table, Statement::Alter);
        }
        let element = Element::read(&mut self.lexer, Within::Statement);
        let is_other = |first: &Token| {
            first.is_any(OTHER_ADDITIONS) && !element.tokens.get(1).is_some_and(is_type)
        };
        let adds_nothing = element.tokens.first().is_none_or(|first| !is_column && is_other(first))
            || (element.is_constraint()
                && element.soundness.is_ok()
                && keys(&element.tokens, None).is_empty());
        if !adds_nothing {
            let table = self.script.table_to_alter(name);
            self.add(table, &element, lead, None);
        }
    }
}

fn is_at_column(lexer: &Lexer) -> bool {
    let mut ahead = lexer.clone();
    ahead.next().is_some_and(|name| starts_column(&name, &ahead) || ahead.sees(&["FOR", "COLUMN"]))
}
