//! Reading PL/I.

use crate::common::Shop;
use crate::languages::{layout, outline};

/// The named entries of the first file, as `NAME@offset+size`.
#[track_caller]
fn check(shop: &Shop, arguments: &str, expected: &str) {
    let file = layout(shop, arguments);
    assert_eq!((file["language"].as_str(), &*outline(&file)), (Some("pli"), expected));
}

#[test]
fn members_are_told_by_their_content() {
    for name in ["POLICY", "POLICY.cpy", "policy.inc", "POLICY.PL1"] {
        let shop = Shop::empty();
        shop.write(name, "   3 POLICY_NBR FIXED DEC(9),\n   3 START_ÅR   PIC '9999',\n");
        check(&shop, name, "POLICY_NBR@0+5 START_ÅR@5+4");
    }
}

#[test]
fn a_structure_takes_its_members_from_an_include() {
    let shop = Shop::empty();
    shop.write("lib/POLICY.inc", " 3 KIND_CD CHAR(1),\n 3 TERM_CNT FIXED BIN(31);\n");
    shop.write("PAY.pli", " PAY: PROC OPTIONS(MAIN);\n DCL 1 REC, %INCLUDE POLICY;\n END PAY;\n");
    check(&shop, "PAY.pli -I lib", "REC@0+5 KIND_CD@0+1 TERM_CNT@1+4");
}

#[test]
fn text_beyond_the_margin_is_a_problem() {
    let shop = Shop::empty();
    shop.write("WIDE.pli", format!(" DCL NOTE_TEXT {:48}CHAR(80) VARYING;\n", ""));
    check(&shop, "WIDE.pli", "NOTE_TEXT@0+82");
    let problem = &shop.json("layout WIDE.pli --margins 2-72")["files"][0]["problems"][0];
    assert_eq!(problem["message"], "the text after column 72 is cut off");
}
