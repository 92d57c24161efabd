//! `catalog`.

mod entries;
mod show;
mod types;

pub use show::{write_database, write_reached};

use super::output::Report;
use super::{Exit, Session};
use crate::model::Result;

const EXAMPLES: &str = "\
An entry is TYPE:NAME, or a name that only one has. Links also lead to element:NAME, group:NAME
and path:FILE. Records, tables and programs enter by themselves.

Examples:
  ndd catalog add screen:Inquiry --set transaction=CU01
  ndd catalog link Inquiry shows \"customer name\"
  ndd catalog report \"customer name\" --impact";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Keep the screens, reports, systems and owners that data touches
    #[command(after_help = EXAMPLES)]
    Catalog {
        #[command(subcommand)]
        command: Part,
        #[command(flatten)]
        report: Report,
    },
}

#[derive(clap::Subcommand)]
pub enum Part {
    #[command(flatten)]
    Entries(entries::Command),
    /// List and set the types of entry
    #[command(subcommand, after_help = "Example:\n  ndd catalog type list")]
    Type(types::TypeCommand),
    /// List and set the types of relationship
    #[command(subcommand, after_help = "Example:\n  ndd catalog relationship list")]
    Relationship(types::RelationshipCommand),
}

pub fn run(Command::Catalog { command, report }: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (&session.workspace()?, &mut session.out);
    match command {
        Part::Entries(command) => entries::run(command, report, workspace, out),
        Part::Type(command) => types::run_type(command, report, workspace, out),
        Part::Relationship(command) => types::run_relationship(command, report, workspace, out),
    }
    .map(|()| Exit::Done)
}
