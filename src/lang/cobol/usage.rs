//! From a picture, a usage and a sign clause to a type, a size and an alignment.

use super::picture::Picture;
use crate::model::{Category, DataType, Dialect, Form, Storage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Display,
    Dbcs,
    National,
    Utf8,
    Bit,
    Binary,
    /// COMP-5
    Native,
    /// COMP-X: as few bytes as hold the digits.
    Compact,
    Packed,
    /// COMP-6: packed, with no sign.
    UnsignedPacked,
    /// By its bytes, as BINARY-LONG.
    Integer(u8),
    UnsignedInteger(u8),
    Float(u8),
    DecimalFloat(u8),
    Index,
    Pointer,
    Pointer32,
    ProcedurePointer,
    FunctionPointer,
    Object,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sign {
    pub is_leading: bool,
    pub is_separate: bool,
}

/// An elementary item in storage.
#[derive(Clone, Debug, PartialEq)]
pub struct Stored {
    pub data_type: DataType,
    pub size: Option<u64>,
    /// The boundary that SYNCHRONIZED puts it on.
    pub alignment: u64,
}

impl Usage {
    pub fn named(upper: &[u8]) -> Option<Self> {
        if let Some(suffix) = upper.strip_prefix(b"COMP") {
            return Some(match suffix.strip_prefix(b"UTATIONAL").unwrap_or(suffix) {
                b"" | b"-4" => Self::Binary,
                b"-1" => Self::Float(4),
                b"-2" => Self::Float(8),
                b"-3" => Self::Packed,
                b"-5" => Self::Native,
                b"-6" => Self::UnsignedPacked,
                b"-X" | b"-N" => Self::Compact,
                _ => return None,
            });
        }
        Some(match upper {
            b"DISPLAY" => Self::Display,
            b"DISPLAY-1" => Self::Dbcs,
            b"NATIONAL" => Self::National,
            b"UTF-8" => Self::Utf8,
            b"BIT" => Self::Bit,
            b"BINARY" => Self::Binary,
            b"PACKED-DECIMAL" => Self::Packed,
            b"BINARY-CHAR" => Self::Integer(1),
            b"BINARY-SHORT" | b"SIGNED-SHORT" => Self::Integer(2),
            b"BINARY-LONG" | b"BINARY-INT" | b"SIGNED-INT" => Self::Integer(4),
            b"BINARY-DOUBLE" | b"BINARY-LONG-LONG" | b"BINARY-C-LONG" | b"SIGNED-LONG" => {
                Self::Integer(8)
            }
            b"UNSIGNED-SHORT" => Self::UnsignedInteger(2),
            b"UNSIGNED-INT" => Self::UnsignedInteger(4),
            b"UNSIGNED-LONG" => Self::UnsignedInteger(8),
            b"FLOAT-SHORT" | b"FLOAT-BINARY-32" | b"FLOAT" => Self::Float(4),
            b"FLOAT-LONG" | b"FLOAT-BINARY-64" | b"DOUBLE" => Self::Float(8),
            b"FLOAT-EXTENDED" | b"FLOAT-BINARY-128" => Self::Float(16),
            b"FLOAT-DECIMAL-16" => Self::DecimalFloat(8),
            b"FLOAT-DECIMAL-34" => Self::DecimalFloat(16),
            b"INDEX" => Self::Index,
            b"POINTER" => Self::Pointer,
            b"POINTER-32" => Self::Pointer32,
            b"PROCEDURE-POINTER" | b"PROGRAM-POINTER" => Self::ProcedurePointer,
            b"FUNCTION-POINTER" => Self::FunctionPointer,
            b"OBJECT" => Self::Object,
            _ => return None,
        })
    }

    /// The item, if this is a usage that takes no picture.
    pub fn without_picture(self, dialect: Dialect) -> Option<Stored> {
        let spelled =
            |name: &str, data_type| DataType { form: Form::Spelled(name.into()), ..data_type };
        let pointer = DataType::new(Category::Pointer, Storage::Binary, None);
        let address = if dialect == Dialect::Ibm { 4 } else { 8 };
        let integer = |bytes: u8, signed| {
            (
                DataType { form: Form::NativeBinary, ..DataType::integer(bytes.into(), signed) },
                bytes,
            )
        };
        let (data_type, bytes) = match self {
            Self::Integer(bytes) => integer(bytes, true),
            Self::UnsignedInteger(bytes) => integer(bytes, false),
            Self::Float(bytes) => (DataType::float(bytes.into()), bytes),
            Self::DecimalFloat(bytes) => {
                (spelled("FLOAT-DECIMAL", DataType::float(bytes.into())), bytes)
            }
            Self::Index => (spelled("INDEX", pointer), 4),
            Self::Pointer => (pointer, address),
            Self::Pointer32 => (spelled("POINTER-32", pointer), 4),
            Self::ProcedurePointer => (spelled("PROCEDURE-POINTER", pointer), 8),
            Self::FunctionPointer => (spelled("FUNCTION-POINTER", pointer), address),
            Self::Object => (spelled("OBJECT REFERENCE", pointer), address),
            _ => return None,
        };
        let size = u64::from(bytes);
        Some(Stored { data_type, size: Some(size), alignment: boundary(size, dialect) })
    }
}

fn boundary(bytes: u64, dialect: Dialect) -> u64 {
    match dialect {
        _ if !bytes.is_power_of_two() => 1,
        Dialect::Ibm => bytes.min(4),
        Dialect::GnuCobol => bytes,
    }
}

/// `None` when the usage does not go with the picture.
pub fn store(
    picture: Picture,
    usage: Option<Usage>,
    sign: Sign,
    dialect: Dialect,
) -> Option<Stored> {
    let Picture { mut data_type, positions } = picture;
    let count = positions.unwrap_or(1);
    let is_number = (data_type.category, data_type.storage) == (Category::Number, Storage::Display);
    let is_text = (data_type.category, data_type.storage) == (Category::Text, Storage::Display);
    let mut characters = count;
    if is_number
        && data_type.signed
        && matches!(usage, None | Some(Usage::Display | Usage::National))
    {
        characters += u64::from(sign.is_separate);
        data_type.form = match (sign.is_leading, sign.is_separate) {
            (true, true) => Form::SignLeadingSeparate,
            (true, false) => Form::SignLeading,
            (false, true) => Form::SignTrailingSeparate,
            (false, false) => Form::Plain,
        };
    }
    let (storage, size) = match (usage, data_type.storage) {
        (None | Some(Usage::Display | Usage::National), Storage::National) => {
            (Storage::National, 2 * count)
        }
        (None | Some(Usage::Display), Storage::Dbcs)
        | (Some(Usage::Dbcs), Storage::Dbcs | Storage::National) => (Storage::Dbcs, 2 * count),
        (None | Some(Usage::Utf8), Storage::Utf8) => (Storage::Utf8, 4 * count),
        (None | Some(Usage::Display), storage) => (storage, characters),
        (Some(Usage::National), _) if data_type.category != Category::Text => {
            (Storage::National, 2 * characters)
        }
        (Some(Usage::Bit), _) if data_type.category == Category::Bits => {
            (Storage::Binary, count.div_ceil(8))
        }
        (Some(Usage::Packed), _) if is_number => (Storage::Packed, count / 2 + 1),
        (Some(Usage::UnsignedPacked), _) if is_number && data_type.signed => {
            (Storage::Packed, count / 2 + 1)
        }
        (Some(Usage::UnsignedPacked), _) if is_number => {
            data_type.form = Form::Spelled("COMP-6".into());
            (Storage::Packed, count.div_ceil(2))
        }
        (Some(Usage::Binary), _) if is_number => (Storage::Binary, binary_bytes(count, dialect)),
        (Some(Usage::Native), _) if is_number => {
            data_type.form = Form::NativeBinary;
            (Storage::Binary, binary_bytes(count, dialect))
        }
        (Some(Usage::Compact), _) if is_number => {
            data_type.form = Form::Spelled("COMP-X".into());
            let bits = (count as f64 * 10_f64.log2()).ceil() as u64 + u64::from(data_type.signed);
            (Storage::Binary, bits.div_ceil(8))
        }
        (Some(Usage::Compact | Usage::Native), _) if is_text && count <= 8 => {
            let form = Form::Spelled(format!("X({count}) COMP-X").into());
            data_type = DataType { form, ..DataType::integer(count, false) };
            (Storage::Binary, count)
        }
        _ => return None,
    };
    let is_binary_number = storage == Storage::Binary && data_type.category == Category::Number;
    let alignment = if is_binary_number { boundary(size, dialect) } else { 1 };
    data_type.storage = storage;
    Some(Stored { data_type, size: positions.map(|_| size), alignment })
}

fn binary_bytes(digits: u64, dialect: Dialect) -> u64 {
    match digits {
        ..=2 if dialect == Dialect::GnuCobol => 1,
        ..=4 => 2,
        5..=9 => 4,
        10..=18 => 8,
        _ => 16,
    }
}

/// What Db2's precompiler declares for `SQL TYPE IS ...`, given the words after `IS`.
pub fn sql_type(words: &str) -> Option<Stored> {
    let upper = words.to_ascii_uppercase();
    let spelled = upper.strip_prefix("XML AS ").unwrap_or(&upper);
    let (name, size) = spelled.split_once('(').unwrap_or((spelled, "1"));
    let size = size.trim_end_matches(')').trim();
    let unit = [("K", 10), ("M", 20), ("G", 30)].into_iter().find(|(unit, _)| size.ends_with(unit));
    let count: u32 = size.trim_end_matches(['K', 'M', 'G', ' ']).parse().ok()?;
    let length = count.checked_mul(1 << unit.map_or(0, |(_, shift)| shift))?;
    let (category, storage, length, prefix) = match name.trim() {
        "BINARY" => (Category::Bytes, Storage::Display, length, 0),
        "VARBINARY" | "BINARY VARYING" => (Category::Bytes, Storage::Display, length, 2),
        "BLOB" | "BINARY LARGE OBJECT" => (Category::Bytes, Storage::Display, length, 4),
        "CLOB" | "CHARACTER LARGE OBJECT" => (Category::Text, Storage::Display, length, 4),
        "DBCLOB" => (Category::National, Storage::Dbcs, length, 4),
        "ROWID" => (Category::Bytes, Storage::Display, 40, 2),
        name if name.ends_with("-FILE") => (Category::Other, Storage::Display, 267, 0),
        name if name.contains("LOCATOR") => (Category::Other, Storage::Binary, 4, 0),
        _ => return None,
    };
    let data_type = DataType {
        varying: prefix > 0,
        form: Form::Spelled(name.trim().into()),
        ..DataType::new(category, storage, Some(length))
    };
    let bytes = u64::from(length) * if storage == Storage::Dbcs { 2 } else { 1 };
    Some(Stored { data_type, size: Some(bytes + prefix), alignment: 1 })
}
