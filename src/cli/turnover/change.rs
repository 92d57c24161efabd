//! `checkin` and `backout`.

use std::path::PathBuf;

use serde::Serialize;

use super::difference::write_comparison;
use crate::cli::findings::{write_findings, write_summary};
use crate::cli::has_terminal;
use crate::cli::output::{Format, Output, Report, complain};
use crate::cli::progress::with_progress;
use crate::model::{Error, Result, Severity, WhereUsed};
use crate::workspace::Workspace;
use crate::workspace::turnover::{FileVersion, Turnover};

#[derive(clap::Args)]
pub struct CheckinArgs {
    /// Your copy, or the production file that you have checked out
    file: PathBuf,
    /// The production file or directory, where no check-out says which
    #[arg(long, value_name = "PATH")]
    to: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
pub struct BackoutArgs {
    /// A production file
    file: PathBuf,
    /// [default: the last one that differs from what is there]
    #[arg(long, value_name = "VERSION")]
    to: Option<u32>,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
struct Options {
    /// Why, for the history
    #[arg(short = 'm', long, required_unless_present = "dry_run")]
    reason: Option<String>,
    /// Although a name goes, or an offset, a size or a type moves
    #[arg(long)]
    breaking: bool,
    /// Show what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Your shop's number for the change
    #[arg(long, value_name = "ID")]
    change: Option<String>,
    #[command(flatten)]
    report: Report,
}

#[derive(Serialize)]
struct Outcome<'a> {
    #[serde(flatten)]
    turnover: &'a Turnover,
    /// `None` in a dry run, or if it was refused.
    version: Option<&'a FileVersion>,
    refusal: Option<&'a Error>,
}

pub fn checkin(args: CheckinArgs, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let turnover = with_progress("Indexing", |progress| {
        workspace.prepare_checkin(&args.file, args.to.as_deref(), progress)
    })?;
    carry_out(&turnover, args.options, "Checked in", workspace, out)
}

pub fn backout(args: BackoutArgs, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let place = workspace.place(&args.file)?;
    let turnover =
        with_progress("Indexing", |progress| workspace.prepare_backout(&place, args.to, progress))?;
    carry_out(&turnover, args.options, "Backed out", workspace, out)
}

fn carry_out(
    turnover: &Turnover,
    options: Options,
    done: &str,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let Options { reason, mut breaking, dry_run, change, report } = options;
    let path = &turnover.path;
    if report.format == Format::Text {
        // A reader who has gone, as `head` does, is no reason to leave the work undone.
        let _ = describe(turnover, out).and_then(|()| out.flush());
        if turnover.is_breaking()
            && !breaking
            && !dry_run
            && turnover.verdict(true).is_ok()
            && has_terminal()
        {
            breaking = out.confirm(&format!("Put this breaking change into {path}?"))?;
        }
    }
    let result = turnover.verdict(breaking).and_then(|()| match reason.filter(|_| !dry_run) {
        Some(reason) => workspace.turn_over(turnover, &reason, change, breaking).map(Some),
        None => Ok(None),
    });
    let outcome = Outcome {
        turnover,
        version: result.as_ref().ok().and_then(Option::as_ref),
        refusal: result.as_ref().err(),
    };
    let shown = out.report(report, &outcome, |out| match &result {
        Ok(Some(version)) => out.line(format!("{done} {path} as version {}.", version.number)),
        Ok(None) => out.line("It would go in. Nothing was changed."),
        Err(_) => Ok(()),
    });
    result.and(shown)
}

fn describe(turnover: &Turnover, out: &mut Output) -> Result<()> {
    let path = turnover.path.to_string();
    if let Some(audit) = &turnover.audit {
        write_findings(out, audit)?;
    }
    write_comparison(
        out,
        &turnover.comparison,
        if turnover.is_new { "/dev/null" } else { &path },
        &path,
    )?;
    turnover.warnings.iter().for_each(|warning| complain(Severity::Warning, warning));
    if let Some(uses) = &turnover.impact {
        write_impact(&uses.found, turnover.is_breaking(), out)?;
    }
    match &turnover.audit {
        Some(audit) => write_summary(out, &path, &audit.summary),
        None => out.line("It could not be audited."),
    }
}

fn write_impact(found: &WhereUsed, is_breaking: bool, out: &mut Output) -> Result<()> {
    let mut list = |title: &str, names: Vec<String>| match names.is_empty() {
        true => Ok(()),
        false => out.line(format!("{title}: {}", names.join(", "))),
    };
    let including = found.files.iter().filter(|file| file.through.is_some());
    list("Included by", including.map(|file| file.at.to_string()).collect())?;
    list("Programs to recompile", found.programs.iter().map(|it| it.at.to_string()).collect())?;
    let told = found.people.iter().filter(|_| is_breaking);
    list("Who will be told", told.map(ToString::to_string).collect())
}
