//! An editor's side of the protocol, over the real binary's standard input and output.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::Shop;

/// Only so that a broken server fails its test rather than hanging it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    last_id: i32,
    /// Notifications that no test has looked at yet.
    unread: Vec<Value>,
    pub uri: String,
    pub text: String,
}

impl Editor {
    pub fn uninitialized(shop: &Shop) -> Self {
        let mut server =
            shop.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut stdout) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, output) = channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = lsp_server::Message::read(&mut stdout) {
                let _ = sender.send(json!(message));
            }
        });
        let (unread, uri, text) = Default::default();
        Self { server, input, output, last_id: 0, unread, uri, text }
    }

    pub fn start(shop: &Shop, capabilities: Value) -> Self {
        let mut editor = Self::uninitialized(shop);
        editor.request("initialize", json!({ "capabilities": capabilities }));
        editor.notify("initialized", json!({}));
        editor
    }

    /// With a file open as it is on disk.
    pub fn on(shop: &Shop, file: &str) -> Self {
        let capabilities = json!({ "textDocument": { "codeAction": { "disabledSupport": true } } });
        let mut editor = Self::start(shop, capabilities);
        editor.open(shop, file, &shop.read(file));
        editor
    }

    pub fn send(&mut self, messages: &[Value]) {
        let frame = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let frames = String::from_iter(messages.iter().map(Value::to_string).map(frame));
        self.input.write_all(frames.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&[json!({ "jsonrpc": "2.0", "method": method, "params": params })]);
    }

    #[track_caller]
    pub fn wait_for(&mut self, is_it: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_it) {
                return self.unread.remove(at);
            }
            let next = self.output.recv_timeout(PATIENCE);
            self.unread.push(next.unwrap_or_else(|why| panic!("{why} after {:#?}", self.unread)));
        }
    }

    /// The whole response.
    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = self.last_id;
        self.send(&[json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params })]);
        self.wait_for(|message| message["id"] == id)
    }

    /// The result of a request about a position in the open file.
    #[track_caller]
    pub fn ask(&mut self, what: &str, line: u32, character: u32) -> Value {
        let at = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": at,
            "range": { "start": at, "end": at },
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
        });
        let mut response = self.request(&format!("textDocument/{what}"), params);
        assert!(response["error"].is_null(), "{response:#}");
        response["result"].take()
    }

    pub fn open(&mut self, shop: &Shop, file: &str, text: &str) {
        (self.uri, self.text) = (uri(shop, file), text.to_owned());
        let document = json!({ "uri": self.uri, "languageId": "", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, text: String) {
        let document = json!({ "uri": self.uri, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.text = text;
        self.notify("textDocument/didChange", params);
    }

    pub fn tell(&mut self, what: &str) {
        self.notify(
            &format!("textDocument/{what}"),
            json!({ "textDocument": { "uri": self.uri } }),
        );
    }

    /// Waits until the open file's diagnostics have these codes, and gives them.
    #[track_caller]
    pub fn shows(&mut self, codes: &[&str]) -> Value {
        let uri = self.uri.clone();
        let mut message = self.wait_for(|message| {
            let diagnostics = message["params"]["diagnostics"].as_array();
            message["params"]["uri"] == uri
                && diagnostics.is_some_and(|all| all.iter().map(|it| &it["code"]).eq(codes))
        });
        self.unread.retain(|older| older["params"]["uri"] != uri);
        message["params"]["diagnostics"].take()
    }

    /// Carries out a code action or a completion, counting in UTF-16.
    #[track_caller]
    pub fn accept(&mut self, choice: &Value) {
        let edits = [&choice["textEdit"], &choice["edit"]["changes"][&self.uri][0]];
        if let Some(edit) = edits.into_iter().find(|edit| !edit.is_null()) {
            let index = |at: &Value| {
                let lines =
                    self.text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
                lines.flat_map(str::encode_utf16).count()
                    + at["character"].as_u64().unwrap() as usize
            };
            let mut units = Vec::from_iter(self.text.encode_utf16());
            let range = index(&edit["range"]["start"])..index(&edit["range"]["end"]);
            units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
            self.change(String::from_utf16(&units).unwrap());
        }
        if !choice["command"].is_null() {
            let response = self.request("workspace/executeCommand", choice["command"].clone());
            assert!(response["error"].is_null(), "{response:#}");
        }
    }

    pub fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn uri(shop: &Shop, file: &str) -> String {
    format!("file://{}", shop.path(file).display()).replace(' ', "%20").replace('ö', "%c3%b6")
}
