//! Carrying out directives as gcc does when it is given no `-D`.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::directive::{Directive, Part, Parts, guard, header_named};
use super::expression::evaluate_condition;
use super::lexer::{Kind, Place, Token, closing, spell, tokens};
use super::log::{File, check_depth, passed};
use super::macros::Macros;
use super::margins::Code;
use super::packing::Packing;
use super::statements::Statements;
use super::system::macros_of;
use crate::lang::{IncludeChain, Input, Member};
use crate::model::{Error, Name, Result};

/// Code waits until a macro's arguments cannot go on, but never beyond this many tokens.
const MOST_WAITING: usize = 100_000;

struct Conditional {
    place: Place,
    is_active: bool,
    /// No later branch can be taken.
    is_settled: bool,
}

struct Seen {
    file: u16,
    guard: Option<Name>,
    is_once: bool,
    is_open: bool,
}

pub struct Preprocessor<'a> {
    out: &'a mut Statements,
    macros: Macros,
    packing: Packing,
    chain: IncludeChain,
    seen: FxHashMap<PathBuf, Seen>,
    waiting: Vec<Token>,
    open_parentheses: usize,
    /// The line of the outermost file's include statement that is being carried out.
    including_line: u32,
    lacks_header: bool,
}

impl<'a> Preprocessor<'a> {
    pub fn run(input: &Input, code: &str, out: &'a mut Statements) -> Result<()> {
        let mut preprocessor = Self {
            out,
            macros: Macros::default(),
            packing: Packing::default(),
            chain: IncludeChain::new(input.path),
            seen: FxHashMap::default(),
            waiting: Vec::new(),
            open_parentheses: 0,
            including_line: 0,
            lacks_header: false,
        };
        preprocessor.file(input, code, 0)
    }

    fn file(&mut self, input: &Input, code: &str, file: u16) -> Result<()> {
        let first_sight = || Seen { file, guard: guard(code), is_once: false, is_open: true };
        self.seen.entry(input.path.to_owned()).or_insert_with(first_sight).is_open = true;
        let mut conditionals: Vec<Conditional> = Vec::new();
        for part in Parts::new(code, file) {
            let is_active = conditionals.last().is_none_or(|it| it.is_active);
            match part {
                Part::Code(token) if is_active => self.code(token)?,
                Part::Code(_) => {}
                Part::OpenComment(place) => {
                    self.complain(place, "this comment is not closed", "end it with */")?
                }
                Part::Directive(it) if it.opens_conditional() => {
                    self.out.scope.log.here = it.place;
                    check_depth(conditionals.len() + 1, "conditionals")?;
                    let holds = is_active && self.holds(input, &it)?;
                    conditionals.push(Conditional {
                        place: it.place,
                        is_active: holds,
                        is_settled: holds || !is_active,
                    });
                }
                Part::Directive(it) if it.starts_other_branch() || it.name == "endif" => {
                    match conditionals.last_mut() {
                        None => self.complain(
                            it.place,
                            &format!("#{} has no #if", it.name),
                            "remove it",
                        )?,
                        Some(_) if it.name == "endif" => _ = conditionals.pop(),
                        Some(open) => {
                            open.is_active = !open.is_settled && self.holds(input, &it)?;
                            open.is_settled |= open.is_active;
                        }
                    }
                }
                Part::Directive(it) if is_active => self.directive(input, &it)?,
                Part::Directive(_) => {}
            }
        }
        self.seen.entry(input.path.to_owned()).and_modify(|seen| seen.is_open = false);
        self.flush()?;
        conditionals
            .iter()
            .try_for_each(|it| self.complain(it.place, "this conditional has no #endif", "add one"))
    }

    fn complain(&mut self, place: Place, message: &str, hint: &str) -> Result<()> {
        self.out.scope.log.unreadable(place, None, Error::invalid(message).hint(hint))
    }

