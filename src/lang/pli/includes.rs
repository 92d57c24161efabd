//! `%INCLUDE`, `%XINCLUDE` and `EXEC SQL INCLUDE`.

use std::ops::Range;

use super::keywords::upper;
use super::lexer::{Token, parenthesised, spell, split, tokens};
use crate::lang::Include;

/// No include or preprocessor statement has more tokens; those beyond are passed over.
pub const LONGEST_DIRECTIVE: usize = 4096;

pub struct Statement {
    pub includes: Vec<Include>,
    /// `%XINCLUDE` passes over a file that is already included.
    pub is_once: bool,
    /// It is all that follows a `%THEN` or an `%ELSE`.
    pub is_branch: bool,
    pub span: Range<usize>,
}

pub fn statements(code: &str) -> Vec<Statement> {
    let (mut tokens, mut found) = (tokens(code), Vec::new());
    let mut before: [Option<Token>; 2] = [None, None];
    while let Some(token) = tokens.next() {
        let is = |index: usize, texts| before[index].as_ref().is_some_and(|it| it.is_any(texts));
        let opener = match token.is_any(&["INCLUDE", "XINCLUDE"]) {
            true if is(1, &["%"]) => before[1].as_ref(),
            true if is(0, &["EXEC"]) && is(1, &["SQL"]) => before[0].as_ref(),
            _ => None,
        };
        if let Some(opener) = opener {
            let (mut operands, mut end) = (Vec::new(), token.span.end);
            for next in tokens.by_ref().take(LONGEST_DIRECTIVE) {
                end = next.span.end;
                if next.is(";") {
                    break;
                }
                operands.push(next);
            }
            found.extend(named(&operands, opener.place.line).map(|includes| Statement {
                includes,
                is_once: token.is("XINCLUDE"),
                is_branch: is(0, &["THEN", "ELSE"]),
                span: opener.span.start..end,
            }));
        }
        before = [before[1].take(), Some(token)];
    }
    found
}

/// The files in a list of `MEMBER`, `LIBRARY(MEMBER)` and `'file'`; `None` if it is no such list.
pub fn named(operands: &[Token], line: u32) -> Option<Vec<Include>> {
    let include = |operand: &[Token]| {
        let open = operand.iter().position(|token| token.is("("));
        let (library, member) = match open.map(|open| operand.split_at(open)) {
            Some((library, rest)) => (file_name(library), file_name(parenthesised(rest)?.0)?),
            None => (None, file_name(operand)?),
        };
        Some(Include { line, is_system: is_system(&member), member, library })
    };
    split(operands, ",").map(include).collect()
}

fn file_name(tokens: &[Token]) -> Option<String> {
    let name = match tokens {
        [only] if !only.is_word() && !only.is_number() => only.unquoted()?,
        _ => Some(spell(tokens)).filter(|name| !name.contains(' '))?.into(),
    };
    (!name.is_empty()).then_some(name)
}

/// What Db2, CICS, IMS, MQ and Language Environment supply.
fn is_system(member: &str) -> bool {
    let member = upper(member);
    matches!(member.as_str(), "SQLCA" | "SQLDA" | "DLIUIB" | "DLIDIB")
        || ["DFH", "CMQ", "CEEIB"].iter().any(|prefix| member.starts_with(prefix))
}
