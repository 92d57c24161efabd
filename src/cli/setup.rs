//! `demo`, `init`, `link`, `unlink` and `set`.

use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::json;

use super::layout::Reading;
use super::output::{Report, complain, or_dash};
use super::{Exit, Session, has_terminal, keyword};
use crate::model::{
    DirectoryClass, Error, ErrorKind, IfdPath, ReadSettings, Result, Severity, UserName,
};
use crate::tui;
use crate::workspace::host::Obstacle;
use crate::workspace::{Directory, Workspace};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Open the workbench on a fresh copy of the sample dictionary
    #[command(
        after_help = "Without a terminal it prints the anchor and exits.\n\nExample:\n  ndd demo ~/ndd-demo"
    )]
    Demo {
        /// Where to make it [default: a new temporary directory]
        directory: Option<PathBuf>,
    },
    /// Make an IFD, with you as its administrator
    #[command(after_help = "Example:\n  ndd init ~/ifd")]
    Init {
        /// The directory that will hold the links and the DED
        anchor: PathBuf,
        /// Share another IFD's DED
        #[arg(long, value_name = "ssh://HOST/ANCHOR")]
        ded: Option<String>,
        #[command(flatten)]
        report: Report,
    },
    /// Bring a directory and its subdirectories into the IFD, moving nothing
    #[command(after_help = "Example:\n  ndd link /srv/copylib prod --class production")]
    Link {
        /// Where the files are
        directory: PathBuf,
        /// Its path in the IFD [default: its own name]
        path: Option<IfdPath>,
        /// Production changes only by check-in; reference and archive are read-only
        #[arg(long, default_value_t, value_parser = keyword(DirectoryClass::ALL))]
        class: DirectoryClass,
        /// Who looks after it [default: you]
        #[arg(long, value_name = "USER")]
        manager: Option<String>,
        /// Change its modes, and those of the directories above it, so that everyone can read it
        #[arg(long)]
        share: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Take a linked directory out of the IFD, leaving its files as they are
    #[command(after_help = "Example:\n  ndd unlink prod")]
    Unlink {
        /// Its path in the IFD
        path: PathBuf,
        #[command(flatten)]
        report: Report,
    },
    /// Set how a file, or a directory's files, are read
    #[command(after_help = "Example:\n  ndd set prod --encoding 273 --margins fixed")]
    Set {
        /// A file or a directory
        path: PathBuf,
        #[command(flatten)]
        reading: Reading,
        /// First forget what was set before
        #[arg(long)]
        reset: bool,
        #[command(flatten)]
        report: Report,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    match command {
        Command::Demo { directory } => demo(directory, session)?,
        Command::Init { anchor, ded, report } => init(&anchor, ded, report, session)?,
        Command::Link { directory, path, class, manager, share, report } => {
            let workspace = session.workspace()?;
            // First, since the service must be able to read it too.
            let obstacles = workspace.obstacles(&directory, share)?;
            let linked = workspace.link(&directory, path, class, manager.map(UserName::new));
            let directory = linked.inspect_err(|failure| {
                if failure.kind == ErrorKind::Forbidden {
                    warn_of(&obstacles);
                }
            })?;
            session.out.report(
                report,
                &Linked { directory: &directory, obstacles: &obstacles },
                |out| {
                    out.line(format!(
                        "Linked {} as {} ({class}).",
                        or_dash(directory.target.as_deref().map(Path::display)),
                        directory.path
                    ))?;
                    out.flush().map(|()| warn_of(&obstacles))
                },
            )?;
        }
        Command::Unlink { path, report } => {
            let unlinked = session.workspace()?.unlink(&path)?;
            session.out.report(report, &unlinked, |out| {
                out.line(format!("Unlinked {}. Its files stay where they are.", unlinked.path))
            })?;
        }
        Command::Set { path, reading, reset, report } => {
            set(path, reading.into(), reset, report, session)?
        }
    }
    Ok(Exit::Done)
}

#[derive(Serialize)]
struct Linked<'a> {
    #[serde(flatten)]
    directory: &'a Directory,
    obstacles: &'a [Obstacle],
}

fn warn_of(obstacles: &[Obstacle]) {
    const SHOWN: usize = 5;
    if obstacles.is_empty() {
        return;
    }
    let command = |it: &Obstacle| {
        format!("\n    chmod {} {}", it.needs, shell_words::quote(&it.path.to_string_lossy()))
    };
    let mut missing: String = obstacles.iter().take(SHOWN).map(command).collect();
    if obstacles.len() > SHOWN {
        missing += &format!("\n    and {} more", obstacles.len() - SHOWN);
    }
    let note = Error::refused(format!("other users cannot read all of it without:{missing}"));
    complain(
        Severity::Info,
        &note.hint("on a shared host, 'ndd link --share' does that, and once it is linked, 'ndd doctor --repair'"),
    );
}

fn demo(directory: Option<PathBuf>, session: &mut Session) -> Result<()> {
    let temporary =
        || tempfile::Builder::new().prefix("ndd-demo-").tempdir().map(tempfile::TempDir::keep);
    let directory = directory
        .map_or_else(temporary, Ok)
        .map_err(|cause| Error::io("make a directory in", &std::env::temp_dir(), cause))?;
    let workspace = Workspace::demo(&directory)?;
    let anchor = workspace.anchor().display().to_string();
    if !has_terminal() {
        return session.out.line(anchor);
    }
    tui::run(Some(workspace), None, <super::Cli as clap::CommandFactory>::command)?;
    session.out.line(format!(
        "The demo stays; go back to it with: ndd --ifd {}",
        shell_words::quote(&anchor)
    ))
}

fn init(anchor: &Path, ded: Option<String>, report: Report, session: &mut Session) -> Result<()> {
    let workspace = Workspace::init(anchor, ded)?;
    let (anchor, user) = (workspace.anchor().display().to_string(), workspace.user());
    let is_selected =
        session.workspace().is_ok_and(|selected| selected.anchor() == workspace.anchor());
    session.out.report(report, &json!({ "anchor": anchor, "administrator": user }), |out| {
        out.line(format!("Made the IFD {anchor}, with {user} as its administrator."))?;
        if !is_selected {
            let select = format!("export NDD_IFD={}", shell_words::quote(&anchor));
            out.line(format!("Commands do not go to it until you select it: {select}"))?;
        }
        out.line("Next: ndd link DIRECTORY, then ndd harvest --approve, then ndd audit")
    })
}

fn set(
    path: PathBuf,
    given: ReadSettings,
    reset: bool,
    report: Report,
    session: &mut Session,
) -> Result<()> {
    let workspace = session.workspace()?;
    let change = |old: &ReadSettings| if reset { given.clone() } else { given.or(old) };
    for place in workspace.places(&[path])? {
        let settings = workspace.set_reading(&place, change)?;
        session.out.report(report, &settings, |out| {
            let rows = [
                ("language", or_dash(settings.language.as_ref())),
                ("encoding", or_dash(settings.encoding)),
                ("margins", or_dash(settings.margins)),
                ("tab width", or_dash(settings.tab_width)),
                ("dialect", or_dash(settings.dialect)),
            ];
            out.table(["", ""], rows.map(|(name, value)| [name.to_owned(), value]))
        })?;
    }
    Ok(())
}
