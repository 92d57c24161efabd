//! The attributes that follow a name or a list of names.

use std::ops::Range;

use super::expression::{Constants, Value, evaluate};
use super::keywords::{Keyword, Kind, upper};
use super::lexer::{Class, Token, parenthesised, span_of, spell, split};
use super::picture;
use crate::model::{DataType, Error, Name, Result};

/// With more, a factored list would multiply a small file into a large one.
pub const MOST_ATTRIBUTES: usize = 32;
const LONGEST_WRITTEN: usize = 600;

#[derive(Clone, Debug)]
pub struct Attribute {
    pub keyword: Keyword,
    pub operand: Operand,
    /// Empty unless it is part of the representation.
    pub written: Name,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    None,
    /// A length, a precision and scale, or a count of elements. `None` is not a constant.
    Numbers(Option<i64>, Option<i64>),
    Picture(Box<DataType>, u64),
    /// A name after its qualifiers, as written.
    Reference(Vec<Name>),
    Value(Value),
}

pub fn read(mut rest: &[Token], constants: &Constants) -> Result<Vec<Attribute>> {
    let mut attributes = Vec::new();
    while let Some(first) = rest.first() {
        let all = rest;
        let keyword = if first.is("(") && attributes.is_empty() {
            Keyword::Dimension
        } else {
            rest = &rest[1..];
            first
                .keyword()
                .or(first.is("SQL").then_some(Keyword::Type))
                .ok_or_else(|| stray(first))?
        };
        let operand = match first.is("SQL") {
            true => sql_type(&mut rest),
            false => operand(first, keyword, &mut rest, constants)?,
        };
        let own = &all[..all.len() - rest.len()];
        let written = if keyword.is_representation() { written(keyword, own) } else { "".into() };
        if attributes.len() == MOST_ATTRIBUTES || written.len() > LONGEST_WRITTEN {
            return Err(too_many_attributes());
        }
        attributes.push(Attribute { keyword, operand, written, span: span_of(own) });
    }
    Ok(attributes)
}

/// An entry's parameters and a file's options are no part of a representation.
fn written(keyword: Keyword, own: &[Token]) -> Name {
    let is_bare = matches!(keyword, Keyword::Kind(Kind::Entry | Kind::File | Kind::Label));
    spell(if is_bare { &own[..1] } else { own })
}

pub fn stray(token: &Token) -> Error {
    let text: String = token.text.chars().take(40).collect();
    match token.class {
        Class::Unclosed if text.starts_with('/') => {
            Error::invalid("the comment does not end").hint("close it with */")
        }
        Class::Unclosed => Error::invalid("the literal does not end").hint("add its closing quote"),
        Class::Word => Error::invalid(format!("{text} is not an attribute"))
            .hint("check its spelling, and that a comma ends the declaration before it"),
        _ => Error::invalid(format!("{text} has no place here"))
            .hint("write a level, a name and attributes, as in 5 CUST_NAME CHAR(35),"),
    }
}

pub fn too_many_attributes() -> Error {
    Error::invalid(format!(
        "the limit of {MOST_ATTRIBUTES} attributes of {LONGEST_WRITTEN} characters is passed"
    ))
}

pub fn unbalanced() -> Error {
    Error::invalid("a parenthesis is not closed").hint("add the missing )")
}

