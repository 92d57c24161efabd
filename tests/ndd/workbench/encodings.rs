//! A file comes back from the editor in the bytes that it had.

use std::fs;

use super::Terminal;
use crate::common::Shop;

const TEXT: &str = "      * Caf  \r\n000200 01 REC.\t\n           05 ITEM PIC X.   \r\n";
/// The first line's last letter, after which each test types.
const LAST: usize = 10;

fn utf16(unit: fn(u16) -> [u8; 2], text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

/// Cards of 80 bytes, of the characters that all EBCDIC code pages share.
fn cards(text: &str) -> Vec<u8> {
    let byte = |letter: u8| {
        let index = letter.to_ascii_uppercase().wrapping_sub(b'A');
        match letter {
            b'.' => 0x4b,
            b'*' => 0x5c,
            b'0'..=b'9' => letter - b'0' + 0xf0,
            b'A'..=b'Z' | b'a'..=b'z' => {
                let first = [0xc1, 0xd1 - 9, 0xe2 - 18][usize::from(index / 9)];
                first + index - if letter.is_ascii_lowercase() { 0x40 } else { 0 }
            }
            _ => 0x40,
        }
    };
    text.lines().flat_map(|line| format!("{line:<80}").into_bytes()).map(byte).collect()
}

/// With more bytes in the comment, after a blank.
fn with(more: &[u8], text: &str) -> Vec<u8> {
    let (start, rest) = text.split_at(text.find(" \r").unwrap());
    [start.as_bytes(), more, rest.as_bytes()].concat()
}

#[test]
fn typing_saving_deleting_and_saving_gives_back_the_same_bytes() {
    type Encode = fn(&str) -> Vec<u8>;
    let detected: [(&str, Encode); 9] = [
        ("utf-8", |text| text.replace('\r', "").trim_end().into()),
        ("utf-8", |text| format!("\u{feff}{text}\x1a").into()),
        ("utf-8", |text| text.replace("\r\n", "\n").replace('\n', "\r").into()),
        ("utf-16le", |text| utf16(u16::to_le_bytes, &format!("\u{feff}{text}"))),
        ("utf-16be", |text| utf16(u16::to_be_bytes, &format!("\u{feff}{text}"))),
        ("utf-16le", |text| utf16(u16::to_le_bytes, text)),
        ("windows-1252", |text| with(b"\xe9 \x80", text)),
        ("shift-jis", |text| with(b"\x8c\xda\x8b\x71\x96\xbc\x82\xcc", text)),
        ("ibm-037", cards),
    ];
    let pages = ["ibm-273", "ibm-277", "ibm-297", "ibm-500", "ibm-1047", "ibm-1140"];
    let named = pages.map(|page| (page, cards as Encode));
    let (shop, typed) = (Shop::new(), format!("{}e{}", &TEXT[..=LAST], &TEXT[LAST + 1..]));
    for (index, (encoding, encode)) in detected.into_iter().chain(named).enumerate() {
        let file = format!("src/dev/F{index}.cpy");
        shop.write(&file, encode(TEXT));
        if pages.contains(&encoding) {
            shop.ndd(&format!("set {file} --encoding {encoding}")).ok();
        }
        let mut terminal = Terminal::start(&shop, &file);
        terminal.sees(&format!("COBOL  {encoding}")).press(&"<right>".repeat(LAST + 1));
        terminal.press("e<f2>").sees("Saved");
        assert_eq!(fs::read(shop.path(&file)).unwrap(), encode(&typed), "{file}");
        terminal.press("<backspace>").sees("[modified]").press("<f2>").sees("Saved").quit();
        assert_eq!(fs::read(shop.path(&file)).unwrap(), encode(TEXT), "{file}");
    }
}

#[test]
fn a_save_is_not_taken_for_someone_elses_change() {
    let shop = Shop::new();
    shop.write("src/dev/A.cpy", TEXT);
    let mut terminal = Terminal::start(&shop, "dev/A.cpy");
    terminal.press("<end>a<f2>b<ctrl-x>r").sees("- on disk, + yours").press("q<f2>").quit();
}

#[test]
fn a_character_that_the_encoding_lacks_is_refused_by_name() {
    let (shop, bytes) = (Shop::new(), with(b"\xe9", TEXT));
    shop.write("src/dev/A.cpy", &bytes);
    let mut terminal = Terminal::start(&shop, "dev/A.cpy");
    terminal.press("Ω").sees("error: 'Ω' (U+03A9) cannot be written in windows-1252");
    terminal.press("<f2>").quit();
    assert_eq!(fs::read(shop.path("src/dev/A.cpy")).unwrap(), bytes);
}
