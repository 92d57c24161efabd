//! `ndd lsp`.

use super::{Exit, Session};
use crate::lsp;
use crate::model::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Serve an editor as a language server, on standard input and output
    #[command(after_help = "Example, as the command that an editor starts:\n  ndd --ifd ~/ifd lsp")]
    Lsp {
        /// Changes nothing; some editors add it
        #[arg(long)]
        stdio: bool,
    },
}

pub fn run(Command::Lsp { .. }: Command, session: &mut Session) -> Result<Exit> {
    lsp::run(session.anchor.clone()).map(Exit::from_answer)
}
