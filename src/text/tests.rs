use std::io::Write;
use std::process::{Command, Stdio};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::codec::Codec;
use super::*;
use crate::model::Encoding::{self, *};
use crate::model::Margins;

fn bytes_in(encoding: Encoding, text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in text.chars() {
        match character {
            '\u{85}' => bytes.push(ebcdic::NL),
            _ => Codec::of(encoding).encode(character, &mut bytes).unwrap(),
        }
    }
    bytes
}

fn records(lines: &[&str]) -> Vec<u8> {
    lines.iter().flat_map(|line| bytes_in(Ibm037, &format!("{line:80}"))).collect()
}

fn raw(unit: u16) -> char {
    raw::character(unit)
}

#[test]
fn the_encoding_and_the_lines_are_told_from_the_bytes() {
    #[track_caller]
    fn check(bytes: impl AsRef<[u8]>, encoding: Encoding, text: &str) {
        let source = Source::decode(bytes.as_ref().to_vec(), None).unwrap();
        assert_eq!((source.encoding(), source.text()), (encoding, text));
        assert!(!is_binary(bytes.as_ref()));
    }
    check("", Utf8, "");
    check("\u{feff}é\r\nb\rc\nd\r\r\ne", Utf8, "é\nb\nc\nd\ne");
    check("a\r\n\x1a\x1a", Utf8, "a\n");
    check("a\r\n\x1a\r\n", Utf8, "a\n");
    check("V 'a\rb'.\n", Utf8, &format!("V 'a{}b'.\n", raw(0x0d)));
    check("* it's\rV 'a'.\n", Utf8, "* it's\nV 'a'.\n");
    check("V '\0\0\0\0\0\0\x01'.\n", Utf8, "V '\0\0\0\0\0\0\x01'.\n");
    check(b"\xc3\xa9 '\xff\xff'", Utf8, &format!("é '{0}{0}'", raw(0xff)));
    check(b"\xff\xfea\0\r\0\n\0\0\xd8\x1a\0", Utf16Le, &format!("a\n{}", raw(0xd800)));
    check(b"\xfe\xff\0a\0\n\0", Utf16Be, "a\n");
    check(bytes_in(Utf16Le, "01 顧客.\n"), Utf16Le, "01 顧客.\n");
    check(bytes_in(Utf16Be, "01 顧客.\n"), Utf16Be, "01 顧客.\n");
    check(b"Soci\xe9t\xe9s \x80 \x93a\x94\n", Windows1252, "Sociétés € “a”\n");
    check(b"cr\xe9\xe9e d\x92\xe9t\xe9s", Windows1252, "créée d’étés");
    check(b"* \x8c\xda\x8b\x71\x96\xbc\r\n", ShiftJis, "* 顧客名\n");
    check(b"\xf0\xf1\x40\xc1\x4b\x15\x40\xc2\x15", Ibm037, "01 A.\n B\n");
    check(b"\xf0\xf1\x40\xc1\x4b\x0d\x25\x40\xc2\x25\x1a", Ibm037, "01 A.\n B\n");
    check(bytes_in(Ibm037, " V '\n'.\u{85}"), Ibm037, &format!(" V '{}'.\n", raw(0x25)));
    check(records(&["01 A.", "", " B"]), Ibm037, "01 A.\n\n B\n");
    check(&records(&["01 A.", "", " B"])[..162], Ibm037, "01 A.\n\n B\n");
    check(records(&["V '\n\u{85}'."]), Ibm037, &format!("V '{}{}'.\n", raw(0x25), raw(0x15)));
    check(bytes_in(Ibm037, &format!("{:79}\u{85}", "A")), Ibm037, &format!("{:79}\n", "A"));
}

#[test]
fn binary_files_are_told_from_text() {
    let noise =
        (0..4096_u32).map(|at| (at.wrapping_mul(at).wrapping_mul(2_654_435_761) >> 24) as u8);
    for bytes in [noise.collect(), vec![0; 64], b"%PDF-1.7\n".to_vec(), [1, 0, 0, 0].repeat(9)] {
        assert!(is_binary(&bytes), "{bytes:?}");
    }
}

#[test]
fn an_edit_changes_only_its_own_bytes() {
    #[track_caller]
    fn check(before: impl AsRef<[u8]>, from: &str, to: &str, after: impl AsRef<[u8]>) {
        let source = Source::decode(before.as_ref().to_vec(), None).unwrap();
        let edited = source.with_text(source.text().replacen(from, to, 1));
        assert_eq!(edited.encode().unwrap(), after.as_ref());
    }
    check("\u{feff}a\r\nb\nc\r\n\x1a", "b", "bé", "\u{feff}a\r\nbé\nc\r\n\x1a");
    check("a\r\nbbb\nc\r\n", "bbb", "new\nbbb.", "a\r\nnew\r\nbbb.\nc\r\n");
    check("a\r\nbbb\nc\r\n", "bbb", "bbb.\r\nnew", "a\r\nbbb.\nnew\r\nc\r\n");
    check("a\r\nb", "b", "b\nc", "a\r\nb\r\nc");
    check("a\rb\nc\n", "b", "", "a\r\rc\n");
    check(b"\xc3\xa9 '\xff'\n", "é", "e", b"e '\xff'\n");
    check(b"\xff\xfea\0", "a", "a\n€", b"\xff\xfea\0\n\0\xac\x20");
    // Both 0x8790 and 0x81e0 are U+2252.
    check(b"\x82\xa0\x82\xa2a\x87\x90b", "a≒b", "x≒y", b"\x82\xa0\x82\xa2x\x87\x90y");
    check(records(&["01 A.", " B"]), " B", "X B\nC", records(&["01 A.", "X B", "C"]));
    check(records(&["X01 A."]), "X", "", records(&["01 A."]));
    check(records(&["01 A."]), ".", &format!("{:99}", "."), records(&["01 A."]));
}

