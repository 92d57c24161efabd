//! A small dictionary for the tests of the audit, its reports and the language server.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use serde_json::Value;

use crate::common::Shop;

const ELEMENTS: &str = r#"
element = [
    { name = "customer name", type = "text", size = 35, aliases = ["PATRON"], description = "Who *buys* <here>" },
    { name = "customer number", type = "text", size = 8 },
    { name = "customer balance amount", type = "packed", size = 11, scale = 2, signed = true },
    { name = "order quantity", type = "binary", size = 9, signed = true },
    { name = "part cost amount", type = "text", size = 5 },
    { name = "part customer amount", type = "text", size = 5 },
]
"#;

/// It fits both of the part amounts.
pub const AMBIGUOUS: &str = "PART-CST-AMT PIC X(5)";

/// The first has drifted, and the second describes its bytes too.
pub const REDEFINED: [&str; 2] =
    ["CUST-NAME PIC X(30)", "HALVES REDEFINES CUST-NAME PIC X(15) OCCURS 2"];

pub fn shop() -> Shop {
    let shop = Shop::new();
    shop.write("elements.toml", ELEMENTS).ndd("import elements.toml").ok();
    shop
}

/// A record with these entries at level 05, the first on line 2.
pub fn record(entries: &[&str]) -> String {
    let entries = entries.iter().map(|entry| format!("           05  {entry}.\n"));
    format!("       01  REC.\n{}", String::from_iter(entries))
}

pub fn copybook(shop: &Shop, file: &str, entries: &[&str]) {
    shop.write(&format!("src/{file}"), record(entries));
}

/// One field of each member of a list, as text.
#[track_caller]
pub fn each(list: &Value, field: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    list.as_array().unwrap().iter().map(|member| text(&member[field])).collect()
}

#[track_caller]
pub fn findings(shop: &Shop, file: &str) -> Value {
    shop.json(&format!("audit {file}"))["files"][0]["findings"].take()
}

#[track_caller]
pub fn codes(shop: &Shop, file: &str) -> Vec<String> {
    each(&findings(shop, file), "code")
}

/// Every file of the shop, with its bytes and when it was written.
pub fn everything(shop: &Shop) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
    let (mut files, mut waiting) = (BTreeMap::new(), vec![shop.path("")]);
    while let Some(path) = waiting.pop() {
        let metadata = path.symlink_metadata().unwrap();
        if metadata.is_dir() {
            waiting.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if metadata.is_file() {
            files.insert(path.clone(), (fs::read(&path).unwrap(), metadata.modified().unwrap()));
        }
    }
    files
}

/// The shop's own database, to set up what no command can: yesterday, or another administrator.
pub fn database(shop: &Shop) -> rusqlite::Connection {
    rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap()
}

pub fn hand_over_administration(shop: &Shop) {
    database(shop).execute("UPDATE role SET principal = 'someone-else'", []).unwrap();
}
