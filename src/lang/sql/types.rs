//! What a column's type means, whichever dialect spelled it.

use rustc_hash::FxHashMap;

use super::template;
use super::tokens::{Kind, Token, begins};
use crate::lang::Representation;
use crate::model::{Category, DataType, Error, Form, Name, Result, Storage};

/// The domains and distinct types that a file has declared so far, by key.
pub type Domains = FxHashMap<Name, DataType>;

/// Types of several words, longest first, and the one word that means the same.
const PHRASES: &[(&[&str], &str)] = &[
    (&["NATIONAL", "CHARACTER", "LARGE", "OBJECT"], "NCLOB"),
    (&["NATIONAL", "CHARACTER", "VARYING"], "NVARCHAR"),
    (&["NATIONAL", "CHAR", "VARYING"], "NVARCHAR"),
    (&["CHARACTER", "LARGE", "OBJECT"], "CLOB"),
    (&["CHAR", "LARGE", "OBJECT"], "CLOB"),
    (&["BINARY", "LARGE", "OBJECT"], "BLOB"),
    (&["UNSIGNED", "BIG", "INT"], "BIGINT"),
    (&["NATIONAL", "CHARACTER"], "NCHAR"),
    (&["NATIONAL", "CHAR"], "NCHAR"),
    (&["NATIONAL", "VARCHAR"], "NVARCHAR"),
    (&["NATIVE", "CHARACTER"], "NCHAR"),
    (&["NCHAR", "VARYING"], "NVARCHAR"),
    (&["CHARACTER", "VARYING"], "VARCHAR"),
    (&["VARYING", "CHARACTER"], "VARCHAR"),
    (&["CHAR", "VARYING"], "VARCHAR"),
    (&["GRAPHIC", "VARYING"], "VARGRAPHIC"),
    (&["BINARY", "VARYING"], "VARBINARY"),
    (&["BIT", "VARYING"], "VARBIT"),
    (&["DOUBLE", "PRECISION"], "DOUBLE"),
    (&["LONG", "VARCHAR"], "TEXT"),
    (&["LONG", "VARGRAPHIC"], "VARGRAPHIC"),
    (&["LONG", "VARBINARY"], "BLOB"),
    (&["LONG", "RAW"], "BLOB"),
];

const WITH_TIME_ZONE: &[&str] = &["WITH", "TIME", "ZONE"];
const WITH_LOCAL_TIME_ZONE: &[&str] = &["WITH", "LOCAL", "TIME", "ZONE"];
pub const FOR_BIT_DATA: &[&str] = &["FOR", "BIT", "DATA"];
const INTERVAL_WORDS: &[&str] = &["YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "TO"];

/// Whether a word is, or begins, a type that is built into one of the dialects.
pub fn is_type(token: &Token) -> bool {
    token.is_name()
        && (built_in(&token.key(), Size::default()).is_some()
            || token.is_any(&["NATIONAL", "ENUM", "INTERVAL", "UUID", "XML", "JSON", "JSONB"]))
}

/// The type of a column that declares none, as SQLite allows and computed columns do.
pub fn untyped() -> DataType {
    DataType::new(Category::Other, Storage::Display, None)
}

/// Reads the type that `tokens` begin with, and says how many of them it took.
pub fn read(tokens: &[Token], domains: &Domains) -> Result<(Representation, usize)> {
    let mut rest = tokens;
    let name = type_name(&mut rest)?;
    let arguments = parenthesized(&mut rest)?;
    let known = match built_in(&name, Size::default()) {
        Some(_) => built_in(&name, Size::read(arguments)?),
        None => domains.get(&name).cloned(),
    };
    let data_type = match known {
        Some(data_type) => with_modifiers(data_type, &mut rest),
        None => {
            while name == "INTERVAL" && INTERVAL_WORDS.iter().any(|word| eat(&mut rest, &[word])) {
                parenthesized(&mut rest)?;
            }
            spelled(untyped(), &normal_spelling(&tokens[..tokens.len() - rest.len()]))
        }
    };
    let data_type = with_dimensions(data_type, &mut rest);
    let taken = tokens.len() - rest.len();
    Ok((Representation { written: written(&tokens[..taken]), data_type }, taken))
}

pub fn as_bit_data(text: DataType) -> DataType {
    DataType { category: Category::Bytes, storage: Storage::Binary, ..text }
}

fn eat(rest: &mut &[Token], words: &[&str]) -> bool {
    let found = begins(rest, words);
    if found {
        *rest = &rest[words.len()..];
    }
    found
}

fn type_name(rest: &mut &[Token]) -> Result<Name> {
    if let Some((_, word)) = PHRASES.iter().find(|(phrase, _)| eat(rest, phrase)) {
        return Ok(Name::const_new(word));
    }
    loop {
        let Some((name, after)) = rest.split_first().filter(|(name, _)| name.is_name()) else {
            let found = rest.first().map_or("nothing".into(), |token| format!("'{}'", token.text));
            return Err(Error::invalid(format!("there is {found} where its type should be"))
                .hint("write a name and a type, as in CUST_NAME CHAR(35)"));
        };
        *rest = after;
        if !eat(rest, &["."]) {
            return Ok(name.key());
        }
    }
}

fn parenthesized<'t, 'a>(rest: &mut &'t [Token<'a>]) -> Result<&'t [Token<'a>]> {
    if !eat(rest, &["("]) {
        return Ok(&[]);
    }
    let close = rest.iter().position(|token| token.is(")")).ok_or_else(|| {
        Error::invalid("the parenthesis after its type is not closed").hint("add the missing )")
    })?;
    let inside = &rest[..close];
    *rest = &rest[close + 1..];
    Ok(inside)
}

