//! The real binary in a pseudo-terminal. Tests wait for what the screen shows, never for a time.

use std::io::{Read, Write};
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};
use std::{fs, thread};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, WaitOptions, kill_process, waitpid};

use super::picture;
use crate::common::{NDD, Shop};

const TICK: Duration = Duration::from_millis(100);
/// A wait fails after so many ticks in a row at which the program slept and wrote nothing. On a
/// loaded machine it is waiting for a core instead, and those ticks do not count.
const IDLE_TICKS: u32 = 100;
/// A screen that has stood still for so many is taken as finished.
const SETTLED_TICKS: u32 = 8;
const LONGEST_WAIT: Duration = Duration::from_secs(120);

/// What xterm sends.
const KEYS: &[(&str, &str)] = &[
    ("f1", "\x1bOP"),
    ("f2", "\x1bOQ"),
    ("f3", "\x1bOR"),
    ("f4", "\x1bOS"),
    ("f5", "\x1b[15~"),
    ("f6", "\x1b[17~"),
    ("f9", "\x1b[20~"),
    ("f10", "\x1b[21~"),
    ("enter", "\r"),
    ("tab", "\t"),
    ("backtab", "\x1b[Z"),
    ("backspace", "\x7f"),
    ("up", "\x1b[A"),
    ("down", "\x1b[B"),
    ("right", "\x1b[C"),
    ("end", "\x1b[F"),
    ("shift-down", "\x1b[1;2B"),
];

struct Output {
    parser: vt100::Parser,
    bytes: Vec<u8>,
    has_ended: bool,
}

pub struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Arc<(Mutex<Output>, Condvar)>,
    root: String,
}

impl Terminal {
    pub fn start(shop: &Shop, arguments: &str) -> Self {
        Self::with_environment(shop, arguments, &[])
    }

    pub fn with_environment(shop: &Shop, arguments: &str, variables: &[(&str, &str)]) -> Self {
        Self::run(CommandBuilder::new(NDD), shop, arguments, variables)
    }

    /// One system call always comes late, as it may on a busy machine or a network's disk.
    pub fn with_slow(call: &str, shop: &Shop, arguments: &str, variables: &[(&str, &str)]) -> Self {
        let mut strace = CommandBuilder::new("/usr/bin/strace");
        let options =
            format!("-Df -o /dev/null -e trace={call} -e inject={call}:delay_enter=100ms");
        strace.args(options.split(' '));
        strace.arg(NDD);
        Self::run(strace, shop, arguments, variables)
    }

    /// It returns once the workbench has the terminal, so that keys can be typed at once.
    fn run(
        mut command: CommandBuilder,
        shop: &Shop,
        arguments: &str,
        variables: &[(&str, &str)],
    ) -> Self {
        let pty = native_pty_system().openpty(size(80, 24)).unwrap();
        command.args(shell_words::split(arguments).unwrap());
        command.cwd(shop.path(""));
        command.env_clear();
        command.env("TERM", "xterm");
        shop.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);

