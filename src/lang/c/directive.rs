//! A file as code and directives, before any of them is carried out.

use super::lexer::{Kind, Lexer, Place, Token, spell};
use super::system::is_standard_header;
use crate::lang::Include;
use crate::model::Name;

/// No directive has more tokens; those beyond are passed over.
const LONGEST: usize = 100_000;

pub enum Part {
    Code(Token),
    Directive(Directive),
    /// A comment that runs to the end of the file.
    OpenComment(Place),
}

pub struct Directive {
    pub name: Name,
    pub operands: Vec<Token>,
    pub place: Place,
}

#[derive(Clone)]
pub struct Parts<'a> {
    lexer: Lexer<'a>,
    ahead: Option<Token>,
}

impl<'a> Parts<'a> {
    pub fn new(code: &'a str, file: u16) -> Self {
        Self { lexer: Lexer::new(code, file), ahead: None }
    }

    fn directive(&mut self, mut place: Place) -> Directive {
        let (mut operands, mut follows_comment) = (Vec::new(), false);
        for mut token in self.lexer.by_ref() {
            if token.starts_line {
                self.ahead = Some(token);
                break;
            }
            token.follows_blank |= follows_comment;
            follows_comment = token.kind == Kind::Comment;
            if !follows_comment && operands.len() < LONGEST {
                place = place.through(token.place);
                operands.push(token);
            }
        }
        let name = if operands.is_empty() { Name::default() } else { operands.remove(0).text };
        Directive { name, operands, place }
    }

    /// What follows `EXEC`, if that is `SQL INCLUDE member;`.
    fn sql_include(&mut self, place: Place) -> Option<Directive> {
        let mut ahead = self.lexer.clone();
        for word in ["SQL", "INCLUDE"] {
            ahead.next().filter(|token| token.text.eq_ignore_ascii_case(word))?;
        }
        let mut operands = Vec::new();
        let end = loop {
            match ahead.next().filter(|_| operands.len() < 16)? {
                end if end.is(";") => break end,
                operand => operands.push(operand),
            }
        };
        self.lexer = ahead;
        Some(Directive { name: SQL_INCLUDE.into(), operands, place: place.through(end.place) })
    }
}

impl Iterator for Parts<'_> {
    type Item = Part;

    fn next(&mut self) -> Option<Part> {
        loop {
            let token = self.ahead.take().or_else(|| self.lexer.next())?;
            let place = token.place;
            return Some(match token.kind {
                Kind::Comment
                    if token.text.starts_with("//") || token.text[2..].ends_with("*/") =>
                {
                    continue;
                }
                Kind::Comment => Part::OpenComment(place),
                Kind::Mark if token.starts_line && token.is("#") => {
                    Part::Directive(self.directive(place))
                }
                Kind::Word if token.text.eq_ignore_ascii_case("EXEC") => {
                    self.sql_include(place).map_or(Part::Code(token), Part::Directive)
                }
                _ => Part::Code(token),
            });
        }
    }
}

const SQL_INCLUDE: &str = "EXEC SQL INCLUDE";

impl Directive {
    pub fn is_include(&self) -> bool {
        matches!(self.name.as_str(), "include" | "include_next" | SQL_INCLUDE)
    }

    pub fn opens_conditional(&self) -> bool {
        matches!(self.name.as_str(), "if" | "ifdef" | "ifndef")
    }

    pub fn starts_other_branch(&self) -> bool {
        matches!(self.name.as_str(), "else" | "elif" | "elifdef" | "elifndef")
    }

    pub fn is_pragma_once(&self) -> bool {
        self.name == "pragma" && self.operands.first().is_some_and(|word| word.is("once"))
    }

    /// `None` also for a file that is named by a macro.
    pub fn include(&self) -> Option<Include> {
        if self.name != SQL_INCLUDE {
            return header_named(&self.operands, self.place.line).filter(|_| self.is_include());
        }
        let member = spell(&self.operands).trim_matches(['"', '\'']).to_owned();
        let is_system =
            ["SQLCA", "SQLDA", "ORACA"].iter().any(|it| member.eq_ignore_ascii_case(it));
        Some(Include { line: self.place.line, member, library: None, is_system })
    }
}

/// Reads `"file"` or `<file>`.
pub fn header_named(operands: &[Token], line: u32) -> Option<Include> {
    let (first, rest) = operands.split_first()?;
    let (member, is_system) = if first.is("<") {
        (spell(&rest[..rest.iter().position(|token| token.is(">"))?]).to_string(), true)
    } else {
        let member = first.text.strip_prefix('"')?.strip_suffix('"')?;
        (member.to_owned(), is_standard_header(member))
    };
    (!member.is_empty()).then_some(Include { line, member, library: None, is_system })
}

/// The macro whose definition leaves nothing of the file: `#ifndef NAME` around all of it.
pub fn guard(code: &str) -> Option<Name> {
    let is_needed = |part: &Part| !matches!(part, Part::Directive(it) if it.is_pragma_once());
    let mut parts = Parts::new(code, 0).filter(is_needed);
    let Part::Directive(first) = parts.next()? else { return None };
    let words: Vec<_> = first.operands.iter().map(|token| token.text.as_str()).collect();
    let (("ifndef", &[name]) | ("if", &["!", "defined", name] | &["!", "defined", "(", name, ")"])) =
        (first.name.as_str(), &words[..])
    else {
        return None;
    };
    let mut depth = 1;
    while depth > 0 {
        match parts.next()? {
            Part::Directive(it) if it.opens_conditional() => depth += 1,
            Part::Directive(it) if it.name == "endif" => depth -= 1,
            Part::Directive(it) if depth == 1 && it.starts_other_branch() => return None,
            _ => {}
        }
    }
    parts.next().is_none().then(|| name.into())
}

/// An include statement, wherever the compiler's options may make it count.
pub struct Statement {
    pub include: Include,
    pub place: Place,
    /// The conditionals around it.
    pub depth: usize,
}

/// Only `#if 0` hides a statement: any other condition may hold for some build.
pub fn include_statements(code: &str) -> Vec<Statement> {
    let (mut found, mut depth, mut hidden_from) = (Vec::new(), 0_usize, None);
    for part in Parts::new(code, 0) {
        let Part::Directive(directive) = part else { continue };
        if directive.opens_conditional() {
            depth += 1;
            if directive.name == "if" && spell(&directive.operands) == "0" {
                hidden_from.get_or_insert(depth);
            }
        } else if directive.name == "endif" || directive.starts_other_branch() {
            hidden_from.take_if(|from| *from == depth);
            depth = depth.saturating_sub(usize::from(directive.name == "endif"));
        } else if let Some(include) = directive.include().filter(|_| hidden_from.is_none()) {
            found.push(Statement { include, place: directive.place, depth });
        }
    }
    found
}
