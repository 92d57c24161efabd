//! `export` and `import`.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::keyword;
use crate::cli::output::{Output, Report};
use crate::cli::progress::with_progress;
use crate::model::{Encoding, Error, Result, counted};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{ExportKind, ImportChange, ImportOptions};

/// A longer list of what was done is for `--dry-run` and JSON.
const MOST_LISTED: usize = 20;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Toml,
    Csv,
}

#[derive(clap::Args)]
pub struct ExportArgs {
    /// TOML holds the whole dictionary; CSV holds its elements, for a spreadsheet
    #[arg(long, value_enum, default_value = "toml")]
    format: Format,
    /// With CSV: the words instead of the elements
    #[arg(long)]
    words: bool,
}

pub fn export(
    ExportArgs { format, words }: ExportArgs,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let kind = match (format, words) {
        (Format::Toml, false) => ExportKind::Toml,
        (Format::Toml, true) => {
            return Err(Error::invalid("--words goes with CSV").hint("add: --format csv"));
        }
        (Format::Csv, false) => ExportKind::ElementsCsv,
        (Format::Csv, true) => ExportKind::WordsCsv,
    };
    out.text(&with_progress("Exporting", |_| workspace.export(kind))?)
}

#[derive(clap::Args)]
pub struct ImportArgs {
    /// An export, or CSV with a column 'name' for elements or 'word' for words
    file: PathBuf,
    /// Show what would change, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Also remove the words, classes, groups and parts of the catalog that a TOML file does not have
    #[arg(long)]
    prune: bool,
    /// [default: told from the file]
    #[arg(long, value_parser = keyword(Encoding::ALL), hide_possible_values = true)]
    encoding: Option<Encoding>,
    #[command(flatten)]
    report: Report,
}

pub fn import(args: ImportArgs, workspace: &Workspace, out: &mut Output) -> Result<()> {
    let ImportArgs { file, dry_run, prune, encoding, report } = args;
    let options = ImportOptions { dry_run, prune, encoding };
    let changes = with_progress("Importing", |_| workspace.import(&file, options))?;
    out.report(report, &json!({ "dry_run": dry_run, "changes": changes }), |out| {
        if dry_run || changes.len() <= MOST_LISTED {
            let row = |ImportChange { topic, name, action }: &ImportChange| {
                [topic.to_string(), name.clone(), action.clone()]
            };
            out.table(["", "", ""], changes.iter().map(row))?;
        }
        out.line(match (changes.len(), dry_run) {
            (0, _) => "Nothing to import: the dictionary already says the same.".to_owned(),
            (count, true) => {
                format!("It would make {}. Nothing was changed.", counted(count, "change"))
            }
            (count, false) => format!("Made {}.", counted(count, "change")),
        })
    })
}
