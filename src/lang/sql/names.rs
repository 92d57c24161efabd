//! Qualified names, and finding the table that one means.

use rustc_hash::FxHashMap;

use super::tokens::{Kind, Lexer, Token};
use crate::model::Name;

/// The last parts of a name such as `shop.dbo.customer`.
#[derive(Clone, Copy)]
pub struct Qualified<'a> {
    pub name: Token<'a>,
    qualifiers: [Option<Token<'a>>; 2],
}

impl<'a> Qualified<'a> {
    pub fn bare(name: Token<'a>) -> Self {
        Self { name, qualifiers: [None; 2] }
    }

    pub fn within(schema: Option<Token<'a>>, name: Token<'a>) -> Self {
        Self { name, qualifiers: [schema, None] }
    }

    /// Db2 for i also writes `library/table`.
    pub fn read(lexer: &mut Lexer<'a>) -> Option<Self> {
        let mut whole = Self::bare(part(lexer)?);
        let joins = |token: &Token| token.is(".") || (token.is("/") && !token.starts_line);
        while lexer.next_if(joins).is_some() {
            while lexer.eat(&["."]) {}
            let Some(name) = part(lexer) else { break };
            whole = Self { name, qualifiers: [Some(whole.name), whole.qualifiers[0]] };
        }
        Some(whole)
    }

    /// The name of a table, after the words that may stand before it.
    pub fn read_table(lexer: &mut Lexer<'a>) -> Option<Self> {
        let _ = lexer.eat(&["IF", "NOT", "EXISTS"]) || lexer.eat(&["IF", "EXISTS"]);
        lexer.eat(&["ONLY"]);
        Self::read(lexer)
    }

    /// The table of `table.column`.
    pub fn owner(&self) -> Option<Self> {
        Some(Self::within(self.qualifiers[1], self.qualifiers[0]?))
    }

    fn schema(&self) -> Option<Name> {
        self.qualifiers[0].map(|schema| schema.key())
    }
}

/// A name, or an installer's placeholder that stands for one: `<DB>`, `&SCHEMA`, `${prefix}user`.
fn part<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    let is_mark = |token: &Token| token.is_any(&["<", ">", "&", "{", "}", "%", ":", "-", "?"]);
    let mut part =
        lexer.next_if(|token| token.is_name() || token.kind == Kind::Literal || is_mark(token))?;
    while matches!(part.kind, Kind::Word | Kind::Symbol) {
        let end = part.end();
        let continues = |token: &Token| {
            token.start == end
                && (is_mark(token) || matches!(token.kind, Kind::Word | Kind::Number))
        };
        let Some(next) = lexer.next_if(continues) else { break };
        part = Token { kind: Kind::Word, text: &lexer.text[part.start..next.end()], ..part };
    }
    Some(part)
}

/// The entries of a file's tables. Of two with one name, the later is meant.
#[derive(Clone, Default)]
pub struct Tables {
    exact: FxHashMap<(Option<Name>, Name), usize>,
    in_any_schema: FxHashMap<Name, usize>,
}

impl Tables {
    pub fn insert(&mut self, table: &Qualified, entry: usize) {
        self.exact.insert((table.schema(), table.name.key()), entry);
        self.in_any_schema.insert(table.name.key(), entry);
    }

    /// A schema counts only where both the declaration and the reference have one.
    pub fn find(&self, table: &Qualified) -> Option<usize> {
        let name = table.name.key();
        let exact = |schema| self.exact.get(&(schema, name.clone()));
        let found = match table.schema() {
            None => self.in_any_schema.get(&name),
            schema => exact(schema).or_else(|| exact(None)),
        };
        found.copied()
    }
}
