//! Integer constant expressions, in conditionals, bounds, widths and enumerators.

use super::lexer::{Kind, Token, closing};
use super::log::check_depth;
use super::scope::Scope;
use super::types::{Base, Type};
use crate::model::{Category, Result};

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub number: i128,
    is_long: bool,
    is_unsigned: bool,
}

impl Value {
    /// In the first of `int`, `unsigned`, `long` and `unsigned long` that holds it.
    pub fn new(number: i128) -> Self {
        let is_long = i32::try_from(number).is_err() && u32::try_from(number).is_err();
        let is_unsigned = number > if is_long { i64::MAX.into() } else { i32::MAX.into() };
        Self { number, is_long, is_unsigned }.with(number)
    }

    fn size(bytes: u64) -> Self {
        Self { number: bytes.into(), is_long: true, is_unsigned: true }
    }

    /// Another number, cut to this one's type.
    fn with(self, number: i128) -> Self {
        Self { number: cut(number, if self.is_long { 8 } else { 4 }, !self.is_unsigned), ..self }
    }
}

fn cut(number: i128, bytes: u64, signed: bool) -> i128 {
    let spare = 128 - 8 * bytes.clamp(1, 8);
    if signed { (number << spare) >> spare } else { (((number as u128) << spare) >> spare) as i128 }
}

/// `None` where it is no constant, or depends on what is not known.
pub fn evaluate(tokens: &[Token], scope: &mut Scope, depth: usize) -> Result<Option<Value>> {
    Evaluator { rest: tokens, scope: Some(scope), is_broken: false }.whole(depth)
}

/// For `#if`, where every number is long and every word is 0.
pub fn evaluate_condition(tokens: &[Token]) -> Result<Option<bool>> {
    let value = Evaluator { rest: tokens, scope: None, is_broken: false }.whole(0)?;
    Ok(value.map(|value| value.number != 0))
}

const PRECEDENCE: &[&[&str]] = &[
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

struct Evaluator<'a> {
    rest: &'a [Token],
    scope: Option<&'a mut Scope>,
    is_broken: bool,
}

impl<'a> Evaluator<'a> {
    fn whole(mut self, depth: usize) -> Result<Option<Value>> {
        let value = self.conditional(depth)?;
        Ok(value.filter(|_| self.rest.is_empty() && !self.is_broken))
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|token| token.is(text));
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn conditional(&mut self, depth: usize) -> Result<Option<Value>> {
        let condition = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let yes = self.conditional(depth + 1)?;
        self.is_broken |= !self.eat(":");
        let no = self.conditional(depth + 1)?;
        Ok(condition.and_then(|condition| if condition.number != 0 { yes } else { no }))
    }

    fn binary(&mut self, loosest: usize, depth: usize) -> Result<Option<Value>> {
        let mut left = self.unary(depth)?;
        while let [operator, rest @ ..] = self.rest
            && let Some(level) = PRECEDENCE.iter().position(|level| operator.is_any(level))
            && level >= loosest
        {
            self.rest = rest;
            let right = self.binary(level + 1, depth + 1)?;
            left = left.and_then(|left| apply(&operator.text, left, right));
        }
        Ok(left)
    }

    fn unary(&mut self, depth: usize) -> Result<Option<Value>> {
        check_depth(depth, "parentheses")?;
        if let Some(target) = self.type_in_parentheses(depth)? {
            return Ok(self.unary(depth + 1)?.and_then(|value| cast(value, &target)));
        }
        let Some(token) = self.rest.split_off_first() else {
            self.is_broken = true;
            return Ok(None);
        };
        let value = match token.text.as_str() {
            "(" => {
                let value = self.conditional(depth + 1)?;
                self.is_broken |= !self.eat(")");
                value
            }
            "+" | "__extension__" => self.unary(depth + 1)?,
            "-" => self.unary(depth + 1)?.map(|it| it.with(-it.number)),
            "~" => self.unary(depth + 1)?.map(|it| it.with(!it.number)),
            "!" => self.unary(depth + 1)?.map(|it| Value::new((it.number == 0).into())),
            _ if token.kind == Kind::Number => number(&token.text),
            _ if token.kind == Kind::Literal => character(&token.text),
            _ if token.is_word() => self.word(token, depth)?,
            _ => None,
        };
        let is_condition = self.scope.is_none();
        Ok(value
            .map(|it| if is_condition && !it.is_long { Value { is_long: true, ..it } } else { it }))
    }

