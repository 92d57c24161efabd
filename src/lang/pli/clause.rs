//! One clause of a DECLARE, between its commas: a name, or a factored list of them.

use std::ops::Range;
use std::rc::Rc;

use super::attributes::{
    self, Attribute, MOST_ATTRIBUTES, Operand, stray, too_many_attributes, unbalanced,
};
use super::expression::Constants;
use super::keywords::Keyword;
use super::lexer::{Class, Token, parenthesised, span_of, split};
use crate::model::{Error, Name, Result, limits};

/// A name with all that is said of it.
#[derive(Clone, Debug)]
pub struct Declared {
    pub name: Token,
    pub level: Option<u16>,
    pub last_line: u32,
    pub own: Vec<Attribute>,
    /// The innermost list around it, and its position there.
    pub list: Option<(Rc<List>, usize)>,
}

/// `2 (A, B) CHAR(3)`.
#[derive(Debug)]
pub struct List {
    pub level: Option<Token>,
    pub open: usize,
    pub close: usize,
    pub commas: Vec<usize>,
    pub attributes: Vec<Attribute>,
    /// The count of these attributes and of those of the lists around it.
    factored: usize,
    pub tail: Range<usize>,
    pub outer: Option<Rc<List>>,
}

impl Declared {
    pub fn attributes(&self) -> impl Iterator<Item = &Attribute> {
        let innermost = self.list.as_ref().map(|(list, _)| &**list);
        let lists = std::iter::successors(innermost, |list| list.outer.as_deref());
        self.own.iter().chain(lists.flat_map(|list| &list.attributes))
    }

    pub fn operand(&self, keyword: Keyword) -> Option<&Operand> {
        self.attributes().find(|it| it.keyword == keyword).map(|attribute| &attribute.operand)
    }

    pub fn has(&self, keyword: Keyword) -> bool {
        self.operand(keyword).is_some()
    }

    pub fn reference(&self, keyword: Keyword) -> Option<&[Name]> {
        match self.operand(keyword)? {
            Operand::Reference(names) => Some(names),
            _ => None,
        }
    }

    pub fn is_typed(&self) -> bool {
        self.attributes().any(|attribute| attribute.keyword.is_representation())
    }

    /// Where attributes can first stand: after the name and its bounds.
    pub fn after_bounds(&self) -> usize {
        let bounds = self.own.first().filter(|first| first.keyword == Keyword::Dimension);
        bounds.map_or(self.name.span.end, |bounds| bounds.span.end)
    }
}

pub fn too_deep(what: &str) -> Error {
    Error::invalid(format!("the limit of {} levels of {what} is passed", limits::NESTING_DEPTH))
}

pub fn read(tokens: &[Token], constants: &Constants) -> Result<Vec<Declared>> {
    let mut depth = 0;
    for token in tokens {
        depth += token.nesting();
        if depth > limits::NESTING_DEPTH as isize {
            return Err(too_deep("parentheses"));
        }
        if token.class == Class::Unclosed {
            return Err(stray(token));
        }
    }
    let last_line = tokens.last().map_or(0, |last| last.place.line);
    let mut reader = Reader { constants, last_line, names: Vec::new() };
    reader.part(tokens, None, None)?;
    Ok(reader.names)
}

struct Reader<'a> {
    constants: &'a Constants,
    last_line: u32,
    names: Vec<Declared>,
}

impl Reader<'_> {
    fn part(
        &mut self,
        mut rest: &[Token],
        mut level: Option<u16>,
        list: Option<(Rc<List>, usize)>,
    ) -> Result<()> {
        let number = rest.first().filter(|first| first.is_number());
        if let Some(number) = number {
            let wrong = || Error::invalid(format!("{} is not a level from 1 to 255", number.text));
            level = Some(
                number.text.parse().ok().filter(|it| (1..=255).contains(it)).ok_or_else(wrong)?,
            );
            rest = &rest[1..];
        }
        let Some(first) = rest.first() else {
            return Err(Error::invalid("a name is missing").hint("add it, or remove the comma"));
        };
        if first.is_word() || first.is("*") {
            let own = attributes::read(&rest[1..], self.constants)?;
            let last_line = self.last_line.max(first.place.line);
            self.names.push(Declared { name: first.clone(), level, last_line, own, list });
            return Ok(());
        }
        let wrong = || if first.is("(") { unbalanced() } else { stray(first) };
        let (inner, tail) = parenthesised(rest).ok_or_else(wrong)?;
        let mut end = 0;
        let commas = split(inner, ",").filter_map(|part| {
            end += part.len() + 1;
            Some(inner.get(end - 1)?.span.start)
        });
        let attributes = attributes::read(tail, self.constants)?;
        let outer = list.map(|(outer, _)| outer);
        let factored = attributes.len() + outer.as_ref().map_or(0, |outer| outer.factored);
        if factored > MOST_ATTRIBUTES {
            return Err(too_many_attributes());
        }
        let list = Rc::new(List {
            level: number.cloned(),
            open: first.span.start,
            close: rest[inner.len() + 1].span.start,
            commas: commas.collect(),
            attributes,
            factored,
            tail: span_of(tail),
            outer,
        });
        split(inner, ",")
            .enumerate()
            .try_for_each(|(position, part)| self.part(part, level, Some((list.clone(), position))))
    }
}
