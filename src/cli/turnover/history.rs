//! `history`, `archive` and `accept`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::output::{Output, Report, Tone, or_dash};
use crate::model::{Result, Severity, when};
use crate::workspace::Workspace;
use crate::workspace::turnover::{FileHistory, FileVersion};

#[derive(clap::Args)]
pub struct Args {
    /// A production file, or your copy of one
    file: PathBuf,
    /// Also list its check-outs, and how each ended
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(clap::Args)]
pub struct ArchiveArgs {
    /// A production file
    file: PathBuf,
    /// An archive directory that gets a copy [default: the IFD's, if it has just one]
    directory: Option<PathBuf>,
    /// Why, for the history
    #[arg(short = 'm', long)]
    reason: String,
    /// Although programs use it
    #[arg(long)]
    breaking: bool,
    #[command(flatten)]
    report: Report,
}

#[derive(clap::Args)]
pub struct AcceptArgs {
    /// A production file or directory
    path: PathBuf,
    /// Why, for the history
    #[arg(short = 'm', long)]
    reason: String,
    #[command(flatten)]
    report: Report,
}

pub fn run(
    Args { file, all, report }: Args,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let place = workspace
        .checkout_of(&file)?
        .map_or_else(|| workspace.place(&file), |held| Ok(held.path))?;
    let history = workspace.file_history(&place)?;
    out.report(report, &history, |out| {
        let FileHistory { path, versions, events, checkout, drift } = &history;
        let row = |FileVersion { number, at, by, kind, compatibility, change, reason, .. }: &FileVersion| {
            [number.to_string(), when(*at), by.to_string(), kind.to_string(), or_dash(*compatibility), or_dash(change.as_ref()), or_dash(reason.as_ref())]
        };
        out.table([">Version", "When", "By", "Kind", "Class", "Change", "Reason"], versions.iter().map(row))?;
        if all {
            out.line("")?;
            let rows = events.iter().map(|event| [when(event.at), event.by.to_string(), event.action.clone(), or_dash(event.reason.as_ref())]);
            out.table(["When", "By", "What", "Why"], rows)?;
        }
        if let Some(held) = checkout {
            out.line(format!("It is checked out by {}, since {}.", held.user, when(held.at)))?;
        }
        drift.iter().try_for_each(|drift| {
            out.parts(&[(Tone::Finding(Severity::Warning), &format!("It was {drift} outside ndd."))])?;
            out.line(format!("Keep that with 'ndd accept {path} -m REASON', or undo it with 'ndd backout {path} -m REASON'."))
        })
    })
}

pub fn archive(args: ArchiveArgs, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let place = workspace.place(&args.file)?;
    let archived =
        workspace.archive(&place, args.directory.as_deref(), &args.reason, args.breaking)?;
    let copy = archived.copy.as_ref().map(|copy| format!(" as {copy}")).unwrap_or_default();
    out.report(args.report, &archived, |out| {
        out.line(format!("Archived {place}{copy}. 'ndd backout' brings it back."))
    })
}

pub fn accept(args: AcceptArgs, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let accepted = workspace.accept_drift(&workspace.place(&args.path)?, &args.reason)?;
    out.report(args.report, &json!({ "accepted": accepted }), |out| {
        accepted
            .iter()
            .try_for_each(|(path, drift)| out.line(format!("Accepted that {path} was {drift}.")))
    })
}
