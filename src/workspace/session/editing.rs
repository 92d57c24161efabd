//! Opening a file to edit it.

use std::path::{Path, PathBuf};

use super::Unsaved;
use crate::ifd::{EditLock, disk, locate};
use crate::lang::Members;
use crate::model::{Error, Margins, ReadSettings, Result};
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
        let read_only = self.may_edit(&document).err();
        let is_production = document.place.iter().any(|place| ifd.tree.is_production(place));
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
