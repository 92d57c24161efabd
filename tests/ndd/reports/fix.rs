//! `audit --fix`.

use serde_json::Value;

use crate::audit::fixture::{
    codes, copybook, each, everything, hand_over_administration, record, shop,
};
use crate::common::Shop;

/// What `dev/A.cpy` becomes, and the obstacles to what is left.
#[track_caller]
fn check(shop: &Shop, options: &str, before: &[&str], after: &[&str], obstacles: &[&str]) {
    let _ = std::fs::remove_dir_all(shop.path("src/dev/dd_support"));
    copybook(shop, "dev/A.cpy", before);
    let file = fix(shop, &format!("dev/A.cpy {options}"))[0].take();
    let words = |text: String| Vec::from_iter(text.split_whitespace().map(str::to_owned));
    assert_eq!(words(shop.read("src/dev/A.cpy")), words(record(after)), "{file:#}");
    assert_eq!(each(&file["left"], "obstacle"), obstacles, "{file:#}");
}

#[track_caller]
fn fix(shop: &Shop, arguments: &str) -> Value {
    shop.json(&format!("audit --fix {arguments}"))["fix"]["files"].take()
}

#[test]
fn it_does_no_more_than_it_was_asked() {
    let shop = shop();
    let before = ["CUSTOMER-NO PIC A(8)", "CST-NM PIC X(30)"];
    check(&shop, "", &before, &["CUSTOMER-NO PIC X(8)", before[1]], &["rename", "layout"]);
    check(&shop, "--rename", &before, &["CUST-NBR PIC X(8)", before[1]], &["layout"]);
    let moved = ["CUSTOMER-NO PIC X(8)", "CST-NM PIC X(35)"];
    check(&shop, "--change-layout", &before, &moved, &["rename", "rename"]);
    let standard = ["CUST-NBR PIC X(8)", "CUST-NAME PIC X(35)"];
    check(&shop, "--change-layout --rename", &before, &standard, &[]);
    assert!(shop.read("src/dev/dd_support/A.cpy.toml").contains("element = \"customer name\""));

    let done = everything(&shop);
    assert!(shop.ndd("audit --fix --change-layout --rename").ok().contains("Fixed 0 findings"));
    assert!(everything(&shop) == done);
    shop.ndd("audit --rename").fails(2, "--fix");
}

#[test]
fn the_same_size_is_not_enough_where_stored_values_would_read_differently() {
    let shop = shop();
    let gains_a_digit = ["CUST-BAL-AMT PIC S9(8)V99 COMP-3", "ORD-QTY PIC S9(5) COMP"];
    let standard = ["CUST-BAL-AMT PIC S9(9)V9(2) COMP-3", "ORD-QTY PIC S9(9) COMP"];
    check(&shop, "", &gains_a_digit, &standard, &[]);
    for entry in [
        "CUST-BAL-AMT PIC S9(8)V999 COMP-3",
        "CUST-BAL-AMT PIC X(6)",
        "CUST-NBR PIC 9(8)",
        "CUST-NBR PIC S9(8)",
        "CUST-NBR PIC 9(6)V99",
        "ORD-QTY PIC S9(4) COMP",
    ] {
        check(&shop, "", &[entry], &[entry], &["layout"]);
    }
}

#[test]
fn what_takes_a_decision_is_left() {
    let (shop, all) = (shop(), "--change-layout --rename");
    shop.ndd("element propose 'order name' --size 20").ok();
    for (entries, obstacles) in [
        (&["ORD-NAME PIC X(9)"][..], &["not-standard"][..]),
        (&["CUST-NAME PIC X(35)", "CST-NM PIC X(35)"], &["name-taken"]),
        (&["CUST-NAME PIC X(8)", "CUST-NBR REDEFINES CUST-NAME PIC 9(8)"], &["shared-storage"; 2]),
    ] {
        check(&shop, all, entries, entries, obstacles);
    }
    for entry in [
        "ORD-QTY PIC X(4) VALUE SPACES",
        "ORD-QTY PIC X(4) VALUE '12'",
        "CUST-NBR PIC 9(8) VALUE 0",
        "CUST-NBR PIC X(9) VALUE 'NINE LONG'",
    ] {
        check(&shop, all, &[entry], &[entry], &["by-hand"]);
    }
    check(&shop, all, &["CUST-NBR PIC 9 VALUE ZERO"], &["CUST-NBR PIC X(8) VALUE ZERO"], &[]);
    let rivals = ["PATRON PIC X(35)", "CST-NM PIC X(35)"];
    check(&shop, all, &rivals, &["CUST-NAME PIC X(35)", rivals[1]], &["name-taken"]);
}

#[test]
fn renames_that_cross_and_items_that_share_a_line_all_come_out() {
    let before = [
        "ORDER-QTY PIC S9(9) COMP",
        "CST-NM PIC X. 05 CUSTOMER-NO PIC X",
        "ZORBLE PIC X OCCURS 1 TO 9 DEPENDING ON ORDER-QTY",
    ];
    let after = [
        "ORD-QTY PIC S9(9) COMP",
        "CUST-NAME PIC X(35). 05 CUST-NBR PIC X(8)",
        "ZORBLE PIC X OCCURS 1 TO 9 DEPENDING ON ORD-QTY",
    ];
    check(&shop(), "--change-layout --rename", &before, &after, &[]);
}

