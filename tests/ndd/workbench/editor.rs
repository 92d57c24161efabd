//! Typing.

use super::{ORDER, Terminal, check_keys, shop};
use crate::common::Shop;

#[test]
fn shows_findings_and_figures_as_one_types() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal.press("<alt-n>").sees("offset 8  size 30  record 40").snapshot("editor");
    terminal
        .press("<ctrl-s>name")
        .snapshot("find")
        .press("<f3><alt-r><tab>NM")
        .snapshot("replace")
        .press("<f3>");
    terminal.press("<end><ctrl-b><ctrl-b><backspace>5").sees("size 35  record 45").sees("66.7%");
    terminal.press("<f3>").snapshot("unsaved_changes").press("c<f1>").snapshot("help");
    terminal.press("q<f4>").snapshot("palette").press("header<enter>").snapshot("header");
    terminal.press("Orders<enter><f10>s").ends();
    assert!(shop.read("src/dev/dd_support/ORDER.cpy.toml").contains("description = \"Orders\""));
    assert_eq!(shop.read("src/dev/ORDER.cpy"), ORDER.replace("30", "35"));
}

#[test]
fn a_wide_terminal_shows_the_layout_beside_the_text() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal
        .sees("33.3%")
        .resize(160, 24)
        .sees("│      8     30  CUST-NAME is PIC X(30), but")
        .quit();
}

#[test]
fn keys_change_the_text() {
    let shop = Shop::new();
    for case in [
        ("", "one two three<ctrl-u>", "one two \n"),
        ("", "one two<ctrl-u><ctrl-u><alt-u>", "one \n"),
        ("a b\n", "<alt-f><alt-d>c", "a c\n"),
        ("a\nb\n", "<ctrl-k><ctrl-k><down><ctrl-y>", "b\na\n"),
        ("a\nb\nc\n", "<shift-down><shift-down><ctrl-w><down><ctrl-y>", "c\na\nb\n"),
        ("  a\n", "<end><enter>b<alt-y>", "  a\n  b\n  b\n"),
        ("abc", "<alt-i>xy", "xyc"),
        ("a\t \u{7}b  \n", "<end>c", "a\t \u{7}b  c\n"),
        ("", "\x1b[200~a\r  b\x1b[201~", "a\n  b\n"),
        ("a\nb\nc\n", "<alt-g>3<enter>x", "a\nb\nxc\n"),
        ("Ab\nab\nAB\n", "<ctrl-s>ab<ctrl-s><ctrl-s><enter>x", "Ab\nab\nxAB\n"),
        ("a a\na a\n", "<alt-r>a<tab>aa<enter>yna", "aa a\naa aa\n"),
    ] {
        check_keys(&shop, "keys.h", case);
    }
}

#[test]
fn columns_73_to_80_stay_in_place() {
    let shop = Shop::new();
    let card = |code: &str| format!("{code:<72}CUST0010\n");
    let before = card("000100 01 REC PIC X.");
    let full = card(&format!("000100 01 REC PIC X{:>53}", "."));
    for case in [
        (&*before, "<alt-g>1<enter><alt-f>MY-", &*card("000100 01 MY-REC PIC X.")),
        (&before, "<end><backspace>(5).", &card("000100 01 REC PIC X(5).")),
        (&before, "<alt-;>", &card("000100*01 REC PIC X.")),
        (&before, "<alt-;><alt-;>", &before),
        (&before, "<end><enter>X", &format!("{before}       X\n")),
        (&before, "<alt-r>REC<tab>RECORD-1<enter>a", &card("000100 01 RECORD-1 PIC X.")),
        (&full, "<alt-g>1<enter>X", &full),
    ] {
        check_keys(&shop, "CARD.cpy", case);
    }
}

#[test]
fn opens_new_included_and_read_only_files() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/NEW.cpy");
    terminal.sees("[new]").press("<tab>COPY ORDER.<f2><alt-.>").sees("ndd  dev/ORDER.cpy");
    terminal.press("<f3>").sees("ndd  dev/NEW.cpy").quit();
    assert_eq!(shop.read("src/dev/NEW.cpy"), "       COPY ORDER.\n");

    let mut terminal = Terminal::start(&shop, "prod/CUST.cpy");
    terminal.sees("[read-only]").press("x").sees("error: read-only").sees("production").quit();
}

#[test]
fn the_users_editor_is_audited_on_return() {
    mend_in_the_users_editor(Terminal::with_environment);
}

#[test]
#[ignore = "needs strace"]
fn keys_typed_as_soon_as_the_screen_is_handed_over_reach_the_users_editor() {
    mend_in_the_users_editor(|shop, file, editor| Terminal::with_slow("ioctl", shop, file, editor));
}

fn mend_in_the_users_editor(start: impl Fn(&Shop, &str, &[(&str, &str)]) -> Terminal) {
    let shop = shop();
    shop.write("mend", "read size; sed \"s/30/$size/\" \"$1\" > mended; cat mended > \"$1\"");
    let mut terminal = start(&shop, "dev/ORDER.cpy", &[("EDITOR", "sh mend")]);
    terminal
        .sees("33.3%")
        .press("<ctrl-x>e")
        .until("the editor's turn", super::terminal::is_restored);
    terminal.press("35<enter>").sees("PIC X(35)").sees("66.7%").quit();
}

#[test]
fn code_after_a_comment_is_indented_as_code_and_a_new_file_ends_its_last_line() {
    let shop = shop();
    let commented = "       01  REC.\n           05  A PIC X.\n      * More.\n";
    shop.write("src/dev/A.cpy", commented).write("src/dev/B.cpy", "");
    let mut terminal = Terminal::start(&shop, "dev/A.cpy");
    terminal.press("<alt-g>3<enter><end><enter>05  B PIC X.<f2>").sees("Saved").quit();
    assert_eq!(shop.read("src/dev/A.cpy"), format!("{commented}           05  B PIC X.\n"));
    Terminal::start(&shop, "dev/B.cpy").press("<tab>01 B PIC X.<f2>").sees("Saved").quit();
    assert!(shop.read("src/dev/B.cpy").ends_with("01 B PIC X.\n"));
}