#[test]
fn what_cannot_be_saved_is_refused_with_its_line() {
    let check = |encoding, bytes: Vec<u8>, text: &str, message: &str| {
        let source = Source::decode(bytes, Some(encoding)).unwrap();
        assert_eq!(source.with_text(text).encode().unwrap_err().message, message);
    };
    check(Ibm037, vec![], "a\n€", "line 2: '€' (U+20AC) cannot be written in ibm-037");
    check(Windows1252, vec![], "Ω", "line 1: 'Ω' (U+03A9) cannot be written in windows-1252");
    check(ShiftJis, vec![], "¥", "line 1: '¥' (U+00A5) cannot be written in shift-jis");
    let too_long = "line 1: it has 81 characters, and a record of this file holds 80";
    check(Ibm037, records(&["A"]), &"A".repeat(81), too_long);
    let holds_euro =
        |encoding| Source::decode(vec![], Some(encoding)).unwrap().with_text("€").encode().is_ok();
    assert_eq!([Ibm037, Ibm1140, Windows1252].map(holds_euro), [false, true, true]);
}

#[test]
#[ignore = "needs iconv with the IBM code pages"]
fn the_code_pages_agree_with_iconv() {
    for encoding in Encoding::ALL {
        let Some(page) = ebcdic::code_page(*encoding) else { continue };
        let mut command = Command::new("iconv");
        command.args(["-t", "UTF-8", "-f", &encoding.as_str().replace('-', "")]);
        let mut iconv = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        iconv.stdin.take().unwrap().write_all(&Vec::from_iter(0..=255)).unwrap();
        let printed = String::from_utf8(iconv.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(printed, String::from_iter(page), "{encoding}");
    }
}

fn file() -> impl Strategy<Value = (Vec<u8>, Option<Encoding>)> {
    let telling = b"\r\r\n\n\0\0\x15\x25\x1a\x40\x40'\x7d a\xc3\xa9\xff\xfe\xd8\x87\x90".to_vec();
    let bytes = || {
        prop::collection::vec(prop_oneof![3 => select(telling.clone()), 1 => any::<u8>()], 0..200)
    };
    let cards = bytes().prop_map(|mut bytes| {
        bytes.resize(bytes.len().next_multiple_of(80) + 240, ebcdic::BLANK);
        bytes
    });
    (prop_oneof![3 => bytes(), 1 => cards], prop::option::of(select(Encoding::ALL)))
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn decoding_then_encoding_gives_the_same_bytes((bytes, encoding) in file()) {
        let Ok(source) = Source::decode(bytes.clone(), encoding) else { return Ok(()) };
        prop_assert!(!source.text().contains('\r'));
        prop_assert_eq!(source.with_text(source.text()).encode().unwrap(), bytes);
    }

    #[test]
    fn replacing_a_character_changes_no_other((bytes, encoding) in file(), at: Index) {
        let Ok(source) = Source::decode(bytes.clone(), encoding) else { return Ok(()) };
        let mut text: Vec<char> = source.text().chars().collect();
        let letters: Vec<_> = (0..text.len()).filter(|at| text[*at].is_ascii_graphic()).collect();
        let Some(at) = letters.get(at.index(letters.len().max(1))) else { return Ok(()) };
        text[*at] = if text[*at] == 'Q' { 'Z' } else { 'Q' };
        let saved = source.with_text(String::from_iter(text)).encode().unwrap();
        prop_assert_eq!(bytes.iter().zip(&saved).filter(|(old, new)| old != new).count(), 1);
        // Only a short last record grows, by its padding.
        prop_assert!(saved.len() == bytes.len() || saved.len() / 80 > bytes.len() / 80);
    }

    #[test]
    fn the_ruler_counts_alike_on_any_line(line in "[a \té漢]{0,12}", column in 0..20_usize) {
        let ruler = Ruler::new(Margins::default(), ShiftJis);
        let width = |text: &str| text.chars().fold(0, |used, it| ruler.advance(used, it));
        let covers = |(at, it): &(usize, char)| width(&line[..at + it.len_utf8()]) >= column;
        let index = line.char_indices().find(covers).map_or(line.len(), |(at, _)| at);
        prop_assert_eq!((ruler.width(&line), ruler.index_of(&line, column)), (width(&line), index));
    }
}