    fn word(&mut self, word: &Token, depth: usize) -> Result<Option<Value>> {
        let call = closing(self.rest, 0).and_then(|close| self.rest.split_off(..=close));
        let Some(scope) = self.scope.as_deref_mut() else {
            return Ok(call.is_none().then(|| Value::new(word.is("true").into())));
        };
        let Some([_, inside @ .., _]) = call else { return Ok(scope.constant(&word.text)) };
        let bytes = match word.text.as_str() {
            "sizeof" => scope.size_of(inside, depth + 1)?,
            "_Alignof" | "alignof" | "__alignof" | "__alignof__" => {
                scope.type_of(inside, depth + 1)?.and_then(|it| Some(scope.extent(&it)?.boundary))
            }
            "offsetof" | "__builtin_offsetof" => scope.offset_of(inside, depth + 1)?,
            _ => None,
        };
        Ok(bytes.map(Value::size))
    }

    fn type_in_parentheses(&mut self, depth: usize) -> Result<Option<Type>> {
        let ([open, first, ..], Some(scope)) = (self.rest, self.scope.as_deref_mut()) else {
            return Ok(None);
        };
        let is_type = open.is("(") && scope.starts_type(first);
        let Some(close) = is_type.then(|| closing(self.rest, 0)).flatten() else { return Ok(None) };
        let target = scope.type_of(&self.rest[1..close], depth + 1)?;
        self.rest = &self.rest[close + 1..];
        Ok(target.or(Some(Base::Function.into())))
    }
}

fn cast(value: Value, target: &Type) -> Option<Value> {
    let Base::Scalar(scalar) = &target.base else { return None };
    let signed = match scalar.data_type.category {
        Category::Number => scalar.data_type.signed,
        Category::Text => true,
        Category::Bits => return Some(Value::new((value.number != 0).into())),
        _ => return None,
    };
    let number = cut(value.number, scalar.size, signed);
    Some(Value { number, is_long: scalar.size > 4, is_unsigned: !signed && scalar.size >= 4 })
}

fn apply(operator: &str, left: Value, right: Option<Value>) -> Option<Value> {
    let truth = |holds: bool| Some(Value::new(holds.into()));
    match operator {
        "&&" => return truth(left.number != 0 && right?.number != 0),
        "||" => return truth(left.number != 0 || right?.number != 0),
        _ => {}
    }
    let right = right?;
    let shift = u32::try_from(right.number).ok().filter(|bits| *bits < 64);
    let common = std::cmp::max_by_key(left, right, |it| (it.is_long, it.is_unsigned));
    let (a, b) = (common.with(left.number).number, common.with(right.number).number);
    Some(common.with(match operator {
        "<<" => return Some(left.with(left.number << shift?)),
        ">>" => return Some(left.with(left.number >> shift?)),
        "==" => return truth(a == b),
        "!=" => return truth(a != b),
        "<" => return truth(a < b),
        ">" => return truth(a > b),
        "<=" => return truth(a <= b),
        ">=" => return truth(a >= b),
        "|" => a | b,
        "^" => a ^ b,
        "&" => a & b,
        "+" => a + b,
        "-" => a - b,
        "*" => a.wrapping_mul(b),
        "/" => a.checked_div(b)?,
        _ => a.checked_rem(b)?,
    }))
}

fn number(text: &str) -> Option<Value> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_end_matches(['u', 'l']);
    let (suffix, (radix, digits)) = (
        &text[digits.len()..],
        match digits.as_bytes() {
            [b'0', b'x', ..] => (16, &digits[2..]),
            [b'0', b'b', ..] => (2, &digits[2..]),
            [b'0', ..] => (8, digits),
            _ => (10, digits),
        },
    );
    let least = Value::new(u64::from_str_radix(digits, radix).ok()?.into());
    let is_unsigned = suffix.contains('u');
    let is_long =
        least.is_long || suffix.contains('l') || (radix == 10 && least.is_unsigned && !is_unsigned);
    Some(Value {
        is_long,
        is_unsigned: is_unsigned || (least.is_unsigned && is_long == least.is_long),
        ..least
    })
}

fn character(literal: &str) -> Option<Value> {
    let inside =
        literal.trim_start_matches(['L', 'u', 'U']).strip_prefix('\'')?.strip_suffix('\'')?;
    let code = match inside.as_bytes() {
        [b'\\', b'x', ..] => u8::from_str_radix(&inside[2..], 16).ok()?,
        [b'\\', b'0'..=b'7', ..] => u8::from_str_radix(&inside[1..], 8).ok()?,
        [b'\\', letter] => {
            b"abtnvfr".iter().position(|it| it == letter).map_or(*letter, |at| at as u8 + 7)
        }
        [only] => *only,
        // Tags such as 'RIFF'.
        bytes @ [_, _, ..] if bytes.len() <= 4 && !inside.contains('\\') && inside.is_ascii() => {
            return Some(Value::new(
                bytes.iter().fold(0, |tag, byte| tag << 8 | i128::from(*byte)),
            ));
        }
        _ => return None,
    };
    Some(Value::new((code as i8).into()))
}
