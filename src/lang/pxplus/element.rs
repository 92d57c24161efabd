//! The members of a list: `CUST_NAME$:[CHR(35)]`, `AMOUNT{ALL}`, `*`, `IOL=ADDRESS`.

use super::format::Format;
use super::statement::operands;
use super::words::{is_in_name, leading_name};
use crate::lang::Representation;
use crate::model::limits::NESTING_DEPTH;
use crate::model::{Error, Name, Result};

pub struct Element<'a> {
    pub subject: Subject<'a>,
    /// With its brackets.
    pub format: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// `subscript` has its brackets, or is empty.
    Variable { name: &'a str, subscript: &'a str },
    /// Another list, by its label or its line number.
    List(&'a str),
    /// A `*`, a literal, a mnemonic or an expression.
    Unnamed,
}

/// Cuts at the commas outside brackets and literals. A line that plainly starts an element does so
/// too, so that one half-typed member does not take the others with it.
pub fn split(mut list: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        if list.is_empty() {
            return None;
        }
        let (mut depth, mut in_literal, mut last) = (0_usize, false, ',');
        let end = list.char_indices().find(|&(at, character)| {
            let is_whole = depth == 0 && (is_in_name(last) || "$%)]}".contains(last));
            match character {
                '\n' if last != ',' || depth > 0 => {
                    let next = &list[at + 1..];
                    return has_format(next) || (is_whole && leading_name(next).is_some());
                }
                '"' => in_literal = !in_literal,
                _ if in_literal => {}
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ',' if depth == 0 => return true,
                _ => {}
            }
            last = if character.is_whitespace() { last } else { character };
            false
        });
        let element;
        (element, list) = end.map_or((list, ""), |(at, _)| (&list[..at], &list[at + 1..]));
        Some(element.trim())
    })
}

/// Whether `text` starts with a name and a format.
pub fn has_format(text: &str) -> bool {
    leading_name(text).is_some_and(|name| text[name.len()..].starts_with(":["))
}

impl<'a> Element<'a> {
    pub fn read(text: &'a str) -> Result<Self> {
        let (subject, format) = match format_colon(text)? {
            Some(at) => (text[..at].trim_end(), Some(text[at + 1..].trim_start())),
            None => (text, None),
        };
        Ok(Self { subject: Subject::read(subject)?, format })
    }

    /// A rendered template.
    pub fn declaration(text: &'a str) -> Result<Self> {
        let mut elements = split(text.trim());
        match (elements.next().map(Self::read).transpose()?, elements.next()) {
            (Some(element), None) if element.name().is_some() => Ok(element),
            _ => Err(Error::invalid(format!("'{text}' is not one variable with its format"))
                .hint("write it as in NAME$:[CHR(30)]")),
        }
    }

    pub fn name(&self) -> Option<&'a str> {
        match self.subject {
            Subject::Variable { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn read_format(&self) -> Result<Format> {
        Format::read(self.format, self.name().is_none_or(|name| name.ends_with('$')))
    }

    pub fn written(&self) -> Name {
        let is_string = self.name().is_some_and(|name| name.ends_with('$'));
        match self.format {
            Some(format) => format.trim_matches(['[', ']']).trim().replace('\n', "").into(),
            None if is_string => "delimited string".into(),
            None if self.name().is_some() => "delimited number".into(),
            None => "delimited".into(),
        }
    }

    pub fn representation(&self) -> Result<Representation> {
        Ok(Representation { written: self.written(), data_type: self.read_format()?.data_type })
    }
}

impl<'a> Subject<'a> {
    fn read(text: &'a str) -> Result<Self> {
        if let Some(target) = operands(text, "IOL").and_then(|rest| rest.strip_prefix('=')) {
            return Ok(Self::List(target.trim()));
        }
        let Some(name) = leading_name(text) else { return Ok(Self::Unnamed) };
        let rest = text[name.len()..].trim_start();
        let is_call = rest.starts_with('(') && is_function(name);
        let is_subscript = rest.starts_with(['(', '[', '{']) && rest.ends_with([')', ']', '}']);
        match rest.chars().next() {
            _ if is_call => Ok(Self::Unnamed),
            None => Ok(Self::Variable { name, subscript: rest }),
            Some(_) if is_subscript => Ok(Self::Variable { name, subscript: rest }),
            // A hyphen is far likelier to come from a COBOL name than to subtract.
            Some('+' | '*' | '/' | '\'' | '(' | '[') => Ok(Self::Unnamed),
            Some('-') => Err(Error::invalid("a name cannot hold a hyphen").hint("write _ for -")),
            Some(_) => Err(Error::invalid(format!("'{rest}' cannot follow {name}"))
                .hint("put a comma between two variables, and a colon before a format")),
        }
    }
}

/// The functions that lists for output commonly call, and the user's own.
fn is_function(name: &str) -> bool {
    let name = name.to_uppercase();
    name.starts_with("FN")
        || ["STR", "PAD", "NUM", "DTE", "CVS", "STP", "UCS", "LCS", "MID", "DIM"].contains(&&*name)
}

/// Where the format starts, once brackets and quotes are known to be in order.
fn format_colon(text: &str) -> Result<Option<usize>> {
    let (mut depth, mut in_literal, mut colon) = (0_usize, false, None);
    for (at, character) in text.char_indices() {
        match character {
            '"' => in_literal = !in_literal,
            _ if in_literal => {}
            '(' | '[' | '{' if depth == NESTING_DEPTH => {
                let message = format!("the limit of {NESTING_DEPTH} nested parentheses is passed");
                return Err(Error::invalid(message).hint("simplify the expression"));
            }
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth == 0 => {
                return Err(
                    Error::invalid(format!("a {character} closes nothing")).hint("remove it")
                );
            }
            ')' | ']' | '}' => depth -= 1,
            ':' if depth == 0 => colon = colon.or(Some(at)),
            _ => {}
        }
    }
    match (in_literal, depth) {
        (true, _) => Err(Error::invalid("a quote is not closed").hint("add the missing \"")),
        (_, 1..) => Err(Error::invalid("a bracket is not closed").hint("add the missing ) or ]")),
        _ => Ok(colon),
    }
}
