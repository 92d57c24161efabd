//! Telling PL/I from other languages and from prose that quotes it.

use super::keywords::{Keyword, Kind, starts_statement};
use super::lexer::{Class, Token, parenthesised, tokens};
use super::margins::{Code, is_process};
use crate::lang::Likeness;
use crate::model::{Encoding, ReadSettings};

const MOST_TOKENS: usize = 400;

pub fn recognise(head: &str) -> Likeness {
    // All that is sure has one of these, and most COBOL has neither.
    if !head.contains([';', ',']) {
        return Likeness::None;
    }
    let code = Code::new(head, &ReadSettings::default(), Encoding::Utf8);
    let mut tokens = tokens(&code.text);
    let mut all: Vec<Token> = tokens.by_ref().take(24).collect();
    let starts_well = is_process(head) || opens_source(&all);
    all.extend(tokens.take(if starts_well { MOST_TOKENS } else { MOST_TOKENS / 4 }));
    let is_start = |index: &usize| *index == 0 || all[index - 1].is_separator();
    let is_telling =
        |rest: &[Token]| starts_declaration(rest) || is_include(rest) || is_procedure(rest);
    match (0..all.len()).filter(is_start).any(|index| is_telling(&all[index..])) {
        true if starts_well => Likeness::Sure,
        true => Likeness::Possible,
        false if starts_well && all.first().is_some_and(Token::is_declare) => Likeness::Possible,
        false => Likeness::None,
    }
}

/// Whether the first statement is one that PL/I source can start with.
fn opens_source(tokens: &[Token]) -> bool {
    match tokens {
        [percent, word, ..] if percent.is("%") => word.is_word() && !word.starts_line,
        [level, name, next, ..] if level.is_number() => {
            name.is("(") || next.is_any(&[",", "("]) || next.keyword().is_some()
        }
        [label, colon, next, ..] if label.is_word() && colon.is(":") => {
            starts_statement(&next.text)
        }
        [open, _, next, ..] if open.is("(") => next.is_any(&[")", ","]),
        [declare, name, next, ..] if declare.is_declare() => {
            !name.is_word() || next.is_any(&["(", ",", ";"]) || next.keyword().is_some()
        }
        [first, second, ..] => {
            (first.is("EXEC") && second.is_any(&["SQL", "CICS"]))
                || (first.is_any(&["DEFAULT", "DFT"]) && second.is_any(&["RANGE", "("]))
                || (first.is("DEFINE") && second.is_any(&["ALIAS", "ORDINAL", "STRUCTURE"]))
        }
        _ => false,
    }
}

fn is_include(tokens: &[Token]) -> bool {
    matches!(tokens, [percent, verb, name, next, ..]
        if percent.is("%") && verb.is_any(&["INCLUDE", "XINCLUDE"])
            && name.is_word() && next.is_any(&[";", ",", "("]))
}

/// REXX has `name: PROCEDURE` too, but with neither parameters nor options.
fn is_procedure(tokens: &[Token]) -> bool {
    matches!(tokens, [_, colon, verb, next, ..]
        if colon.is(":") && (verb.is_any(&["PROC", "PACKAGE"]) && next.is(";")
            || verb.is_any(&["PROC", "PROCEDURE", "PACKAGE"])
                && next.is_any(&["(", "OPTIONS", "RETURNS", "EXPORTS", "REORDER", "RECURSIVE"])))
}

/// A declaration or a member that neither COBOL nor SQL's procedures could have.
pub fn starts_declaration(mut rest: &[Token]) -> bool {
    let mut take = |test: fn(&Token) -> bool| {
        rest.first().is_some_and(test).then(|| rest.split_off_first()).flatten()
    };
    let (declare, level) = (take(Token::is_declare), take(Token::is_number));
    let name = take(|it| it.is_word() || it.is("*"));
    let list = parenthesised(rest);
    if (declare.is_none() && level.is_none()) || (name.is_none() && list.is_none()) {
        return false;
    }
    let [first, after @ ..] = list.map_or(rest, |(_, after)| after) else { return false };
    let next = |test: fn(&Token) -> bool| after.first().is_some_and(test);
    let could_be_sql =
        level.is_none() && name.is_some() && declare.is_some_and(|it| it.is("DECLARE"));
    match first.keyword() {
        _ if declare.is_some() && level.is_some() => {
            first.is_separator() || first.keyword().is_some()
        }
        Some(Keyword::Kind(Kind::Picture)) => next(|it| it.class == Class::Literal),
        Some(Keyword::Fixed | Keyword::Float | Keyword::Binary | Keyword::Decimal)
            if next(|it| {
                it.keyword().is_some_and(Keyword::is_arithmetic) && !it.is("PRECISION")
            }) =>
        {
            true
        }
        Some(Keyword::Based | Keyword::NotData) if !first.is("CONDITION") => declare.is_some(),
        Some(_) if could_be_sql => {
            let rest = parenthesised(after).map_or(after, |(_, rest)| rest);
            first.is_any(&["POINTER", "PTR", "ENTRY"])
                || rest
                    .first()
                    .is_some_and(|it| it.is_any(&["INIT", "INITIAL", "STATIC", "VAR", "BASED"]))
        }
        Some(_) if declare.is_some() => !first.is("TYPE"),
        Some(keyword) if keyword.is_representation() => {
            let ends = |it: &Token| it.is_separator() || it.keyword().is_some();
            first.is("PTR")
                || parenthesised(after).is_some_and(|(_, rest)| rest.first().is_none_or(ends))
        }
        _ => false,
    }
}
