//! The EBCDIC code pages.
//!
//! They are data here because the crate that comes nearest, copybook-charset, is under the AGPL
//! and lacks 277 and 297. A test holds every byte of every page against iconv.

use crate::model::Encoding;

/// The character of each byte.
pub type CodePage = [char; 256];

pub const BLANK: u8 = 0x40;
pub const NL: u8 = 0x15;
pub const LF: u8 = 0x25;

pub fn code_page(encoding: Encoding) -> Option<&'static CodePage> {
    match encoding {
        Encoding::Ibm037 => Some(&IBM_037),
        Encoding::Ibm273 => Some(&IBM_273),
        Encoding::Ibm277 => Some(&IBM_277),
        Encoding::Ibm297 => Some(&IBM_297),
        Encoding::Ibm500 => Some(&IBM_500),
        Encoding::Ibm1047 => Some(&IBM_1047),
        Encoding::Ibm1140 => Some(&IBM_1140),
        _ => None,
    }
}

/// Page 037 has exactly the characters of Latin-1, so each fits in a byte.
const LATIN_1_OF_037: &[u8; 256] = b"\
    \x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f\
    \x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f\
    \x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07\
    \x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a\
    \x20\xa0\xe2\xe4\xe0\xe1\xe3\xe5\xe7\xf1\xa2\x2e\x3c\x28\x2b\x7c\
    \x26\xe9\xea\xeb\xe8\xed\xee\xef\xec\xdf\x21\x24\x2a\x29\x3b\xac\
    \x2d\x2f\xc2\xc4\xc0\xc1\xc3\xc5\xc7\xd1\xa6\x2c\x25\x5f\x3e\x3f\
    \xf8\xc9\xca\xcb\xc8\xcd\xce\xcf\xcc\x60\x3a\x23\x40\x27\x3d\x22\
    \xd8\x61\x62\x63\x64\x65\x66\x67\x68\x69\xab\xbb\xf0\xfd\xfe\xb1\
    \xb0\x6a\x6b\x6c\x6d\x6e\x6f\x70\x71\x72\xaa\xba\xe6\xb8\xc6\xa4\
    \xb5\x7e\x73\x74\x75\x76\x77\x78\x79\x7a\xa1\xbf\xd0\xdd\xde\xae\
    \x5e\xa3\xa5\xb7\xa9\xa7\xb6\xbc\xbd\xbe\x5b\x5d\xaf\xa8\xb4\xd7\
    \x7b\x41\x42\x43\x44\x45\x46\x47\x48\x49\xad\xf4\xf6\xf2\xf3\xf5\
    \x7d\x4a\x4b\x4c\x4d\x4e\x4f\x50\x51\x52\xb9\xfb\xfc\xf9\xfa\xff\
    \x5c\xf7\x53\x54\x55\x56\x57\x58\x59\x5a\xb2\xd4\xd6\xd2\xd3\xd5\
    \x30\x31\x32\x33\x34\x35\x36\x37\x38\x39\xb3\xdb\xdc\xd9\xda\x9f";

static IBM_037: CodePage = like_037_but(&[]);
#[rustfmt::skip]
static IBM_273: CodePage = like_037_but(&[
    (0x43, '{'), (0x4a, 'Ä'), (0x4f, '!'), (0x59, '~'), (0x5a, 'Ü'), (0x5f, '^'), (0x63, '['),
    (0x6a, 'ö'), (0x7c, '§'), (0xa1, 'ß'), (0xb0, '¢'), (0xb5, '@'), (0xba, '¬'), (0xbb, '|'),
    (0xc0, 'ä'), (0xcc, '¦'), (0xd0, 'ü'), (0xdc, '}'), (0xe0, 'Ö'), (0xec, '\\'), (0xfc, ']'),
]);
#[rustfmt::skip]
static IBM_277: CodePage = like_037_but(&[
    (0x47, '}'), (0x4a, '#'), (0x4f, '!'), (0x5a, '¤'), (0x5b, 'Å'), (0x5f, '^'), (0x67, '$'),
    (0x6a, 'ø'), (0x70, '¦'), (0x7b, 'Æ'), (0x7c, 'Ø'), (0x80, '@'), (0x9c, '{'), (0x9e, '['),
    (0x9f, ']'), (0xa1, 'ü'), (0xb0, '¢'), (0xba, '¬'), (0xbb, '|'), (0xc0, 'æ'), (0xd0, 'å'),
    (0xdc, '~'),
]);
#[rustfmt::skip]
static IBM_297: CodePage = like_037_but(&[
    (0x44, '@'), (0x48, '\\'), (0x4a, '°'), (0x4f, '!'), (0x51, '{'), (0x54, '}'), (0x5a, '§'),
    (0x5f, '^'), (0x6a, 'ù'), (0x79, 'µ'), (0x7b, '£'), (0x7c, 'à'), (0x90, '['), (0xa0, '`'),
    (0xa1, '¨'), (0xb0, '¢'), (0xb1, '#'), (0xb5, ']'), (0xba, '¬'), (0xbb, '|'), (0xbd, '~'),
    (0xc0, 'é'), (0xd0, 'è'), (0xdd, '¦'), (0xe0, 'ç'),
]);
#[rustfmt::skip]
static IBM_500: CodePage = like_037_but(&[
    (0x4a, '['), (0x4f, '!'), (0x5a, ']'), (0x5f, '^'), (0xb0, '¢'), (0xba, '¬'), (0xbb, '|'),
]);
#[rustfmt::skip]
static IBM_1047: CodePage = like_037_but(&[
    (0x5f, '^'), (0xad, '['), (0xb0, '¬'), (0xba, 'Ý'), (0xbb, '¨'), (0xbd, ']'),
]);
static IBM_1140: CodePage = like_037_but(&[(0x9f, '€')]);

const fn like_037_but(mut differences: &[(usize, char)]) -> CodePage {
    let (mut page, mut byte) = (['\0'; 256], 0);
    while byte < page.len() {
        page[byte] = LATIN_1_OF_037[byte] as char;
        byte += 1;
    }
    while let [(byte, character), rest @ ..] = differences {
        page[*byte] = *character;
        differences = rest;
    }
    page
}
