//! `ndd lsp`.

mod editor;
mod life_cycle;
mod neovim;

use serde_json::json;

use self::editor::{Editor, uri};
use crate::audit::fixture::{AMBIGUOUS, REDEFINED, codes, copybook, each, record, shop};

const FILE: &str = "src/dev/A.cpy";
const SUPPORT: &str = "src/dev/dd_support/A.cpy.toml";

#[test]
fn findings_follow_the_typing_and_the_dictionary() {
    let shop = shop();
    let mut editor = Editor::start(&shop, json!({}));
    editor.open(&shop, "ifd/dev/NEW ö.cpy", &record(&["CUST-NAME PIC X(30)"]));
    let found = editor.shows(&["representation"]);
    let range =
        json!({ "start": { "line": 1, "character": 25 }, "end": { "line": 1, "character": 34 } });
    assert_eq!((&found[0]["range"], &found[0]["severity"]), (&range, &json!(1)));

    editor.change(record(&["CUST-NAME PIC X(", "ORD-NAME PIC X(20)"]));
    editor.shows(&["unreadable", "unknown-item"]);
    shop.ndd("element propose 'order name' --size 20").ok();
    editor.shows(&["unreadable", "proposed"]);
    editor.tell("didClose");
    editor.shows(&[]);
}

#[test]
fn positions_count_what_the_editor_asked_for() {
    let shop = shop();
    let text = "CREATE TABLE t (\r\n/* ö𐐀 */ cust_name CHAR(30), ord_qty INT);\r\n";
    for (offered, start) in
        [(json!(null), 20), (json!(["utf-7", "utf-8"]), 23), (json!(["utf-32"]), 19)]
    {
        let mut editor =
            Editor::start(&shop, json!({ "general": { "positionEncodings": offered } }));
        editor.open(&shop, "src/dev/a.sql", text);
        assert_eq!(editor.shows(&["representation"])[0]["range"]["start"]["character"], start);
        let edit = &editor.ask("codeAction", 1, 0)[0]["edit"]["changes"][&editor.uri][0];
        assert_eq!(
            (&edit["range"]["start"]["character"], &edit["newText"]),
            (&json!(start + 6), &json!("5"))
        );
        let hover = editor.ask("hover", 1, start + 10);
        assert!(hover["contents"]["value"].as_str().unwrap().contains("order quantity"), "{hover}");
    }
}

#[test]
fn hover_has_the_definition_offset_and_size() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC X(8)", "CUST-NAME PIC X(30)"]);
    let mut editor = Editor::on(&shop, FILE);
    let value = "CUST-NAME PIC X(30)\noffset 8, size 30 bytes, in REC (38 bytes)\n\n\
        customer name: alphanumeric 35 (version 1, standard)\n05 CUST-NAME PIC X(35).\nWho *buys* <here>";
    assert_eq!(
        editor.ask("hover", 2, 9999)["contents"],
        json!({ "kind": "plaintext", "value": value })
    );
    assert!(editor.ask("hover", u32::MAX, 0).is_null());
}

#[test]
fn completion_finishes_the_declaration_and_saving_stores_its_cross_reference() {
    let shop = shop();
    let start = record(&["CUST-NBR PIC X(8)"]);
    let mut editor = Editor::on(shop.write(FILE, &start), FILE);
    editor.change(format!("{start}           05  CST-NAME"));
    let first = editor.ask("completion", 2, 23)["items"][0].take();
    assert_eq!([&first["label"], &first["filterText"]], ["CUST-NAME", "CST-NAME"]);
    editor.accept(&first);
    assert_eq!(editor.text, format!("{start}           05  CUST-NAME PIC X(35)."));
    assert!(!shop.path(SUPPORT).exists());

    shop.write(FILE, &editor.text);
    editor.tell("didSave");
    assert!(editor.ask("completion", 0, 3).is_null());
    assert!(shop.read(SUPPORT).contains("customer name"));

    editor.change(start.clone());
    shop.write(FILE, start);
    editor.tell("didSave");
    editor.ask("hover", 0, 0);
    assert!(!shop.read(SUPPORT).contains("customer name"));
}

