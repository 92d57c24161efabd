//! What a representation means, whichever language spelled it.

use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Category {
    Text,
    National,
    Number,
    Float,
    Bits,
    Bytes,
    Date,
    Time,
    Timestamp,
    Pointer,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Storage {
    /// One character a position: text, and zoned numbers.
    Display,
    /// Display, with editing characters.
    Edited,
    /// Also SQL's DECIMAL and NUMERIC, as DCLGEN maps them.
    Packed,
    Binary,
    Float,
    /// Two bytes a position.
    National,
    Dbcs,
    #[serde(rename = "utf-8")]
    Utf8,
}

/// What else tells two types of one language apart. It never counts across languages.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Form {
    #[default]
    Plain,
    Alphabetic,
    /// In the machine's byte order and not cut to its digits, as COMP-5.
    NativeBinary,
    SignLeading,
    SignLeadingSeparate,
    SignTrailingSeparate,
    /// What only its own language can say, in one normal spelling: an edited picture, `UUID`.
    Spelled(Box<str>),
}

/// Two representations in one language mean the same exactly when their types are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub struct DataType {
    pub category: Category,
    pub storage: Storage,
    /// Characters, digits or bits. A binary integer with no picture has the digits that DCLGEN
    /// gives it: 2, 4, 9 and 18 for one, two, four and eight bytes. A float has 7 or 16.
    pub length: Option<u32>,
    pub scale: i32,
    pub signed: bool,
    pub varying: bool,
    #[serde(skip)]
    pub form: Form,
}

impl DataType {
    /// Unsigned, fixed and unscaled; the rest is set with struct update syntax.
    pub fn new(category: Category, storage: Storage, length: Option<u32>) -> Self {
        let form = Form::Plain;
        Self { category, storage, length, scale: 0, signed: false, varying: false, form }
    }

    pub fn text(length: u32) -> Self {
        Self::new(Category::Text, Storage::Display, Some(length))
    }

    pub fn number(storage: Storage, digits: u32, scale: i32, signed: bool) -> Self {
        Self { scale, signed, ..Self::new(Category::Number, storage, Some(digits)) }
    }

    /// A binary integer that is declared by its size, as in C and SQL.
    pub fn integer(bytes: u64, signed: bool) -> Self {
        let digits = match bytes {
            0..=1 => 2,
            2 => 4,
            3..=4 => 9,
            5..=8 => 18,
            _ => 38,
        };
        Self::number(Storage::Binary, digits, 0, signed)
    }

    pub fn float(bytes: u64) -> Self {
        let digits = match bytes {
            0..=4 => 7,
            5..=8 => 16,
            _ => 33,
        };
        Self { signed: true, ..Self::new(Category::Float, Storage::Float, Some(digits)) }
    }
}
