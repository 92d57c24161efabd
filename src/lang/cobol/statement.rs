//! The statements that change the text before it is compiled: COPY and its kin, and REPLACE.

use super::replacing::{Extent, Replacement, text_words};
use super::token::{Kind, Lookahead, Place, Token};
use super::words::{Keyword, is_one_of};
use crate::lang::Include;
use crate::model::{Error, Result};

/// Of the operands of one statement, each word of which takes far more memory than its text.
const MOST_BYTES: usize = 64 << 10;

pub struct CopyStatement {
    pub include: Include,
    pub replacing: Vec<Replacement>,
    /// The statement itself, for a member that is left to the compiler.
    pub tokens: Vec<Token<'static>>,
}

pub enum ReplaceStatement {
    Only(Vec<Replacement>),
    Also(Vec<Replacement>),
    LastOff,
    Off,
}

/// The members that Db2, CICS, MQ and Language Environment supply.
fn is_system(member: &str) -> bool {
    let upper = member.to_ascii_uppercase();
    let name = upper.split('.').next().unwrap_or_default();
    matches!(name, "SQLCA" | "SQLDA" | "ORACA" | "CEEIGZCT" | "CEEIGZCI" | "DLIUIB" | "SCREENIO")
        || name.starts_with("DFH") && !name.starts_with("DFH0")
        || name.starts_with("CMQ")
}

/// Whether `first`, which was just taken, begins an include statement.
pub fn starts_copy<'a>(
    first: &Token,
    rest: &mut Lookahead<'a, impl Iterator<Item = Token<'a>>>,
) -> bool {
    match first.keyword {
        Some(Keyword::Copy | Keyword::Include) => true,
        Some(Keyword::Exec) => {
            rest.peek(0).is_some_and(|next| next.is(Keyword::Sql))
                && rest.peek(1).is_some_and(|next| next.spells("INCLUDE"))
        }
        _ => false,
    }
}

/// SQL has a function of the same name.
pub fn starts_replace<'a>(
    first: &Token,
    rest: &mut Lookahead<'a, impl Iterator<Item = Token<'a>>>,
) -> bool {
    first.is(Keyword::Replace)
        && rest.peek(0).is_some_and(|next| {
            next.kind == Kind::PseudoText
                || is_one_of(&next.text, &["OFF", "ALSO", "LAST", "LEADING", "TRAILING"])
        })
}

pub struct Parser<'p, 'a, I> {
    rest: &'p mut Lookahead<'a, I>,
    taken: Vec<Token<'static>>,
    bytes: usize,
}

