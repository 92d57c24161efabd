//! What a format says of a field's type and bytes.

use super::element::split;
use super::statement::operands;
use super::words::leading_name;
use crate::model::{Category, DataType, Error, Form, Result, Storage, keyword_enum};

keyword_enum! {
    enum Kind as "a format" {
        Chr = "chr",
        Len = "len",
        Str = "str",
        Num = "num",
        Sgn = "sgn",
        Dec = "dec",
        Bin = "bin",
        Int = "int",
        Bcd = "bcd",
    }
}

pub struct Format {
    pub data_type: DataType,
    /// `None` where the value decides.
    pub size: Option<u64>,
}

#[derive(Default)]
struct Arguments<'a> {
    length: Option<u32>,
    scale: Option<i32>,
    /// Given first, as in `CHR(",")` and `LEN(SEP,SIZ=4)`.
    delimiter: Option<&'a str>,
    /// Given as `SEP=`.
    separator: Option<&'a str>,
}

impl Format {
    pub fn read(text: Option<&str>, is_string: bool) -> Result<Self> {
        // A mask, as in `AMOUNT:"##0.00"`, is for printing.
        let Some(text) = text.filter(|text| !text.starts_with('"') && !text.ends_with('$')) else {
            return Ok(Self::delimited(is_string, Form::Plain));
        };
        let not_a_format = || {
            Error::invalid(format!("'{text}' is not a format")).hint("write it as in :[CHR(30)]")
        };
        let inside = text.strip_prefix('[').and_then(|text| text.strip_suffix(']'));
        let mut calls = calls(inside.ok_or_else(not_a_format)?).filter(|call| !is_rule(call));
        let call = match (calls.next(), calls.next()) {
            (None, _) => return Ok(Self::delimited(is_string, Form::Plain)),
            (Some(call), None) => call.strip_suffix(')').and_then(|call| call.split_once('(')),
            _ => None,
        };
        let (word, list) = call.ok_or_else(not_a_format)?;
        let kind: Kind = word.trim().parse()?;
        if kind == Kind::Str {
            let spelling = format!("STR({})", normal(list.trim()));
            return Ok(Self::delimited(is_string, Form::Spelled(spelling.into())));
        }
        let arguments = Arguments::read(list)?;
        match (kind, arguments.length, arguments.delimiter.map(normal)) {
            (_, Some(length), _) => Ok(Self::fixed(kind, length, &arguments, is_string)),
            (Kind::Chr | Kind::Len, None, Some(delimiter)) => Ok(Self::delimited(
                is_string,
                match &*delimiter {
                    "SEP" => Form::Plain,
                    _ => Form::Spelled(format!("CHR({delimiter})").into()),
                },
            )),
            _ => Err(Error::invalid(format!("{} has no length", word.trim()))
                .hint("give its bytes, as in NUM(8,2)")),
        }
    }

    fn delimited(is_string: bool, form: Form) -> Self {
        let category = if is_string { Category::Text } else { Category::Number };
        let plain = DataType::new(category, Storage::Display, None);
        Self {
            data_type: DataType { varying: true, signed: !is_string, form, ..plain },
            size: None,
        }
    }

    /// A length counts bytes, so a sign or a point that is stored leaves a digit fewer.
    fn fixed(kind: Kind, length: u32, arguments: &Arguments, is_string: bool) -> Self {
        let scale = arguments.scale.unwrap_or(0);
        let number = |storage, digits: u32| DataType::number(storage, digits.max(1), scale, true);
        let is_text = matches!(kind, Kind::Chr | Kind::Len | Kind::Str);
        let mut data_type = match kind {
            _ if is_text && is_string => DataType::text(length),
            Kind::Chr | Kind::Len | Kind::Str => number(Storage::Edited, length),
            Kind::Num => DataType::number(Storage::Display, length, scale, false),
            Kind::Sgn => DataType {
                form: Form::SignTrailingSeparate,
                ..number(Storage::Display, length - 1)
            },
            Kind::Dec => number(Storage::Edited, (length - 1).saturating_sub((scale > 0).into())),
            Kind::Bcd => number(Storage::Packed, length.saturating_mul(2) - 1),
            Kind::Bin | Kind::Int => {
                DataType { scale, ..DataType::integer(length.into(), kind == Kind::Bin) }
            }
        };
        // After text, `SEP=` only says where reading stops.
        let delimiter =
            arguments.delimiter.or(arguments.separator.filter(|_| !is_text)).map(normal);
        let word = if is_text { "CHR".into() } else { kind.to_string().to_uppercase() };
        let bytes = if is_text { "SIZE".into() } else { format!("{length},SCALE") };
        match &delimiter {
            Some(end) => {
                data_type.form = Form::Spelled(format!("{word}({end},SIZ={bytes})").into())
            }
            None if is_text && !is_string => data_type.form = Form::Spelled("LEN(SIZE)".into()),
            // Other sizes have the digits of one of these, and must still be told from it.
            None if data_type.storage == Storage::Binary && ![2, 4, 8].contains(&length) => {
                data_type.form = Form::Spelled(format!("{word}({bytes})").into());
            }
            None => {}
        }
        Self { data_type, size: Some(u64::from(length) + u64::from(delimiter.is_some())) }
    }
}

/// The parts of `CHR(7):MIN(7)`.
fn calls(text: &str) -> impl Iterator<Item = &str> {
    let mut in_literal = false;
    let ends = move |character| {
        in_literal ^= character == '"';
        character == ':' && !in_literal
    };
    text.split(ends).map(str::trim)
}

/// A check on the value, which says nothing of how it is stored.
fn is_rule(call: &str) -> bool {
    ["MAX", "MIN", "PRC", "TBL", "DTE"].iter().any(|word| operands(call, word).is_some())
}

fn normal(delimiter: &str) -> String {
    if delimiter.starts_with('"') { delimiter.into() } else { delimiter.to_uppercase() }
}

impl<'a> Arguments<'a> {
    fn read(list: &'a str) -> Result<Self> {
        let mut arguments = Self::default();
        for (index, argument) in split(list).enumerate() {
            let option = |word| Some(operands(argument, word)?.strip_prefix('=')?.trim());
            let value = option("SIZ").unwrap_or(argument);
            if let Some(separator) = option("SEP") {
                arguments.separator = Some(separator);
            } else if index == 0 && is_delimiter(argument) {
                arguments.delimiter = Some(argument);
            } else if arguments.length.is_none() {
                let length = value.parse().ok().filter(|length| *length > 0);
                arguments.length = Some(length.ok_or_else(|| not_a("length", value))?);
            } else if arguments.scale.is_none() {
                arguments.scale =
                    Some(value.parse::<i8>().map_err(|_| not_a("scale", value))?.into());
            } else {
                return Err(Error::invalid(format!("'{argument}' is one argument too many"))
                    .hint("a format takes a length and a scale"));
            }
        }
        Ok(arguments)
    }
}

fn is_delimiter(argument: &str) -> bool {
    let is_system = |name: &str| ["SEP", "ESC", "QUO", "DLM"].contains(&&*name.to_uppercase());
    argument.starts_with(['"', '$'])
        || leading_name(argument).is_some_and(|name| name.ends_with('$') || is_system(name))
}

fn not_a(noun: &str, value: &str) -> Error {
    Error::invalid(format!("'{value}' is not a {noun} that is known before the program runs"))
        .hint("write it as a whole number")
}
