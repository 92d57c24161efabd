//! The usual template for each type, and reading a rendered one back.

use super::clause::{self, Declared};
use super::expression::Constants;
use super::lexer::{Token, spell, tokens};
use super::storage::resolve;
use crate::lang::Representation;
use crate::model::{Category, DataType, Error, Form, Name, Result, Storage};

/// The level of members in templates and in the files that ndd writes.
pub const MEMBER_LEVEL: u16 = 5;

pub fn template(data_type: &DataType) -> String {
    format!("{MEMBER_LEVEL} NAME {},", attributes(data_type))
}

fn attributes(data_type: &DataType) -> String {
    let string = |keyword: &str| match (data_type.length, data_type.varying) {
        (Some(_), false) => format!("{keyword}(SIZE)"),
        (Some(_), true) => format!("{keyword}(SIZE) VARYING"),
        (None, _) => format!("{keyword}(255) VARYING"),
    };
    match (data_type.category, data_type.storage) {
        (Category::Text | Category::National, Storage::Utf8) => string("UCHAR"),
        (Category::Text | Category::National, Storage::Dbcs) => string("GRAPHIC"),
        (Category::National, _) => string("WIDECHAR"),
        (Category::Text | Category::Bytes | Category::Other, _) => string("CHAR"),
        (Category::Bits, _) => string("BIT"),
        (Category::Date, _) => "CHAR(10)".into(),
        (Category::Time, _) => "CHAR(8)".into(),
        (Category::Timestamp, _) => "CHAR(26)".into(),
        (Category::Pointer, _) => "POINTER".into(),
        (Category::Float, _) | (Category::Number, Storage::Float) => match data_type.length {
            Some(..=7) => "FLOAT BIN(21)".into(),
            Some(8..=16) | None => "FLOAT BIN(53)".into(),
            Some(_) => "FLOAT BIN(109)".into(),
        },
        (Category::Number, _) => number(data_type),
    }
}

fn number(data_type: &DataType) -> String {
    let &DataType { storage, length, scale, signed, .. } = data_type;
    let digits = length.filter(|digits| (1..=31).contains(digits));
    let fitting_scale = scale.clamp(-127, 127);
    match (storage, digits) {
        // PL/I scales a binary by powers of two, so one with decimal places is packed here.
        (Storage::Binary, Some(digits @ ..=18)) if scale == 0 => {
            let bits = [(2, 8), (4, 16), (9, 32)].iter().find(|(most, _)| digits <= *most);
            match (bits.map_or(64, |(_, bits)| *bits), signed) {
                (bits, true) => format!("FIXED BIN({})", bits - 1),
                (bits, false) => format!("FIXED BIN({bits}) UNSIGNED"),
            }
        }
        (Storage::Binary | Storage::Packed, _) | (_, None) => {
            let size = if digits.is_some() { "SIZE" } else { "31" };
            match scale {
                0 => format!("FIXED DEC({size})"),
                _ if scale == fitting_scale => format!("FIXED DEC({size},SCALE)"),
                _ => format!("FIXED DEC({size},{fitting_scale})"),
            }
        }
        (_, Some(digits)) => format!("PIC '{}'", zoned(data_type, digits as i32, fitting_scale)),
    }
}

/// A sign shares the last digit's byte, as COBOL's does, unless the type says otherwise.
fn zoned(data_type: &DataType, digits: i32, scale: i32) -> String {
    let fraction = if (0..=digits).contains(&scale) { scale } else { 0 };
    let factor = if fraction == scale { String::new() } else { format!("F({})", -scale) };
    let nines = |count: i32| if count > 0 { format!("({count})9") } else { String::new() };
    let whole = digits - fraction;
    let unsigned = match (whole, fraction) {
        (_, 0) => "(SIZE)9",
        (0, _) => "V(SCALE)9",
        _ => "(SIZE-SCALE)9V(SCALE)9",
    };
    let body = match data_type.form {
        _ if !data_type.signed => unsigned.into(),
        Form::SignLeadingSeparate => format!("S{unsigned}"),
        Form::SignTrailingSeparate => format!("{unsigned}S"),
        Form::SignLeading if whole == 0 => format!("VT{}", nines(fraction - 1)),
        Form::SignLeading if fraction == 0 => format!("T{}", nines(whole - 1)),
        Form::SignLeading => format!("T{}V{}", nines(whole - 1), nines(fraction)),
        _ if fraction == 0 => format!("{}T", nines(whole - 1)),
        _ => format!("{}V{}T", nines(whole), nines(fraction - 1)),
    };
    body + &factor
}

/// A rendered template.
pub struct Rendered {
    pub declared: Declared,
    pub representation: Representation,
    /// All that follows the name, without the closing punctuation.
    pub attributes: Name,
}

impl Rendered {
    pub fn read(declaration: &str) -> Result<Self> {
        let mut all: Vec<Token> = tokens(declaration).collect();
        all.pop_if(|last| last.is_separator());
        let clause = &all[usize::from(all.first().is_some_and(Token::is_declare))..];
        let wrong = || {
            Error::invalid(format!("'{}' does not give one name a type", declaration.trim()))
                .hint("write it as in 5 NAME CHAR(SIZE),")
        };
        let mut names = clause::read(clause, &Constants::default())?;
        let declared =
            names.pop().filter(|it| it.list.is_none() && it.is_typed()).ok_or_else(wrong)?;
        let scalar = resolve(&declared.name.text, &declared.attributes().collect::<Vec<_>>())?;
        if scalar.bits.is_none() {
            return Err(Error::invalid(format!("the size of {} is not known", scalar.written))
                .hint("give a number, or SIZE in a template"));
        }
        let after_name = clause.partition_point(|token| token.span.start < declared.name.span.end);
        let representation =
            Representation { written: scalar.written, data_type: scalar.data_type };
        Ok(Self { declared, representation, attributes: spell(&clause[after_name..]) })
    }
}
