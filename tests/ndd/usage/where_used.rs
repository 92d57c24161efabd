use std::fs;

use serde_json::json;

use super::{cobol, estate, paths, program, programs_using};
use crate::common::Shop;

#[test]
fn an_element_leads_to_items_files_and_programs() {
    let shop = estate();
    let found = shop.json("where-used CUST-NAME");
    assert_eq!((&found["kind"], &found["name"]), (&json!("element"), &json!("customer name")));
    assert_eq!(paths(&found["files"]), ["prod/CUST.cpy", "prod/PARTY.cpy", "prod/ORDER.cpy"]);
    assert_eq!(
        found["files"][0]["items"],
        json!([{"name": "CUST-NAME", "line": 2, "record": "CUSTOMER-REC",
                "representation": "PIC X(30)", "element": "customer name"}])
    );
    assert_eq!(found["files"][2]["through"], "prod/PARTY.cpy");
    assert_eq!(
        found["programs"],
        json!([
            {"ifd": null, "path": "dev/BILL.cbl", "is_direct": true, "through": "prod/CUST.cpy",
             "line": 5, "compiled": null},
            {"ifd": null, "path": "dev/SHIP.cbl", "is_direct": false, "through": "prod/ORDER.cpy",
             "line": 5, "compiled": null},
        ])
    );
    let text = shop.ndd("where-used 'customer name'").ok();
    assert!(text.ends_with("customer name (element): 2 items in 2 files, 2 programs.\n"), "{text}");
}

#[test]
fn a_name_can_be_a_word_a_member_or_an_item() {
    let shop = estate();
    let check = |name: &str, kind: &str, programs: &[&str]| {
        let found = shop.json(&format!("where-used {name}"));
        assert_eq!(
            (found["kind"].as_str(), paths(&found["programs"])),
            (Some(kind), programs.into())
        );
    };
    check("city", "word", &["dev/BILL.cbl"]);
    check("CUST", "word", &["dev/BILL.cbl", "dev/SHIP.cbl"]);
    check("CUST --as file", "file", &["dev/BILL.cbl"]);
    check("party.cpy", "file", &["dev/SHIP.cbl"]);
    check("src/prod/PARTY.cpy", "file", &["dev/SHIP.cbl"]);
    check("ZORK", "item", &["dev/SHIP.cbl"]);
    shop.ndd("where-used XYZZY").fails(1, "no element, word, file or item");
}

#[test]
fn a_program_leads_back_to_its_files_and_elements() {
    let shop = estate();
    shop.write("src/dev/SHIP.cbl", program("SHIP", "COPY 'ORDER'.\nCOPY DFHAID.\nCOPY LOST.", ""));
    let found = shop.json("where-used dev/SHIP.cbl");
    let rows = found["includes"].as_array().unwrap().iter();
    let rows: Vec<_> = rows
        .map(|it| json!([it["member"], it["file"], it["is_direct"], it["is_system"]]))
        .collect();
    let expected = json!([
        ["ORDER", "prod/ORDER.cpy", true, false],
        ["DFHAID", null, true, true],
        ["LOST", null, true, false],
        ["PARTY", "prod/PARTY.cpy", false, false],
    ]);
    assert_eq!(json!(rows), expected);
    let text = shop.ndd("where-used dev/SHIP.cbl").ok();
    assert!(text.ends_with("and 0 programs; has 3 include statements.\n"), "{text}");
    assert_eq!(shop.json("where-used prod/PARTY.cpy")["elements"], json!(["customer name"]));
}

#[test]
fn files_changed_outside_are_noticed_and_no_others_are_read() {
    let shop = estate();
    let read = || shop.json("index")["read"].as_u64().unwrap();
    assert_eq!((read(), read()), (5, 0));

    shop.write("src/dev/BILL.cbl", program("BILL", "COPY PARTY.", ""));
    assert_eq!(read(), 1);
    assert!(programs_using(&shop, "prod/CUST.cpy").is_empty());

    // A new file takes the statement over, though the program has not changed.
    shop.write("src/dev/PARTY.cpy", cobol("01 CUST-CITY-NAME PIC X(20)."));
    assert_eq!(programs_using(&shop, "dev/PARTY.cpy"), ["dev/BILL.cbl"]);
    assert_eq!(programs_using(&shop, "prod/PARTY.cpy"), ["dev/SHIP.cbl"]);

    fs::remove_file(shop.path("src/dev/PARTY.cpy")).unwrap();
    fs::rename(shop.path("src/dev/SHIP.cbl"), shop.path("src/dev/SEND.cbl")).unwrap();
    assert_eq!(programs_using(&shop, "prod/PARTY.cpy"), ["dev/BILL.cbl", "dev/SEND.cbl"]);

    shop.ndd("unlink dev").ok();
    assert!(programs_using(&shop, "prod/PARTY.cpy").is_empty());
}

#[test]
fn items_follow_the_dictionary_and_their_cross_references() {
    let shop = estate();
    shop.write(
        "src/dev/ODD.cpy",
        cobol("01 R.\n    05 BUYER PIC X(30).\n    05 KLYENT-NAME PIC X(30)."),
    );
    let items = |element: &str| {
        let found = shop.json(&format!("where-used '{element}'"));
        let file = found["files"].as_array().unwrap().iter().find(|it| it["path"] == "dev/ODD.cpy");
        let items = file.into_iter().flat_map(|file| file["items"].as_array().unwrap());
        items.map(|item| item["name"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert!(items("customer name").is_empty());
    shop.ndd("element change 'customer name' --alias BUYER").ok();
    shop.ndd("element approve 'customer name'").ok();
    assert_eq!(items("customer name"), ["BUYER"]);
    shop.ndd("word set customer --other CST,KLYENT").ok();
    assert_eq!(items("customer name"), ["BUYER", "KLYENT-NAME"]);
    shop.ndd("validate dev/ODD.cpy BUYER 'customer city name'").ok();
    assert_eq!(items("customer name"), ["KLYENT-NAME"]);
    assert_eq!(items("customer city name"), ["BUYER"]);
}

#[test]
fn a_false_index_heals() {
    let shop = estate();
    let right = shop.json("where-used 'customer name'");
    let database = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    // What an update with no items leaves behind: its own hash, under the stamp that it claimed.
    let empty = "DELETE FROM usage_item; UPDATE usage_file SET content = 'other';";
    database.execute_batch(empty).unwrap();
    assert_eq!(shop.json("index --rebuild")["changed"], 5);
    assert_eq!(shop.json("where-used 'customer name'"), right);

    let other_stamps = "UPDATE usage_file SET stamp = 1; UPDATE usage_ifd SET digest = 5;";
    database.execute_batch(&format!("{empty}{other_stamps}")).unwrap();
    assert_eq!(shop.json("where-used 'customer name'"), right);
}

#[test]
fn the_index_agrees_with_the_audit_on_every_item_of_the_sample() {
    let shop = Shop::demo();
    for file in shop.json("audit --summary")["files"].as_array().unwrap() {
        let found = shop.json(&format!("where-used {}", file["path"]));
        let items = found["files"][0]["items"].as_array().unwrap();
        let resolved = items.iter().filter(|item| !item["element"].is_null()).count();
        assert_eq!(file["summary"]["validated"], resolved, "{}", file["path"]);
    }
}
