//! Finding the statements that matter among all the others.
//!
//! Scripts end statements with `;`, `GO`, `/`, a terminator of their own or nothing, so a statement
//! is found by its first words rather than by the end of the one before.

use rustc_hash::FxHashSet;

use super::column::listed;
use super::element::{Element, Within, next_in_statement};
use super::names::Qualified;
use super::script::Script;
use super::tokens::{Kind, Lexer, Token};
use super::types::{self, Domains};
use crate::model::{Error, Key, KeyKind, Layout, Name};

/// What may stand between CREATE and the kind of thing created.
const MODIFIERS: &[&str] = &[
    "OR",
    "REPLACE",
    "ALTER",
    "GLOBAL",
    "LOCAL",
    "PRIVATE",
    "TEMPORARY",
    "TEMP",
    "UNLOGGED",
    "FOREIGN",
    "EXTERNAL",
    "VIRTUAL",
    "IMMUTABLE",
    "BLOCKCHAIN",
    "SHARDED",
    "DUPLICATED",
    "SUMMARY",
    "DISTINCT",
    "UNIQUE",
    "CLUSTERED",
    "NONCLUSTERED",
    "EDITIONABLE",
    "NONEDITIONABLE",
];

pub struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub script: Script<'a>,
    pub domains: Domains,
    /// A routine has begun, and no batch or other definition since.
    is_in_routine: bool,
}

pub fn read(text: &str) -> Script<'_> {
    let mut reader = Reader {
        lexer: Lexer::new(text),
        script: Script::default(),
        domains: Domains::default(),
        is_in_routine: false,
    };
    reader.statements();
    if reader.script.is_full() {
        let mut refused = Script::default();
        refused.layout = Layout::too_large(reader.lexer.line());
        return refused;
    }
    let mut script = reader.script;
    script.layout.problems.sort_by_key(|problem| problem.line);
    for notes in script.layout.entries.iter_mut().filter_map(|entry| entry.notes.as_mut()) {
        drop_repeated(&mut notes.keys);
    }
    script
}

/// Db2 backs each key with a unique index, which is no further key.
fn drop_repeated(keys: &mut Vec<Key>) {
    let columns = |key: &Key| key.columns.iter().map(Name::to_uppercase).collect::<Vec<_>>();
    let primary = keys.iter().filter(|key| key.kind == KeyKind::Primary);
    let mut seen: FxHashSet<_> = primary.map(columns).collect();
    keys.retain(|key| key.kind != KeyKind::Unique || seen.insert(columns(key)));
}

/// The modifiers after CREATE.
pub fn modifiers<'a>(lexer: &mut Lexer<'a>) -> Vec<Token<'a>> {
    std::iter::from_fn(|| lexer.next_if(|token| token.is_any(MODIFIERS))).take(8).collect()
}

impl<'a> Reader<'a> {
    fn statements(&mut self) {
        let mut names_a_right = false;
        while !self.script.is_full() {
            let before = self.lexer.offset();
            let Some(token) = self.lexer.next() else { break };
            self.is_in_routine &= !(token.starts_line && token.is_any(&["GO", "/", "DELIMITER"]));
            if self.lexer.skip_foreign(&token) {
                continue;
            }
            match token.kind {
                Kind::Word if !names_a_right => self.statement(token, before),
                Kind::Literal if token.text.starts_with('$') => self.is_in_routine = false,
                Kind::Unclosed if token.text.starts_with("/*") => {
                    let error = Error::invalid("this comment is not closed").hint("end it with */");
                    self.script.complain(token.line, None, error);
                }
                _ => {}
            }
            names_a_right = token.is_any(&[",", "GRANT", "REVOKE", "DENY", "AUDIT", "SHOW"]);
        }
    }

    fn statement(&mut self, first: Token<'a>, before: usize) {
        if first.is("CREATE") {
            self.create(first, before);
        } else if first.is("ALTER") && self.lexer.eat(&["TABLE"]) {
            self.alter_table();
        } else if first.is("DECLARE") {
            self.declare(first, before);
        } else if first.is_any(&["COMMENT", "LABEL"]) && self.lexer.eat(&["ON"]) {
            self.comment_on(first.is("COMMENT"));
        } else if first.is("sp_addextendedproperty") {
            self.extended_property();
        }
    }

    fn create(&mut self, first: Token<'a>, before: usize) {
        let modifiers = modifiers(&mut self.lexer);
        let has = |words: &[&str]| modifiers.iter().any(|modifier| modifier.is_any(words));
        if self.lexer.eat(&["TABLE"]) {
            let Some(name) = Qualified::read_table(&mut self.lexer) else {
                let error = Error::invalid("CREATE TABLE has no name").hint("name the table");
                return self.script.complain(first.line, None, error);
            };
            let is_temporary = name.name.text.starts_with('#')
                || (has(&["TEMPORARY", "TEMP"]) && !has(&["GLOBAL"]));
            self.is_in_routine &= is_temporary;
            if !self.is_in_routine {
                self.create_table(name, first.line, before..first.start);
            }
        } else if has(&["UNIQUE"]) {
            self.unique_index();
        } else if self.lexer.next_if(|token| token.is_any(&["DOMAIN", "TYPE"])).is_some() {
            self.domain();
        } else if let Some(kind) = self.lexer.peek() {
            self.is_in_routine |=
                kind.is_any(&["PROCEDURE", "PROC", "FUNCTION", "TRIGGER", "DEFINER"]);
        }
    }

    /// Db2's `DECLARE name TABLE (...)`, which is not SQL Server's table variable.
    fn declare(&mut self, first: Token<'a>, before: usize) {
        let mut ahead = self.lexer.clone();
        let Some(name) = Qualified::read(&mut ahead) else { return };
        let is_table = !name.name.text.starts_with('@') && ahead.sees(&["TABLE", "("]);
        if is_table && ahead.eat(&["TABLE"]) {
            self.lexer = ahead;
            self.create_table(name, first.line, before..first.start);
        }
    }

    /// An index over some of the rows only is no key.
    fn unique_index(&mut self) -> Option<()> {
        while !next_in_statement(&mut self.lexer)?.is("ON") {}
        let table = self.script.tables.find(&Qualified::read_table(&mut self.lexer)?)?;
        let tokens = Element::read(&mut self.lexer, Within::Statement).tokens;
        let is_whole = !tokens.iter().any(|token| token.is("WHERE"));
        let columns = listed(&tokens).filter(|columns| is_whole && !columns.is_empty())?;
        self.script.add_keys(table, vec![Key { kind: KeyKind::Unique, columns }]);
        Some(())
    }

    /// A name for a built-in type: a domain, a distinct type or an alias type.
    fn domain(&mut self) -> Option<()> {
        let name = Qualified::read(&mut self.lexer)?.name.key();
        self.lexer.next_if(|token| token.is_any(&["AS", "FROM"]));
        self.lexer.peek().filter(|first| types::is_type(first) && !first.is("ENUM"))?;
        let tokens = Element::read(&mut self.lexer, Within::Statement).tokens;
        let (representation, _) = types::read(&tokens, &self.domains).ok()?;
        self.domains.insert(name, representation.data_type);
        Some(())
    }
}
