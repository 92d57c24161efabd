//! Asking the where-used index, which is brought up to date first.

use std::path::Path;

use serde::Serialize;

use crate::model::catalog::{EntryRef, Reached, program_entry};
use crate::model::{Error, ErrorKind, IfdPath, Progress, Result, UsageIndex, UseKind, WhereUsed};
use crate::service::catalog::Reach;
pub use crate::service::usage::Sought;
use crate::service::usage::{FindUses, ReadUsage};
use crate::workspace::Workspace;

/// Keeps a reply far below the limit.
const FILES_A_REQUEST: usize = 2500;

#[derive(Clone, Debug, Serialize)]
pub struct Uses {
    #[serde(flatten)]
    pub found: WhereUsed,
    /// What could not be read, so that the answer may not be whole.
    pub failures: Vec<Error>,
}

impl Workspace {
    /// What a user means by a name: the file, if there is one with that path.
    pub fn sought(&self, name: &str, kind: Option<UseKind>) -> Result<Sought> {
        let ifd = self.ifd()?;
        let path = ifd.interpret(Path::new(name));
        let is_path = path.is_file() || path.is_absolute() && path == Path::new(name);
        Ok(match ifd.place_of(&path) {
            _ if !is_path || kind.is_some_and(|kind| kind != UseKind::File) => {
                Sought::Name(name.to_owned(), kind)
            }
            Some(place) => Sought::File(place),
            None => Sought::Program(path.canonicalize().unwrap_or(path).display().to_string()),
        })
    }

    /// The items, include files and programs that use something, in every IFD of the DED. For a
    /// file or a program, also what it includes.
    pub fn where_used(&self, sought: Sought, progress: &Progress) -> Result<Uses> {
        let failures = match self.refresh_usage(progress) {
            // With the service stopped the index can still be read, though not written.
            Err(error) if error.kind == ErrorKind::Unreachable => {
                vec![error.at("files that changed lately are left out")]
            }
            refreshed => refreshed?.failures,
        };
        Ok(Uses { found: self.service.call(FindUses { sought })?, failures })
    }

    /// What the catalog adds to an answer: the screens, reports, systems and owners beyond it.
    pub fn reached_beyond(&self, found: &WhereUsed) -> Result<Vec<Reached>> {
        let holders = found.files.iter().filter(|file| file.through.is_none());
        let paths = holders.filter_map(|file| file.at.local()).map(EntryRef::path);
        let starts: Vec<EntryRef> = match found.kind {
            UseKind::Element => vec![EntryRef::element(&found.name.parse()?)],
            UseKind::Word => found.elements.iter().map(EntryRef::element).collect(),
            UseKind::File if found.files.is_empty() => Vec::from_iter(program_entry(&found.name)),
            UseKind::File | UseKind::Item => paths.collect(),
        };
        self.service.call(Reach { starts, only_beyond_files: true })
    }

    /// The programs to recompile and the people to tell if a file changes.
    pub fn file_impact(&self, file: &IfdPath, progress: &Progress) -> Result<Uses> {
        self.where_used(Sought::File(file.clone()), progress)
    }

    /// Every source file and recorded program, of every IFD of the DED. It does not refresh.
    pub fn usage_index(&self, with_items: bool) -> Result<UsageIndex> {
        let count = if with_items { FILES_A_REQUEST } else { FILES_A_REQUEST * 20 };
        let mut index = UsageIndex::default();
        loop {
            let range = (index.files.len(), count);
            let UsageIndex { files, recorded } =
                self.service.call(ReadUsage { with_items, range })?;
            let is_last = files.len() < count;
            index.files.extend(files);
            index.recorded.extend(recorded);
            if is_last {
                return Ok(index);
            }
        }
    }
}
