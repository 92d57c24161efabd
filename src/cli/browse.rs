//! `ls`, `tree` and `cat`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::output::{Output, Report, Tone, complain, or_dash};
use super::{Exit, Session};
use crate::model::{IfdPath, Result, Severity, when};
use crate::text::printable_line;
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
        path: Option<PathBuf>,
        /// Leave the files out
        #[arg(short, long)]
        directories: bool,
        #[command(flatten)]
        report: Report,
    },
    /// Show files as text, whatever their encoding
    #[command(after_help = "Example:\n  ndd cat prod/CUST.cpy")]
    Cat {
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
        Command::Cat { files, raw } if raw && !out.is_terminal => {
            files.iter().try_for_each(|file| out.bytes(&workspace.bytes(file)?))?;
        }
        Command::Cat { files, .. } => {
            files.iter().try_for_each(|file| out.text(workspace.text(file)?.text()))?
        }
    }
    Ok(Exit::Done)
}

fn ls(workspace: &Workspace, paths: &[PathBuf], report: Report, out: &mut Output) -> Result<()> {
    let mut entries = Vec::new();
    for place in workspace.places(paths)? {
        entries.extend(workspace.list(&place)?);
    }
    out.report(report, &json!({ "entries": entries }), |out| {
        let rows = entries.iter().map(|entry| {
            let name = format!("{}{}", entry.path, if entry.is_directory { "/" } else { "" });
            [name, or_dash(entry.class), or_dash(entry.bytes), or_dash(entry.modified.map(when))]
        });
        out.table(["Path", "Class", ">Bytes", "Modified"], rows)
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

fn describe(Directory { target, class, manager, writers, .. }: &Directory) -> String {
    let target: String = target.iter().map(|target| format!(" -> {}", target.display())).collect();
    let writers: String = writers.iter().map(|writer| format!(", writer {writer}")).collect();
    format!("{target}  ({class}, manager {manager}{writers})")
}
