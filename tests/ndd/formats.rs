//! What a release stored opens whole in this one, and what a later one stored is refused.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::common::{Shop, files_below};

/// Where the fixtures' `make` had the shop.
const ORIGINAL_PLACE: &str = "/tmp/ndd-fixture";
/// What a checkout of the fixture does not keep.
const FROM_THE_DISK: [&str; 3] = ["owner", "people", "modified"];

fn fixtures() -> Vec<PathBuf> {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"));
    let mut folders: Vec<_> = folders.unwrap().map(|entry| entry.unwrap().path()).collect();
    folders.retain(|folder| folder.join("questions").exists());
    assert!(!folders.is_empty());
    folders
}

/// The fixture's shop, moved to a new place as an administrator would move it.
fn unpack(fixture: &Path) -> Shop {
    let (shop, stored) = (Shop::empty(), fixture.join("shop"));
    let place = shop.path("").components().as_path().display().to_string();
    for file in files_below(&stored) {
        let (name, bytes) = (file.strip_prefix(&stored).unwrap(), fs::read(&file).unwrap());
        let moved = String::from_utf8(bytes).map(|text| text.replace(ORIGINAL_PLACE, &place));
        let bytes = moved.map_or_else(|binary| binary.into_bytes(), String::into_bytes);
        shop.write(name.to_str().unwrap(), bytes);
    }
    for name in ["prod", "dev", "old"] {
        symlink(shop.path(name), shop.path("ifd").join(name)).unwrap();
    }
    shop
}

/// A later release may say more, but nothing less and nothing else.
fn losses(old: &Value, new: &Value, at: &str) -> Vec<String> {
    let place = |text: &str| text.replace(ORIGINAL_PLACE, "$SHOP");
    let parts: Vec<_> = match (old, new) {
        (Value::Object(old), Value::Object(_)) => old
            .iter()
            .filter(|(key, _)| !FROM_THE_DISK.contains(&key.as_str()))
            .map(|(key, old)| (key.clone(), old, &new[key]))
            .collect(),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => old
            .iter()
            .zip(new)
            .zip(0..)
            .map(|((old, new), at)| (at.to_string(), old, new))
            .collect(),
        _ if place(&old.to_string()) == place(&new.to_string()) => Vec::new(),
        _ => return vec![format!("{at}: was {old}, is {new}")],
    };
    parts.into_iter().flat_map(|(key, old, new)| losses(old, new, &format!("{at}.{key}"))).collect()
}

#[track_caller]
fn check_export(shop: &Shop, anchor: &str) {
    let read = |text: &str| toml::from_str::<Value>(text).unwrap();
    let now = shop.ndd(&format!("--ifd {anchor} export")).ok();
    let mut old = read(&shop.read("export.toml"));
    old.as_object_mut().unwrap().remove("format");
    assert_eq!(losses(&old, &read(&now), anchor), [""; 0]);
}

#[test]
fn a_stored_ifd_gives_the_same_answers() {
    for fixture in fixtures() {
        let shop = unpack(&fixture);
        for question in fs::read_to_string(fixture.join("questions")).unwrap().lines() {
            let (name, command) = question.split_once(' ').unwrap();
            let old = fs::read(fixture.join(format!("answers/{name}.json"))).unwrap();
            let old = serde_json::from_slice(&old).unwrap();
            assert_eq!(losses(&old, &shop.json(command), name), [""; 0]);
        }
        check_export(&shop, "ifd");
        shop.ndd("element propose 'order number'").ok();
    }
}

#[test]
fn a_stored_export_and_backup_come_back_whole() {
    for fixture in fixtures() {
        let shop = unpack(&fixture);
        shop.ndd("restore backup.sqlite restored").ok();
        check_export(&shop, "restored");
        shop.write("restored/directory_tree.toml", shop.read("ifd/directory_tree.toml"));
        assert!(shop.ndd("--ifd restored cat prod/CUST.cpy@2").ok().ends_with("* Checked.\n"));

        shop.ndd("init imported").ok();
        shop.ndd("--ifd imported link prod").ok();
        shop.ndd("--ifd imported import --prune export.toml").ok();
        check_export(&shop, "imported");
    }
}

#[test]
fn a_newer_format_is_refused_and_left_as_it_is() {
    for (file, command) in [
        ("ifd/directory_tree.toml", "tree"),
        ("dev/dd_support/CUST.cpy.toml", "set dev/CUST.cpy --tab-width 2"),
        ("home/.config/ndd/config.toml", "print prod/CUST.cpy"),
        ("export.toml", "import export.toml"),
    ] {
        let shop = unpack(&fixtures()[0]);
        let tree = shop.read("ifd/directory_tree.toml");
        let user = uzers::get_current_username().unwrap();
        shop.write("ifd/directory_tree.toml", tree.replace("\"root\"", &format!("{user:?}")));
        let newer = shop.read(file).replacen("format = 1\n", "format = 99\nnovelty = true\n", 1);
        let said = shop.write(file, &newer).ndd(command).exits(2).stderr;
        assert!(said.contains("a newer ndd wrote this in format 99"), "{file}: {said}");
        assert_eq!(shop.read(file), newer);
    }
    let shop = unpack(&fixtures()[0]);
    for file in ["ifd/.ndd/ded.sqlite", "backup.sqlite"] {
        let database = rusqlite::Connection::open(shop.path(file)).unwrap();
        database.pragma_update(None, "user_version", 99).unwrap();
    }
    for command in ["search customer", "restore backup.sqlite elsewhere"] {
        shop.ndd(command).fails(2, "a newer ndd wrote this database in format 99");
    }
}
