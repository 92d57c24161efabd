//! The protocol itself.

use std::fs::File;

use serde_json::{Value, json};

use super::editor::Editor;
use crate::audit::fixture::{copybook, database, record, shop};
use crate::common::Shop;

#[test]
fn each_phase_admits_only_its_own_requests() {
    let mut editor = Editor::uninitialized(&shop());
    let mut code = |method| editor.request(method, json!({}))["error"]["code"].take();
    assert_eq!(code("textDocument/hover"), -32002);
    assert_eq!(code("initialize"), Value::Null);
    assert_eq!(code("initialize"), -32600);
    assert_eq!(code("$/unheardOf"), -32601);
    assert_eq!(code("textDocument/hover"), -32602);
    assert_eq!(code("workspace/executeCommand"), -32602);
    assert_eq!(code("shutdown"), Value::Null);
    assert_eq!(code("textDocument/hover"), -32600);
    assert_eq!(editor.exit(), Some(0));
}

#[test]
fn leaving_without_a_shutdown_is_a_failure() {
    let shop = shop();
    assert_eq!(Editor::uninitialized(&shop).exit(), Some(1));
    assert_eq!(Editor::start(&shop, json!({})).exit(), Some(1));
    shop.ndd("lsp --stdio").exits(1);
}

#[test]
fn a_request_can_be_cancelled_while_the_ded_keeps_it_waiting() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)"]);
    let holder = database(&shop);
    holder.execute_batch("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE").unwrap();
    let mut editor = Editor::on(&shop, "src/dev/A.cpy");
    let at = json!({ "textDocument": { "uri": editor.uri }, "position": { "line": 1, "character": 16 } });
    editor.send(&[
        json!({ "jsonrpc": "2.0", "id": "slow", "method": "textDocument/hover", "params": at }),
        json!({ "jsonrpc": "2.0", "method": "$/cancelRequest", "params": { "id": "slow" } }),
    ]);
    assert_eq!(editor.wait_for(|message| message["id"] == "slow")["error"]["code"], -32800);
    drop(holder);
    editor.shows(&["representation"]);
}

#[test]
fn a_garbled_message_is_answered_and_a_broken_stream_ends_it() {
    let shop = shop();
    let serve = |input: &str| {
        shop.write("input", input);
        shop.run(shop.command("lsp").stdin(File::open(shop.path("input")).unwrap()))
    };
    let initialize = json!({ "id": 1, "method": "initialize" }).to_string();
    let frames =
        ["{", &initialize].map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    let answers = serve(&frames.concat()).exits(1).stdout;
    assert!(answers.contains("-32700") && answers.contains("hoverProvider"), "{answers}");
    serve("hello\n").fails(2, "no Content-Length");
    serve("Content-Length: 999999999999999\r\n\r\n").fails(2, "128 MiB");
}

#[test]
fn with_no_ifd_it_says_so_and_finds_one_through_a_files_path() {
    let (elsewhere, shop) = (Shop::empty(), shop());
    let (mut editor, text) = (Editor::start(&elsewhere, json!({})), record(&["CUST-NAME PIC X"]));
    editor.open(&elsewhere, "A.cpy", &text);
    let message = editor.wait_for(|message| message["method"] == "window/showMessage");
    assert!(message["params"]["message"].as_str().unwrap().contains("no IFD is selected"));
    assert!(editor.ask("hover", 1, 16).is_null());
    editor.open(&shop, "ifd/dev/A.cpy", &text);
    editor.shows(&["representation"]);
}
