//! `new`, `cp`, `mv`, `rm`, `mkdir`, `rmdir`, `cat` and `print`.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use super::{CUST, shop};

#[test]
fn a_support_file_follows_its_file() {
    let shop = shop();
    shop.ndd("new dev/A.cpy --file-type VSAM").ok();
    shop.ndd("new dev/A.cpy").fails(1, "dev/A.cpy exists already");
    shop.ndd("new dev/NOENDING").fails(2, "does not show its language");
    shop.ndd("mkdir dev/x/y").fails(2, "there is no directory dev/x");
    shop.ndd("mkdir -p dev/x/y").ok();
    shop.ndd("cp dev/A.cpy dev/x").ok();
    shop.ndd("mv dev/A.cpy dev/x/y/B.cpy").ok();
    for support in ["src/dev/x/dd_support/A.cpy.toml", "src/dev/x/y/dd_support/B.cpy.toml"] {
        assert!(shop.read(support).contains("file_type = \"VSAM\""), "{support}");
    }
    assert!(!shop.path("src/dev/dd_support/A.cpy.toml").exists());
    shop.ndd("cp dev/x dev/z").fails(1, "is a directory");
    shop.ndd("cp -r dev/x dev/x/y").fails(1, "into or over itself");
    shop.ndd("cp -r dev/x dev/z").ok();
    assert!(shop.path("src/dev/z/y/dd_support/B.cpy.toml").exists());
    shop.ndd("rmdir dev/z/y").fails(1, "is not empty");
    shop.ndd("rm dev/z/y/B.cpy").ok();
    shop.ndd("rmdir dev/z/y").ok();
    assert!(!shop.path("src/dev/z/y").exists());
    assert_eq!(shop.ndd("doctor").ok(), "All is well.\n");
}

