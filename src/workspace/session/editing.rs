//! Opening a file to edit it.

use std::path::{Path, PathBuf};

use rustix::fs::Access;

use super::Unsaved;
use crate::ifd::{disk, locate};
use crate::lang::Members;
use crate::model::{Error, Margins, ReadSettings, Result};
use crate::workspace::{Document, Workspace};

pub struct Editable {
    pub document: Document,
    pub margins: Margins,
    /// It is not on disk yet.
    pub is_new: bool,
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
        Ok(Some(Editable { unsaved: Unsaved::of(&document), document, margins, is_new, read_only }))
    }

    fn may_save(&self, document: &Document, is_new: bool) -> Result<()> {
        document.place.iter().try_for_each(|place| self.may_change(place))?;
        let written = if is_new { disk::parent_of(&document.path) } else { &document.path };
        rustix::fs::access(written, Access::WRITE_OK)
            .map_err(|cause| Error::io("write", written, cause))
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