#[derive(Clone, Copy, Default)]
struct Size {
    length: Option<u32>,
    scale: Option<i32>,
}

impl Size {
    fn read(arguments: &[Token]) -> Result<Self> {
        let text: String = arguments.iter().map(Token::key).collect();
        Self::parse(&text).ok_or_else(|| {
            Error::invalid(format!("({}) is not a size", written(arguments)))
                .hint("give a whole number, or a precision and a scale, as in DECIMAL(11,2)")
        })
    }

    fn parse(text: &str) -> Option<Self> {
        let (length, scale) = match text.split_once(',') {
            Some((length, scale)) => (length, Some(scale.parse().ok()?)),
            None => (text, None),
        };
        let length = match length {
            "" | "MAX" | "*" if scale.is_none() => None,
            "*" => Some(38),
            _ => {
                let units = ["BYTE", "CHAR", "OCTETS", "CODEUNITS16", "CODEUNITS32"];
                let count = units.iter().find_map(|unit| length.strip_suffix(unit));
                Some(Self::count(count.unwrap_or(length))?)
            }
        };
        Some(Self { length, scale })
    }

    fn count(text: &str) -> Option<u32> {
        let multiples = [('K', 1 << 10), ('M', 1 << 20), ('G', 1 << 30)];
        let split = |(letter, factor): (char, u32)| Some((text.strip_suffix(letter)?, factor));
        let (digits, factor) = multiples.into_iter().find_map(split).unwrap_or((text, 1));
        Some(digits.parse::<u32>().ok()?.saturating_mul(factor))
    }
}

fn spelled(data_type: DataType, spelling: &str) -> DataType {
    DataType { form: Form::Spelled(spelling.into()), ..data_type }
}

fn built_in(name: &str, size: Size) -> Option<DataType> {
    string(name, size).or_else(|| number(name, size)).or_else(|| moment(name, size))
}

fn string(name: &str, Size { length, .. }: Size) -> Option<DataType> {
    let (category, storage) = match name {
        "CHAR" | "CHARACTER" | "BPCHAR" | "VARCHAR" | "VARCHAR2" | "TEXT" | "CLOB" | "LONG"
        | "TINYTEXT" | "MEDIUMTEXT" | "LONGTEXT" => (Category::Text, Storage::Display),
        "NCHAR" | "NVARCHAR" | "NVARCHAR2" | "NTEXT" | "NCLOB" => {
            (Category::National, Storage::National)
        }
        "GRAPHIC" | "VARGRAPHIC" | "DBCLOB" => (Category::National, Storage::Dbcs),
        "BINARY" | "VARBINARY" | "RAW" | "BYTEA" | "IMAGE" | "BLOB" | "TINYBLOB" | "MEDIUMBLOB"
        | "LONGBLOB" => (Category::Bytes, Storage::Binary),
        "BIT" | "VARBIT" | "BOOL" | "BOOLEAN" => (Category::Bits, Storage::Binary),
        _ => return None,
    };
    let fixed = DataType::new(category, storage, length.or(Some(1)));
    let varying = DataType { varying: true, ..DataType::new(category, storage, length) };
    Some(match name {
        "CHAR" | "CHARACTER" | "BPCHAR" | "NCHAR" | "GRAPHIC" | "BINARY" | "BIT" => fixed,
        "BOOL" | "BOOLEAN" => spelled(fixed, "BOOLEAN"),
        "TINYTEXT" | "TINYBLOB" => DataType { length: Some(255), ..varying },
        "MEDIUMTEXT" | "MEDIUMBLOB" => spelled(varying, name),
        _ if name.ends_with("LOB") && length.is_some() => spelled(varying, name),
        _ => varying,
    })
}

