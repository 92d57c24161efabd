//! Looking around the IFD.

use std::fs;
use std::path::Path;

use jiff::Timestamp;
use rayon::prelude::*;
use serde::Serialize;

use super::{Directory, Document, Workspace};
pub use crate::ifd::Contents;
use crate::ifd::{Ifd, disk};
use crate::model::{DirectoryClass, IfdPath, Result};
use crate::text::Source;

/// A file or a directory.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Listed {
    pub path: IfdPath,
    pub is_directory: bool,
    /// `None` for a directory of the anchor that only holds links.
    pub class: Option<DirectoryClass>,
    pub bytes: Option<u64>,
    pub modified: Option<Timestamp>,
}

impl Workspace {
    /// A directory's subdirectories and then its files, or the one file that `place` is.
    pub fn list(&self, place: &IfdPath) -> Result<Vec<Listed>> {
        self.list_first(place, usize::MAX)
    }

    /// Like [`Workspace::list`], without looking at more than so many of the files.
    pub fn list_first(&self, place: &IfdPath, most_files: usize) -> Result<Vec<Listed>> {
        let ifd = self.ifd()?;
        if ifd.on_disk(place).is_file() {
            return Ok(vec![listed(&ifd, place.clone(), false)]);
        }
        let Contents { directories, mut files, .. } = ifd.list(place)?;
        files.truncate(most_files);
        let directories = directories.into_iter().map(|path| listed(&ifd, path, true));
        let files = files.into_par_iter().with_min_len(512).map(|path| listed(&ifd, path, false));
        Ok(directories.chain(files.collect::<Vec<_>>()).collect())
    }

    /// What a path means to a user who stands in a directory of the IFD. `..` goes up the IFD and
    /// `/` is its anchor; a relative path that names nothing here is taken from the anchor.
    pub fn place_from(&self, here: &IfdPath, typed: &str) -> Result<IfdPath> {
        let follow = |start: IfdPath| {
            typed.split('/').try_fold(start, |place, part| match part {
                ".." => Ok(place.parent().unwrap_or_default()),
                _ => place.join(part),
            })
        };
        let (ifd, from_anchor) = (self.ifd()?, follow(IfdPath::default())?);
        if typed.starts_with('/') {
            return Ok(ifd.place_of(Path::new(typed)).unwrap_or(from_anchor));
        }
        let near = follow(here.clone())?;
        let is_there = |place: &IfdPath| ifd.on_disk(place).exists();
        let has_parent = |place: &IfdPath| place.parent().is_none_or(|parent| is_there(&parent));
        let is_near = is_there(&near) || !is_there(&from_anchor) && has_parent(&near);
        Ok(if is_near { near } else { from_anchor })
    }

    /// Every directory and file in and below the places.
    pub fn walk(&self, places: &[IfdPath]) -> Result<Contents> {
        Ok(self.ifd()?.walk(places))
    }

    /// The entries of `directory_tree.toml`.
    pub fn directories(&self) -> Result<Vec<Directory>> {
        Ok(self.ifd()?.tree.directories.clone())
    }

    /// A file's text, whether it is source or not.
    pub fn text(&self, path: &Path) -> Result<Source> {
        Ok(Document::decode(Some(&*self.ifd()?), path, disk::read)?.0)
    }

    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>> {
        disk::read(&self.ifd()?.interpret(path))
    }
}

fn listed(ifd: &Ifd, path: IfdPath, is_directory: bool) -> Listed {
    let metadata = fs::metadata(ifd.on_disk(&path)).ok();
    Listed {
        is_directory,
        class: ifd.tree.directory_of(&path).map(|directory| directory.class),
        bytes: metadata.as_ref().filter(|_| !is_directory).map(fs::Metadata::len),
        modified: metadata.and_then(|metadata| metadata.modified().ok()?.try_into().ok()),
        path,
    }
}
