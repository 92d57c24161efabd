//! The dictionary's rules and life cycle, through the command line.

mod exchange;
mod generate;
mod life_cycle;
mod messages;
mod rules;
mod spreadsheets;

use serde_json::Value;

use crate::common::Shop;

/// A little of everything, under words that the starter vocabulary does not have.
const KENNEL: &str = r#"
[[word]]
word = "kennel"
abbreviation = "KNL"
group = "boarding house"
description = "Where dogs stay"

[[element]]
name = "kennel number"
size = 6

[[element]]
name = "kennel name"
description = "On its sign. */ -- ' \"\nSecond line"
aliases = ["DOGHOUSE"]
keywords = ["pound", "dog hotel"]

[[element]]
name = "kennel status code"
size = 1
default = "O"
codes = [["O", "open"], [" ", "not known"], ["'", "closed = for good"], ["=", "open"]]

[[element]]
name = "kennel balance amount"
formula = "=fees - payments"
range_low = "-100"
screen_format = "null"

[[element]]
name = "kennel phone number"
type = "text"
size = 15

[[element]]
name = "kennel comment"
varying = true

[[group]]
name = "boarding house"
key = ["kennel number"]
alternate_keys = [["kennel name"]]
multi_valued."kennel phone number" = 3
"#;

fn kennel() -> Shop {
    let shop = Shop::new();
    shop.write("kennel.toml", KENNEL).ndd("import kennel.toml").ok();
    shop
}

#[track_caller]
fn element(shop: &Shop, name: &str) -> Value {
    shop.json(&format!("element show '{name}'"))
}

/// One field of each item of a list.
fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

/// The codes of a file's findings, and its compliance.
#[track_caller]
fn check_audit(shop: &Shop, file: &str, codes: &[&str], percent: f64) {
    let audit = shop.json(&format!("audit {file}"));
    assert_eq!(each(&audit["files"][0]["findings"], "code"), codes, "{file}: {audit:#}");
    assert_eq!(audit["summary"]["percent"], percent, "{file}: {audit:#}");
}

/// A copybook with these entries at level 05.
fn copybook(shop: &Shop, file: &str, entries: &[&str]) {
    let entries: String =
        entries.iter().map(|entry| format!("           05  {entry}.\n")).collect();
    shop.write(&format!("src/{file}"), format!("       01  REC.\n{entries}"));
}
