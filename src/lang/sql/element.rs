//! Cutting a table's list into its elements: columns and constraints.

use super::tokens::{Kind, Lexer, Token, begins};
use super::types::is_type;
use super::words::is_clause;
use crate::model::limits::NESTING_DEPTH;
use crate::model::{Error, Result};

/// Enough for the longest ENUM that MySQL takes. The rest of an element is passed over.
const MOST_TOKENS: usize = 1 << 18;

/// Where an element stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    List,
    /// With no parentheses around it, as after ADD.
    Statement,
}

pub struct Element<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Whether its quotes and parentheses are in order.
    pub soundness: Result<()>,
}

impl<'a> Element<'a> {
    /// Reads up to the comma, parenthesis or end of statement, which it leaves.
    pub fn read(lexer: &mut Lexer<'a>, within: Within) -> Self {
        let mut element = Self { tokens: Vec::new(), soundness: Ok(()) };
        let mut depth = 0;
        loop {
            let mut ahead = lexer.clone();
            let Some(token) = ahead.next() else { break };
            if element.ends_at(&token, &ahead, depth, within) {
                break;
            }
            *lexer = ahead;
            depth = (depth + usize::from(token.is_any(&["(", "["])))
                .saturating_sub(usize::from(token.is_any(&[")", "]"])));
            if depth + usize::from(within == Within::List) > NESTING_DEPTH {
                let message =
                    format_args!("the limit of {NESTING_DEPTH} nested parentheses is passed");
                element.fault(message, "simplify the expression");
            } else if token.kind == Kind::Unclosed {
                element.fault("a quote or a comment is not closed", "close it");
            }
            element.tokens.truncate(MOST_TOKENS);
            element.tokens.push(token);
        }
        if depth > 0 {
            element.fault("a parenthesis is not closed", "add the missing )");
        }
        element
    }

    fn fault(&mut self, message: impl std::fmt::Display, hint: &str) {
        if self.soundness.is_ok() {
            self.soundness = Err(Error::invalid(message).hint(hint));
        }
    }

    fn ends_at(&self, token: &Token, after: &Lexer, depth: usize, within: Within) -> bool {
        if starts_statement(token, after) || (depth == 0 && token.is_any(&[",", ")"])) {
            return true;
        }
        let Some(last) = self.tokens.last() else { return false };
        if within == Within::Statement {
            return depth == 0 && (token.is("ADD") || ends_bare_statement(token));
        }
        if depth == 1 && token.starts_line && token.is(")") && after.sees(&[";"]) {
            return true;
        }
        // A line that plainly starts an element does so even if the one before is unfinished.
        let may_be_unfinished = depth == 0 || last.is_any(&[",", "("]) || last.kind == Kind::Number;
        token.starts_line
            && may_be_unfinished
            && (starts_column(token, after)
                || (self.tokens.len() == 1
                    && !is_clause(last)
                    && token.is_any(&["CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE"])))
    }

    /// A constraint, an index or another part of a table that is not a column. Most of their first
    /// words can name a column too, as in `key VARCHAR(20)`.
    pub fn is_constraint(&self) -> bool {
        let tokens = &self.tokens[..];
        let is =
            |at: usize, words: &[&str]| tokens.get(at).is_some_and(|token| token.is_any(words));
        let lists_columns = |at: usize| {
            let is_column = |token: &Token| token.is("(") || (token.is_name() && !token.is("MAX"));
            is(at, &["("]) && tokens.get(at + 1).is_some_and(is_column)
        };
        let Some(first) = tokens.first().filter(|first| first.kind == Kind::Word) else {
            return false;
        };
        match first.key().as_str() {
            "CONSTRAINT" | "UNIQUE" | "DEFAULT" => true,
            "PRIMARY" | "FOREIGN" => is(1, &["KEY"]),
            "CHECK" => is(1, &["(", "NOT"]),
            "KEY" | "INDEX" | "FULLTEXT" | "SPATIAL" => {
                lists_columns(1)
                    || lists_columns(2)
                    || is(1, &["KEY", "INDEX", "USING", "IF"])
                    || is(2, &["USING", "CLUSTERED", "NONCLUSTERED", "COLUMNSTORE", "HASH"])
                    || (is(2, &["UNIQUE"]) && !tokens.get(1).is_some_and(is_type))
            }
            "PERIOD" => is(1, &["FOR", "SYSTEM_TIME", "BUSINESS_TIME"]) && !is(2, &["COLUMN"]),
            "EXCLUDE" => is(1, &["USING", "("]),
            _ => begins(tokens, &["SUPPLEMENTAL", "LOG"]) || begins(tokens, &["SCOPE", "FOR", "("]),
        }
    }
}

/// A name with a built-in type after it on the same line.
pub fn starts_column(token: &Token, after: &Lexer) -> bool {
    token.is_name()
        && !is_clause(token)
        && !(token.kind == Kind::Word && is_type(token))
        && after.peek().is_some_and(|next| next.line == token.line && is_type(&next))
}

/// What can be no part of a table's definition, however many parentheses are open.
pub fn starts_statement(token: &Token, after: &Lexer) -> bool {
    let stands_alone = || token.starts_line && after.peek().is_none_or(|next| next.starts_line);
    token.is_any(&[";", "@"])
        || (token.is("CREATE")
            && after.peek().is_some_and(|next| next.is_name() && !is_type(&next)))
        || (token.is_any(&["ALTER", "DROP"]) && after.sees(&["TABLE"]))
        || (token.is("INSERT") && after.sees(&["INTO"]))
        || (token.is_any(&["COMMENT", "LABEL"]) && after.sees(&["ON"]))
        || (token.is_any(&["GO", "/"]) && stands_alone())
}

/// SQL Server needs nothing between two statements.
pub fn ends_bare_statement(token: &Token) -> bool {
    const OPENERS: &[&str] = &[
        "BEGIN", "COMMIT", "DECLARE", "DELETE", "END", "EXEC", "EXECUTE", "GRANT", "IF", "INSERT",
        "PRINT", "PROMPT", "REM", "SELECT", "UPDATE", "USE",
    ];
    token.starts_line && token.is_any(OPENERS)
}

/// The next token, unless the statement is over.
pub fn next_in_statement<'a>(lexer: &mut Lexer<'a>) -> Option<Token<'a>> {
    let mut ahead = lexer.clone();
    let token = ahead.next()?;
    (!starts_statement(&token, &ahead) && !ends_bare_statement(&token)).then(|| {
        *lexer = ahead;
        token
    })
}
