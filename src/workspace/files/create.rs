//! New files and directories.

use super::exists_already;
use crate::ifd::{Folder, Journal, Keep, support};
use crate::lang;
use crate::model::{Error, Header, IfdPath, LanguageId, Result, Support};
use crate::service::now;
use crate::workspace::Workspace;

#[derive(Clone, Debug, Default)]
pub struct NewFile {
    /// With none, the directory's, or else the one that the name's ending stands for.
    pub language: Option<LanguageId>,
    pub file_type: Option<String>,
    pub description: Option<String>,
}

impl Workspace {
    /// An empty include file with its support file.
    pub fn new_file(
        &self,
        place: &IfdPath,
        NewFile { language, file_type, description }: NewFile,
    ) -> Result<()> {
        let path = self.path_to_change(place)?;
        self.check_parent(place)?;
        if path.symlink_metadata().is_ok() {
            return Err(exists_already(place));
        }
        let by_ending = || Some(lang::detect(place.name(), "")?.conventions().id.clone());
        let language = language
            .or(self.ifd()?.tree.settings_for(place).language)
            .or_else(by_ending)
            .ok_or_else(|| {
                Error::invalid(format!("the name {} does not show its language", place.name()))
                    .hint("give it an ending such as .cpy, or add --language")
            })?;
        let header = Header {
            author: Some(self.user().clone()),
            created: Some(now()),
            file_type,
            description,
            ..Header::default()
        };
        let mut support = Support { header, ..Support::default() };
        support.settings.language = Some(language);
        let mut journal = Journal::default();
        journal.write(&path, b"", Keep::Identity)?;
        support::stage(&mut journal, &path, &support)?;
        journal.commit()
    }

    /// With `with_parents`, as `mkdir -p`.
    pub fn make_directory(&self, place: &IfdPath, with_parents: bool) -> Result<()> {
        match self.on_disk(place)?.symlink_metadata() {
            Ok(found) if with_parents && found.is_dir() => return Ok(()),
            Ok(_) => return Err(exists_already(place)),
            Err(_) => {}
        }
        let path = self.path_to_change(place)?;
        if !with_parents {
            self.check_parent(place)?;
        }
        Folder::open(&path, true).map(drop).map_err(|cause| Error::io("create", &path, cause))
    }
}
