//! Finding the declarations among a file's statements.

use std::rc::Rc;

use super::attributes::{self, Operand, stray, unbalanced};
use super::clause::{self, Declared};
use super::expression::Constants;
use super::keywords::{Keyword, starts_statement, upper};
use super::lexer::{Class, Token, parenthesised, tokens};
use super::preprocessor::Preprocessor;
use super::tree::{Content, Tree, too_many};
use crate::model::{Error, Name, Problem, Result, limits};

const LONGEST_CLAUSE: usize = 500_000;
const MOST_ALIASES: usize = 20_000;

/// What ends a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Comma,
    Semicolon,
    Gap,
    /// The next member or statement, with no comma or semicolon before it.
    Missing,
    File,
    TooLong,
}

/// An open PROCEDURE, BEGIN, DO or SELECT.
struct Block {
    label: Name,
    scope: usize,
}

struct Parser<'a, 'b> {
    source: &'a mut Preprocessor<'b>,
    tree: Tree,
    constants: Constants,
    blocks: Vec<Block>,
    is_stopped: bool,
}

pub fn parse(source: &mut Preprocessor) -> Tree {
    let (tree, constants) = (Tree::default(), Constants::default());
    let mut parser = Parser { source, tree, constants, blocks: Vec::new(), is_stopped: false };
    while !parser.is_stopped && parser.source.peek(0).is_some() {
        parser.statement();
        parser.tree.end_statement();
    }
    parser.tree
}

pub fn problem(line: u32, name: Option<&Token>, error: Error) -> Problem {
    let name = name.map(|name| name.text.clone());
    Problem { name, hint: error.hint, ..Problem::unreadable(line, error.message) }
}

fn starts_name(token: &Token) -> bool {
    token.is_word() || token.is_any(&["(", "*"])
}

impl Parser<'_, '_> {
    fn ahead(&mut self, ahead: usize, test: impl FnOnce(&Token) -> bool) -> bool {
        self.source.peek(ahead).is_some_and(test)
    }

    fn scope(&self) -> usize {
        self.blocks.last().map_or(0, |block| block.scope)
    }

    fn at_declare(&mut self) -> bool {
        self.ahead(0, Token::is_declare)
            && self.ahead(1, |it| starts_name(it) || it.is_number() || it.class == Class::Gap)
    }

    /// A level and a name, or in an include file a name and a type.
    fn at_member(&mut self) -> bool {
        if self.ahead(0, Token::is_number) {
            return self.ahead(1, starts_name);
        }
        !self.tree.is_program
            && self.ahead(1, |it| it.keyword().is_some_and(Keyword::is_representation))
            && self.ahead(0, |it| it.is_word() && !starts_statement(&it.text))
    }

    fn statement(&mut self) {
        let mut label = Name::default();
        while self.ahead(0, Token::is_word) && self.ahead(1, |it| it.is(":")) {
            label = self.source.next().map(|token| token.text).unwrap_or_default();
            self.source.next();
        }
        let is_define = self.ahead(0, |it| it.is_any(&["DEFINE", "XDEFINE"]));
        if self.at_declare() {
            self.source.next();
            self.declaration();
        } else if is_define && self.ahead(1, |it| it.is_any(&["STRUCTURE", "STRUCT"])) {
            self.source.next();
            self.source.next();
            self.declaration();
        } else if is_define && self.ahead(1, |it| it.is_any(&["ALIAS", "ORDINAL"])) {
            self.define();
        } else if self.at_member() {
            self.declaration();
        } else {
            self.pass_over(label);
        }
    }

    /// Any other statement matters only for the blocks that it opens and closes.
    fn pass_over(&mut self, label: Name) {
        let (mut is_verb, mut is_first, mut is_embedded) = (true, true, false);
        while let Some(token) = self.source.next() {
            if token.class == Class::Unclosed {
                self.source.report(token.place, problem(token.place.line, None, stray(&token)));
            }
            if token.is(";") || token.class == Class::Gap {
                return;
            }
            is_embedded |= is_first && token.is("EXEC");
            if !is_embedded && (is_verb || token.is("BEGIN")) && !self.ahead(0, |it| it.is("=")) {
                self.verb(&token, &label);
            }
            is_verb = token.is_any(&["THEN", "ELSE", "OTHERWISE", "OTHER", ")", ":"]);
            // A line that is still being typed must not swallow the declarations after it.
            let is_lone = is_first && !self.tree.is_program && !starts_statement(&token.text);
            if !is_embedded
                && self.ahead(0, |it| it.starts_line)
                && (self.at_declare() || (is_lone && self.at_member()))
            {
                return;
            }
            is_first = false;
        }
    }

    fn verb(&mut self, token: &Token, label: &Name) {
        let is_procedure = token.is_any(&["PROC", "PROCEDURE", "PACKAGE"]);
        self.tree.is_program |= is_procedure && token.place.member.is_none();
        if token.is("END") {
            let name = self.source.peek(0).filter(|next| next.is_word());
            let is_named = |block: &Block| name.is_some_and(|name| name.is(&block.label));
            let closed = self.blocks.iter().rposition(is_named);
            self.blocks.truncate(closed.unwrap_or(self.blocks.len().saturating_sub(1)));
        } else if (is_procedure || token.is_any(&["BEGIN", "DO", "SELECT"]))
            && self.blocks.len() < limits::NESTING_DEPTH
        {
            let mut scope = self.scope();
            if is_procedure || token.is("BEGIN") {
                self.tree.scopes.push(scope);
                scope = self.tree.scopes.len();
            }
            self.blocks.push(Block { label: label.clone(), scope });
        }
    }

