//! The audit view.

use std::fs;

use super::{CUSTOMER, ORDER, Terminal, shop};

#[test]
fn filters_findings_and_jumps_to_them() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("a").sees("Findings: 2").snapshot("audit");
    terminal
        .press("s")
        .sees("Findings: 1 [error]")
        .press("sss/vendor<enter>")
        .sees("Findings: 1 [vendor]");
    terminal.press("<enter>").sees("ndd  dev/ORDER.cpy").sees(" 4:12 ");
    terminal
        .press("<ctrl-w><f2><f3>")
        .sees("Findings: 0")
        .press("<f3><tab>jj")
        .sees("Findings: 0 in prod");
}

#[test]
fn follows_what_others_change() {
    for polls in ["", "1"] {
        let shop = shop();
        let mut terminal = Terminal::with_environment(&shop, "", &[("NDD_POLL", polls)]);
        terminal.press("<f6>").sees("Findings: 2").sees("71.4% of 7 items");
        terminal.until("polling only if asked for", |screen| {
            screen.contents().contains("polling") != polls.is_empty()
        });

        shop.write("draft", ORDER.replace("30", "35"));
        fs::rename(shop.path("draft"), shop.path("src/dev/ORDER.cpy")).unwrap();
        terminal.sees("85.7% of 7 items");
        shop.write("src/dev/a/b/CUST.cpy", CUSTOMER);
        terminal.sees("of 11 items");
        fs::remove_dir_all(shop.path("src/dev/a")).unwrap();
        terminal.sees("of 7 items");
        shop.ndd("element propose 'vendor rating code' --size 2").ok();
        terminal.sees("100% of 7 items");
        shop.write("src/test/CUST.cpy", CUSTOMER).ndd("link src/test").ok();
        terminal.sees("100% of 11 items");
        shop.ndd("validate test/CUST.cpy CUST-NBR 'customer name'").ok();
        terminal.sees("90.9% of 11 items").quit();
    }
}

#[test]
fn follows_a_linked_directory_that_is_made_anew() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("a").sees("of 7 items");
    fs::remove_dir_all(shop.path("src/dev")).unwrap();
    terminal.sees("of 4 items");
    shop.write("src/dev/ORDER.cpy", ORDER).write("next/CUST.cpy", CUSTOMER);
    terminal.sees("of 7 items").settles();
    fs::rename(shop.path("src/dev"), shop.path("last")).unwrap();
    fs::rename(shop.path("next"), shop.path("src/dev")).unwrap();
    terminal.sees("of 8 items").settles();
    shop.write("src/dev/ORDER.cpy", ORDER);
    terminal.sees("of 11 items").quit();
}
