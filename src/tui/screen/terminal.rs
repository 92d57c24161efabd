//! Taking the terminal, reading it, and giving it back however the workbench ends.

use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;
use std::{panic, thread};

use crossbeam_channel::{Receiver, Sender};
use crossterm::event::{self as input, KeyEventKind};
use crossterm::terminal;
use mio::unix::SourceFd;
use mio::{Events, Interest, Poll, Token};
use ratatui::layout::Rect;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;
use signal_hook::low_level::raise;

use super::paint::{Frame, is_ascii_locale, paint};
use super::{Canvas, Theme};
use crate::model::{Error, Result};
use crate::tui::event::{Event, Input};

/// The alternate screen, bracketed paste, and no wrapping at the last column.
const ENTER: &str = "\x1b[?1049h\x1b[?2004h\x1b[?7l";
const LEAVE: &str = "\x1b[0m\x1b[2J\x1b[H\x1b[?7h\x1b[?2004l\x1b[?1049l\x1b[?25h";

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Terminal {
    shown: Frame,
    is_ascii: bool,
    /// Another program has the terminal.
    is_lent: Arc<AtomicBool>,
    /// The reader sends once when it has stopped, and once more to go on. Each send waits for us.
    reader: Receiver<()>,
}

impl Terminal {
    pub fn open(events: Sender<Event>) -> Result<Self> {
        let is_lent = Arc::new(AtomicBool::new(false));
        forward_signals(events.clone(), is_lent.clone()).map_err(failed)?;
        let (drawing, usual) = (thread::current().id(), panic::take_hook());
        panic::set_hook(Box::new(move |panic| {
            // A job's panic is caught and shown as a message.
            if thread::current().id() == drawing {
                give_back();
                usual(panic);
            }
        }));
        let (pauses, reader) = crossbeam_channel::bounded(0);
        let mut terminal =
            Self { shown: Frame::default(), is_ascii: is_ascii_locale(), is_lent, reader };
        terminal.take_again()?;
        // This has crossterm listen for SIGWINCH, by which its reader can be woken.
        input::poll(Duration::ZERO).map_err(failed)?;
        let is_lent = terminal.is_lent.clone();
        let ended = events.clone();
        thread::spawn(move || wait_for_hang_up().map(|()| drop(ended.send(Event::Ended))));
        thread::spawn(move || read_keys(&events, &is_lent, &pauses));
        Ok(terminal)
    }

    /// Sets the terminal up, whatever state it was left in, and has the next frame drawn whole.
    pub fn take_again(&mut self) -> Result<()> {
        terminal::disable_raw_mode().and_then(|()| terminal::enable_raw_mode()).map_err(failed)?;
        IS_TAKEN.store(true, SeqCst);
        self.shown = Frame::default();
        send(ENTER).map_err(failed)
    }

    /// Writes only what differs from the last frame.
    pub fn draw(&mut self, theme: &Theme, draw: impl FnOnce(&mut Canvas)) -> Result<()> {
        let size = terminal::window_size().ok().filter(|size| size.columns > 0 && size.rows > 0);
        let (width, height) = size.map_or((80, 24), |size| (size.columns, size.rows));
        let mut canvas = Canvas::new(Rect::new(0, 0, width, height), theme);
        draw(&mut canvas);
        let frame = Frame { cursor: canvas.cursor, buffer: canvas.buffer };
        send(&paint(&self.shown, &frame, self.is_ascii)).map_err(failed)?;
        self.shown = frame;
        Ok(())
    }

    pub fn suspend(&mut self) -> Result<()> {
        give_back();
        raise(SIGSTOP).map_err(failed)?;
        self.take_again()
    }