#[test]
fn what_is_removed_or_replaced_comes_back() {
    let shop = shop();
    shop.write("src/dev/x/A.cpy", CUST)
        .write("src/dev/x/.notes", "mine")
        .write("src/dev/B.cpy", "old");
    fs::set_permissions(shop.path("src/dev/x/A.cpy"), fs::Permissions::from_mode(0o640)).unwrap();
    shop.ndd("set dev/x/A.cpy --tab-width 4").ok();
    shop.ndd("rm dev/x").fails(1, "with -r");
    shop.ndd("rm dev/B.cpy dev/none").fails(2, "there is no dev/none");
    shop.ndd("rm -rf dev/x dev/none").ok();
    assert!(!shop.path("src/dev/x").exists());
    shop.ndd("cp -n prod/CUST.cpy dev/B.cpy").fails(1, "exists already");
    assert!(shop.ndd("cp prod/CUST.cpy dev/B.cpy").ok().contains("in your trash"));

    shop.ndd("rm --undo dev/x/A.cpy").ok();
    assert_eq!([shop.read("src/dev/x/A.cpy"), shop.read("src/dev/x/.notes")], [CUST, "mine"]);
    assert_eq!(
        fs::metadata(shop.path("src/dev/x/A.cpy")).unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert!(shop.read("src/dev/x/dd_support/A.cpy.toml").contains("tab_width = 4"));
    shop.ndd("rm --undo").fails(1, "exists again");
    shop.ndd("mv dev/B.cpy dev/C.cpy").ok();
    shop.ndd("rm --undo").ok();
    assert_eq!(shop.read("src/dev/B.cpy"), "old");
    shop.ndd("rm --undo").fails(1, "your trash holds nothing");
}

#[test]
fn a_moved_file_keeps_its_waivers_and_the_way_it_is_read() {
    let shop = shop();
    shop.write("src/dev/old/A.cpy", CUST);
    shop.ndd("set dev/old --dialect gnucobol").ok();
    shop.ndd("waive dev/old/A.cpy --as exempt -m vendor").ok();
    shop.ndd("mv dev/old/A.cpy dev").ok();
    assert_eq!(shop.json("audit dev/A.cpy")["summary"]["percent"], 100.0);
    assert!(shop.read("src/dev/dd_support/A.cpy.toml").contains("dialect = \"gnucobol\""));
    shop.ndd("cp dev/A.cpy dev/B.cpy").ok();
    assert_eq!(
        shop.json("audit dev/B.cpy")["summary"]["percent"],
        0.0,
        "only an administrator waives"
    );
    shop.ndd("rmdir dev/old").fails(1, "has rights or settings of its own");
    shop.ndd("unlink dev/old").ok();
    shop.ndd("rmdir dev/old").ok();
}

#[test]
fn production_and_the_world_outside_are_left_alone() {
    let shop = shop();
    shop.write("outside/SECRET.cpy", CUST).write("src/dev/A.cpy", CUST);
    symlink(shop.path("outside"), shop.path("src/dev/door")).unwrap();
    symlink(shop.path("outside/SECRET.cpy"), shop.path("src/dev/OUT.cpy")).unwrap();
    symlink(shop.path("src/prod"), shop.path("src/dev/stairs")).unwrap();
    for command in [
        "new prod/B.cpy",
        "cp dev/A.cpy prod",
        "mv prod/CUST.cpy dev",
        "rm prod/CUST.cpy",
        "mkdir prod/x",
        "rm dev/stairs/CUST.cpy",
    ] {
        shop.ndd(command).fails(1, "changes only by check-in");
    }
    for command in [
        "rm dev/door/SECRET.cpy",
        "rm ifd/dev/../../outside/SECRET.cpy",
        "cp dev/A.cpy dev/door",
        "cat dev/door/SECRET.cpy",
        "mv dev/A.cpy outside",
    ] {
        shop.ndd(command).fails(1, "outside the IFD");
    }
    for command in ["cat dev/OUT.cpy", "print dev/OUT.cpy", "cp dev/OUT.cpy dev/B.cpy"] {
        shop.ndd(command).fails(1, "leads out of the IFD");
    }
    shop.ndd("rm -r dev").fails(1, "is a linked directory");
    shop.ndd("rm ifd/directory_tree.toml").fails(1, "not in a linked directory");
    shop.ndd("cp dev/A.cpy dev/dd_support").fails(1, "ndd's own");
    assert!(!shop.ndd("ls dev").ok().contains("OUT.cpy"));

    shop.write("src/dev/A.cpy", "new");
    shop.ndd("cp dev/A.cpy dev/OUT.cpy").ok();
    symlink(shop.path("outside"), shop.path("src/dev/dd_support")).unwrap();
    shop.ndd("new dev/C.cpy").fails(1, "dd_support is a symbolic link");
    assert_eq!(fs::read_dir(shop.path("outside")).unwrap().count(), 1);
    assert_eq!(shop.read("outside/SECRET.cpy"), CUST);
}

#[test]
fn a_listing_has_pages_and_goes_to_the_print_command() {
    let shop = shop();
    shop.ndd("new dev/A.cpy --description 'Ring \u{7}the bell'").ok();
    shop.write("src/dev/A.cpy", CUST.repeat(3));
    let listing = shop.ndd("print dev/A.cpy --page-length 13").ok();
    let pages: Vec<&str> = listing.split_terminator('\u{c}').collect();
    assert_eq!(
        pages.iter().map(|page| page.lines().count()).collect::<Vec<_>>(),
        [13, 8],
        "{listing}"
    );
    assert!(
        pages[0].starts_with("dev/A.cpy")
            && pages[0].contains("Description:  Ring")
            && !listing.contains('\u{7}')
    );
    assert!(pages[1].contains("Page 2 of 2") && pages[1].contains("    12             05  FILLER"));

    shop.write(
        "home/.config/ndd/config.toml",
        "print_command = 'dd status=none \"of=the printer\"'",
    );
    shop.ndd("print prod/CUST.cpy").ok();
    assert!(shop.read("the printer").contains("Page 1 of 1"));
    shop.write("home/.config/ndd/config.toml", "print_command = 'false'");
    shop.ndd("print prod/CUST.cpy").fails(2, "the print command 'false' ended with");
}

#[test]
fn link_says_what_keeps_others_out_and_can_mend_it() {
    let shop = shop();
    let mode = |path: &str| fs::metadata(shop.path(path)).unwrap().permissions().mode() & 0o777;
    shop.write("lib/A.cpy", CUST);
    fs::set_permissions(shop.path("lib/A.cpy"), fs::Permissions::from_mode(0o600)).unwrap();
    shop.ndd("link lib").fails(0, "chmod a+r $SHOP/lib/A.cpy");
    assert_eq!(mode("lib/A.cpy"), 0o600);
    shop.ndd("unlink lib").ok();
    assert_eq!(shop.json("link lib --share")["obstacles"], serde_json::json!([]));
    assert_eq!(mode("lib/A.cpy"), 0o644);
}
