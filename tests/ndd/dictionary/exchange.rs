//! The dictionary as TOML.

use super::{copybook, each, element, kennel};
use crate::common::Shop;

#[test]
fn an_export_comes_back_exactly() {
    let shop = kennel();
    copybook(
        &shop,
        "dev/H.cpy",
        &["PARCEL-WT PIC S9(3)V9 COMP-3", "PARCEL-CD PIC X", "ODD PIC X(4)"],
    );
    for command in [
        "harvest",
        "element change KNL-NAME --size 50 --description ''",
        "element propose 'widget name' --type hex --occurs 2",
        "element reject 'widget name' -m no",
        "element change KNL-NBR --type binary",
        "element approve KNL-NBR",
        "element retire 'kennel comment' --successor KNL-NAME",
        "word set customer CSTR",
        "word remove vendor",
        "class remove city",
        "word order qualifier-prime-class",
        "waive dev/H.cpy ODD --as exempt -m \"it's odd\"",
    ] {
        shop.ndd(command).ok();
    }
    let exported = shop.ndd("export").ok();
    let other = Shop::new();
    other.write("all.toml", &exported).ndd("import all.toml --prune").ok();
    assert_eq!(other.ndd("export").ok(), exported);
    assert_eq!(other.json("element list"), shop.json("element list"));
    assert_eq!(other.json("element list --pending"), shop.json("element list --pending"));
    assert!(other.ndd("import all.toml --prune").ok().starts_with("Nothing to import"));
}

#[test]
fn an_import_is_whole_or_nothing_and_names_each_bad_entry() {
    let shop = kennel();
    let before = shop.ndd("export").ok();
    let text = "\
[[element]]\nname = 'kennel city'\n
[[element]]\nname = 'kennel count'\nsise = 3\n
[[element]]\nname = 'kennel fee'\nsize = 19\n
[[element]]\nname = 'Kennel-City'\n
[[word]]\nword = 'canal'\nabbreviation = 'KNL'\n
[[group]]\nname = 'yard'\nkey = ['yard number']\n";
    let stderr = shop.write("bad.toml", text).ndd("import bad.toml").exits(1).stderr;
    for expected in [
        "bad.toml:4: unknown field `sise`",
        "bad.toml:8: kennel fee: the size of packed-decimal is 1 to 18",
        "bad.toml:12: kennel city is also on line 1",
        "bad.toml:15: canal: KNL is already",
        "bad.toml:19: there is no element 'yard number'",
    ] {
        assert!(stderr.contains(expected), "{expected} in {stderr}");
    }
    shop.write("new.toml", "format = 2\n").ndd("import new.toml").fails(2, "upgrade ndd");
    shop.write("torn.toml", "\n[[element]\n").ndd("import torn.toml").fails(2, "torn.toml:2");

    let preview = shop
        .write("ok.toml", "[[element]]\nname = 'kennel city'\n")
        .json("import ok.toml --dry-run");
    assert_eq!(each(&preview["changes"], "name"), ["kennel city"]);
    assert_eq!(shop.ndd("export").ok(), before);
}

#[test]
fn words_can_swap_abbreviations() {
    let shop = kennel();
    let text = "word,abbreviation\nkennel,CUST\ncustomer,KNL\n";
    shop.write("words.csv", text).ndd("import words.csv").ok();
    assert_eq!(element(&shop, "kennel name")["mnemonic"], "CUST-NAME");
    assert_eq!(shop.json("group show kennel")["name"], "boarding house");
}
