//! Making an IFD, linking directories into it, looking around, and which IFD a command takes.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::Shop;

const CUST: &str = "       01  CUST-REC.\r\n\t   05  CUST-NAME PIC X(35).  \r\n";

fn paths(shop: &Shop, arguments: &str) -> Vec<String> {
    let entries = shop.json(arguments)["entries"].take();
    let path = |entry: &serde_json::Value| entry["path"].as_str().unwrap().to_owned();
    entries.as_array().unwrap().iter().map(path).collect()
}

/// Every file below a directory, with its bytes, inode, mode and time.
fn state(directory: &Path) -> BTreeMap<PathBuf, (Vec<u8>, u64, u32, i64)> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let about = path.metadata().unwrap();
        if about.is_dir() {
            files.extend(state(&path));
        } else {
            let bytes = fs::read(&path).unwrap();
            files.insert(path, (bytes, about.ino(), about.mode(), about.mtime_nsec()));
        }
    }
    files
}

#[test]
fn init_gives_words_and_no_elements_and_happens_once() {
    let shop = Shop::empty();
    assert!(shop.ndd("init ifd").ok().contains("Made the IFD $SHOP/ifd"));
    assert!(shop.json("class list")["classes"].as_array().unwrap().len() >= 40);
    assert!(shop.json("word list")["words"].as_array().unwrap().len() >= 300);
    assert_eq!(shop.json("element list")["elements"], serde_json::json!([]));
    shop.ndd("element propose 'customer name'").ok();
    shop.ndd("init ifd").fails(1, "is an IFD already");
    shop.ndd("element show CUST-NAME").ok();
    shop.write("file", "").ndd("init file").fails(2, "file");
}

#[test]
fn linking_and_unlinking_move_and_change_nothing() {
    let shop = Shop::new();
    shop.write("lib/CUST.cpy", CUST).write("lib/old/deep/A.cpy", CUST).write("lib/.hidden", "");
    let before = state(&shop.path("lib"));
    shop.ndd("link lib team/copy --class test").ok();
    assert_eq!(fs::read_link(shop.path("ifd/team/copy")).unwrap(), shop.path("lib"));
    assert!(shop.read("ifd/directory_tree.toml").contains("class = \"test\""));
    assert_eq!(paths(&shop, "ls"), ["dev", "prod", "team"]);
    assert_eq!(paths(&shop, "ls team/copy"), ["team/copy/old", "team/copy/CUST.cpy"]);
    assert_eq!(shop.json("ls team/copy/old/deep")["entries"][0]["class"], "test");
    shop.ndd("harvest --approve").ok();
    assert_eq!(shop.json("audit")["summary"]["items"], 2);
    assert_eq!(state(&shop.path("lib")), before);

    shop.ndd("unlink team/copy/old").fails(1, "not a linked directory");
    shop.ndd("unlink team/copy").ok();
    assert_eq!(paths(&shop, "ls"), ["dev", "prod"]);
    assert!(!shop.path("ifd/team").exists());
    assert_eq!(state(&shop.path("lib")), before);
}

#[test]
fn a_loop_an_overlap_and_a_bad_name_are_refused() {
    let shop = Shop::new();
    shop.write("lib/A.cpy", CUST).write("src/dev/below/B.cpy", CUST);
    symlink(shop.path("ifd"), shop.path("disguised")).unwrap();
    let tree = shop.read("ifd/directory_tree.toml");
    for (arguments, code, message) in [
        ("ifd again", 1, "loop"),
        (". all", 1, "loop"),
        ("disguised", 1, "loop"),
        ("src", 1, "overlaps"),
        ("src/dev/below", 1, "overlaps"),
        ("ifd/dev twice", 1, "linked already, as dev"),
        ("lib dev", 1, "linked directory already"),
        ("lib dev/inside", 1, "linked directory already"),
        ("lib dd_support", 1, "cannot be the name"),
        ("lib ../outside", 2, "outside"),
        ("lib/A.cpy", 2, "not a directory"),
        ("missing", 2, "missing"),
        ("lib --class live", 2, "production"),
    ] {
        shop.ndd(&format!("link {arguments}")).fails(code, message);
    }
    assert_eq!(shop.read("ifd/directory_tree.toml"), tree);
}

