//! What holds across the languages: one meaning for a type, detection, and settings.

use serde_json::{Value, json};

use crate::common::Shop;

/// A file that must be read with no problem.
#[track_caller]
pub fn layout(shop: &Shop, arguments: &str) -> Value {
    let file = shop.json(&format!("layout {arguments}"))["files"][0].take();
    assert_eq!(file["problems"], json!([]), "{arguments}");
    file
}

/// The entries as `name@offset+size`.
pub fn outline(file: &Value) -> String {
    let entry = |it: &Value| {
        format!("{}@{}+{}", it["name"].as_str().unwrap_or_default(), it["offset"], it["size"])
    };
    file["items"].as_array().unwrap().iter().map(entry).collect::<Vec<_>>().join(" ")
}

#[test]
fn types_agree_by_the_dclgen_mapping() {
    let rows = [
        ["PIC S9(9)V99 COMP-3", "FIXED DEC(11,2)", "DECIMAL(11,2)"],
        ["PIC S9(4) COMP", "FIXED BIN(15)", "SMALLINT"],
        ["PIC S9(9) COMP", "FIXED BIN(31)", "INTEGER"],
        ["PIC S9(18) COMP", "FIXED BIN(63)", "BIGINT"],
        ["COMP-1", "FLOAT BIN(21)", "REAL"],
        ["COMP-2", "FLOAT BIN(53)", "DOUBLE"],
        ["PIC X(35)", "CHAR(35)", "CHAR(35)"],
        ["PIC G(9) DISPLAY-1", "GRAPHIC(9)", "GRAPHIC(9)"],
        [".\n49 L PIC S9(4) COMP.\n49 T PIC X(9)", "CHAR(9) VARYING", "VARCHAR(9)"],
    ];
    let shop = Shop::empty();
    let types = |name: &str, column: usize, [head, before, after, tail]: [&str; 4]| {
        let lines =
            rows.iter().zip(1..).map(|(row, n)| format!("{before}A{n} {}{after}\n", row[column]));
        let file =
            layout(shop.write(name, format!("{head}{}{tail}", String::from_iter(lines))), name);
        let items = file["items"].as_array().unwrap().iter();
        let named = items.filter(|item| item["name"].as_str().unwrap().starts_with('A'));
        named.map(|item| item["type"].clone()).collect::<Vec<_>>()
    };
    let cobol = types("a.cpy", 0, ["", "05 ", ".", ""]);
    assert_eq!(cobol.len(), rows.len());
    assert_eq!(types("a.pli", 1, ["", " DCL ", ";", ""]), cobol);
    assert_eq!(types("a.sql", 2, ["CREATE TABLE t (\n", " ", ",", " z INT);\n"]), cobol);
}

#[test]
fn an_element_harvested_from_one_language_finds_drift_in_every_other() {
    let shop = Shop::new();
    shop.write("src/prod/A.cpy", "       01 R.\n           05 CUST-NAME PIC X(35).\n");
    shop.ndd("harvest --approve").ok();
    for (size, errors) in [(35, 0), (30, 4)] {
        shop.write("src/dev/a.pli", format!(" DCL 1 R, 3 CUST_NAME CHAR({size});\n"));
        shop.write("src/dev/a.h", format!("struct r {{ char cust_name[{size} + 1]; }};\n"));
        shop.write("src/dev/a.sql", format!("CREATE TABLE r (CustomerName CHAR({size}));\n"));
        shop.write("src/dev/a.iol", format!("0010 R: IOLIST CUST_NAME$:[CHR({size})]\n"));
        let summary = &shop.json("audit dev")["summary"];
        let figures = ["items", "errors", "compliant"].map(|key| summary[key].clone());
        assert_eq!(figures, [4, errors, 4 - errors].map(Value::from));
    }
}

const COBOL: &str = "       01  R.\n           05  CUST-NAME PIC X(35).\n";

