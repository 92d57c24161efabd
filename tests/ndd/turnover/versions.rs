//! History, differences, back-out, archiving and drift.

use std::fs;

use super::{CUST, edit, shop};
use crate::common::Shop;

fn kinds(shop: &Shop) -> Vec<String> {
    let history = shop.json("history prod/CUST.cpy");
    history["versions"]
        .as_array()
        .unwrap()
        .iter()
        .map(|version| version["kind"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn every_version_is_kept_and_can_come_back() {
    let shop = shop();
    shop.ndd("backout prod/CUST.cpy -m why").fails(1, "has no earlier version");
    edit(&shop, "X(35)", "X(40)");
    shop.ndd("backout prod/CUST.cpy --to 1 -m why").fails(1, "is checked out by");
    shop.ndd("checkin dev/CUST.cpy -m longer --breaking").ok();
    insta::assert_snapshot!(shop.ndd("diff prod/CUST.cpy@1 prod/CUST.cpy").ok(), @r"
    --- prod/CUST.cpy@1
    +++ prod/CUST.cpy
    @@ -1,4 +1,4 @@
            01  CUST-REC.
                05  CUST-ID      PIC 9(9).
    -           05  CUST-NAME    PIC X(35).
    +           05  CUST-NAME    PIC X(40).
                05  FILLER       PIC X(6).

    Entry      Was                        Becomes                    Class
    CUST-REC   50 bytes, at 0             55 bytes, at 0             layout-breaking
    CUST-NAME  PIC X(35), 35 bytes, at 9  PIC X(40), 40 bytes, at 9  layout-breaking

    The change is layout-breaking.
    ");
    shop.ndd("diff prod/CUST.cpy@1 dev/CUST.cpy --exit-code").exits(1);
    shop.ndd("diff prod/CUST.cpy@2 dev/CUST.cpy --exit-code").ok();
    shop.ndd("diff prod/CUST.cpy@9 dev/CUST.cpy").fails(1, "has no version 9");

    shop.ndd("backout prod/CUST.cpy -m 'the run failed'").fails(1, "add --breaking");
    shop.ndd("backout prod/CUST.cpy -m 'the run failed' --breaking").ok();
    assert_eq!(shop.read("src/prod/CUST.cpy"), CUST);
    assert_eq!(kinds(&shop), ["baseline", "check-in", "back-out"]);
    assert!(shop.ndd("cat prod/CUST.cpy@2").ok().contains("X(40)"));
    shop.ndd("history dev/CUST.cpy").fails(1, "keep no versions");
}

#[test]
fn an_archived_file_leaves_production_and_can_return() {
    let shop = shop();
    shop.write("attic/.keep", "").ndd("link attic --class archive").ok();
    shop.ndd("archive prod/CUST.cpy dev -m old").fails(1, "not an archive directory");
    for copy in ["attic/CUST.cpy", "attic/v4-CUST.cpy"] {
        assert_eq!(shop.json("archive prod/CUST.cpy -m old")["copy"], copy);
        assert!(!shop.path("src/prod/CUST.cpy").exists());
        assert_eq!(shop.read(copy), CUST);
        assert_eq!(shop.ndd("doctor").ok(), "All is well.\n");
        shop.ndd("backout prod/CUST.cpy -m 'needed after all'").ok();
    }
    assert!(shop.read("attic/dd_support/CUST.cpy.toml").contains("archived = "));
    assert_eq!(kinds(&shop), ["baseline", "archived", "back-out", "archived", "back-out"]);
    shop.ndd("rm attic/CUST.cpy").fails(1, "read-only");
}

#[test]
fn a_change_behind_its_back_is_flagged_and_kept() {
    let shop = shop();
    let (path, sly) = (shop.path("src/prod/CUST.cpy"), CUST.replace("35", "36"));
    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    shop.write("src/prod/CUST.cpy", &sly)
        .write("src/prod/README", "Ask before you change these.\n");
    fs::File::options().append(true).open(&path).unwrap().set_modified(modified).unwrap();
    let drift: Vec<_> = shop.json("ls prod")["entries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["drift"].clone())
        .collect();
    assert_eq!(drift, ["changed".into(), serde_json::Value::Null]);
    assert!(shop.ndd("doctor").exits(1).stdout.contains("prod/CUST.cpy was changed outside ndd"));

    shop.ndd("backout prod/CUST.cpy -m 'not approved' --breaking").ok();
    assert_eq!(
        [shop.read("src/prod/CUST.cpy"), shop.ndd("cat prod/CUST.cpy@2").ok()],
        [CUST, &sly]
    );
    assert!(shop.ndd("inbox").ok().contains("was changed outside ndd"));

    fs::remove_file(&path).unwrap();
    assert_eq!(shop.json("history prod/CUST.cpy")["drift"], "removed");
    shop.ndd("backout prod/CUST.cpy -m 'removed by mistake'").ok();
    assert_eq!(shop.read("src/prod/CUST.cpy"), CUST);
    shop.ndd("accept prod -m why").fails(1, "nothing in prod was changed");
}
