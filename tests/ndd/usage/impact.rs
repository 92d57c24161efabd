use serde_json::{Value, json};

use super::{cobol, estate, paths};

/// Each entry's name with one figure before and after.
fn figures(changes: &Value, figure: &str) -> Value {
    let changes = changes.as_array().unwrap().iter();
    changes.map(|it| json!([it["name"], it["old"][figure], it["new"][figure]])).collect()
}

#[test]
fn a_hypothetical_change_shows_items_lengths_moves_and_programs() {
    let shop = estate();
    shop.ndd("grant dev @root").ok();
    let before = shop.read("src/prod/CUST.cpy");
    let impact = shop.json("impact 'customer name' --size 40");
    let files = &impact["files"];
    assert_eq!(paths(files), ["prod/CUST.cpy", "prod/ORDER.cpy", "prod/PARTY.cpy"]);
    assert_eq!(files[0]["items"][0]["effect"], "stops-complying");
    assert_eq!(files[0]["items"][0]["expected"], "PIC X(40)");
    assert_eq!(figures(&files[0]["records"], "size"), json!([["CUSTOMER-REC", 50, 60]]));
    assert_eq!(figures(&files[0]["moved"], "offset"), json!([["CUST-CITY-NAME", 30, 40]]));
    assert_eq!(figures(&files[1]["records"], "size"), json!([["ORDER-REC", 40, 50]]));
    assert_eq!(figures(&files[1]["moved"], "offset"), json!([["GRUE", 36, 46]]));
    assert_eq!(paths(&impact["programs"]), ["dev/BILL.cbl", "dev/SHIP.cbl"]);
    assert!(impact["people"].as_array().unwrap().contains(&json!("@root")));
    assert_eq!(shop.read("src/prod/CUST.cpy"), before);
    assert_eq!(shop.json("element list --pending")["elements"], json!([]));
}

#[test]
fn what_is_waived_or_already_right_costs_nothing() {
    let shop = estate();
    shop.write("src/dev/NEW.cpy", cobol("01 R.\n    05 CUST-NAME PIC X(40)."));
    shop.write("src/dev/OLD.cpy", cobol("01 R.\n    05 CUST-NAME PIC X(25)."));
    shop.ndd("waive prod/PARTY.cpy --as grandfathered -m 'on tape'").ok();
    let impact = shop.json("impact 'customer name' --size 40");
    let files = impact["files"].as_array().unwrap().iter();
    let effects: Value = files.map(|it| json!([it["path"], it["items"][0]["effect"]])).collect();
    let expected = json!([
        ["dev/NEW.cpy", "starts-complying"],
        ["dev/OLD.cpy", "still-differs"],
        ["prod/CUST.cpy", "stops-complying"],
        ["prod/PARTY.cpy", "waived"],
    ]);
    assert_eq!(effects, expected);
    assert_eq!(paths(&impact["programs"]), ["dev/BILL.cbl"]);

    let harmless = shop.ndd("impact 'customer city name' --description 'Where they live'").ok();
    assert!(harmless.contains("No item would stop complying; 0 records"), "{harmless}");
    shop.ndd("impact 'customer name' --size 0").fails(1, "not 0");
}

#[test]
fn several_items_in_one_file_and_other_languages_are_all_tried() {
    let shop = estate();
    let two =
        "01 A.\n    05 CUST-NAME\n       PIC X(30).\n01 B.\n    05 CUST-NAME PIC X(30) OCCURS 3.";
    shop.write("src/dev/TWO.cpy", cobol(two))
        .write("src/dev/P.inc", " DCL 1 P,\n   2 CUST_NAME CHAR(30),\n   2 ZORK CHAR(1);\n")
        .write("src/dev/t.sql", "CREATE TABLE t (cust_name CHAR(30));\n");
    let impact = shop.json("impact CUST-NAME --size 35");
    let files = &impact["files"];
    assert_eq!(paths(files)[..3], ["dev/P.inc", "dev/TWO.cpy", "dev/t.sql"]);
    assert_eq!(figures(&files[0]["records"], "size"), json!([["P", 31, 36]]));
    assert_eq!(figures(&files[1]["records"], "size"), json!([["A", 30, 35], ["B", 90, 105]]));
    assert_eq!(files[2]["items"][0]["expected"], "CHAR(35)");
    assert_eq!(impact["failures"], json!([]));
}

#[test]
fn a_proposal_is_shown_sent_and_approved_with_its_impact() {
    let shop = estate();
    shop.ndd("impact 'customer name' --size 40 --send").fails(1, "has no proposer");
    shop.ndd("element change 'customer name' --size 40").ok();
    let summary = "2 items in 2 files would stop complying; 3 records would change length; \
                   2 programs to recompile.";
    assert!(shop.ndd("impact 'customer name' --send").ok().contains(summary));
    assert!(shop.ndd("inbox").ok().contains("record CUSTOMER-REC: length 50 -> 60"));

    let approved = shop.ndd("element approve CUST-NAME").ok();
    assert!(approved.contains(summary) && approved.contains("Approved version 2"), "{approved}");
    let inbox = shop.ndd("inbox").ok();
    assert!(inbox.contains("See the files that it affects with: ndd where-used"), "{inbox}");
}
