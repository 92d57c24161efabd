//! From proposal to retirement.

use serde_json::json;

use super::{check_audit, copybook, each, element, kennel};
use crate::common::Shop;

#[test]
fn the_audit_follows_an_element_through_its_life() {
    let shop = Shop::new();
    let check = |codes, percent| check_audit(&shop, "dev/SHOE.cpy", codes, percent);
    copybook(&shop, "dev/SHOE.cpy", &["CUST-SHOE-SIZE PIC 9(5) COMP-3"]);
    check(&["unknown-item"], 0.0);

    shop.ndd("element propose 'customer shoe size' --type packed --size 5 -m fitting").ok();
    check(&["proposed"], 100.0);
    shop.ndd("validate dev/SHOE.cpy").ok();
    shop.ndd("element approve CUST-SHOE-SIZE").ok();
    check(&[], 100.0);

    shop.ndd("element change cust_shoe_size --size 7 -m 'half sizes'").ok();
    check(&[], 100.0);
    shop.ndd("element approve 'customer shoe size'").ok();
    check(&["representation", "outdated"], 0.0);
    assert!(shop.ndd("inbox").ok().contains("packed-decimal 5 -> packed-decimal 7"));

    shop.ndd("waive dev/SHOE.cpy cust-shoe-size --as change-required -m 'by June'").ok();
    check(&["change-required", "outdated"], 0.0);
    shop.ndd("waive dev/SHOE.cpy CUST-SHOE-SIZE --as grandfathered -m 'on tape'").ok();
    check(&["waived", "outdated"], 100.0);
    shop.ndd("waive dev/SHOE.cpy CUST-SHOE-SIZE --as mandatory -m converted").ok();
    copybook(&shop, "dev/SHOE.cpy", &["CUST-SHOE-SIZE PIC 9(7) COMP-3"]);
    shop.ndd("validate dev/SHOE.cpy").ok();
    check(&[], 100.0);

    shop.ndd("element propose 'customer foot length'").ok();
    shop.ndd("element retire CUST-SHOE-SIZE --successor 'customer foot length' -m metric").ok();
    check(&["outdated"], 100.0);
    let history = &shop.json("element history CUST-SHOE-SIZE")["history"];
    let expected = [
        "proposed version 1",
        "approved version 1",
        "proposed version 2",
        "approved version 2",
        "retired in favour of customer foot length",
    ];
    assert_eq!(each(history, "action"), expected);
    assert_eq!(history[2]["reason"], "half sizes");
}

#[test]
fn approval_can_edit_and_is_whole_in_bulk() {
    let shop = Shop::new();
    for name in ["widget name", "widget count", "widget code"] {
        shop.ndd(&format!("element propose '{name}'")).ok();
    }
    shop.ndd("element approve 'widget name' 'widget weight'")
        .fails(1, "no element 'widget weight'");
    assert_eq!(element(&shop, "widget name")["status"], "proposed");

    let edited = &shop.json("element approve 'widget name' --size 12")["elements"][0];
    assert_eq!((&edited["version"], &edited["attributes"]["size"]), (&json!(2), &json!(12)));
    assert_eq!(edited["attributes"]["screen_format"], "X(12)");
    assert_eq!(
        each(&shop.json("element approve --all")["elements"], "name"),
        ["widget code", "widget count"]
    );
    assert!(shop.ndd("inbox").ok().contains("approved 2 elements"));
    shop.ndd("element approve 'widget code'").fails(1, "nothing waits for a decision");
}

#[test]
fn rejection_frees_a_name_and_leaves_a_standard() {
    let shop = kennel();
    shop.ndd("element propose 'widget name'").ok();
    shop.ndd("element reject 'widget name' -m ' '").fails(2, "needs a reason");
    shop.ndd("element reject 'widget name' -m 'use part name'").ok();
    assert!(shop.ndd("inbox").ok().contains("Reason: use part name"));
    shop.ndd("element change 'widget name' --size 3").fails(1, "propose it again");
    assert_eq!(shop.json("element propose 'widget name'")["version"], 2);

    shop.ndd("element change KNL-NAME --size 3").ok();
    assert_eq!(element(&shop, "KNL-NAME")["change"]["attributes"]["size"], 3);
    shop.ndd("element reject KNL-NAME -m short").ok();
    let standing = element(&shop, "KNL-NAME");
    assert_eq!(
        json!([standing["status"], standing["version"], standing["change"]]),
        json!(["standard", 1, null])
    );
}

