//! Where a change goes, and where it does not.

use super::{check_report, entries_of, hotel};
use crate::common::Shop;

#[test]
fn in_the_sample_customer_name_reaches_a_screen_a_report_a_system_and_its_owner() {
    let shop = Shop::demo();
    let impact = shop.json("impact 'customer name' --size 40");
    let (reached, entries) = (&impact["catalog"], entries_of(&impact["catalog"]));
    let first = |kind| entries.iter().position(|entry| entry.starts_with(kind)).expect(kind);
    let owner = reached[first("system:")]["owners"][0].as_str().unwrap();
    assert!(entries.contains(&format!("user:{owner}").as_str()), "{entries:?}");
    for command in ["impact 'customer name' --size 40", "where-used 'customer name'"] {
        let text = shop.ndd(command).ok();
        for kind in ["screen:", "report:", "system:"] {
            assert!(text.contains(&entries[first(kind)][kind.len()..]), "{kind} in {text}");
        }
        assert!(text.contains(owner), "{text}");
    }
}

#[test]
fn where_used_goes_on_through_the_catalog_from_any_kind_of_name() {
    let shop = hotel();
    shop.write("away/BUY.cbl", super::program("BUY", "VEND")).ndd("record away -I dev").ok();
    for name in ["dev/VEND.cpy", "dev/BUY.cbl", "away/BUY.cbl", "VENDOR-NAME --as item", "vendor"] {
        let found = shop.json(&format!("where-used {name}"));
        let entries = entries_of(&found["catalog"]);
        for entry in ["report:Orders", "system:Purchasing", "user:ines"] {
            assert!(entries.contains(&entry), "{name}: {entries:?}");
        }
        assert!(!entries.contains(&"screen:Arrivals"), "{name}: {entries:?}");
    }
    let has_record = || {
        entries_of(&shop.json("where-used 'vendor name'")["catalog"])
            .contains(&"record:VEND-RECORD")
    };
    assert!(!has_record());
    shop.ndd("catalog link vend-record owned-by ines").ok();
    assert!(has_record());
    let people = shop.json("impact 'customer name' --size 40")["people"].take();
    assert!(people.as_array().unwrap().contains(&"ines".into()), "{people}");
}

#[test]
fn a_change_does_not_cross_a_shared_owner_user_database_or_script() {
    let expected = [
        "database:HOTELDB",
        "procedure:NIGHTLY",
        "program:CHECKIN",
        "record:GUEST-RECORD",
        "screen:Arrivals",
        "system:Front desk",
        "table:customer",
        "user:ines",
    ];
    check_report(&hotel(), "'customer name' --impact", &expected);
}

#[test]
fn each_is_reached_by_a_way_that_can_be_read() {
    let shop = hotel();
    let report = shop.json("catalog report CUST-NAME --impact --type screen");
    let steps = &report["reached"][0]["steps"];
    let way = ["path:dev/NAME.cpy", "path:dev/GUEST.cpy", "program:CHECKIN", "screen:Arrivals"];
    assert_eq!(entries_of(steps), way);
    assert_eq!([&steps[0]["verb"], &steps[3]["verb"]], ["held in", "presents"]);
    let text = shop.ndd("where-used CUST-NAME").ok();
    for link in ["program:CHECKIN presents it", "program:CHECKIN is part of it"] {
        assert!(text.contains(link), "{text}");
    }
}

#[test]
fn a_change_can_start_at_a_file_a_record_or_a_program() {
    let shop = hotel();
    let purchasing = ["program:BUY", "report:Orders", "system:Purchasing"];
    for start in ["path:dev/VEND.cpy", "path:src/dev/VEND.cpy", "vend-record"] {
        check_report(&shop, &format!("{start} --impact --type program,report,system"), &purchasing);
    }
    check_report(&shop, "BUY --impact", &["report:Orders", "system:Purchasing", "user:ines"]);
    check_report(
        &shop,
        "path:prod/hotel.sql --impact --type table",
        &["table:customer", "table:vendor"],
    );
}

#[test]
fn a_directory_brings_its_files_and_programs_into_a_system() {
    let shop = hotel();
    shop.ndd("catalog add system:Estate").ok();
    shop.ndd("catalog link Estate contains path:dev").ok();
    check_report(&shop, "BUY --impact --type system", &["system:Estate", "system:Purchasing"]);
}

#[test]
fn a_report_goes_outward_as_far_as_it_is_told_and_survives_a_circle() {
    let shop = hotel();
    let near = ["program:BUY", "report:Orders", "user:ines"];
    check_report(&shop, "Purchasing --depth 1", &near);
    check_report(&shop, "Purchasing --type system,table", &["system:Front desk", "table:vendor"]);
    check_report(
        &shop,
        "ines --via owns,contains --depth 9 --type table",
        &["table:customer", "table:vendor"],
    );
    shop.ndd("catalog link BUY calls CHECKIN").ok();
    shop.ndd("catalog link CHECKIN calls BUY").ok();
    check_report(
        &shop,
        "BUY --impact --type program,screen",
        &["program:CHECKIN", "screen:Arrivals"],
    );
}

#[test]
fn an_administrator_s_own_types_carry_a_change() {
    let shop = hotel();
    for command in [
        "type set queue --attribute depth:number",
        "relationship set feeds --inverse fed-by --from program --to queue --direction forward",
        "add queue:KEYS --set depth=050",
        "link KEYS fed-by CHECKIN",
    ] {
        shop.ndd(&format!("catalog {command}")).ok();
    }
    assert_eq!(shop.json("catalog show KEYS")["attributes"]["depth"], "50");
    check_report(&shop, "'customer name' --impact --type queue", &["queue:KEYS"]);
    shop.ndd("catalog relationship set feeds --carries nothing").ok();
    check_report(&shop, "'customer name' --impact --type queue", &[]);
}
