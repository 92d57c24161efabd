//! The command line: it takes arguments, calls the workspace and shows the result.

mod arguments;
mod layout;
mod output;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{keyword, language_id};
use self::output::{Output, complain};
use crate::model::{ErrorKind, Result, Severity};

/// A network data dictionary with a terminal workbench
#[derive(Parser)]
#[command(version)]
struct Cli {
    /// The IFD to work in
    #[arg(long, global = true, env = "NDD_IFD", value_name = "ANCHOR")]
    ifd: Option<PathBuf>,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show the offset, size and type of every entry in a file
    Layout(layout::Args),
}

/// What every command is given.
struct Session {
    anchor: Option<PathBuf>,
    out: Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done,
    /// The answer is no: audit errors, or a refusal.
    No,
    CouldNotRun,
}

impl Exit {
    fn from_answer(is_yes: bool) -> Self {
        if is_yes { Self::Done } else { Self::No }
    }
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut session = Session { anchor: cli.ifd, out: Output::stdout() };
    let result: Result<Exit> = match cli.command {
        Command::Layout(args) => layout::run(args, &mut session),
    };
    match session.out.flush().and(result) {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) if error.kind == ErrorKind::OutputClosed => ExitCode::SUCCESS,
        Err(error) => {
            complain(Severity::Error, &error);
            ExitCode::from(2)
        }
    }
}
