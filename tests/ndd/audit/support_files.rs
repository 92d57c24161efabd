//! `validate`, and what the audit believes of a support file.

use super::fixture::{AMBIGUOUS, codes, copybook, each, findings, record, shop};

const SUPPORT: &str = "src/dev/dd_support/A.cpy.toml";

#[test]
fn validate_stores_what_is_certain_and_leaves_the_file_alone() {
    let (shop, entries) = (shop(), ["CUST-NBR PIC X(8)", AMBIGUOUS, "CST-NM PIC X(30)"]);
    copybook(&shop, "dev/A.cpy", &entries);
    let validation = shop.json("validate dev/A.cpy");
    assert_eq!(each(&validation["references"], "element"), ["customer number", "customer name"]);
    assert_eq!(each(&validation["findings"], "code"), ["ambiguous", "representation"]);
    assert_eq!(shop.read("src/dev/A.cpy"), record(&entries));

    let stored = shop.read(SUPPORT);
    shop.ndd("validate dev/A.cpy").exits(1);
    assert_eq!(shop.read(SUPPORT), stored);

    shop.ndd("validate dev/A.cpy part-cst-amt 'part cost amount'").ok();
    assert!(!codes(&shop, "dev/A.cpy").contains(&"ambiguous".into()));
}

#[test]
fn validate_says_what_it_cannot_do() {
    let shop = shop();
    for file in ["dev/A.cpy", "prod/A.cpy", "A.cpy"] {
        copybook(&shop, file, &["CUST-NBR PIC X(8)"]);
    }
    shop.ndd("validate dev/A.cpy NOBODY 'customer name'").fails(1, "no data item NOBODY");
    shop.ndd("validate dev/A.cpy CUST-NBR 'no such name'").fails(1, "no element 'no such name'");
    shop.ndd("validate dev/A.cpy CUST-NBR").fails(2, "ELEMENT");
    shop.ndd("validate prod/A.cpy").fails(1, "ndd checkout");
    shop.ndd("validate src/A.cpy").fails(1, "outside the IFD");
    assert!(!shop.path(SUPPORT).exists() && !shop.path("src/prod/dd_support").exists());
}

#[test]
fn namesakes_can_have_different_elements() {
    let (shop, text) = (shop(), record(&["THING PIC X"]));
    shop.write("src/dev/A.cpy", text.clone() + &text.replace("REC", "REC2"));
    shop.ndd("validate dev/A.cpy THING 'customer name'").ok();
    shop.ndd("validate dev/A.cpy rec2.thing 'customer number'").ok();
    let elements = each(&findings(&shop, "dev/A.cpy"), "element");
    assert_eq!(elements, ["customer name", "customer number"]);
}

#[test]
fn a_new_version_outdates_an_item_until_it_is_validated_again() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC X(8)"]);
    shop.ndd("validate dev/A.cpy").ok();
    shop.ndd("element change 'customer number' --description 'On the card'").ok();
    assert!(codes(&shop, "dev/A.cpy").is_empty());
    shop.ndd("element approve 'customer number'").ok();
    assert_eq!(codes(&shop, "dev/A.cpy"), ["outdated"]);
    shop.ndd("validate dev/A.cpy").ok();
    assert!(codes(&shop, "dev/A.cpy").is_empty());
}

#[test]
fn the_support_files_prefix_stands_in_place_of_an_inferred_one() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["ORD-CUST-NBR PIC X(8)", "WS-CUST-NAME PIC X(35)"]);
    assert_eq!(each(&findings(&shop, "dev/A.cpy"), "item"), ["ORD-CUST-NBR"]);
    shop.write(SUPPORT, "[header]\nprefix = 'ORD-'\n");
    assert_eq!(each(&findings(&shop, "dev/A.cpy"), "item"), ["WS-CUST-NAME"]);
}

#[test]
fn editing_a_support_file_neither_waives_nor_approves() {
    let shop = shop();
    shop.ndd("element propose 'order name' --size 20").ok();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)", "ORD-NAME PIC X(20)", "ZORBLE PIC X"]);
    shop.ndd("validate dev/A.cpy").exits(1);
    let (before, stored) = (shop.json("audit"), shop.read(SUPPORT));
    let edits = [("mandatory", "exempt"), ("\"proposed", "\"standard"), ("X(35)", "X(30)")];
    let edited = edits.iter().fold(stored, |text, (old, new)| {
        assert!(text.contains(old), "{old} in {text}");
        text.replace(old, new)
    });
    let invented = "[[item]]\nname = 'ZORBLE'\nelement = 'zorble code'\nversion = 1\n";
    shop.write(SUPPORT, format!("{edited}\n{invented}status = 'standard'\n"));
    assert_eq!(shop.json("audit"), before);
    assert_eq!(codes(&shop, "dev/A.cpy"), ["representation", "proposed", "unknown-item"]);
}

#[test]
fn a_damaged_support_file_is_named_with_its_line_and_stops_nothing_else() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC X(8)"]);
    copybook(&shop, "dev/B.cpy", &["CUST-NBR PIC X(8)"]);
    for damage in ["<<<<<<< HEAD", "waived = true", "change_count = 'many'"] {
        let damaged = format!("format = 1\n[header]\n{damage}\n");
        let outcome = shop.write(SUPPORT, &damaged).ndd("audit").exits(0);
        assert!(outcome.stdout.contains("100.0% compliant, 2 of 2 items"), "{outcome:?}");
        outcome.fails(0, "dd_support/A.cpy.toml:3: ");
        shop.ndd("validate dev/A.cpy").fails(2, "A.cpy.toml:3: ");
        assert_eq!(shop.read(SUPPORT), damaged);
    }
    assert!(shop.json("audit")["files"][0]["support_failure"]["message"].is_string());
    shop.ndd("validate dev/B.cpy").ok();
}
