//! `checkout` and `checkouts`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::output::{Output, Report, complain, or_dash};
use crate::model::{Error, Result, Severity, when};
use crate::workspace::Workspace;
use crate::workspace::turnover::Checkout;

#[derive(clap::Args)]
pub struct Args {
    /// A production file
    file: PathBuf,
    /// Where the copy goes
    #[arg(required_unless_present_any = ["cancel", "break"], conflicts_with_all = ["cancel", "break"])]
    directory: Option<PathBuf>,
    /// Your shop's number for the change
    #[arg(long, value_name = "ID", conflicts_with_all = ["cancel", "break"])]
    change: Option<String>,
    /// Give up your own check-out; your copy stays
    #[arg(long, conflicts_with = "break")]
    cancel: bool,
    /// As the manager, end someone else's; they are told, and keep their copy
    #[arg(long = "break", id = "break", requires = "reason")]
    break_it: bool,
    /// Why it is broken
    #[arg(short = 'm', long, requires = "break")]
    reason: Option<String>,
    #[command(flatten)]
    report: Report,
}

#[derive(clap::Args)]
pub struct ListArgs {
    /// [default: the whole IFD]
    path: Option<PathBuf>,
    #[command(flatten)]
    report: Report,
}

pub fn run(args: Args, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let Args { file, directory, change, reason, report, break_it, .. } = args;
    let Some(directory) = directory else {
        let (ended, verb) = match reason.filter(|_| break_it) {
            Some(reason) => (workspace.break_checkout(&file, &reason)?, "Broke"),
            None => (workspace.cancel_checkout(&file)?, "Cancelled"),
        };
        let Checkout { path, user, copy, .. } = &ended;
        return out.report(report, &ended, |out| {
            out.line(format!(
                "{verb} the check-out of {path} by {user}. The copy stays at {}.",
                copy.display()
            ))
        });
    };
    let taken = workspace.check_out(&workspace.place(&file)?, &directory, change)?;
    let Checkout { path, copy, base, .. } = &taken.checkout;
    if let Some(drift) = taken.drift {
        let warning = Error::refused(format!("{path} was {drift} outside ndd"))
            .hint(format!("what was found is kept as version {base}, and its manager is told"));
        complain(Severity::Warning, &warning);
    }
    let copy =
        taken.copy_place.as_ref().map_or_else(|| copy.display().to_string(), ToString::to_string);
    out.report(report, &taken, |out| {
        out.line(format!("Checked out {path}, version {base}, to {copy}."))?;
        out.line(format!(
            "Next: edit it, then run: ndd checkin {} -m REASON",
            shell_words::quote(&copy)
        ))
    })
}

pub fn list(
    ListArgs { path, report }: ListArgs,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let within = path.map(|path| workspace.place(&path)).transpose()?.unwrap_or_default();
    let checkouts = workspace.checkouts(&within)?;
    out.report(report, &json!({ "checkouts": checkouts }), |out| {
        let row = |Checkout { path, user, at, change, copy, .. }: &Checkout| {
            [
                path.to_string(),
                user.to_string(),
                when(*at),
                or_dash(change.as_ref()),
                copy.display().to_string(),
            ]
        };
        match checkouts.is_empty() {
            true => out.line("Nothing is checked out."),
            false => {
                out.table(["Path", "Holder", "Since", "Change", "Copy"], checkouts.iter().map(row))
            }
        }
    })
}
