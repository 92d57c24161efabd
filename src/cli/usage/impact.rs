//! `impact`, and what an approval shows of it.

use super::warn;
use crate::cli::dictionary::ChangeOptions;
use crate::cli::output::Report;
use crate::cli::progress::with_progress;
use crate::cli::{Exit, Session};
use crate::model::{Amendment, Result};
use crate::workspace::Workspace;
use crate::workspace::dictionary::Choice;
use crate::workspace::usage::Impact;

#[derive(clap::Args)]
pub struct Args {
    /// In words, or as an item would be named
    name: String,
    /// Also send it to whoever proposed the change that waits
    #[arg(long)]
    send: bool,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    options: ChangeOptions,
}

pub fn run(args: Args, session: &mut Session) -> Result<Exit> {
    let (workspace, amendment) = (session.workspace()?, args.options.into());
    let impact =
        with_progress("Reading", |progress| workspace.impact(&args.name, &amendment, progress))?;
    warn(&impact.failures);
    let sent = if args.send { workspace.send_impact(&impact)? } else { Vec::new() };
    session.out.report(args.report, &impact, |out| {
        impact.lines().iter().try_for_each(|line| out.line(line))?;
        sent.iter().try_for_each(|to| out.line(format!("Sent to {to}.")))
    })?;
    Ok(Exit::Done)
}

/// To be asked before the approval, while the old standard is there to compare with.
pub fn impacts_of_approving(
    workspace: &Workspace,
    choices: &[Choice],
    edits: &Amendment,
) -> Result<Vec<Impact>> {
    let impacts =
        with_progress("Reading", |progress| workspace.approval_impacts(choices, edits, progress))?;
    impacts.iter().for_each(|impact| warn(&impact.failures));
    Ok(impacts)
}
