//! Changing production.

use super::{CUSTOMER, Terminal, picture, shop};

const PROGRAM: &str = "       IDENTIFICATION DIVISION.
       PROGRAM-ID. BILLING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY CUST.
";

#[test]
fn from_check_out_through_a_proposal_to_check_in_and_approval() {
    let shop = shop();
    shop.write("src/prod/BILLING.cbl", PROGRAM);
    let mut terminal = Terminal::start(&shop, "prod/CUST.cpy");
    terminal.sees("100%").press("<alt-g>6<enter>").snapshot("read_only");
    terminal.press("<alt-o>").snapshot("check_out").press("<tab>CR-7<enter>");
    terminal.sees("ndd  dev/CUST.cpy").sees(" 6:12 ").sees("Alt-c check in");

    terminal.press("<end><enter>05 CUST-LOYALTY-CD PIC X(2).<f5>").sees("no element fits");
    terminal.press("p").sees("customer loyalty code").press("<tab>LYLTY<enter>");
    terminal.sees("05 CUST-LYLTY-CD").sees("100% of 5 items, 1 warning");
    terminal.press("<f2><f6>").sees("W dev/CUST.cpy:7 CUST-LYLTY-CD").press("<f3>");

    terminal
        .press("<alt-c>")
        .sees("layout-breaking")
        .sees("1 program to recompile")
        .snapshot("check_in");
    terminal.press("<enter>").snapshot("check_in_reason").press("For the loyalty scheme<enter>");
    terminal.sees("set 'Break it' to yes");
    assert_eq!(shop.read("src/prod/CUST.cpy"), CUSTOMER);
    terminal.press("<tab>y<enter>").sees("prod/CUST.cpy is now at version 2.");
    assert!(shop.read("src/prod/CUST.cpy").contains("05 CUST-LYLTY-CD"));

    terminal.press("<ctrl-x>p").sees("> customer loyalty code").press("<enter>");
    terminal.sees("Used already by 2 items in 2 files").snapshot("approval_new");
    terminal.press("a<enter>").sees("Version 1 of customer loyalty code is standard.");
    terminal.press("<f3>").sees("100% of 5 items").sees_no("1 warning");

    terminal.press("<alt-l>").sees("History of prod/CUST.cpy").sees("CR-7").snapshot("history");
    terminal
        .press("<f3><f3>")
        .sees("ndd  /prod")
        .press("B")
        .sees("layout-breaking")
        .snapshot("back_out");
    terminal.press("<enter>Too soon<tab>y<enter>").sees("now at version 3.").quit();
    assert_eq!(shop.read("src/prod/CUST.cpy"), CUSTOMER);
}

#[test]
fn the_browser_shows_the_holder_and_what_changed_behind_its_back() {
    let (shop, user) = (shop(), picture::user());
    let mut terminal = Terminal::start(&shop, "prod");
    terminal.sees("CUST.cpy: 100%");
    shop.ndd("checkout prod/CUST.cpy dev").ok();
    terminal.sees(&format!("@{user:.8}")).sees(&format!("checked out by {user}"));
    terminal
        .press("o")
        .sees("Cancel the check-out")
        .press("c")
        .sees("Your copy stays")
        .sees_no("@");

    shop.write("src/prod/CUST.cpy", CUSTOMER.replace("9(8)", "9(9)"));
    terminal.sees("changed!").sees("changed outside ndd").press("j").snapshot("drift");
    terminal.press("H<alt-a>An urgent mend<enter>").sees("Accepted that").press("<f3>");
    terminal.sees("ndd  /prod").sees_no("changed!");
    std::fs::remove_file(shop.path("src/prod/CUST.cpy")).unwrap();
    terminal.sees("1 removed outside ndd!").quit();
}

#[test]
fn where_used_opens_the_line_of_a_program() {
    let shop = shop();
    shop.write("src/dev/BILLING.cbl", PROGRAM);
    let mut terminal = Terminal::start(&shop, "prod");
    terminal.press("w").sees("1 program to recompile").snapshot("where_used");
    terminal.press("<enter>").sees("ndd  dev/BILLING.cbl").sees(" 5:8 ").quit();
}

#[test]
fn a_copy_that_was_left_behind_hides_no_program_and_can_be_checked_out_again() {
    let shop = shop();
    shop.write("src/dev/BILLING.cbl", PROGRAM).write("src/dev/CUST.cpy", CUSTOMER);
    std::fs::create_dir(shop.path("work")).unwrap();
    shop.ndd("checkout prod/CUST.cpy work").ok();
    assert!(shop.ndd("checkin work/CUST.cpy -m same").ok().contains("dev/BILLING.cbl"));

    let mut terminal = Terminal::start(&shop, "dev/CUST.cpy");
    terminal.sees("100%").press("<alt-o>").sees("Check out prod/CUST.cpy").press("<enter>");
    terminal.sees("ndd  dev/CUST.cpy").sees("Alt-c check in").quit();
}
