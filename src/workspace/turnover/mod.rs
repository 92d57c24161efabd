//! Production files: check-out, check-in, their versions and the differences between them.

mod checkin;
mod checkout;
mod compare;

use std::collections::BTreeMap;
use std::path::Path;

pub use checkin::Turnover;
pub use checkout::CheckedOut;
pub use compare::*;

use super::Workspace;
pub use crate::audit::difference::{Compatibility, EntryChange, LayoutDifference, Shape};
use crate::model::{DirectoryClass, Error, IfdPath, Result};
use crate::service::turnover::{AcceptDrift, Archive, FindDrift, ReadHistory};
pub use crate::service::turnover::{Archived, Checkout, Drift, FileHistory, FileVersion};

impl Workspace {
    pub fn file_history(&self, place: &IfdPath) -> Result<FileHistory> {
        self.service.call(ReadHistory { path: place.clone() })
    }

    /// The production files in and below a place that were changed behind ndd's back.
    pub fn drift(&self, within: &IfdPath) -> Result<BTreeMap<IfdPath, Drift>> {
        self.service.call(FindDrift { within: within.clone(), is_thorough: false })
    }

    pub fn accept_drift(&self, within: &IfdPath, reason: &str) -> Result<BTreeMap<IfdPath, Drift>> {
        self.service.call(AcceptDrift { within: within.clone(), reason: reason.into() })
    }

    /// With no directory named, the copy goes to the IFD's archive directory if it has just one.
    pub fn archive(
        &self,
        place: &IfdPath,
        to: Option<&Path>,
        reason: &str,
        may_break: bool,
    ) -> Result<Archived> {
        let to = match to {
            Some(to) => Some(self.place(to)?),
            None => only(self.directories_of(DirectoryClass::Archive)?),
        };
        self.service.call(Archive { path: place.clone(), to, reason: reason.into(), may_break })
    }

    /// The production file whose versions a user means by a file: itself, the one that it is
    /// checked out from, or its one namesake.
    pub fn versioned(&self, file: &IfdPath) -> Result<IfdPath> {
        let ifd = self.ifd()?;
        if ifd.tree.is_production(file) {
            return Ok(file.clone());
        } else if let Some(held) = self.checkout_of(&ifd.on_disk(file))? {
            return Ok(held.path);
        }
        only(self.namesakes(file.name(), DirectoryClass::Production)?).ok_or_else(|| {
            Error::refused(format!("{file} is not in production, and keeps no versions"))
                .hint("select a production file")
        })
    }

    /// The files of one name in the directories of a class.
    fn namesakes(&self, name: &str, class: DirectoryClass) -> Result<Vec<IfdPath>> {
        let ifd = self.ifd()?;
        let mut files = ifd.walk(&self.directories_of(class)?).files;
        let is_of_class =
            |file: &_| ifd.tree.directory_of(file).is_some_and(|it| it.class == class);
        files.retain(|file| file.name() == name && is_of_class(file));
        Ok(files)
    }

    /// The outermost ones.
    fn directories_of(&self, class: DirectoryClass) -> Result<Vec<IfdPath>> {
        let mut found: Vec<IfdPath> = Vec::new();
        for directory in
            self.directories()?.into_iter().filter(|directory| directory.class == class)
        {
            if !found.iter().any(|outer| directory.path.is_within(outer)) {
                found.push(directory.path);
            }
        }
        Ok(found)
    }
}

fn only<T>(items: impl IntoIterator<Item = T>) -> Option<T> {
    let mut items = items.into_iter();
    items.next().filter(|_| items.next().is_none())
}
