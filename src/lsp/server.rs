//! The open files, and what is done at each message.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};
use lsp_server::{ErrorCode, Notification, Request};
use lsp_types::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, ExecuteCommandParams, MessageType,
    PublishDiagnosticsParams, TextDocumentItem, TextDocumentPositionParams,
};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::buffer::{Buffer, Link};
use super::client::{Answer, Client};
use super::positions::Units;
use super::{actions, completion, diagnostics, hover, navigation};
use crate::model::{Error, Progress, Result, uri};
use crate::text::Source;
use crate::workspace::Workspace;
use crate::workspace::editors::anchor_above;

const POLL: Duration = Duration::from_secs(2);
const PUBLISH: &str = "textDocument/publishDiagnostics";

pub enum Event {
    Start {
        units: Units,
        shows_disabled: bool,
    },
    Request(Request, Arc<Progress>),
    Notification(Notification),
    /// How the DED of the IFD at an anchor was just found.
    Polled(PathBuf, Result<i64>),
    Stop,
}

pub struct Server {
    anchor: Option<PathBuf>,
    client: Client,
    events: Sender<Event>,
    units: Units,
    /// The editor can show an action that is not possible, with the reason.
    shows_disabled: bool,
    links: FxHashMap<PathBuf, Rc<Link>>,
    /// By path, since one URI has many spellings.
    buffers: FxHashMap<PathBuf, Buffer>,
    /// Why the last file could not be taken up, which is said once.
    complaint: Option<Error>,
}

impl Server {
    pub fn new(anchor: Option<PathBuf>, client: Client, events: Sender<Event>) -> Self {
        let (units, links, buffers) = Default::default();
        Self {
            anchor,
            client,
            events,
            units,
            shows_disabled: false,
            links,
            buffers,
            complaint: None,
        }
    }

    /// Findings are worked out only when nothing waits, so a burst of typing is audited once.
    pub fn run(mut self, events: &Receiver<Event>) {
        for event in events {
            match event {
                Event::Start { units, shows_disabled } => {
                    (self.units, self.shows_disabled) = (units, shows_disabled);
                }
                Event::Request(Request { id, method, params }, progress) => {
                    if progress.step().is_ok() {
                        let answer = self.answer(&method, params, &progress);
                        self.client.answer(id, answer);
                    }
                }
                Event::Notification(notification) => {
                    if let Err(failure) = self.notice(notification) {
                        self.client.show(MessageType::WARNING, failure);
                    }
                }
                Event::Polled(anchor, state) => {
                    let is_news = |link: &Rc<Link>| link.state.replace(state.clone()) != state;
                    if self.links.get(&anchor).is_some_and(is_news) {
                        self.doubt_all();
                    }
                }
                Event::Stop => return,
            }
            if events.is_empty() {
                self.publish();
            }
        }
    }

    fn answer(&mut self, method: &str, params: Value, progress: &Progress) -> Answer {
        let position = |at: TextDocumentPositionParams| at.position;
        match method {
            "textDocument/hover" => self.about(params, |it, at| hover::at(it, position(at))),
            "textDocument/completion" => {
                self.about(params, |it, at| completion::at(it, position(at)))
            }
            "textDocument/definition" => {
                self.about(params, |it, at| navigation::definition(it, position(at)))
            }
            "textDocument/references" => {
                self.about(params, |it, asked| navigation::references(it, asked, progress))
            }
            "textDocument/codeAction" => {
                self.about(params, |it, asked| actions::offered(it, asked, self.shows_disabled))
            }
            "workspace/executeCommand" => self.execute(parsed(params)?),
            "shutdown" => {
                self.publish();
                self.buffers.clear();
                Ok(Value::Null)
            }
            _ => Err((ErrorCode::MethodNotFound, format!("ndd does not answer {method}"))),
        }
    }

    /// About a file that is not open there is nothing to say.
    fn about<P: DeserializeOwned, R: Serialize>(
        &self,
        params: Value,
        work: impl FnOnce(&Buffer, P) -> Result<R>,
    ) -> Answer {
        let (path, params) = (path_of(&params["textDocument"]["uri"]), parsed(params)?);
        let buffer = path.and_then(|path| self.buffers.get(&path));
        let result = buffer.map(|buffer| work(buffer, params)).transpose().map_err(failed)?;
        serde_json::to_value(result).map_err(|cause| failed(Error::failed(cause)))
    }

