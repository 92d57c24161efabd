//! What an installation brings, and good manners in a pipe.

use std::process::{Command, Stdio};

use crate::common::{NDD, Shop};

#[test]
fn bash_completes_commands_and_options() {
    let shop = Shop::empty();
    shop.write("ndd.bash", shop.ndd("completions bash").ok());
    let script = ". ./ndd.bash; COMP_WORDS=(ndd checkin --br); COMP_CWORD=2; \
                  _ndd ndd --br checkin; echo ${COMPREPLY[@]}";
    let completed = shop.run(Command::new("bash").args(["-c", script]).current_dir(shop.path("")));
    assert_eq!(completed.ok(), "--breaking\n");
}

#[test]
fn output_that_nobody_reads_ends_quietly() {
    let shop = Shop::demo();
    for command in ["tree", "audit", "audit --format json", "export", "completions zsh", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = shop.run(shop.command(command).stdout(Stdio::from(writer)));
        assert!(outcome.stderr.is_empty() && matches!(outcome.code, Some(0 | 1)), "{outcome:?}");
    }
}

#[test]
#[ignore = "needs dpkg-dev and systemd-analyze"]
fn the_debian_package_holds_a_working_ndd_and_its_unit() {
    let shop = Shop::empty();
    let build = concat!(env!("CARGO_MANIFEST_DIR"), "/.ci/debian/build");
    let script = format!(
        "set -e; NDD={NDD} {build} . >/dev/null; dpkg-deb --extract ndd_*.deb root; \
         root/usr/bin/ndd demo sample; dpkg-deb --field ndd_*.deb Depends; \
         sed \"s|/usr/bin/ndd|$PWD/root&|\" root/lib/systemd/system/ndd.service >ndd.service; \
         systemd-analyze verify --man=no ./ndd.service 2>&1"
    );
    let said = shop.run(Command::new("sh").args(["-c", &script]).current_dir(shop.path(""))).ok();
    assert!(said.starts_with("$SHOP/sample/ifd\nlibc6") && !said.contains("ndd.service"), "{said}");
    for file in
        ["man/man1/ndd-checkin.1.gz", "bash-completion/completions/ndd", "doc/ndd/docs/audit.md"]
    {
        assert!(shop.path("root/usr/share").join(file).is_file(), "{file}");
    }
}

#[test]
fn a_misused_option_is_quoted_harmlessly() {
    let said = Shop::empty().ndd("layout A --margins 'a\rb\u{9b}'").exits(2).stderr;
    assert!(said.contains("a\u{240d}b\u{fffd}") && !said.contains(['\r', '\u{9b}']), "{said:?}");
}
