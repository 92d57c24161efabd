//! `audit` and `validate`.

use std::path::PathBuf;

use serde::Serialize;

use super::findings::{
    Shown, warn_if_vacuous, warn_of_failures, write_findings, write_summary, write_totals,
};
use super::output::{Output, Report};
use super::progress::with_progress;
use super::reports::fix::{FixArgs, warn_of_unfixed, write_fixes};
use super::reports::sarif;
use super::{Exit, Session};
use crate::model::{ElementName, Result, Summary, counted};
use crate::workspace::Workspace;
use crate::workspace::audit::{AuditReport, Detail};
use crate::workspace::fix::FixReport;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compare files with the dictionary
    #[command(
        after_help = "Examples:\n  ndd audit dev/CUST.cpy\n  ndd audit prod --summary --min 90\n  ndd audit dev --fix --change-layout --dry-run"
    )]
    Audit(AuditArgs),
    /// Store which element each of a file's items is
    #[command(
        after_help = "Examples:\n  ndd validate dev/CUST.cpy\n  ndd validate dev/CUST.cpy CST-NM \"customer name\""
    )]
    Validate {
        file: PathBuf,
        /// One item, or RECORD.ITEM [default: each item that one element fits]
        #[arg(requires = "element")]
        item: Option<String>,
        element: Option<ElementName>,
        #[command(flatten)]
        report: Report,
    },
}

#[derive(clap::Args)]
pub struct AuditArgs {
    /// Files and directories [default: the whole IFD]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    shown: Shown,
    /// Fail below this compliance, and not for errors
    #[arg(long, value_name = "PERCENT", value_parser = super::arguments::percentage)]
    min: Option<f64>,
    /// For people, for scripts, or for code-scanning services
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// In SARIF, name the files below this directory from it, as a repository does
    #[arg(long, value_name = "DIRECTORY")]
    sarif_root: Option<PathBuf>,
    #[command(flatten)]
    fix: FixArgs,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Sarif,
}

/// The audit is of the files as they are after any fix.
#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    report: &'a AuditReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    fix: Option<&'a FixReport>,
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (session.workspace()?, &mut session.out);
    match command {
        Command::Audit(args) => audit(&workspace, &args, out),
        Command::Validate { file, item, element, report } => {
            let validation = workspace.validate(&file, item.as_deref().zip(element.as_ref()))?;
            let audit = &validation.audit;
            out.report(report, &validation, |out| {
                if item.is_none() {
                    write_findings(out, audit)?;
                }
                out.line(format!(
                    "Stored {}.",
                    counted(validation.references.len(), "cross-reference")
                ))?;
                write_summary(out, &audit.path, &audit.summary)
            })?;
            Ok(Exit::from_answer(item.is_some() || audit.summary.errors == 0))
        }
    }
}

fn audit(workspace: &Workspace, args: &AuditArgs, out: &mut Output) -> Result<Exit> {
    let fix = |options| with_progress("Fixing", |at| workspace.fix(&args.paths, &options, at));
    let fixes = args.fix.options().map(fix).transpose()?;
    // A log with no results would read as a clean one.
    let is_brief = args.shown.summary && !matches!(args.format, Format::Sarif);
    let detail = if is_brief { Detail::Summary } else { Detail::Findings };
    let mut report =
        with_progress("Auditing", |progress| workspace.audit(&args.paths, detail, progress))?;
    report.keep_findings(args.shown.level);
    warn_of_failures(&report);
    warn_if_vacuous(&report);
    let is_all_done = fixes.as_ref().is_none_or(warn_of_unfixed);
    match (args.format, &fixes) {
        (Format::Json, fix) => out.json(&Answer { report: &report, fix: fix.as_ref() })?,
        (Format::Sarif, _) => {
            out.json(&sarif::log(&report, workspace.anchor(), args.sarif_root.as_deref())?)?;
        }
        (Format::Text, Some(fixes)) => {
            write_fixes(out, fixes, args.shown.summary)?;
            write_summary(out, &counted(report.files.len(), "file"), &report.summary)?;
        }
        (Format::Text, None) => {
            report.files.iter().try_for_each(|file| write_findings(out, file))?;
            write_totals(out, &report)?;
        }
    }
    Ok(if report.failures.is_empty() {
        Exit::from_answer(is_all_done && passes(&report.summary, args.min))
    } else {
        Exit::CouldNotRun
    })
}

/// With a minimum, the percentage alone decides.
fn passes(summary: &Summary, minimum: Option<f64>) -> bool {
    minimum.map_or(summary.errors == 0, |minimum| summary.reaches(minimum))
}
