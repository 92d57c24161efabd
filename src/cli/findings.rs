//! An audit as text, in the manner of a compiler.

use unicode_width::UnicodeWidthStr;

use super::keyword;
use super::output::{Output, Tone, complain};
use crate::model::{Error, Finding, FindingCode, Result, Severity, Summary, counted};
use crate::text::printable_line;
use crate::workspace::audit::{AuditReport, FileAudit};

/// More waived items than this in a file get one line, so that they bury nothing else.
const MOST_WAIVED_SHOWN: usize = 3;

/// The options that say how much of an audit to show.
#[derive(Clone, Copy, clap::Args)]
pub struct Shown {
    /// Leave the findings out
    #[arg(long)]
    pub summary: bool,
    /// Leave out the findings that are milder than this; the figures still count them
    #[arg(long, value_parser = keyword(Severity::ALL), default_value_t = Severity::Info)]
    pub level: Severity,
}

pub fn write_findings(out: &mut Output, file: &FileAudit) -> Result<()> {
    let is_waived = |finding: &Finding| finding.code == FindingCode::Waived;
    let waived = file.findings().iter().filter(|finding| is_waived(finding)).count();
    let is_brief = waived > MOST_WAIVED_SHOWN;
    let mut findings = file.findings().iter().zip(&file.lines);
    findings.try_for_each(|(finding, line)| match is_brief && is_waived(finding) {
        true => Ok(()),
        false => write_finding(out, &file.path, finding, line),
    })?;
    if is_brief {
        out.parts(&[
            (Tone::Strong, &format!("{}: ", printable_line(&file.path))),
            (Tone::Finding(Severity::Info), "info[waived]"),
            (Tone::Plain, &format!(": {waived} items; see why with: ndd waive --list\n")),
        ])?;
    }
    Ok(())
}

fn write_finding(out: &mut Output, path: &str, finding: &Finding, line: &str) -> Result<()> {
    let tone = Tone::Finding(finding.severity);
    out.parts(&[
        (Tone::Strong, &format!("{}:{}: ", printable_line(path), finding.line)),
        (tone, &format!("{}[{}]", finding.severity, finding.code)),
        (Tone::Plain, &format!(": {}", printable_line(&finding.message))),
    ])?;
    let shown = line.trim_end().replace('\t', " ");
    if !shown.is_empty() {
        out.parts(&[(Tone::Faint, &format!("{:>6} | ", finding.line)), (Tone::Plain, &shown)])?;
        if let Some(culprit) = finding.culprit(&shown) {
            let marks =
                " ".repeat(shown[..culprit.start].width()) + &"^".repeat(shown[culprit].width());
            out.parts(&[(Tone::Faint, "       | "), (tone, &marks)])?;
        }
    }
    let differs = finding.expected.is_some() && finding.severity == Severity::Error;
    let notes = [
        ("found:    ", finding.found.as_ref().filter(|_| differs)),
        ("expected: ", finding.expected.as_ref().filter(|_| differs)),
        ("help: ", finding.hint.as_ref()),
    ];
    for (label, note) in notes {
        note.iter().try_for_each(|note| {
            out.parts(&[
                (Tone::Faint, &format!("       = {label}")),
                (Tone::Plain, &printable_line(note)),
            ])
        })?;
    }
    out.line("")
}

/// The figures by file, by directory and for the whole.
pub fn write_totals(out: &mut Output, report: &AuditReport) -> Result<()> {
    let row = |path: String, summary: &Summary| {
        let Summary { items, validated, compliant, errors, warnings, infos } = summary;
        let [items, validated, compliant, errors, warnings, infos] =
            [items, validated, compliant, errors, warnings, infos].map(u64::to_string);
        [path, items, validated, compliant, errors, warnings, infos, percent(summary)]
    };
    if report.files.len() > 1 {
        let files = report.files.iter().map(|file| row(file.path.clone(), &file.summary));
        let directories =
            report.directories.iter().map(|it| row(format!("{}/", it.path), &it.summary));
        let headings = [
            "Path",
            ">Items",
            ">Validated",
            ">Compliant",
            ">Errors",
            ">Warnings",
            ">Infos",
            ">Score",
        ];
        out.table(headings, files.chain(directories))?;
        out.line("")?;
    }
    let files = match (&report.files[..], report.passed_over) {
        ([only], 0) => only.path.clone(),
        (files, 0) => counted(files.len(), "file"),
        (files, others) => {
            format!("{} ({others} more passed over, not source)", counted(files.len(), "file"))
        }
    };
    write_summary(out, &files, &report.summary)
}

/// One line: `dev/CUST.cpy: 83.3% compliant, 10 of 12 items; 1 error, 1 warning, 0 infos`.
pub fn write_summary(out: &mut Output, what: &str, summary: &Summary) -> Result<()> {
    if summary.items == 0 {
        return out.line(format!("{what}: no data items"));
    }
    let tone = if summary.errors > 0 { Tone::Finding(Severity::Error) } else { Tone::Good };
    let counts = format!(
        ", {} of {}; {}, {}, {}",
        summary.compliant,
        counted(summary.items, "item"),
        counted(summary.errors, "error"),
        counted(summary.warnings, "warning"),
        counted(summary.infos, "info"),
    );
    out.parts(&[
        (Tone::Plain, &format!("{what}: ")),
        (tone, &format!("{} compliant", percent(summary))),
        (Tone::Plain, &counts),
    ])
}

pub fn percent(summary: &Summary) -> String {
    summary.percent().map_or_else(|| "-".to_owned(), |percent| format!("{percent:.1}%"))
}

/// What went wrong around the audit, on standard error whatever the format.
pub fn warn_of_failures(report: &AuditReport) {
    let damaged = report.files.iter().filter_map(|file| file.support_failure.clone());
    damaged.for_each(|failure| {
        complain(
            Severity::Warning,
            &failure.hint("the file was audited without it; mend that line"),
        )
    });
    report.failures.iter().for_each(|failure| complain(Severity::Error, failure));
}

/// Such an audit has no errors, and would pass in a build whose set-up went wrong.
pub fn warn_if_vacuous(report: &AuditReport) {
    let Summary { items, validated, errors, infos, .. } = report.summary;
    let doubt = if report.files.is_empty() {
        Error::refused("there is no source file to audit")
            .hint("see what is linked with 'ndd tree'; add to it with 'ndd link DIRECTORY'")
    } else if report.files.len() > 1 && items > 0 && validated + errors + infos == 0 {
        Error::refused("no item has an element")
            .hint("fill the dictionary with 'ndd harvest --approve' or 'ndd import FILE'")
    } else {
        return;
    };
    complain(Severity::Warning, &doubt);
}