#[test]
fn content_decides_the_language_whatever_the_ending() {
    let shop = Shop::empty();
    for (language, text) in [
        ("cobol", COBOL),
        ("pli", " DCL 1 R,\n   3 CUST_NAME CHAR(35);\n"),
        ("c", "struct r { char cust_name[36]; };\n"),
        ("sql", "CREATE TABLE r (cust_name CHAR(35));\n"),
        ("pxplus", "0010 IOLIST CUST_NAME$:[CHR(35)]\n"),
    ] {
        for name in ["MEMBER", "M.CPY", "m.inc", "m.txt"] {
            assert_eq!(layout(shop.write(name, text), name)["language"], language, "{name}");
        }
    }
}

#[test]
fn an_ending_decides_where_the_content_does_not() {
    let shop = Shop::empty();
    for (language, endings) in [("cobol", "wws WPR dcl cob"), ("pli", "inc"), ("sql", "DDL")] {
        for name in endings.split(' ').map(|ending| format!("m.{ending}")) {
            assert_eq!(layout(shop.write(&name, "\n"), &name)["language"], language, "{name}");
        }
    }
}

#[test]
fn what_is_not_source_is_passed_over_and_counted() {
    let shop = Shop::new();
    shop.write("src/prod/CUST", COBOL);
    shop.write("src/prod/README.md", format!("An example:\n\n{COBOL}"));
    shop.write("src/prod/NOTES", "Call the depot before 5.\n");
    shop.write("src/prod/BUILD", format!("//BUILD JOB (1)\n//SYSIN DD *\n{COBOL}"));
    shop.write("src/prod/MAP.cpy", "MAP1     DFHMSD TYPE=MAP\n");
    shop.write("src/prod/LOAD.cpy", [1, 0, 0, 0].repeat(99));
    for setting in ["--tab-width 8", "--language cobol"] {
        shop.ndd(&format!("set prod {setting}")).ok();
        let count = if setting.contains("cobol") { "(4 more" } else { "(5 more" };
        let report = shop.ndd("audit prod").stdout;
        assert!(report.contains(&format!("{count} passed over, not source)")), "{report}");
    }
    shop.ndd("layout prod/LOAD.cpy").fails(2, "does not look like source");
}

#[test]
fn a_flag_comes_before_the_file_and_the_file_before_its_directories() {
    let shop = Shop::new();
    for name in ["A.cpy", "old/B.cpy", "old/C.cpy"] {
        shop.write(&format!("src/dev/{name}"), "       01  P POINTER.\n");
    }
    let check = |flags: &str, sizes: [u8; 3]| {
        let size = |name| layout(&shop, &format!("dev/{name} {flags}"))["items"][0]["size"].take();
        assert_eq!(["A.cpy", "old/B.cpy", "old/C.cpy"].map(size), sizes.map(Value::from));
    };
    shop.ndd("set dev --dialect gnucobol").ok();
    check("", [8, 8, 8]);
    shop.ndd("set dev/old --dialect ibm").ok();
    shop.ndd("set dev/old/C.cpy --dialect gnucobol").ok();
    check("", [8, 4, 8]);
    check("--dialect ibm", [4, 4, 4]);
    shop.ndd("set dev/old/C.cpy --reset").ok();
    check("", [8, 4, 4]);
}

#[test]
fn language_margins_and_tabs_can_be_set() {
    let shop = Shop::new();
    shop.write("src/dev/A.md", format!("{:66}PIC X(35).\n", "       01  A"));
    shop.ndd("set dev/A.md --language cobol").ok();
    let said = |name: &str| shop.ndd(&format!("layout dev/{name}")).stdout;
    shop.ndd("set dev --margins fixed").ok();
    assert!(said("A.md").contains("column 72"), "{}", said("A.md"));
    shop.ndd("set dev/A.md --margins 7-80").ok();
    assert_eq!(outline(&layout(&shop, "dev/A.md")), "A@0+35");

    shop.write("src/dev/B.cpy", format!("\t\t01  B{}PIC X(35).\n", "\t".repeat(7)));
    shop.ndd("set dev --tab-width 8").ok();
    assert!(said("B.cpy").contains("column 72"), "{}", said("B.cpy"));
    shop.ndd("set dev/B.cpy --tab-width 4").ok();
    assert_eq!(outline(&layout(&shop, "dev/B.cpy")), "B@0+35");
}
