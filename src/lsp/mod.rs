//! The language server: the hot key for other editors.
//!
//! This thread reads messages and keeps the life cycle, so that it can cancel a request or exit
//! while the DED keeps the other waiting. That one owns all state, and works in the order asked.

mod actions;
mod buffer;
mod client;
mod completion;
mod diagnostics;
mod hover;
mod navigation;
mod positions;
mod server;

use std::path::PathBuf;
use std::time::Duration;
use std::{io, thread};

use crossbeam_channel::{Sender, bounded, unbounded};
use lsp_server::{ErrorCode, Message, Request};
use serde_json::{Value, json};

use self::client::{Client, read_frame};
use self::positions::Units;
use self::server::{Event, Server};
use crate::model::{Error, Result};

/// How long the work that was asked for before `exit` may still take.
const LAST_WORK: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

/// Serves until the editor says `exit` or goes away. `true` if it asked to shut down first.
pub fn run(anchor: Option<PathBuf>) -> Result<bool> {
    let (client, (events, received)) = (Client::default(), unbounded());
    let (working, finished) = bounded::<()>(0);
    let (for_server, for_polls) = (client.clone(), events.clone());
    thread::spawn(move || {
        let _working = working;
        Server::new(anchor, for_server, for_polls).run(&received);
    });
    let phase = listen(&client, &events);
    let _ = events.send(Event::Stop);
    let _ = finished.recv_timeout(LAST_WORK);
    Ok(phase? == Phase::ShutDown)
}

fn listen(client: &Client, events: &Sender<Event>) -> Result<Phase> {
    let (mut phase, mut input) = (Phase::Starting, io::stdin().lock());
    while let Some(frame) = read_frame(&mut input)? {
        let event = match serde_json::from_slice(&frame) {
            Ok(Message::Request(request)) => admit(request, &mut phase, client),
            Ok(Message::Notification(notification)) => match notification.method.as_str() {
                "exit" => break,
                _ if phase != Phase::Running => None,
                "$/cancelRequest" => {
                    let id = serde_json::from_value(notification.params["id"].clone());
                    id.into_iter().for_each(|id| client.cancel(id));
                    None
                }
                _ => Some(Event::Notification(notification)),
            },
            Ok(Message::Response(_)) => None,
            Err(cause) => {
                client.refuse_garbled(&cause);
                None
            }
        };
        if event.is_some_and(|event| events.send(event).is_err()) {
            return Err(Error::failed("the language server has stopped").hint("start it again"));
        }
    }
    Ok(phase)
}

/// Answers a request that the life cycle settles, and passes on any other.
fn admit(
    Request { id, method, params }: Request,
    phase: &mut Phase,
    client: &Client,
) -> Option<Event> {
    let progress = client.expect(id.clone());
    let refusal = match (*phase, method.as_str()) {
        (Phase::Starting, "initialize") => {
            *phase = Phase::Running;
            let units = Units::agreed(&params["capabilities"]["general"]["positionEncodings"]);
            client.answer(id, Ok(introduction(units)));
            let action = &params["capabilities"]["textDocument"]["codeAction"];
            return Some(Event::Start { units, shows_disabled: action["disabledSupport"] == true });
        }
        (Phase::Starting, _) => (ErrorCode::ServerNotInitialized, "initialize must come first"),
        (Phase::Running, "initialize") => (ErrorCode::InvalidRequest, "initialize comes only once"),
        (Phase::ShutDown, _) => (ErrorCode::InvalidRequest, "only exit may follow shutdown"),
        (Phase::Running, _) => {
            if method == "shutdown" {
                *phase = Phase::ShutDown;
            }
            return Some(Event::Request(Request { id, method, params }, progress));
        }
    };
    client.answer(id, Err((refusal.0, refusal.1.to_owned())));
    None
}

fn introduction(units: Units) -> Value {
    json!({
        "serverInfo": { "name": "ndd", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": units.name(),
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::FULL,
                "save": { "includeText": false },
            },
            "hoverProvider": true,
            "completionProvider": { "triggerCharacters": ["-"] },
            "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor"] },
            "executeCommandProvider": { "commands": actions::COMMANDS },
            "definitionProvider": true,
            "referencesProvider": true,
        },
    })
}
