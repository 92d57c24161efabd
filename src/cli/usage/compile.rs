//! `expand`, `compile` and `record`.

use std::ffi::OsString;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::warn;
use crate::cli::arguments::{language_id, percentage};
use crate::cli::findings::{Shown, percent, warn_of_failures, write_findings, write_summary};
use crate::cli::output::{Output, Report, complain};
use crate::cli::progress::with_progress;
use crate::cli::{Exit, Session};
use crate::model::{Error, LanguageId, ReadSettings, Result, Severity, counted};
use crate::workspace::audit::{AuditReport, Detail};
use crate::workspace::usage::{self, Compiler};

#[derive(clap::Args)]
struct Includes {
    /// Look for included files here, in the order given and before the IFD's include path
    #[arg(short = 'I', long = "include", value_name = "PATH")]
    directories: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct ExpandArgs {
    /// A program or an include file, in the IFD or not
    program: PathBuf,
    #[command(flatten)]
    includes: Includes,
    /// Its language [default: told from the file]
    #[arg(long, value_parser = language_id())]
    language: Option<LanguageId>,
    #[command(flatten)]
    report: Report,
}

#[derive(clap::Args)]
pub struct CompileArgs {
    /// In the IFD or not
    program: PathBuf,
    #[command(flatten)]
    includes: Includes,
    /// Do not compile if the included files together comply less than this
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    min: Option<f64>,
    #[command(flatten)]
    shown: Shown,
    /// Write nothing: leave the program out of the DED and the support files
    #[arg(long)]
    no_record: bool,
    /// The compiler and its arguments, run with no shell
    #[arg(last = true, required = true, value_name = "COMPILER")]
    command: Vec<OsString>,
}

#[derive(clap::Args)]
pub struct RecordArgs {
    /// Programs and directories of them, in the IFD or not
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    includes: Includes,
    /// Take these programs out of the records
    #[arg(long, conflicts_with = "directories")]
    forget: bool,
    #[command(flatten)]
    report: Report,
}

pub fn expand(args: ExpandArgs, session: &mut Session) -> Result<Exit> {
    let overrides = ReadSettings { language: args.language, ..ReadSettings::default() };
    let (anchor, directories) = (session.anchor.as_deref(), &args.includes.directories);
    let expansion = usage::expand(anchor, &args.program, directories, &overrides)?;
    session.out.report(args.report, &expansion, |out| {
        expansion.lines.iter().try_for_each(|line| out.text(&line.text).and(out.bytes(b"\n")))
    })?;
    Ok(Exit::Done)
}

/// The compiler takes this process over, so its output, signals and exit status are its own.
pub fn compile(args: CompileArgs, session: &mut Session) -> Result<Exit> {
    let workspace = session.workspace()?;
    let (command, arguments) =
        args.command.split_first().ok_or_else(|| Error::invalid("name a compiler after --"))?;
    let compiler = Compiler { command, arguments };
    let detail = if args.shown.summary { Detail::Summary } else { Detail::Findings };
    let mut compilation =
        workspace.prepare_compile(&args.program, &args.includes.directories, compiler, detail)?;
    warn(&compilation.warnings);
    if let Some(audit) = &mut compilation.audit {
        audit.keep_findings(args.shown.level);
        // Nobody reading standard error is no reason to fail a build.
        let _ = write_audit(audit);
        if let Some(least) = args.min.filter(|least| !audit.summary.reaches(*least)) {
            let (program, found) = (args.program.display(), percent(&audit.summary));
            return Err(Error::refused(format!(
                "{program} was not compiled: its included files comply {found}, less than {least}%"
            ))
            .hint("mend the findings above, or ask an administrator for a waiver"));
        }
    }
    if !args.no_record {
        warn(&workspace.record_compile(&compilation));
    }
    drop(workspace);
    let cause = Command::new(command).args(&compilation.arguments).exec();
    let error = Error::io("run", Path::new(command), cause).message;
    Err(Error::failed(error).hint("name a compiler that is installed, as in: -- cobc -x"))
}

/// On standard error, since standard output is the compiler's.
fn write_audit(audit: &AuditReport) -> Result<()> {
    warn_of_failures(audit);
    let mut out = Output::stderr();
    for file in &audit.files {
        write_findings(&mut out, file)?;
        write_summary(&mut out, &file.path, &file.summary)?;
    }
    out.flush()
}

pub fn record(args: RecordArgs, session: &mut Session) -> Result<Exit> {
    let workspace = session.workspace()?;
    let recorded = with_progress("Recording", |progress| match args.forget {
        true => workspace.forget(&args.paths),
        false => workspace.record(&args.paths, &args.includes.directories, progress),
    })?;
    warn(&recorded.warnings);
    recorded.failures.iter().for_each(|failure| complain(Severity::Error, failure));
    session.out.report(args.report, &recorded, |out| {
        let rows = recorded.programs.iter();
        out.table(["", ""], rows.map(|it| [it.path.clone(), counted(it.files.len(), "file")]))?;
        if !args.forget {
            out.line(format!("Recorded {}.", counted(recorded.programs.len(), "program")))?;
        }
        if args.forget || !recorded.forgotten.is_empty() {
            out.line(format!("Forgot {}.", counted(recorded.forgotten.len(), "program")))?;
        }
        Ok(())
    })?;
    Ok(if recorded.failures.is_empty() { Exit::Done } else { Exit::CouldNotRun })
}
