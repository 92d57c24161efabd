//! `new`, `cp`, `mv`, `rm`, `mkdir`, `rmdir` and `print`.

use std::path::PathBuf;

use serde_json::json;

use super::output::{Output, Report, complain};
use super::{Exit, Session, language_id};
use crate::model::{IfdPath, LanguageId, Result, Severity};
use crate::workspace::Workspace;
use crate::workspace::files::{Destination, NewFile, Transfer};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Make an empty include file with its support file
    #[command(after_help = "Example:\n  ndd new dev/ORDER.cpy --file-type VSAM")]
    New {
        file: PathBuf,
        /// [default: by the name's ending]
        #[arg(long, value_parser = language_id())]
        language: Option<LanguageId>,
        /// What keeps the records: VSAM, Db2, sequential
        #[arg(long, value_name = "TYPE")]
        file_type: Option<String>,
        /// What the record is, for its header
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
        #[command(flatten)]
        report: Report,
    },
    /// Copy files with their support files
    #[command(after_help = "Example:\n  ndd cp prod/CUST.cpy dev")]
    Cp {
        /// Copy directories too
        #[arg(short, short_alias = 'R', long)]
        recursive: bool,
        #[command(flatten)]
        paths: FromTo,
    },
    /// Move or rename files and directories, with their support files and waivers
    #[command(after_help = "Example:\n  ndd mv dev/CUST.cpy dev/CUSTOMER.cpy")]
    Mv(FromTo),
    /// Move files and their support files to your trash, or bring them back
    #[command(after_help = "Examples:\n  ndd rm dev/OLD.cpy\n  ndd rm --undo")]
    Rm {
        /// Files, or with -r directories
        #[arg(value_name = "PATH", required_unless_present = "undo")]
        paths: Vec<PathBuf>,
        /// Remove directories too
        #[arg(short, short_alias = 'R', long)]
        recursive: bool,
        /// Pass over paths that do not exist
        #[arg(short, long)]
        force: bool,
        /// Bring back your last removal, or your last one of each PATH
        #[arg(long, conflicts_with_all = ["recursive", "force"])]
        undo: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Make directories inside linked ones
    #[command(after_help = "Example:\n  ndd mkdir -p dev/billing/2027")]
    Mkdir {
        /// Each inside a development or test directory
        #[arg(value_name = "DIRECTORY", required = true)]
        paths: Vec<PathBuf>,
        /// Make those above it too, and do not mind if it exists
        #[arg(short, long)]
        parents: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Remove empty directories
    #[command(after_help = "Example:\n  ndd rmdir dev/billing")]
    Rmdir {
        /// Each must be empty
        #[arg(value_name = "DIRECTORY", required = true)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        report: Report,
    },
    /// List files on numbered pages, with their headers
    #[command(
        after_help = "It goes to the print_command of config.toml, if one is set.\n\nExample:\n  ndd print prod/CUST.cpy --stdout"
    )]
    Print {
        /// Each starts a new page
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Lines on a page, with its heading
        #[arg(long, value_name = "LINES", default_value_t = 60, value_parser = clap::value_parser!(u16).range(10..))]
        page_length: u16,
        /// Write it to standard output even if a print command is set
        #[arg(long)]
        stdout: bool,
    },
}

#[derive(clap::Args)]
pub struct FromTo {
    /// Files or directories of the IFD
    #[arg(value_name = "SOURCE", required = true)]
    sources: Vec<PathBuf>,
    /// A directory to put them in, or the one source's new name
    target: PathBuf,
    /// Refuse to replace a file; otherwise it goes to your trash
    #[arg(short, long)]
    no_clobber: bool,
    #[command(flatten)]
    report: Report,
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (&session.workspace()?, &mut session.out);
    let places = |paths: &[PathBuf]| {
        paths.iter().map(|path| workspace.place(path)).collect::<Result<Vec<_>>>()
    };
    match command {
        Command::New { file, language, file_type, description, report } => {
            let place = workspace.place(&file)?;
            workspace.new_file(&place, NewFile { language, file_type, description })?;
            done(out, report, "Made", &[place])?;
        }
        Command::Cp { recursive: true, paths } => {
            transfer(workspace, Transfer::CopyAll, paths, out)?
        }
        Command::Cp { paths, .. } => transfer(workspace, Transfer::CopyFiles, paths, out)?,
        Command::Mv(paths) => transfer(workspace, Transfer::Move, paths, out)?,
        Command::Rm { paths, undo: true, report, .. } => {
            let (named, mut restored) = (places(&paths)?, Vec::<IfdPath>::new());
            for place in named.iter().map(Some).chain(named.is_empty().then_some(None)) {
                if !place.is_some_and(|place| restored.iter().any(|back| place.is_within(back))) {
                    restored.extend(workspace.undo_removal(place)?);
                }
            }
            done(out, report, "Brought back", &restored)?;
        }
        Command::Rm { paths, recursive, force, report, .. } => {
            let mut places = places(&paths)?;
            places.retain(|place| {
                !force || workspace.on_disk(place).is_ok_and(|path| path.symlink_metadata().is_ok())
            });
            if !places.is_empty() {
                workspace.remove(&places, recursive)?;
            }
            out.report(report, &json!({ "paths": places }), |out| {
                places.iter().try_for_each(|place| {
                    out.line(format!("Removed {place}. Undo it with: ndd rm --undo"))
                })
            })?;
        }
        Command::Mkdir { paths, parents, report } => {
            let places = places(&paths)?;
            places.iter().try_for_each(|place| workspace.make_directory(place, parents))?;
            done(out, report, "Made", &places)?;
        }
        Command::Rmdir { paths, report } => {
            let places = places(&paths)?;
            places.iter().try_for_each(|place| workspace.remove_directory(place))?;
            done(out, report, "Removed", &places)?;
        }
        Command::Print { files, page_length, stdout } => {
            let list = |file: &PathBuf| {
                workspace.listing(&workspace.place_to_read(file)?, page_length.into())
            };
            let listing = files.iter().map(list).collect::<Result<String>>()?;
            match if stdout { Destination::Nowhere } else { workspace.print(&listing)? } {
                Destination::Printer(command) => out.line(format!("Sent it to {command}."))?,
                Destination::Nowhere if out.is_terminal => {
                    out.text(&listing.replace('\u{c}', "\n"))?
                }
                Destination::Nowhere => out.text(&listing)?,
            }
        }
    }
    Ok(Exit::Done)
}

fn done(out: &mut Output, report: Report, verb: &str, places: &[IfdPath]) -> Result<()> {
    out.report(report, &json!({ "paths": places }), |out| {
        places.iter().try_for_each(|place| out.line(format!("{verb} {place}.")))
    })
}

fn transfer(workspace: &Workspace, how: Transfer, paths: FromTo, out: &mut Output) -> Result<()> {
    let FromTo { sources, target, no_clobber, report } = paths;
    let sources = sources.iter().map(|path| workspace.place(path)).collect::<Result<Vec<_>>>()?;
    let place = workspace.place(&target)?;
    workspace.check_target(&target, &place)?;
    let files = workspace.transfer(how, &sources, &place, !no_clobber)?;
    files
        .iter()
        .flat_map(|file| &file.warning)
        .for_each(|warning| complain(Severity::Warning, warning));
    let verb = if how == Transfer::Move { "Moved" } else { "Copied" };
    out.report(report, &json!({ "files": files }), |out| {
        files.iter().try_for_each(|file| {
            let note =
                if file.replaced { " The file that was there is in your trash." } else { "" };
            out.line(format!("{verb} {} to {}.{note}", file.from, file.to))
        })
    })
}
