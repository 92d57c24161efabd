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

fn has_title(colour: u8) -> impl Fn(&vt100::Screen) -> bool {
    move |screen| screen.cell(0, 0).unwrap().bgcolor() == vt100::Color::Idx(colour)
}

/// A message may be wrapped anywhere.
fn says(text: &str) -> impl Fn(&vt100::Screen) -> bool {
    move |screen| screen.contents().replace([' ', '\n'], "").contains(&text.replace(' ', ""))
}

#[test]
fn a_wrong_setting_is_named_and_spoils_no_other() {
    let shop = shop();
    for (wrong, complaint) in [
        ("save = [\"hyper-k\"]", "workbench.toml:4: 'hyper-k' is not a key"),
        ("fly = []", "workbench.toml:4: 'fly' is not an action of [keys.editor]"),
        ("save = 2", "workbench.toml:4: keys.editor.save takes text in quotes"),
        ("[keys.attic]\nsave = []", "workbench.toml:5: 'attic' is not a place with keys"),
        ("[colours]\nall = 'red'", "workbench.toml:5: 'colours.all' is not a setting"),
    ] {
        shop.write(SETTINGS, format!("theme = '3270'\n[keys.editor]\nhot-key = 'ctrl-k'\n{wrong}"));
        let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
        terminal.until(complaint, says(complaint)).sees("F2 save  Ctrl-k dictionary");
        terminal.until("green", has_title(2)).quit();
    }
}

#[test]
fn a_damaged_file_is_named_and_the_workbench_starts() {
    let shop = shop();
    shop.write("home/.config/ndd/themes/cut.toml", "[styles]\ntitle = \"black on");
    shop.write("home/.config/ndd/themes/odd.toml", "[styles]\nkey = 'mauve'\ntitle = 'on 208'");
    for (settings, complaint, title) in [
        ("\ntheme = 'plaid'", "workbench.toml:2: 'plaid' is not a theme", 4),
        ("\n[keys.editor", "workbench.toml:2:", 4),
        ("format = 2", "upgrade ndd", 4),
        ("theme = 'cut'", "cut.toml:2:", 4),
        ("theme = 'odd'", "odd.toml:2: 'mauve' is not a colour", 208),
    ] {
        shop.write(SETTINGS, settings);
        let mut terminal = Terminal::start(&shop, "");
        terminal.until(complaint, says(complaint)).until("the title", has_title(title)).quit();
    }
}

#[test]
fn settings_are_read_and_stored_as_windows_saves_them() {
    let shop = shop();
    let forms: [fn(&str) -> Vec<u8>; 2] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let settings = |theme| format!("theme = \"{theme}\"\r\n[keys.browser]\r\naudit = \"z\"\r\n");
    for saved in forms {
        shop.write(SETTINGS, saved(&settings("mine")));
        shop.write("home/.config/ndd/themes/mine.toml", saved("[styles]\r\ntitle = 'on 208'\r\n"));
        let mut terminal = Terminal::start(&shop, "");
        terminal.sees("z audit").until("orange", has_title(208));
        terminal.press("<ctrl-x>t3270<enter>").until("green", has_title(2)).quit();
        assert_eq!(std::fs::read(shop.path(SETTINGS)).unwrap(), saved(&settings("3270")));
    }
}

#[test]
fn nothing_is_written_when_idle_and_little_on_a_key() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    let before = terminal.sees("33.3%").settles().written().len();
    assert_eq!(terminal.press("<up>").settles().written().len(), before);
    let written = terminal.press("<right>").sees(" 1:2 ").written();
    assert!(written.len() - before < 100, "{:?}", &written[before..]);
}

#[test]
fn a_theme_is_chosen_remembered_and_overridden() {
    let shop = shop();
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
