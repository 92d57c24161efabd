//! Compiling, where-used and impact.

mod compile;
mod impact;
mod where_used;

use std::path::PathBuf;

pub use impact::impacts_of_approving;
use serde_json::json;

use super::output::{Report, complain};
use super::progress::with_progress;
use super::{Exit, Session};
use crate::model::{Error, Result, Severity, counted};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show the items, include files and programs that use something
    #[command(after_help = "Examples:\n  ndd where-used \"customer name\"\n  \
        ndd where-used prod/CUST.cpy\n  ndd where-used customer --as word")]
    WhereUsed(where_used::Args),
    /// Show what a change to an element would cost
    #[command(after_help = "With no option, it is the change that waits for a decision.\n\n\
        Example:\n  ndd impact \"customer name\" --size 40")]
    Impact(Box<impact::Args>),
    /// Print a program with its include statements carried out
    #[command(after_help = "Example:\n  ndd expand PAYROLL.cbl -I dev -I prod")]
    Expand(compile::ExpandArgs),
    /// Audit and record what a program includes, then run its compiler
    #[command(after_help = "The program and its include directories are added to the compiler's \
        arguments, and the exit status is the compiler's.\n\n\
        Example:\n  ndd compile PAYROLL.cbl -I prod -- cobc -x -o payroll")]
    Compile(compile::CompileArgs),
    /// Record what programs include, without compiling them
    #[command(after_help = "Example:\n  ndd record ~/download/source -I prod")]
    Record(compile::RecordArgs),
    /// Show or set where included files are looked for
    #[command(after_help = "Example:\n  ndd include-path prod vendor")]
    IncludePath {
        /// In the order that they are searched, after any -I
        #[arg(value_name = "DIRECTORY")]
        directories: Vec<PathBuf>,
        /// Leave it empty
        #[arg(long, conflicts_with = "directories")]
        clear: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Bring the where-used index up to date, as every question to it does
    #[command(after_help = "Example:\n  ndd index --rebuild")]
    Index {
        /// Read every file, changed or not
        #[arg(long)]
        rebuild: bool,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    match command {
        Command::WhereUsed(args) => where_used::run(args, session),
        Command::Impact(args) => impact::run(*args, session),
        Command::Expand(args) => compile::expand(args, session),
        Command::Compile(args) => compile::compile(args, session),
        Command::Record(args) => compile::record(args, session),
        Command::IncludePath { directories, clear, report } => {
            let workspace = session.workspace()?;
            if clear || !directories.is_empty() {
                workspace.set_include_path(&directories)?;
            }
            let path = workspace.include_path()?;
            session.out.report(report, &json!({ "directories": path }), |out| match &path[..] {
                [] => out.line("No include path is set."),
                _ => path.iter().try_for_each(|directory| out.line(directory)),
            })?;
            Ok(Exit::Done)
        }
        Command::Index { rebuild, report } => {
            let workspace = session.workspace()?;
            let done = with_progress("Indexing", |progress| match rebuild {
                true => workspace.rebuild_usage(progress),
                false => workspace.refresh_usage(progress),
            })?;
            warn(&done.failures);
            let files = counted(done.files, "file");
            let line = format!("{files}: {} read, {} changed.", done.read, done.changed);
            session.out.report(report, &done, |out| out.line(line)).map(|()| Exit::Done)
        }
    }
}

fn warn(warnings: &[Error]) {
    warnings.iter().for_each(|warning| complain(Severity::Warning, warning));
}
