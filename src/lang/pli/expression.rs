//! Constant expressions: lengths, bounds and the preprocessor's conditions.

use rustc_hash::FxHashMap;

use super::keywords::upper;
use super::lexer::{Token, parenthesised};
use crate::model::Name;

/// Longer expressions and texts count as unknown, which bounds recursion and macro growth.
const MOST_TOKENS: usize = 128;
const LONGEST_TEXT: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Number(i64),
    Text(String),
}

impl Value {
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Text(text) => text.trim().parse().ok(),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
        }
    }
}

/// By name in upper case.
pub type Constants = FxHashMap<Name, Value>;

/// `None` when only the compiler or the running program knows.
pub fn evaluate(tokens: &[Token], constants: &Constants) -> Option<Value> {
    let mut reader = Reader { rest: tokens, constants };
    let value = (tokens.len() <= MOST_TOKENS).then(|| reader.expression(0))??;
    let is_short = !matches!(&value, Value::Text(text) if text.len() > LONGEST_TEXT);
    (reader.rest.is_empty() && is_short).then_some(value)
}

struct Reader<'a> {
    rest: &'a [Token],
    constants: &'a Constants,
}

/// Each with its strength; the longer spellings first.
const OPERATORS: &[(&str, u8)] = &[
    ("||", 4),
    ("^=", 3),
    ("<>", 3),
    ("<=", 3),
    (">=", 3),
    ("|", 1),
    ("&", 2),
    ("=", 3),
    ("<", 3),
    (">", 3),
    ("+", 5),
    ("-", 5),
    ("*", 6),
    ("/", 6),
];

/// Code pages disagree on the signs for "or" and "not".
fn symbol(token: &Token) -> &str {
    match token.text.as_str() {
        "!" | "¦" => "|",
        "¬" | "~" => "^",
        other => other,
    }
}

impl Reader<'_> {
    fn expression(&mut self, weakest: u8) -> Option<Value> {
        let mut left = self.operand()?;
        loop {
            let ahead: Name = self.rest.iter().take(2).map(symbol).collect();
            let found = OPERATORS.iter().find(|(operator, _)| ahead.starts_with(operator));
            let Some((operator, strength)) = found.filter(|(_, strength)| *strength > weakest)
            else {
                return Some(left);
            };
            self.rest = self.rest.get(operator.len()..)?;
            left = apply(operator, &left, &self.expression(*strength)?)?;
        }
    }

    fn operand(&mut self) -> Option<Value> {
        if let Some((inner, rest)) = parenthesised(self.rest) {
            self.rest = rest;
            return evaluate(inner, self.constants);
        }
        let token = self.rest.split_off_first()?;
        match symbol(token) {
            "+" => self.operand(),
            "-" => self.operand()?.number()?.checked_neg().map(Value::Number),
            "^" => Some(Value::Number((self.operand()?.number()? == 0).into())),
            // Too large a number must be refused as too large, not pass as unknown.
            _ if token.text.bytes().all(|byte| byte.is_ascii_digit()) && token.is_number() => {
                Some(Value::Number(token.text.parse().unwrap_or(i64::MAX)))
            }
            _ if token.is_word() => self.constants.get(&upper(&token.text)).cloned(),
            _ => token.unquoted().map(Value::Text),
        }
    }
}

fn apply(operator: &str, left: &Value, right: &Value) -> Option<Value> {
    let numbers = left.number().zip(right.number());
    let order = match numbers {
        Some((left, right)) => left.cmp(&right),
        None => left.text().trim_end().cmp(right.text().trim_end()),
    };
    Some(Value::Number(match (operator, numbers) {
        ("||", _) => return Some(Value::Text(left.text() + &right.text())),
        ("=", _) => order.is_eq().into(),
        ("^=" | "<>", _) => order.is_ne().into(),
        ("<", _) => order.is_lt().into(),
        (">", _) => order.is_gt().into(),
        ("<=", _) => order.is_le().into(),
        (">=", _) => order.is_ge().into(),
        ("|", Some((left, right))) => (left != 0 || right != 0).into(),
        ("&", Some((left, right))) => (left != 0 && right != 0).into(),
        ("+", Some((left, right))) => left.saturating_add(right),
        ("-", Some((left, right))) => left.saturating_sub(right),
        ("*", Some((left, right))) => left.saturating_mul(right),
        ("/", Some((left, right))) => left.checked_div(right)?,
        _ => return None,
    }))
}
