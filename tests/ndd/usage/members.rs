use serde_json::json;

use super::{cobol, estate, program};
use crate::common::Shop;

/// A member whose one item says which file it is.
fn marked(mark: &str) -> String {
    cobol(&format!("01 {mark} PIC X."))
}

#[track_caller]
fn check(shop: &Shop, statement: &str, options: &str, mark: &str) {
    shop.write("src/dev/P.cbl", program("P", statement, ""));
    let text = shop.ndd(&format!("expand dev/P.cbl {options}")).ok();
    assert!(text.contains(&format!("01 {mark} PIC X.")), "{statement} {options}:\n{text}");
}

#[test]
fn directories_are_searched_in_order() {
    let shop = Shop::new();
    shop.write("src/prod/M.cpy", marked("IN-PROD")).write("mine/M.cpy", marked("IN-MINE"));
    check(&shop, "COPY M.", "-I prod -I mine", "IN-PROD");
    check(&shop, "COPY M.", "-I mine -I prod", "IN-MINE");
    assert_eq!(shop.json("include-path prod")["directories"], json!(["prod"]));
    check(&shop, "COPY M.", "", "IN-PROD");
    check(&shop, "COPY M.", "-I mine", "IN-MINE");
    // A nested statement follows the same order, not its own file's directory.
    shop.write("src/prod/OUTER.cpy", cobol("COPY M."));
    check(&shop, "COPY OUTER.", "-I mine", "IN-MINE");
    shop.write("src/dev/M.cpy", marked("BESIDE"));
    check(&shop, "COPY OUTER.", "", "BESIDE");

    shop.ndd("include-path mine").fails(1, "outside the IFD");
    shop.ndd("include-path prod/M.cpy").fails(1, "not a linked directory");
    assert_eq!(shop.ndd("include-path --clear").ok(), "No include path is set.\n");
    shop.ndd("expand dev/P.cbl -I nowhere").fails(2, "-I nowhere: there is no such directory");
}

#[test]
fn a_copybook_wins_over_namesakes() {
    let shop = Shop::new();
    shop.write("src/prod/m.CPY", marked("COPYBOOK"))
        .write("src/dev/M.cbl", program("M", "01 SIBLING PIC X.", ""))
        .write("src/dev/M", b"\x7fELF\x02\x01")
        .write("src/dev/M.h", "struct m { int a; };\n")
        .write("src/dev/M.sql", "CREATE TABLE m (a INT);\n");
    check(&shop, "COPY M.", "-I dev -I prod", "COPYBOOK");
    shop.ndd("expand dev/P.cbl").fails(2, "it is in prod: add -I prod");
    check(&shop, "COPY 'M.cbl'.", "", "SIBLING");
    shop.write("src/dev/N.cbl", marked("NO-PROGRAM")).write("src/dev/BARE", marked("BARE"));
    check(&shop, "COPY N.", "", "NO-PROGRAM");
    check(&shop, "COPY bare.", "", "BARE");
    shop.write("src/dev/I.inc", cobol("01 R.\n   05 A PIC X.\n01 COBOL-INC PIC X."));
    check(&shop, "EXEC SQL INCLUDE I END-EXEC", "", "COBOL-INC");
}

#[test]
fn a_library_is_a_directory_of_that_name() {
    let shop = Shop::new();
    shop.write("src/dev/M.cpy", marked("PLAIN"))
        .write("src/dev/paylib/M.cpy", marked("BELOW"))
        .write("src/prod/M.cpy", marked("LINKED"));
    check(&shop, "COPY M OF PAYLIB.", "", "BELOW");
    check(&shop, "COPY M IN PROD.", "", "LINKED");
    check(&shop, "COPY M OF SYSLIB.", "", "PLAIN");
}

#[test]
fn a_missing_member_names_places_and_near_names_and_a_cycle_its_chain() {
    let shop = estate();
    shop.write("src/dev/P.cbl", program("P", "COPY PATRY.", ""));
    let error = shop.ndd("expand dev/P.cbl -I prod").exits(2).stderr;
    assert!(error.contains("P.cbl:5: PATRY is not in ., prod, dev"), "{error}");
    assert!(error.contains("did you mean PARTY.cpy?"), "{error}");
    shop.write("src/dev/A.cpy", cobol("COPY B.")).write("src/dev/B.cpy", cobol("COPY A."));
    shop.write("src/dev/P.cbl", program("P", "COPY A.", ""));
    shop.ndd("expand dev/P.cbl").fails(2, "P.cbl -> A.cpy -> B.cpy -> A.cpy");
    assert_eq!(super::programs_using(&shop, "dev/B.cpy"), ["dev/P.cbl"]);
}

#[test]
fn pli_passes_over_the_program_of_the_same_name_with_no_ifd() {
    let shop = Shop::empty();
    shop.write("CUST.pli", " CUST: PROC OPTIONS(MAIN);\n %INCLUDE CUST;\n END CUST;\n")
        .write("CUST.inc", " DCL CUST_NAME CHAR(30);\n");
    assert!(shop.ndd("expand CUST.pli").ok().contains("DCL CUST_NAME CHAR(30);"));
    let lines = shop.json("expand CUST.pli")["lines"].clone();
    assert_eq!(lines[1], json!({"text": " DCL CUST_NAME CHAR(30);", "file": 1, "line": 1}));
}

/// The standard's order. GnuCOBOL 3.1 leaves `MID`.
#[test]
fn replace_works_on_what_copy_replacing_gave() {
    let shop = Shop::new();
    shop.write("src/dev/M.cpy", marked("FIRST"));
    check(&shop, "REPLACE ==MID== BY ==DONE==.\nCOPY M REPLACING FIRST BY MID.", "", "DONE");
}