#[test]
fn nobody_overwrites_what_they_have_not_seen() {
    let shop = kennel();
    shop.ndd("element change KNL-NAME --size 40 --if-version 1").ok();
    shop.ndd("element change KNL-NAME --size 50 --if-version 1").fails(1, "changed meanwhile");
    shop.ndd("element change KNL-NAME --keyword den").ok();
    shop.ndd("element approve KNL-NAME --if-version 2").fails(1, "at version 3, not 2");
    let approved = &shop.json("element approve KNL-NAME --if-version 3")["elements"][0];
    assert_eq!(
        json!([approved["attributes"]["size"], approved["meaning"]["keywords"]]),
        json!([40, ["den"]])
    );

    let theirs =
        "[[element]]\nname = 'kennel city'\nchange = { size = 9, proposed_by = 'planner' }\n";
    shop.write("theirs.toml", theirs).ndd("import theirs.toml").ok();
    shop.ndd("element change 'kennel city' --size 8").fails(1, "which planner proposed, waits");
}

#[test]
fn a_merged_duplicate_hands_over_its_aliases_and_its_place() {
    let shop = kennel();
    shop.ndd("element propose 'kennel trade name'").ok();
    shop.ndd("element merge KNL-NAME KNL-NAME").fails(1, "its own place");
    shop.ndd("element merge KNL-NAME 'kennel trade name'").ok();
    let survivor = element(&shop, "DOGHOUSE");
    assert_eq!(survivor["name"], "kennel trade name");
    assert_eq!(survivor["meaning"]["keywords"], json!(["pound", "dog hotel"]));
    assert_eq!(element(&shop, "kennel name")["successor"], "kennel trade name");
    assert_eq!(shop.json("group show kennel")["alternate_keys"], json!([["kennel trade name"]]));
    shop.ndd("element retire 'kennel trade name' --successor KNL-NAME")
        .fails(1, "kennel name is retired");

    shop.ndd("element change 'kennel name'").ok();
    assert_eq!(shop.json("element approve 'kennel name'")["elements"][0]["successor"], json!(null));
}

#[test]
fn the_nearest_waiver_decides() {
    let shop = kennel();
    copybook(&shop, "dev/vendor/A.cpy", &["ALPHA PIC X", "BETA PIC X"]);
    shop.ndd("waive dev/vendor --as exempt -m 'third party'").ok();
    check_audit(&shop, "dev/vendor/A.cpy", &["waived", "waived"], 100.0);
    shop.ndd("waive dev/vendor/A.cpy BETA --as mandatory -m ours").ok();
    check_audit(&shop, "dev/vendor/A.cpy", &["waived", "unknown-item"], 50.0);
    shop.ndd("waive dev/vendor/A.cpy GAMMA --as exempt -m typo").fails(1, "no data item GAMMA");
    shop.ndd("waive dev/NONE.cpy --as exempt -m typo").fails(2, "NONE.cpy");

    std::fs::remove_dir_all(shop.path("src/dev/vendor")).unwrap();
    shop.ndd("waive dev/vendor --as mandatory -m gone").ok();
    assert_eq!(each(&shop.json("waive --list")["waivers"], "reason"), ["ours"]);
}

#[test]
fn a_group_never_loses_part_of_its_key_unnoticed() {
    let shop = kennel();
    shop.ndd("element propose 'kennel branch code'").ok();
    shop.ndd("group set kennel --key 'kennel branch code,KNL-NBR'").ok();
    for command in ["retire KNL-NBR", "retire KNL-NAME", "reject 'kennel branch code' -m no"] {
        shop.ndd(&format!("element {command}")).fails(1, "a key of the group boarding house");
    }
    shop.ndd("element retire 'kennel branch code' --successor KNL-NBR").ok();
    assert_eq!(shop.json("group show kennel")["key"], json!(["kennel number"]));
}

#[test]
fn the_history_says_what_each_version_changed() {
    let shop = kennel();
    for command in
        ["change KNL-NAME --size 9", "reject KNL-NAME -m short", "change KNL-NAME --size 40"]
    {
        shop.ndd(&format!("element {command}")).ok();
    }
    let text = shop.ndd("element history KNL-NAME").ok();
    let lines: Vec<_> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "1 alphanumeric 35",
        "2 type: alphanumeric 35 -> alphanumeric 9",
        "3 type: alphanumeric 35 -> alphanumeric 40",
    ];
    assert_eq!(lines[lines.len() - 3..], expected);
}
