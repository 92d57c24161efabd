//! Other editors, and a DED on another host.

use std::fs;

use super::{ORDER, Terminal, picture, shop};
use crate::common::{NDD, Shop};

#[test]
fn a_second_editor_is_told_who_has_the_file_and_gets_it_afterwards() {
    let shop = shop();
    let mut first = Terminal::start(&shop, "dev/ORDER.cpy");
    first.press("<end> *> first").sees("*> first");
    let mut second = Terminal::start(&shop, "dev/ORDER.cpy");
    second.sees("[read-only]").sees(&format!("is being edited by {}", picture::user()));
    second.press("x").sees("error: read-only").sees_no("[modified]").sees_no("never saved");
    first.press("<f2>").quit();
    second.sees("*> first").press("x").sees("yours to change").sees_no("[read-only]");
    second.press("<end>, second<f2>").quit();
    assert_eq!(shop.read("src/dev/ORDER.cpy"), ORDER.replace("REC.", "REC. *> first, second"));
}

#[test]
fn editing_goes_on_while_another_hosts_ded_is_silent_and_catches_up() {
    let (central, branch) = (shop(), Shop::empty());
    branch.ndd(&format!("init ifd --ded ssh://central{}", central.path("ifd").display())).ok();
    branch.write("dev/ORDER.cpy", ORDER).ndd("link dev").ok();
    // While the file `down` is there, requests are lost on their way.
    let relay = "while read -r line; do [ -e down ] || printf '%s\\n' \"$line\"; done";
    branch.write("ssh", format!("shift 2; {relay} | {} \"$@\"", shell_words::quote(NDD)));
    let mut terminal =
        Terminal::with_environment(&branch, "dev/ORDER.cpy", &[("NDD_SSH", "sh ssh")]);
    terminal.sees("33.3% of 3 items").sees_no("[DED unreachable]");

    branch.write("down", "");
    terminal
        .sees("[DED unreachable]")
        .sees("the DED on central cannot be reached")
        .snapshot("unreachable");
    terminal
        .press("<down><down><end><ctrl-b><ctrl-b><backspace>5<f2>")
        .sees("Saved dev/ORDER.cpy.");
    assert_eq!(branch.read("dev/ORDER.cpy"), ORDER.replace("30", "35"));
    terminal.sees("size 35  record 45").press("<f5>").sees("error: the DED on central");

    central.ndd("element propose 'vendor rating code' --size 2").ok();
    fs::remove_file(branch.path("down")).unwrap();
    terminal.sees("100% of 3 items").sees_no("[DED unreachable]");
    terminal
        .press("<f5>")
        .sees("is customer name, and complies")
        .press("<f3><f6>")
        .sees("100% of 3 items");
}