        let output = Output {
            parser: vt100::Parser::new(cells(24), cells(80), 0),
            bytes: Vec::new(),
            has_ended: false,
        };
        let output = Arc::new((Mutex::new(output), Condvar::new()));
        let (mut screen, shared) = (pty.master.try_clone_reader().unwrap(), output.clone());
        thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Ok(count @ 1..) = screen.read(&mut bytes) {
                let mut output = shared.0.lock().unwrap();
                output.parser.process(&bytes[..count]);
                output.bytes.extend(&bytes[..count]);
                shared.1.notify_all();
            }
            shared.0.lock().unwrap().has_ended = true;
            shared.1.notify_all();
        });
        let root = shop.path("").to_str().unwrap().trim_end_matches('/').to_owned();
        let keyboard = pty.master.take_writer().unwrap();
        let terminal = Self { child, master: pty.master, keyboard, output, root };
        terminal.wait(|output| output.parser.screen().alternate_screen());
        terminal
    }

    /// Types all at once. `<f5>`, `<ctrl-x>` and `<alt-n>` are keys.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        let mut parts = keys.split('<');
        let mut bytes = parts.next().unwrap().to_owned();
        for (name, text) in parts.map(|part| part.split_once('>').unwrap()) {
            match (name.strip_prefix("ctrl-"), name.strip_prefix("alt-")) {
                (Some(letter), _) => bytes.push(char::from(letter.as_bytes()[0] & 0x1f)),
                (_, Some(letter)) => bytes.extend(["\x1b", letter]),
                _ => bytes += KEYS.iter().find(|(known, _)| *known == name).unwrap().1,
            }
            bytes += text;
        }
        self.keyboard.write_all(bytes.as_bytes()).unwrap();
        self
    }

    fn wait(&self, is_there: impl Fn(&Output) -> bool) -> bool {
        self.wait_up_to(IDLE_TICKS, is_there)
    }

    fn wait_up_to(&self, idle_ticks: u32, is_there: impl Fn(&Output) -> bool) -> bool {
        let ((output, changed), began, mut idle) = (&*self.output, Instant::now(), 0);
        let mut output = output.lock().unwrap();
        while !is_there(&output) {
            if output.has_ended || idle >= idle_ticks || began.elapsed() > LONGEST_WAIT {
                return false;
            }
            let written = output.bytes.len();
            output = changed.wait_timeout(output, TICK).unwrap().0;
            idle = if output.bytes.len() == written && self.sleeps() { idle + 1 } else { 0 };
        }
        true
    }

    /// Whether no thread runs, or waits for a core or a disk.
    fn sleeps(&self) -> bool {
        let threads = fs::read_dir(format!("/proc/{}/task", self.pid().as_raw_nonzero()));
        let states = threads
            .into_iter()
            .flatten()
            .flatten()
            .flat_map(|it| fs::read_to_string(it.path().join("stat")));
        !states.into_iter().any(|state| state.contains(") R ") || state.contains(") D "))
    }

    /// Waits until the program has nothing more to do or to show.
    pub fn settles(&mut self) -> &mut Self {
        self.wait_up_to(SETTLED_TICKS, |_| false);
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, is_there: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let came = self.wait(|output| is_there(output.parser.screen()));
        assert!(came, "waited in vain for {what}, with this on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    #[track_caller]
    pub fn sees_no(&mut self, text: &str) -> &mut Self {
        self.until(&format!("no {text}"), |screen| !screen.contents().contains(text))
    }

    pub fn screen(&self) -> String {
        picture::of(self.output.0.lock().unwrap().parser.screen(), &self.root)
    }

    /// Parts of a screen arrive from several threads, so this waits for the stored picture. Only
    /// where that never comes is there a difference to review.
    #[track_caller]
    pub fn snapshot(&mut self, name: &str) -> &mut Self {
        let stored = picture::stored(name);
        let is_updating = std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
        let is_shown = |output: &Output| {
            picture::agrees(&picture::of(output.parser.screen(), &self.root), &stored)
        };
        if !self.wait_up_to(if is_updating { SETTLED_TICKS } else { IDLE_TICKS }, is_shown) {
            picture::review(name, &self.screen());
        }
        self
    }

    /// All that was written to the terminal.
    pub fn written(&self) -> String {
        String::from_utf8_lossy(&self.output.0.lock().unwrap().bytes).into()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.output.0.lock().unwrap().parser.screen_mut().set_size(cells(rows), cells(columns));
        self.master.resize(size(columns, rows)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(self.pid(), signal).unwrap();
        self
    }

    /// Waits until the program has stopped, and has it go on, as a shell's `fg` does.
    pub fn resume(&mut self) -> &mut Self {
        waitpid(Some(self.pid()), WaitOptions::UNTRACED).unwrap();
        self.signal(Signal::CONT)
    }

    fn pid(&self) -> Pid {
        Pid::from_raw(self.child.process_id().unwrap().cast_signed()).unwrap()
    }

    /// The exit status, once the program has ended and given the terminal back.
    #[track_caller]
    pub fn ends(&mut self) -> u32 {
        assert!(self.wait(|output| output.has_ended), "it still runs:\n{}", self.screen());
        self.until("the terminal to be restored", is_restored);
        self.child.wait().unwrap().exit_code()
    }

    #[track_caller]
    pub fn quit(&mut self) {
        assert_eq!(self.press("<f10>").ends(), 0);
    }
}

pub fn is_restored(screen: &vt100::Screen) -> bool {
    !screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste()
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn cells(count: u16) -> std::num::NonZeroU16 {
    count.try_into().unwrap()
}
