//! Check-out and check-in.

use std::fs;

use super::{CUST, edit, shop};

#[test]
fn a_file_goes_out_and_comes_back() {
    let shop = shop();
    shop.ndd("checkout prod/CUST.cpy dev --change CHG-7").ok();
    assert_eq!(shop.read("src/dev/CUST.cpy"), CUST);
    assert!(shop.read("src/prod/dd_support/CUST.cpy.toml").contains("checked_out_by"));
    assert!(shop.ndd("ls prod").ok().contains("checked out by"));
    assert_eq!(shop.json("checkouts")["checkouts"][0]["change"], "CHG-7");

    let changed = CUST.replace("FILLER       PIC X(6)", "CUST-TYPE-CD PIC X(6)");
    shop.write("src/dev/CUST.cpy", &changed);
    shop.ndd("checkin dev/CUST.cpy -m ' '").fails(2, "needs a reason");
    let shown = shop.ndd("checkin dev/CUST.cpy --dry-run").ok();
    for part in [
        "+           05  CUST-TYPE-CD PIC X(6).",
        "The change is compatible.",
        "warning[unknown-item]",
        "Nothing was changed.",
    ] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
    assert_eq!(shop.read("src/prod/CUST.cpy"), CUST);

    let version = &shop.json("checkin prod/CUST.cpy -m 'Add the type'")["version"];
    assert_eq!((&version["number"], &version["change"]), (&2.into(), &"CHG-7".into()));
    assert_eq!(shop.read("src/prod/CUST.cpy"), changed);
    let support = shop.read("src/prod/dd_support/CUST.cpy.toml");
    assert!(
        ["turned_over", "change_reason = \"Add the type\"", "change_count = 1"]
            .iter()
            .all(|field| support.contains(field)),
        "{support}"
    );
    assert!(
        !support.contains("checked_out")
            && !shop.read("src/dev/dd_support/CUST.cpy.toml").contains("checked_out")
    );
    shop.ndd("checkin dev/CUST.cpy -m again").fails(1, "you have not checked it out");
}

#[test]
fn a_change_is_classed_and_a_breaking_one_must_be_meant() {
    for (from, to, class) in [
        ("CUST-NAME ", "CUST-TITLE", "source-breaking"),
        ("X(35)", "X(40)", "layout-breaking"),
        ("9(9)", "X(9)", "layout-breaking"),
        ("PIC X(6)", "PICTURE XXXXXX", "compatible"),
    ] {
        let shop = shop();
        edit(&shop, from, to);
        let looked = shop.json("checkin dev/CUST.cpy --dry-run");
        assert_eq!(looked["layout"]["compatibility"], class);
        assert_eq!(looked["refusal"].is_null(), class == "compatible");
        if class != "compatible" {
            shop.ndd("checkin dev/CUST.cpy -m why").fails(1, &format!("the change is {class}"));
            assert_eq!(shop.read("src/prod/CUST.cpy"), CUST);
        }
        shop.ndd("checkin dev/CUST.cpy -m why --breaking").ok();
        assert_eq!(shop.json("history prod/CUST.cpy")["versions"][1]["compatibility"], class);
    }
}

#[test]
fn a_move_inside_an_included_file_is_seen() {
    let shop = shop();
    shop.write("src/prod/SHORT.cpy", "           05  A PIC X.\n")
        .write("src/prod/LONG.cpy", "           05  A PIC XX.\n");
    shop.write("src/prod/REC.cpy", "       01  REC.\n           COPY SHORT.\n");
    shop.ndd("checkout prod/REC.cpy dev").fails(0, "was added outside ndd");
    shop.write("src/dev/REC.cpy", "       01  REC.\n           COPY LONG.\n");
    shop.ndd("checkin dev/REC.cpy -m why").fails(1, "layout-breaking");
}

