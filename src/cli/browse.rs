//! `ls`, `tree` and `cat`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::json;

use super::output::{Output, Report, Tone, complain, or_dash};
use super::{Exit, Session};
use crate::model::{DirectoryClass, IfdPath, Result, Severity, UserName, when};
use crate::text::printable_line;
use crate::workspace::browse::Listed;
use crate::workspace::turnover::{Drift, Revision};
use crate::workspace::{Directory, Workspace};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List a directory of the IFD
    #[command(after_help = "Example:\n  ndd ls prod")]
    Ls {
        /// [default: the anchor]
        #[arg(value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        report: Report,
    },
    /// Show the linked directories and all that is in them
    #[command(after_help = "Example:\n  ndd tree --directories")]
    Tree {
        /// [default: the anchor]
        path: Option<PathBuf>,
        /// Leave the files out
        #[arg(short, long)]
        directories: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Show files as text, whatever their encoding
    #[command(
        after_help = "FILE@N is version N of a production file.\n\nExample:\n  ndd cat prod/CUST.cpy"
    )]
    Cat {
        /// FILE@N is version N of a production file
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Write the bytes as they are stored, unless to a terminal
        #[arg(long)]
        raw: bool,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    let (workspace, out) = (session.workspace()?, &mut session.out);
    match command {
        Command::Ls { paths, report } => ls(&workspace, &paths, report, out)?,
        Command::Tree { path, directories, report } => {
            tree(&workspace, path, !directories, report, out)?
        }
        Command::Cat { files, raw } => {
            let raw = raw && !out.is_terminal;
            files.iter().try_for_each(|file| cat(&workspace, file, raw, out))?
        }
    }
    Ok(Exit::Done)
}

fn cat(workspace: &Workspace, file: &Path, raw: bool, out: &mut Output) -> Result<()> {
    match (workspace.version_named(file)?, raw) {
        (Some((place, number)), true) => out.bytes(&workspace.version_bytes(&place, number)?),
        (Some((place, number)), false) => {
            out.text(workspace.read_revision(Revision::Version(&place, number))?.0.text())
        }
        (None, true) => {
            out.bytes(&workspace.bytes(&workspace.on_disk(&workspace.place_to_read(file)?)?)?)
        }
        (None, false) => {
            out.text(workspace.text(&workspace.on_disk(&workspace.place_to_read(file)?)?)?.text())
        }
    }
}

#[derive(Serialize)]
struct Entry {
    #[serde(flatten)]
    listed: Listed,
    holder: Option<UserName>,
    drift: Option<Drift>,
}

fn ls(workspace: &Workspace, paths: &[PathBuf], report: Report, out: &mut Output) -> Result<()> {
    let mut entries = Vec::new();
    for place in workspace.places(paths)? {
        let listed = workspace.list(&place)?;
        let is_production =
            |entry: &Listed| !entry.is_directory && entry.class == Some(DirectoryClass::Production);
        let state = || Ok((workspace.checkouts(&place)?, workspace.drift(&place)?));
        let state: Result<_> =
            if listed.iter().any(is_production) { state() } else { Ok(Default::default()) };
        let (checkouts, drift) =
            state.inspect_err(|failure| complain(Severity::Warning, failure)).unwrap_or_default();
        let holders: BTreeMap<_, _> =
            checkouts.into_iter().map(|held| (held.path, held.user)).collect();
        entries.extend(listed.into_iter().map(|listed| Entry {
            holder: holders.get(&listed.path).cloned(),
            drift: drift.get(&listed.path).copied(),
            listed,
        }));
    }
    out.report(report, &json!({ "entries": entries }), |out| {
        let rows = entries.iter().map(|Entry { listed, holder, drift }| {
            let name = format!("{}{}", listed.path, if listed.is_directory { "/" } else { "" });
            let notes = [
                holder.as_ref().map(|user| format!("checked out by {user}")),
                drift.map(|drift| format!("{drift} outside ndd")),
            ];
            let notes = notes.into_iter().flatten().collect::<Vec<_>>().join(", ");
            [
                name,
                or_dash(listed.class),
                or_dash(listed.bytes),
                or_dash(listed.modified.map(when)),
                notes,
            ]
        });
        out.table(["Path", "Class", ">Bytes", "Modified", ""], rows)
    })
}

#[derive(Serialize)]
struct Branch<'a> {
    path: &'a IfdPath,
    /// Its entry in `directory_tree.toml`, if it has one of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<&'a Directory>,
    files: Vec<&'a str>,
}

fn tree(
    workspace: &Workspace,
    path: Option<PathBuf>,
    with_files: bool,
    report: Report,
    out: &mut Output,
) -> Result<()> {
    let entries = workspace.directories()?;
    let contents = workspace.walk(&workspace.places(path.as_slice())?)?;
    contents.failures.iter().for_each(|failure| complain(Severity::Warning, failure));
    // Keyed by parts, so that a directory's children follow it directly.
    let parts = |path: &IfdPath| -> Vec<String> {
        path.as_str().split_terminator('/').map(String::from).collect()
    };
    let branch = |path| {
        (
            parts(path),
            Branch {
                path,
                entry: entries.iter().find(|entry| entry.path == *path),
                files: Vec::new(),
            },
        )
    };
    let mut branches: BTreeMap<_, _> = contents.directories.iter().map(branch).collect();
    for file in contents.files.iter().filter(|_| with_files) {
        if let Some(branch) = file.parent().and_then(|parent| branches.get_mut(&parts(&parent))) {
            branch.files.push(file.name());
        }
    }
    let json = json!({ "anchor": workspace.anchor().to_string_lossy(), "directories": branches.values().collect::<Vec<_>>() });
    out.report(report, &json, |out| {
        for (parts, Branch { path, entry, files }) in &branches {
            let indent = "  ".repeat(parts.len());
            let name = if path.is_anchor() {
                workspace.anchor().to_string_lossy()
            } else {
                printable_line(path.name())
            };
            let about = entry.map(describe).unwrap_or_default();
            out.parts(&[(Tone::Strong, &format!("{indent}{name}/")), (Tone::Faint, &about)])?;
            files
                .iter()
                .try_for_each(|file| out.line(format!("{indent}  {}", printable_line(file))))?;
        }
        Ok(())
    })
}

pub fn describe(Directory { target, class, manager, writers, floor, .. }: &Directory) -> String {
    let target: String = target.iter().map(|target| format!(" -> {}", target.display())).collect();
    let writers: String = writers.iter().map(|writer| format!(", writer {writer}")).collect();
    let floor: String = floor.iter().map(|floor| format!(", floor {floor}%")).collect();
    format!("{target}  ({class}, manager {manager}{writers}{floor})")
}