    fn define(&mut self) {
        let (clause, _) = self.clause(false);
        let [_, kind, name, rest @ ..] = &clause[..] else { return };
        let mut said = rest.to_vec();
        if kind.is("ORDINAL") {
            said = parenthesised(rest).map_or(rest, |(_, after)| after).to_vec();
            let has_precision = said.iter().any(|it| it.keyword() == Some(Keyword::Precision));
            said.extend(tokens(if has_precision { "FIXED BIN" } else { "FIXED BIN(31)" }));
        }
        match attributes::read(&said, &self.constants) {
            Ok(_) if self.tree.aliases.len() >= MOST_ALIASES => {
                self.is_stopped = true;
                let error =
                    Error::invalid(format!("the limit of {MOST_ALIASES} defined types is passed"));
                self.source.report(name.place, problem(name.place.line, None, error));
            }
            Ok(attributes) => _ = self.tree.aliases.insert(upper(&name.text), attributes),
            Err(error) => {
                self.source.report(name.place, problem(name.place.line, Some(name), error))
            }
        }
    }

    fn declaration(&mut self) {
        let mut by_line = false;
        while !self.is_stopped {
            let (clause, ending) = self.clause(by_line);
            let is_unbalanced = clause.iter().map(Token::nesting).sum::<isize>() > 0;
            if is_unbalanced && !by_line && matches!(ending, Ending::Semicolon | Ending::File) {
                // Read it again line by line, so that only one member is lost.
                self.source.put_back(tokens(";").collect());
                self.source.put_back(clause);
                by_line = true;
                continue;
            }
            if let Err(error) = self.members(&clause, ending) {
                self.refuse(&clause, error);
            }
            let goes_on = match ending {
                Ending::Comma => !self.ahead(0, |it| it.starts_line) || !self.at_declare(),
                Ending::Missing => !self.at_declare(),
                Ending::Gap => self.after_gap(),
                Ending::Semicolon | Ending::File | Ending::TooLong => false,
            };
            if !goes_on {
                return;
            }
        }
    }

    /// The unknown text may have held the semicolon, so what follows tells whether it did.
    fn after_gap(&mut self) -> bool {
        // Too deep a gap is inside a structure that has been refused already.
        _ = self.tree.add_gap(None, self.scope());
        let is_attribute = |it: &Token| it.keyword().is_some_and(Keyword::is_representation);
        if self.ahead(0, |it| it.is(",") || is_attribute(it)) && !self.ahead(1, |it| it.is("=")) {
            return matches!(self.clause(false).1, Ending::Comma | Ending::Gap | Ending::Missing);
        }
        self.ahead(0, |it| it.is_number() || it.class == Class::Gap)
    }

    fn clause(&mut self, by_line: bool) -> (Vec<Token>, Ending) {
        let (mut clause, mut depth) = (Vec::<Token>::new(), 0);
        while clause.len() < LONGEST_CLAUSE {
            if !clause.is_empty() && self.ahead(0, |it| it.starts_line) {
                let is_member = (depth <= 0 || by_line) && self.ahead(0, Token::is_number);
                if (is_member && self.at_member()) || self.at_declare() {
                    return (clause, Ending::Missing);
                }
            }
            let Some(token) = self.source.next() else { return (clause, Ending::File) };
            depth += token.nesting();
            match token.text.as_str() {
                "," if depth <= 0 => return (clause, Ending::Comma),
                ";" => return (clause, Ending::Semicolon),
                _ if token.class == Class::Gap && depth <= 0 => return (clause, Ending::Gap),
                _ => clause.push(token),
            }
        }
        (clause, Ending::TooLong)
    }

    fn members(&mut self, clause: &[Token], ending: Ending) -> Result<()> {
        if clause.is_empty() {
            return Ok(());
        }
        if clause.iter().any(|token| self.source.is_cut(token.place)) {
            let column = self.source.margins.columns.right.unwrap_or(72);
            return Err(Error::invalid(format!("the text after column {column} is cut off"))
                .hint("break the line before the margin, or set wider margins for the file"));
        }
        let names = clause::read(clause, &self.constants);
        if ending == Ending::TooLong {
            self.is_stopped = true;
            let is_deep = |error: &Error| *error != unbalanced();
            return Err(names.err().filter(is_deep).unwrap_or_else(too_many));
        }
        let names = names?;
        let is_bare = || names.iter().all(|name| name.attributes().next().is_none());
        if ending == Ending::Missing || (ending == Ending::File && is_bare()) {
            return Err(Error::invalid("the declaration does not end")
                .hint("end it with a comma, or with a semicolon if it is the last"));
        }
        names.into_iter().try_for_each(|declared| self.add(declared))
    }

    fn add(&mut self, declared: Declared) -> Result<()> {
        if let Some(Operand::Value(value)) = declared.operand(Keyword::Value) {
            self.constants.insert(upper(&declared.name.text), value.clone());
        }
        let level = declared.level.unwrap_or(1);
        let added = self.tree.add(Content::Name(Rc::new(declared)), level, self.scope());
        self.is_stopped = added.is_err() || self.tree.nodes.len() > limits::ENTRIES;
        added.and_then(|()| if self.is_stopped { Err(too_many()) } else { Ok(()) })
    }

    fn refuse(&mut self, clause: &[Token], mut error: Error) {
        let Some(first) = clause.first() else { return };
        let level = first.text.parse().ok().filter(|level| (1..=255).contains(level));
        _ = self.tree.add_gap(level, self.scope());
        if self.tree.nodes.len() > limits::ENTRIES {
            (self.is_stopped, error) = (true, too_many());
        }
        let name = clause.iter().take(3).find(|token| token.is_word());
        self.source.report(first.place, problem(first.place.line, name, error));
    }
}
