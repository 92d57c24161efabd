//! Compliance as a manager asks about it: where, in what, whose, and which way it is going.

mod conflicts;
mod trend;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use conflicts::Conflict;
use serde::Serialize;

use super::Workspace;
use super::audit::{Detail, FileAudit};
use super::catalog::{ListEntries, Systems};
use crate::lang;
use crate::model::catalog::kind;
use crate::model::{Error, ErrorKind, IfdPath, Progress, Result, Summary};

const NO_SYSTEM: &str = "(no system)";

#[derive(Clone, Debug, Default, Serialize)]
pub struct ComplianceReport {
    pub summary: Summary,
    pub files: u64,
    /// Each with all below it, by path.
    pub directories: Vec<Share>,
    /// By title, as `PL/I`.
    pub languages: Vec<Share>,
    /// A file's owner is the manager of its directory.
    pub owners: Vec<Share>,
    /// A file may belong to several. Empty when the catalog puts none of the files in one.
    pub systems: Vec<Share>,
    /// Every file with items that do not comply, the one with the most first.
    pub worst_files: Vec<Share>,
    /// The element with the most differing items first.
    pub conflicts: Vec<Conflict>,
    /// Directories that could not be listed, so that the figures are not the whole truth.
    pub failures: Vec<Error>,
}

/// The figures of the files that have something in common.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Share {
    pub name: String,
    pub files: u64,
    pub summary: Summary,
}

impl Workspace {
    /// Audits files and directories and adds up the result. It stores no point of the trend.
    pub fn report(&self, places: &[IfdPath], progress: &Progress) -> Result<ComplianceReport> {
        let audit = self.audit_places(places, Detail::Findings, progress)?;
        let systems = ListEntries { kind: Some(kind::SYSTEM.into()), ..ListEntries::default() };
        // A system holds files through its programs, which the where-used index knows. Whoever
        // cannot write that gets the systems as of its last refresh.
        if !self.catalog_entries(systems)?.is_empty()
            && let Err(stop @ Error { kind: ErrorKind::Cancelled, .. }) =
                self.refresh_usage(progress)
        {
            return Err(stop);
        }
        let mut report = self.report_of(&Vec::from_iter(&audit.files))?;
        // A directory above the places would show the figures of only a part of it.
        report.directories.retain(|share| {
            share.name.parse().is_ok_and(|path: IfdPath| places.iter().any(|at| path.is_within(at)))
        });
        Ok(ComplianceReport { failures: audit.failures, ..report })
    }

    /// The same from files that are already audited, with their findings. It writes nothing.
    pub fn report_of(&self, files: &[&FileAudit]) -> Result<ComplianceReport> {
        let ifd = self.ifd()?;
        let directories = shares(files, |file| {
            let above = file.place.iter().flat_map(|place| place.ancestors().skip(1));
            Vec::from_iter(above.filter(|path| !path.is_anchor()).map(|path| path.to_string()))
        });
        let languages = shares(files, |file| {
            let language = file.language.as_ref().and_then(|id| lang::named(id.as_str()).ok());
            [language.map_or("(unreadable)", |language| language.conventions().title).to_owned()]
        });
        let owners = shares(files, |file| {
            Some(ifd.tree.directory_of(file.place.as_ref()?)?.manager.to_string())
        });
        let mut worst_files =
            shares(files, |file| (file.summary.falling_short() > 0).then(|| file.path.clone()));
        worst_files.sort_by_key(|Share { summary, .. }| {
            (Reverse((summary.falling_short(), summary.errors)), summary.items)
        });
        Ok(ComplianceReport {
            summary: files.iter().map(|file| file.summary).sum(),
            files: files.len() as u64,
            directories,
            languages,
            owners,
            systems: by_system(files, &self.systems()?),
            worst_files,
            conflicts: conflicts::among(files),
            failures: Vec::new(),
        })
    }
}

fn by_system(files: &[&FileAudit], systems: &Systems) -> Vec<Share> {
    let mut shares = shares(files, |file| {
        let names = file.place.as_ref().map(|place| systems.of(place)).unwrap_or_default();
        let none = names.is_empty().then_some(NO_SYSTEM);
        Vec::from_iter(names.into_iter().chain(none).map(str::to_owned))
    });
    shares.sort_by_key(|share| share.name == NO_SYSTEM);
    if shares.iter().all(|share| share.name == NO_SYSTEM) { Vec::new() } else { shares }
}

/// Counts each file under each of its names. The result is sorted by name.
fn shares<N: IntoIterator<Item = String>>(
    files: &[&FileAudit],
    names_of: impl Fn(&FileAudit) -> N,
) -> Vec<Share> {
    let mut totals: BTreeMap<String, (u64, Summary)> = BTreeMap::new();
    for file in files {
        for name in names_of(file) {
            let (files, summary) = totals.entry(name).or_default();
            *files += 1;
            *summary += file.summary;
        }
    }
    totals.into_iter().map(|(name, (files, summary))| Share { name, files, summary }).collect()
}
