//! What enters the catalog by itself.

use std::fs;

use serde_json::json;

use super::{check_links, check_report, entries_of, hotel, program};

#[test]
fn records_tables_and_programs_come_from_the_files() {
    let shop = hotel();
    let records = shop.json("catalog list --type record");
    assert_eq!(entries_of(&records["entries"]), ["record:GUEST-RECORD", "record:VEND-RECORD"]);
    let record = &records["entries"][1];
    assert_eq!(record["attributes"], json!({ "items": "1", "language": "cobol", "length": "35" }));
    assert_eq!(record["sources"], json!(["dev/VEND.cpy"]));
    let keys =
        json!({ "columns": "3", "primary key": "customer_id", "foreign keys": "agent to vendor" });
    assert_eq!(shop.json("catalog show table:CUSTOMER")["attributes"], keys);
    let links = [
        "declared in path:prod/hotel.sql",
        "holds element:vendor name",
        "part of database:HOTELDB",
        "read by report:Orders",
        "referred to by table:customer",
    ];
    check_links(&shop, "table:vendor", &links);
    check_report(&shop, "BUY --via includes", &["path:dev/VEND.cpy"]);
    shop.ndd("catalog remove VEND-RECORD").fails(1, "from dev/VEND.cpy");
}

#[test]
fn a_header_names_the_data_file_of_a_record() {
    let shop = hotel();
    let header = "[header]\nrelated_file = \"HOTEL.VENDORS\"\nfile_type = \"VSAM\"\n";
    shop.write("src/dev/dd_support/VEND.cpy.toml", header);
    assert_eq!(shop.json("catalog show HOTEL.VENDORS")["attributes"]["organization"], "VSAM");
    shop.ndd("catalog link NIGHTLY writes HOTEL.VENDORS").ok();
    check_report(
        &shop,
        "VENDOR-NAME --impact --type file,procedure",
        &["file:HOTEL.VENDORS", "procedure:NIGHTLY"],
    );
}

#[test]
fn what_people_added_outlasts_a_change_a_move_and_a_new_name() {
    let shop = hotel();
    shop.ndd("catalog edit VEND-RECORD --description 'One supplier' --set length=35").ok();
    shop.ndd("catalog link NIGHTLY writes VEND-RECORD").ok();
    fs::remove_file(shop.path("src/dev/VEND.cpy")).unwrap();
    let layout = |name| format!("       01  {name}.\n           05  VENDOR-NAME PIC X(40).\n");
    shop.write("src/prod/SUPPLIER.cpy", layout("VEND-RECORD"));
    let record = shop.json("catalog show VEND-RECORD");
    assert_eq!([&record["description"], &record["attributes"]["length"]], ["One supplier", "40"]);
    assert_eq!(record["sources"], json!(["prod/SUPPLIER.cpy"]));

    shop.write("src/prod/SUPPLIER.cpy", layout("SUPPLIER"));
    check_links(&shop, "VEND-RECORD", &["written by procedure:NIGHTLY"]);
    assert_eq!(
        shop.json("catalog edit VEND-RECORD --name SUPPLIER")["description"],
        "One supplier"
    );
    check_report(&shop, "VENDOR-NAME --impact --type procedure", &["procedure:NIGHTLY"]);

    shop.ndd("catalog remove SUPPLIER").ok();
    assert_eq!(shop.json("catalog show SUPPLIER")["description"], "");
    fs::remove_file(shop.path("src/prod/SUPPLIER.cpy")).unwrap();
    shop.ndd("catalog show record:SUPPLIER").fails(1, "the catalog has no");
}

#[test]
fn a_link_to_a_path_follows_ndd_mv() {
    let shop = hotel();
    shop.ndd("catalog link Arrivals shows path:dev/NAME.cpy").ok();
    shop.ndd("mv dev/NAME.cpy dev/NAMES.cpy").ok();
    check_report(&shop, "Arrivals --via shows", &["path:dev/NAMES.cpy"]);
}

#[test]
fn a_program_outside_the_ifd_enters_when_it_is_recorded() {
    let shop = hotel();
    shop.write("away/AUDITOR.cbl", program("AUDITOR", "VEND")).ndd("record away -I dev").ok();
    check_report(&shop, "VENDOR-NAME --impact --type program", &["program:AUDITOR", "program:BUY"]);
}