#[test]
fn what_cannot_be_read_or_is_below_the_floor_stays_out() {
    let shop = shop();
    shop.ndd("harvest --approve").ok();
    edit(&shop, "X(35)", "X(35");
    shop.ndd("checkin dev/CUST.cpy -m why --breaking").fails(1, "CUST.cpy:3 cannot be read");
    shop.ndd("set dev/CUST.cpy --language sql").ok();
    shop.ndd("checkin dev/CUST.cpy -m why --breaking").fails(1, "CUST.cpy:3 cannot be read");

    shop.write("src/dev/CUST.cpy", CUST.replace("X(35)", "X(40)"));
    shop.ndd("manage prod --floor 90").ok();
    shop.ndd("checkin dev/CUST.cpy -m why --breaking")
        .fails(1, "50.0% compliant, below the floor of 90%");
    shop.ndd("waive prod/CUST.cpy CUST-NAME --as grandfathered -m agreed").ok();
    shop.ndd("checkin dev/CUST.cpy -m why --breaking").ok();
    shop.ndd("rm dev/CUST.cpy").ok();
    shop.ndd("checkout prod/CUST.cpy dev").ok();
    assert_eq!(
        shop.json("audit dev/CUST.cpy")["summary"]["percent"],
        100.0,
        "the copy has its original's waivers"
    );
}

#[test]
fn a_change_made_meanwhile_is_not_written_over() {
    let shop = shop();
    edit(&shop, "X(35)", "X(40)");
    let urgent = CUST.replace("9(9)", "9(8)");
    shop.write("src/prod/CUST.cpy", &urgent);
    shop.ndd("checkin dev/CUST.cpy -m why --breaking")
        .fails(1, "was changed outside ndd since you checked it out");
    shop.ndd("accept prod -m 'night fix'").ok();
    shop.ndd("checkin dev/CUST.cpy -m why --breaking").fails(1, "since you checked it out");
    shop.ndd("checkout prod/CUST.cpy dev").fails(1, "with changes that no version");
    assert_eq!(shop.read("src/prod/CUST.cpy"), urgent);
}

#[test]
fn new_files_come_in_and_copies_may_lie_anywhere() {
    let shop = shop();
    shop.write("desk/NEW.cpy", CUST).write("desk/notes.txt", "Lunch is at one.\n");
    assert_eq!(shop.json("checkin desk/NEW.cpy -m first")["path"], "prod/NEW.cpy");
    shop.ndd("checkin desk/NEW.cpy --to prod/sub/OTHER.cpy -m second").ok();
    assert_eq!(shop.read("src/prod/sub/OTHER.cpy"), CUST);
    shop.ndd("checkin desk/notes.txt -m third").fails(1, "would not be source");
    shop.ndd("checkin desk/NEW.cpy --to dev -m fourth").fails(1, "not in a production directory");
    shop.ndd("checkin desk/NEW.cpy --to prod/dd_support/X.cpy -m fifth").fails(1, "ndd's own");

    shop.ndd("checkout prod/CUST.cpy prod/sub").fails(1, "to a development directory");
    shop.ndd("checkout prod/CUST.cpy desk").ok();
    assert!(shop.path("desk/dd_support/CUST.cpy.toml").exists());
    shop.ndd("checkout --cancel desk/CUST.cpy").ok();
    shop.ndd("checkout --cancel prod/CUST.cpy").fails(1, "is not checked out");

    shop.ndd("checkout prod/CUST.cpy dev").ok();
    shop.ndd("mv dev/CUST.cpy dev/WORK.cpy").ok();
    assert_eq!(shop.json("checkin dev/WORK.cpy -m moved")["path"], "prod/CUST.cpy");
}

#[test]
fn bytes_go_through_production_unchanged() {
    let shop = shop();
    let utf16: Vec<u8> = format!("\u{feff}{}\u{1a}", CUST.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    shop.write("src/dev/WIDE.cpy", &utf16).ndd("checkin dev/WIDE.cpy -m first").ok();
    assert_eq!(fs::read(shop.path("src/prod/WIDE.cpy")).unwrap(), utf16);
    assert_eq!(shop.command("cat --raw prod/WIDE.cpy@1").output().unwrap().stdout, utf16);
}

#[test]
fn a_checkin_shows_the_programs_to_recompile() {
    let shop = shop();
    let program = "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. BILL.\n       DATA DIVISION.\n       \
                   WORKING-STORAGE SECTION.\n           COPY CUST.\n       PROCEDURE DIVISION.\n";
    shop.write("src/prod/BILL.cbl", program).write("src/dev/TRY.cbl", program);
    edit(&shop, "X(35)", "X(40)");
    let shown = shop.ndd("checkin dev/CUST.cpy --breaking --dry-run").ok();
    assert!(
        shown.contains("Programs to recompile: dev/TRY.cbl, prod/BILL.cbl\nWho will be told: "),
        "{shown}"
    );
    let impact = &shop.json("checkin dev/CUST.cpy --breaking -m wider")["impact"];
    assert_eq!(impact["programs"][1]["path"], "prod/BILL.cbl");
}
