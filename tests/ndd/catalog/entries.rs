//! Entries, links, types, rights and the history.

use serde_json::json;

use super::{check_links, entries_of, hotel};
use crate::common::Shop;

#[test]
fn the_shipped_types_are_there_from_the_start() {
    let types = Shop::new().json("catalog type list")["types"].take();
    let names: Vec<_> =
        types.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    let expected = "database entity file function model procedure process program project record \
                    report screen system table user";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn an_entry_keeps_its_links_and_history_through_its_life() {
    let shop = hotel();
    shop.ndd("catalog add report:Aging --set frequency=Monthly --set medium=paper").ok();
    shop.ndd("catalog link aging part-of purchasing").ok();
    assert_eq!(
        shop.ndd("catalog link Purchasing contains Aging").ok(),
        "They were linked already.\n"
    );
    shop.ndd("catalog link Aging shows VENDOR-NAME group:vendor path:dev/VEND.cpy").ok();
    shop.ndd("catalog unlink Aging shows group:vendor").ok();
    let edited = shop.json("catalog edit Aging --name 'Debts: old' --set medium= -m 'by mail now'");
    assert_eq!(edited["attributes"], json!({ "frequency": "monthly" }));
    let links =
        ["part of system:Purchasing", "shows element:vendor name", "shows path:dev/VEND.cpy"];
    check_links(&shop, "Debts: old", &links);
    let history = edited["history"].as_array().unwrap();
    assert_eq!((history.len(), &history[0]["action"]), (8, &json!("added")));
    assert_eq!(history[6]["action"], "changed medium from 'paper' to ''");
    assert_eq!(history[7]["reason"], "by mail now");
    assert_eq!(entries_of(&shop.json("catalog list MONTHLY")["entries"]), ["report:Debts: old"]);

    assert_eq!(
        shop.ndd("catalog remove 'Debts: old'").ok(),
        "Removed report:Debts: old, with 3 links.\n"
    );
    check_links(
        &shop,
        "Purchasing",
        &["contains program:BUY", "contains report:Orders", "owned by user:ines"],
    );
    assert!(
        shop.ndd("catalog show Purchasing").ok().contains("unlinked system:Purchasing contains")
    );
}

#[test]
fn what_is_wrong_is_named_and_changes_nothing() {
    let shop = hotel();
    shop.ndd("catalog add screen:Orders").ok();
    let before = shop.ndd("export").ok();
    for (command, code, message) in [
        ("add Aging", 2, "write TYPE:NAME"),
        ("add panel:Aging", 2, "'panel' is not a type of entry"),
        ("add screen:", 2, "cannot be the name of a screen"),
        ("add screen:ARRIVALS", 1, "already has screen:Arrivals"),
        ("add record:VEND-RECORD", 1, "already has"),
        ("add report:A --set colour=red", 2, "not an attribute of a report"),
        ("add report:A --set frequency=often", 2, "on demand, daily"),
        ("add project:A --set start=31/12/2030", 2, "is not a date"),
        ("add file:A --set record-length=long", 2, "not a whole number"),
        ("show Orders", 1, "could be report:Orders or screen:Orders"),
        ("show Nowhere", 1, "the catalog has no 'Nowhere'"),
        ("edit CUST-NAME --description x", 1, "not an entry of the catalog"),
        ("edit screen:Orders --name arrivals --description x", 1, "already has"),
        ("link Arrivals loves ines", 2, "not a relationship"),
        ("link Arrivals owns ines", 1, "before 'owns' comes one of: user"),
        ("link Arrivals shows CUST-NAME element:shoe", 1, "no element 'shoe'"),
        ("link Arrivals shows group:shoe", 1, "no group 'shoe'"),
        ("link Arrivals shows path:dev/NONE.cpy", 2, "there is no"),
        ("link CUST-NAME uses VENDOR-NAME", 1, "joins no entry"),
        ("unlink BUY includes path:dev/VEND.cpy", 1, "nobody made the link"),
        ("type remove user", 1, "ndd itself needs"),
        ("type remove screen", 1, "would not exist"),
        ("type set path", 1, "a meaning of its own"),
        ("type set procedure --drop frequency", 1, "procedure:NIGHTLY would no longer fit"),
        ("type set procedure --require form", 1, "needs the attribute form"),
        ("relationship remove presents", 1, "is in use"),
        ("relationship set presents --to report", 1, "would no longer fit"),
        ("relationship set feeds", 2, "needs an inverse"),
        ("relationship set feeds --inverse part-of", 1, "two relationships"),
    ] {
        shop.ndd(&format!("catalog {command}")).fails(code, message);
    }
    assert_eq!(shop.ndd("export").ok(), before);
}

#[test]
fn what_has_an_owner_is_theirs_to_change() {
    let shop = hotel();
    let me = shop.json("catalog add system:Mine")["history"][0]["by"].as_str().unwrap().to_owned();
    shop.ndd(&format!("catalog add user:{me}")).ok();
    shop.ndd(&format!("catalog link user:{me} owns Mine")).ok();
    shop.ndd("catalog edit Purchasing --set platform=z/OS").ok();
    let other = if me == "daemon" { "root" } else { "daemon" };
    shop.ndd(&format!("role add admin {other}")).ok();
    shop.ndd(&format!("role remove admin {me}")).ok();

    for command in [
        "edit Purchasing --description mine",
        "remove Purchasing",
        "link Arrivals part-of Purchasing",
        &format!("link user:{me} owns Purchasing"),
        "unlink ines owns Purchasing",
        "edit ines --name stranger",
        "remove report:Orders",
    ] {
        shop.ndd(&format!("catalog {command}")).fails(1, "ask ines, or an administrator");
    }
    shop.ndd("catalog type set queue").fails(1, "only an administrator");
    shop.ndd("catalog relationship remove calls").fails(1, "only an administrator");
    for command in
        ["edit Mine --description x", "edit Arrivals --set map=ARR1", "link Mine uses Purchasing"]
    {
        shop.ndd(&format!("catalog {command}")).ok();
    }
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let shop = Shop::new();
    shop.ndd("catalog add 'screen:a\u{1b}[2J'").fails(2, "printable characters");
    let shown = shop.ndd("catalog add screen:A --description '\u{1b}[2J' --set 'map=\u{7}'").ok();
    assert!(!(shown + &shop.ndd("catalog list").ok()).contains(['\u{1b}', '\u{7}']));
}
