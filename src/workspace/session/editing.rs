//! Opening a file to edit it.

use std::path::{Path, PathBuf};

use rustix::fs::Access;

use super::Unsaved;
use crate::ifd::{EditLock, disk, locate};
use crate::lang::Members;
use crate::model::{DirectoryClass, Error, IfdPath, Margins, ReadSettings, Result};
use crate::workspace::{Document, Workspace};

pub struct Editable {
    pub document: Document,
    pub margins: Margins,
    /// It is not on disk yet.
    pub is_new: bool,
    pub is_production: bool,
    /// Only another editor's lock makes it read-only.
    pub is_locked: bool,
    /// Why this user cannot save it.
    pub read_only: Option<Error>,
    pub unsaved: Result<Option<Unsaved>>,
}

impl Workspace {
    /// A file that does not exist opens empty. `None` is a file that is not source. It needs no DED.
    pub fn editable(&self, path: &Path) -> Result<Option<Editable>> {
        let ifd = self.ifd()?;
        let (path, place) = locate(Some(&ifd), path);
        let bytes = disk::read_if_present(&path)?;
        let is_new = bytes.is_none();
        let (bytes, settings) = (bytes.unwrap_or_default(), ReadSettings::default());
        let Some(document) =
            Document::from_bytes(Some(&ifd), path.clone(), place, &settings, bytes)?
        else {
            return match is_new {
                true => Err(Error::invalid(format!("there is no file {}", path.display()))
                    .hint("to start one, give it its language's ending, as in .cpy")),
                false => Ok(None),
            };
        };
        let mut margins = document.layout(&self.members()?).margins;
        if document.source.text().is_empty() && document.settings.margins.is_none() {
            margins.columns = document.language.conventions().new_file_columns;
        }
        let read_only = self.may_save(&document, is_new).err();
        let directory = document.place.as_ref().and_then(|place| ifd.tree.directory_of(place));
        let is_production = directory.is_some_and(|it| it.class == DirectoryClass::Production);
        let unsaved = Unsaved::of(&document);
        Ok(Some(Editable {
            document,
            margins,
            is_new,
            is_production,
            is_locked: false,
            read_only,
            unsaved,
        }))
    }

    /// Locks the file, or makes it read-only if someone else has. Unsaved text is offered only
    /// where it can be saved, and so never while the session that typed it lives.
    pub fn take_for_editing(&self, editable: &mut Editable) -> Option<EditLock> {
        let taken = match editable.read_only.clone() {
            Some(reason) => Err(reason),
            None => {
                self.lock_for_editing(&editable.document).inspect_err(|_| editable.is_locked = true)
            }
        };
        taken.unwrap_or_else(|reason| {
            (editable.read_only, editable.unsaved) = (Some(reason), Ok(None));
            None
        })
    }

    fn may_save(&self, document: &Document, is_new: bool) -> Result<()> {
        document.place.iter().try_for_each(|place| self.may_change(place))?;
        let written = if is_new { disk::parent_of(&document.path) } else { &document.path };
        rustix::fs::access(written, Access::WRITE_OK)
            .map_err(|cause| Error::io("write", written, cause))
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

    /// The production file whose versions a user means by a file: itself, the one that it is
    /// checked out from, or its one namesake.
    pub fn versioned(&self, file: &IfdPath) -> Result<IfdPath> {
        let ifd = self.ifd()?;
        let is_production = |place: &IfdPath| {
            ifd.tree.directory_of(place).is_some_and(|it| it.class == DirectoryClass::Production)
        };
        if is_production(file) {
            return Ok(file.clone());
        } else if let Some(held) = self.checkout_of(&ifd.on_disk(file))? {
            return Ok(held.path);
        }
        let directories = ifd.tree.directories.iter().map(|it| it.path.clone());
        let mut namesakes = ifd.walk(&Vec::from_iter(directories.filter(is_production))).files;
        namesakes.retain(|other| other.name() == file.name() && is_production(other));
        match &namesakes[..] {
            [only] => Ok(only.clone()),
            _ => Err(Error::refused(format!("{file} is not in production, and keeps no versions"))
                .hint("select a production file")),
        }
    }

    /// The file that the include statement on a line names.
    pub fn included_file(&self, document: &Document, line: u32) -> Result<PathBuf> {
        let members = self.members()?;
        let includes = document.language.includes(&document.input(&members));
        let include = includes.iter().find(|include| include.line == line).ok_or_else(|| {
            Error::invalid("no include statement starts on this line")
                .hint("put the cursor on a COPY, INCLUDE or #include line")
        })?;
        let member = members.find(include, &document.path)?.ok_or_else(|| {
            Error::not_found(format!("{} comes with the compiler", include.member))
        })?;
        Ok(member.path.clone())
    }
}