#[test]
fn a_loop_that_a_user_made_is_not_followed() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", CUST);
    symlink(shop.path("src/dev"), shop.path("src/dev/again")).unwrap();
    symlink(shop.path("ifd"), shop.path("src/dev/anchor")).unwrap();
    assert_eq!(shop.ndd("tree").ok().matches("CUST.cpy").count(), 1);
    assert_eq!(shop.json("audit")["summary"]["items"], 1);
}

#[test]
fn a_link_whose_directory_is_gone_is_named_and_can_be_removed() {
    let shop = Shop::new();
    fs::remove_dir_all(shop.path("src/dev")).unwrap();
    let tree = shop.ndd("tree").exits(0);
    assert!(tree.stderr.contains("src/dev") && tree.stdout.contains("prod/"), "{tree:?}");
    shop.ndd("unlink dev").ok();
    assert_eq!(paths(&shop, "ls"), ["prod"]);
}

#[test]
fn tree_shows_the_links_and_hides_support_files() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", CUST).write("src/dev/old/A.cpy", CUST);
    shop.ndd("harvest").ok();
    shop.ndd("validate dev/CUST.cpy").ok();
    assert!(shop.read("src/dev/dd_support/CUST.cpy.toml").contains("customer name"));
    let text = shop.ndd("tree").ok();
    let names: Vec<&str> = text.lines().map(|line| line.split(" -> ").next().unwrap()).collect();
    let expected = ["$SHOP/ifd/", "  dev/", "    CUST.cpy", "    old/", "      A.cpy", "  prod/"];
    assert_eq!(names, expected);
    assert!(text.contains("prod/ -> $SHOP/src/prod  (production, manager "), "{text}");
    assert!(!shop.ndd("tree --directories").ok().contains(".cpy"));
    assert_eq!(shop.json("tree dev/old")["directories"][0]["files"][0], "A.cpy");
}

#[test]
fn cat_takes_a_path_from_here_or_from_the_anchor() {
    let shop = Shop::new();
    shop.write("src/prod/CUST.cpy", CUST);
    for path in ["prod/CUST.cpy", "ifd/prod/CUST.cpy", "src/prod/CUST.cpy"] {
        assert_eq!(shop.ndd(&format!("cat {path}")).ok().replace('\r', ""), CUST.replace('\r', ""));
        assert_eq!(paths(&shop, &format!("ls {path}")), ["prod/CUST.cpy"]);
    }
    assert_eq!(shop.ndd("cat --raw prod/CUST.cpy").ok(), CUST);
    // A file here comes before one in the anchor, even where that puts it out of reach.
    shop.write("prod/CUST.cpy", "nearer\n").ndd("cat prod/CUST.cpy").fails(1, "outside the IFD");
    shop.ndd("cat prod/NONE.cpy").fails(2, "NONE.cpy");
    shop.ndd("ls nowhere").fails(2, "there is no nowhere");
    shop.ndd("ls prod/CUST.cpy").fails(1, "outside the IFD");
}

#[test]
fn what_a_newer_ndd_wrote_is_refused_and_left_alone() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", CUST);
    let newer = "format = 99\n";
    shop.write("src/dev/dd_support/CUST.cpy.toml", newer);
    shop.ndd("validate dev/CUST.cpy").fails(2, "upgrade ndd");
    assert_eq!(shop.read("src/dev/dd_support/CUST.cpy.toml"), newer);

    let database = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    database.pragma_update(None, "user_version", 99).unwrap();
    shop.ndd("element propose 'customer name'").fails(2, "upgrade ndd");
    assert_eq!(database.pragma_query_value(None, "user_version", |row| row.get(0)), Ok(99));

    let tree = shop.read("ifd/directory_tree.toml").replacen("format = 1", "format = 99", 1);
    shop.write("ifd/directory_tree.toml", &tree).ndd("unlink dev").fails(2, "upgrade ndd");
    assert_eq!(shop.read("ifd/directory_tree.toml"), tree);
}

