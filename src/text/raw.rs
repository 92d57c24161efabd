//! Bytes that are no character, such as a packed number typed into a literal.
//!
//! In the text each is one private-use character, so that it takes one column and can be moved,
//! deleted and brought back like any other.

const BYTES: u32 = 0x10_fe00;
const SURROGATES: u32 = 0x10_f000;

/// Stands for a byte, or for an unpaired surrogate of UTF-16.
pub fn character(unit: u16) -> char {
    let code = match u32::from(unit) {
        surrogate @ 0xd800..=0xdfff => SURROGATES + (surrogate - 0xd800),
        byte => BYTES + (byte & 0xff),
    };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// What `character` stands for, if it is not itself.
pub fn unit(character: char) -> Option<u16> {
    match u32::from(character) {
        code if (BYTES..BYTES + 0x100).contains(&code) => Some((code - BYTES) as u16),
        code if (SURROGATES..SURROGATES + 0x800).contains(&code) => {
            Some((code - SURROGATES + 0xd800) as u16)
        }
        _ => None,
    }
}
