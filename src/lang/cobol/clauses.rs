//! The clauses of one data description entry, as written.

use std::ops::Range;

use super::token::{Kind, Token};
use super::usage::{Sign, Usage};
use super::words::{Keyword, is_one_of};

pub type Tokens<'t> = &'t [Token<'t>];

#[derive(Debug, Default)]
pub struct Clauses<'t> {
    /// The entry's tokens from its level number on, without the period.
    pub tokens: Tokens<'t>,
    pub level: u16,
    pub name: Option<&'t Token<'t>>,
    /// More than one token only where the picture has spaces at a parenthesis.
    pub picture: Tokens<'t>,
    pub usage: Option<Usage>,
    pub sql_type: Tokens<'t>,
    /// The entry that `TYPE`, `SAME AS` or `LIKE` names.
    pub like: Option<&'t Token<'t>>,
    pub sign: Option<Sign>,
    pub is_varying: bool,
    pub is_synchronized: bool,
    pub is_constant: bool,
    /// It has no fixed size: `ANY LENGTH`, `DYNAMIC LENGTH` or `OCCURS UNBOUNDED`.
    pub is_unbounded: bool,
    /// It describes a screen or a report rather than storage.
    pub is_screen: bool,
    /// The largest count.
    pub occurs: Option<&'t Token<'t>>,
    pub redefines: Option<&'t Token<'t>>,
    pub renames: Option<(&'t Token<'t>, &'t Token<'t>)>,
    pub values: Tokens<'t>,
    /// Where the picture, usage, sign and varying clauses are in `tokens`; empty when absent.
    pub spans: [Range<usize>; 4],
    /// Why the rest could not be read.
    pub fault: Option<String>,
}

pub const PICTURE: usize = 0;
pub const USAGE: usize = 1;
pub const SIGN: usize = 2;
const VARYING: usize = 3;

impl<'t> Clauses<'t> {
    /// `tokens` start with the level number. Reading stops at a level number that starts a line
    /// where a clause should be, so that an entry with no period leaves the next one alone.
    pub fn parse(level: u16, tokens: Tokens<'t>) -> Self {
        let mut parser = Parser { clauses: Self { tokens, level, ..Self::default() }, at: 1 };
        parser.name();
        while parser.peek().is_some_and(|next| !(next.starts_line && next.level().is_some())) {
            if let Err(fault) = parser.clause() {
                parser.clauses.fault = Some(fault);
                return parser.clauses;
            }
        }
        parser.clauses.tokens = &tokens[..parser.at.min(tokens.len())];
        parser.clauses
    }

    pub fn span(&self, clause: usize) -> Tokens<'t> {
        &self.tokens[self.spans[clause].clone()]
    }

    /// The clauses that make up the representation, in the order written.
    pub fn representation(&self) -> impl Iterator<Item = Tokens<'t>> + use<'t> {
        let (mut spans, tokens) = (self.spans.clone(), self.tokens);
        spans.sort_unstable_by_key(|span| span.start);
        spans.into_iter().filter(|span| !span.is_empty()).map(move |span| &tokens[span])
    }
}

struct Parser<'t> {
    clauses: Clauses<'t>,
    at: usize,
}

impl<'t> Parser<'t> {
    fn peek(&self) -> Option<&'t Token<'t>> {
        self.clauses.tokens.get(self.at)
    }

    fn take_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<&'t Token<'t>> {
        self.peek().filter(|token| wanted(token)).inspect(|_| self.at += 1)
    }

    fn take(&mut self, keyword: Keyword) -> bool {
        self.take_if(|token| token.is(keyword)).is_some()
    }

    fn take_word(&mut self, words: &[&str]) -> bool {
        self.take_if(|token| is_one_of(&token.text, words)).is_some()
    }

    fn operand(&mut self, missing: &str) -> Result<&'t Token<'t>, String> {
        let is_operand = |token: &Token| token.kind == Kind::Word && !token.is(Keyword::Picture);
        self.take_if(is_operand).ok_or_else(|| format!("{missing} is missing"))
    }

    fn qualified_name(&mut self, missing: &str) -> Result<&'t Token<'t>, String> {
        let name = self.operand(missing)?;
        while self.take(Keyword::Of) {
            self.operand("the name after OF")?;
        }
        Ok(name)
    }

