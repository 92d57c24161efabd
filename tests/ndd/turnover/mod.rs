//! File commands and production, for one user.

mod checkin;
mod files;
mod versions;

use crate::common::Shop;

pub const CUST: &str = "       01  CUST-REC.
           05  CUST-ID      PIC 9(9).
           05  CUST-NAME    PIC X(35).
           05  FILLER       PIC X(6).
";

/// `prod/CUST.cpy` at version 1, and an empty `dev`.
fn shop() -> Shop {
    let shop = Shop::empty();
    shop.write("src/prod/CUST.cpy", CUST).write("src/dev/.keep", "").ndd("init ifd").ok();
    shop.ndd("link src/prod --class production").ok();
    shop.ndd("link src/dev").ok();
    shop
}

/// Checks `CUST.cpy` out and edits the copy.
fn edit(shop: &Shop, from: &str, to: &str) {
    shop.ndd("checkout prod/CUST.cpy dev").ok();
    shop.write("src/dev/CUST.cpy", shop.read("src/dev/CUST.cpy").replace(from, to));
}
