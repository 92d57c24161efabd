//! The command line: it takes arguments, calls the workspace and shows the result.

mod arguments;
mod audit;
mod browse;
mod catalog;
mod dictionary;
mod editors;
mod files;
mod findings;
mod harvest;
mod help;
mod host;
mod layout;
mod output;
mod progress;
mod publish;
mod reports;
mod search;
mod setup;
mod turnover;
mod usage;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{FromArgMatches, Parser};

use self::arguments::{keyword, language_id};
use self::output::{Output, complain};
use crate::model::{Error, ErrorKind, Result, Severity};
use crate::tui;
use crate::workspace::Workspace;

const EXAMPLES: &str = "\
Examples:
  ndd demo                     try the workbench on a sample
  ndd init ~/ifd               make an IFD, then:
  ndd link copybooks && ndd harvest --approve && ndd audit --summary
  ndd dev/CUST.cpy             edit a file, with F5 for the dictionary

Exit status: 0 done; 1 the answer is no; 2 it could not run.";

/// A network data dictionary with a terminal workbench
#[derive(Parser)]
#[command(name = "ndd", version, after_help = EXAMPLES)]
#[command(override_usage = "ndd [OPTIONS] [PATH]\n       ndd [OPTIONS] COMMAND ...")]
struct Cli {
    /// The IFD to work in [default: NDD_IFD]
    #[arg(long, global = true, value_name = "ANCHOR")]
    ifd: Option<std::ffi::OsString>,
    /// The directory or file at which to open the workbench
    path: Option<PathBuf>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Setup(setup::Command),
    #[command(flatten)]
    Browse(browse::Command),
    #[command(flatten)]
    Files(files::Command),
    /// Show the offset, size and type of every entry in a file
    Layout(layout::Args),
    #[command(flatten)]
    Harvest(harvest::Command),
    #[command(flatten)]
    Audit(audit::Command),
    #[command(flatten)]
    Search(search::Command),
    #[command(flatten)]
    Dictionary(dictionary::Command),
    #[command(flatten)]
    Turnover(turnover::Command),
    #[command(flatten)]
    Usage(usage::Command),
    #[command(flatten)]
    Reports(reports::Command),
    #[command(flatten)]
    Host(host::Command),
    #[command(flatten)]
    Catalog(catalog::Command),
    #[command(flatten)]
    Publish(publish::Command),
    #[command(flatten)]
    Editors(editors::Command),
    #[command(flatten)]
    Help(help::Command),
}

/// What every command is given.
struct Session {
    anchor: Option<PathBuf>,
    out: Output,
}

impl Session {
    fn workspace(&self) -> Result<Workspace> {
        Workspace::open(self.anchor.as_deref())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Exit {
    Done,
    /// The answer is no: audit errors, or a refusal.
    No,
    CouldNotRun,
    /// Another program's, passed on.
    Status(u8),
}

impl Exit {
    fn from_answer(is_yes: bool) -> Self {
        if is_yes { Self::Done } else { Self::No }
    }

    fn from_error(error: &Error) -> Self {
        match error.kind {
            ErrorKind::Forbidden
            | ErrorKind::Refused
            | ErrorKind::Conflict
            | ErrorKind::NotFound => Self::No,
            ErrorKind::Invalid | ErrorKind::Unreachable | ErrorKind::Failed => Self::CouldNotRun,
            ErrorKind::Cancelled => Self::Status(130),
        }
    }
}

pub fn main() -> ExitCode {
    let _ = rayon::ThreadPoolBuilder::new()
        .stack_size(crate::model::limits::STACK_BYTES)
        .build_global();
    let matches = help::grouped().try_get_matches();
    let Cli { ifd, path, command } =
        match matches.and_then(|mut it| Cli::from_arg_matches_mut(&mut it)) {
            Ok(cli) => cli,
            Err(help) if !help.use_stderr() => help.exit(),
            // It quotes what was typed, which clap itself would print raw.
            Err(misuse) => {
                let _ = Output::stderr().line(misuse.to_string().trim_end());
                return ExitCode::from(2);
            }
        };
    // Not left to clap, whose usage line would then show the option as if it had been typed.
    let ifd = ifd.or_else(|| std::env::var_os("NDD_IFD"));
    let anchor = ifd.filter(|anchor| !anchor.is_empty()).map(PathBuf::from);
    let mut session = Session { anchor, out: Output::stdout() };
    let result = match (command, path) {
        (Some(command), None) => run(command, &mut session),
        (Some(_), Some(path)) => Err(not_a_command(&path)),
        (None, path) => workbench(path.as_deref(), &session),
    };
    let flushed = session.out.flush();
    let exit = result.and_then(|exit| flushed.map(|()| exit)).unwrap_or_else(|error| {
        complain(Severity::Error, &error);
        Exit::from_error(&error)
    });
    ExitCode::from(match exit {
        Exit::Done => 0,
        Exit::No => 1,
        Exit::CouldNotRun => 2,
        Exit::Status(status) => status,
    })
}

fn run(command: Command, session: &mut Session) -> Result<Exit> {
    match command {
        Command::Setup(command) => setup::run(command, session),
        Command::Browse(command) => browse::run(command, session),
        Command::Files(command) => files::run(command, session),
        Command::Layout(args) => layout::run(args, session),
        Command::Harvest(command) => harvest::run(command, session),
        Command::Audit(command) => audit::run(command, session),
        Command::Search(command) => search::run(command, session),
        Command::Dictionary(command) => dictionary::run(command, session),
        Command::Turnover(command) => turnover::run(command, session),
        Command::Usage(command) => usage::run(command, session),
        Command::Host(command) => host::run(command, session),
        Command::Catalog(command) => catalog::run(command, session),
        Command::Publish(command) => publish::run(command, session),
        Command::Reports(command) => reports::run(command, session),
        Command::Editors(command) => editors::run(command, session),
        Command::Help(command) => help::run(command, session),
    }
}

fn workbench(path: Option<&Path>, session: &Session) -> Result<Exit> {
    let workspace = Workspace::find(session.anchor.as_deref())?;
    let is_bare_word = |path: &&Path| path.to_str().is_some_and(|word| !word.contains(['/', '.']));
    let exists = |path: &Path| {
        path.exists() || workspace.as_ref().is_some_and(|found| found.anchor().join(path).exists())
    };
    if let Some(word) = path.filter(is_bare_word).filter(|word| !exists(word)) {
        return Err(not_a_command(word));
    }
    if !has_terminal() {
        return Err(Error::invalid("the workbench needs a terminal")
            .hint("over ssh use 'ssh -t'; in a script use the commands of 'ndd --help'"));
    }
    tui::run(workspace, path, <Cli as clap::CommandFactory>::command).map(|()| Exit::Done)
}

/// A mistyped command looks like a path to the parser.
fn not_a_command(word: &Path) -> Error {
    let word = word.to_string_lossy();
    let cli = <Cli as clap::CommandFactory>::command();
    let names = cli.get_subcommands().map(|command| {
        (strsim::damerau_levenshtein(&word, command.get_name()), command.get_name())
    });
    Error::invalid(format!("'{word}' is neither a command nor a file")).hint(match names.min() {
        Some((..=2, name)) => format!("did you mean: ndd {name}"),
        _ => "see the commands with: ndd --help".to_owned(),
    })
}

/// Without one, no command prompts.
fn has_terminal() -> bool {
    io::stdin().is_terminal() && io::stdout().is_terminal()
}
