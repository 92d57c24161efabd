//! `ndd publish`.

mod browser;
mod chromium;
mod directory;
mod pages;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::common::Shop;

const HOSTILE: &str = r#"</script><img src=x onerror=alert(1)>"'&amp;"#;
const HOSTILE_FILE: &str = r#"<img src=x onerror=alert(1)> "é" #?%41&.cpy"#;

fn copybook(lines: &[&str]) -> String {
    lines.iter().map(|line| format!("       {line}\n")).collect()
}

/// A published shop with markup and odd characters wherever a user can put them.
fn awkward_shop() -> Shop {
    let shop = Shop::new();
    let record = copybook(&[
        "01  CUST-REC.",
        "    05  CUST-ID PIC 9(5).",
        "    05  CUST-NAME PIC X(9).",
        "        88  IS-ODD VALUE '<img a>'.",
    ]);
    for name in ["cust.cpy", "CUST.cpy", "index", "a b.cpy", "a-b.cpy", "<img>/x.cpy", HOSTILE_FILE]
    {
        shop.write(&format!("src/dev/{name}"), &record);
    }
    let table = "CREATE TABLE \"<img t>\" (\"<img c>\" INT PRIMARY KEY);\n\
                 COMMENT ON COLUMN \"<img t>\".\"<img c>\" IS '<img d> \u{1b}[2J \u{202e}';\n";
    shop.write("src/dev/odd.sql", table);
    shop.write(
        "src/dev/broken.cpy",
        copybook(&["01  A-REC.", "    05  A-ID PIC <img>.", "    COPY '<img>'."]),
    );
    let program = [
        "IDENTIFICATION DIVISION.",
        "PROGRAM-ID. P.",
        "DATA DIVISION.",
        "WORKING-STORAGE SECTION.",
        "COPY 'CUST.cpy'.",
    ];
    shop.write("src/dev/<img p>.cbl", copybook(&program));
    let quoted = shell_words::quote(HOSTILE);
    shop.ndd("element propose 'customer identifier'").ok();
    shop.ndd(&format!(
        "element propose 'customer name' --description '<img e>' --long-description {quoted}"
    ))
    .ok();
    let text = serde_json::json!(HOSTILE);
    let import = format!(
        "format = 1\n\
         [[group]]\nname = {text}\ndescription = {text}\nkey = ['customer identifier']\n\
         [[entry]]\ntype = 'screen'\nname = {text}\ndescription = {text}\nattributes.transaction = {text}\n\
         links.shows = ['element:customer name', 'element:customer identifier']\n"
    );
    shop.write("import.toml", import).ndd("import import.toml").ok();
    shop.ndd(&format!("publish site --title {quoted}")).ok();
    shop
}

/// Every file below a directory, by its path from there.
fn files_in(directory: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(directory).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let below = files_in(&entry.path()).into_iter();
            files.extend(below.map(|(path, text)| (format!("{name}/{path}"), text)));
        } else {
            files.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
    files
}

/// The one page of `site` whose path starts so.
#[track_caller]
fn page_of(shop: &Shop, start: &str) -> String {
    let mut pages = Vec::from_iter(files_in(&shop.path("site")).into_keys());
    pages.retain(|page| page.starts_with(start));
    assert_eq!(pages.len(), 1, "{start}: {pages:?}");
    pages.remove(0)
}

fn attributes<'a>(html: &'a str, name: &str) -> Vec<&'a str> {
    html.split(&format!(" {name}=\"")).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// Every link, anchor and search result leads somewhere in the site, and every page can be reached
/// from the first.
#[track_caller]
fn assert_links_resolve(shop: &Shop) {
    let files = files_in(&shop.path("site"));
    let (mut reached, mut waiting) = (BTreeSet::from(["index.html"]), vec!["index.html"]);
    while let Some(page) = waiting.pop() {
        let html = &files[page];
        let mut links = ["href", "src", "action"].map(|name| attributes(html, name)).concat();
        if page == "index.html" {
            assert!(html.contains(r#"<base href="assets/">"#));
            links.retain(|link| *link != "assets/");
        }
        for link in links {
            let (path, anchor) = link.split_once('#').unwrap_or((link, ""));
            let path = if path.is_empty() { Some(page) } else { path.strip_prefix("../") };
            let target = path.and_then(|path| files.get_key_value(path));
            let (path, text) = target.unwrap_or_else(|| panic!("{page} has the dead link {link}"));
            assert!(
                anchor.is_empty() || text.contains(&format!(" id=\"{anchor}\"")),
                "{page}: {link}"
            );
            if reached.insert(path) && path.ends_with(".html") {
                waiting.push(path);
            }
        }
    }
    let unreached = files.keys().filter(|path| !reached.contains(path.as_str()));
    assert_eq!(Vec::from_iter(unreached), [".ndd-site.json", "assets/search-index.js"]);
    let index = files["assets/search-index.js"].strip_prefix("window.nddIndex = ").unwrap();
    let index: serde_json::Value =
        serde_json::from_str(index.trim_end_matches([';', '\n'])).unwrap();
    for row in index["rows"].as_array().unwrap() {
        assert!(files.contains_key(&format!("{}.html", row[2].as_str().unwrap())), "{row}");
    }
}
