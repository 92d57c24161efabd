//! The messages: one line of JSON each. An empty line says that an answer is still being worked on.

use std::io::{self, BufRead};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::model::{Error, IfdId, Result, limits};

pub const VERSION: u32 = 1;
/// How often a server that is working on a request says so.
pub const HEARTBEAT: Duration = Duration::from_millis(500);

/// A server's first line. Whatever a login script prints before it is passed over.
#[derive(Serialize, Deserialize)]
pub struct Greeting {
    /// The newest version that it speaks. It speaks all older ones too.
    pub ndd: u32,
}

/// It has no field for who asks: the kernel says that.
#[derive(Serialize, Deserialize)]
pub struct Envelope<'a> {
    pub protocol: u32,
    pub request: &'a str,
    pub ifd: IfdId,
    #[serde(borrow)]
    pub body: &'a RawValue,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Answer {
    Ok(Box<RawValue>),
    Error(Error),
}

pub fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    let mut line = serde_json::to_vec(message).map_err(Error::failed)?;
    line.push(b'\n');
    Ok(line)
}

pub fn decode(line: &[u8]) -> Result<Envelope<'_>> {
    #[derive(Deserialize)]
    struct Versioned {
        protocol: u32,
    }
    let check = |version| match version {
        1..=VERSION => Ok(()),
        _ => Err(Error::invalid(format!(
            "the request is in version {version} of the protocol, and this ndd speaks up to \
             {VERSION}"
        ))
        .hint("upgrade ndd where the service runs")),
    };
    match serde_json::from_slice::<Envelope>(line) {
        Ok(envelope) => check(envelope.protocol).map(|()| envelope),
        Err(cause) => {
            serde_json::from_slice(line)
                .map_or(Ok(()), |Versioned { protocol }| check(protocol))?;
            Err(Error::invalid(format!("a garbled request: {cause}")))
        }
    }
}

pub fn too_large() -> Error {
    Error::invalid("the limit of 128 MiB a request is passed").hint("do the work in several parts")
}

/// The next line without its end, or `None` when the other side has closed. `may_grow` is asked
/// before each further piece is kept.
pub fn read_line(
    input: &mut impl BufRead,
    mut may_grow: impl FnMut(usize) -> bool,
) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    loop {
        let available = match input.fill_buf() {
            Ok([]) => return Ok(None),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            filled => filled?,
        };
        let end = memchr::memchr(b'\n', available);
        let piece = &available[..end.unwrap_or(available.len())];
        if (line.len() + piece.len()) as u64 > limits::REQUEST_BYTES || !may_grow(piece.len()) {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        line.extend_from_slice(piece);
        let used = piece.len() + usize::from(end.is_some());
        input.consume(used);
        if end.is_some() {
            return Ok(Some(line));
        }
    }
}
