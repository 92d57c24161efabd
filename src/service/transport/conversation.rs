//! A server's end of a conversation.

use std::io::{self, BufRead, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crossbeam_channel::{RecvTimeoutError, bounded};
use serde_json::value::RawValue;

use super::protocol::{self, Answer, Envelope, Greeting, HEARTBEAT};
use crate::model::{Error, Result, lock};
use crate::service::{Client, Home, Route, routes};

/// Whoever answers the requests of one conversation.
pub trait Answerer {
    fn answer(&mut self, route: &Route, request: &Envelope) -> Result<Box<RawValue>>;

    /// Whether this many more bytes of a request may be held in memory.
    fn may_hold(&mut self, _bytes: usize) -> bool {
        true
    }

    /// The request is over, however it went.
    fn finished(&mut self, _request: &str, _failure: Option<&Error>) {}
}

/// Answers requests until the client hangs up. Between requests it may be silent for ever; in the
/// middle of one, for as long as `input` lets it.
pub fn converse(
    mut input: impl BufRead,
    output: impl Write + Send,
    answerer: &mut impl Answerer,
) -> io::Result<()> {
    let (output, is_busy) = (Mutex::new(output), AtomicBool::new(false));
    let send = |line: &[u8]| {
        let mut output = lock(&output);
        output.write_all(line).and_then(|()| output.flush())
    };
    send(&protocol::encode(&Greeting { ndd: protocol::VERSION }).map_err(io::Error::other)?)?;
    let (talking, over) = bounded::<()>(0);
    thread::scope(|scope| {
        let _talking = talking;
        thread::Builder::new().stack_size(64 << 10).spawn_scoped(scope, || {
            while over.recv_timeout(HEARTBEAT) == Err(RecvTimeoutError::Timeout) {
                if is_busy.load(Ordering::Relaxed) && send(b"\n").is_err() {
                    break;
                }
            }
        })?;
        while has_more(&mut input)? {
            is_busy.store(true, Ordering::Relaxed);
            let line = protocol::read_line(&mut input, |bytes| answerer.may_hold(bytes));
            let (name, result) = match &line {
                Ok(Some(line)) => answer(line, answerer),
                Err(cause) if cause.kind() == io::ErrorKind::FileTooLarge => {
                    ("-", Err(protocol::too_large()))
                }
                _ => return line.map(drop),
            };
            answerer.finished(name, result.as_ref().err());
            let answer = result.map_or_else(Answer::Error, Answer::Ok);
            is_busy.store(false, Ordering::Relaxed);
            send(&protocol::encode(&answer).map_err(io::Error::other)?)?;
            line?;
        }
        Ok(())
    })
}

fn has_more(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        match input.fill_buf() {
            Err(cause)
                if matches!(
                    cause.kind(),
                    io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                ) => {}
            filled => return Ok(!filled?.is_empty()),
        }
    }
}

fn answer(line: &[u8], answerer: &mut impl Answerer) -> (&'static str, Result<Box<RawValue>>) {
    let request = match protocol::decode(line) {
        Ok(request) => request,
        Err(garbled) => return ("-", Err(garbled)),
    };
    match routes().find(|route| route.name == request.request) {
        Some(route) => (route.name, answerer.answer(route, &request)),
        None => {
            let unknown =
                Error::invalid(format!("this ndd knows no request '{:.60}'", request.request));
            ("-", Err(unknown.hint("upgrade ndd where the service runs")))
        }
    }
}

/// `ndd connect`: answers another host's requests to the DED on standard input and output, as the
/// user whom ssh logged in.
pub fn relay(client: &Client) -> Result<()> {
    struct Relay<'a>(&'a Client);
    impl Answerer for Relay<'_> {
        fn answer(&mut self, route: &Route, request: &Envelope) -> Result<Box<RawValue>> {
            match route.home {
                Home::Ded => self.0.call_here(route, &request.ifd, request.body),
                Home::Ifd => {
                    Err(Error::refused(format!("{} is not a request to the DED", route.name)))
                }
            }
        }
    }
    // A login script may have left a line unfinished.
    io::stdout()
        .write_all(b"\n")
        .and_then(|()| converse(io::stdin().lock(), io::stdout(), &mut Relay(client)))
        .map_err(|cause| Error::failed(format!("the connection ended: {cause}")))
}
