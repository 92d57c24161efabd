//! Reading PxPlus.

use serde_json::json;

use crate::common::Shop;
use crate::languages::{layout, outline};

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(outline(&layout(Shop::empty().write("A.iol", text), "A.iol")), expected);
}

#[test]
fn lines_may_be_numbered_labelled_and_continued() {
    let expected = "CUST@0+8 ID$@0+6 QTY@6+2";
    check("0010 ! IOLIST NO$\n0020 CUST: IOLIST ID$:[CHR(6)],\n0020:QTY:[BIN(2)]\n", expected);
    check(
        "cust_head:\nPRINT \"IOLIST NO$\"\nCUST: iolist ID$:[chr(6)], \\\n  QTY:[bin(2)] ! a\n",
        expected,
    );
}

#[test]
fn each_format_has_its_bytes_and_its_meaning() {
    let text = "R: IOLIST A$:[CHR(3)],B$:[LEN(4)],C:[NUM(5,2)],D:[SGN(6,2)],E:[DEC(7,2)],\
                F:[BIN(2)],G:[INT(4)],H:[BCD(6,2)]\n";
    let file = layout(Shop::empty().write("R", text), "R");
    assert_eq!(outline(&file), "R@0+37 A$@0+3 B$@3+4 C@7+5 D@12+6 E@18+7 F@25+2 G@27+4 H@31+6");
    let meaning = |at: usize| {
        json!(["storage", "length", "scale", "signed"].map(|key| &file["items"][at]["type"][key]))
    };
    let expected = json!([
        ["display", 5, 2, false],
        ["display", 5, 2, true],
        ["edited", 5, 2, true],
        ["binary", 4, 0, true],
        ["binary", 9, 0, false],
        ["packed", 11, 2, true]
    ]);
    assert_eq!(json!([3, 4, 5, 6, 7, 8].map(meaning)), expected);
}

#[test]
fn a_delimited_field_has_no_size_and_what_follows_no_offset() {
    check("R: IOLIST A$:[CHR(2)],B$,C$:[CHR(1)]\n", "R@0+null A$@0+2 B$@2+null C$@null+1");
    check("R: IOLIST A$:[STR(\",\")],B\n", "R@0+null A$@0+null B@null+null");
}

#[test]
fn an_array_has_the_size_of_its_dim() {
    check("DIM P$[1:3]\nR: IOLIST P${ALL}:[CHR(5)],Q:[BIN(2)]\n", "R@0+17 P$@0+5 Q@15+2");
}

#[test]
fn a_wrong_format_is_named_and_the_rest_is_read() {
    let text = "0010 R: IOLIST A$:[CHR(2)],\n0010:B$:[CHX(3)],C$:[CHR(1)]\n";
    let file = &Shop::empty().write("A.iol", text).json("layout A.iol")["files"][0];
    assert_eq!(outline(file), "R@0+null A$@0+2 C$@null+1");
    let problem = &file["problems"][0];
    assert_eq!([&problem["line"], &problem["name"]], [&json!(2), &json!("B$")]);
}
