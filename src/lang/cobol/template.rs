//! The usual declaration for a type, and reading a declaration back.

use std::path::Path;

use super::picture::{MOST_DIGITS, MOST_POSITIONS, Picture};
use super::reader;
use super::scanner::Scanner;
use super::token::Kind;
use super::words::level_number;
use crate::lang::{Input, NoMembers, Representation};
use crate::model::{
    Category, Columns, DataType, Error, Form, Layout, ReadSettings, Result, Storage,
};
use crate::text::Source;

/// For text whose own language gives it no length.
const USUAL_LENGTH: u32 = 255;

pub fn template(data_type: &DataType) -> String {
    let clauses = own_picture(data_type).unwrap_or_else(|| clauses(data_type));
    let is_characters =
        matches!(data_type.category, Category::Text | Category::National | Category::Bytes);
    if data_type.varying && is_characters {
        // The length of a long text does not fit in a halfword.
        let digits = if data_type.length.is_some_and(|length| length > 32767) { 9 } else { 4 };
        format!("05 NAME. 49 NAME-LEN PIC S9({digits}) COMP. 49 NAME-TEXT {clauses}.")
    } else {
        format!("05 NAME {clauses}.")
    }
}

/// An edited picture, unless it is another language's and means something else here.
fn own_picture(data_type: &DataType) -> Option<String> {
    let Form::Spelled(text) = &data_type.form else { return None };
    let picture = Picture::parse(text, &|_| Err(String::new())).ok()?;
    (picture.data_type == *data_type).then(|| format!("PIC {text}"))
}

fn clauses(data_type: &DataType) -> String {
    let size = match data_type.length {
        Some(1..=MOST_POSITIONS) => "SIZE".to_owned(),
        Some(length) => length.clamp(1, MOST_POSITIONS).to_string(),
        None => USUAL_LENGTH.to_string(),
    };
    match (data_type.category, data_type.storage) {
        (Category::Number, _) => number(data_type),
        (Category::Float, _) if data_type.length.is_some_and(|digits| digits <= 7) => {
            "COMP-1".into()
        }
        (Category::Float, _) => "COMP-2".into(),
        (Category::Date, _) => "PIC X(10)".into(),
        (Category::Time, _) => "PIC X(8)".into(),
        (Category::Timestamp, _) => "PIC X(26)".into(),
        (Category::Pointer, _) => "USAGE POINTER".into(),
        // Few compilers have USAGE BIT, so bits are declared as the bytes that hold them.
        (Category::Bits, _) => {
            format!("PIC X({})", data_type.length.unwrap_or(1).div_ceil(8).max(1))
        }
        (Category::National, Storage::Dbcs) => format!("PIC G({size}) DISPLAY-1"),
        (Category::National, _) => format!("PIC N({size})"),
        (_, Storage::Utf8) => format!("PIC U({size})"),
        _ if data_type.form == Form::Alphabetic => format!("PIC A({size})"),
        _ => format!("PIC X({size})"),
    }
}

fn number(data_type: &DataType) -> String {
    let digits = data_type.length.unwrap_or(18).clamp(1, MOST_DIGITS);
    let (length, most) = (digits as i32, MOST_DIGITS as i32);
    let scale = data_type.scale.clamp(-most, most);
    let is_exact = data_type.length == Some(digits) && scale == data_type.scale;
    let count = |placeholder: &str, value: i32| {
        if is_exact { placeholder.to_owned() } else { value.to_string() }
    };
    let (size, whole) = (count("SIZE", length), count("SIZE-SCALE", length - scale));
    let picture = match scale {
        0 => format!("9({size})"),
        ..0 => format!("9({size})P({})", -scale),
        _ if scale > length => format!("VP({})9({size})", scale - length),
        _ if scale == length => format!("V9({size})"),
        1..=2 => format!("9({whole})V{}", "9".repeat(scale as usize)),
        _ => format!("9({whole})V9({})", count("SCALE", scale)),
    };
    let usage = match (data_type.storage, &data_type.form) {
        (Storage::Binary, _) if digits > 18 => " COMP-3",
        (Storage::Binary, Form::NativeBinary) => " COMP-5",
        (Storage::Binary, _) => " COMP",
        (Storage::Packed, _) => " COMP-3",
        (Storage::National, _) => " NATIONAL",
        _ => "",
    };
    let sign = match data_type.form {
        Form::SignLeading => " SIGN LEADING",
        Form::SignLeadingSeparate => " SIGN LEADING SEPARATE",
        Form::SignTrailingSeparate => " SIGN TRAILING SEPARATE",
        _ => "",
    };
    format!("PIC {}{picture}{usage}{sign}", if data_type.signed { "S" } else { "" })
}

/// A declaration with the level number and the last period that a template may leave out.
pub fn completed(declaration: &str) -> String {
    let declaration = declaration.trim();
    let has_level = declaration.split_whitespace().next().and_then(level_number).is_some();
    let has_period =
        Scanner::free(declaration).last().is_some_and(|last| last.kind == Kind::Period);
    [if has_level { "" } else { "05 " }, declaration, if has_period { "" } else { "\n." }].concat()
}

/// The layout of text that stands alone and has no margins.
pub fn read_free(text: &str) -> Layout {
    let settings = ReadSettings { margins: Some(Columns::FREE), ..ReadSettings::default() };
    let source = Source::new(text);
    reader::read(&Input {
        path: Path::new(""),
        source: &source,
        settings: &settings,
        members: &NoMembers,
    })
}

pub fn read_declaration(declaration: &str) -> Result<Representation> {
    let refuse = |why: &str| {
        Error::invalid(format!("'{}' is not a COBOL declaration: {why}", declaration.trim()))
            .hint("write one item, as in 05 NAME PIC X(SIZE).")
    };
    let layout = read_free(&completed(declaration));
    if let Some(problem) = layout.problems.first() {
        return Err(refuse(&problem.message));
    }
    let mut outermost = layout.entries.iter().filter(|entry| entry.parent.is_none());
    let (Some(entry), None) = (outermost.next(), outermost.next()) else {
        return Err(refuse("it must declare exactly one item"));
    };
    match &entry.data_type {
        Some(data_type) if entry.is_item => {
            Ok(Representation { written: entry.written.clone(), data_type: data_type.clone() })
        }
        _ => Err(refuse("it is not a named elementary item or a level-49 pair")),
    }
}
