//! Files as they were saved: encodings, line ends and columns.

use crate::common::Shop;
use crate::languages::{layout, outline};

const SAMPLES: [(&str, &str, &str); 5] = [
    (
        "cobol",
        "      * Soci\u{e9}t\u{e9}\n       01  R.\n           05  A PIC X(3).\n",
        "R@0+3 A@0+3",
    ),
    ("pli", " /* Soci\u{e9}t\u{e9} */\n DCL 1 R,\n   3 A CHAR(3);\n", "R@0+3 A@0+3"),
    ("c", "// Soci\u{e9}t\u{e9}\nstruct R {\n  short A;\n};\n", "R@0+2 A@0+2"),
    ("sql", "-- Soci\u{e9}t\u{e9}\nCREATE TABLE R (\n  A CHAR(3));\n", "R@null+null A@null+null"),
    ("pxplus", "0010 ! Soci\u{e9}t\u{e9}\n0020 R: IOLIST A:[BIN(2)]\n", "R@0+2 A@0+2"),
];

/// Page 037, as far as these tests use it. `\u{85}` is NL.
fn ebcdic(text: &str) -> Vec<u8> {
    let runs = [
        ("ABCDEFGHI", 0xc1),
        ("JKLMNOPQR", 0xd1),
        ("STUVWXYZ", 0xe2),
        ("abcdefghi", 0x81),
        ("jklmnopqr", 0x91),
        ("stuvwxyz", 0xa2),
        ("0123456789", 0xf0),
        (" ", 0x40),
        ("\u{a2}.<(+|&\u{e9}", 0x4a),
        ("!$*);", 0x5a),
        ("-/", 0x60),
        (",%_", 0x6b),
        (":#@'", 0x7a),
        ("[]", 0xba),
        ("{", 0xc0),
        ("}", 0xd0),
        ("\u{85}", 0x15),
        ("\n", 0x25),
    ];
    let byte = |character| {
        let within = |(run, first): &(&str, u8)| {
            Some(first + run.chars().position(|it| it == character)? as u8)
        };
        runs.iter().find_map(within).unwrap()
    };
    text.chars().map(byte).collect()
}

/// A way to save text, and the encoding that ndd should find in it.
fn savings(text: &str) -> [(&'static str, Vec<u8>); 9] {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let records: String = text.lines().map(|line| format!("{line:80}")).collect();
    [
        ("utf-8", text.into()),
        ("utf-8", marked.clone().into()),
        ("utf-16le", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("utf-16be", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("utf-16le", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("windows-1252", windows.chars().map(|it| it as u8).chain([0x1a]).collect()),
        ("ibm-037", ebcdic(text)),
        ("ibm-037", ebcdic(&text.replace('\n', "\u{85}"))),
        ("ibm-037", ebcdic(&records)),
    ]
}

#[test]
fn every_language_is_found_and_read_however_it_was_saved() {
    let shop = Shop::empty();
    for (language, text, expected) in SAMPLES {
        for (encoding, bytes) in savings(text) {
            let file = layout(shop.write("MEMBER", bytes), "MEMBER");
            let found = [&file["language"], &file["encoding"]].map(|it| it.as_str().unwrap());
            assert_eq!((found, &*outline(&file)), ([language, encoding], expected));
        }
    }
}

#[test]
fn a_fix_leaves_a_file_as_it_was_saved() {
    let text = |size: u8| {
        format!(
            "      * Soci\u{e9}t\u{e9}\n       01  R.\n           05  CUST-NAME PIC X({size}).\n"
        )
    };
    let shop = Shop::new();
    shop.write("src/prod/A.cpy", text(35)).ndd("harvest --approve").ok();
    for (at, (_, bytes)) in savings(&text(30)).into_iter().enumerate() {
        shop.write(&format!("src/dev/M{at}"), bytes);
    }
    shop.ndd("audit dev --fix --change-layout").ok();
    for (at, (encoding, bytes)) in savings(&text(35)).into_iter().enumerate() {
        assert_eq!(
            std::fs::read(shop.path(format!("src/dev/M{at}"))).unwrap(),
            bytes,
            "{encoding}"
        );
    }
}

#[test]
fn a_code_page_can_be_named_for_a_command_a_directory_or_a_file() {
    let shop = Shop::new();
    shop.write(
        "src/dev/A.sql",
        [ebcdic("CREATE TABLE "), vec![0x7f, 0x4a, 0x5f, 0x9f, 0x7f], ebcdic(" (A INT);")].concat(),
    );
    let name =
        |flags: &str| layout(&shop, &format!("dev/A.sql {flags}"))["items"][0]["name"].take();
    for (page, expected) in [
        ("037", "¢¬¤"),
        ("273", "Ä^¤"),
        ("277", "#^]"),
        ("297", "°^¤"),
        ("500", "[^¤"),
        ("1047", "¢^¤"),
        ("1140", "¢¬€"),
    ] {
        assert_eq!(name(&format!("--encoding {page}")), expected);
    }
    shop.ndd("set dev --encoding 273").ok();
    assert_eq!(name(""), "Ä^¤");
    shop.ndd("set dev/A.sql --encoding ibm-1140").ok();
    assert_eq!(name(""), "¢¬€");
    shop.ndd("layout dev/A.sql --encoding 999").fails(2, "ibm-1047");
}

#[test]
fn columns_count_characters_but_bytes_in_shift_jis() {
    let shop = Shop::empty();
    let check = |name: &[u8], columns: usize, encoding: &str| {
        let blanks = " ".repeat(72 - 11 - columns - 9);
        shop.write(
            "A.cpy",
            [b"000100 01  ", name, blanks.as_bytes(), b"PIC X(3).A0000100\n"].concat(),
        );
        let file = layout(&shop, "A.cpy");
        assert_eq!((&*outline(&file), file["encoding"].as_str()), ("顧客名@0+3", Some(encoding)));
    };
    check("顧客名".as_bytes(), 3, "utf-8");
    check(b"\x8c\xda\x8b\x71\x96\xbc", 6, "shift-jis");
}

#[test]
fn raw_bytes_in_a_literal_are_ordinary() {
    let text = b"       01  A PIC X(4) VALUE '\x00\xff\x1a\r'.\n       01  B PIC X.\n";
    assert_eq!(outline(&layout(Shop::empty().write("A.cpy", text), "A.cpy")), "A@0+4 B@0+1");
}

#[test]
fn text_cut_off_by_column_72_is_said_to_be() {
    let text = format!("000100 01  R.\n{:66}PIC X(35).\n", "000200     05  A");
    let said = Shop::empty().write("A.cpy", text).ndd("layout A.cpy").exits(1).stdout;
    assert!(said.contains("A.cpy:2: error") && said.contains("column 72"), "{said}");
}

#[test]
fn utf_32_is_refused_by_name() {
    let shop = Shop::empty();
    shop.write("A.cpy", b"\xff\xfe\0\0A\0\0\0").ndd("layout A.cpy").fails(2, "UTF-32");
}
