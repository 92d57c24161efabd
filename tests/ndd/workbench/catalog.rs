//! The catalog in the dictionary view.

use super::{Terminal, shop};

#[test]
fn entries_are_added_linked_reported_and_removed() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "");
    terminal.press("d<backtab>").sees("CUST-REC").snapshot("catalog");
    terminal.press("INQUIRY<alt-n>screen<enter><tab>Shows a customer.").snapshot("entry_form");
    terminal
        .press("<enter>")
        .sees("> INQUIRY")
        .press("<enter>a")
        .sees("screen:INQUIRY")
        .snapshot("entry_verbs");
    terminal.press("shows<enter>an element<enter>cust name<enter>").sees("Linked:");
    terminal.press("j").sees("element customer name").snapshot("entry");
    terminal
        .press("<enter>")
        .sees("Element customer name")
        .press("Li")
        .sees("screen INQUIRY")
        .snapshot("catalog_report");
    terminal.press("qqqe<tab>Shows one customer.<enter>").sees("Stored screen:INQUIRY.");
    assert!(shop.ndd("catalog show screen:INQUIRY").ok().contains("Shows one customer."));
    terminal
        .press("d<enter>")
        .sees("It has no links.")
        .press("Dy")
        .sees("Removed screen:INQUIRY.")
        .quit();
}
