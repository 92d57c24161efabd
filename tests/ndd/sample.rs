//! The sample dictionary, and `ndd demo`.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::{Value, json};

use crate::common::Shop;

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().unwrap().iter()
}

fn each<'a>(values: &'a Value, field: &str) -> Vec<&'a str> {
    list(values).map(|value| value[field].as_str().unwrap()).collect()
}

#[test]
fn the_demo_prints_its_anchor_and_does_not_become_the_default() {
    let shop = Shop::empty();
    assert_eq!(shop.ndd("demo new/place").ok(), "$SHOP/new/place/ifd\n");
    let entries = &shop.json("--ifd new/place/ifd ls")["entries"];
    assert_eq!(each(entries, "path"), ["dev", "prod", "vendor"]);
    assert_eq!(each(entries, "class"), ["development", "production", "reference"]);
    shop.ndd("ls").fails(2, "no IFD is selected");
}

#[test]
fn the_demo_spoils_nothing_that_is_there() {
    let shop = Shop::demo();
    shop.write("ifd/dev/MAILING.cpy", "mine");
    shop.ndd("demo .").fails(1, "already exists");
    assert_eq!(shop.read("ifd/dev/MAILING.cpy"), "mine");

    shop.write("other/chandlery/prod/CUST.cpy", "theirs");
    shop.ndd("demo other").fails(1, "chandlery already exists");
    assert_eq!(shop.read("other/chandlery/prod/CUST.cpy"), "theirs");
    assert!(!shop.path("other/ifd").exists());
}

#[test]
fn it_has_every_kind_of_drift() {
    let audit = Shop::demo().json("audit");
    assert!(audit["summary"]["items"].as_u64().unwrap() > 120, "{:#}", audit["summary"]);
    let codes: BTreeSet<&str> =
        list(&audit["files"]).flat_map(|file| each(&file["findings"], "code")).collect();
    let all = [
        "representation",
        "change-required",
        "unreadable",
        "unknown-item",
        "ambiguous",
        "name",
        "proposed",
        "outdated",
        "waived",
    ];
    assert_eq!(codes, all.into());
}

#[test]
fn it_holds_the_example_of_the_hot_key() {
    let shop = Shop::demo();
    let words = &shop.json("word show CST")["words"];
    assert_eq!(each(words, "word"), ["cost", "customer"]);
    let found = &shop.json("search customer name")["elements"];
    let offered = ["customer name", "customer bill to name", "customer ship to name"];
    assert_eq!(each(found, "name")[..3], offered);
    let declaration = &shop.json("element show 'customer name'")["languages"][0]["declaration"];
    assert_eq!(declaration, "05 CUST-NAME PIC X(35).");
}

#[test]
fn proposals_wait_and_every_standard_is_described() {
    let shop = Shop::demo();
    assert_eq!(list(&shop.json("inbox")["messages"]).count(), 2);
    let elements = shop.json("element list")["elements"].take();
    assert!(list(&elements).all(|element| element["meaning"]["description"].is_string()));
    let natures: BTreeSet<_> =
        list(&elements).filter_map(|it| it["meaning"]["nature"]["kind"].as_str()).collect();
    assert_eq!(natures, ["coded", "derived"].into());
    assert_eq!(
        shop.json("group show 'order line'")["key"],
        json!(["order number", "order line number"])
    );
}

#[test]
fn its_tables_can_be_made() {
    let (shop, database) = (Shop::demo(), rusqlite::Connection::open_in_memory().unwrap());
    for script in ["prod/sales.sql", "dev/purchasing.sql"] {
        database.execute_batch(&shop.read(&format!("ifd/{script}"))).unwrap();
    }
}

/// A program prints `RECORD LENGTH` for each of its records, as `ndd layout` has them for `files`.
#[track_caller]
fn check_lengths(shop: &Shop, compiler: &str, files: &str) {
    let words: Vec<&str> = compiler.split(' ').collect();
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).args(["-Iifd/prod", "-Iifd/dev", "-o", "program"]);
    shop.run(command.current_dir(shop.path(""))).ok();
    let printed = shop.run(&mut Command::new(shop.path("program"))).ok();
    let layout = shop.json(&format!("layout {files}"));
    for record in list(&layout["files"]).map(|file| &file["items"][0]) {
        let name = record["name"].as_str().unwrap().replace(":TAG:", "WS");
        let line = format!("{name} {}", record["size"]);
        assert!(printed.lines().any(|printed| printed == line), "{line} is not in {printed}");
    }
}

#[test]
#[ignore = "needs cobc"]
fn its_cobol_programs_run() {
    let shop = Shop::demo();
    for (program, files) in [
        ("prod/programs/CUSTINQ", "prod/CUST.cpy"),
        ("prod/programs/BILLING", "prod/CUST.cpy prod/INVOICE.cpy"),
        ("prod/programs/ORDENTRY", "prod/ORDER.cpy prod/ORDLINE.cpy prod/PRODUCT.cpy"),
        ("dev/programs/MAILLIST", "prod/CUST.cpy dev/MAILING.cpy"),
    ] {
        check_lengths(&shop, &format!("cobc -x ifd/{program}.cbl"), files);
    }
}

#[test]
#[ignore = "needs gcc"]
fn its_c_program_runs() {
    check_lengths(&Shop::demo(), "gcc -Wall -Werror ifd/prod/programs/stockcnt.c", "prod/stock.h");
}

#[test]
fn it_is_written_in_all_five_languages() {
    let layout = Shop::demo().json(
        "layout prod/CUST.cpy prod/SHIPMENT.inc prod/stock.h prod/sales.sql prod/COUNTER.iol",
    );
    assert_eq!(each(&layout["files"], "language"), ["cobol", "pli", "c", "sql", "pxplus"]);
    for file in list(&layout["files"]) {
        assert!(file["problems"] == json!([]) && list(&file["items"]).count() > 7, "{file:#}");
    }
}