    /// A word that is reserved on some compiler is still a name where it cannot start a clause.
    fn name(&mut self) {
        use Keyword::*;
        let next = self.clauses.tokens.get(2);
        let lacks_operand = next.is_none_or(|next| {
            matches!(
                next.keyword,
                Some(Picture | Redefines | Occurs | Usage | Value | UsageName(_))
            )
        });
        self.clauses.name = self.take_if(|token| match token.keyword {
            None => token.is_name() || token.kind == Kind::Literal,
            Some(Picture | Redefines | Occurs | Usage | Sync) => false,
            Some(UsageName(usage)) => {
                usage.without_picture(Default::default()).is_some()
                    && next.is_some_and(|next| next.is(Picture))
            }
            Some(Value | Sign | Type | Screen | Blank | Leading | Trailing | Sql) => lacks_operand,
            Some(_) => true,
        });
    }

    fn clause(&mut self) -> Result<(), String> {
        let start = self.at;
        let Some(token) = self.take_if(|_| true) else { return Ok(()) };
        let span = match token.keyword {
            Some(Keyword::Picture) => self.picture().map(|()| PICTURE),
            Some(Keyword::Usage) => {
                self.take(Keyword::Is);
                self.usage().map(|()| USAGE)
            }
            Some(Keyword::UsageName(_) | Keyword::Sql | Keyword::Type) => {
                self.at = start;
                self.usage().map(|()| USAGE)
            }
            Some(Keyword::Sign | Keyword::Leading | Keyword::Trailing) => {
                self.at = start;
                self.sign().map(|()| SIGN)
            }
            Some(Keyword::Varying) => {
                self.clauses.is_varying = true;
                Ok(VARYING)
            }
            _ => return self.other_clause(token),
        }?;
        if !self.clauses.spans[span].is_empty() {
            return Err(format!("'{}' repeats a clause that the entry has already", token.text));
        }
        self.clauses.spans[span] = start..self.at;
        Ok(())
    }

    fn other_clause(&mut self, token: &Token) -> Result<(), String> {
        match token.keyword {
            Some(Keyword::Value) => self.values()?,
            Some(Keyword::Occurs) => self.occurs()?,
            Some(Keyword::Redefines) => {
                self.clauses.redefines = Some(self.qualified_name("the name after REDEFINES")?);
            }
            Some(Keyword::Renames) => {
                let first = self.qualified_name("the name after RENAMES")?;
                let is_range = self.take(Keyword::Through);
                let last =
                    if is_range { self.qualified_name("the name after THRU")? } else { first };
                self.clauses.renames = Some((first, last));
            }
            Some(Keyword::Depending) => {
                self.take_word(&["ON"]);
                self.qualified_name("the name after DEPENDING ON")?;
            }
            Some(Keyword::KeyOrder | Keyword::Indexed) => {
                while self.take_word(&["KEY", "IS", "ARE", "BY"]) {}
                self.qualified_name("the name of a key or an index")?;
                while self
                    .take_if(|next| {
                        next.is_name() && matches!(next.keyword, None | Some(Keyword::Of))
                    })
                    .is_some()
                {}
            }
            Some(Keyword::Sync) => {
                self.take_word(&["LEFT", "RIGHT"]);
                self.clauses.is_synchronized = true;
            }
            Some(Keyword::Constant) => {
                while self.take_word(&["IS", "GLOBAL", "AS", "FROM"]) {}
                self.clauses.is_constant = true;
                self.clauses.values = self.rest();
            }
            Some(Keyword::Blank) if !self.take_word(&["SCREEN", "LINE"]) => {
                self.take_word(&["WHEN"]);
                self.operand("ZERO after BLANK WHEN")?;
            }
            Some(Keyword::Screen | Keyword::Blank) => {
                self.clauses.is_screen = true;
                self.rest();
            }
            Some(Keyword::Inert) if self.take_word(&["AS"]) => _ = self.take_if(|_| true),
            Some(Keyword::Inert) => _ = self.take_word(&["RIGHT", "STRONG"]),
            Some(Keyword::Is) => {}
            _ => return self.rare_clause(token),
        }
        Ok(())
    }

    fn rare_clause(&mut self, token: &Token) -> Result<(), String> {
        if is_one_of(&token.text, &["ANY", "DYNAMIC"]) {
            while self.take_word(&["LENGTH", "NUMERIC"]) {}
            if self.take_word(&["LIMIT"]) {
                self.take(Keyword::Is);
                self.operand("the number after LIMIT")?;
            }
            self.clauses.is_unbounded = true;
        } else if token.spells("DATE") && self.take_word(&["FORMAT"]) {
            self.take(Keyword::Is);
            self.operand("the pattern after DATE FORMAT")?;
        } else if token.kind == Kind::OpenLiteral {
            return Err(OPEN_LITERAL.into());
        } else {
            let word = &token.text[..token.text.floor_char_boundary(40)];
            return Err(format!("'{word}' is not a clause of a data description"));
        }
        Ok(())
    }

