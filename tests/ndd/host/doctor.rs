//! `doctor`, `backup` and `restore`.

use std::fs;
use std::os::unix::fs::{FileExt, PermissionsExt};

use super::machine::Service;
use crate::common::Shop;
use crate::turnover::CUST;

/// Each fault's code, with a `+` if it was repaired.
fn faults(shop: &Shop, options: &str) -> Vec<String> {
    let report = shop.json(&format!("doctor {options}"));
    let code = |fault: &serde_json::Value| {
        format!(
            "{}{}",
            fault["code"].as_str().unwrap(),
            if fault["is_repaired"] == true { "+" } else { "" }
        )
    };
    let mut codes: Vec<String> = report["faults"].as_array().unwrap().iter().map(code).collect();
    codes.sort();
    codes
}

#[test]
fn it_finds_each_kind_of_fault_and_repairs_what_is_safe() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", CUST).ndd("checkin dev/CUST.cpy -m first").ok();
    shop.ndd("checkout prod/CUST.cpy dev").ok();
    shop.write("gone/.keep", "").ndd("link gone").ok();
    assert_eq!(faults(&shop, ""), [""; 0]);

    fs::remove_dir_all(shop.path("gone")).unwrap();
    fs::remove_file(shop.path("ifd/dev")).unwrap();
    fs::remove_file(shop.path("src/dev/CUST.cpy")).unwrap();
    fs::set_permissions(shop.path("src/prod/CUST.cpy"), fs::Permissions::from_mode(0o666)).unwrap();
    shop.write("src/dev/.A.cpy.ndd-lock", "")
        .write("src/dev/A.cpy", CUST)
        .write("src/dev/dd_support/A.cpy.toml", "\n[header");
    assert!(shop.ndd("doctor").exits(1).stdout.contains("A.cpy.toml:2: "));
    let all = [
        "broken-link",
        "broken-link+",
        "damaged-support",
        "leftover+",
        "orphaned-support+",
        "permissions+",
        "stale-checkout",
    ];
    assert_eq!(faults(&shop, "--repair"), all);
    assert_eq!(faults(&shop, ""), ["broken-link", "damaged-support", "stale-checkout"]);
    shop.ndd("rm --undo dev/dd_support/CUST.cpy.toml").ok();
    shop.write("home/.config/ndd/config.toml", "\nprinter = 'lp'");
    assert!(shop.ndd("doctor").exits(1).stdout.contains("config.toml:2: "));
}

#[test]
fn a_backup_made_while_people_work_brings_all_back() {
    let shop = Shop::new();
    let service = Service::start(&shop, shop.command("serve"));
    shop.write("src/dev/CUST.cpy", CUST).ndd("checkin dev/CUST.cpy -m first").ok();
    shop.ndd("harvest --approve").ok();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            (1..=10).for_each(|floor| drop(shop.ndd(&format!("manage dev --floor {floor}")).ok()))
        });
        (1..=3).for_each(|number| drop(shop.ndd(&format!("backup {number}.bak")).ok()));
    });
    shop.ndd("backup 3.bak").fails(1, "exists already");
    shop.ndd("restore 3.bak").fails(1, "the service is running");
    service.stop();
    let state = |anchor: &str| {
        ["export", "history prod/CUST.cpy", "audit", "cat prod/CUST.cpy@1"]
            .map(|command| shop.ndd(&format!("--ifd {anchor} {command}")).ok())
    };
    let before = state("ifd");

    shop.ndd("restore 1.bak elsewhere").ok();
    assert_eq!(state("elsewhere"), before);
    assert!(shop.path("elsewhere/prod/CUST.cpy").exists());

    shop.ndd("element propose 'order date'").ok();
    let replaced = shop.json("restore 2.bak")["replaced"].as_str().unwrap().replace("$SHOP/", "");
    assert_eq!(state("ifd"), before);
    shop.ndd(&format!("restore {replaced}")).ok();
    shop.ndd("element show 'order date'").ok();

    for at in [0, 8192] {
        let database =
            fs::File::options().write(true).open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
        database.write_all_at(&[0x55; 40_000], at).unwrap();
        assert_eq!(faults(&shop, "--repair"), ["database"]);
        shop.ndd("restore 3.bak").ok();
        assert_eq!(state("ifd"), before);
    }
    shop.write("cut.bak", &fs::read(shop.path("3.bak")).unwrap()[..20_000])
        .ndd("restore cut.bak")
        .fails(2, "cut.bak");
    assert_eq!(state("ifd"), before);
}
