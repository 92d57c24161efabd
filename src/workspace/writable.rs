//! What this user may change directly, with no request.

use rustix::fs::Access;

use super::{Document, Workspace};
use crate::ifd::disk;
use crate::model::{Error, IfdPath, Result};
use crate::service::check_direct_change;

impl Workspace {
    /// Whether the IFD lets this user change a file directly. The file system has its own say.
    pub fn may_change(&self, place: &IfdPath) -> Result<()> {
        check_direct_change(&self.service.caller, &self.ifd()?.tree, place)
    }

    /// Whether both the IFD and the file system let this user change a file.
    pub fn may_edit(&self, Document { place, path, .. }: &Document) -> Result<()> {
        let behind = self.ifd()?.place_of(&disk::real(path)?);
        place.iter().chain(&behind).try_for_each(|place| self.may_change(place))?;
        let written = if path.exists() { path } else { disk::parent_of(path) };
        rustix::fs::access(written, Access::WRITE_OK)
            .map_err(|cause| Error::io("write", written, cause))
    }

    /// Whether cross-references of a file can be stored.
    pub fn may_cross_reference(&self, document: &Document) -> Result<()> {
        self.may_change(&self.place(&document.path)?)?;
        let damage = document.support_failure.clone();
        damage.map_or(Ok(()), |failure| {
            Err(failure.hint("mend that line, or remove the support file"))
        })
    }

    /// The linked directories that this user may change.
    fn writable_directories(&self) -> Result<Vec<IfdPath>> {
        let ifd = self.ifd()?;
        let linked = ifd.tree.links().map(|(place, _)| place.clone());
        Ok(linked.filter(|place| self.may_change(place).is_ok()).collect())
    }

    /// Where a new file goes: `here` if it can, else where the user last worked, else the first
    /// directory where it can.
    pub fn directory_to_write(&self, here: &IfdPath) -> Result<IfdPath> {
        let (ifd, recent) = (self.ifd()?, self.recent().unwrap_or_default().places);
        let of_files = recent.into_iter().filter(|place| ifd.on_disk(place).is_file());
        let mut near = [here.clone()].into_iter().chain(of_files.filter_map(|file| file.parent()));
        let own = near.find(|directory| self.may_change(directory).is_ok());
        own.or(self.writable_directories()?.into_iter().next()).ok_or_else(|| {
            Error::refused("you may write in no linked directory")
                .hint("link one of your own, or ask a manager to make you a writer")
        })
    }
}
