//! Cutting preprocessed code into file-scope declarations, and passing over functions.

use super::declare::recover;
use super::keywords::{is_attribute, is_keyword};
use super::lexer::{Kind, Token};
use super::listing::Listing;
use super::log::{check_depth, passed};
use super::scope::Scope;
use super::types::{Base, Object};
use crate::model::Result;
use crate::model::limits::ENTRIES;

const MOST_TOKENS: usize = 2_000_000;

/// Braces whose content declares no data of the file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passing {
    Function,
    Initializer,
}

pub struct Statements {
    pub scope: Scope,
    pub listing: Listing,
    pub is_program: bool,
    tokens: Vec<Token>,
    braces: usize,
    passing: Option<Passing>,
    /// The `extern "C" {` that are open.
    linkages: usize,
}

impl Statements {
    pub fn new(scope: Scope) -> Self {
        let listing = Listing::default();
        Self {
            scope,
            listing,
            is_program: false,
            tokens: Vec::new(),
            braces: 0,
            passing: None,
            linkages: 0,
        }
    }

    pub fn take(&mut self, token: Token) -> Result<()> {
        match (token.text.as_str(), self.braces, &self.tokens[..]) {
            (_, 0, _) if token.kind == Kind::Doubt => return Ok(()),
            (";", 0, _) => return self.finish(),
            (_, 0, [word]) if word.is("extern") && token.kind == Kind::Literal => {
                self.tokens.clear();
                self.linkages += 1;
                return Ok(());
            }
            ("{", 0, []) if self.linkages > 0 => return Ok(()),
            ("}", 0, _) if self.linkages > 0 => {
                self.linkages -= 1;
                return self.finish();
            }
            ("{", 0, head) => {
                self.passing = opened_by(head);
                self.braces = 1;
            }
            ("{", ..) => {
                self.braces += 1;
                check_depth(self.braces, "declarations")?;
            }
            ("}", 1.., _) => self.braces -= 1,
            _ => {}
        }
        match self.passing {
            None if self.tokens.len() < MOST_TOKENS => self.tokens.push(token),
            None => return Err(passed(format_args!("{MOST_TOKENS} tokens a declaration"))),
            Some(_) if self.braces > 0 => {}
            Some(Passing::Initializer) => self.passing = None,
            Some(Passing::Function) => {
                let is_inline =
                    self.tokens.iter().any(|it| it.is("static") || it.text.contains("inline"));
                self.is_program |= token.place.file == 0 && !is_inline;
                self.passing = None;
                self.tokens.clear();
            }
        }
        Ok(())
    }

    /// What is left at the end of the file lacks its semicolon.
    pub fn end(&mut self) -> Result<()> {
        if self.tokens.is_empty() || (self.braces == 0 && is_passed_over(&self.tokens)) {
            return Ok(());
        }
        if self.braces == 0 || self.passing.is_some() {
            self.scope.report_unreadable(&self.tokens)?;
        }
        if self.tokens.iter().any(|token| token.is("{")) { self.finish() } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        let tokens = std::mem::take(&mut self.tokens);
        if declares_nothing(&tokens) {
            return Ok(());
        }
        self.scope.log.here = tokens[0].place;
        let Scope { typedefs, tags, constants, composites, .. } = &self.scope;
        if typedefs.len() + tags.len() + constants.len() + composites.len() > ENTRIES {
            return Err(passed(format_args!("{ENTRIES} types and constants a file")));
        }
        let (unread, syntax) = recover(&tokens)?;
        if !unread.is_empty() && !is_passed_over(unread) {
            self.scope.report_unreadable(unread)?;
        }
        let open_parentheses: isize = unread.iter().map(Token::nesting).sum();
        let Some(syntax) = syntax.filter(|_| open_parentheses == 0 || !is_passed_over(unread))
        else {
            return Ok(());
        };
        let mut objects = self.scope.declare(&syntax, 0)?.unwrap_or_default();
        if syntax.has(&["typedef"]) {
            self.listing.types(&mut self.scope, &objects)?;
            objects.into_iter().for_each(|object| self.typedef(object));
            return Ok(());
        }
        objects.retain(|object| !matches!(object.of.base, Base::Function));
        for object in &mut objects {
            self.scope.settle(object);
            self.scope.variables.insert(object.name.clone(), object.of.clone());
        }
        self.listing.variables(&mut self.scope, &objects, syntax.has(&["const", "constexpr"]))
    }

    fn typedef(&mut self, Object { name, mut of, alignment, .. }: Object) {
        of.boundary = alignment.boundary.or(of.boundary);
        if alignment.is_doubtful {
            of.base = Base::Unknown(name.clone());
        }
        self.scope.typedefs.insert(name, of);
    }
}

/// What the brace after `head` opens, unless it is a type's body.
fn opened_by(head: &[Token]) -> Option<Passing> {
    let Some(last) = head.last() else { return Some(Passing::Function) };
    if last.is("=") {
        return Some(Passing::Initializer);
    }
    let mut depth = 0;
    let before_list = head.iter().rev().find(|token| {
        let is_outside = depth == 0 && !token.is(")");
        depth += token.nesting();
        is_outside
    });
    (last.is(")") && !before_list.is_some_and(|word| is_attribute(&word.text)))
        .then_some(Passing::Function)
}

/// Assertions, and statements for an SQL or CICS precompiler.
pub fn declares_nothing(tokens: &[Token]) -> bool {
    let first = tokens.iter().find(|token| !token.is("__extension__"));
    first.is_none_or(|first| {
        first.is_any(&["_Static_assert", "static_assert", "asm", "__asm__"])
            || first.text.eq_ignore_ascii_case("EXEC")
    })
}

/// Prototypes and lone macros that only a missing header would make readable. They hold no data.
fn is_passed_over(tokens: &[Token]) -> bool {
    let is_macro =
        |it: &Token| it.is_word() && !is_keyword(&it.text) && it.text.ends_with("_DECLS");
    let call = tokens.iter().position(|token| token.is("(")).filter(|at| *at > 0);
    let is_data = |token: &Token| token.is_any(&["{", "typedef"]);
    let is_call =
        call.is_some_and(|at| !tokens[..at].iter().any(|token| token.is_any(&["[", ":"])));
    tokens.iter().all(is_macro) || (is_call && !tokens.iter().any(is_data))
}