    fn code(&mut self, token: Token) -> Result<()> {
        self.open_parentheses += usize::from(token.is("("));
        self.open_parentheses = self.open_parentheses.saturating_sub(token.is(")").into());
        let is_break = self.open_parentheses == 0 && token.is_any(&[";", ","]);
        self.waiting.push(token);
        if is_break || self.waiting.len() > MOST_WAITING { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let Some(first) = self.waiting.first() else { return Ok(()) };
        (self.out.scope.log.here, self.open_parentheses) = (first.place, 0);
        let mut expanded = self.macros.expand(std::mem::take(&mut self.waiting))?.into_iter();
        while let Some(token) = expanded.next() {
            if token.is("_Pragma") {
                let text = expanded.nth(1).map(|literal| literal.text).unwrap_or_default();
                self.packing.apply(&tokens(text.trim_matches('"')).collect::<Vec<_>>());
                expanded.next();
            } else {
                self.out.take(Token { pack: self.packing.current, ..token })?;
            }
        }
        Ok(())
    }

    fn directive(&mut self, input: &Input, directive: &Directive) -> Result<()> {
        // Headers define macros in the middle of other macros' arguments.
        if self.open_parentheses == 0 || directive.name != "define" {
            self.flush()?;
        }
        self.out.scope.log.here = directive.place;
        match (directive.name.as_str(), &directive.operands[..]) {
            ("define", operands) => {
                self.macros.define(operands);
                self.macros.check_room()?;
            }
            ("undef", [name, ..]) => self.macros.undefine(&name.text),
            _ if directive.is_pragma_once() => {
                self.seen.entry(input.path.to_owned()).and_modify(|seen| seen.is_once = true);
            }
            ("pragma", operands) => self.packing.apply(&self.macros.expand(operands.to_vec())?),
            _ if directive.is_include() => self.include(input, directive)?,
            _ => {}
        }
        Ok(())
    }

    fn include(&mut self, input: &Input, directive: &Directive) -> Result<()> {
        let place = directive.place;
        if place.file == 0 {
            self.including_line = place.line;
        }
        let include = match directive.include() {
            None => header_named(&self.macros.expand(directive.operands.clone())?, place.line),
            named => named,
        };
        let Some(include) = include else {
            let error =
                Error::invalid(format!("'{}' does not name a file", spell(&directive.operands)));
            return self.go_without(place, error.hint("write #include \"file.h\""));
        };
        match input.members.find(&include, input.path) {
            Ok(Some(member)) => return self.enter(input, &member, place, include.is_system),
            Ok(None) => self.macros.define_all(macros_of(&include.member)),
            Err(error) => return self.go_without(place, error),
        }
        Ok(())
    }

    fn go_without(&mut self, place: Place, error: Error) -> Result<()> {
        self.lacks_header = true;
        self.out.scope.log.not_included(place, error);
        self.out.scope.log.check_room()
    }

    fn enter(
        &mut self,
        input: &Input,
        member: &Member,
        place: Place,
        is_system: bool,
    ) -> Result<()> {
        let files = &mut self.out.scope.log.files;
        let is_system = is_system || files[usize::from(place.file)].is_system;
        let (file, is_open) = match self.seen.get(&member.path) {
            Some(seen) if seen.is_once || (seen.is_open && is_system) => return Ok(()),
            Some(Seen { guard: Some(guard), .. }) if self.macros.is_defined(guard) => return Ok(()),
            Some(seen) => (seen.file, seen.is_open),
            None => {
                let file =
                    u16::try_from(files.len()).map_err(|_| passed("65535 included files"))?;
                files.push(File {
                    path: member.path.clone(),
                    reached_from: self.including_line,
                    is_system,
                });
                (file, false)
            }
        };
        match self.chain.enter(member) {
            Err(cycle) if is_open => return self.go_without(place, cycle),
            entered => entered?,
        }
        let input = member.input(input.members);
        self.file(&input, &Code::of(&input).text, file)?;
        self.chain.leave();
        Ok(())
    }

    fn holds(&mut self, input: &Input, directive: &Directive) -> Result<bool> {
        let Directive { name, operands, place } = directive;
        self.out.scope.log.here = *place;
        let is_unheard_of = |it: &Token| {
            it.is_word()
                && !it.is("defined")
                && !it.text.starts_with('_')
                && !self.macros.is_defined(&it.text)
        };
        if self.lacks_header && operands.iter().any(is_unheard_of) {
            self.waiting.push(Token::new(Kind::Doubt, "", *place));
        }
        let is_defined = operands.first().is_some_and(|it| self.macros.is_defined(&it.text));
        match name.as_str() {
            "else" => return Ok(true),
            "ifdef" | "elifdef" => return Ok(is_defined),
            "ifndef" | "elifndef" => return Ok(!is_defined),
            _ => {}
        }
        let expanded = self.macros.expand(self.answer(input, operands))?;
        let value = evaluate_condition(&self.answer(input, &expanded))?;
        if value.is_none() {
            let message = format!("the condition '{}' cannot be decided", spell(operands));
            self.complain(
                *place,
                &message,
                "define its macros, or name their header's directory with -I",
            )?;
            self.waiting.push(Token::new(Kind::Doubt, "", *place));
        }
        Ok(value.unwrap_or(false))
    }

    /// Puts 1 or 0 in the place of each `defined` and `__has_include`.
    fn answer(&self, input: &Input, mut rest: &[Token]) -> Vec<Token> {
        let mut answered = Vec::new();
        while let [token, after @ ..] = rest {
            let is_question = token.is_any(&["defined", "__has_include", "__has_include_next"]);
            let (operand, after) = match is_question.then(|| closing(after, 0)) {
                Some(Some(close)) => (&after[1..close], &after[close + 1..]),
                Some(None) if after.first().is_some_and(Token::is_word) => after.split_at(1),
                Some(None) => break,
                None => (&[][..], after),
            };
            let is_there =
                |include| matches!(input.members.find(&include, input.path), Ok(Some(_)));
            let truth =
                |holds| Token::new(Kind::Number, if holds { "1" } else { "0" }, token.place);
            answered.push(match operand {
                [] => token.clone(),
                [name, ..] if token.is("defined") => truth(self.macros.is_defined(&name.text)),
                _ => truth(header_named(operand, token.place.line).is_some_and(is_there)),
            });
            rest = after;
        }
        answered
    }
}
