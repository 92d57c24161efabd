//! Chromium, driven through its debugging pipe, which needs no port and no library.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(90);
const QUIET: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update";

pub struct Chromium {
    child: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
    session: Value,
    sent: u64,
    /// All that it has told of the page so far.
    pub events: Vec<Value>,
    _profile: TempDir,
}

impl Chromium {
    pub fn start() -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // It reads commands from descriptor 3 and answers on 4.
        let mut child = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(QUIET.split(' ').chain(["--remote-debugging-pipe", "--window-size=1280,900"]))
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (commands, replies) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (replies, session, events) = (BufReader::new(replies), Value::Null, Vec::new());
        let mut browser =
            Self { child, commands, replies, session, sent: 0, events, _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = browser.call("Target.attachToTarget", attach)["sessionId"].take();
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Emulation.setFocusEmulationEnabled", json!({"enabled": true}));
        browser
    }

    /// Null where the browser answers with an error, as it may between two pages.
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        let mut command = json!({"id": self.sent, "method": method, "params": params});
        if !self.session.is_null() {
            command["sessionId"] = self.session.clone();
        }
        self.commands.write_all(format!("{command}\0").as_bytes()).expect("chromium is on PATH");
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "chromium ended; is it on PATH?");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == self.sent {
                return reply["result"].take();
            }
            self.events.push(reply);
        }
    }

    pub fn value(&mut self, script: &str) -> Value {
        let params = json!({"expression": script, "returnByValue": true});
        self.call("Runtime.evaluate", params)["result"]["value"].clone()
    }

    #[track_caller]
    pub fn wait_until(&mut self, script: &str) {
        let started = Instant::now();
        while self.value(&format!("document.readyState == 'complete' && !!({script})")) != true {
            let page =
                (started.elapsed() > PATIENCE).then(|| self.value("document.body.innerText"));
            assert!(page.is_none(), "never true: {script}\n{page:?}");
            std::thread::sleep(Duration::from_millis(30));
        }
    }

    /// Waits until the first thing that `selector` finds reads `text`.
    #[track_caller]
    pub fn sees(&mut self, selector: &str, text: &str) {
        let (selector, text) = (json!(selector), json!(text));
        self.wait_until(&format!("document.querySelector({selector})?.innerText == {text}"));
    }

    pub fn open(&mut self, page: &Path) {
        let url = json!(format!("file://{}", page.display()));
        self.call("Page.navigate", json!({"url": url}));
        self.wait_until(&format!("location.href == {url}"));
    }

    pub fn press(&mut self, key: &str) {
        let text = match key {
            "Enter" => "\r",
            _ if key.chars().count() == 1 => key,
            _ => "",
        };
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key, "text": text}));
        }
    }

    /// Types into an empty search box.
    pub fn search(&mut self, words: &str) {
        self.value("document.forms[0].q.value = ''; document.activeElement.blur()");
        self.press("/");
        words.chars().for_each(|key| self.press(&key.to_string()));
    }

    /// With the mouse, on the first that `selector` finds with `text` in it.
    #[track_caller]
    pub fn click(&mut self, selector: &str, text: &str) {
        let (selector, text) = (json!(selector), json!(text));
        let it = format!(
            "[...document.querySelectorAll({selector})].find(it => it.textContent.includes({text}))"
        );
        self.wait_until(&it);
        let area = self.value(&format!(
            "{it}.scrollIntoView({{block: 'center'}}); {it}.getClientRects()[0].toJSON()"
        ));
        let middle = |start: &str, size: &str| {
            area[start].as_f64().unwrap() + area[size].as_f64().unwrap() / 2.0
        };
        let (x, y) = (middle("x", "width"), middle("y", "height"));
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    /// No script failed, nothing was refused or missing, and every request was for a file.
    #[track_caller]
    pub fn assert_quiet(&self) {
        for event in &self.events {
            let url = event["params"]["request"]["url"].as_str();
            let is_fault = match event["method"].as_str().unwrap_or_default() {
                "Runtime.exceptionThrown" | "Page.javascriptDialogOpening" => true,
                "Log.entryAdded" => event["params"]["entry"]["level"] == "error",
                _ => url.is_some_and(|url| !url.starts_with("file://")),
            };
            assert!(!is_fault, "{event:#}");
        }
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        let close = json!({"id": 0, "method": "Browser.close"});
        if self.commands.write_all(format!("{close}\0").as_bytes()).is_err() {
            let _ = self.child.kill();
        }
        let _ = std::io::copy(&mut self.replies, &mut std::io::sink());
        let _ = self.child.wait();
    }
}
