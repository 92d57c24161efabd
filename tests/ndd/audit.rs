//! What the audit decides, and how it says so.

pub mod fixture;
mod support_files;

use serde_json::{Value, json};

use self::fixture::{AMBIGUOUS, codes, copybook, each, everything, findings, shop};
use crate::common::Shop;

/// One entry's findings, each as `severity code`, and whether it is validated and compliant.
#[track_caller]
fn check(shop: &Shop, entry: &str, expected: &[&str], [validated, compliant]: [u32; 2]) {
    copybook(shop, "dev/A.cpy", &[entry]);
    let audit = shop.json("audit dev/A.cpy");
    let findings = &audit["files"][0]["findings"];
    let said = each(findings, "severity").into_iter().zip(each(findings, "code"));
    let said = Vec::from_iter(said.map(|(severity, code)| format!("{severity} {code}")));
    assert_eq!(said, expected, "{entry}: {audit:#}");
    let figures = ["items", "validated", "compliant"].map(|name| audit["summary"][name].clone());
    assert_eq!(figures, [1, validated, compliant], "{entry}");
}

#[test]
fn each_item_gets_the_code_that_fits() {
    let shop = shop();
    check(&shop, "CUST-NAME PIC X(35)", &[], [1, 1]);
    check(&shop, "CUST-NAME PIC X(30)", &["error representation"], [1, 0]);
    check(&shop, "CUSTOMER-NM PIC X(30)", &["error representation"], [1, 0]);
    check(&shop, "CUSTOMER-NM PIC X(35)", &["warning name"], [1, 1]);
    check(&shop, "ZORBLE-FLUX PIC X", &["warning unknown-item"], [0, 0]);
    check(&shop, "CUST-NAME PIC X(", &["error unreadable"], [0, 0]);
    check(&shop, AMBIGUOUS, &["warning ambiguous"], [0, 0]);
    let candidates = json!(["part cost amount", "part customer amount"]);
    assert_eq!(findings(&shop, "dev/A.cpy")[0]["candidates"], candidates);
}

#[test]
fn representations_are_compared_by_meaning() {
    let shop = shop();
    check(&shop, "CUST-NBR PICTURE IS XXXXXXXX", &[], [1, 1]);
    check(&shop, "CUST-BAL-AMT PACKED-DECIMAL PIC S9(9)V9(2)", &[], [1, 1]);
    for differing in ["S9(9)V99", "S9(7)V99 COMP-3", "S9(8)V999 COMP-3", "9(9)V99 COMP-3"] {
        check(&shop, &format!("CUST-BAL-AMT PIC {differing}"), &["error representation"], [1, 0]);
    }
    let tables = "CREATE TABLE a (ord_qty INT);\nCREATE TABLE b (ord_qty INTEGER);\n";
    shop.write("src/dev/a.sql", format!("{tables}CREATE TABLE c (ord_qty SMALLINT);\n"));
    assert_eq!(each(&findings(&shop, "dev/a.sql"), "line"), ["3"]);
}

#[test]
fn an_elements_standing_leaves_compliance_as_it_is() {
    let shop = shop();
    shop.ndd("element propose 'vendor name' --size 20").ok();
    check(&shop, "VENDOR-NAME PIC X(20)", &["warning name", "warning proposed"], [1, 1]);
    check(&shop, "VENDOR-NAME PIC X(9)", &["error representation", "warning proposed"], [1, 0]);
    shop.ndd("element reject 'vendor name' -m no").ok();
    check(&shop, "VENDOR-NAME PIC X(20)", &["warning unknown-item"], [0, 0]);

    shop.ndd("element retire 'customer number'").ok();
    check(&shop, "CUST-NBR PIC X(8)", &["warning outdated"], [1, 1]);
    check(&shop, "CUST-NBR PIC X(9)", &["error representation", "warning outdated"], [1, 0]);
}

#[test]
fn waivers_decide_what_a_difference_means() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)"]);
    for mark in ["grandfathered", "exempt"] {
        shop.ndd(&format!("waive dev/A.cpy CUST-NAME --as {mark} -m tape")).ok();
        check(&shop, "CUST-NAME PIC X(30)", &["info waived"], [1, 1]);
    }
    shop.ndd("waive dev/A.cpy CUST-NAME --as change-required -m soon").ok();
    check(&shop, "CUST-NAME PIC X(30)", &["error change-required"], [1, 0]);
    check(&shop, "CUST-NAME PIC X(35)", &[], [1, 1]);
    shop.ndd("waive dev/A.cpy --as exempt -m vendor").ok();
    check(&shop, "ZORBLE-FLUX PIC X", &["info waived"], [0, 1]);
    check(&shop, "CUST-NAME PIC X(30)", &["error change-required"], [1, 0]);
}

