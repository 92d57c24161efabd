//! Managing the dictionary.

use super::{Terminal, shop};

#[test]
fn a_change_is_tried_proposed_and_approved_with_its_impact_in_view() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("dcust name<enter>").sees("Used by 2 items").snapshot("element");
    terminal.press("<enter>").sees("ndd  dev/ORDER.cpy").sees(" 3:12 ").press("<f3>");
    terminal
        .press("i<tab>50<enter>")
        .sees("must become PIC X(50)")
        .snapshot("what_if")
        .press("q<f3>");
    terminal.press("cLonger names<tab><tab>40").sees("CHAR(40)").snapshot("change");
    terminal.press("<enter>").sees("Proposed version 2 of customer name.");
    terminal.press("q<tab>").sees("> customer name").snapshot("proposals");
    terminal.press("<enter>").sees("size 113 -> 118").snapshot("approval");
    terminal.press("e<tab><tab>45<enter>").sees("of customer name is standard.");
    terminal.sees("Nothing waits").press("<f6>").sees("but customer name is PIC X(45)").quit();
}

#[test]
fn proposals_are_rejected_and_approved_in_bulk() {
    let shop = shop();
    for name in ["vendor city", "vendor name", "vendor number"] {
        shop.ndd(&format!("element propose '{name}'")).ok();
    }
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("<ctrl-x>p<enter>rNot needed<enter>").sees("vendor city is rejected.");
    terminal.press("*<enter>").sees("Decide on 2 proposals").snapshot("approval_bulk");
    terminal.press("a<enter>").sees("Decided on 2 proposals.").sees("Nothing waits").quit();
    assert!(shop.ndd("inbox").ok().contains("Not needed"));
}

#[test]
fn elements_are_retired_and_merged() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("dbill<enter>r").snapshot("retire").press("scust name<enter>Unused<enter>");
    terminal.sees("Use customer name in its place.").press("q<ctrl-u>ship<enter>Mcust name<enter>");
    terminal
        .press("The same<enter>")
        .sees("Merged customer ship to name into customer name.")
        .quit();
    let findings = &shop.json("audit prod")["files"][0]["findings"];
    assert_eq!(
        [&findings[0]["code"], &findings[1]["line"]],
        [&serde_json::json!("outdated"), &6.into()]
    );
}

#[test]
fn a_note_from_the_hot_key_reaches_the_inbox() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal
        .press("<alt-n><f5>mMay it stay at 30?")
        .snapshot("note")
        .press("<enter>")
        .sees("[inbox: 1]");
    terminal.press("<ctrl-x>m").sees("May it stay at 30?").snapshot("inbox");
    terminal.press("<enter>").sees("r reply").sees_no("[inbox").snapshot("message");
    terminal.press("rIt may not.<enter>").sees("[inbox: 1]").quit();
    assert!(shop.ndd("inbox").ok().contains("It may not."));
}

#[test]
fn an_item_is_waived_and_the_waiver_lifted() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal
        .press("a")
        .sees("Findings: 2")
        .press("W")
        .snapshot("waive")
        .press("Old tapes<enter>")
        .sees("85.7%");
    terminal.press("<f9><backtab><backtab>").sees("Old tapes").snapshot("waivers");
    terminal
        .press("<alt-r>The tapes are gone<enter>")
        .sees("as mandatory")
        .press("<f3>")
        .sees("71.4%")
        .quit();
}

#[test]
fn words_and_classes_are_managed() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("d<tab><tab><tab>zeppelin<alt-n><tab>ZPLN").sees("ZPLN").snapshot("word_form");
    terminal
        .press("<enter>")
        .sees("> zeppelin")
        .snapshot("words")
        .press("<enter>")
        .snapshot("word_actions");
    terminal.press("ry").sees("Removed the word zeppelin.");
    terminal.press("<tab>tonnage<alt-n><tab><tab><tab>12").sees("(12)").snapshot("class_form");
    terminal.press("<enter>").sees("> tonnage").snapshot("classes").quit();
    assert!(shop.ndd("element propose 'order tonnage'").ok().contains("12"));
}

#[test]
fn a_file_is_generated_from_a_new_group() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.press("d<backtab><backtab><backtab>mailing label<alt-n><tab>One envelope.<enter>");
    terminal.sees("> mailing label").press("<enter>acust name<enter><enter>").sees("has 1 member.");
    terminal.press("acust nbr<enter>2<enter>").sees("2 times").snapshot("group");
    terminal
        .press("q")
        .sees("2 members")
        .snapshot("groups")
        .press("<alt-g><tab>ML")
        .sees("ML-CUST-NAME");
    terminal
        .snapshot("generate")
        .press("<enter>")
        .sees("ndd  dev/mailing_label.cpy")
        .sees("100% of 2 items");
}

#[test]
fn the_dictionary_goes_out_and_comes_in() {
    let shop = shop();
    shop.write("bad.csv", "name,size\nvendor name,wide\n")
        .write("good.csv", "name,size\nvendor name,20\n");
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("d<ctrl-x>ibad.csv<enter>").sees("bad.csv:2:");
    terminal.press("q<ctrl-u>good.csv<enter>").sees("It would make").snapshot("import");
    assert!(!shop.ndd("export").ok().contains("vendor name"));
    terminal.press("<enter>").sees("5 elements").press("<ctrl-x>w<right>").snapshot("export");
    terminal.press("<enter>").sees("Wrote").press("<ctrl-x>we<enter>").sees("already").quit();
    assert!(shop.read("elements.csv").contains("vendor name"));
}
