//! Production files that are not what ndd last kept of them.

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;

use serde::{Deserialize, Serialize};

use super::production::{Cause, ProductionFile};
use super::{FileVersion, VersionKind};
use crate::model::{Error, IfdPath, Result, keyword_enum};
use crate::service::{Access, Context, Home, Request, Right, required_reason};

keyword_enum! {
    /// What happened to a production file behind ndd's back.
    pub enum Drift as "a kind of drift" {
        Changed = "changed",
        Added = "added",
        Removed = "removed",
    }
}

#[derive(Serialize, Deserialize)]
pub struct FindDrift {
    pub within: IfdPath,
    /// Reads every file, also those whose times say that they are untouched.
    pub is_thorough: bool,
}

impl Request for FindDrift {
    const NAME: &'static str = "find-drift";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = BTreeMap<IfdPath, Drift>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Self::Reply> {
        let mut found = BTreeMap::new();
        each_drifted(context, &self.within, self.is_thorough, |file| {
            found.extend(file.drift().map(|drift| (file.place, drift)));
            Ok(())
        })?;
        Ok(found)
    }
}

/// Keeps what is on disk as new versions, so that it is flagged no longer.
#[derive(Serialize, Deserialize)]
pub struct AcceptDrift {
    pub within: IfdPath,
    pub reason: String,
}

impl Request for AcceptDrift {
    const NAME: &'static str = "accept-drift";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = BTreeMap<IfdPath, Drift>;

    fn needs(&self) -> Right {
        Right::Manager(self.within.clone())
    }

    fn run(self, context: &mut Context) -> Result<Self::Reply> {
        let cause = Cause::new(VersionKind::Outside, Some(required_reason(&self.reason)?));
        let mut accepted = BTreeMap::new();
        each_drifted(context, &self.within, true, |mut file| {
            Right::Manager(file.place.clone()).check(
                context.caller,
                &context.ifd.tree,
                context.ded,
            )?;
            accepted.extend(file.keep_drift(context, cause)?.map(|drift| (file.place, drift)));
            Ok(())
        })?;
        if accepted.is_empty() {
            return Err(Error::refused(format!(
                "nothing in {} was changed outside ndd",
                self.within
            )));
        }
        Ok(accepted)
    }
}

/// Keeps the files of a directory that has just become production.
pub fn record_baseline(context: &Context, within: &IfdPath) -> Result<()> {
    each_drifted(context, within, true, |mut file| {
        file.keep_drift(context, Cause::new(VersionKind::Baseline, None)).map(drop)
    })
}

/// Files that are not source are left alone, as are those that the service cannot read, which
/// `doctor` reports.
fn each_drifted(
    context: &Context,
    within: &IfdPath,
    is_thorough: bool,
    mut visit: impl FnMut(ProductionFile) -> Result<()>,
) -> Result<()> {
    let (ifd, tree) = (&*context.ifd, &context.ifd.tree);
    let is_production = |place: &IfdPath| tree.is_production(place);
    let below =
        tree.directories.iter().map(|entry| &entry.path).filter(|path| path.is_within(within));
    let roots: Vec<IfdPath> =
        below.chain([within]).filter(|place| is_production(place)).cloned().collect();
    let mut files: BTreeMap<IfdPath, Option<FileVersion>> =
        ifd.walk(&roots).files.into_iter().map(|place| (place, None)).collect();
    let current = context
        .ded
        .newest_versions(within)?
        .into_iter()
        .filter(|version| version.kind != VersionKind::Archived);
    files.extend(current.map(|version| (version.path.clone(), Some(version))));
    for (place, kept) in files.into_iter().filter(|(place, _)| is_production(place)) {
        // The inode's change time cannot be set back.
        let is_untouched = |kept: &FileVersion| {
            let found = ifd.on_disk(&place).symlink_metadata();
            found.is_ok_and(|found| {
                found.ctime() < kept.at.as_second() && found.len() == u64::from(kept.bytes)
            })
        };
        if !is_thorough && kept.as_ref().is_some_and(is_untouched) {
            continue;
        }
        let Ok(file) = ProductionFile::open(context, &place) else { continue };
        let is_source = || {
            file.on_disk
                .as_ref()
                .is_some_and(|found| matches!(found.document(ifd, &place), Ok(Some(_))))
        };
        if file.drift().is_some() && (kept.is_some() || is_source()) {
            visit(file)?;
        }
    }
    Ok(())
}
