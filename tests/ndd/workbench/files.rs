//! The browser's file commands.

use super::{CUSTOMER, ORDER, Terminal, shop};

#[test]
fn a_new_file_asks_for_its_name_language_and_type() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.sees("33.3%").press("n").snapshot("new_file").press("LABEL<tab><tab>VSAM<enter>");
    terminal.sees("ndd  dev/LABEL.cpy").sees("Tab goes to area A");
    terminal.press("<tab>01 LABEL-REC.<enter><f5>cust name<enter><f2>").quit();
    assert!(shop.read("src/dev/LABEL.cpy").contains("05 CUST-NAME PIC X(35)."));
    assert!(shop.read("src/dev/dd_support/LABEL.cpy.toml").contains("file_type = \"VSAM\""));
}

#[test]
fn files_are_copied_compared_moved_removed_and_brought_back() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.sees("33.3%").press("c").snapshot("copy").press("A.cpy<enter>").sees("Copied");
    terminal
        .press("*=")
        .sees("The texts are the same.")
        .press("q+old<enter>")
        .sees("Made dev/old.");
    terminal.press("G k mold<enter>").sees("Moved dev/A.cpy, dev/ORDER.cpy to dev/old.");
    terminal
        .press("lD")
        .sees("Remove dev/old/A.cpy?")
        .sees("33.3% of 6")
        .snapshot("remove")
        .press("y")
        .sees("Removed");
    assert!(!shop.path("src/dev/old/A.cpy").exists());
    terminal.press("u").sees("Brought back dev/old/A.cpy.").quit();
    assert_eq!(shop.read("src/dev/old/A.cpy"), ORDER);
}

#[test]
fn a_directory_is_linked_and_harvested() {
    let shop = shop();
    shop.write("more/VENDOR.cpy", CUSTOMER.replace("CUST", "VENDOR"));
    let mut terminal = Terminal::start(&shop, "");
    terminal.sees("71.4%").press("L").snapshot("link").press("more<enter>").sees("of 11 items");
    terminal
        .press("A")
        .snapshot("harvest")
        .press("a")
        .sees("Harvested")
        .sees("90.9% of 11 items")
        .quit();
}

#[test]
fn going_back_from_a_file_finds_it_selected() {
    let shop = shop();
    shop.write("src/dev/A.cpy", CUSTOMER);
    Terminal::start(&shop, "dev/ORDER.cpy").press("<f3>").sees("> ORDER.cpy").quit();
}

#[test]
fn the_rules_of_the_command_line_hold() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.sees("33.3%").press("cnone/<enter>").sees("there is no directory dev/none");
    terminal.press("<f3>").quit();

    std::os::unix::fs::symlink("../prod/CUST.cpy", shop.path("src/dev/DOOR.cpy")).unwrap();
    Terminal::start(&shop, "dev/DOOR.cpy").sees("read-only").quit();

    let demo = crate::common::Shop::demo();
    let mut terminal = Terminal::start(&demo, "vendor");
    terminal.sees("PCLNMAN.cpy").press("/PCLNMAN<enter>T").sees("Prefix").press("<enter>");
    terminal.sees("Wrote").sees("100% of").quit();
}
