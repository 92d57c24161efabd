//! A client's end of a conversation.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::Child;
use std::time::Duration;

use rustix::net::{RecvFlags, recv};
use serde_json::value::RawValue;

use super::protocol::{self, Answer, Envelope, Greeting};
use super::{Address, socket};
use crate::model::{Error, ErrorKind, IfdId, Result, limits};

/// Silence for this long means that nobody is there, since a busy server sends heartbeats.
const PATIENCE: Duration = Duration::from_millis(2500);
/// What a login script may print before the greeting.
const MOST_BANNER_LINES: usize = 1000;

pub struct Connection {
    stream: BufReader<UnixStream>,
    /// For messages: `the service`, or `the DED on central`.
    peer: String,
    ssh: Option<Ssh>,
    pub is_greeted: bool,
    pub is_broken: bool,
}

struct Ssh {
    process: Child,
    complaints: File,
}

impl Connection {
    /// `None` when no service is listening.
    pub fn to_socket(path: &Path) -> Option<Self> {
        let stream = socket::with_address(path, |address| UnixStream::connect(address)).ok()?;
        Self::new(stream, "the service".to_owned(), None).ok()
    }

    pub fn through_ssh(address: &Address) -> Result<Self> {
        let mut command = address.command()?;
        let mut start = || {
            // A socket rather than pipes, so that reading and writing can time out.
            let (ours, theirs) = UnixStream::pair()?;
            let complaints = tempfile::tempfile()?;
            command.stdin(OwnedFd::from(theirs.try_clone()?)).stdout(OwnedFd::from(theirs));
            let process = command.stderr(complaints.try_clone()?).spawn()?;
            Self::new(
                ours,
                format!("the DED on {}", address.destination),
                Some(Ssh { process, complaints }),
            )
        };
        start().map_err(|cause: io::Error| {
            Error::new(
                ErrorKind::Unreachable,
                format!("cannot start ssh to reach the DED: {cause}"),
            )
            .hint("install OpenSSH's client, or set NDD_SSH")
        })
    }

    fn new(stream: UnixStream, peer: String, ssh: Option<Ssh>) -> io::Result<Self> {
        let seconds = std::env::var("NDD_TIMEOUT").ok().and_then(|seconds| seconds.parse().ok());
        let set = seconds
            .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
            .filter(|set| !set.is_zero());
        stream.set_read_timeout(Some(set.unwrap_or(PATIENCE)))?;
        stream.set_write_timeout(Some(set.unwrap_or(PATIENCE)))?;
        Ok(Self {
            stream: BufReader::with_capacity(64 << 10, stream),
            peer,
            ssh,
            is_greeted: false,
            is_broken: false,
        })
    }

    /// Whether the other side has not hung up since the last request.
    pub fn is_open(&self) -> bool {
        !matches!(
            recv(self.stream.get_ref(), &mut [0], RecvFlags::PEEK | RecvFlags::DONTWAIT),
            Ok((_, 0))
        )
    }

    pub fn call(&mut self, request: &str, ifd: &IfdId, body: &RawValue) -> Result<Box<RawValue>> {
        let line = protocol::encode(&Envelope {
            protocol: protocol::VERSION,
            request,
            ifd: ifd.clone(),
            body,
        })?;
        if line.len() as u64 > limits::REQUEST_BYTES {
            return Err(protocol::too_large());
        }
        match self.exchange(&line) {
            Ok(Answer::Ok(reply)) => Ok(reply),
            Ok(Answer::Error(error)) => Err(error),
            Err(cause) => Err(self.lost(&cause)),
        }
    }

    fn exchange(&mut self, request: &[u8]) -> io::Result<Answer> {
        // The request does not wait for the greeting, which would cost a round trip.
        self.stream.get_mut().write_all(request)?;
        for _ in 0..MOST_BANNER_LINES {
            if self.is_greeted {
                return Ok(serde_json::from_slice(&self.next_line()?)?);
            }
            self.is_greeted = serde_json::from_slice::<Greeting>(&self.next_line()?).is_ok();
        }
        Err(io::Error::other("what answers is not ndd"))
    }

    fn next_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        while line.trim_ascii().is_empty() {
            line.clear();
            if self.stream.read_until(b'\n', &mut line)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        Ok(line)
    }

    fn lost(&mut self, cause: &io::Error) -> Error {
        self.is_broken = true;
        let reason =
            self.ssh.as_mut().and_then(Ssh::last_words).unwrap_or_else(|| match cause.kind() {
                io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut => {
                    "it does not answer".to_owned()
                }
                io::ErrorKind::Other | io::ErrorKind::InvalidData => cause.to_string(),
                _ => "it closed the connection".to_owned(),
            });
        Error::new(ErrorKind::Unreachable, format!("{} cannot be reached: {reason}", self.peer))
            .hint(match self.ssh {
                Some(_) => {
                    "check that ssh gets there with no password and finds ndd; NDD_TIMEOUT=SECONDS \
                     waits longer"
                }
                None => "ask an administrator to look at the log of ndd serve",
            })
    }
}

impl Ssh {
    fn last_words(&mut self) -> Option<String> {
        let mut said = String::new();
        self.complaints.rewind().ok()?;
        (&self.complaints).take(64 << 10).read_to_string(&mut said).ok()?;
        said.lines()
            .rev()
            .find(|line| !line.trim().is_empty() && !line.starts_with(' '))
            .map(|line| line.trim().to_owned())
    }
}

impl Drop for Ssh {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
