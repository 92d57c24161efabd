//! Whether the start of a file is COBOL.

use super::format;
use super::lines::Lines;
use super::picture::Picture;
use super::scanner::Scanner;
use super::token::{Kind, Token};
use super::words::{Keyword, is_one_of};
use crate::lang::Likeness;
use crate::model::{Encoding, Margins};

pub fn recognise(head: &str) -> Likeness {
    // A job or a document may quote a program.
    if head.starts_with("//") || head.starts_with("#!") || head.starts_with("# ") {
        return Likeness::None;
    }
    let margins = Margins { columns: format::columns(head, 8), ..Margins::default() };
    let tokens = Scanner::new(Lines::new(head, margins, Encoding::Utf8), 0);
    let mut sentence: Vec<Token> = Vec::new();
    let (mut likeness, mut foreign) = (Likeness::None, 0);
    for token in tokens.take(2000) {
        if token.kind != Kind::Period {
            sentence.push(token);
            continue;
        }
        match judge(&sentence) {
            Likeness::Sure if foreign < 40 => return Likeness::Sure,
            Likeness::None => foreign += sentence.len(),
            _ => likeness = Likeness::Possible,
        }
        if sentence
            .iter()
            .any(|token| token.text.starts_with("```") || token.text.starts_with("/*"))
        {
            break;
        }
        sentence.clear();
    }
    likeness
}

fn judge(sentence: &[Token]) -> Likeness {
    let is_clause = |pair: &[Token]| match pair[0].keyword {
        // PL/I's pictures are quoted.
        Some(Keyword::Picture) => {
            pair[1].is(Keyword::Is) || Picture::parse(&pair[1].text, &|_| Ok(None)).is_ok()
        }
        Some(Keyword::Usage) => {
            matches!(pair[1].keyword, Some(Keyword::Is | Keyword::UsageName(_)))
        }
        _ => false,
    };
    let ends_scope = |token: &Token| {
        token.starts_line && is_one_of(&token.text, &["END-IF", "END-EVALUATE", "END-PERFORM"])
    };
    match sentence {
        _ if sentence.iter().any(ends_scope) => Likeness::Sure,
        [first, second, ..]
            if second.is(Keyword::Division)
                && is_one_of(
                    &first.text,
                    &["IDENTIFICATION", "ID", "ENVIRONMENT", "DATA", "PROCEDURE"],
                ) =>
        {
            Likeness::Sure
        }
        [first, second]
            if second.is(Keyword::Section)
                && is_one_of(&first.text, &["WORKING-STORAGE", "LINKAGE"]) =>
        {
            Likeness::Sure
        }
        [only] if only.spells("PROGRAM-ID") => Likeness::Sure,
        [level, rest @ ..] if level.level().is_some() => match rest {
            _ if rest.windows(2).take(8).any(is_clause) => Likeness::Sure,
            [_, value, _, ..]
                if value.is(Keyword::Value) && matches!(level.level(), Some(78 | 88)) =>
            {
                Likeness::Sure
            }
            [_, usage]
                if matches!(usage.keyword, Some(Keyword::UsageName(_)))
                    && usage.text.contains('-') =>
            {
                Likeness::Sure
            }
            [name, ..]
                if name.is_name() && rest.get(1).is_none_or(|next| next.keyword.is_some()) =>
            {
                Likeness::Possible
            }
            _ => Likeness::None,
        },
        [first, .., last] if first.is(Keyword::Exec) && last.is(Keyword::EndExec) => Likeness::Sure,
        [first, _, ..] if first.is(Keyword::Copy) || first.is(Keyword::FileDescription) => {
            Likeness::Possible
        }
        _ => Likeness::None,
    }
}
