//! The commands that keep the dictionary.

mod element;
mod inbox;
mod options;
mod show;

pub use options::ChangeOptions;

use super::output::Report;
use super::{Exit, Session};
use crate::model::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Propose, change, approve and retire data elements
    #[command(
        after_help = "Example:\n  ndd element propose \"customer shoe size\" --type packed --size 5"
    )]
    Element {
        #[command(subcommand)]
        command: Box<element::Command>,
        #[command(flatten)]
        report: Report,
    },
    /// Read your messages, or send a note
    #[command(after_help = "Example:\n  ndd inbox --mark-read")]
    Inbox(inbox::Inbox),
    /// Set the command that also sends messages as mail, and see what has not gone out
    #[command(after_help = "Example:\n  ndd mail --sendmail /usr/sbin/sendmail")]
    Mail(inbox::Mail),
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (&session.workspace()?, &mut session.out);
    match command {
        Command::Element { command, report } => element::run(*command, report, workspace, out)?,
        Command::Inbox(args) => inbox::inbox(args, workspace, out)?,
        Command::Mail(args) => inbox::mail(args, workspace, out)?,
    }
    Ok(Exit::Done)
}
