//! The catalog, through the command line.

mod automatic;
mod database;
mod entries;
mod exchange;
mod reach;

use serde_json::Value;

use crate::common::Shop;

/// Two systems that share an owner, a user and a database, and no data.
const HOTEL: &str = r#"
[[element]]
name = "customer name"

[[element]]
name = "vendor name"

[[entry]]
type = "system"
name = "Front desk"
attributes.critical = true
links.contains = ["program:CHECKIN", "screen:Arrivals", "database:HOTELDB"]
links.owned-by = ["user:ines"]

[[entry]]
type = "system"
name = "Purchasing"
links.contains = ["program:BUY", "report:Orders"]
links.owned-by = ["user:ines"]

[[entry]]
type = "user"
name = "ines"
links.uses = ["screen:Arrivals", "report:Orders"]

[[entry]]
type = "screen"
name = "Arrivals"
links.presented-by = ["program:CHECKIN"]

[[entry]]
type = "report"
name = "Orders"
links.produced-by = ["program:BUY"]
links.reads = ["table:vendor", "database:HOTELDB"]

[[entry]]
type = "procedure"
name = "NIGHTLY"
attributes.frequency = "daily"
links.reads = ["record:GUEST-RECORD"]

[[entry]]
type = "database"
name = "HOTELDB"
links.contains = ["table:customer", "table:vendor"]
"#;

const TABLES: &str = "
CREATE TABLE vendor (vendor_id INT PRIMARY KEY, vendor_name CHAR(35) UNIQUE);
CREATE TABLE customer (
    customer_id INT PRIMARY KEY, customer_name CHAR(35), agent INT REFERENCES vendor);
";

fn program(name: &str, member: &str) -> String {
    format!(
        "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. {name}.\n       DATA DIVISION.\n       \
         WORKING-STORAGE SECTION.\n       01  WORK-AREA.\n           05  TALLY-X PIC 9.\n       \
         COPY {member}.\n       PROCEDURE DIVISION.\n           STOP RUN.\n"
    )
}

fn hotel() -> Shop {
    let shop = Shop::new();
    shop.write("src/dev/NAME.cpy", "           05  CUST-NAME PIC X(35).\n")
        .write("src/dev/GUEST.cpy", "       01  GUEST-RECORD.\n           COPY NAME.\n")
        .write(
            "src/dev/VEND.cpy",
            "       01  VEND-RECORD.\n           05  VENDOR-NAME PIC X(35).\n",
        )
        .write("src/dev/CHECKIN.cbl", program("CHECKIN", "GUEST"))
        .write("src/dev/BUY.cbl", program("BUY", "VEND"))
        .write("src/prod/hotel.sql", TABLES)
        .write("hotel.toml", HOTEL);
    shop.ndd("import hotel.toml").ok();
    shop
}

fn entries_of(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|one| one["entry"].as_str().unwrap()).collect()
}

#[track_caller]
fn check_report(shop: &Shop, arguments: &str, expected: &[&str]) {
    let report = shop.json(&format!("catalog report {arguments}"));
    assert_eq!(entries_of(&report["reached"]), expected, "{arguments}");
}

#[track_caller]
fn check_links(shop: &Shop, entry: &str, expected: &[&str]) {
    let shown = shop.json(&format!("catalog show '{entry}'"));
    let text = |link: &Value, field| link[field].as_str().unwrap().to_owned();
    let links = shown["links"].as_array().unwrap().iter();
    let links: Vec<_> = links.map(|link| text(link, "verb") + " " + &text(link, "entry")).collect();
    assert_eq!(links, expected, "{entry}");
}