fn number(name: &str, Size { length, scale }: Size) -> Option<DataType> {
    let decimal = |digits, scale| DataType::number(Storage::Packed, digits, scale, true);
    Some(match name {
        "TINYINT" | "INT1" => DataType::integer(1, true),
        "SMALLINT" | "INT2" | "SMALLSERIAL" | "SERIAL2" => DataType::integer(2, true),
        "MEDIUMINT" | "INT3" => spelled(DataType::integer(3, true), "MEDIUMINT"),
        "INTEGER" | "INT" | "INT4" | "SERIAL" | "SERIAL4" => DataType::integer(4, true),
        "BIGINT" | "INT8" | "BIGSERIAL" | "SERIAL8" => DataType::integer(8, true),
        // With no precision, each dialect has a default of its own.
        "DECIMAL" | "DEC" | "NUMERIC" | "NUM" | "NUMBER" | "FIXED" => {
            DataType { length, ..decimal(0, scale.unwrap_or(0)) }
        }
        "MONEY" => spelled(decimal(19, 4), name),
        "SMALLMONEY" => spelled(decimal(10, 4), name),
        "REAL" | "FLOAT4" | "BINARY_FLOAT" => DataType::float(4),
        "FLOAT" if length.is_some_and(|bits| bits <= 24) => DataType::float(4),
        "FLOAT" | "DOUBLE" | "FLOAT8" | "BINARY_DOUBLE" => DataType::float(8),
        "DECFLOAT" => spelled(DataType { length: length.or(Some(34)), ..DataType::float(8) }, name),
        _ => return None,
    })
}

/// The length of a date or a time is that of the text that DCLGEN declares for it.
fn moment(name: &str, Size { length: digits, .. }: Size) -> Option<DataType> {
    let with_fraction = |category, whole: u32, usual| {
        let fraction = match digits.unwrap_or(usual) {
            0 => 0,
            digits => digits.saturating_add(1),
        };
        DataType::new(category, Storage::Display, Some(whole.saturating_add(fraction)))
    };
    let time = with_fraction(Category::Time, template::TIME_LENGTH, 0);
    let timestamp = with_fraction(Category::Timestamp, template::TIMESTAMP_LENGTH, 6);
    Some(match name {
        "DATE" => DataType::new(Category::Date, Storage::Display, Some(10)),
        "TIME" => time,
        "TIMETZ" => spelled(time, "TIME WITH TIME ZONE"),
        "TIMESTAMP" | "DATETIME" | "DATETIME2" => timestamp,
        "SMALLDATETIME" => spelled(timestamp, name),
        "TIMESTAMPTZ" | "DATETIMEOFFSET" => spelled(timestamp, "TIMESTAMP WITH TIME ZONE"),
        _ => return None,
    })
}

fn with_modifiers(mut data_type: DataType, rest: &mut &[Token]) -> DataType {
    match data_type.category {
        Category::Number | Category::Float => loop {
            if eat(rest, &["UNSIGNED"]) || eat(rest, &["ZEROFILL"]) {
                data_type.signed = false;
            } else if !eat(rest, &["SIGNED"]) {
                break data_type;
            }
        },
        Category::Text if eat(rest, FOR_BIT_DATA) => as_bit_data(data_type),
        category @ (Category::Time | Category::Timestamp) => {
            eat(rest, &["WITHOUT", "TIME", "ZONE"]);
            let name = if category == Category::Time { "TIME" } else { "TIMESTAMP" };
            match [WITH_TIME_ZONE, WITH_LOCAL_TIME_ZONE].iter().find(|zone| eat(rest, zone)) {
                Some(zone) => spelled(data_type, &format!("{name} {}", zone.join(" "))),
                None => data_type,
            }
        }
        _ => data_type,
    }
}

/// An array is a type of its own. PostgreSQL ignores the bounds and the number of dimensions.
fn with_dimensions(element: DataType, rest: &mut &[Token]) -> DataType {
    let mut is_array = eat(rest, &["ARRAY"]);
    while eat(rest, &["["]) {
        is_array = true;
        let close = rest.iter().position(|token| token.is("]"));
        *rest = &rest[close.map_or(rest.len(), |close| close + 1)..];
    }
    if !is_array {
        return element;
    }
    let spelling = match (&element.form, element.category) {
        (Form::Spelled(spelling), Category::Other) => spelling.to_string(),
        _ => template::fill(&template::plain(&element), &element),
    };
    spelled(untyped(), &format!("{spelling}[]"))
}

/// As written, with single spaces and no comments.
fn written(tokens: &[Token]) -> Name {
    let mut text = Name::default();
    let mut end = None;
    for token in tokens {
        if end.replace(token.end()).is_some_and(|end| end < token.start) {
            text.push(' ');
        }
        text.push_str(token.text);
    }
    text
}

/// In upper case, with no schema, no quotes on names and no needless spaces.
fn normal_spelling(tokens: &[Token]) -> String {
    let schema = tokens.chunks(2).take_while(|pair| pair.get(1).is_some_and(|dot| dot.is(".")));
    let mut text = String::new();
    for token in &tokens[schema.count() * 2..] {
        if token.is_name() && text.ends_with(|last: char| last.is_alphanumeric() || last == ')') {
            text.push(' ');
        }
        match token.kind {
            Kind::Literal => text.push_str(token.text),
            _ => text.push_str(&token.key()),
        }
    }
    text
}
