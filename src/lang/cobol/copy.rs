//! The text as the compiler sees it: members copied in, then REPLACE carried out.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::format;
use super::lines::Line;
use super::replacing::{Budget, Replacement, replace};
use super::scanner::Scanner;
use super::statement::{CopyStatement, Parser, ReplaceStatement, starts_copy, starts_replace};
use super::token::{Kind, Lookahead, Place, Token};
use crate::lang::{Include, IncludeChain, Input, Member, Members};
use crate::model::{Error, Margins, Result, limits};

/// One include statement that was carried out.
pub struct Inclusion {
    /// An index in [`Inclusions::files`].
    pub file: u16,
    pub margins: Margins,
    pub statement: Place,
}

#[derive(Default)]
pub struct Inclusions {
    pub files: Vec<Arc<Member>>,
    pub list: Vec<Inclusion>,
    /// The statements that could not be carried out.
    pub errors: Vec<(Place, Error)>,
    /// The statements that are left to the compiler, in order.
    pub left: Vec<Vec<Token<'static>>>,
}

impl Inclusions {
    /// `None` for 0, the file itself.
    pub fn get(&self, inclusion: u32) -> Option<&Inclusion> {
        self.list.get((inclusion as usize).checked_sub(1)?)
    }

    pub fn member(&self, inclusion: u32) -> Option<&Member> {
        Some(self.files.get(usize::from(self.get(inclusion)?.file))?)
    }

    fn add(&mut self, member: &Arc<Member>, margins: Margins, statement: Place) -> Result<u32> {
        let known = self.files.iter().position(|file| file.path == member.path);
        let file = u16::try_from(known.unwrap_or(self.files.len()))
            .map_err(|_| Error::invalid("the limit of 65536 included files is passed"))?;
        if known.is_none() {
            self.files.push(Arc::clone(member));
        }
        self.list.push(Inclusion { file, margins, statement });
        Ok(self.list.len() as u32)
    }
}

/// This file's own include statements.
pub fn includes(input: &Input) -> Vec<Include> {
    let mut tokens = Lookahead::new(Scanner::new(format::lines(input, format::margins(input)), 0));
    let mut includes = Vec::new();
    while let Some(token) = tokens.next() {
        let place = token.place;
        if starts_copy(&token, &mut tokens) {
            includes.extend(Parser::new(token, &mut tokens).copy(place).map(|copy| copy.include));
        } else if starts_replace(&token, &mut tokens) {
            _ = Parser::new(token, &mut tokens).replace();
        }
    }
    includes
}

/// Whoever takes the preprocessed text.
pub trait Consumer<'a> {
    fn token(&mut self, token: Token<'a>, inclusions: &Inclusions);

    /// After a period, it may take one of the file's own lines whole, in place of its tokens.
    fn takes_line(&mut self, _line: &Line<'a>) -> bool {
        false
    }
}

impl<'a> Consumer<'a> for Vec<Token<'a>> {
    fn token(&mut self, token: Token<'a>, _: &Inclusions) {
        self.push(token);
    }
}

/// Hands every token to `consumer`. Text that nothing includes or replaces streams straight through.
pub fn preprocess<'a>(
    input: &Input<'a>,
    margins: Margins,
    consumer: &mut impl Consumer<'a>,
) -> Inclusions {
    let mut tokens = Lookahead::new(Copied {
        own: Lookahead::new(Scanner::new(format::lines(input, margins), 0)),
        copied: Vec::new().into_iter(),
        path: input.path,
        library: Library {
            members: input.members,
            chain: None,
            inclusions: Inclusions::default(),
            budget: Budget::default(),
            is_exhausted: false,
        },
    });
    let mut in_force: Vec<Vec<Replacement>> = Vec::new();
    let mut waiting = Vec::new();
    loop {
        let statement = match tokens.next() {
            Some(token) if starts_replace(&token, &mut tokens) => {
                Some((token.place, Parser::new(token, &mut tokens).replace()))
            }
            Some(token) if in_force.is_empty() => {
                let is_period = token.kind == Kind::Period;
                consumer.token(token, &tokens.source.library.inclusions);
                if is_period && let Some(scanner) = tokens.unread_source().and_then(Copied::scanner)
                {
                    scanner.offer_lines(|line| consumer.takes_line(line));
                }
                continue;
            }
            Some(token) if tokens.source.library.budget.hold(&token).is_ok() => {
                waiting.push(token);
                continue;
            }
            Some(token) => Some((
                token.place,
                tokens.source.library.budget.hold(&token).map(|()| ReplaceStatement::Off),
            )),
            None => None,
        };
        let Library { inclusions, budget, .. } = &mut tokens.source.library;
        if let Some(place) = waiting.first().map(|first| first.place) {
            let replacements: Vec<Replacement> = in_force.iter().rev().flatten().cloned().collect();
            match replace(std::mem::take(&mut waiting), &replacements, false, budget) {
                Ok(replaced) => {
                    replaced.into_iter().for_each(|token| consumer.token(token, inclusions))
                }
                Err(error) => {
                    inclusions.errors.push((place, error));
                    consumer.token(marker(Kind::MissingMember, place), inclusions);
                }
            }
        }
        match statement {
            None => return tokens.source.library.inclusions,
            Some((_, Ok(ReplaceStatement::Only(replacements)))) => in_force = vec![replacements],
            Some((place, Ok(ReplaceStatement::Also(_))))
                if in_force.len() >= limits::NESTING_DEPTH =>
            {
                inclusions.errors.push((
                    place,
                    Error::invalid("the limit of 128 nested REPLACE statements is passed"),
                ));
            }
            Some((_, Ok(ReplaceStatement::Also(replacements)))) => in_force.push(replacements),
            Some((_, Ok(ReplaceStatement::LastOff))) => _ = in_force.pop(),
            Some((_, Ok(ReplaceStatement::Off))) => in_force.clear(),
            Some((place, Err(error))) => {
                in_force.clear();
                inclusions.errors.push((place, error));
            }
        }
    }
}

