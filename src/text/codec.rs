//! Characters to bytes and back, within one line.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

use super::ebcdic::{self, CodePage};
use super::raw;
use crate::model::Encoding;

pub const CR: u8 = b'\r';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
    ShiftJis,
    Ebcdic(&'static CodePage),
}

impl Codec {
    pub fn of(encoding: Encoding) -> Self {
        match encoding {
            Encoding::Utf16Le => Self::Utf16Le,
            Encoding::Utf16Be => Self::Utf16Be,
            Encoding::Windows1252 => Self::Windows1252,
            Encoding::ShiftJis => Self::ShiftJis,
            _ => ebcdic::code_page(encoding).map_or(Self::Utf8, Self::Ebcdic),
        }
    }

    /// The bytes of a code unit.
    pub fn width(self) -> usize {
        if matches!(self, Self::Utf16Le | Self::Utf16Be) { 2 } else { 1 }
    }

    pub fn units(self, bytes: &[u8]) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator {
        bytes.chunks_exact(self.width()).map(move |unit| match (self, unit) {
            (Self::Utf16Le, &[low, high]) | (_, &[high, low]) => u16::from_be_bytes([high, low]),
            _ => unit[0].into(),
        })
    }

    /// The unit at a byte index, if it fits in a byte, as line ends and quotes do.
    pub fn byte_at(self, bytes: &[u8], index: usize) -> Option<u8> {
        self.units(bytes.get(index..)?).next()?.try_into().ok()
    }

    /// The units that can end a line.
    pub fn breaks(self) -> [u8; 3] {
        match self {
            Self::Ebcdic(_) => [ebcdic::NL, ebcdic::LF, CR],
            _ => [b'\n', b'\n', CR],
        }
    }

    pub fn is_quote(self, unit: u16) -> bool {
        match self {
            Self::Ebcdic(_) => matches!(unit, 0x7d | 0x7f),
            _ => matches!(unit, 0x22 | 0x27),
        }
    }

    /// A line's characters, each with its bytes. What would end a line elsewhere is raw here.
    pub fn characters(self, mut line: &[u8]) -> impl Iterator<Item = (char, &[u8])> {
        std::iter::from_fn(move || {
            let unit = self.units(line).next()?;
            let is_break = self.breaks().map(u16::from).contains(&unit);
            let decoded = if is_break { None } else { self.first_character(line) };
            let (character, length) = decoded.unwrap_or((raw::character(unit), self.width()));
            Some((character, line.split_off(..length)?))
        })
    }

    fn first_character(self, bytes: &[u8]) -> Option<(char, usize)> {
        let first = *bytes.first()?;
        let through = |library: &'static encoding_rs::Encoding, length: usize| {
            let bytes = bytes.get(..length)?;
            let text = library.decode_without_bom_handling_and_without_replacement(bytes)?;
            Some((text.chars().next()?, length))
        };
        match self {
            Self::Ebcdic(page) => Some((page[usize::from(first)], 1)),
            Self::Utf16Le | Self::Utf16Be => {
                let character = char::decode_utf16(self.units(bytes)).next()?.ok()?;
                Some((character, character.len_utf16() * 2))
            }
            _ if first.is_ascii() => Some((first.into(), 1)),
            Self::Utf8 => through(encoding_rs::UTF_8, first.leading_ones() as usize),
            Self::Windows1252 => through(WINDOWS_1252, 1),
            Self::ShiftJis => through(SHIFT_JIS, 1).or_else(|| through(SHIFT_JIS, 2)),
        }
    }

    pub fn decode(self, line: &[u8], text: &mut String) {
        let is_itself = match self {
            Self::Utf8 => true,
            Self::Windows1252 | Self::ShiftJis => line.is_ascii(),
            _ => false,
        };
        if is_itself
            && memchr::memchr2(b'\n', CR, line).is_none()
            && let Ok(line) = str::from_utf8(line)
        {
            text.push_str(line);
        } else {
            text.extend(self.characters(line).map(|(character, _)| character));
        }
    }

    /// `None` when the encoding has no such character.
    pub fn encode(self, character: char, bytes: &mut Vec<u8>) -> Option<()> {
        if let Some(unit) = raw::unit(character) {
            return self.encode_unit(unit, bytes);
        }
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        let library = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Windows1252 => WINDOWS_1252,
            Self::ShiftJis => SHIFT_JIS,
            Self::Utf16Le | Self::Utf16Be => {
                return text.encode_utf16().try_for_each(|unit| self.encode_unit(unit, bytes));
            }
            Self::Ebcdic(page) => {
                let byte = page.iter().position(|found| *found == character)? as u8;
                return (byte != ebcdic::NL).then(|| bytes.push(byte));
            }
        };
        // The library writes `&#8364;` for what it lacks, and `\` for `¥`: neither reads back.
        let (encoded, ..) = library.encode(text);
        let reads_back = self.first_character(&encoded) == Some((character, encoded.len()));
        reads_back.then(|| bytes.extend_from_slice(&encoded))
    }

    pub fn encode_unit(self, unit: u16, bytes: &mut Vec<u8>) -> Option<()> {
        match self {
            Self::Utf16Le => bytes.extend(unit.to_le_bytes()),
            Self::Utf16Be => bytes.extend(unit.to_be_bytes()),
            _ => bytes.push(unit.try_into().ok()?),
        }
        Some(())
    }
}
