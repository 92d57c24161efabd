//! The workbench, through a pseudo-terminal.

mod audit;
mod browser;
mod catalog;
mod dictionary;
mod editor;
mod encodings;
mod files;
mod hot_key;
mod picture;
mod safety;
mod settings;
mod sharing;
pub mod terminal;
mod turnover;

use self::terminal::Terminal;
use crate::common::Shop;

const CUSTOMER: &str = "      * The customer master record.
       01 CUST-REC.
           05 CUST-NBR PIC 9(8).
           05 CUST-NAME PIC X(35).
           05 CUST-BILL-TO-NAME PIC X(35).
           05 CUST-SHIP-TO-NAME PIC X(35).
";

/// Its second item has drifted, and no element fits its third.
const ORDER: &str = "       01 ORDER-REC.
           05 CUST-NBR PIC 9(8).
           05 CUST-NAME PIC X(30).
           05 VENDOR-RATING-CD PIC X(2).
";

/// A dictionary harvested from `prod/CUST.cpy`, and `dev/ORDER.cpy` beside it.
fn shop() -> Shop {
    let shop = Shop::new();
    shop.write("src/prod/CUST.cpy", CUSTOMER).ndd("harvest --approve").ok();
    shop.write("src/dev/ORDER.cpy", ORDER);
    shop
}

/// Opens a file with this text, types all the keys at once, saves, and compares.
#[track_caller]
fn check_keys(shop: &Shop, name: &str, (before, keys, after): (&str, &str, &str)) {
    let path = format!("src/dev/{name}");
    shop.write(&path, before);
    Terminal::start(shop, &path).press(keys).press("<f2>").quit();
    assert_eq!(shop.read(&path), after, "after {keys}");
}
