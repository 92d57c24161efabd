//! The file manager.

use super::{CUSTOMER, ORDER, Terminal, shop};
use crate::common::Shop;

#[test]
fn moves_filters_and_sorts() {
    let shop = shop();
    shop.write("src/dev/ADDRESS.cpy", CUSTOMER).write("src/dev/old/notes.txt", "Plain words.\n");
    let mut terminal = Terminal::start(&shop, "");
    terminal.sees("ndd  /").press("lG").sees("ORDER.cpy: 33.3%").snapshot("browser");
    terminal.press("/adr").sees("filter: adr  1/1").snapshot("filter").press("<enter><enter>");
    terminal.sees("ndd  dev/ADDRESS.cpy").press("<f3><f3>").sees("2/3").press("s").snapshot("sort");
    terminal.press("cj").sees("by compliance  2/3").sees("ORDER.cpy: 33.3%");
    terminal.press("gll").sees("notes.txt (not source)").sees("Plain words.");
    terminal.press("qhhjl").sees("ndd  /prod").resize(30, 8).sees("ndd needs 40x12");
    terminal.resize(160, 40).sees("      * The customer master record.").press("q").ends();
}

#[test]
fn goes_to_any_file_and_remembers_it() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.sees("71.4%").press("f").snapshot("go_to_file").press("dvord<enter>");
    terminal.sees("ndd  dev/ORDER.cpy").quit();
    Terminal::start(&shop, "").press("rord<enter>").sees("ndd  dev/ORDER.cpy").quit();
}

#[test]
fn the_command_line_completes_runs_and_remembers() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press(":cd d<tab><enter>").sees("ndd  /dev").press(":layo<tab>or<tab>");
    terminal
        .sees(":layout ORDER.cpy")
        .snapshot("command_line")
        .press("<enter>")
        .sees("VENDOR-RATING-CD");
    terminal.press("q ").sees("1 marked").press(":cat %s<enter>").sees("1-4 of 4");
    terminal
        .press("q:element app<tab>x --forma<tab>")
        .sees(":element approve x --format")
        .press("<f3>");
    terminal.press(":cd ../nowhere<enter>").sees("error:").quit();
    Terminal::start(&shop, "dev")
        .press(":<up><up><up><enter>")
        .sees("ndd  layout ORDER.cpy")
        .quit();
}

#[test]
#[ignore = "needs strace"]
fn no_command_is_forgotten_on_a_slow_disk() {
    let shop = shop();
    let mut terminal = Terminal::with_slow("fsync", &shop, "", &[]);
    terminal.press(":cd dev<enter>:cd ../prod<enter>:cd<enter>:<up><up>").sees(":cd ../prod");
    terminal.press("<f3>").quit();
    Terminal::start(&shop, "").press(":<up><up>").sees(":cd ../prod").press("<up>").sees(":cd dev");
}

#[test]
fn the_first_start_links_and_harvests() {
    let shop = Shop::empty();
    shop.write("copylib/ORDER.cpy", ORDER);
    assert_eq!(Terminal::start(&shop, "copylib").snapshot("first_start").press("q").ends(), 0);
    assert!(!shop.path("home/.local/share/ndd").exists());
    Terminal::start(&shop, "copylib")
        .press("h")
        .sees("ndd  /copylib")
        .sees("100% of 3 items")
        .quit();
    assert!(shop.ndd("search customer").ok().contains("customer name"));
}
