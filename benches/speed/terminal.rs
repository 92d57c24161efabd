//! The workbench in a pseudo-terminal, with the time at which each screen arrived.

use std::io::{Read, Write};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, unbounded};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::Result;
use crate::shop::Ifd;

const PATIENCE: Duration = Duration::from_secs(60);
const SIZE: PtySize = PtySize { rows: 40, cols: 120, pixel_width: 0, pixel_height: 0 };

pub const F3: &str = "\x1bOR";
pub const F5: &str = "\x1b[15~";
pub const F6: &str = "\x1b[17~";
pub const F9: &str = "\x1b[20~";
pub const DOWN: &str = "\x1b[B";
pub const PAGE_DOWN: &str = "\x1b[6~";
pub const BACKSPACE: &str = "\x7f";

pub struct Terminal {
    pub started: Instant,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<(Instant, Vec<u8>)>,
    parser: vt100::Parser,
    /// When the last bytes that the parser has seen were read.
    painted: Instant,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    pub fn start(ifd: &Ifd, path: &str, variables: &[(&str, &str)]) -> Result<Self> {
        // With no past, no workbench offers to recover what an earlier one left unsaved.
        let home = ifd.shop.vacant("home")?.anchor;
        std::fs::create_dir(home)?;
        let pty = native_pty_system().openpty(SIZE)?;
        let mut command = CommandBuilder::new(&ifd.shop.ndd);
        command.arg(ifd.anchor.join(path));
        command.cwd(&ifd.shop.root);
        command.env_clear();
        ifd.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let (mut screen, (sender, output)) = (pty.master.try_clone_reader()?, unbounded());
        thread::spawn(move || {
            let mut bytes = vec![0; 1 << 16];
            while let Ok(count @ 1..) = screen.read(&mut bytes) {
                let _ = sender.send((Instant::now(), bytes[..count].to_vec()));
            }
        });
        let parser = vt100::Parser::new(SIZE.rows.try_into()?, SIZE.cols.try_into()?, 0);
        let (keyboard, started) = (pty.master.take_writer()?, Instant::now());
        let child = pty.slave.spawn_command(command)?;
        Ok(Self { started, child, keyboard, output, parser, painted: started, _master: pty.master })
    }

    pub fn screen(&self) -> String {
        self.parser.screen().contents()
    }

    /// When the screen first was as wanted.
    pub fn until(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<Instant> {
        let deadline = Instant::now() + PATIENCE;
        while !is_wanted(&self.screen()) {
            let Ok((at, bytes)) = self.output.recv_deadline(deadline) else {
                return Err(format!("the workbench stays at:\n{}", self.screen()).into());
            };
            self.parser.process(&bytes);
            self.painted = at;
        }
        Ok(self.painted)
    }

    pub fn sees(&mut self, text: &str) -> Result<Instant> {
        self.until(|screen| screen.contains(text))
    }

    /// From a key to the screen that answers it.
    pub fn press(&mut self, key: &str, is_answer: impl Fn(&str) -> bool) -> Result<Duration> {
        let pressed = Instant::now();
        self.keyboard.write_all(key.as_bytes())?;
        let waited = self.until(is_answer)?.checked_duration_since(pressed);
        waited.ok_or_else(|| format!("{key:?} was answered before it was pressed").into())
    }

    /// Lets time pass, and takes in what was painted meanwhile.
    pub fn rest(&mut self, time: Duration) {
        thread::sleep(time);
        self.output.try_iter().for_each(|(_, bytes)| self.parser.process(&bytes));
    }

    /// What the living threads have used so far, as Linux's scheduler counts it.
    pub fn cpu(&self) -> Result<Duration> {
        let pid = self.child.process_id().ok_or("the workbench has ended")?;
        let used = |thread: std::io::Result<std::fs::DirEntry>| {
            let counts = std::fs::read_to_string(thread?.path().join("schedstat"))?;
            Ok(Duration::from_nanos(counts.split(' ').next().unwrap_or_default().parse()?))
        };
        std::fs::read_dir(format!("/proc/{pid}/task"))?.map(used).sum()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
