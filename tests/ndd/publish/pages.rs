//! What the pages say.

use super::*;

fn page(shop: &Shop, start: &str) -> String {
    shop.read(&format!("site/{}", page_of(shop, start)))
}

#[test]
fn everything_in_the_sample_has_a_page_and_every_link_resolves() {
    let shop = Shop::demo();
    let site = shop.json("publish site");
    assert_links_resolve(&shop);
    let files = files_in(&shop.path("site"));
    let pages_in = |folder: &str| files.keys().filter(|path| path.starts_with(folder)).count() - 1;
    assert_eq!(site["elements"], pages_in("elements/"));
    assert_eq!(site["groups"], pages_in("groups/"));
    assert_eq!(site["programs"], pages_in("programs/"));
    let audit = shop.json("audit --summary");
    assert_eq!(site["files"], audit["files"].as_array().unwrap().len());
    let percent = audit["summary"]["percent"].as_f64().unwrap();
    assert!(files["compliance/index.html"].contains(&format!("{percent:.1}% compliant")));
    assert!(files["groups/index.html"].contains("order refers to customer through customer "));
    let element = &files["elements/customer-name.html"];
    for expected in ["dev/MAILING.cpy", "CST-NAME", "representation", "CUSTINQ.cbl"] {
        assert!(element.contains(expected), "{expected}");
    }
}

#[test]
fn an_empty_dictionary_makes_a_whole_site() {
    let shop = Shop::new();
    assert!(shop.ndd("publish site").ok().contains("Open file://$SHOP/site/index.html"));
    assert_links_resolve(&shop);
}

#[test]
fn users_text_stays_text_and_never_names_a_file() {
    let shop = awkward_shop();
    assert_links_resolve(&shop);
    let files = files_in(&shop.path("site"));
    for (path, text) in &files {
        assert!(
            path.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9' | '-' | '_' | '.' | '/')),
            "{path}"
        );
        assert!(!text.contains("<img") && !text.contains(['\u{1b}', '\u{202e}']), "{path}");
        assert_eq!(
            text.matches("</script").count(),
            if path.ends_with(".html") { 2 } else { 0 },
            "{path}"
        );
    }
    let count = |start: &str| files.keys().filter(|path| path.starts_with(start)).count();
    assert_eq!((count("files/dev-cust-cpy_"), count("files/dev-a-b-cpy_")), (2, 2));
    let escaped = "&lt;/script&gt;&lt;img src=x onerror=alert(1)&gt;&quot;'&amp;amp;";
    assert!(page(&shop, "catalog/screen-").contains(&format!("<h1>{escaped}</h1>")));
    assert!(files["groups/index.html"].contains(&format!("<title>{escaped}</title><rect")));
    assert!(page(&shop, "files/dev-broken").contains("Not everything could be read"));
}

#[test]
fn a_byte_map_shows_redefinitions_and_occurrences() {
    let shop = Shop::new();
    let record = copybook(&[
        "01  REC.",
        "    05  DAY-X PIC X(8).",
        "    05  DAY-N REDEFINES DAY-X.",
        "        10  YY PIC 9(4).",
        "        10  MD PIC 9(4).",
        "    05  FEW PIC X(2) OCCURS 3.",
        "    05  MANY OCCURS 100000.",
        "        10  AMT PIC S9(7) COMP-3.",
        "    05  BODY PIC X(100).",
        "    05  PARTS REDEFINES BODY.",
        "        10  TAIL PIC X(100).",
    ]);
    shop.write("src/dev/REC.cpy", record).ndd("publish site").ok();
    let html = page(&shop, "files/dev-rec");
    let mut cells = attributes(html.split("<figure").nth(1).unwrap(), "title");
    cells.dedup();
    let expected = [
        "DAY-X: 8 bytes at 0",
        "FEW (1): 2 bytes at 8",
        "FEW (2): 2 bytes at 10",
        "FEW (3): 2 bytes at 12",
        "AMT: 4 bytes at 14",
        "MANY (2–100000): 399996 bytes at 18",
        "YY: 4 bytes at 0",
        "MD: 4 bytes at 4",
        "MANY (2–100000): 399996 bytes at 18",
        "BODY: 100 bytes at 400014",
        "TAIL: 100 bytes at 400014",
    ];
    assert_eq!(cells, expected);
    assert!(html.contains("<code>PARTS</code></a> redefines <code>BODY</code>"));
    assert!(html.matches("class=\"row").count() < 12, "a long field is folded");
}

#[test]
fn a_long_list_goes_on_over_pages() {
    let shop = Shop::new();
    shop.ndd("element propose 'customer name'").ok();
    let records =
        (0..1001).map(|nth| copybook(&[&format!("01  R{nth}."), "    05  CUST-NAME PIC X."]));
    shop.write("src/dev/MANY.cpy", records.collect::<String>()).ndd("publish site").ok();
    let rows =
        |part| shop.read(&format!("site/elements/customer-name{part}.html")).matches("#e").count();
    assert_eq!(["", ".2", ".3"].map(rows), [500, 500, 1]);
    assert_links_resolve(&shop);
}

#[test]
fn the_trend_runs_from_the_stored_days_to_today() {
    let shop = Shop::demo();
    shop.ndd("report").ok();
    let database = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    database.execute("UPDATE OR REPLACE trend SET day = '2001-02-03'", []).unwrap();
    shop.ndd("publish site").ok();
    let html = shop.read("site/compliance/index.html");
    assert_eq!(attributes(&html, "points")[1].split_whitespace().count(), 2);
    assert!(html.contains("<title>2001-02-03: "));
}
