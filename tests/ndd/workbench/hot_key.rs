//! F5.

use std::fs;

use super::{ORDER, Terminal, check_keys, shop};
use crate::audit::fixture::{REDEFINED, copybook, record};

const PARTIAL: &str = "       01 ORDER-REC.\n           05 CST-NAME\n";
const COMPLETED: &str = "       01 ORDER-REC.\n           05 CUST-NAME PIC X(35).\n";

#[test]
fn completes_cst_name() {
    let shop = shop();
    shop.write("src/dev/NEW.cpy", PARTIAL);
    let mut terminal = Terminal::start(&shop, "dev/NEW.cpy");
    terminal.press("<down><f5>").sees("Is CST COST or CUSTOMER?").snapshot("hot_key_question");
    terminal.press("cus<enter>").sees("> customer name").sees("customer bill to name");
    terminal.sees("customer ship to name").snapshot("hot_key_search");
    terminal.press("<enter>").sees("05 CUST-NAME PIC X(35).").sees_no("Search:");
    terminal.press("<ctrl-u>").sees("05 CST-NAME").sees_no("[modified]");
    terminal.press("<alt-u><f2>").sees("Saved dev/NEW.cpy.");
    assert_eq!(shop.read("src/dev/NEW.cpy"), COMPLETED);
    let support = "src/dev/dd_support/NEW.cpy.toml";
    assert!(shop.read(support).contains("element = \"customer name\""));

    terminal.press("<ctrl-w><f2>").quit();
    assert!(!shop.read(support).contains("customer name"));
}

#[test]
fn completes_and_mends_c() {
    let shop = shop();
    let with = |member| format!("struct order {{\n    {member} /* kept */\n    int qty;\n}};\n");
    let standard = with("char cust_name[36];");
    check_keys(&shop, "new.h", (&with("char cust_name"), "<down><f5><enter>", &standard));
    check_keys(&shop, "old.h", (&with("char customer_name[31];"), "<down><f5>a", &standard));
}

#[test]
fn keys_typed_ahead_reach_each_step() {
    let shop = shop();
    let with_name = |declaration| ORDER.replace("CUST-NAME PIC X(30)", declaration);
    let misnamed = with_name("CUSTOMER-NAME PIC X(30)");
    let bill_to = "       01 ORDER-REC.\n           05 CUST-BILL-TO-NAME PIC X(35).\n";
    for (index, case) in [
        (PARTIAL, "<down><f5><down><enter><enter>", COMPLETED),
        (PARTIAL, "<down><ctrl-t>cus<enter> bill<enter>", bill_to),
        ("       01 ORDER-REC.\n           05\n", "<down><f5>cust name<enter>", COMPLETED),
        (&misnamed, "<alt-n><f5>a", &with_name("CUST-NAME     PIC X(35)")),
        (&misnamed, "<alt-n><f5>r", &with_name("CUSTOMER-NAME PIC X(35)")),
        (&misnamed, "<alt-n><f5>x", &misnamed),
        (&misnamed, "<alt-n><alt-a>", &with_name("CUSTOMER-NAME PIC X(35)")),
        (ORDER, "<alt-n><f5>c ship<enter>a", &with_name("CUST-SHIP-TO-NAME PIC X(35)")),
    ]
    .into_iter()
    .enumerate()
    {
        check_keys(&shop, &format!("CASE{index}.cpy"), case);
    }
}

#[test]
fn validating_walks_through_the_unresolved_and_proposes() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.press("v").sees("customer name is PIC X(35)").snapshot("hot_key_verdict");
    terminal.press("a").sees("no element fits VENDOR-RATING-CD").snapshot("hot_key_unknown");
    terminal.press("p").sees("vendor rating code").snapshot("proposal");
    terminal.press("<tab><tab>x<enter>").sees("'x' will not do for Size");
    terminal.press("<backspace>2<enter>").sees("Validated: no item is unresolved.");
    terminal.press("<f2>").quit();
    let audit = shop.json("audit dev");
    assert_eq!(audit["summary"]["percent"], 100.0);
    assert_eq!(audit["files"][0]["findings"][0]["code"], "proposed");
}

#[test]
fn the_dictionary_is_searched_and_filtered() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal
        .press("<f9>")
        .sees("4 elements")
        .press("cst nm")
        .sees("3 elements")
        .sees("> customer name");
    terminal.press("<alt-s>prop<enter>").sees("[status: proposed]").sees("0 elements");
    terminal.press("<alt-s><enter>").sees("3 elements").sees_no("[status").snapshot("dictionary");
}

#[test]
fn editing_goes_on_without_the_ded_and_catches_up() {
    let shop = shop();
    let (database, away) = (shop.path("ifd/.ndd"), shop.path("away"));
    fs::rename(&database, &away).unwrap();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal.sees("You can edit and save").press("<end> <f2>").sees("Saved dev/ORDER.cpy.");
    fs::rename(&away, &database).unwrap();
    terminal.sees("33.3% of 3 items").press("<alt-n><f5>").sees("Apply the standard");
}

#[test]
fn the_successor_of_a_retired_element_is_offered() {
    let shop = shop();
    shop.ndd("element retire 'customer bill to name' --successor 'customer name' -m one").ok();
    let [old, new] = ["CUST-BILL-TO-NAME PIC X(35)", "CUST-NAME PIC X(35)"].map(|it| record(&[it]));
    shop.write("src/dev/A.cpy", old);
    let mut terminal = Terminal::start(&shop, "dev/A.cpy");
    terminal.press("<down><f5>").sees("as customer name").press("a<f2>").sees("Saved").quit();
    assert!(shop.read("src/dev/A.cpy").split_whitespace().eq(new.split_whitespace()));
}

#[test]
fn the_one_key_fix_asks_first_where_bytes_are_redefined() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &REDEFINED);
    let mut terminal = Terminal::start(&shop, "dev/A.cpy");
    terminal.press("<down><alt-a>").sees("Another entry describes the same bytes");
    terminal.press("a<f2>").sees("Saved").quit();
    assert_eq!(shop.read("src/dev/A.cpy"), record(&REDEFINED).replace("30", "35"));
}
