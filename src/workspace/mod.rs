//! One function for each thing that a user does. It is the only door for a front end.

pub mod audit;
pub mod browse;
pub mod catalog;
mod demo;
pub mod dictionary;
mod directories;
pub mod editors;
pub mod files;
pub mod fix;
pub mod harvest;
pub mod host;
pub mod hot_key;
mod layout;
pub mod publish;
pub mod reports;
mod save;
mod scan;
pub mod search;
pub mod session;
mod snapshot;
pub mod turnover;
pub mod usage;
pub mod validate;
mod writable;

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

pub use layout::layouts;
pub use save::IfChanged;

pub use crate::ifd::{Directory, Document, MemberSearch};
use crate::ifd::{Ifd, Journal};
use crate::model::{Error, IfdPath, ReadSettings, Result, UserName, lock};
use crate::service::Client;
use crate::service::host::Hello;

/// One user's way into one IFD. Threads can share it; any of its functions may wait for a disk or
/// the network.
pub struct Workspace {
    anchor: PathBuf,
    ifd: Mutex<Arc<Ifd>>,
    service: Client,
    snapshot: Mutex<snapshot::Snapshot>,
    followed: Mutex<session::Followed>,
    unstored_steps: Mutex<Vec<session::Step>>,
}

impl Workspace {
    /// The given anchor, else the one above the current directory, else the user's first.
    /// `None` when there is none of these.
    pub fn find(anchor: Option<&Path>) -> Result<Option<Self>> {
        let anchor = anchor.map_or_else(Ifd::default_anchor, |anchor| Ok(Some(anchor.into())))?;
        let found = anchor.map(|anchor| Ifd::open(&anchor).map(Self::new)).transpose()?;
        found.iter().for_each(Self::finish_interrupted);
        Ok(found)
    }

    /// Before any file is read, so that nobody sees half of a change that a kill cut short.
    fn finish_interrupted(&self) {
        Journal::finish_interrupted();
        if lock(&self.ifd).journal_path().exists() {
            // Whatever fails here fails again, and is reported, when the DED is needed.
            let _ = self.service.call(Hello {});
        }
    }

    pub fn open(anchor: Option<&Path>) -> Result<Self> {
        Self::find(anchor)?.ok_or_else(|| {
            Error::invalid("no IFD is selected").hint(
                "name one with --ifd or NDD_IFD, make one with 'ndd init ANCHOR', or try 'ndd \
                 demo'",
            )
        })
    }

    /// The one that [`Workspace::find`] would take if given none, even if it cannot be opened.
    pub fn default_anchor() -> Result<Option<PathBuf>> {
        Ifd::default_anchor()
    }

    fn new(ifd: Ifd) -> Self {
        Self {
            anchor: ifd.anchor.clone(),
            service: Client::new(ifd.clone()),
            ifd: Mutex::new(Arc::new(ifd)),
            snapshot: Mutex::default(),
            followed: Mutex::default(),
            unstored_steps: Mutex::default(),
        }
    }

    pub fn anchor(&self) -> &Path {
        &self.anchor
    }

    pub fn user(&self) -> &UserName {
        &self.service.caller.user
    }

    /// The tree as it is now.
    fn ifd(&self) -> Result<Arc<Ifd>> {
        let mut ifd = lock(&self.ifd);
        if !ifd.is_current() {
            *ifd = Arc::new(Ifd::open(&self.anchor)?);
        }
        Ok(ifd.clone())
    }

    /// The place in the IFD of a path that the user gave. It need not exist.
    pub fn place(&self, path: &Path) -> Result<IfdPath> {
        let ifd = self.ifd()?;
        let path = ifd.interpret(path);
        ifd.place_of(&path).ok_or_else(|| match path.exists() {
            true => Error::refused(format!(
                "{} is outside the IFD {}",
                path.display(),
                self.anchor.display()
            ))
            .hint("bring its directory in with: ndd link DIRECTORY"),
            false => no_such_path(&ifd, &path),
        })
    }

    /// The places of paths that must exist. With none, the whole IFD.
    pub fn places(&self, paths: &[PathBuf]) -> Result<Vec<IfdPath>> {
        let existing = |path: &PathBuf| {
            let place = self.place(path)?;
            let ifd = self.ifd()?;
            if ifd.on_disk(&place).exists() { Ok(place) } else { Err(no_such_path(&ifd, path)) }
        };
        if paths.is_empty() {
            Ok(vec![IfdPath::default()])
        } else {
            paths.iter().map(existing).collect()
        }
    }

    pub fn on_disk(&self, place: &IfdPath) -> Result<PathBuf> {
        Ok(self.ifd()?.on_disk(place))
    }

    /// A source file by a user's path, inside the IFD or not.
    pub fn document(&self, path: &Path) -> Result<Document> {
        Document::open(Some(&*self.ifd()?), path, &ReadSettings::default())
    }

    /// The way to included files, for one piece of work.
    pub fn members(&self) -> Result<MemberSearch> {
        Ok(MemberSearch::new(Some(self.ifd()?), &[]))
    }
}

fn no_such_path(ifd: &Ifd, path: &Path) -> Error {
    let name = path.file_name().unwrap_or_default();
    let files = ifd.walk(&[IfdPath::default()]).files;
    let hint = match files.iter().find(|file| name.eq_ignore_ascii_case(file.name())) {
        Some(namesake) => format!("did you mean {namesake}?"),
        None => "see what the IFD holds with: ndd tree".to_owned(),
    };
    Error::invalid(format!("there is no {}, here or in the IFD", path.display())).hint(hint)
}
