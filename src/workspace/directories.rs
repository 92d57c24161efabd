//! Making an IFD, and linking directories into it.

use std::path::Path;

use super::{Directory, Workspace};
use crate::ifd::{config, support};
use crate::model::{DirectoryClass, Error, IfdPath, ReadSettings, Result, UserName};
use crate::service::directories::{Link, SetReading, Unlink};
use crate::service::{Caller, Handler};

impl Workspace {
    /// Makes an IFD and adds it to the user's list, where the first is their default.
    pub fn init(anchor: &Path, ded: Option<String>) -> Result<Self> {
        let workspace = Self::found(anchor, ded)?;
        // A service account has no home to remember it in, and needs none.
        let _ = config::remember_ifd(workspace.anchor());
        Ok(workspace)
    }

    pub(super) fn found(anchor: &Path, ded: Option<String>) -> Result<Self> {
        Handler::found(anchor, ded, &Caller::this_process()).map(Self::new)
    }

    /// With no `path`, the link takes the directory's own name.
    pub fn link(
        &self,
        directory: &Path,
        path: Option<IfdPath>,
        class: DirectoryClass,
        manager: Option<UserName>,
    ) -> Result<Directory> {
        let target =
            directory.canonicalize().map_err(|cause| Error::io("link", directory, cause))?;
        let own_name = || target.file_name().unwrap_or_default().to_string_lossy().parse();
        let path = path.map_or_else(own_name, Ok)?;
        self.service.call(Link { target, path, class, manager })
    }

    pub fn unlink(&self, path: &Path) -> Result<Directory> {
        // A link whose target is gone no longer resolves, yet must be removable by its name.
        let ifd = self.ifd()?;
        let named = path.to_str().and_then(|path| path.parse::<IfdPath>().ok());
        let named =
            named.filter(|named| ifd.tree.directories.iter().any(|entry| entry.path == *named));
        self.service.call(Unlink { path: named.map_or_else(|| self.place(path), Ok)? })
    }

    /// Changes how a file, or a directory's files, are read, and gives the settings as they then
    /// stand.
    pub fn set_reading(
        &self,
        place: &IfdPath,
        change: impl FnOnce(&ReadSettings) -> ReadSettings,
    ) -> Result<ReadSettings> {
        let ifd = self.ifd()?;
        let path = ifd.on_disk(place);
        if path.is_dir() {
            let own = ifd.tree.directory_of(place).filter(|directory| directory.path == *place);
            let settings =
                change(&own.map(|directory| directory.settings.clone()).unwrap_or_default());
            self.service.call(SetReading { path: place.clone(), settings: settings.clone() })?;
            return Ok(settings);
        }
        self.may_change(place)?;
        let mut support = support::load(&path)?.unwrap_or_default();
        support.settings = change(&support.settings);
        support::save(&path, &support)?;
        Ok(support.settings)
    }
}
