//! The tokens that the compiler proper would see: includes followed, `%` statements carried out.

use std::collections::VecDeque;
use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Constants, Value, evaluate};
use super::includes::{LONGEST_DIRECTIVE, named};
use super::keywords::upper;
use super::lexer::{Class, Lexer, Place, Token, tokens};
use super::margins::Code;
use crate::lang::{Include, IncludeChain, Input, Members, include_problem};
use crate::model::{Error, Margins, Name, Problem, ProblemKind, Result};

/// Whether the compiler reads a stretch of text. "And" is the lesser of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    No,
    Maybe,
    Yes,
}

struct File {
    path: PathBuf,
    code: Code,
    lexer: Lexer,
    member: Option<(u16, u32)>,
    /// Read ahead, and not yet looked at.
    unread: Vec<Token>,
    /// What remains of an include statement's list, last first, each with whether it is read once.
    waiting: Vec<(Include, bool)>,
}

impl File {
    fn new(input: &Input, member: Option<(u16, u32)>) -> Self {
        let (path, code, lexer) = (input.path.to_owned(), Code::of(input), Lexer::default());
        Self { path, code, lexer, member, unread: Vec::new(), waiting: Vec::new() }
    }

    fn next(&mut self) -> Option<Token> {
        let mut fresh = std::iter::from_fn(|| self.lexer.next(&self.code.text));
        let mut token =
            self.unread.pop().or_else(|| fresh.find(|it| it.class != Class::Comment))?;
        token.place.member = self.member;
        Some(token)
    }

    /// Passes over these words if they are next.
    fn accept(&mut self, words: &[&str]) -> bool {
        let ahead: Vec<_> = std::iter::from_fn(|| self.next()).take(words.len()).collect();
        let is_next =
            ahead.iter().zip(words).filter(|(it, word)| it.is(word)).count() == words.len();
        if !is_next {
            self.unread.extend(ahead.into_iter().rev());
        }
        is_next
    }

    fn statement(&mut self) -> Vec<Token> {
        let tokens = std::iter::from_fn(|| self.next()).take_while(|token| !token.is(";"));
        tokens.take(LONGEST_DIRECTIVE).collect()
    }
}

pub struct Preprocessor<'a> {
    finder: &'a dyn Members,
    chain: IncludeChain,
    files: Vec<File>,
    ready: VecDeque<Token>,
    variables: Constants,
    /// The variables that are replaced in the text.
    active: FxHashSet<Name>,
    /// For each open `%DO`: whether it is read, and whether an `%ELSE` after it is.
    blocks: Vec<(Taken, Taken)>,
    otherwise: Taken,
    indexes: FxHashMap<PathBuf, u16>,
    cut_lines: FxHashSet<(Option<u16>, u32)>,
    pub margins: Margins,
    pub members: Vec<PathBuf>,
    pub problems: Vec<Problem>,
}

impl<'a> Preprocessor<'a> {
    pub fn new(input: &Input<'a>) -> Self {
        let file = File::new(input, None);
        Self {
            finder: input.members,
            chain: IncludeChain::new(input.path),
            margins: file.code.ruler.margins,
            cut_lines: file.code.cut_lines.iter().map(|line| (None, *line)).collect(),
            files: vec![file],
            ready: VecDeque::new(),
            variables: Constants::default(),
            active: FxHashSet::default(),
            blocks: Vec::new(),
            otherwise: Taken::Maybe,
            indexes: FxHashMap::default(),
            members: Vec::new(),
            problems: Vec::new(),
        }
    }

    pub fn peek(&mut self, ahead: usize) -> Option<&Token> {
        while self.ready.len() <= ahead && self.advance().is_some() {}
        self.ready.get(ahead)
    }

    pub fn next(&mut self) -> Option<Token> {
        self.peek(0)?;
        self.ready.pop_front()
    }

    pub fn put_back(&mut self, tokens: Vec<Token>) {
        tokens.into_iter().rev().for_each(|token| self.ready.push_front(token));
    }

    pub fn is_cut(&self, place: Place) -> bool {
        self.cut_lines.contains(&(place.member.map(|(index, _)| index), place.line))
    }

    /// An included file's first problem is told at the include statement.
    pub fn report(&mut self, place: Place, mut problem: Problem) {
        if let Some((index, line)) = place.member {
            if self.problems.last().is_some_and(|last| last.line == line) {
                return;
            }
            let name = self.members[usize::from(index)].file_name().unwrap_or_default();
            problem.message = format!("{}:{}: {}", name.display(), place.line, problem.message);
            (problem.line, problem.kind) = (line, ProblemKind::Include);
        }
        self.problems.push(problem);
    }

    fn taken(&self) -> Taken {
        self.blocks.last().map_or(Taken::Yes, |(taken, _)| *taken)
    }

    fn advance(&mut self) -> Option<()> {
        let taken = self.taken();
        let file = self.files.last_mut()?;
        if let Some((include, is_once)) = file.waiting.pop() {
            let place = Place { line: include.line, member: file.member };
            if let Err(error) = self.enter(&include, is_once, place) {
                self.report(place, include_problem(place.line, error));
                self.gap(place);
            }
            return Some(());
        }
        let Some(token) = file.next() else {
            self.files.pop();
            self.chain.leave();
            return Some(());
        };
        if token.is("%") {
            let statement = file.statement();
            self.directive(&statement, token.place);
        } else if taken != Taken::No && token.is("EXEC") && file.accept(&["SQL", "INCLUDE"]) {
            let operands = file.statement();
            self.queue(&operands, false, token.place);
        } else if taken != Taken::No {
            self.emit(token);
        }
        Some(())
    }

