//! Words and elements as CSV.

use serde_json::json;

use super::{element, kennel};
use crate::common::Shop;

#[test]
fn cells_stay_text_and_come_back_unchanged() {
    let shop = kennel();
    shop.ndd("element propose 'kennel rate' --description \"'=1\" --long-description '@SUM(A1) '")
        .ok();
    let [words, elements] =
        ["--words", ""].map(|part| shop.ndd(&format!("export --format csv {part}")).ok());
    for record in csv::Reader::from_reader(elements.as_bytes()).records() {
        assert!(!record.unwrap().iter().any(|cell| cell.starts_with(['=', '+', '-', '@'])));
    }
    assert!(shop.write("e.csv", &elements).ndd("import e.csv").ok().starts_with("Nothing"));

    let other = Shop::new();
    other.write("w.csv", &words).ndd("import w.csv").ok();
    other.write("e.csv", &elements).ndd("import e.csv").ok();
    assert_eq!(other.ndd("export --format csv").ok(), elements);
    assert_eq!(
        element(&other, "kennel balance amount")["meaning"]["nature"]["formula"],
        "=fees - payments"
    );
    assert_eq!(element(&other, "kennel rate")["meaning"], element(&shop, "kennel rate")["meaning"]);
}

#[test]
fn a_sheet_is_read_as_it_was_saved() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let shop = kennel();
    let saved: [Vec<u8>; 6] = [
        "name,size,description\nkennel name,41,\"Größe, ja\"\n".into(),
        "\u{feff}Description,NAME,Size\r\n\"Größe, ja\",KENNEL NAME,42\r\n".into(),
        "Kennels, 2nd draft;;\n;;\nElement Name;Length;Short Description\n\nKennel  Name; 43,0 ;Größe, ja\n;;\n".into(),
        "sep=;\nname;size;description;checked by\nkennel name;44;Größe, ja;me".into(),
        utf16("\u{feff}name\tsize\tdescription\r\nkennel name\t45\tGröße, ja\r\n"),
        b"name;size;description\r\nkennel name;46;Gr\xf6\xdfe, ja\r\n".into(),
    ];
    for (bytes, size) in saved.into_iter().zip(41..) {
        shop.write("sheet.csv", bytes).ndd("import sheet.csv").ok();
        let found = element(&shop, "DOGHOUSE");
        assert_eq!(
            json!([found["attributes"]["size"], found["meaning"]["description"]]),
            json!([size, "Größe, ja"])
        );
    }
}

#[test]
fn a_mac_sheet_and_a_decimal_comma_are_understood() {
    let shop = kennel();
    let sheet = "name;codes;range high\rkennel type;\"A = all\nB = big\";\rkennel fee;;12,5\r";
    shop.write("s.csv", sheet).ndd("import s.csv").ok();
    assert_eq!(element(&shop, "kennel type")["meaning"]["nature"]["codes"][1]["meaning"], "big");
    assert_eq!(element(&shop, "kennel fee")["attributes"]["range_high"], "12.5");
}

#[test]
fn garbled_or_empty_files_are_refused() {
    let shop = kennel();
    let cyrillic = b"name,description\nkennel fee,\xcf\xeb\xe0\xf2\xe0\n";
    shop.write("s.csv", cyrillic).ndd("import s.csv").fails(2, "s.csv:2: this is neither UTF-8");
    shop.ndd("import s.csv --encoding utf-8").fails(2, "s.csv:2: a byte of this line is not text");
    shop.write("all.toml", "").ndd("import all.toml --prune").fails(2, "it is empty");
}

#[test]
fn bad_rows_are_named_and_nothing_changes() {
    let shop = kennel();
    shop.ndd("element change KNL-NBR --size 7").ok();
    shop.ndd("element approve KNL-NBR").ok();
    shop.ndd("element change 'kennel comment' --size 7").ok();
    let before = shop.ndd("export").ok();
    for (text, code, expected) in [
        (
            "name,size\nkennel city,9\n\nkennel fee,1.000\n",
            1,
            "s.csv:4: kennel fee: size: '1.000' is not",
        ),
        ("name,type\nkennel fee,money\n", 1, "s.csv:2: kennel fee: 'money' is not a data type"),
        ("name,description\nkennel fee,a,b\n", 1, "s.csv:2: the row has more cells"),
        ("name,size\n,9\n", 1, "s.csv:2: '' is not an element name"),
        ("name,version,size\nkennel number,1,6\n", 1, "changed meanwhile"),
        ("name,size\nkennel comment,9\n", 1, "waits for a decision"),
        ("name,description\nkennel fee,\"open\nkennel city,x\n", 2, "never closed"),
        ("name,descripton\nkennel fee,x\n", 2, "call it description"),
        ("name,size,Size\nkennel fee,1,2\n", 2, "twice"),
        ("a,b\n1,2\n", 2, "no row is a header"),
    ] {
        shop.write("s.csv", text).ndd("import s.csv").fails(code, expected);
    }
    assert_eq!(shop.ndd("export").ok(), before);
}