    /// Runs a program on the terminal. The inner result is the program's.
    pub fn hand_over(&mut self, command: &mut Command) -> Result<Result<()>> {
        self.is_lent.store(true, SeqCst);
        raise(SIGWINCH).map_err(failed)?;
        let _ = self.reader.recv();
        give_back();
        let status = command.status();
        let taken = self.take_again();
        self.is_lent.store(false, SeqCst);
        let _ = self.reader.recv();
        let program = std::path::Path::new(command.get_program());
        taken.map(|()| match status {
            Ok(status) if status.success() => Ok(()),
            Ok(status) => Err(Error::failed(format!("{} ended with {status}", program.display()))),
            Err(cause) => Err(Error::io("run", program, cause)),
        })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

fn give_back() {
    if IS_TAKEN.swap(false, SeqCst) {
        // The mode goes first: a line typed on seeing the screen go would otherwise arrive raw,
        // unechoed and with no line end, and whoever reads next would wait for ever.
        let _ = terminal::disable_raw_mode();
        let _ = send(LEAVE);
    }
}

fn send(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush())
}

fn failed(cause: io::Error) -> Error {
    Error::failed(format!("cannot use the terminal: {cause}"))
}

fn read_keys(events: &Sender<Event>, is_lent: &AtomicBool, pauses: &Sender<()>) {
    while let Ok(read) = input::read() {
        let event = match read {
            input::Event::Key(key) if key.kind != KeyEventKind::Release => {
                Event::Input(Input::Key(key.into()))
            }
            input::Event::Paste(text) => {
                Event::Input(Input::Paste(text.replace("\r\n", "\n").replace('\r', "\n")))
            }
            _ => Event::Resized,
        };
        let _ = events.send(event);
        if is_lent.load(SeqCst) {
            let _ = pauses.send(()).and_then(|()| pauses.send(()));
        }
    }
    let _ = events.send(Event::Ended);
}

/// Under `su` or `setsid` no SIGHUP may come, and crossterm reads a dead terminal for ever.
fn wait_for_hang_up() -> io::Result<()> {
    let (mut poll, mut events) = (Poll::new()?, Events::with_capacity(1));
    // A terminal has no priority data, so only its end wakes this.
    poll.registry().register(
        &mut SourceFd(&io::stdin().as_raw_fd()),
        Token(0),
        Interest::PRIORITY,
    )?;
    while !events.iter().any(|event| event.is_read_closed()) {
        match poll.poll(&mut events, None) {
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            polled => polled?,
        }
    }
    Ok(())
}

fn forward_signals(events: Sender<Event>, is_lent: Arc<AtomicBool>) -> io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            // While the terminal is lent, its keys signal us too, but mean the other program.
            match (signal, is_lent.load(SeqCst)) {
                (SIGTSTP, true) => drop(raise(SIGSTOP)),
                (SIGINT | SIGQUIT | SIGCONT, true) => {}
                (SIGTSTP, false) => drop(events.send(Event::Suspend)),
                (SIGCONT, false) => drop(events.send(Event::Resumed)),
                _ => drop(events.send(Event::Ended)),
            }
        }
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::env;
    use std::io::Read;

    use portable_pty::{CommandBuilder, native_pty_system};

    use super::*;

    /// No input makes the workbench panic, so this test runs itself in a pseudo-terminal.
    #[test]
    fn a_panic_gives_the_terminal_back_before_its_message() {
        const INSIDE: &str = "NDD_TEST_IN_TERMINAL";
        if env::var_os(INSIDE).is_some() {
            let _terminal = Terminal::open(crossbeam_channel::unbounded().0).unwrap();
            panic!("a fault in drawing");
        }
        let pty = native_pty_system().openpty(Default::default()).unwrap();
        let mode = || pty.master.get_termios().unwrap().local_flags;
        let (before, mut command) = (mode(), CommandBuilder::new(env::current_exe().unwrap()));
        command.args(["--exact", thread::current().name().unwrap(), "--nocapture"]);
        command.env(INSIDE, "1");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut written = String::new();
        pty.master.try_clone_reader().unwrap().read_to_string(&mut written).unwrap();
        assert!(!child.wait().unwrap().success());
        let order = [ENTER, LEAVE, "a fault in drawing\r\n"].map(|text| written.find(text));
        assert!(order[0].is_some() && order.is_sorted(), "{written:?}");
        assert_eq!(mode(), before);
    }
}
