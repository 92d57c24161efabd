//! Telling a script from a program or a page that merely holds SQL.

use super::names::Qualified;
use super::reader::modifiers;
use super::tokens::{Kind, Lexer, Token};
use crate::lang::Likeness;

const OPENERS: &[&str] = &[
    "ALTER", "BEGIN", "COMMENT", "COMMIT", "CONNECT", "CREATE", "DELETE", "DROP", "GO", "GRANT",
    "IF", "INSERT", "PRAGMA", "PRINT", "SELECT", "SET", "SPOOL", "START", "USE", "WHENEVER",
];
const OBJECTS: &[&str] =
    &["TABLE", "VIEW", "INDEX", "PROCEDURE", "PROC", "FUNCTION", "TRIGGER", "TYPE", "DOMAIN"];

/// A script opens with a statement, and has one that no other language has.
pub fn recognise(head: &str) -> Likeness {
    let mut lexer = Lexer::new(head);
    let mut previous: Option<Token> = None;
    let mut likeness = Likeness::Possible;
    while let Some(token) = lexer.next() {
        if lexer.skip_foreign(&token) {
            continue;
        }
        let is_embedded = token.is("EXEC") && lexer.sees(&["SQL"]);
        let is_fence = token.starts_line && head[token.start..].starts_with("```");
        if is_embedded || is_fence || (previous.is_none() && !token.is_any(OPENERS)) {
            return Likeness::None;
        }
        // A sequence number can stand between two statements.
        let is_first = previous.is_none_or(|previous| {
            previous.is_any(&[";", "GO", "/", "@", "BEGIN", "ON", "OFF"])
                || previous.kind == Kind::Number
        });
        if likeness != Likeness::Sure && is_first && is_only_sql(&token, lexer.clone()) {
            likeness = Likeness::Sure;
        }
        previous = Some(token);
    }
    match previous {
        None => Likeness::None,
        // MySQL's `#` comment is also a heading over an indented example.
        Some(_) if head.trim_start().starts_with('#') => Likeness::Possible,
        Some(_) => likeness,
    }
}

fn is_only_sql(first: &Token, mut rest: Lexer) -> bool {
    let followers: &[&str] = if first.is("CREATE") {
        modifiers(&mut rest);
        if rest.next_if(|kind| kind.is_any(OBJECTS)).is_none() {
            return false;
        }
        &["(", "AS", "ON", "BEFORE", "AFTER"]
    } else if first.is("ALTER") && rest.eat(&["TABLE"]) {
        &["ADD", "ALTER", "WITH"]
    } else if first.is("INSERT") && rest.eat(&["INTO"]) {
        &["(", "VALUES"]
    } else {
        return false;
    };
    Qualified::read_table(&mut rest).is_some() && rest.next().is_some_and(|it| it.is_any(followers))
}
