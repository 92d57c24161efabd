//! Production files: `checkout`, `checkin`, `history`, `diff` and their kin.

mod change;
mod checkout;
mod difference;
mod history;

pub(super) use self::difference::write_comparison;
use super::{Exit, Session};
use crate::model::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Take a copy of a production file to change it; nobody else can until you check it in
    #[command(
        after_help = "Examples:\n  ndd checkout prod/CUST.cpy dev --change CHG-1042\n  ndd checkout --cancel prod/CUST.cpy"
    )]
    Checkout(checkout::Args),
    /// List who has which production files checked out
    #[command(after_help = "Example:\n  ndd checkouts prod")]
    Checkouts(checkout::ListArgs),
    /// Put your copy, or a new file, into production
    #[command(
        after_help = "Examples:\n  ndd checkin dev/CUST.cpy -m 'Add the e-mail address' --breaking\n  ndd checkin dev/NEW.cpy --to prod --dry-run"
    )]
    Checkin(change::CheckinArgs),
    /// Bring an earlier version of a production file back, as a new version
    #[command(
        after_help = "Example:\n  ndd backout prod/CUST.cpy --to 3 -m 'The nightly run failed'"
    )]
    Backout(change::BackoutArgs),
    /// Take a file out of production, keeping its versions
    #[command(after_help = "Example:\n  ndd archive prod/OLDRATE.cpy -m 'Replaced by RATE.cpy'")]
    Archive(history::ArchiveArgs),
    /// Keep, as new versions, production files that were changed outside ndd
    #[command(after_help = "Example:\n  ndd accept prod -m 'Copied from the mainframe'")]
    Accept(history::AcceptArgs),
    /// Show a production file's versions
    #[command(after_help = "Example:\n  ndd history prod/CUST.cpy")]
    History(history::Args),
    /// Compare two files or versions, in their text and their layout
    #[command(
        after_help = "FILE@N is version N of a production file.\n\nExample:\n  ndd diff prod/CUST.cpy@1 dev/CUST.cpy"
    )]
    Diff(difference::Args),
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (&session.workspace()?, &mut session.out);
    match command {
        Command::Checkout(args) => checkout::run(args, workspace, out)?,
        Command::Checkouts(args) => checkout::list(args, workspace, out)?,
        Command::Checkin(args) => change::checkin(args, workspace, out)?,
        Command::Backout(args) => change::backout(args, workspace, out)?,
        Command::Archive(args) => history::archive(args, workspace, out)?,
        Command::Accept(args) => history::accept(args, workspace, out)?,
        Command::History(args) => history::run(args, workspace, out)?,
        Command::Diff(args) => return difference::run(args, workspace, out),
    }
    Ok(Exit::Done)
}
