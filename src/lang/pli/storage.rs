//! What a scalar's attributes mean, and the storage that it takes with 31-bit addresses.

use super::attributes::{Attribute, Operand};
use super::keywords::{Keyword, Kind, Varying, upper};
use crate::model::{Category, DataType, Error, Form, Name, Result, Storage};

/// Ends the representation of a name that is declared with none.
pub const IMPLIED: &str = " by default";

#[derive(Clone, Debug)]
pub struct Scalar {
    pub data_type: DataType,
    pub written: Name,
    /// `None` when only the compiler or the running program knows.
    pub bits: Option<u64>,
    /// The boundary in bytes when it is ALIGNED.
    pub boundary: u64,
    pub packing: Packing,
}

/// What UNALIGNED does to a scalar, and whether that is its default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    /// Unaligned by default, and then on any bit.
    Bits,
    /// Unaligned by default, and then on any byte.
    Characters,
    /// Aligned by default, else on any byte.
    Coded,
    /// Always aligned.
    Area,
}

fn scalar(data_type: DataType, bytes: Option<u64>, boundary: u64, packing: Packing) -> Scalar {
    let bits = bytes.map(|bytes| bytes * 8);
    Scalar { data_type, written: Name::default(), bits, boundary, packing }
}

fn spelled(text: &str, data_type: DataType) -> DataType {
    DataType { form: Form::Spelled(text.into()), ..data_type }
}

fn other(text: &str) -> DataType {
    spelled(text, DataType::new(Category::Other, Storage::Binary, None))
}