#[test]
fn the_preferred_action_mends_the_finding_and_another_renames_too() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CST-NM PIC X(30)"]);
    let mut editor = Editor::on(&shop, FILE);
    let actions = editor.ask("codeAction", 1, 0);
    let titles = [
        "Apply the standard: CST-NM PIC X(35) (customer name)",
        "Apply the standard: CUST-NAME PIC X(35) (customer name)",
        "Cross-reference CST-NM to customer name",
    ];
    assert_eq!(each(&actions, "title"), titles);
    assert_eq!(each(&actions, "isPreferred"), ["true", "null", "null"]);
    editor.accept(&actions[1]);
    assert_eq!(editor.text, record(&["CUST-NAME PIC X(35)"]));
    editor.shows(&[]);
    assert_eq!(editor.ask("codeAction", 1, 0), json!([]));
}

#[test]
fn an_action_on_redefined_bytes_says_so_and_is_not_preferred() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &REDEFINED);
    let actions = Editor::on(&shop, FILE).ask("codeAction", 1, 0);
    let titles = [
        "Apply the standard: CUST-NAME PIC X(35) (customer name). \
         Another entry describes the same bytes, and stays as it is.",
        "Cross-reference CUST-NAME to customer name",
    ];
    assert_eq!(each(&actions, "title"), titles);
    assert_eq!(each(&actions, "isPreferred"), ["null"; 2]);
}

#[test]
fn an_ambiguous_item_is_cross_referenced_and_an_unknown_one_proposed() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &[AMBIGUOUS, "ORD-NAME PIC X(17)"]);
    let mut editor = Editor::on(&shop, FILE);
    for (line, title) in [
        (1, "Cross-reference PART-CST-AMT to part customer amount"),
        (2, "Propose a new element from ORD-NAME"),
    ] {
        let actions = editor.ask("codeAction", line, 0);
        let action = actions.as_array().unwrap().iter().find(|action| action["title"] == title);
        editor.accept(action.unwrap_or_else(|| panic!("{actions:#}")));
    }
    editor.shows(&["name", "proposed"]);
    assert_eq!(codes(&shop, "dev/A.cpy"), ["name", "proposed"]);
}

#[test]
fn a_production_file_is_audited_with_its_cross_references_but_never_changed() {
    let (shop, file) = (shop(), "src/prod/A.cpy");
    copybook(&shop, "prod/A.cpy", &["THING PIC X(30)"]);
    let support = "[[item]]\nname = 'THING'\nelement = 'customer name'\nversion = 1\n";
    let mut editor = Editor::on(shop.write("src/prod/dd_support/A.cpy.toml", support), file);
    editor.shows(&["representation"]);
    let actions = editor.ask("codeAction", 1, 0);
    assert_eq!(each(&actions, "edit"), ["null"; 2]);
    assert!(actions[0]["disabled"]["reason"].as_str().unwrap().contains("ndd checkout"));

    let reference = json!({ "name": "THING", "element": "customer number", "version": 1 });
    let order = json!({ "command": "ndd.crossReference", "arguments": [editor.uri, reference] });
    assert_eq!(editor.request("workspace/executeCommand", order)["error"]["code"], -32803);
    editor.tell("didSave");
    editor.ask("hover", 0, 0);
    assert_eq!(shop.read("src/prod/dd_support/A.cpy.toml"), support);

    let mut plain = Editor::start(&shop, json!({}));
    plain.open(&shop, file, &shop.read(file));
    assert_eq!(plain.ask("codeAction", 1, 0), json!([]));
}

#[test]
fn a_file_outside_the_ifd_is_fixed_but_gets_no_support_file() {
    let shop = shop();
    copybook(&shop, "A.cpy", &["CUST-NAME PIC X(30)"]);
    let mut editor = Editor::on(&shop, "src/A.cpy");
    let fix = editor.ask("codeAction", 1, 0)[0].take();
    editor.accept(&fix);
    editor.tell("didSave");
    editor.shows(&[]);
    assert!(fix["command"].is_null() && !shop.path("src/dd_support").exists());

    editor.open(&shop, "notes.txt", "Nothing to see.\n");
    editor.shows(&[]);
    assert!(editor.ask("hover", 0, 0).is_null());
}