    fn emit(&mut self, token: Token) {
        let name = (token.is_word() && !self.active.is_empty()).then(|| upper(&token.text));
        let name = name.filter(|name| self.active.contains(name));
        let Some(value) = name.and_then(|name| self.variables.get(&name)) else {
            return self.ready.push_back(token);
        };
        let mut starts_line = token.starts_line;
        for Token { class, text, .. } in tokens(&value.text()) {
            self.ready.push_back(Token { class, text, starts_line, ..token.clone() });
            starts_line = false;
        }
    }

    fn gap(&mut self, place: Place) {
        let text = Name::default();
        self.ready.push_back(Token {
            class: Class::Gap,
            text,
            span: 0..0,
            place,
            starts_line: true,
        });
    }

    fn enter(&mut self, include: &Include, is_once: bool, place: Place) -> Result<()> {
        let Some(from) = self.files.last() else { return Ok(()) };
        let Some(member) = self.finder.find(include, &from.path)? else {
            self.gap(place);
            return Ok(());
        };
        let known = self.indexes.get(&member.path).copied();
        if is_once && (known.is_some() || self.files[0].path == member.path) {
            return Ok(());
        }
        let index = known.or_else(|| self.members.len().try_into().ok());
        let index =
            index.ok_or_else(|| Error::invalid("the limit of 65,536 includes is passed"))?;
        self.chain.enter(&member)?;
        let line = place.member.map_or(place.line, |(_, line)| line);
        let file = File::new(&member.input(self.finder), Some((index, line)));
        if known.is_none() {
            self.indexes.insert(member.path.clone(), index);
            self.members.push(member.path.clone());
            self.cut_lines.extend(file.code.cut_lines.iter().map(|line| (Some(index), *line)));
        }
        self.files.push(file);
        Ok(())
    }

    fn queue(&mut self, operands: &[Token], is_once: bool, place: Place) {
        if let Some((includes, file)) = named(operands, place.line).zip(self.files.last_mut()) {
            return file.waiting.extend(includes.into_iter().rev().map(|it| (it, is_once)));
        }
        let error = Error::invalid("the include statement names no file that can be looked for")
            .hint("write it as %INCLUDE MEMBER; with its semicolon");
        self.report(place, include_problem(place.line, error));
        self.gap(place);
    }

    fn directive(&mut self, mut rest: &[Token], place: Place) {
        let mut taken = self.taken();
        while let Some(first) = rest.split_off_first() {
            match upper(&first.text).as_str() {
                "%" => {}
                _ if rest.first().is_some_and(|next| next.is(":")) => rest = &rest[1..],
                "ELSE" => taken = taken.min(self.otherwise),
                "IF" => {
                    let end = rest.iter().position(|token| token.is("%")).unwrap_or(rest.len());
                    let value = evaluate(&rest[..end], &self.variables);
                    let (then, otherwise) = match value.as_ref().and_then(Value::number) {
                        Some(0) => (Taken::No, Taken::Yes),
                        Some(_) => (Taken::Yes, Taken::No),
                        None => (Taken::Maybe, Taken::Maybe),
                    };
                    (taken, self.otherwise) = (taken.min(then), taken.min(otherwise));
                    rest = rest.get(end + 2..).unwrap_or_default();
                }
                "PROC" | "PROCEDURE" => return self.blocks.push((Taken::No, self.otherwise)),
                "DO" | "SELECT" => {
                    // Loops and selections are not carried out: their text is read once.
                    let is_plain = first.is("DO") && rest.is_empty();
                    return self
                        .open(if is_plain { taken } else { taken.min(Taken::Maybe) }, place);
                }
                "WHEN" | "OTHERWISE" | "OTHER" => {
                    rest = &rest[rest.iter().position(|it| it.is("%")).unwrap_or(0)..];
                }
                "END" => {
                    self.otherwise = self.blocks.pop().map_or(Taken::Maybe, |(_, after)| after);
                    return;
                }
                _ if taken == Taken::No => return,
                word => return self.carry_out(word, rest, taken, place),
            }
        }
    }

    fn open(&mut self, taken: Taken, place: Place) {
        if taken == Taken::Maybe {
            self.gap(place);
        }
        self.blocks.push((taken, self.otherwise));
    }

    fn carry_out(&mut self, word: &str, rest: &[Token], taken: Taken, place: Place) {
        let names = rest.iter().filter(|token| token.is_word()).map(|token| upper(&token.text));
        match (word, rest) {
            (_, [equals, value @ ..]) if equals.is("=") => {
                match evaluate(value, &self.variables).filter(|_| taken == Taken::Yes) {
                    Some(value) => self.variables.insert(word.into(), value),
                    None => self.variables.remove(word),
                };
            }
            ("INCLUDE" | "XINCLUDE", _) => {
                if taken == Taken::Maybe {
                    self.gap(place);
                }
                self.queue(rest, word == "XINCLUDE", place);
            }
            ("DCL" | "DECLARE" | "ACT" | "ACTIVATE", _) => self.active.extend(names),
            ("DEACT" | "DEACTIVATE", _) => names.for_each(|name| _ = self.active.remove(&name)),
            ("REPLACE", [name, _by, value @ ..]) => {
                // Unlike a variable's text, a replacement keeps its quotes.
                let value = evaluate(value, &self.variables).map(|value| match value {
                    Value::Text(text) => Value::Text(format!("'{}'", text.replace('\'', "''"))),
                    number => number,
                });
                self.active.insert(upper(&name.text));
                self.variables.extend(value.map(|value| (upper(&name.text), value)));
            }
            _ => {}
        }
    }
}
