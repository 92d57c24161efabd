//! The dictionary going out to a file and coming in from one.

use std::path::Path;

use super::sheet::{self, Sheet};
use super::{ImportChange, import_text, toml_text};
use crate::ifd::disk;
use crate::model::{Encoding, Error, Placed, Progress, Result, counted};
use crate::service::dictionary::{Import, ReadExport};
use crate::workspace::Workspace;

/// An error names this many bad lines, and counts the rest.
const MOST_PROBLEMS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportKind {
    /// The whole dictionary.
    Toml,
    ElementsCsv,
    WordsCsv,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ImportOptions {
    /// Says what would change, and changes nothing.
    pub dry_run: bool,
    /// Removes the words, classes, groups and parts of the catalog that a TOML file does not have.
    pub prune: bool,
    /// With none, it is told from the bytes.
    pub encoding: Option<Encoding>,
}

impl Workspace {
    /// The same dictionary always gives the same text.
    pub fn export(&self, kind: ExportKind) -> Result<String> {
        match kind {
            ExportKind::Toml => toml_text::write(&self.service.call(ReadExport {})?),
            ExportKind::ElementsCsv => {
                sheet::write_elements(&self.elements(None, None)?, &*self.vocabulary()?)
            }
            ExportKind::WordsCsv => sheet::write_words(&*self.vocabulary()?),
        }
    }

    pub fn import(&self, file: &Path, options: ImportOptions) -> Result<Vec<ImportChange>> {
        self.import_bytes(&file.display().to_string(), disk::read(file)?, options)
    }

    /// Imports TOML or CSV, whole or not at all; `name` is for messages and the history. The error
    /// names each bad line.
    pub fn import_bytes(
        &self,
        name: &str,
        bytes: Vec<u8>,
        options: ImportOptions,
    ) -> Result<Vec<ImportChange>> {
        let ImportOptions { dry_run, prune, encoding } = options;
        let source = import_text::decode(name, bytes, encoding)?;
        let (mut problems, is_csv) = (Vec::new(), !toml_text::is_toml(name, source.text()));
        let entries = if !is_csv {
            toml_text::read(source.text(), &mut problems)
                .map_err(|Placed(line, error)| error.at(format!("{name}:{line}")))?
        } else if prune {
            return Err(Error::invalid("only TOML holds enough of the dictionary to prune it by")
                .hint("leave --prune out"));
        } else {
            let sheet = Sheet::read(source.text()).map_err(|error| error.at(name))?;
            let elements =
                if sheet.has_elements() { self.elements(None, None)? } else { Vec::new() };
            sheet.entries(&elements, &*self.vocabulary()?, &mut problems)
        };
        if entries.entries.iter().any(|Placed(_, entry)| !entry.links.is_empty()) {
            // A link may lead to a record or a program that only the files know of.
            self.refresh_usage(&Progress::default())?;
        }
        // With bad lines the rest is still rehearsed, so that one run finds all that is wrong.
        let dry_run = dry_run || !problems.is_empty();
        let source = Path::new(name).file_name().unwrap_or_default().to_string_lossy().into_owned();
        let imported =
            self.service.call(Import { entries, source, amends: is_csv, prune, dry_run })?;
        problems.extend(imported.problems);
        if problems.is_empty() { Ok(imported.changes) } else { Err(refusal(name, problems)) }
    }
}

fn refusal(name: &str, mut problems: Vec<Placed<Error>>) -> Error {
    problems.sort_by_key(|problem| problem.0);
    let mut message =
        format!("nothing was imported, since {name} has {}:", counted(problems.len(), "problem"));
    for Placed(line, error) in problems.iter().take(MOST_PROBLEMS) {
        let line = if *line == 0 { String::new() } else { format!(":{line}") };
        message +=
            &format!("\n  {name}{line}: {}", crate::text::printable_line(&error.to_string()));
    }
    Error::refused(message).hint("mend those lines, then import it again")
}
