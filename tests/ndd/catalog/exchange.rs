//! The catalog in `export` and `import`.

use super::{check_links, hotel};
use crate::common::Shop;

#[test]
fn an_export_comes_back_exactly_even_where_the_files_are_not() {
    let shop = hotel();
    for command in [
        "type set queue --attribute 'mode:fifo|by rank' --attribute since:date --require mode",
        "type set program --attribute reviewed:flag --require reviewed",
        "relationship set feeds --inverse fed-by --to queue --carries notice",
        "relationship remove calls",
        "add 'queue:\"Keys\" = ä.1' --set 'mode=by rank' --set since=2030-01-31 --description 'a\nb'",
        "link CUST-NAME feeds 'queue:\"keys\" = ä.1'",
        "link Purchasing contains path:dev group:vendor",
    ] {
        shop.ndd(&format!("catalog {command}")).ok();
    }
    let exported = shop.ndd("export").ok();
    let other = Shop::new();
    other.ndd("catalog type set stray").ok();
    other.ndd("catalog add stray:One").ok();
    other.ndd("catalog add screen:ARRIVALS").ok();
    other.ndd("catalog link ARRIVALS uses One").ok();
    other.write("all.toml", &exported).ndd("import all.toml --prune").ok();
    assert_eq!(other.ndd("export").ok(), exported);
    assert!(other.ndd("import all.toml --prune").ok().starts_with("Nothing to import"));
}

#[test]
fn an_import_is_whole_or_nothing_and_names_each_bad_entry() {
    let shop = hotel();
    let before = shop.ndd("export").ok();
    let entries = [
        "type = 'project'\nname = 'Sound'\nattributes.start = 2030-01-31",
        "type = 'panel'\nname = 'A'\n",
        "type = 'project'\nname = 'B'\nattributes.start = 7",
        "type = 'screen'\nname = 'C'\nlinks.shows = ['record:NONE']",
        "type = 'screen'\nname = 'D'\nlinks.owns = ['project:Sound']",
        "type = 'screen'\nname = 'd'\n",
        "type = 'screen'\nname = 'E'\nlinks.shows = ['CUST-NAME']",
    ];
    let text = entries.map(|entry| format!("[[entry]]\n{entry}\n"));
    let said = shop.write("bad.toml", text.concat()).ndd("import bad.toml").exits(1).stderr;
    for problem in [
        "has 6 problems",
        "bad.toml:5: panel:A: 'panel' is not a type",
        "bad.toml:9: project:B: start: '7' is not a date",
        "bad.toml:13: screen:C: the catalog has no 'record:NONE'",
        "bad.toml:17: screen:D owns project:Sound is not a link",
        "bad.toml:21: screen:d is also on line 17",
        "bad.toml:25: 'CUST-NAME' does not say what type",
    ] {
        assert!(said.contains(problem), "{problem} in {said}");
    }
    assert_eq!(shop.ndd("export").ok(), before);
    shop.write("good.toml", &text[0]).ndd("import good.toml").ok();
    assert_eq!(shop.json("catalog show Sound")["attributes"]["start"], "2030-01-31");
}

#[test]
fn an_import_keeps_the_links_that_it_does_not_name() {
    let shop = hotel();
    let more = "[[entry]]\ntype = 'procedure'\nname = 'NIGHTLY'\nlinks.runs = ['program:buy']\n";
    shop.write("more.toml", more).ndd("import more.toml").ok();
    check_links(&shop, "NIGHTLY", &["reads record:GUEST-RECORD", "runs program:BUY"]);
}