impl<'p, 'a, I: Iterator<Item = Token<'a>>> Parser<'p, 'a, I> {
    pub fn new(first: Token, rest: &'p mut Lookahead<'a, I>) -> Self {
        Self { rest, taken: vec![first.into_owned()], bytes: 0 }
    }

    fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<Token<'static>> {
        while self.rest.next_if(|next| next.kind == Kind::Comma).is_some() {}
        let token = self.rest.next_if(wanted)?.into_owned();
        self.taken.push(token.clone());
        Some(token)
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.take_if(|next| next.spells(word)).is_some()
    }

    fn take_name(&mut self) -> Option<Token<'static>> {
        self.take_if(|next| matches!(next.kind, Kind::Word | Kind::Literal))
    }

    pub fn copy(mut self, place: Place) -> Result<CopyStatement> {
        let keyword = self.taken.first().and_then(|first| first.keyword);
        let is_sql =
            keyword == Some(Keyword::Exec) && self.take_word("SQL") && self.take_word("INCLUDE");
        let is_name = |next: &Token| !is_past_statement(next);
        let name = self.rest.peek(0).is_some_and(is_name).then(|| self.take_name()).flatten();
        let member =
            name.ok_or_else(|| malformed("the include statement names no member"))?.unquoted();
        let has_library = self.take_if(|next| next.is(Keyword::Of)).is_some();
        let library = has_library.then(|| self.take_name()).flatten().map(|name| name.unquoted());
        while self.take_word("SUPPRESS") || self.take_word("PRINTING") {}
        let replacing = if self.take_word("REPLACING") { self.replacements()? } else { Vec::new() };
        if is_sql && !self.take_word("END-EXEC") {
            return Err(malformed("EXEC SQL INCLUDE lacks its END-EXEC"));
        }
        self.take_word(".");
        let include = Include { line: place.line, is_system: is_system(&member), member, library };
        Ok(CopyStatement { include, replacing, tokens: self.taken })
    }

    pub fn replace(mut self) -> Result<ReplaceStatement> {
        let statement = if self.take_word("LAST") && self.take_word("OFF") {
            ReplaceStatement::LastOff
        } else if self.take_word("OFF") {
            ReplaceStatement::Off
        } else if self.take_word("ALSO") {
            ReplaceStatement::Also(self.replacements()?)
        } else {
            ReplaceStatement::Only(self.replacements()?)
        };
        self.take_word(".");
        Ok(statement)
    }

    fn replacements(&mut self) -> Result<Vec<Replacement>> {
        let mut replacements = Vec::new();
        loop {
            let extent = match () {
                () if self.take_word("LEADING") => Extent::Leading,
                () if self.take_word("TRAILING") => Extent::Trailing,
                () => Extent::Whole,
            };
            let mut old = self.operand()?;
            old.retain(|word| word.kind != Kind::Comma);
            if old.is_empty() || !self.take_word("BY") {
                return Err(malformed("a replacement needs some text, then BY"));
            }
            let new = self.operand()?;
            if extent != Extent::Whole && (old.len() > 1 || new.len() > 1) {
                return Err(malformed(
                    "LEADING and TRAILING replace a part of one word by another",
                ));
            }
            replacements.push(Replacement { extent, old, new });
            let ends = |next: &Token| next.kind == Kind::Period || is_past_statement(next);
            while self.rest.next_if(|next| next.kind == Kind::Comma).is_some() {}
            let is_level_operand = self.rest.peek(1).is_some_and(|next| next.is(Keyword::By));
            if self.rest.peek(0).is_none_or(ends) && !is_level_operand {
                return Ok(replacements);
            }
        }
    }

    fn counted(&mut self, token: Token<'static>) -> Result<Token<'static>> {
        self.bytes += token.text.len() + 1;
        (self.bytes <= MOST_BYTES).then_some(token).ok_or_else(|| {
            Error::invalid("the limit of 64 KiB of replacements a statement is passed")
                .hint("close any open ==, or split the statement")
        })
    }

    /// Pseudo-text, a literal, or a name with its qualifiers and subscripts.
    fn operand(&mut self) -> Result<Vec<Token<'static>>> {
        let mut tokens = Vec::new();
        if self.take_word("==") {
            while let Some(token) = self.rest.next_if(|next| next.kind != Kind::PseudoText) {
                tokens.push(self.counted(token.into_owned())?);
            }
            self.taken.extend(tokens.iter().cloned());
            if !self.take_word("==") {
                return Err(malformed("pseudo-text lacks its closing =="));
            }
            return Ok(text_words(tokens));
        }
        let name = self.take_name().ok_or_else(|| malformed("a replacement lacks an operand"))?;
        tokens.push(self.counted(name)?);
        while let Some(of) = self.take_if(|next| next.is(Keyword::Of)) {
            tokens.push(self.counted(of)?);
            tokens.extend(self.take_name());
        }
        // `(TAG) BY` after a name starts the next replacement, and is no subscript.
        let is_next_operand = self.rest.peek(1).is_some_and(|next| next.is(Keyword::By))
            && self
                .taken
                .iter()
                .rev()
                .nth(tokens.len())
                .is_some_and(|before| before.is(Keyword::By));
        if !is_next_operand {
            tokens.extend(self.take_if(|next| next.text.starts_with('(')));
        }
        let mut is_open = tokens.last().is_some_and(|last| {
            last.kind == Kind::Word && last.text.contains('(') && !last.text.contains(')')
        });
        while let Some(subscript) = is_open.then(|| self.take_name()).flatten() {
            is_open = !subscript.text.contains(')');
            tokens.push(self.counted(subscript)?);
        }
        Ok(text_words(tokens))
    }
}

/// END-EXEC, or the next entry after a statement that lacks its period.
fn is_past_statement(token: &Token) -> bool {
    token.is(Keyword::EndExec) || token.starts_line && token.level().is_some()
}

fn malformed(message: &str) -> Error {
    Error::invalid(message).hint("the form is COPY MEMBER REPLACING ==OLD== BY ==NEW==.")
}
