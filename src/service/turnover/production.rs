//! One production file as a request finds it: on disk, and in the database.

use std::path::PathBuf;

use super::{Checkout, Content, Drift, FileVersion, VersionKind};
use crate::audit::difference::Compatibility;
use crate::ifd::{Directory, Keep, disk, is_own_name, support, toml_file};
use crate::model::{DirectoryClass, Error, IfdPath, Principal, Result, Support, Topic, when};
use crate::service::Context;

pub struct ProductionFile {
    pub place: IfdPath,
    pub path: PathBuf,
    pub directory: Directory,
    /// `None` when there is no such file.
    pub on_disk: Option<Content>,
    /// Oldest first.
    pub versions: Vec<FileVersion>,
    pub checkout: Option<Checkout>,
}

/// Why a version is added.
#[derive(Clone, Copy)]
pub struct Cause<'a> {
    pub kind: VersionKind,
    pub reason: Option<&'a str>,
    pub change: Option<&'a str>,
    pub compatibility: Option<Compatibility>,
}

impl<'a> Cause<'a> {
    pub fn new(kind: VersionKind, reason: Option<&'a str>) -> Self {
        Self { kind, reason, change: None, compatibility: None }
    }
}

impl ProductionFile {
    /// The place must be in production by the tree, and is reached through no symbolic link.
    pub fn open(context: &Context, place: &IfdPath) -> Result<Self> {
        let directory = context
            .ifd
            .tree
            .directory_of(place)
            .filter(|it| it.class == DirectoryClass::Production);
        let directory = directory.cloned().ok_or_else(|| {
            Error::refused(format!("{place} is not in a production directory")).hint(
                "other files are changed in place and keep no versions; see the classes with: ndd \
                 tree --directories",
            )
        })?;
        if place.as_str().split('/').any(is_own_name) {
            return Err(Error::refused(format!(
                "{place} is hidden or one of ndd's own, not an include file"
            )));
        }
        let (path, versions) = (context.ifd.on_disk(place), context.ded.file_versions(place)?);
        let checkout = context.ded.checkouts(place)?.into_iter().find(|held| held.path == *place);
        let mut file =
            Self { place: place.clone(), path, directory, on_disk: None, versions, checkout };
        if let Some(bytes) = disk::read_confined(&file.path)? {
            file.on_disk = Some(Content { bytes, support: file.read_support(context)? });
        }
        Ok(file)
    }

    /// Nobody may mend a damaged support file in production, so the last one kept stands in.
    fn read_support(&self, context: &Context) -> Result<Support> {
        let path = support::path_for(&self.path);
        let found = disk::read_confined(&path)?.map(|bytes| toml_file::decode(bytes, &path));
        match (found, self.versions.last()) {
            (Some(Err(damage)), Some(last)) if !damage.message.contains("newer ndd") => {
                Ok(self.version(context, last.number)?.support)
            }
            (found, _) => found.transpose().map(Option::unwrap_or_default),
        }
    }

    pub fn existing(&self) -> Result<&Content> {
        self.on_disk.as_ref().ok_or_else(|| {
            let next = if self.versions.is_empty() {
                "ndd ls".to_owned()
            } else {
                format!("ndd history {}", self.place)
            };
            Error::invalid(format!("there is no file {}", self.place)).hint(format!("see: {next}"))
        })
    }

    pub fn version(&self, context: &Context, number: u32) -> Result<Content> {
        kept_version(context, &self.place, number)
    }

    /// The version that should be on disk.
    pub fn current(&self) -> Option<&FileVersion> {
        self.versions.last().filter(|last| last.kind != VersionKind::Archived)
    }

    pub fn drift(&self) -> Option<Drift> {
        match (self.current(), &self.on_disk) {
            (Some(current), Some(found)) => {
                (current.digest != found.digest()).then_some(Drift::Changed)
            }
            (Some(_), None) => Some(Drift::Removed),
            (None, Some(_)) => Some(Drift::Added),
            (None, None) => None,
        }
    }

    /// Makes what is on disk a version if it is not one, so that nothing can write over it unkept.
    pub fn keep_drift(&mut self, context: &Context, cause: Cause) -> Result<Option<Drift>> {
        let Some(drift) = self.drift() else { return Ok(None) };
        match self.on_disk.clone() {
            Some(found) => self.add_version(context, &found, cause)?,
            None => {
                let last = self.version(context, self.versions.len() as u32)?;
                self.add_version(context, &last, Cause { kind: VersionKind::Archived, ..cause })?
            }
        };
        Ok(Some(drift))
    }

    /// The same in the course of other work, which the manager then hears of.
    pub fn keep_and_report_drift(&mut self, context: &Context) -> Result<Option<Drift>> {
        let reason = self.drift().map(|drift| format!("found {drift} outside ndd"));
        let drift =
            self.keep_drift(context, Cause::new(VersionKind::Outside, reason.as_deref()))?;
        if let Some(drift) = drift {
            let place = &self.place;
            let body = format!(
                "What was found is kept as version {}. See: ndd history {place}",
                self.versions.len()
            );
            context.notify(
                [Principal::User(self.directory.manager.clone())],
                format!("{place} was {drift} outside ndd"),
                body,
            )?;
        }
        Ok(drift)
    }

    pub fn add_version(
        &mut self,
        context: &Context,
        content: &Content,
        cause: Cause,
    ) -> Result<FileVersion> {
        let version = FileVersion {
            path: self.place.clone(),
            number: self.versions.len() as u32 + 1,
            at: context.now,
            by: context.caller.user.clone(),
            kind: cause.kind,
            reason: cause.reason.map(str::to_owned),
            change: cause.change.map(str::to_owned),
            compatibility: cause.compatibility,
            digest: content.digest(),
            bytes: content.bytes.len() as u32,
        };
        context.ded.add_file_version(
            &version,
            &content.bytes,
            &support::encode(&content.support)?,
        )?;
        if cause.kind != VersionKind::Baseline {
            context.record(
                Topic::File,
                &self.place,
                format!("version {}: {}", version.number, cause.kind),
                cause.reason,
            )?;
        }
        self.versions.push(version.clone());
        Ok(version)
    }

    pub fn write(&self, context: &mut Context, content: &Content) -> Result<()> {
        context.journal.write(&self.path, &content.bytes, Keep::Mode)?;
        support::stage(context.journal, &self.path, &content.support)
    }

    /// Refuses if it is checked out by anyone but the one given.
    pub fn check_free(&self, but_for: Option<&Context>) -> Result<()> {
        match &self.checkout {
            Some(Checkout { user, at, change, .. })
                if but_for.is_none_or(|context| context.caller.user != *user) =>
            {
                let (place, manager) = (&self.place, &self.directory.manager);
                let change = change.as_ref().map(|id| format!(" for {id}")).unwrap_or_default();
                Err(Error::refused(format!(
                    "{place} is checked out by {user}{change}, since {}",
                    when(*at)
                ))
                .hint(format!(
                    "you can still copy it with 'ndd cp'; {user} can cancel the check-out, and \
                     {manager} can break it"
                )))
            }
            _ => Ok(()),
        }
    }
}

pub fn kept_version(context: &Context, place: &IfdPath, number: u32) -> Result<Content> {
    let (bytes, support) = context.ded.file_content(place, number)?.ok_or_else(|| {
        Error::not_found(format!("{place} has no version {number}"))
            .hint(format!("see them with: ndd history {place}"))
    })?;
    Ok(Content {
        bytes,
        support: toml_file::decode(support.into_bytes(), place.as_str().as_ref())?,
    })
}
