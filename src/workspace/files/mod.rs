//! The shell's file commands, with support files following. They run as the user, so the file
//! system's rights hold as well as the IFD's, and they act on places in the IFD only.

mod create;
mod listing;
mod locks;
mod remove;
mod transfer;

use std::path::{Path, PathBuf};

pub use create::NewFile;
pub use listing::Destination;
pub use transfer::Transfer;
pub(super) use transfer::read_as_before;

use super::Workspace;
pub use crate::ifd::EditLock;
use crate::ifd::{disk, is_own_name};
use crate::model::{Error, IfdPath, Result};

impl Workspace {
    /// The place of a user's path, which must lie in the IFD also when its links are followed.
    pub fn place_to_read(&self, path: &Path) -> Result<IfdPath> {
        let place = self.place(path)?;
        self.behind_links(&place).map(|_| place)
    }

    /// Where a place really is, if a symbolic link does not take it out of the IFD.
    pub(super) fn behind_links(&self, place: &IfdPath) -> Result<IfdPath> {
        let ifd = self.ifd()?;
        let real = disk::real(&ifd.on_disk(place))?;
        ifd.place_of(&real)
            .filter(|real| real == place || ifd.tree.directory_of(real).is_some())
            .ok_or_else(|| {
                Error::refused(format!("{place} is a symbolic link that leads out of the IFD"))
                    .hint(
                        "remove the link, or bring the directory that it leads to in with: ndd \
                         link DIRECTORY",
                    )
            })
    }

    /// The path on disk of a place that this user may create, rename or remove, with all below it.
    fn path_to_change(&self, place: &IfdPath) -> Result<PathBuf> {
        let ifd = self.ifd()?;
        self.may_change(place)?;
        if place.as_str().split('/').any(is_own_name) {
            return Err(Error::refused(format!(
                "{place} is hidden or one of ndd's own, and so no part of the IFD"
            ))
            .hint("use another name"));
        }
        if let Some(entry) = ifd.tree.directories.iter().find(|entry| entry.path.is_within(place)) {
            let path = &entry.path;
            return Err(match entry.target {
                Some(_) => Error::refused(format!("{path} is a linked directory"))
                    .hint(format!("take it out with: ndd unlink {path}")),
                None => Error::refused(format!("{path} has rights or settings of its own"))
                    .hint(format!("its manager can drop them with: ndd unlink {path}")),
            });
        }
        let path = ifd.on_disk(place);
        self.check_not_in_use(place, &path)?;
        Ok(path)
    }

    fn check_exists(&self, place: &IfdPath) -> Result<std::fs::Metadata> {
        let ifd = self.ifd()?;
        let found = ifd.on_disk(place).symlink_metadata();
        found.map_err(|_| super::no_such_path(&ifd, place.as_str().as_ref()))
    }

    fn check_parent(&self, place: &IfdPath) -> Result<()> {
        let parent = place.parent().unwrap_or_default();
        match self.on_disk(&parent)?.is_dir() {
            true => Ok(()),
            false => Err(Error::invalid(format!("there is no directory {parent}"))
                .hint(format!("make it with: ndd mkdir -p {parent}"))),
        }
    }
}

fn exists_already(place: &IfdPath) -> Error {
    Error::refused(format!("{place} exists already")).hint("use another name")
}