#[test]
fn only_the_declaration_changes_in_each_language() {
    let shop = shop();
    let cobol = format!(
        "000100 01  REC.  \r\n000200*\u{e9}\r\n{:72}CUST0003\r\n\x1a",
        "000300     05  CUST-NAME PIC X(30) VALUE SPACES."
    );
    let files = [
        ("A.cpy", cobol.as_str()),
        ("D.h", "struct rec {\n\tchar cust_name[30]; /* who */\n};\n"),
        ("b.sql", "CREATE TABLE t (\n\tcust_name CHAR(30) NOT NULL, -- who\n\tord_qty INT\n);"),
        (
            "C.inc",
            " DCL 1 REC,\n       2 CUST_NAME CHAR(30), /* who */\n       2 CUST_NBR CHAR(8);\n",
        ),
    ];
    let latin = |text: &str| Vec::from_iter(text.chars().map(|character| character as u8));
    files.iter().for_each(|(name, text)| _ = shop.write(&format!("src/dev/{name}"), latin(text)));
    let shown = shop.ndd("audit --fix --change-layout --dry-run").exits(1).stdout;
    assert!(shown.contains("\n+\tcust_name CHAR(35) NOT NULL, -- who\n"), "{shown}");
    assert!(shown.contains("Would fix 4 findings in 4 files."), "{shown}");
    shop.ndd("audit --fix --change-layout").ok();
    for (name, text) in files {
        let bytes = std::fs::read(shop.path("src/dev").join(name)).unwrap();
        assert_eq!(bytes, latin(&text.replace("(30)", "(35)").replace("[30]", "[36]")), "{name}");
    }
}

#[test]
fn production_is_listed_for_check_out_and_other_read_only_files_stay() {
    let (shop, entries) = (shop(), ["CUST-NBR PIC 9(8)"]);
    for file in ["prod/A B.cpy", "old/A.cpy", "dev/A.cpy"] {
        copybook(&shop, file, &entries);
    }
    shop.ndd("link src/old --class archive").ok();
    let text = shop.ndd("audit --fix --change-layout").exits(1).stdout;
    assert!(text.contains("ndd checkout 'prod/A B.cpy' DIRECTORY"), "{text}");
    assert!(text.contains("you may not write the file\n  old/A.cpy:2:"), "{text}");
    assert!(text.contains("Fixed 1 finding in 1 file."), "{text}");
    for file in ["src/prod/A B.cpy", "src/old/A.cpy"] {
        assert_eq!(shop.read(file), record(&entries));
    }
}

#[test]
fn an_administrator_grandfathers_the_rest_in_one_step() {
    let shop = shop();
    copybook(&shop, "prod/A.cpy", &["CUST-NAME PIC X(30)", "CUST-NBR PIC X", "ZORBLE PIC X"]);
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)", "CUST-NBR PIC A(8)"]);
    shop.ndd("waive prod/A.cpy CUST-NBR --as change-required -m soon").ok();
    shop.ndd("audit --fix --grandfather").fails(2, "--reason");
    let text = shop.ndd("audit --fix --grandfather -m 'on tape'").exits(1).stdout;
    assert!(text.contains("Fixed 1 finding in 1 file.\nGrandfathered 2 items."), "{text}");
    assert_eq!(codes(&shop, "prod/A.cpy"), ["waived", "change-required", "unknown-item"]);
    assert_eq!(codes(&shop, "dev/A.cpy"), ["waived"]);
    assert!(shop.ndd("waive --list").ok().contains("on tape"));
}

#[test]
fn anyone_else_is_refused_before_a_file_changes() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)", "CUST-NBR PIC A(8)"]);
    hand_over_administration(&shop);
    shop.ndd("audit --fix --grandfather -m mine").fails(1, "only an administrator");
    assert_eq!(codes(&shop, "dev/A.cpy"), ["representation"; 2]);
}

#[test]
fn a_file_with_a_damaged_support_file_holds_up_no_other() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC A(8)"]);
    copybook(&shop, "dev/B.cpy", &["CUST-NBR PIC A(8)"]);
    shop.write("src/dev/dd_support/A.cpy.toml", "\n=");
    shop.ndd("audit --fix --min 0").fails(1, "dev/A.cpy is not fixed");
    assert_eq!(codes(&shop, "dev/A.cpy"), ["representation"]);
    assert!(codes(&shop, "dev/B.cpy").is_empty());
}

#[test]
fn a_rename_does_not_cost_a_neighbour_its_element() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NO PIC X(8)", "CUST-NO-N REDEFINES CUST-NO PIC 9(8)"]);
    assert_eq!(codes(&shop, "dev/A.cpy"), ["name", "representation"]);
    shop.ndd("audit --fix --rename").exits(1);
    assert!(shop.read("src/dev/A.cpy").contains("CUST-NO-N REDEFINES CUST-NBR"));
    assert_eq!(codes(&shop, "dev/A.cpy"), ["representation"]);
}
