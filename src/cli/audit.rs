//! `audit` and `validate`.

use std::path::PathBuf;

use super::findings::{warn_of_failures, write_findings, write_summary, write_totals};
use super::output::{Output, Report};
use super::progress::with_progress;
use super::{Exit, Session};
use crate::model::{ElementName, Result, Summary, counted};
use crate::workspace::Workspace;
use crate::workspace::audit::Detail;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compare files with the dictionary
    #[command(
        after_help = "Examples:\n  ndd audit dev/CUST.cpy\n  ndd audit prod --summary --min 90"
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
    /// Leave the findings out
    #[arg(long)]
    summary: bool,
    /// Fail below this compliance, and not for errors
    #[arg(long, value_name = "PERCENT", value_parser = super::arguments::percentage)]
    min: Option<f64>,
    #[command(flatten)]
    report: Report,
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
    let detail = if args.summary { Detail::Summary } else { Detail::Findings };
    let report =
        with_progress("Auditing", |progress| workspace.audit(&args.paths, detail, progress))?;
    warn_of_failures(&report);
    out.report(args.report, &report, |out| {
        report.files.iter().try_for_each(|file| write_findings(out, file))?;
        write_totals(out, &report)
    })?;
    Ok(if report.failures.is_empty() {
        Exit::from_answer(passes(&report.summary, args.min))
    } else {
        Exit::CouldNotRun
    })
}

/// With a minimum, the percentage alone decides.
fn passes(summary: &Summary, minimum: Option<f64>) -> bool {
    minimum.map_or(summary.errors == 0, |minimum| summary.reaches(minimum))
}