    fn rest(&mut self) -> Tokens<'t> {
        let start = std::mem::replace(&mut self.at, self.clauses.tokens.len());
        &self.clauses.tokens[start..]
    }

    fn picture(&mut self) -> Result<(), String> {
        self.take(Keyword::Is);
        let start = self.at;
        let mut last = self.operand("the picture string")?;
        let goes_on = |last: &Token, next: &Token| {
            next.text.starts_with(['(', ')']) || last.text.ends_with('(')
        };
        while let Some(next) = self.take_if(|next| goes_on(last, next)) {
            last = next;
        }
        self.clauses.picture = &self.clauses.tokens[start..self.at];
        Ok(())
    }

    fn usage(&mut self) -> Result<(), String> {
        let token = self.operand("the word after USAGE")?;
        match token.keyword {
            Some(Keyword::UsageName(Usage::Integer(bytes))) if self.take_word(&["UNSIGNED"]) => {
                self.clauses.usage = Some(Usage::UnsignedInteger(bytes));
            }
            Some(Keyword::UsageName(usage)) => {
                self.take_word(&["SIGNED"]);
                if usage == Usage::Object && self.take_word(&["REFERENCE"]) {
                    self.take_if(|class| class.is_name() && class.keyword.is_none());
                }
                self.clauses.usage = Some(usage);
            }
            Some(Keyword::Sql) => {
                while self.take_word(&["TYPE", "IS"]) {}
                let start = self.at;
                let ends = |next: &Token| next.is(Keyword::Occurs) || next.is(Keyword::Value);
                while self.take_if(|next| !ends(next)).is_some() {}
                self.clauses.sql_type = &self.clauses.tokens[start..self.at];
            }
            Some(Keyword::Type) => {
                self.take_word(&["TO", "AS", "IS"]);
                self.clauses.like = Some(self.qualified_name("the name of a type")?);
            }
            _ => self.clauses.like = Some(token),
        }
        Ok(())
    }

    fn sign(&mut self) -> Result<(), String> {
        self.take(Keyword::Sign);
        self.take(Keyword::Is);
        let is_leading = self.take(Keyword::Leading);
        if !is_leading && !self.take(Keyword::Trailing) {
            return Err("LEADING or TRAILING is missing after SIGN".into());
        }
        let is_separate = self.take(Keyword::Separate);
        self.take_word(&["CHARACTER"]);
        self.clauses.sign = Some(Sign { is_leading, is_separate });
        Ok(())
    }

    fn occurs(&mut self) -> Result<(), String> {
        let mut count = self.operand("the count after OCCURS")?;
        if self.take_word(&["TO"]) {
            count = self.operand("the count after TO")?;
        }
        self.take_word(&["TIMES"]);
        self.clauses.is_unbounded |= count.spells("UNBOUNDED");
        self.clauses.occurs = Some(count).filter(|count| !count.spells("UNBOUNDED"));
        Ok(())
    }

    fn values(&mut self) -> Result<(), String> {
        self.take(Keyword::Is);
        let start = self.at;
        if matches!(self.clauses.level, 78 | 88) {
            while self.take_if(|next| !next.is(Keyword::Picture)).is_some() {}
        } else {
            while self.take(Keyword::All) || self.take_word(&["LENGTH", "OF"]) {}
            let is_value = |next: &Token| matches!(next.keyword, None | Some(Keyword::Figurative));
            self.take_if(is_value);
            while self.take_if(|next| next.kind == Kind::Literal).is_some()
                || self.take_word(&["&", "+", "-", "*", "/"]) && self.take_if(is_value).is_some()
            {
            }
        }
        self.clauses.values = &self.clauses.tokens[start..self.at];
        match self.clauses.values {
            [] => Err("the value after VALUE is missing".into()),
            values if values.iter().any(|value| value.kind == Kind::OpenLiteral) => {
                Err(OPEN_LITERAL.into())
            }
            _ => Ok(()),
        }
    }
}

const OPEN_LITERAL: &str = "a literal lacks its closing quote";
