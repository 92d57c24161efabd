//! Imports point down the layers of docs/architecture.md, and the lower layers do no I/O.

use std::fs;
use std::path::Path;

use crate::common::files_below;

/// From the top down. Folders of one layer may use each other only as `SIDEWAYS` says.
const LAYERS: &[&[&str]] = &[
    &["cli", "tui", "lsp"],
    &["workspace"],
    &["service"],
    &["ifd", "ded"],
    &["audit"],
    &["naming", "lang"],
    &["text", "model"],
];
const SIDEWAYS: &[(&str, &str)] =
    &[("cli", "tui"), ("cli", "lsp"), ("naming", "lang"), ("text", "model")];
const PURE_FROM: usize = 4;

fn depth(folder: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&folder))
}

fn may_use(user: &str, used: &str) -> bool {
    let (Some(upper), Some(lower)) = (depth(user), depth(used)) else { return false };
    let passes_the_workspace = upper == 0 && (2..PURE_FROM).contains(&lower);
    user == used || SIDEWAYS.contains(&(user, used)) || upper < lower && !passes_the_workspace
}

/// What one line of a folder's code does wrong.
fn fault(folder: &str, line: &str) -> Option<String> {
    let code = line.split("//").next()?;
    let mut used = code.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split([',', '}']).map(first_word).filter(|it| !it.is_empty()).collect(),
        None => vec![first_word(rest)],
    });
    let is_macro = |name: &str| depth(name).is_none();
    if let Some(used) = used.find(|used| !is_macro(used) && !may_use(folder, used)) {
        return Some(format!("{folder} uses {used}"));
    }
    let io = ["std::fs", "std::process", "std::net", "std::env"];
    let banned = [
        (depth(folder)? >= PURE_FROM, &io[..]),
        (folder != "ded", &["rusqlite"]),
        (depth(folder)? > 0, &["println!", "ratatui", "crossterm", "clap::"]),
    ];
    let mut banned = banned.iter().filter(|(applies, _)| *applies).flat_map(|(_, names)| *names);
    banned.find(|name| code.contains(**name)).map(|name| format!("{folder} uses {name}"))
}

fn first_word(text: &str) -> &str {
    text.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or("")
}

#[test]
fn the_source_keeps_to_its_layers() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    for file in files_below(&source).iter().filter(|it| it.extension() == Some("rs".as_ref())) {
        let name = file.strip_prefix(&source).unwrap().to_str().unwrap();
        // Tests may call on a compiler or a database to judge a result.
        let Some((folder, _)) = name.split_once('/').filter(|_| !name.contains("/tests")) else {
            continue;
        };
        assert!(depth(folder).is_some(), "{folder} is in no layer");
        for (line, number) in fs::read_to_string(file).unwrap().lines().zip(1..) {
            faults.extend(fault(folder, line).map(|fault| format!("src/{name}:{number}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_wrong_import_is_noticed() {
    for (folder, line, expected) in [
        ("lang", "use crate::ifd::Ifd;", Some("lang uses ifd")),
        ("tui", "use crate::{model, service};", Some("tui uses service")),
        ("ded", "let it = crate::ifd::disk::read(path);", Some("ded uses ifd")),
        ("audit", "use std::fs;", Some("audit uses std::fs")),
        ("service", "use rusqlite::Row;", Some("service uses rusqlite")),
        ("service", "use crate::audit::Dictionary;", None),
    ] {
        assert_eq!(fault(folder, line).as_deref(), expected);
    }
}
