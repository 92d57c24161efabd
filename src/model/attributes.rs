//! The physical side of a class or an element: its type, size, formats and templates.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Category, DataType, Form, LanguageId, Storage, is_default, keyword_enum};

keyword_enum! {
    /// The nine data types that a definition can have.
    #[derive(Default)]
    pub enum ValueType as "a data type" {
        Alphabetic = "alphabetic",
        #[default]
        Alphanumeric = "alphanumeric" | "text",
        Binary = "binary" | "integer",
        Bits = "bits",
        Character = "character" | "char",
        PackedDecimal = "packed-decimal" | "packed" | "decimal",
        FloatingPoint = "floating-point" | "float",
        Hexadecimal = "hexadecimal" | "hex",
        NumericCharacter = "numeric-character" | "numeric" | "zoned",
    }
}

impl ValueType {
    pub fn largest_size(self) -> u32 {
        match self {
            Self::Alphabetic | Self::Alphanumeric | Self::Character => 32767,
            Self::Binary | Self::PackedDecimal | Self::NumericCharacter => 18,
            Self::Bits => 4096,
            Self::FloatingPoint | Self::Hexadecimal => 16,
        }
    }

    /// What a definition gets when nothing says how large it is.
    pub fn usual_size(self) -> u32 {
        match self {
            Self::Alphabetic | Self::Alphanumeric | Self::Character => 30,
            Self::Binary | Self::PackedDecimal | Self::NumericCharacter => 9,
            Self::Bits => 8,
            Self::FloatingPoint | Self::Hexadecimal => 16,
        }
    }

    /// Whether a scale and a sign mean anything.
    pub fn is_fixed_point(self) -> bool {
        matches!(self, Self::Binary | Self::PackedDecimal | Self::NumericCharacter)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Alphabetic | Self::Alphanumeric | Self::Character)
    }
}

keyword_enum! {
    pub enum SizeUnit as "a unit of size" {
        Bits = "bits" | "bit",
        Bytes = "bytes" | "byte",
        Words = "words" | "word",
        Digits = "digits" | "digit",
    }
}

keyword_enum! {
    pub enum Precision as "a precision" {
        Single = "single" | "s",
        Double = "double" | "d",
    }
}

keyword_enum! {
    pub enum Justification as "a justification" {
        Left = "left" | "l",
        Right = "right" | "r",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Attributes {
    #[serde(rename = "type")]
    pub value_type: ValueType,
    /// Characters, bits or digits, those after the decimal point included.
    pub size: u32,
    #[serde(skip_serializing_if = "is_default")]
    pub size_unit: Option<SizeUnit>,
    #[serde(skip_serializing_if = "is_default")]
    pub precision: Option<Precision>,
    #[serde(skip_serializing_if = "is_default")]
    pub scale: i32,
    #[serde(skip_serializing_if = "is_default")]
    pub signed: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub rounded: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub justification: Option<Justification>,
    #[serde(skip_serializing_if = "is_default")]
    pub varying: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub screen_format: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub report_format: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub default: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub occurs: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub range_low: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub range_high: Option<String>,
    /// A language with no template here takes the usual one for the type.
    #[serde(skip_serializing_if = "is_default")]
    pub templates: BTreeMap<LanguageId, String>,
}

impl Attributes {
    pub fn usual(value_type: ValueType) -> Self {
        Self { value_type, size: value_type.usual_size(), ..Self::default() }
    }

    /// For people: `signed packed-decimal 11,2`.
    pub fn summary(&self) -> String {
        let signed = if self.signed { "signed " } else { "" };
        let varying = if self.varying { "varying " } else { "" };
        let scale = if self.scale == 0 { String::new() } else { format!(",{}", self.scale) };
        format!("{signed}{varying}{} {}{scale}", self.value_type, self.size)
    }

    /// The type that the usual templates spell.
    pub fn data_type(&self) -> DataType {
        let text = DataType { varying: self.varying, ..DataType::text(self.size) };
        let number = |storage| DataType::number(storage, self.size, self.scale, self.signed);
        match self.value_type {
            ValueType::Alphabetic => DataType { form: Form::Alphabetic, ..text },
            ValueType::Alphanumeric | ValueType::Character | ValueType::Hexadecimal => text,
            ValueType::Binary => number(Storage::Binary),
            ValueType::PackedDecimal => number(Storage::Packed),
            ValueType::NumericCharacter => number(Storage::Display),
            ValueType::Bits => DataType::new(Category::Bits, Storage::Binary, Some(self.size)),
            ValueType::FloatingPoint => match (self.precision, self.size) {
                (Some(Precision::Single), _) | (None, 1..=7) => DataType::float(4),
                _ => DataType::float(8),
            },
        }
    }
}