    fn execute(
        &mut self,
        ExecuteCommandParams { command, arguments, .. }: ExecuteCommandParams,
    ) -> Answer {
        let (file, order): (Value, Value) = parsed(arguments.into())?;
        let order = parsed(serde_json::json!({ command: order }))?;
        let buffer = path_of(&file).and_then(|path| self.buffers.get_mut(&path));
        let buffer = buffer.ok_or_else(|| failed(Error::invalid("that file is no longer open")))?;
        buffer.is_stale = true;
        let news = actions::execute(buffer, order).map_err(failed)?;
        news.into_iter().for_each(|news| self.client.show(MessageType::INFO, news));
        Ok(Value::Null)
    }

    fn notice(&mut self, Notification { method, params }: Notification) -> Result<()> {
        let Some(path) = path_of(&params["textDocument"]["uri"]) else { return Ok(()) };
        let garbled = |cause| Error::invalid(format!("a garbled {method}: {cause}"));
        match (method.as_str(), self.buffers.get_mut(&path)) {
            ("textDocument/didOpen", _) => {
                let opened: DidOpenTextDocumentParams =
                    serde_json::from_value(params).map_err(garbled)?;
                return self.open(path, opened.text_document);
            }
            ("textDocument/didChange", Some(buffer)) => {
                let DidChangeTextDocumentParams { text_document, mut content_changes } =
                    serde_json::from_value(params).map_err(garbled)?;
                let whole = content_changes.pop_if(|change| change.range.is_none());
                let whole =
                    whole.ok_or_else(|| Error::invalid("a change must be the whole text"))?;
                buffer.set_text(whole.text, text_document.version);
            }
            ("textDocument/didSave", Some(buffer)) => {
                let stored = actions::store_references(buffer);
                // The others may include it.
                self.doubt_all();
                return stored;
            }
            ("textDocument/didClose", _) => {
                if let Some(Buffer { uri, .. }) = self.buffers.remove(&path) {
                    self.client.notify(PUBLISH, PublishDiagnosticsParams::new(uri, vec![], None));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, path: PathBuf, item: TextDocumentItem) -> Result<()> {
        let link = match self.link_for(&path) {
            Ok(link) => link,
            Err(failure) if self.complaint.as_ref() == Some(&failure) => return Ok(()),
            Err(failure) => return Err(self.complaint.insert(failure).clone()),
        };
        let mut buffer = Buffer {
            uri: item.uri,
            path: path.clone(),
            version: item.version,
            units: self.units,
            link,
            unsaved: Vec::new(),
            is_stale: true,
            source: Source::new(""),
            line_end: "\n",
        };
        buffer.set_text(item.text, item.version);
        self.buffers.insert(path, buffer);
        Ok(())
    }

    /// The IFD that was named, else the one that the file was opened through, else the usual one.
    fn link_for(&mut self, path: &Path) -> Result<Rc<Link>> {
        let anchor = self.anchor.clone().or_else(|| anchor_above(path));
        let workspace = Arc::new(Workspace::open(anchor.as_deref())?);
        let link = self.links.entry(workspace.anchor().to_owned()).or_insert_with(|| {
            let state = RefCell::new(revision_of(&workspace));
            let (polled, events) = (workspace.clone(), self.events.clone());
            thread::spawn(move || poll(&polled, &events));
            Rc::new(Link { workspace, state })
        });
        Ok(link.clone())
    }

    fn doubt_all(&mut self) {
        self.buffers.values_mut().for_each(|buffer| buffer.is_stale = true);
    }

    fn publish(&mut self) {
        for buffer in self.buffers.values_mut().filter(|buffer| buffer.is_stale) {
            buffer.is_stale = false;
            let (uri, found) = (buffer.uri.clone(), diagnostics::of(buffer));
            self.client
                .notify(PUBLISH, PublishDiagnosticsParams::new(uri, found, Some(buffer.version)));
        }
    }
}

/// On a thread of its own, since a DED that is down may take long to say so.
fn poll(workspace: &Workspace, events: &Sender<Event>) {
    loop {
        thread::sleep(POLL);
        if events.send(Event::Polled(workspace.anchor().into(), revision_of(workspace))).is_err() {
            return;
        }
    }
}

fn revision_of(workspace: &Workspace) -> Result<i64> {
    workspace.vocabulary().map(|_| workspace.dictionary_revision())
}

fn path_of(uri: &Value) -> Option<PathBuf> {
    uri::to_path(uri.as_str()?)
}

fn parsed<P: DeserializeOwned>(params: Value) -> Result<P, (ErrorCode, String)> {
    serde_json::from_value(params).map_err(|cause| (ErrorCode::InvalidParams, cause.to_string()))
}

fn failed(error: Error) -> (ErrorCode, String) {
    (ErrorCode::RequestFailed, error.to_string())
}
