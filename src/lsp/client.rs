//! The editor at the other end of standard input and output.

use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use lsp_types::{MessageType, ShowMessageParams};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use crate::model::{Error, Progress, Result, limits};
use crate::text::printable;

const LONGEST_HEADER: u64 = 1024;

pub type Answer = Result<Value, (ErrorCode, String)>;

#[derive(Clone, Default)]
pub struct Client {
    /// The requests that have no answer yet. Each gets exactly one.
    waiting: Arc<Mutex<FxHashMap<RequestId, Arc<Progress>>>>,
}

impl Client {
    fn waiting(&self) -> MutexGuard<'_, FxHashMap<RequestId, Arc<Progress>>> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes note of a request. Cancelling it stops the progress that this gives.
    pub fn expect(&self, id: RequestId) -> Arc<Progress> {
        self.waiting().entry(id).or_default().clone()
    }

    pub fn cancel(&self, id: RequestId) {
        self.waiting().get(&id).inspect(|progress| progress.cancel());
        self.answer(id, Err((ErrorCode::RequestCanceled, "cancelled".to_owned())));
    }

    pub fn answer(&self, id: RequestId, answer: Answer) {
        if self.waiting().remove(&id).is_some() {
            send(match answer {
                Ok(result) => Response::new_ok(id, result),
                Err((code, why)) => Response::new_err(id, code as i32, printable(&why).into()),
            });
        }
    }

    pub fn notify(&self, method: &str, params: impl Serialize) {
        send(Notification::new(method.to_owned(), params));
    }

    pub fn show(&self, typ: MessageType, text: impl std::fmt::Display) {
        let message = printable(&format!("ndd: {text}")).into();
        self.notify("window/showMessage", ShowMessageParams { typ, message });
    }

    /// The answer to what has no id to answer by.
    pub fn refuse_garbled(&self, cause: &serde_json::Error) {
        let code = if cause.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
        let error =
            json!({ "code": code as i32, "message": format!("a garbled message: {cause}") });
        let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
        let mut out = io::stdout().lock();
        let _ =
            write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
    }
}

/// An editor that has stopped reading closes the input too, which ends the server.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

/// The body of the next message; `None` at the end. The library's own reader would allocate
/// whatever length a header claims, and give up at the first body that it cannot parse.
pub fn read_frame(input: &mut impl BufRead) -> Result<Option<Vec<u8>>> {
    let failed = |cause| Error::io("read", Path::new("the editor's message"), cause);
    let mut length = None;
    loop {
        let mut header = String::new();
        if input.take(LONGEST_HEADER).read_line(&mut header).map_err(failed)? == 0 {
            return Ok(None);
        }
        match header.trim_end().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => {
                length = value.trim().parse::<u64>().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    let length = length.ok_or_else(|| {
        Error::invalid("a message has no Content-Length")
            .hint("ndd lsp is for an editor to start; see docs/editors.md")
    })?;
    if length > limits::REQUEST_BYTES {
        return Err(Error::invalid("a message passes the limit of 128 MiB a request"));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).map_err(failed)?;
    Ok((body.len() as u64 == length).then_some(body))
}