struct Said<'a>(&'a [&'a Attribute]);

pub fn resolve(name: &str, attributes: &[&Attribute]) -> Result<Scalar> {
    let said = Said(attributes);
    said.check()?;
    let written = attributes.iter().map(|it| it.written.as_str()).filter(|it| !it.is_empty());
    let written: Name = written.collect::<Vec<_>>().join(" ").into();
    let kind = attributes.iter().find_map(|attribute| match attribute.keyword {
        Keyword::Kind(kind) => Some((kind, &attribute.operand)),
        _ => None,
    });
    let scalar = match kind {
        Some((kind, operand)) => said.of_kind(kind, operand)?,
        None if said.has(Keyword::Type) => scalar(other(&upper(&written)), None, 8, Packing::Coded),
        None if written.is_empty() => return Ok(implied(name)),
        None => said.arithmetic()?,
    };
    Ok(Scalar { written, ..scalar })
}

/// A name with no type has one by its first letter.
fn implied(name: &str) -> Scalar {
    let (written, data_type, bytes) = match upper(name).chars().next() {
        Some('I'..='N') => ("FIXED BIN(15)", DataType::integer(2, true), 2),
        _ => ("FLOAT DEC(6)", DataType::float(4), 4),
    };
    let written = format!("{written}{IMPLIED}").into();
    Scalar { written, ..scalar(data_type, Some(bytes), bytes, Packing::Coded) }
}

fn conflict(one: Keyword, other: Keyword) -> bool {
    use Keyword::{Binary, Complex, Decimal, Fixed, Float, Real, Signed, Unsigned};
    match (one, other) {
        (Keyword::Kind(one), Keyword::Kind(other)) => {
            one != other || !matches!(one, Kind::Entry | Kind::File)
        }
        (Keyword::Kind(Kind::Picture), Real | Complex) => false,
        (Keyword::Kind(_) | Keyword::Varying(_), _) if other.is_arithmetic() => true,
        (Fixed, Float) | (Binary, Decimal) | (Signed, Unsigned) | (Real, Complex) => true,
        _ => one == other && one.is_representation(),
    }
}

impl Said<'_> {
    fn has(&self, keyword: Keyword) -> bool {
        self.0.iter().any(|attribute| attribute.keyword == keyword)
    }

    fn check(&self) -> Result<()> {
        let typing = || self.0.iter().filter(|attribute| attribute.keyword.is_representation());
        for (index, one) in typing().enumerate() {
            let clashes = |other: &&&Attribute| {
                conflict(one.keyword, other.keyword) || conflict(other.keyword, one.keyword)
            };
            if let Some(other) = typing().take(index).find(clashes) {
                let message = format!("{} conflicts with {}", one.written, other.written);
                return Err(Error::invalid(message).hint("remove one of them"));
            }
        }
        Ok(())
    }

    fn of_kind(&self, kind: Kind, operand: &Operand) -> Result<Scalar> {
        let length = |default| match operand {
            Operand::Numbers(length, _) => length.map(u32::try_from).transpose().map_err(|_| {
                Error::invalid("the length is negative, or passes the limit of 4 GiB a field")
            }),
            _ => Ok(Some(default)),
        };
        let string = |category, storage, bits| {
            Ok(self.string(DataType::new(category, storage, length(1)?), bits))
        };
        let control = |data_type, bytes| Ok(scalar(data_type, Some(bytes), 4, Packing::Coded));
        let pointer = DataType::new(Category::Pointer, Storage::Binary, None);
        match (kind, operand) {
            (Kind::WidePicture, Operand::Picture(data_type, size)) => {
                let data_type = DataType { storage: Storage::National, ..(**data_type).clone() };
                Ok(scalar(data_type, Some(size * 2), 1, Packing::Characters))
            }
            (_, Operand::Picture(data_type, size)) => {
                let size = size << u8::from(self.has(Keyword::Complex));
                Ok(scalar((**data_type).clone(), Some(size), 1, Packing::Characters))
            }
            (Kind::Character | Kind::Picture, _) => string(Category::Text, Storage::Display, 8),
            (Kind::Bit, _) => string(Category::Bits, Storage::Binary, 1),
            (Kind::Graphic, _) => string(Category::National, Storage::Dbcs, 16),
            (Kind::WideChar | Kind::WidePicture, _) => {
                string(Category::National, Storage::National, 16)
            }
            (Kind::UChar, _) => string(Category::National, Storage::Utf8, 32),
            (Kind::Pointer, Operand::Numbers(Some(64), _)) => {
                Ok(scalar(spelled("POINTER(64)", pointer), Some(8), 8, Packing::Coded))
            }
            (Kind::Pointer, _) => control(pointer, 4),
            (Kind::Offset, _) => control(spelled("OFFSET", pointer), 4),
            (Kind::Handle, _) => control(spelled("HANDLE", pointer), 4),
            (Kind::Entry, _) if self.has(Keyword::Limited) => control(other("ENTRY LIMITED"), 4),
            (Kind::Entry, _) => control(other("ENTRY"), 8),
            (Kind::Label, _) => control(other("LABEL"), 8),
            (Kind::File, _) => control(other("FILE"), 4),
            (Kind::Task, _) => control(other("TASK"), 16),
            (Kind::Event, _) => control(other("EVENT"), 32),
            (Kind::Area, _) => {
                let length = length(1000)?;
                let bytes = length.map(|length| u64::from(length) + 16);
                Ok(scalar(DataType { length, ..other("AREA") }, bytes, 8, Packing::Area))
            }
        }
    }

    fn string(&self, data_type: DataType, unit: u64) -> Scalar {
        let bits = data_type.length.map(|length| u64::from(length) * unit);
        let has = |varying| self.has(Keyword::Varying(varying));
        let varying = DataType { varying: true, ..data_type.clone() };
        let (data_type, extra, boundary) = match () {
            () if has(Varying::Halfword) => (varying, 2, 2),
            () if has(Varying::Fullword) => (spelled("VARYING4", varying), 4, 4),
            () if has(Varying::Terminated) => {
                (spelled("VARYINGZ", varying), if unit == 16 { 2 } else { 1 }, 1)
            }
            () if unit == 1 => return Scalar { bits, ..scalar(data_type, None, 1, Packing::Bits) },
            () => (data_type, 0, 1),
        };
        scalar(data_type, bits.map(|bits| bits.div_ceil(8) + extra), boundary, Packing::Characters)
    }

    fn arithmetic(&self) -> Result<Scalar> {
        let precision = self.0.iter().find_map(|attribute| match attribute.operand {
            Operand::Numbers(digits, scale) if attribute.keyword.is_arithmetic() => {
                Some((digits, scale))
            }
            _ => None,
        });
        let is_binary = self.has(Keyword::Binary);
        // By IBM's defaults BIN(31) alone is FLOAT, and only a scale factor implies FIXED.
        let looks_fixed = matches!(precision, Some((_, Some(_))));
        let is_fixed = self.has(Keyword::Fixed) || (looks_fixed && !self.has(Keyword::Float));
        let signed = !self.has(Keyword::Unsigned);
        let (default, most, storage) = match (is_fixed, is_binary) {
            (true, true) => (15, 64 - i64::from(signed), Storage::Binary),
            (true, false) => (5, 31, Storage::Packed),
            (false, true) => (21, 113, Storage::Float),
            (false, false) => (6, 34, Storage::Float),
        };
        let (digits, scale) = precision.unwrap_or((Some(default), None));
        let Some(digits) = digits else {
            let category = if is_fixed { Category::Number } else { Category::Float };
            let data_type = DataType { signed, ..DataType::new(category, storage, None) };
            return Ok(scalar(data_type, None, 8, Packing::Coded));
        };
        if !(1..=most).contains(&digits) {
            return Err(Error::invalid(format!("the precision {digits} is not from 1 to {most}")));
        }
        let scale = i8::try_from(scale.unwrap_or(0))
            .map_err(|_| Error::invalid("the scale is not from -128 to 127"))?;
        let mut number = number(storage, is_binary, digits as u32, scale.into(), signed);
        if self.has(Keyword::Complex) {
            number.bits = number.bits.map(|bits| bits * 2);
            number.data_type = spelled("COMPLEX", number.data_type);
        }
        Ok(number)
    }
}

fn number(storage: Storage, is_binary: bool, digits: u32, scale: i32, signed: bool) -> Scalar {
    let coded =
        |data_type, bytes, boundary| scalar(data_type, Some(bytes), boundary, Packing::Coded);
    match storage {
        Storage::Packed => {
            coded(DataType::number(storage, digits, scale, true), u64::from(digits / 2 + 1), 1)
        }
        Storage::Binary => {
            let bits = u64::from(digits) + u64::from(signed);
            let bytes = bits.div_ceil(8).next_power_of_two();
            let mut data_type = DataType::integer(bytes, signed);
            if bits != bytes * 8 || scale != 0 {
                data_type = spelled(&format!("FIXED BIN({digits},{scale})"), data_type);
            }
            coded(data_type, bytes, bytes)
        }
        _ => {
            let (short, long) = if is_binary { (21, 53) } else { (6, 16) };
            let bytes = 4 << (u8::from(digits > short) + u8::from(digits > long));
            coded(DataType::float(bytes), bytes, bytes.min(8))
        }
    }
}
