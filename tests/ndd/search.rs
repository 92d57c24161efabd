//! `ndd search`.

use crate::common::Shop;

fn shop() -> Shop {
    let shop = Shop::new();
    shop.write(
        "src/prod/CUST.cpy",
        "       01  CUST-REC.
           05  CUST-SHIP-TO-NAME PIC X(35).
           05  CUST-NAME PIC X(35).
           05  CUST-BILL-TO-NAME PIC X(35).
      * Most that may be owed
           05  ACCT-CREDIT-LIMIT PIC S9(9)V99 COMP-3.
",
    );
    shop.ndd("harvest --approve").ok();
    shop
}

#[track_caller]
fn check(shop: &Shop, arguments: &str, expected: &[&str]) {
    let found = shop.json(&format!("search {arguments}"));
    let names: Vec<_> =
        found["elements"].as_array().unwrap().iter().map(|it| &it["name"]).collect();
    assert_eq!(names, expected, "{arguments}");
}

#[test]
fn finds_by_words_and_filters() {
    let shop = shop();
    let names = ["customer name", "customer bill to name", "customer ship to name"];
    check(&shop, "customer name", &names);
    check(&shop, "NM CST", &names);
    check(&shop, "custmer nam --limit 1", &names[..1]);
    check(&shop, "owed", &["account credit limit"]);
    check(&shop, "credit limit of the account", &["account credit limit"]);
    check(&shop, "--class limit", &["account credit limit"]);
    check(&shop, "--group account", &["account credit limit"]);
    check(&shop, "", &["account credit limit", names[1], names[0], names[2]]);
    check(&shop, "name --status proposed", &[]);
}

#[test]
fn says_no_when_nothing_matches() {
    let shop = shop();
    assert!(shop.ndd("search zebra").exits(1).stdout.contains("No element matches"));
    assert!(shop.ndd("search '%$'").exits(1).stdout.contains("No element matches"));
    shop.ndd("search --class zebra").fails(1, "no class word 'zebra'");
    shop.ndd("search --group zebra").fails(1, "no group 'zebra'");
}

#[test]
fn follows_changes_on_every_page_of_its_index() {
    let shop = shop();
    let rows = String::from_iter((0..1100).map(|number| format!("vendor {number} name\n")));
    shop.write("many.csv", format!("name\n{rows}")).ndd("import many.csv").ok();
    check(&shop, "vend 1099", &["vendor 1099 name"]);
    shop.ndd("element propose 'order date' --description 'When it was placed'").ok();
    shop.ndd("element retire 'customer name' -m unused").ok();
    check(&shop, "placed", &["order date"]);
    check(&shop, "--status retired", &["customer name"]);
}

#[test]
fn the_doctor_mends_a_damaged_index() {
    let shop = shop();
    let database = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    database.execute("UPDATE search_page SET names = x'ff'", []).unwrap();
    shop.ndd("search name").fails(2, "ndd doctor");
    assert!(shop.ndd("doctor").exits(1).stdout.contains("search index"));
    shop.ndd("doctor --repair").ok();
    check(&shop, "owed", &["account credit limit"]);
    check(&shop, "credit limit of the account", &["account credit limit"]);
}

#[test]
fn the_index_is_what_the_elements_give_after_each_kind_of_change() {
    let shop = Shop::new();
    for (change, words, found) in [
        ("propose 'customer name' --description Postbox", "postbox", "customer name"),
        ("propose 'vendor name' --description Lighthouse", "lighthouse", "vendor name"),
        ("change 'vendor name' --description Windmill", "windmill", "vendor name"),
        ("change 'customer name' --description Harbour", "harbour", "customer name"),
        ("propose 'account name'", "harbour", "customer name"),
    ] {
        shop.ndd(&format!("element {change}")).ok();
        assert!(shop.ndd(&format!("search {words}")).ok().contains(found), "{change}");
        shop.ndd("doctor").ok();
    }
    shop.ndd("search postbox").exits(1);
}
