//! Nothing typed is lost, and nothing else is changed.

use std::fs;
use std::io::Read;
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;

use super::terminal::is_restored;
use super::{ORDER, Terminal, shop};
use crate::common::Shop;

#[test]
fn a_signal_restores_the_terminal_and_keeps_the_text() {
    let shop = shop();
    for signal in [Signal::HUP, Signal::TERM] {
        let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
        terminal.press("<end> *> kept").sees("*> kept").signal(signal).ends();
        let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
        terminal
            .sees("were never saved")
            .snapshot("recovery")
            .press("c")
            .sees("+       01 ORDER-REC. *> kept");
        terminal.snapshot("difference").press("qr").sees("[modified]").press("<f10>d").ends();
    }
    Terminal::start(&shop, "dev/ORDER.cpy").press("<end> <f2>").sees("Saved").quit();
}

#[test]
fn a_kill_keeps_the_text() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal.press("<end>\x1b[200~ *> kept\x1b[201~").sees("*> kept");
    let is_kept = || {
        let copies = fs::read_dir(shop.path("home/.local/state/ndd/unsaved")).into_iter().flatten();
        copies.flatten().any(|copy| copy.path().extension().is_some_and(|ending| ending == "json"))
    };
    while !is_kept() {
        terminal.press("<ctrl-a>").sees(" 1:1 ").press("<right>").sees(" 1:2 ");
    }
    drop(terminal);
    Terminal::start(&shop, "dev/ORDER.cpy").sees("were never saved").press("r<f2>").quit();
    assert!(shop.read("src/dev/ORDER.cpy").contains("*> kept"));
}

#[test]
fn suspending_gives_the_terminal_back() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal.sees("ORDER-REC").press("<ctrl-z>").until("the shell's screen", is_restored);
    terminal.resume().sees("ORDER-REC").quit();
}

#[test]
fn a_change_on_disk_is_reloaded_or_asked_about() {
    let shop = shop();
    let (path, theirs) = ("src/dev/ORDER.cpy", |size| ORDER.replace("30", size));
    let mut terminal = Terminal::start(&shop, path);
    terminal.sees("X(30)");
    shop.write(path, theirs("31"));
    terminal.sees("X(31)").press("<end> *> mine").sees("mine");
    shop.write(path, theirs("32"));
    terminal.sees("The file has changed on disk.").press("<f2>").snapshot("changed_on_disk");
    terminal.press("c").sees("-           05 CUST-NAME PIC X(32).").press("qr").sees_no("mine");
    terminal.press("<ctrl-u>").sees("mine");
    shop.write(path, theirs("33"));
    terminal.press("<f2>").sees("Keep yours").press("k").sees("Saved").quit();
    assert_eq!(shop.read(path), theirs("31").replace("REC.", "REC. *> mine"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let shop = Shop::new();
    shop.write("src/dev/A\x1b]0;B\x07.cpy", "      * \x1b]0;title\x07\n       01 A PIC X.\n");
    let mut terminal = Terminal::start(&shop, "dev");
    terminal.sees("A␛]0;B␇.cpy").sees("* ␛]0;title␇").press("<enter>").sees("COBOL").quit();
    assert!(!terminal.written().contains("\x1b]") && !terminal.written().contains('\x07'));
}

#[test]
fn a_dropped_connection_ends_it_even_with_no_signal() {
    let shop = shop();
    let pty = portable_pty::native_pty_system().openpty(Default::default()).unwrap();
    // Not being its controlling terminal, the pseudo-terminal sends no SIGHUP.
    let tty = || {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        rustix::fs::open(pty.master.tty_name().unwrap(), flags, Mode::empty()).unwrap()
    };
    let mut child =
        shop.command("dev/ORDER.cpy").stdin(tty()).stdout(tty()).stderr(tty()).spawn().unwrap();
    let (mut screen, mut shown) = (pty.master.try_clone_reader().unwrap(), Vec::new());
    drop(pty.slave);
    while !shown.ends_with(b"33.3%") {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap();
        shown.extend(byte);
    }
    drop((screen, pty.master));
    let began = Instant::now();
    while child.try_wait().unwrap().is_none() {
        if began.elapsed() > Duration::from_secs(60) {
            child.kill().unwrap();
            panic!("it still runs");
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    Terminal::start(&shop, "dev/ORDER.cpy").press("<end> <f2>").sees("Saved").quit();
}

#[test]
fn a_long_burst_of_keys_arrives_whole() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    // While it is stopped, all of them queue up, as they do behind a stalled network.
    terminal.sees("33.3%").signal(Signal::STOP).settles();
    terminal.press(&"<down><up>".repeat(500)).press("<end> *> last").settles().resume();
    terminal.sees("*> last");
}

#[test]
fn a_key_that_comes_with_a_resize_is_not_held_back() {
    let shop = shop();
    let mut terminal = Terminal::start(&shop, "dev/ORDER.cpy");
    terminal.sees("33.3%");
    for column in 2..=18 {
        terminal.resize(80 + column, 24).press("<right>").sees(&format!(" 1:{column} "));
    }
}
