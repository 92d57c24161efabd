//! Findings as the editor shows them.

use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString, Range};

use super::buffer::Buffer;
use crate::model::{Error, Finding, Problem, ProblemKind, Result, Severity};
use crate::text::printable;

/// What keeps the file from being audited is a diagnostic too, so that silence means all is well.
pub fn of(buffer: &Buffer) -> Vec<Diagnostic> {
    audit(buffer).unwrap_or_else(|failure| vec![trouble("not-audited", &failure)])
}

fn audit(buffer: &Buffer) -> Result<Vec<Diagnostic>> {
    let Some(document) = buffer.document()? else { return Ok(Vec::new()) };
    let (layout, audit) = match buffer.link.ask(|workspace| workspace.review(&document)) {
        Ok(review) => review,
        Err(failure) => (document.layout(&buffer.link.workspace.members()?), Err(failure)),
    };
    let lines = Vec::from_iter(buffer.source.lines());
    let range = |number: u32, finding: Option<&Finding>| {
        let line = lines.get((number as usize).wrapping_sub(1)).copied().unwrap_or_default();
        let text = line.trim_end().len() - line.trim().len()..line.trim_end().len();
        buffer.units.range(number, line, finding.and_then(|it| it.culprit(line)).unwrap_or(text))
    };
    let of_finding = |finding: &Finding| {
        let Finding { line, code, severity, message, .. } = finding;
        diagnostic(range(*line, Some(finding)), *severity, code.as_str(), message)
    };
    let of_problem = |Problem { line, kind, message, .. }: &Problem| match kind {
        ProblemKind::Include => {
            Some(diagnostic(range(*line, None), Severity::Info, "include", message))
        }
        // An audit has these among its findings.
        ProblemKind::Unreadable => (audit.is_err())
            .then(|| diagnostic(range(*line, None), Severity::Error, "unreadable", message)),
    };
    let mut all =
        Vec::from_iter(document.support_failure.iter().map(|it| trouble("support-file", it)));
    match &audit {
        Ok(audit) => all.extend(audit.findings.iter().map(of_finding)),
        Err(failure) => {
            buffer.link.note(failure);
            all.push(trouble(
                "not-audited",
                &failure.clone().at("not compared with the dictionary"),
            ));
        }
    }
    all.extend(layout.problems.iter().filter_map(of_problem));
    Ok(all)
}

/// About the file as a whole.
fn trouble(code: &str, failure: &Error) -> Diagnostic {
    diagnostic(Range::default(), Severity::Warning, code, &failure.to_string())
}

fn diagnostic(range: Range, severity: Severity, code: &str, message: &str) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(code.to_owned())),
        source: Some("ndd".to_owned()),
        message: printable(message).into(),
        ..Diagnostic::default()
    }
}