#[test]
fn a_cross_reference_comes_before_a_name_and_an_alias_before_abbreviations() {
    let shop = shop();
    let element = || findings(&shop, "dev/A.cpy")[0]["element"].take();
    for name in ["CUST-NAME", "PATRON", "cust_nm", "CustomerName", "CST-NM"] {
        copybook(&shop, "dev/A.cpy", &[&format!("{name} PIC X")]);
        assert_eq!(element(), "customer name", "{name}");
    }
    let alias = "element = [{ name = 'vendor name', aliases = ['PART-CST-AMT'] }]";
    copybook(&shop, "dev/A.cpy", &["PART-CST-AMT PIC X"]);
    shop.write("alias.toml", alias).ndd("import alias.toml").ok();
    assert_eq!(element(), "vendor name");

    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X"]);
    shop.ndd("validate dev/A.cpy CUST-NAME 'customer number'").ok();
    assert_eq!(element(), "customer number");
}

#[test]
fn prefixes_and_suffixes_come_off_first() {
    let shop = shop();
    for (prefix, suffix) in [("WS-", ""), ("DCL-", ""), (":TAG:-", ""), ("QZX-", ""), ("", "-IN")] {
        let entries = [("CUST-NAME", 35), ("CUST-NBR", 8), ("CUSTOMER-NM", 35)]
            .map(|(name, size)| format!("{prefix}{name}{suffix} PIC X({size})"));
        copybook(&shop, "dev/A.cpy", &entries.each_ref().map(String::as_str));
        let expected = each(&findings(&shop, "dev/A.cpy"), "expected");
        assert_eq!(expected, [format!("{prefix}CUST-NAME{suffix}")]);
    }
}

#[test]
fn only_data_items_count() {
    let shop = shop();
    let text = "      * 05 OLD PIC X.\n       01 REC.\n        05 GRP.\n         10 CUST-NBR PIC X(8).\n          88 NOBODY VALUE SPACES.\n        05 FILLER PIC X.\n        05 NOTE-TEXT.\n         49 NOTE-LEN PIC S9(4) COMP.\n         49 NOTE-TXT PIC X(9).\n       66 OTHER-NBR RENAMES CUST-NBR.\n";
    let audit = shop.write("src/dev/A.cpy", text).json("audit");
    assert_eq!(audit["summary"]["items"], 2);
    assert_eq!(each(&audit["files"][0]["findings"], "item"), ["NOTE-TEXT"]);
}

/// Three of four items comply in `dev/A.cpy`, and none of two in `dev/sub/B.cpy`.
fn drifting() -> Shop {
    let shop = shop();
    let entries =
        ["CUST-NBR PIC X(8)", "CUST-NAME PIC X(30)", "PATRON PIC X(35)", "ORD-QTY PIC S9(9) COMP"];
    copybook(&shop, "dev/A.cpy", &entries);
    copybook(&shop, "dev/sub/B.cpy", &["ZORBLE PIC X", "FLUX PIC X"]);
    shop.write("src/dev/notes.txt", "Nothing to see.\n");
    shop
}

#[test]
fn the_json_has_the_promised_shape() {
    let summary = json!({
        "items": 4, "validated": 4, "compliant": 3, "errors": 1, "warnings": 1, "infos": 0, "percent": 75.0,
    });
    let expected = json!({
        "summary": summary,
        "directories": [{ "path": "dev", "summary": summary }],
        "files": [{ "path": "dev/A.cpy", "language": "cobol", "summary": summary, "findings": [
            { "line": 3, "item": "CUST-NAME", "code": "representation", "severity": "error",
              "message": "CUST-NAME is PIC X(30), but customer name is PIC X(35)",
              "element": "customer name", "found": "PIC X(30)", "expected": "PIC X(35)",
              "hint": "apply the standard with F5 on the line, or ask an administrator for a waiver" },
            { "line": 4, "item": "PATRON", "code": "name", "severity": "warning",
              "message": "PATRON is customer name, whose standard name is CUST-NAME",
              "element": "customer name", "found": "PATRON", "expected": "CUST-NAME",
              "hint": "F5 on the line renames it; programs that use it must follow" },
        ]}],
        "passed_over": 0,
        "failures": [],
    });
    let shop = drifting();
    for path in ["dev/A.cpy", "src/dev/A.cpy", "ifd/dev/A.cpy", "dev/A.cpy src/dev/A.cpy"] {
        assert_eq!(shop.json(&format!("audit {path}")), expected, "{path}");
    }
    let unknown = &findings(&shop, "dev/sub/B.cpy")[0];
    assert_eq!(["element", "expected"].map(|key| unknown.get(key)), [Some(&Value::Null); 2]);
}

#[test]
fn a_directorys_figure_is_over_its_items() {
    let audit = drifting().json("audit");
    assert_eq!((&audit["summary"]["percent"], &audit["passed_over"]), (&json!(50.0), &json!(1)));
    assert_eq!(each(&audit["directories"], "path"), ["dev", "dev/sub"]);
    let percent = |at: usize| audit["directories"][at]["summary"]["percent"].clone();
    assert_eq!([percent(0), percent(1)], [50.0, 0.0]);
}

