//! Telling an encoding, or that there is none, from a file's bytes.

use super::codec::Codec;
use super::ebcdic;
use crate::model::{Encoding, Error, Result};

/// How much of a file decides between UTF-16, EBCDIC, binary and the rest.
const HEAD: usize = 4096;

/// How formats start that can be mostly letters, or too short to judge.
const SIGNATURES: &[&[u8]] =
    &[b"\x7fELF", b"%PDF-", b"PK\x03\x04", b"\x1f\x8b", b"\x89PNG", b"\xff\xd8\xff", b"!<arch>\n"];

fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(HEAD)]
}

/// Whether a file is no text in any encoding that ndd reads. Only its start is looked at, and
/// raw bytes inside literals do not count.
pub fn is_binary(bytes: &[u8]) -> bool {
    let head = head(bytes);
    if SIGNATURES.iter().any(|signature| head.starts_with(signature)) {
        return true;
    }
    let is_control = |byte: u8| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f);
    if !head.iter().fold(false, |found, byte| found | is_control(*byte)) {
        return false;
    }
    let (mut quote, mut controls) = (None, 0);
    for &byte in head {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, _) => controls += usize::from(is_control(byte)),
            (Some(open), _) if byte == open || byte == b'\n' => quote = None,
            (Some(_), _) => {}
        }
    }
    // Random bytes come to about one in twenty.
    controls > 4.max(head.len() / 32)
        && mark(head) == Ok(None)
        && unmarked_utf16(head).is_none()
        && !is_ebcdic(head)
}

/// The encoding that a byte-order mark declares, and the mark's length.
pub(super) fn mark(bytes: &[u8]) -> Result<Option<(Encoding, usize)>> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Error::invalid("it is in UTF-32, which ndd does not read").hint("save it as UTF-8"))
        }
        [0xef, 0xbb, 0xbf, ..] => Ok(Some((Encoding::Utf8, 3))),
        [0xff, 0xfe, ..] => Ok(Some((Encoding::Utf16Le, 2))),
        [0xfe, 0xff, ..] => Ok(Some((Encoding::Utf16Be, 2))),
        _ => Ok(None),
    }
}

/// Source in any language is largely ASCII, which in UTF-16 makes every other byte zero.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let head = head(bytes);
    memchr::memchr(0, head)?;
    let ascii = |encoding: &Encoding| {
        let units = Codec::of(*encoding).units(head);
        units.filter(|unit| matches!(unit, 0x09 | 0x0a | 0x0d | 0x20..=0x7e)).count()
    };
    let likelier = [Encoding::Utf16Be, Encoding::Utf16Le].into_iter().max_by_key(ascii);
    likelier.filter(|encoding| ascii(encoding) * 4 >= head.len())
}

/// The encoding of a file that has no mark, and is neither UTF-16 nor valid UTF-8.
pub(super) fn legacy(bytes: &[u8]) -> Encoding {
    if is_ebcdic(head(bytes)) {
        Encoding::Ibm037
    } else if is_shift_jis(bytes) {
        Encoding::ShiftJis
    } else if is_mostly_utf8(bytes) {
        Encoding::Utf8
    } else {
        Encoding::Windows1252
    }
}

fn is_ebcdic(head: &[u8]) -> bool {
    let count = |wanted: fn(u8) -> bool| head.iter().filter(|byte| wanted(**byte)).count();
    // The characters that all the pages share: blank, punctuation, letters, digits, line ends.
    let invariant = count(|byte| {
        matches!(byte,
            0x40 | 0x4b..=0x50 | 0x5c..=0x5e | 0x60 | 0x61 | 0x6b..=0x6f | 0x7a | 0x7d..=0x7f
            | 0x81..=0x89 | 0x91..=0x99 | 0xa2..=0xa9 | 0xc1..=0xc9 | 0xd1..=0xd9 | 0xe2..=0xe9
            | 0xf0..=0xf9 | 0x05 | 0x0d | 0x15 | 0x25)
    });
    count(|byte| byte == ebcdic::BLANK) > count(|byte| matches!(byte, b' ' | b'\n'))
        && invariant * 3 > head.len() * 2
}

/// It must be valid throughout and have a Japanese word. The common kana and kanji start with
/// bytes that Windows-1252 uses for rare punctuation, so accented letters cannot make one.
fn is_shift_jis(bytes: &[u8]) -> bool {
    let mut word = 0;
    let has_word = Codec::ShiftJis.characters(bytes).any(|(character, bytes)| {
        word = match (character, bytes) {
            ('\u{3040}'..='\u{30ff}', _) => word + 3,
            ('\u{4e00}'..='\u{9fff}', [..=0x9f, _]) => word + 2,
            _ => 0,
        };
        word >= 6
    });
    let library = encoding_rs::SHIFT_JIS;
    has_word && library.decode_without_bom_handling_and_without_replacement(bytes).is_some()
}

/// Whether characters of several bytes, which seldom come about by chance, are at least as many
/// as the stretches of bytes that are not UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut stretches) = (0, 0);
    for (index, chunk) in bytes.utf8_chunks().enumerate() {
        characters += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        let starts_stretch = index == 0 || !chunk.valid().is_empty();
        stretches += usize::from(starts_stretch && !chunk.invalid().is_empty());
    }
    characters >= stretches
}