fn marker(kind: Kind, place: Place) -> Token<'static> {
    let text = Cow::Borrowed("");
    Token {
        text,
        kind,
        keyword: None,
        place,
        is_spaced: true,
        starts_line: false,
        is_replaced: false,
    }
}

/// A file's tokens, with those of its members in place of the include statements.
struct Copied<'a> {
    own: Lookahead<'a, Scanner<'a>>,
    copied: std::vec::IntoIter<Token<'static>>,
    path: &'a Path,
    library: Library<'a>,
}

impl<'a> Copied<'a> {
    /// The file's own, if the next token would come straight from it.
    fn scanner(&mut self) -> Option<&mut Scanner<'a>> {
        self.own.unread_source().filter(|_| self.copied.as_slice().is_empty())
    }
}

impl<'a> Iterator for Copied<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            if let Some(token) = self.copied.next() {
                return Some(token);
            }
            let token = self.own.next()?;
            if !starts_copy(&token, &mut self.own) {
                return Some(token);
            }
            self.copied = self.library.copy(token, &mut self.own, self.path).into_iter();
        }
    }
}

struct Library<'a> {
    members: &'a dyn Members,
    /// Made at the first include statement.
    chain: Option<IncludeChain>,
    inclusions: Inclusions,
    budget: Budget,
    /// Once there are very many errors, no more members are read.
    is_exhausted: bool,
}

impl Library<'_> {
    /// Reads the statement that `first` begins, and gives the tokens that stand for it.
    fn copy<'t>(
        &mut self,
        first: Token,
        rest: &mut Lookahead<'t, Scanner<'t>>,
        from: &Path,
    ) -> Vec<Token<'static>> {
        let place = first.place;
        let copied = Parser::new(first, rest)
            .copy(place)
            .and_then(|statement| self.carry_out(statement, place, from));
        copied.unwrap_or_else(|error| {
            if !self.is_exhausted {
                self.inclusions.errors.push((place, error));
                self.is_exhausted = self.inclusions.errors.len() >= 1000;
            }
            vec![marker(Kind::MissingMember, place)]
        })
    }

    fn carry_out(
        &mut self,
        statement: CopyStatement,
        place: Place,
        from: &Path,
    ) -> Result<Vec<Token<'static>>> {
        if self.is_exhausted {
            return Ok(vec![marker(Kind::MissingMember, place)]);
        }
        let Some(member) = self.members.find(&statement.include, from)? else {
            self.inclusions.left.push(statement.tokens);
            return Ok(vec![marker(Kind::SystemMember, place)]);
        };
        self.chain.get_or_insert_with(|| IncludeChain::new(from)).enter(&member)?;
        let tokens = self.tokens_of(&member, place);
        self.chain.iter_mut().for_each(IncludeChain::leave);
        match &statement.replacing[..] {
            [] => tokens,
            replacing => replace(tokens?, replacing, true, &mut self.budget),
        }
    }

    fn tokens_of(&mut self, member: &Arc<Member>, statement: Place) -> Result<Vec<Token<'static>>> {
        let input = member.input(self.members);
        let margins = format::margins(&input);
        let inclusion = self.inclusions.add(member, margins, statement)?;
        let mut own = Lookahead::new(Scanner::new(format::lines(&input, margins), inclusion));
        let mut tokens = Vec::new();
        while let Some(token) = own.next() {
            self.budget.hold(&token)?;
            if starts_copy(&token, &mut own) {
                tokens.append(&mut self.copy(token, &mut own, &member.path));
            } else {
                tokens.push(token.into_owned());
            }
        }
        Ok(tokens)
    }
}
