//! `ndd publish`.

use std::path::PathBuf;

use super::output::{Report, complain};
use super::progress::with_progress;
use super::{Exit, Session};
use crate::model::{Result, Severity, counted};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Write the dictionary as a site that opens from disk
    #[command(after_help = "Example:\n  ndd publish ~/site --title \"Billing data dictionary\"")]
    Publish {
        /// A new or empty directory, or an earlier site
        directory: PathBuf,
        /// The site's name, at the top of each page
        #[arg(long, default_value = "Data dictionary")]
        title: String,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let Command::Publish { directory, title, report } = command;
    let workspace = session.workspace()?;
    let site =
        with_progress("Publishing", |progress| workspace.publish(&directory, &title, progress))?;
    site.failures.iter().for_each(|failure| complain(Severity::Warning, failure));
    session.out.report(report, &site, |out| {
        out.line(format!(
            "Published {}, {}, {}, {} and {} of the catalog on {} ({:.1} MB).",
            counted(site.elements, "element"),
            counted(site.groups, "group"),
            counted(site.files, "file"),
            counted(site.programs, "program"),
            counted(site.entries, "entry"),
            counted(site.pages, "page"),
            site.bytes as f64 / 1e6,
        ))?;
        if site.removed > 0 {
            out.line(format!("Removed {}.", counted(site.removed, "stale page")))?;
        }
        out.line(format!("Open {}", site.index))
    })?;
    Ok(Exit::Done)
}
