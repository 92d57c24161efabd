//! Where the workbench opens, and the IFD that a first start makes.

use std::path::{Path, PathBuf};

use crate::ifd::{config, disk};
use crate::model::{DirectoryClass, Error, IfdPath, Result};
use crate::workspace::Workspace;

pub struct Start {
    pub directory: IfdPath,
    /// The place of `file`.
    pub selected: Option<IfdPath>,
    /// It may lie outside the IFD, or not exist yet.
    pub file: Option<PathBuf>,
}

/// What a user with no IFD is offered.
#[derive(Clone)]
pub struct FirstIfd {
    pub anchor: PathBuf,
    pub directory: PathBuf,
}

impl FirstIfd {
    /// For the directory of the path that the user named, or else the current one.
    pub fn for_path(path: Option<&Path>) -> Result<Self> {
        let path = path.unwrap_or(Path::new("."));
        let directory = if path.is_dir() { path } else { disk::parent_of(path) };
        let data = config::data_directory().ok_or_else(|| {
            Error::invalid("no IFD is selected").hint("make one with: ndd init ANCHOR")
        })?;
        let directory =
            directory.canonicalize().map_err(|cause| Error::io("find", directory, cause))?;
        Ok(Self { anchor: data.join("ifd"), directory })
    }

    /// An anchor that is already there is used as it is.
    pub fn link(&self) -> Result<Workspace> {
        if self.anchor.starts_with(&self.directory) {
            return Err(Error::refused(format!(
                "{} would hold the IFD itself",
                self.directory.display()
            ))
            .hint("start ndd in the directory of your include files, or try: ndd demo"));
        }
        let existing = Workspace::open(Some(&self.anchor));
        let workspace = existing.or_else(|_| Workspace::init(&self.anchor, None))?;
        if workspace.place(&self.directory).is_err() {
            workspace.link(&self.directory, None, DirectoryClass::Development, None)?;
        }
        Ok(workspace)
    }
}

impl Workspace {
    /// With no path, the current directory if the IFD holds it, else the anchor.
    pub fn start_at(&self, path: Option<&Path>) -> Result<Start> {
        let Some(path) = path else {
            let ifd = self.ifd()?;
            let here = self
                .place(Path::new("."))
                .ok()
                .filter(|here| ifd.tree.directory_of(here).is_some());
            return Ok(Start { directory: here.unwrap_or_default(), selected: None, file: None });
        };
        if self.ifd()?.interpret(path).is_dir() {
            return Ok(Start { directory: self.place(path)?, selected: None, file: None });
        }
        let selected = self.place(path).ok();
        let directory = selected.as_ref().and_then(IfdPath::parent).unwrap_or_default();
        Ok(Start { directory, selected, file: Some(path.to_owned()) })
    }
}