#[test]
fn the_option_the_variable_the_directory_and_the_settings_select_in_that_order() {
    let shop = Shop::empty();
    for anchor in ["first", "here", "variable", "option"] {
        shop.ndd(&format!("init {anchor}")).ok();
    }
    shop.write("lib/below/A.cpy", CUST).ndd("--ifd here link lib").ok();
    let selected = |command: &mut Command| {
        let tree = shop.run(command).ok();
        tree.lines().next().unwrap().replace("$SHOP/", "")
    };
    let inside = |arguments| {
        let (mut command, directory) = (shop.command(arguments), shop.path("here/lib/below"));
        command.current_dir(&directory).env("PWD", &directory);
        command
    };
    let variable = shop.path("variable");
    assert_eq!(selected(&mut shop.command("tree")), "first/");
    assert_eq!(selected(&mut inside("tree")), "here/");
    assert_eq!(selected(inside("tree").env("NDD_IFD", &variable)), "variable/");
    assert_eq!(selected(shop.command("tree --ifd option").env("NDD_IFD", &variable)), "option/");

    shop.write("xdg/ndd/config.toml", format!("ifds = [{:?}]\n", shop.path("option")));
    assert_eq!(selected(shop.command("tree").env("XDG_CONFIG_HOME", shop.path("xdg"))), "option/");
    shop.ndd("--ifd lib tree").fails(2, "is not an IFD");
    shop.write("home/.config/ndd/config.toml", "\nifd = 'first'\n");
    shop.ndd("tree").fails(2, "config.toml:2");
}

#[test]
fn a_tree_that_makes_no_sense_is_refused_with_its_line() {
    let shop = Shop::new();
    let tree = shop.read("ifd/directory_tree.toml");
    for (old, new, message) in [
        ("path = \"prod\"", "path = 'dev'", "dev has an entry already"),
        ("path = \"dev\"", "path = ''", "a directory needs a path"),
        ("target = \"", "target = \"..", "a target is an absolute path"),
        ("writers = []", "floor = 900", "a floor is a percentage"),
        ("writers = []", "settings.language = 'fortran'", "'fortran' is not a language"),
        ("writers = []", "writer = []", "unknown field `writer`"),
        ("writers = []", "floor =\u{a0}90", ""),
    ] {
        let line = tree[..tree.find(old).unwrap()].matches('\n').count() + 1;
        let outcome = shop.write("ifd/directory_tree.toml", tree.replacen(old, new, 1)).ndd("ls");
        assert_eq!(outcome.stderr.contains("no-break space"), !new.is_ascii(), "{outcome:?}");
        outcome.fails(2, &format!("directory_tree.toml:{line}: {message}"));
    }
}

#[test]
fn an_unknown_language_in_a_support_file_does_not_stop_the_audit_of_its_file() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", CUST).ndd("harvest --approve").ok();
    shop.write("src/dev/dd_support/CUST.cpy.toml", "[settings]\nlanguage = 'cobol.'\n");
    shop.ndd("audit --min 100").fails(0, "CUST.cpy.toml:2: 'cobol.' is not a language");
}

#[test]
fn a_bad_setting_stops_only_what_needs_it() {
    let shop = Shop::empty();
    shop.ndd("init home/shop").ok();
    shop.write("lib/A.cpy", CUST).ndd("link lib").ok();
    shop.write("home/.config/ndd/config.toml", "ifds = ['~/shop']\nprint_comand = 'lp'\n");
    assert_eq!(paths(&shop, "ls lib"), ["lib/A.cpy"]);
    shop.ndd("print lib/A.cpy").fails(2, "config.toml:2: unknown field `print_comand`");
    shop.write("home/.config/ndd/config.toml", "format = 2\nifds = ['~/shop']\n");
    shop.ndd("ls").fails(2, "upgrade ndd");
}
