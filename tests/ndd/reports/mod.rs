//! The manager's report and its trend.

mod builds;
mod fix;
mod sarif;

use serde_json::json;

use crate::audit::fixture::{copybook, database, each, everything, hand_over_administration, shop};
use crate::common::Shop;

/// Three of nine items comply.
fn estate() -> Shop {
    let shop = shop();
    copybook(&shop, "prod/A.cpy", &["CUST-NAME PIC X(30)", "CUST-NBR PIC X(8)"]);
    copybook(&shop, "dev/B.cpy", &["CUST-NAME PIC X(30)", "CUST-NBR PIC X(9)", "ZORBLE PIC X"]);
    copybook(&shop, "dev/sub/C.cpy", &["CUST-NAME PIC X(35)"]);
    shop.write("src/db/d.sql", "CREATE TABLE t (cust_name CHAR(20), ord_qty INT, flux INT);\n");
    shop.ndd("link src/db --manager nobody").ok();
    shop
}

#[test]
fn compliance_is_added_up_by_directory_language_and_owner() {
    let shop = estate();
    let report = shop.json("report");
    assert_eq!(report["summary"], shop.json("audit")["summary"]);
    let figures = |part: &str| {
        let shares = report[part].as_array().unwrap().iter();
        json!(Vec::from_iter(shares.map(|it| json!([
            it["name"],
            it["files"],
            it["summary"]["percent"]
        ]))))
    };
    let directories =
        json!([["db", 1, 33.3], ["dev", 2, 25.0], ["dev/sub", 1, 100.0], ["prod", 1, 50.0]]);
    assert_eq!(figures("directories"), directories);
    assert_eq!(figures("languages"), json!([["COBOL", 3, 33.3], ["SQL", 1, 33.3]]));
    assert!(figures("owners").as_array().unwrap().contains(&json!(["nobody", 1, 33.3])));
    assert_eq!(each(&report["worst_files"], "name"), ["dev/B.cpy", "db/d.sql", "prod/A.cpy"]);
    assert_eq!(each(&shop.json("report --top 1")["worst_files"], "name"), ["dev/B.cpy"]);
    assert_eq!(each(&shop.json("report dev/sub")["directories"], "name"), ["dev/sub"]);
}

#[test]
fn the_commonest_conflict_comes_first_and_a_waived_one_is_none() {
    let shop = estate();
    let name = json!({ "element": "customer name", "items": 3, "files": 3, "variants": [
        { "language": "cobol", "found": "PIC X(30)", "expected": "PIC X(35)", "items": 2 },
        { "language": "sql", "found": "CHAR(20)", "expected": "CHAR(35)", "items": 1 },
    ]});
    assert_eq!(shop.json("report")["conflicts"][0], name);
    assert_eq!(each(&shop.json("report")["conflicts"], "items"), ["3", "1"]);
    shop.ndd("waive dev/B.cpy --as grandfathered -m old").ok();
    assert_eq!(each(&shop.json("report")["conflicts"], "items"), ["2"]);
}

fn compliant_by_day(shop: &Shop, arguments: &str) -> Vec<u64> {
    let trend = shop.json(&format!("report {arguments}"))["trend"].take();
    trend
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["summary"]["compliant"].as_u64().unwrap())
        .collect()
}

fn move_trend(shop: &Shop, days: &str) {
    database(shop).execute("UPDATE trend SET day = date(day, ?)", [days]).unwrap();
}

#[test]
fn the_trend_has_one_point_a_day_and_earlier_days_stand() {
    let shop = estate();
    shop.ndd("audit").exits(1);
    let before = everything(&shop);
    assert!(compliant_by_day(&shop, "--no-record").is_empty());
    assert!(everything(&shop) == before);
    assert_eq!(compliant_by_day(&shop, ""), [3]);
    move_trend(&shop, "-1 day");

    copybook(&shop, "dev/B.cpy", &["CUST-NAME PIC X(35)"]);
    assert_eq!(compliant_by_day(&shop, "dev"), [1, 2]);
    assert_eq!(compliant_by_day(&shop, "--no-record"), [3], "a part is not the whole");
    for zone in ["<-12>12", "<+14>-14"] {
        shop.run(shop.command("report").env("TZ", zone)).ok();
    }
    assert_eq!(compliant_by_day(&shop, ""), [3, 4]);
    assert_eq!(compliant_by_day(&shop, "--points 1"), [4]);
    let text = shop.ndd("report").ok();
    assert!(text.contains("+23.8 percentage points since"), "{text}");
}

#[test]
fn a_clock_that_went_back_rewrites_nothing() {
    let shop = estate();
    shop.ndd("report").ok();
    move_trend(&shop, "+2 days");
    shop.ndd("report").fails(0, "check the clock");
    assert_eq!(compliant_by_day(&shop, "--no-record"), [3]);
}

#[test]
fn an_administrators_point_stands_against_other_users() {
    let shop = estate();
    shop.ndd("report").ok();
    hand_over_administration(&shop);
    copybook(&shop, "dev/B.cpy", &["CUST-NAME PIC X(35)"]);
    assert_eq!(compliant_by_day(&shop, ""), [3]);
    move_trend(&shop, "-1 day");
    assert_eq!(compliant_by_day(&shop, ""), [3, 4]);
}

#[test]
fn figures_with_a_directory_missing_are_not_stored() {
    let shop = estate();
    std::fs::rename(shop.path("src/db"), shop.path("src/away")).unwrap();
    shop.ndd("report").fails(2, "cannot list");
    std::fs::rename(shop.path("src/away"), shop.path("src/db")).unwrap();
    assert!(compliant_by_day(&shop, "--no-record").is_empty());
}

#[test]
fn compliance_is_added_up_by_the_catalogs_systems() {
    let shop = estate();
    assert_eq!(shop.json("report")["systems"], json!([]));
    let program = "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. P.\n       DATA DIVISION.\n       COPY A.\n";
    let catalog = "[[entry]]\ntype = 'system'\nname = 'Billing'\nlinks.contains = ['program:P']
[[entry]]\ntype = 'program'\nname = 'P'
[[entry]]\ntype = 'system'\nname = 'Mailing'\nlinks.contains = ['path:dev']";
    shop.write("src/prod/P.cbl", program).write("catalog.toml", catalog);
    shop.ndd("import catalog.toml").ok();
    let systems = shop.json("report")["systems"].take();
    assert_eq!(each(&systems, "name"), ["Billing", "Mailing", "(no system)"]);
    assert_eq!([0, 1, 2].map(|at| systems[at]["summary"]["items"].clone()), [2, 4, 3]);
}
