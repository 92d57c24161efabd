//! Keys, themes and terminals.

use super::{Terminal, shop};

const SETTINGS: &str = "home/.config/ndd/workbench.toml";

#[test]
fn function_keys_of_other_terminals_and_their_twins_work() {
    let shop = shop();
    let putty = ["\x1b[11~", "\x1b[13~", "\x1b[15~", "\x1b[12~", "\x1b[21~"];
    let linux_console = ["\x1b[[A", "\x1b[[C", "\x1b[[E", "\x1b[[B", "\x1b[21~"];
    let twins = ["<alt-h>", "<ctrl-g>", "<ctrl-t>", "<ctrl-x><ctrl-s>", "<ctrl-q>"];
    for [help, back, hot_key, save, quit] in [putty, linux_console, twins] {
        let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
        terminal
            .press(help)
            .sees("ndd  Help")
            .press(back)
            .press("<down>")
            .press(hot_key)
            .sees("complies");
        assert_eq!(terminal.press(back).press(save).sees("Saved").press(quit).ends(), 0);
    }
}

#[test]
fn keys_are_rebound() {
    let shop = shop();
    shop.write(SETTINGS, "[keys.editor]\nhot-key = [\"ctrl-k\"]\n");
    Terminal::start(&shop, "dev/ORDER.cpy")
        .sees("Ctrl-k dictionary")
        .press("<down><ctrl-k>")
        .sees("complies");
}

#[test]
fn a_wrong_setting_is_named() {
    let shop = shop();
    for (settings, complaint) in [
        ("[keys.editor]\nhot-key = [\"hyper-k\"]", ":2: 'hyper-k' is not a key"),
        ("[keys.editor]\nfly = []", "'fly' is not an action"),
        ("[keys.pager]\nsave = []", "'save' is not in [keys.pager]"),
        ("theme = \"plaid\"", "'plaid' is not a theme"),
        ("format = 2", "upgrade ndd"),
    ] {
        shop.write(SETTINGS, settings);
        let mut terminal = Terminal::start(&shop, "");
        assert_eq!(terminal.ends(), 2);
        assert!(terminal.written().contains(complaint), "{}", terminal.written());
    }
}

#[test]
fn a_theme_is_chosen_remembered_and_overridden() {
    let shop = shop();
    let has_title = |colour| {
        move |screen: &vt100::Screen| {
            screen.cell(0, 0).unwrap().bgcolor() == vt100::Color::Idx(colour)
        }
    };
    let mut terminal = Terminal::start(&shop, "");
    terminal
        .press("<ctrl-x>t")
        .snapshot("themes")
        .press("3270<enter>")
        .until("green", has_title(2))
        .quit();
    shop.write("home/.config/ndd/themes/3270.toml", "[styles]\ntitle = \"black on 208\"");
    Terminal::start(&shop, "").until("orange", has_title(208));
}

#[test]
fn a_plain_terminal_gets_ascii_and_no_colour() {
    let shop = shop();
    let mut terminal =
        Terminal::with_environment(&shop, "dev", &[("LANG", "C"), ("NO_COLOR", "1")]);
    terminal.snapshot("ascii").press("a").sees("Findings: 2").quit();
    let written = terminal.written();
    assert!(written.is_ascii());
    let styles = written.split("\x1b[0;").skip(1).filter_map(|rest| rest.split_once('m'));
    assert!(styles.flat_map(|(codes, _)| codes.split(';')).all(|code| code.len() == 1));
}
