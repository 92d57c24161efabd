//! Checking in and backing out: first a look at the change, then the change.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::checkout::release_copy;
use super::{Comparison, FileVersion, only};
use crate::ifd::{disk, locate, support};
use crate::model::{DirectoryClass, Error, ErrorKind, IfdPath, Progress, Result};
use crate::service::turnover::{CheckIn, Content, Incoming, Review, ReviewChange};
use crate::workspace::Workspace;
use crate::workspace::audit::{Detail, FileAudit};
use crate::workspace::files::read_as_before;
use crate::workspace::usage::{Sought, Uses};

/// A change to production that has been looked at and not yet made.
#[derive(Clone, Debug, Serialize)]
pub struct Turnover {
    pub path: IfdPath,
    pub is_new: bool,
    #[serde(flatten)]
    pub comparison: Comparison,
    /// Of the file as it would be.
    pub audit: Option<FileAudit>,
    /// The programs to recompile and the people to tell. A new file has none.
    pub impact: Option<Uses>,
    /// Why there is no audit or no impact. Production can change without them, as when the DED is
    /// on a host that is down.
    pub warnings: Vec<Error>,
    #[serde(skip)]
    copy: Option<PathBuf>,
    #[serde(skip)]
    incoming: Incoming,
    #[serde(skip)]
    review: Review,
}

impl Turnover {
    pub fn is_breaking(&self) -> bool {
        self.review.is_breaking()
    }

    /// What [`Workspace::turn_over`] would answer.
    pub fn verdict(&self, may_break: bool) -> Result<()> {
        self.review.verdict(may_break)
    }
}

impl Workspace {
    /// `file` is the copy, or the production file whose copy is meant. `to` is the production file
    /// or directory, where no check-out says which.
    pub fn prepare_checkin(
        &self,
        file: &Path,
        to: Option<&Path>,
        progress: &Progress,
    ) -> Result<Turnover> {
        let ifd = self.ifd()?;
        let (path, place) = locate(Some(&ifd), file);
        let held = self.checkout_of(file)?;
        let copy = match (place.filter(|place| ifd.tree.is_production(place)), &held) {
            (None, _) => path,
            (Some(_), Some(held)) if held.user == *self.user() => held.copy.clone(),
            (Some(place), Some(held)) => {
                return Err(Error::refused(format!("{place} is checked out by {}", held.user)));
            }
            (Some(place), None) => {
                return Err(Error::refused(format!("{place} is not checked out"))
                    .hint(format!("start with: ndd checkout {place} DIRECTORY")));
            }
        };
        let bytes = disk::read(&copy)?;
        let name = copy.file_name().unwrap_or_default().to_string_lossy();
        let target = match (to, held) {
            (Some(to), _) if ifd.interpret(to).is_dir() => self.place(to)?.join(&name)?,
            (Some(to), _) => self.place(to)?,
            (None, Some(held)) => held.path,
            (None, None) => self.likely_target(&name)?,
        };
        let support = support::load(&copy)?.unwrap_or_default();
        let support = match ifd.place_of(&copy) {
            Some(place) => read_as_before(&ifd, &place, support),
            None => support,
        };
        let incoming = Incoming::Work(Box::new(Content { bytes, support }));
        self.prepare(target, incoming, Some(copy), progress)
    }

    /// The user's one check-out of that name, else the one production file of that name, else the
    /// one production directory.
    fn likely_target(&self, name: &str) -> Result<IfdPath> {
        let held = self
            .checkouts(&IfdPath::default())?
            .into_iter()
            .filter(|held| held.user == *self.user());
        if let Some(held) = only(held.filter(|held| held.path.name() == name)) {
            return Ok(held.path);
        }
        let directories = self.directories_of(DirectoryClass::Production)?;
        let namesakes = self.namesakes(name, DirectoryClass::Production)?;
        match (&namesakes[..], &directories[..]) {
            ([file], _) => Ok(file.clone()),
            ([], [directory]) => directory.join(name),
            (_, []) => Err(Error::refused("this IFD has no production directory")
                .hint("link one with: ndd link DIRECTORY --class production")),
            (_, [first, ..]) => Err(Error::refused(format!(
                "{name} is not checked out, and could go to several places"
            ))
            .hint(format!("say where, as in: --to {}", namesakes.first().unwrap_or(first)))),
        }
    }

    /// With no number, the last version that differs from what is in production.
    pub fn prepare_backout(
        &self,
        place: &IfdPath,
        number: Option<u32>,
        progress: &Progress,
    ) -> Result<Turnover> {
        self.prepare(place.clone(), Incoming::Earlier(number), None, progress)
    }

    fn prepare(
        &self,
        path: IfdPath,
        incoming: Incoming,
        copy: Option<PathBuf>,
        progress: &Progress,
    ) -> Result<Turnover> {
        let (ifd, members) = (self.ifd()?, self.members()?);
        let review =
            self.service.call(ReviewChange { path: path.clone(), incoming: incoming.clone() })?;
        let read = |content: &Content| content.document(&ifd, &path).ok().flatten();
        let (old, new) = (review.old.as_ref().and_then(read), read(&review.new));
        let [old_text, new_text] =
            [&old, &new].map(|it| it.as_ref().map_or("", |it| it.source.text()));
        let comparison = Comparison::new(old_text, new_text, Some(review.difference.clone()));
        let mut warnings = Vec::new();
        let audit = new.and_then(|document| {
            let layout = document.layout(&members);
            let audited = self.audit_few(&[(document, layout)], Detail::Findings);
            audited.map_err(|error| warnings.push(error.at("not audited"))).ok()?.pop()
        });
        // Programs that lie beside a copy, this one or an older, include it while it is there.
        let mut copies = self.namesakes(path.name(), DirectoryClass::Development)?;
        copies.extend(copy.as_ref().and_then(|copy| ifd.place_of(copy)));
        let changing = Sought::Files([path.clone()].into_iter().chain(copies).collect());
        let impact = match review.old.as_ref().map(|_| self.where_used(changing, progress)) {
            Some(Err(error)) if error.kind == ErrorKind::Cancelled => return Err(error),
            Some(Err(error)) => {
                warnings.push(error.at("its programs are not known, and nobody is told"));
                None
            }
            found => found.and_then(Result::ok),
        };
        Ok(Turnover {
            is_new: review.old.is_none(),
            path,
            comparison,
            audit,
            impact,
            warnings,
            copy,
            incoming,
            review,
        })
    }

    /// The service checks it all again, since production may have changed since the look.
    pub fn turn_over(
        &self,
        turnover: &Turnover,
        reason: &str,
        change: Option<String>,
        may_break: bool,
    ) -> Result<FileVersion> {
        let (path, incoming) = (turnover.path.clone(), turnover.incoming.clone());
        let version = self.service.call(CheckIn {
            path,
            incoming,
            reason: reason.into(),
            may_break,
            change,
            tell: turnover.impact.iter().flat_map(|uses| uses.found.people.clone()).collect(),
        })?;
        turnover.copy.iter().for_each(|copy| release_copy(copy));
        Ok(version)
    }
}