fn operand(
    first: &Token,
    keyword: Keyword,
    rest: &mut &[Token],
    constants: &Constants,
) -> Result<Operand> {
    let inner = arguments(rest)?;
    let needs = |what: &str| Error::invalid(format!("{} needs {what}", first.text));
    let number = |tokens: &[Token]| extent(tokens, constants);
    Ok(match (keyword, inner) {
        (Keyword::Kind(Kind::Picture | Kind::WidePicture), _) => {
            let token = inner.map_or_else(|| rest.split_off_first(), <[Token]>::first);
            let text = token.and_then(Token::unquoted);
            let missing = || needs("a picture in quotes").hint("write it as in PIC '(5)9'");
            let (data_type, size) = picture::read(&text.ok_or_else(missing)?)?;
            Operand::Picture(Box::new(data_type), size)
        }
        (Keyword::Like | Keyword::Type | Keyword::Defined | Keyword::Kind(Kind::Handle), _) => {
            let names = match inner {
                Some(mut inner) if !inner.first().is_some_and(Token::is_number) => {
                    reference(&mut inner)?
                }
                _ => reference(rest)?,
            };
            Operand::Reference(
                Some(names).filter(|it| !it.is_empty()).ok_or_else(|| needs("a name"))?,
            )
        }
        (Keyword::Other, None) if first.is("CALL") => Operand::Reference(reference(rest)?),
        (Keyword::Based, Some([addr, address @ ..])) if addr.is("ADDR") => {
            Operand::Reference(reference(&mut parenthesised(address).unwrap_or_default().0)?)
        }
        (Keyword::Value, Some(inner)) => {
            evaluate(inner, constants).map_or(Operand::None, Operand::Value)
        }
        (Keyword::Dimension, None | Some([])) => {
            return Err(Error::invalid("the bounds are missing"));
        }
        (Keyword::Dimension, Some(bounds)) => Operand::Numbers(elements(bounds, constants)?, None),
        (Keyword::Kind(Kind::Entry | Kind::File | Kind::Label | Kind::Offset), _) => Operand::None,
        (_, Some(inner)) if keyword.is_representation() => {
            match split(inner, ",").take(3).collect::<Vec<_>>()[..] {
                [length @ [_, ..]] => Operand::Numbers(number(length), None),
                [digits @ [_, ..], scale @ [_, ..]] if keyword.is_arithmetic() => {
                    let scale = number(scale);
                    Operand::Numbers(scale.and(number(digits)), scale)
                }
                _ => return Err(needs("a length or a precision in its parentheses")),
            }
        }
        _ => Operand::None,
    })
}

fn arguments<'a>(rest: &mut &'a [Token]) -> Result<Option<&'a [Token]>> {
    if !rest.first().is_some_and(|next| next.is("(")) {
        return Ok(None);
    }
    let (inner, after) = parenthesised(rest).ok_or_else(unbalanced)?;
    *rest = after;
    Ok(Some(inner))
}

/// `A.B(1).C` or `P->A.B`, without its subscripts and locators.
fn reference(rest: &mut &[Token]) -> Result<Vec<Name>> {
    let mut names = Vec::new();
    while let Some(name) = rest.first().filter(|next| next.is_word()) {
        names.push(name.text.clone());
        *rest = &rest[1..];
        arguments(rest)?;
        match *rest {
            [dot, after @ ..] if dot.is(".") => *rest = after,
            [minus, greater, after @ ..] if minus.is("-") && greater.is(">") => {
                (*rest, names) = (after, Vec::new());
            }
            _ => break,
        }
    }
    Ok(names)
}

/// Db2's `SQL TYPE IS CLOB(1M)`, which its precompiler replaces.
fn sql_type(rest: &mut &[Token]) -> Operand {
    let end = rest.iter().skip(1).position(|it| it.keyword() == Some(Keyword::Other));
    let (own, after) = rest.split_at(end.map_or(rest.len(), |end| end + 1));
    *rest = after;
    Operand::Reference(vec![upper(&spell(own))])
}

/// With REFER, the extent is the one that the structure is allocated with.
fn extent(tokens: &[Token], constants: &Constants) -> Option<i64> {
    evaluate(split(tokens, "REFER").next()?, constants)?.number()
}

fn elements(bounds: &[Token], constants: &Constants) -> Result<Option<i64>> {
    let mut count = Some(1_i64);
    for bound in split(bounds, ",") {
        let mut ends = split(bound, ":").map(|end| extent(end, constants));
        let first = ends.next().flatten();
        let (low, high) = ends.next().map_or((Some(1), first), |high| (first, high));
        let length = low.zip(high).map(|(low, high)| high.saturating_sub(low).saturating_add(1));
        if length.is_some_and(|length| length < 0) {
            return Err(Error::invalid("an upper bound is below its lower bound"));
        }
        count = count.zip(length).map(|(count, length)| count.saturating_mul(length));
    }
    Ok(count)
}