#[test]
fn without_the_ded_there_is_still_the_layout_and_the_rest_comes_back_with_it() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)", "BAD PIC X("]);
    let (home, away) = (shop.path("ifd/.ndd/ded.sqlite"), shop.path("away"));
    std::fs::rename(&home, &away).unwrap();
    let mut editor = Editor::on(&shop, FILE);
    editor.shows(&["not-audited", "unreadable"]);
    assert!(editor.ask("hover", 1, 16)["contents"]["value"].as_str().unwrap().contains("size 30"));
    assert_eq!(editor.ask("codeAction", 1, 0), json!([]));
    assert!(editor.ask("completion", 1, 18).is_null());
    std::fs::rename(&away, &home).unwrap();
    editor.shows(&["representation", "unreadable"]);
}

#[test]
fn a_damaged_support_file_is_named_with_its_line() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NAME PIC X(30)"]);
    let found =
        Editor::on(shop.write(SUPPORT, "\n="), FILE).shows(&["support-file", "representation"]);
    assert!(found[0]["message"].as_str().unwrap().contains("A.cpy.toml:2"));
}

const PROGRAM: &str = "       IDENTIFICATION DIVISION.
       PROGRAM-ID. P.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY A.
       PROCEDURE DIVISION.
           DISPLAY CUST-NAME.
";

#[test]
fn a_program_leads_to_its_included_file_and_to_the_items_in_it() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC X(8)", "CUST-NAME PIC X(35)"]);
    let mut editor = Editor::on(shop.write("src/dev/P.cbl", PROGRAM), "src/dev/P.cbl");
    for ((line, character), declared) in [((4, 12), 0), ((6, 22), 2)] {
        let place = editor.ask("definition", line, character);
        assert_eq!(place["uri"], uri(&shop, FILE));
        assert_eq!(place["range"]["start"]["line"], declared);
    }
    let hover = editor.ask("hover", 6, 22)["contents"]["value"].to_string();
    assert!(hover.contains("offset 8") && hover.contains("customer name"), "{hover}");
    assert!(editor.ask("definition", 5, 9).is_null());
    editor.change(PROGRAM.replace("COPY A", "COPY GONE"));
    editor.shows(&["include"]);
}

#[test]
fn references_are_an_elements_items_and_a_files_includers() {
    let shop = shop();
    copybook(&shop, "dev/A.cpy", &["CUST-NBR PIC X(8)", "CUST-NAME PIC X(35)", "ZORBLE PIC X"]);
    copybook(&shop, "prod/B.cpy", &["PATRON PIC X(30)", "ZORBLE PIC X"]);
    shop.write("src/dev/P.cbl", PROGRAM)
        .write("src/dev/N.cpy", "      * Nested.\n       COPY A.\n");
    let places = |file: &str, line, character| {
        let found = Editor::on(&shop, file).ask("references", line, character);
        let lines = found.as_array().unwrap().iter().map(|at| &at["range"]["start"]["line"]);
        let files = each(&found, "uri").into_iter().map(|at| at.replace(&uri(&shop, "src/"), ""));
        Vec::from_iter(files.zip(lines).map(|(file, line)| format!("{file}:{line}")))
    };
    assert_eq!(places(FILE, 2, 16), ["dev/A.cpy:2", "prod/B.cpy:1"]);
    assert_eq!(places("src/dev/P.cbl", 6, 22), ["dev/A.cpy:2", "prod/B.cpy:1"]);
    assert_eq!(places(FILE, 3, 16), ["dev/A.cpy:3", "prod/B.cpy:2"]);
    assert_eq!(places(FILE, 0, 12), ["dev/N.cpy:1", "dev/P.cbl:4"]);
    assert_eq!(places("src/dev/P.cbl", 4, 12), ["dev/N.cpy:1", "dev/P.cbl:4"]);
}
