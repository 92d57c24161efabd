//! What publishing does to its directory.

use super::*;

fn shop_with_files() -> Shop {
    let shop = Shop::new();
    let record = copybook(&["01  CUST-REC.", "    05  CUST-NAME PIC X(35)."]);
    shop.write("src/dev/A.cpy", &record).write("src/dev/B.cpy", &record);
    shop
}

#[test]
fn the_same_input_gives_the_same_bytes_but_for_the_date() {
    let shop = Shop::demo();
    let [first, second] = ["one", "two"].map(|name| {
        shop.ndd(&format!("publish {name}")).ok();
        let mut files = files_in(&shop.path(name));
        files.remove("assets/date.js").unwrap();
        files
    });
    assert!(first.keys().eq(second.keys()));
    first.iter().for_each(|(path, text)| assert_eq!(*text, second[path], "{path}"));
}

#[test]
fn publishing_again_drops_stale_pages_and_keeps_what_ndd_did_not_write() {
    let shop = shop_with_files();
    shop.ndd("publish site").ok();
    let stale = page_of(&shop, "files/dev-b-cpy");
    shop.write("site/CNAME", "mine").write("site/files/notes.html", "mine");
    shop.write("site/.ndd-draft/files/left-by-a-kill.html", "");
    fs::remove_file(shop.path("src/dev/B.cpy")).unwrap();
    assert_eq!(shop.json("publish site")["removed"], 1);
    assert!(!shop.path("site").join(stale).exists());
    for mine in ["site/CNAME", "site/files/notes.html"] {
        assert_eq!(shop.read(mine), "mine");
        fs::remove_file(shop.path(mine)).unwrap();
    }
    assert_links_resolve(&shop);
}

#[test]
fn what_is_not_a_site_is_refused_and_left_as_it_was() {
    let shop = shop_with_files();
    shop.write("mine/index.html", "mine");
    shop.ndd("publish mine").fails(1, "mine holds files and is not an ndd site");
    shop.ndd("publish mine/index.html").fails(1, "is not a directory");
    assert_eq!(files_in(&shop.path("mine")), [("index.html".into(), "mine".into())].into());
    shop.ndd("publish src/prod/site").fails(1, "is in the IFD's directory prod");
    assert!(!shop.path("src/prod/site").exists());
}

#[test]
fn a_file_or_a_link_in_the_way_leaves_the_earlier_site_whole() {
    let shop = shop_with_files();
    shop.ndd("publish site").ok();
    shop.write("site/elements/customer-name.html", "mine");
    let before = files_in(&shop.path("site"));
    shop.ndd("element propose 'customer name'").ok();
    shop.ndd("publish site").fails(1, "ndd did not write site/elements/customer-name.html");
    assert!(files_in(&shop.path("site")) == before);

    fs::rename(shop.path("site/files"), shop.path("elsewhere")).unwrap();
    std::os::unix::fs::symlink("../elsewhere", shop.path("site/files")).unwrap();
    shop.ndd("publish site").fails(1, "ndd did not write site/files");
}

#[test]
fn an_edited_manifest_removes_nothing_outside_the_site() {
    let shop = shop_with_files();
    let names = ["../src/dev/A.cpy", "files/../../src/dev/A.cpy", "CNAME", "files/.."];
    let manifest = serde_json::json!({"format": 1, "files": names});
    shop.write("site/.ndd-site.json", manifest.to_string()).write("site/CNAME", "mine");
    assert_eq!(shop.json("publish site")["removed"], 0);
    assert!(shop.path("src/dev/A.cpy").exists() && shop.path("site/CNAME").exists());

    shop.write("site/.ndd-site.json", r#"{"format": 2, "files": []}"#);
    shop.ndd("publish site").fails(2, "a newer ndd wrote this");
}