#[test]
fn with_no_items_there_is_no_percentage() {
    let shop = shop();
    assert_eq!(shop.json("audit")["summary"].get("percent"), Some(&Value::Null));
    shop.write("src/dev/A.cpy", "      * Nothing yet.\n");
    assert_eq!(shop.json("audit")["files"][0]["summary"].get("percent"), Some(&Value::Null));
    assert_eq!(shop.ndd("audit --min 100").ok(), "dev/A.cpy: no data items\n");
}

#[test]
fn the_text_reads_like_a_compilers() {
    insta::assert_snapshot!(drifting().ndd("audit dev/A.cpy").exits(1).stdout, @r"
    dev/A.cpy:3: error[representation]: CUST-NAME is PIC X(30), but customer name is PIC X(35)
         3 |            05  CUST-NAME PIC X(30).
           |                          ^^^^^^^^^
           = found:    PIC X(30)
           = expected: PIC X(35)
           = help: apply the standard with F5 on the line, or ask an administrator for a waiver

    dev/A.cpy:4: warning[name]: PATRON is customer name, whose standard name is CUST-NAME
         4 |            05  PATRON PIC X(35).
           |                ^^^^^^
           = help: F5 on the line renames it; programs that use it must follow

    dev/A.cpy: 75.0% compliant, 3 of 4 items; 1 error, 1 warning, 0 infos
    ");
}

#[test]
fn a_summary_has_the_same_figures_and_no_findings() {
    let shop = drifting();
    let mut whole = shop.json("audit");
    for file in whole["files"].as_array_mut().unwrap() {
        file.as_object_mut().unwrap().remove("findings").unwrap();
    }
    assert_eq!(shop.json("audit --summary"), whole);
    let text = shop.ndd("audit --summary").exits(1).stdout;
    assert!(text.contains("dev/sub/ ") && !text.contains("error["), "{text}");
}

#[test]
fn errors_decide_the_exit_status_unless_there_is_a_minimum() {
    let shop = drifting();
    for (arguments, status) in [
        ("dev/A.cpy", 1),
        ("dev/sub", 0),
        ("dev/A.cpy --min 75", 0),
        ("dev/A.cpy --min 75.1", 1),
        ("dev/sub --min 1%", 1),
        ("dev/sub --min 0", 0),
        ("--format sarif", 1),
    ] {
        shop.ndd(&format!("audit {arguments}")).exits(status);
    }
    shop.ndd("audit --min 101").fails(2, "from 0 to 100");
    shop.ndd("audit --min NaN").fails(2, "from 0 to 100");
    shop.ndd("audit dev/NONE.cpy").fails(2, "there is no dev/NONE.cpy");
    shop.ndd("audit dev/notes.txt").fails(2, "does not look like source");
    Shop::empty().ndd("audit").fails(2, "no IFD is selected");
    std::fs::remove_dir_all(shop.path("src/prod")).unwrap();
    shop.ndd("audit --min 0").fails(2, "cannot list");
}

#[test]
fn one_failing_item_among_thousands_is_not_a_hundred_percent() {
    let (shop, mut entries) = (shop(), vec!["CUST-NBR PIC X(8)"; 2500]);
    entries.push("CUST-NAME PIC X");
    copybook(&shop, "dev/A.cpy", &entries);
    assert!(shop.ndd("audit --summary --min 100").exits(1).stdout.contains("99.9%"));
}

/// A few files fetch only their own elements, and many fetch all.
#[test]
fn a_file_is_judged_the_same_alone_and_among_many() {
    let shop = shop();
    let entries = ["WS-CST-NM PIC X", "PATRON PIC X(35)", AMBIGUOUS, "ZORBLE PIC X"];
    (10..30).for_each(|number| copybook(&shop, &format!("dev/A{number}.cpy"), &entries));
    assert_eq!(codes(&shop, "dev"), ["representation", "name", "ambiguous", "unknown-item"]);
    assert_eq!(findings(&shop, "dev"), findings(&shop, "dev/A10.cpy"));
}

#[test]
fn a_file_outside_the_ifd_can_be_audited() {
    let shop = shop();
    copybook(&shop, "A.cpy", &["CUST-NAME PIC X"]);
    assert_eq!(codes(&shop, "src/A.cpy"), ["representation"]);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let shop = shop();
    copybook(&shop, "dev/A\x1b[2J.cpy", &["CUST-NAME PIC X VALUE '\x1b]0;x\x07\u{9b}'"]);
    for options in ["", "--format json", "--format sarif", "--fix --change-layout --dry-run"] {
        let text = shop.ndd(&format!("audit {options}")).exits(1).stdout;
        assert!(!text.contains(['\x1b', '\x07', '\u{9b}']), "{options}: {text:?}");
    }
}

#[test]
fn the_audit_writes_nothing() {
    let shop = drifting();
    shop.ndd("validate dev/A.cpy").exits(1);
    let before = everything(&shop);
    for options in ["", "--summary", "--format sarif", "--fix --change-layout --rename --dry-run"] {
        shop.ndd(&format!("audit {options}")).exits(1);
    }
    shop.ndd("audit --fix --dry-run --grandfather -m old").exits(1);
    assert!(everything(&shop) == before);
}
