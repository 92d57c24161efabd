//! Long commands on a terminal. Here they are long because the test holds the database.

use std::io::{Read, Write};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::common::{NDD, Shop};

#[test]
fn show_that_they_work_and_stop_on_ctrl_c() {
    let shop = Shop::new();
    shop.write("src/dev/CUST.cpy", "       01 CUST-REC.\n           05 CUST-NAME PIC X(35).\n");
    shop.write("new.csv", "name\nvendor name\n");
    let holder = rusqlite::Connection::open(shop.path("ifd/.ndd/ded.sqlite")).unwrap();
    holder.execute_batch("BEGIN IMMEDIATE").unwrap();
    for (arguments, doing) in [("harvest --approve", "Harvesting"), ("import new.csv", "Importing")]
    {
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(NDD);
        command.args(arguments.split(' '));
        command.cwd(shop.path(""));
        command.env("TERM", "xterm");
        shop.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);

        let (mut output, mut keys) =
            (pty.master.try_clone_reader().unwrap(), pty.master.take_writer().unwrap());
        let mut terminal = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
        let (mut bytes, mut has_shown) = ([0; 4096], false);
        while let Ok(count @ 1..) = output.read(&mut bytes) {
            terminal.process(&bytes[..count]);
            if !has_shown && terminal.screen().contents().contains(doing) {
                has_shown = true;
                keys.write_all(b"\x03").unwrap();
            }
        }
        let screen = terminal.screen().contents();
        assert!(has_shown && screen.contains("stopped before the end"), "{screen}");
        assert_eq!(child.wait().unwrap().exit_code(), 130);
    }
    drop(holder);
    shop.ndd("search name").exits(1);
}
