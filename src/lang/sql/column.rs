//! One column's declaration, and the keys that a column or a constraint declares.

use std::ops::Range;

use super::element::{Element, Within};
use super::tokens::{Kind, Lexer, Token, begins};
use super::types::{self, Domains, FOR_BIT_DATA};
use super::words::is_clause;
use crate::lang::Representation;
use crate::model::{Category, Error, Key, KeyKind, Name, Result};

pub struct Declaration {
    pub representation: Representation,
    /// Empty, at the place for a type, when the column has none.
    pub type_span: Range<usize>,
    /// Db2's FOR BIT DATA, where other clauses part it from the type.
    pub bit_data: Option<Range<usize>>,
    /// SQL Server's `total AS price * quantity`, which can have no type.
    pub is_computed: bool,
    pub is_not_null: bool,
    pub comment: Option<String>,
    pub end: usize,
}

impl Declaration {
    /// Reads a column that stands alone, with or without its comma.
    pub fn read(text: &str) -> Result<Self> {
        let mut lexer = Lexer::new(text);
        let declaration = Self::of(&Element::read(&mut lexer, Within::List), &Domains::default())?;
        let _ = lexer.eat(&[","]) || lexer.eat(&[";"]);
        if declaration.type_span.is_empty() || lexer.next().is_some() {
            return Err(Error::invalid(format!("'{}' is not one column with a type", text.trim()))
                .hint("write it as in NAME CHAR(SIZE),"));
        }
        Ok(declaration)
    }

    pub fn of(element: &Element, domains: &Domains) -> Result<Self> {
        element.soundness.clone()?;
        let (name, rest) = split_name(&element.tokens)?;
        let (mut representation, taken) = match rest.first() {
            Some(first) if !is_clause(first) || types::is_type(first) => {
                types::read(rest, domains)?
            }
            Some(first) if first.is_any(&["UNSIGNED", "VARYING"]) => types::read(rest, domains)?,
            _ => (Representation { written: Name::default(), data_type: types::untyped() }, 0),
        };
        let (type_tokens, clauses) = rest.split_at(taken);
        let bit_data = find(clauses, FOR_BIT_DATA)
            .filter(|_| representation.data_type.category == Category::Text);
        if bit_data.is_some() {
            representation.data_type = types::as_bit_data(representation.data_type);
            representation.written.push_str(" FOR BIT DATA");
        }
        let comment = find(clauses, &["COMMENT"]).and_then(|at| clauses.get(at + 1));
        Ok(Self {
            representation,
            type_span: span(type_tokens).unwrap_or(name.end()..name.end()),
            bit_data: bit_data.map(|at| rest[taken + at - 1].end()..clauses[at + 2].end()),
            is_computed: begins(rest, &["AS"]) || begins(rest, &["GENERATED"]),
            is_not_null: find(clauses, &["NOT", "NULL"]).is_some(),
            comment: comment.filter(|text| is_text(text)).map(|text| text.value().into()),
            end: element.tokens.last().map_or(name.end(), Token::end),
        })
    }
}

/// MySQL takes double quotes around a literal, and SQLite single ones around a name.
pub fn is_text(token: &Token) -> bool {
    matches!(token.kind, Kind::Literal | Kind::Quoted)
}

fn span(tokens: &[Token]) -> Option<Range<usize>> {
    Some(tokens.first()?.start..tokens.last()?.end())
}

/// The last token of the name, and what follows. Db2 for i gives a column a short name as well.
fn split_name<'t, 'a>(tokens: &'t [Token<'a>]) -> Result<(&'t Token<'a>, &'t [Token<'a>])> {
    match tokens {
        [_, word, column, short, rest @ ..] if word.is("FOR") && column.is("COLUMN") => {
            Ok((short, rest))
        }
        [_, word, short, rest @ ..] if word.is("FOR") => Ok((short, rest)),
        [name, rest @ ..] if name.is_name() || is_text(name) => Ok((name, rest)),
        _ => Err(Error::invalid("it does not begin with a name")
            .hint("write a name and a type, as in CUST_NAME CHAR(35)")),
    }
}

/// The tokens outside all parentheses, each with its index.
fn outermost<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = (usize, &'t Token<'a>)> {
    let mut depth = 0_usize;
    tokens.iter().enumerate().filter(move |(_, token)| {
        let was = depth;
        depth = (depth + usize::from(token.is("("))).saturating_sub(usize::from(token.is(")")));
        was == 0
    })
}

fn find(tokens: &[Token], words: &[&str]) -> Option<usize> {
    outermost(tokens).map(|(at, _)| at).find(|at| begins(&tokens[*at..], words))
}

/// The keys that the clauses of `column` declare, or those of a constraint when there is none.
pub fn keys(tokens: &[Token], column: Option<&Name>) -> Vec<Key> {
    let own = || column.map(|column| vec![column.clone()]);
    let (mut keys, mut foreign) = (Vec::new(), None);
    for (at, token) in outermost(tokens) {
        let rest = &tokens[at + 1..];
        let (kind, columns) = if token.is("PRIMARY") && begins(rest, &["KEY"]) {
            (KeyKind::Primary, listed(&rest[1..]).or_else(own))
        } else if token.is("UNIQUE") {
            (KeyKind::Unique, listed(rest).or_else(own))
        } else if token.is("FOREIGN") && begins(rest, &["KEY"]) {
            foreign = listed(&rest[1..]);
            continue;
        } else if let Some(table) = token.is("REFERENCES").then(|| last_part(rest)).flatten() {
            (KeyKind::Foreign { table }, foreign.take().or_else(own))
        } else {
            continue;
        };
        let columns = columns.filter(|columns| !columns.is_empty());
        keys.extend(columns.map(|columns| Key { kind, columns }));
    }
    keys
}

fn last_part(mut tokens: &[Token]) -> Option<Name> {
    while let [_, dot, rest @ ..] = tokens
        && dot.is_any(&[".", "/"])
    {
        tokens = rest;
    }
    tokens.first().map(Token::value)
}

/// The columns in the parentheses that follow, after an index's name or kind. A key over an
/// expression has none.
pub fn listed(tokens: &[Token]) -> Option<Vec<Name>> {
    let may_precede = |token: &Token| {
        token.is_name() && (!is_clause(token) || token.is_any(&["KEY", "INDEX", "USING", "NOT"]))
    };
    let open = tokens.iter().take(6).position(|token| !may_precede(token))?;
    let owns_list = !tokens[..open].last().is_some_and(|last| last.is("INDEX") && open > 1);
    let inside = &tokens[open + 1..];
    if !tokens[open].is("(") || !owns_list {
        return None;
    }
    let (mut columns, mut start) = (Vec::new(), 0);
    for (at, token) in outermost(inside).filter(|(_, token)| token.is_any(&[",", ")"])) {
        match &inside[start..at] {
            // MySQL's `name(10)` is the start of a column; `lower(name)` is an expression.
            [_, open, first, ..] if open.is("(") && first.kind != Kind::Number => {
                return Some(Vec::new());
            }
            [name, ..] if name.is_name() || is_text(name) => columns.push(name.value()),
            _ => return Some(Vec::new()),
        }
        if token.is(")") {
            break;
        }
        start = at + 1;
    }
    Some(columns)
}
