//! Include resolution, expanding, compiling, where-used and impact.

mod cobc;
mod compile;
mod impact;
mod members;
mod where_used;

use serde_json::Value;

use crate::common::Shop;

/// Fixed-format COBOL from lines that start in area A.
fn cobol(text: &str) -> String {
    text.lines().map(|line| format!("       {line}\n")).collect()
}

fn program(name: &str, data: &str, procedure: &str) -> String {
    cobol(&format!(
        "IDENTIFICATION DIVISION.\nPROGRAM-ID. {name}.\nDATA DIVISION.\nWORKING-STORAGE SECTION.\n\
         {data}\nPROCEDURE DIVISION.\n    {procedure}\n    STOP RUN."
    ))
}

/// BILL includes CUST; SHIP includes ORDER, which includes the fragment PARTY.
fn estate() -> Shop {
    let shop = Shop::new();
    shop.ndd("element propose 'customer name' --type text --size 30").ok();
    shop.ndd("element propose 'customer city name' --type text --size 20").ok();
    shop.ndd("element approve --all").ok();
    let customer =
        "01  CUSTOMER-REC.\n    05 CUST-NAME PIC X(30).\n    05 CUST-CITY-NAME PIC X(20).";
    let order = "01  ORDER-REC.\n    05 ZORK PIC 9(6).\n    COPY PARTY.\n    05 GRUE PIC 9(4).";
    shop.write("src/prod/CUST.cpy", cobol(customer))
        .write("src/prod/PARTY.cpy", cobol("    05 CUSTOMER-NAME PIC X(30)."))
        .write("src/prod/ORDER.cpy", cobol(order))
        .write("src/dev/BILL.cbl", program("BILL", "COPY CUST.", "DISPLAY LENGTH OF CUSTOMER-REC"))
        .write("src/dev/SHIP.cbl", program("SHIP", "COPY 'ORDER'.", "DISPLAY LENGTH OF ORDER-REC"));
    shop
}

fn paths(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|entry| entry["path"].as_str().unwrap()).collect()
}

#[track_caller]
fn programs_using(shop: &Shop, name: &str) -> Vec<String> {
    let found = shop.json(&format!("where-used {name}"));
    paths(&found["programs"]).into_iter().map(str::to_owned).collect()
}
