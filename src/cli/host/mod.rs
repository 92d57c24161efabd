//! A shared host: the service, rights, the doctor and backups.

mod doctor;
mod rights;

use std::path::PathBuf;

use serde_json::json;

use super::output::{Output, Report};
use super::progress::in_one_step;
use super::{Exit, Session};
use crate::model::{Error, Result};
use crate::text::printable_line;
use crate::workspace::Workspace;

#[derive(clap::Subcommand)]
pub enum Command {
    #[command(flatten)]
    Rights(rights::Command),
    /// Serve the IFD to this host's users, on a Unix socket in the anchor
    #[command(
        after_help = "It logs to standard error, and stops on SIGTERM or Ctrl-C.\n\nExample:\n  sudo -u ndd ndd serve /var/lib/ndd/ifd"
    )]
    Serve {
        /// [default: the selected IFD's]
        anchor: Option<PathBuf>,
    },
    /// Answer another host's requests to this DED; ndd runs it through ssh by itself
    #[command(after_help = "Example:\n  ssh central ndd connect /var/lib/ndd/ifd")]
    Connect {
        /// Of the IFD that holds the DED
        anchor: PathBuf,
    },
    /// Look for broken links, wrong permissions, stale check-outs and damage
    #[command(
        after_help = "It exits with 1 if a fault is left.\n\nExample:\n  ndd doctor --repair"
    )]
    Doctor {
        /// Mend what can be mended with nothing lost
        #[arg(long, alias = "fix")]
        repair: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Copy the DED, all production versions and the tree to one file, while people work
    #[command(after_help = "Example:\n  ndd backup /backup/ndd-monday.sqlite")]
    Backup {
        /// It must not exist yet
        file: PathBuf,
        #[command(flatten)]
        report: Report,
    },
    /// Bring a backup back; the database that it replaces is kept
    #[command(after_help = "Example:\n  ndd restore /backup/ndd-monday.sqlite /var/lib/ndd/ifd")]
    Restore {
        /// Made by 'ndd backup'
        file: PathBuf,
        /// It need not exist [default: the selected IFD's]
        anchor: Option<PathBuf>,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    match command {
        Command::Rights(command) => rights::run(command, &session.workspace()?, &mut session.out)?,
        Command::Serve { anchor } => {
            Workspace::open(anchor.or(session.anchor.take()).as_deref())?.serve(&log)?
        }
        Command::Connect { anchor } => Workspace::open(Some(&anchor))?.relay()?,
        Command::Doctor { repair, report } => return doctor::run(repair, report, session),
        Command::Backup { file, report } => {
            in_one_step("Backing up", || session.workspace()?.back_up(&file))?;
            let file = file.to_string_lossy();
            session.out.report(report, &json!({ "file": file }), |out| {
                out.line(format!("Backed up to {file}."))
            })?;
        }
        Command::Restore { file, anchor, report } => {
            let anchor = match anchor.or(session.anchor.take()) {
                Some(anchor) => anchor,
                None => Workspace::default_anchor()?.ok_or_else(|| {
                    Error::invalid("no IFD is selected")
                        .hint("name the anchor: ndd restore FILE ANCHOR")
                })?,
            };
            let (workspace, kept) =
                in_one_step("Restoring", || Workspace::restore(&file, &anchor))?;
            let (anchor, kept) =
                (workspace.anchor().to_string_lossy(), kept.map(|kept| kept.display().to_string()));
            session.out.report(report, &json!({ "anchor": anchor, "replaced": kept }), |out| {
                out.line(format!("Restored {anchor}."))?;
                kept.iter()
                    .try_for_each(|kept| out.line(format!("What was there is kept as {kept}.")))?;
                out.line("Check-outs and versions are as they were at the backup. Next:")?;
                out.line("  ndd doctor       lists the production files that changed since")?;
                out.line("  ndd checkouts    lists who holds a file again")
            })?;
        }
    }
    Ok(Exit::Done)
}

/// One write for each line, so that threads do not mix theirs.
fn log(event: &str) {
    let mut out = Output::stderr();
    let _ = out
        .line(format!("{:.0} {}", jiff::Timestamp::now(), printable_line(event)))
        .and_then(|()| out.flush());
}
