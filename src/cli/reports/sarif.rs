//! An audit as a SARIF 2.1.0 log, which code-scanning services and editors read.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::model::{Error, Finding, FindingCode, Result, Severity, uri};
use crate::workspace::audit::{AuditReport, FileAudit};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Serialize)]
pub struct Log<'a> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [Run<'a>; 1],
}

#[derive(Serialize)]
struct Run<'a> {
    #[serde(flatten)]
    heading: Value,
    results: Results<'a>,
}

/// They are made one at a time as they are written, since there may be a million.
struct Results<'a> {
    files: &'a [FileAudit],
    root: Option<PathBuf>,
}

/// Files are named from the anchor, but those below `root` from there.
pub fn log<'a>(report: &'a AuditReport, anchor: &Path, root: Option<&Path>) -> Result<Log<'a>> {
    let real = |root: &Path| root.canonicalize().map_err(|cause| Error::io("find", root, cause));
    let root = root.map(real).transpose()?;
    let base = |directory: &Path| json!({ "uri": uri::from_path(&directory.join("")) });
    let mut bases = json!({ "IFD": base(anchor) });
    root.iter().for_each(|root| bases["SRCROOT"] = base(root));

    let rule = |code: &FindingCode| {
        json!({
            "id": code,
            "shortDescription": { "text": code.meaning() },
            "defaultConfiguration": { "level": level(code.severity()) },
        })
    };
    let note = |severity, error: &Error| json!({ "level": level(severity), "message": message(&error.to_string()) });
    let damaged = report.files.iter().filter_map(|file| file.support_failure.as_ref());
    let notes = (damaged.map(|failure| note(Severity::Warning, failure)))
        .chain(report.failures.iter().map(|failure| note(Severity::Error, failure)));
    let heading = json!({
        "tool": { "driver": {
            "name": "ndd",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": Vec::from_iter(FindingCode::ALL.iter().map(rule)),
        }},
        "invocations": [{
            "executionSuccessful": report.failures.is_empty(),
            "toolExecutionNotifications": Vec::from_iter(notes),
        }],
        "originalUriBaseIds": bases,
        "columnKind": "unicodeCodePoints",
        "properties": { "summary": report.summary },
    });
    let results = Results { files: &report.files, root };
    Ok(Log { schema: SCHEMA, version: "2.1.0", runs: [Run { heading, results }] })
}

impl Serialize for Results<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.files.iter().flat_map(|file| {
            let (artifact, mut seen) = (self.artifact(file), FxHashMap::default());
            file.findings().iter().zip(&file.lines).map(move |(finding, line)| {
                let count = seen.entry((&finding.item, finding.code)).or_insert(0_u32);
                *count += 1;
                // It has no line number, so that a finding stays itself when lines move.
                let identity = format!("{}:{}:{}:{count}", file.path, finding.item, finding.code);
                result(finding, line, &artifact, &identity)
            })
        }))
    }
}

impl Results<'_> {
    fn artifact(&self, file: &FileAudit) -> Value {
        let from_root = |root: &PathBuf| {
            Some(uri::encode(file.on_disk.canonicalize().ok()?.strip_prefix(root).ok()?))
        };
        match (self.root.as_ref().and_then(from_root), &file.place) {
            (Some(uri), _) => json!({ "uri": uri, "uriBaseId": "SRCROOT" }),
            (None, Some(place)) => {
                json!({ "uri": uri::encode(place.as_str().as_ref()), "uriBaseId": "IFD" })
            }
            (None, None) => json!({ "uri": uri::from_path(&file.on_disk) }),
        }
    }
}

fn result(finding: &Finding, line: &str, artifact: &Value, identity: &str) -> Value {
    let Finding { item, code, element, found, expected, hint, .. } = finding;
    let mut region = json!({ "startLine": finding.line.max(1) });
    if let Some(culprit) = finding.culprit(line) {
        let column = |at| json!(line[..at].chars().count() + 1);
        (region["startColumn"], region["endColumn"]) = (column(culprit.start), column(culprit.end));
        region["snippet"] = json!({ "text": line[culprit] });
    }
    let hint = hint.as_ref().map(|hint| format!("; {hint}")).unwrap_or_default();
    // The standard wants a list on every result of a run, or on none.
    let suppression = (*code == FindingCode::Waived)
        .then(|| json!({ "kind": "external", "justification": finding.message }));
    json!({
        "ruleId": code,
        "ruleIndex": FindingCode::ALL.iter().position(|other| other == code),
        "level": level(finding.severity),
        "message": message(&format!("{}{hint}", finding.message)),
        "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": region } }],
        "partialFingerprints": { "item/v1": identity },
        "properties": { "item": item, "element": element, "found": found, "expected": expected },
        "suppressions": suppression.as_slice(),
    })
}

/// In a message, braces mark placeholders and square brackets links.
fn message(text: &str) -> Value {
    let mut text = text.replace('{', "{{").replace('}', "}}");
    if text.contains("](") {
        text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    }
    json!({ "text": text })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info => "note",
    }
}
