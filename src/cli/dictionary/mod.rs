//! The commands that keep the dictionary.

mod class;
mod element;
mod exchange;
mod generate;
mod group;
mod inbox;
mod options;
mod show;
mod waive;
mod word;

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
    /// Words, their abbreviations, prime words, and the order of words in a name
    #[command(after_help = "Example:\n  ndd word set customer CUST --other CST")]
    Word {
        #[command(subcommand)]
        command: word::Command,
        #[command(flatten)]
        report: Report,
    },
    /// Class words, and the defaults that they give new elements
    #[command(after_help = "Example:\n  ndd class show amount")]
    Class {
        #[command(subcommand)]
        command: Box<class::Command>,
        #[command(flatten)]
        report: Report,
    },
    /// Logical data groups, with their keys and members
    #[command(after_help = "Example:\n  ndd group set customer --key \"customer number\"")]
    Group {
        #[command(subcommand)]
        command: group::Command,
        #[command(flatten)]
        report: Report,
    },
    /// Say how far an item, a file or a directory must keep to the standard
    #[command(
        after_help = "Examples:\n  ndd waive prod/CUST.cpy CUST-NAME --as grandfathered -m \"fixed on tape\"\n  ndd waive vendor --as exempt -m \"third party\"\n  ndd waive --list"
    )]
    Waive(waive::Args),
    /// Write a record, structure, table or IOLIST from a group, or a file's standardized twin
    #[command(
        after_help = "Examples:\n  ndd generate customer --language cobol --prefix WS -o dev/CUST.cpy\n  ndd generate --twin vendor/KUNDE.cpy"
    )]
    Generate(generate::Args),
    /// Write the dictionary as TOML, or its elements or words as CSV
    #[command(
        after_help = "Examples:\n  ndd export > dictionary.toml\n  ndd export --format csv --words > words.csv"
    )]
    Export(exchange::ExportArgs),
    /// Add to the dictionary and change it from TOML or CSV, whole or not at all
    #[command(after_help = "Example:\n  ndd import elements.csv --dry-run")]
    Import(exchange::ImportArgs),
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
        Command::Word { command, report } => word::run(command, report, workspace, out)?,
        Command::Class { command, report } => class::run(*command, report, workspace, out)?,
        Command::Group { command, report } => group::run(command, report, workspace, out)?,
        Command::Waive(args) => waive::run(args, workspace, out)?,
        Command::Generate(args) => generate::run(args, workspace, out)?,
        Command::Export(args) => exchange::export(args, workspace, out)?,
        Command::Import(args) => exchange::import(args, workspace, out)?,
        Command::Inbox(args) => inbox::inbox(args, workspace, out)?,
        Command::Mail(args) => inbox::mail(args, workspace, out)?,
    }
    Ok(Exit::Done)
}
