//! Checking out. The service records the holder; the copy is written by the user's own process.

use std::path::Path;

use serde::Serialize;

use super::{Checkout, Drift};
use crate::ifd::{Journal, Keep, disk, support};
use crate::model::{Error, IfdPath, Result};
use crate::service::turnover::{
    BreakCheckout, CancelCheckout, CheckOut, Content, HandedOut, ListCheckouts,
};
use crate::workspace::Workspace;
use crate::workspace::files::read_as_before;

#[derive(Clone, Debug, Serialize)]
pub struct CheckedOut {
    #[serde(flatten)]
    pub checkout: Checkout,
    /// Where the copy is in the IFD, if it is.
    pub copy_place: Option<IfdPath>,
    /// The file had been changed outside ndd, which is now a version of its own.
    pub drift: Option<Drift>,
}

impl Workspace {
    /// `directory` may lie outside the IFD.
    pub fn check_out(
        &self,
        place: &IfdPath,
        directory: &Path,
        change: Option<String>,
    ) -> Result<CheckedOut> {
        let ifd = self.ifd()?;
        let given = ifd.interpret(directory);
        if !given.is_dir() {
            return Err(Error::invalid(format!("there is no directory {}", directory.display()))
                .hint("name one of yours for the copy, or make it with the shell's mkdir"));
        }
        let copy = disk::real(&given)?.join(place.name());
        let copy_place = ifd.place_of(&copy);
        if let Some(copy_place) = &copy_place {
            self.may_change(copy_place).map_err(|error| {
                error.hint("check it out to a development directory that you may write")
            })?;
        }
        // If another holds the file itself, the service's refusal says it better.
        let is_held =
            || self.checkouts(place).is_ok_and(|all| all.iter().any(|it| it.user != *self.user()));
        if let Some(Err(in_use)) = copy_place.as_ref().map(|it| self.check_not_in_use(it, &copy))
            && !is_held()
        {
            return Err(in_use);
        }
        self.check_nothing_is_lost(place, &copy)?;
        let request = CheckOut {
            path: place.clone(),
            copy: copy.clone(),
            copy_place: copy_place.clone(),
            change,
        };
        let HandedOut { checkout, content, was_held, drift } = self.service.call(request)?;
        let write = || {
            let mut journal = Journal::default();
            journal.write(&copy, &content.bytes, Keep::Identity)?;
            let mut support = read_as_before(&ifd, place, content.support);
            support.programs = support::load(&copy).ok().flatten().unwrap_or_default().programs;
            support::stage(&mut journal, &copy, &support)?;
            journal.commit()
        };
        write().inspect_err(|_| {
            drop((!was_held).then(|| self.service.call(CancelCheckout { path: place.clone() })))
        })?;
        Ok(CheckedOut { checkout, copy_place, drift })
    }

    /// An earlier copy may be written over if it is a version that ndd has kept.
    fn check_nothing_is_lost(&self, place: &IfdPath, copy: &Path) -> Result<()> {
        let Some(bytes) = disk::read_confined(copy)? else { return Ok(()) };
        let history = self.file_history(place)?;
        let is_anothers = history.checkout.is_some_and(|held| held.user != *self.user());
        let is_current = disk::read(&self.on_disk(place)?).is_ok_and(|current| current == bytes);
        let digest = Content { bytes, ..Content::default() }.digest();
        if is_anothers
            || is_current
            || history.versions.iter().any(|version| version.digest == digest)
        {
            return Ok(());
        }
        Err(Error::refused(format!(
            "{} exists, with changes that no version of {place} has",
            copy.display()
        ))
        .hint("move it aside, or check out to another directory"))
    }

    /// In and below a place, by path.
    pub fn checkouts(&self, within: &IfdPath) -> Result<Vec<Checkout>> {
        self.service.call(ListCheckouts { within: within.clone() })
    }

    /// The check-out that a user's path stands for: by the production file, or by its copy.
    pub fn checkout_of(&self, file: &Path) -> Result<Option<Checkout>> {
        let ifd = self.ifd()?;
        let path = ifd.interpret(file);
        let (place, real) = (ifd.place_of(&path), disk::real(&path)?);
        let all = self.checkouts(&IfdPath::default())?;
        Ok(all.into_iter().find(|held| Some(&held.path) == place.as_ref() || held.copy == real))
    }

    /// The copy stays.
    pub fn cancel_checkout(&self, file: &Path) -> Result<Checkout> {
        let cancelled =
            self.service.call(CancelCheckout { path: self.checked_out_place(file)? })?;
        release_copy(&cancelled.copy);
        Ok(cancelled)
    }

    pub fn break_checkout(&self, file: &Path, reason: &str) -> Result<Checkout> {
        self.service
            .call(BreakCheckout { path: self.checked_out_place(file)?, reason: reason.into() })
    }

    fn checked_out_place(&self, file: &Path) -> Result<IfdPath> {
        self.checkout_of(file)?.map_or_else(|| self.place(file), |held| Ok(held.path))
    }
}

/// Takes the mark off a copy's header. The copy is the user's, and may be gone or changed.
pub(super) fn release_copy(copy: &Path) {
    if let Ok(Some(mut support)) = support::load(copy)
        && support.header.checked_out_by.take().is_some()
    {
        support.header.checked_out = None;
        let _ = support::save(copy, &support);
    }
}
