//! Applying the standard to many files at once, and grandfathering what is left.

mod mending;

use std::collections::BTreeMap;
use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use self::mending::Mending;
use super::audit::{Detail, FileAudit};
use super::turnover::Comparison;
use super::{Document, IfChanged, MemberSearch, Workspace};
use crate::audit::Dictionary;
pub use crate::audit::{Consent, Obstacle};
use crate::model::{ElementName, Error, FindingCode, IfdPath, Name, Progress, Result};
use crate::service::reports::Grandfather;

#[derive(Clone, Debug, Default)]
pub struct FixOptions {
    pub consent: Consent,
    pub dry_run: bool,
    /// The reason for which the representations that are left are grandfathered.
    pub grandfather: Option<String>,
}

/// In a dry run, what would be done.
#[derive(Debug, Serialize)]
pub struct FixReport {
    pub dry_run: bool,
    /// Those with something to fix, by path.
    pub files: Vec<FileFix>,
}

#[derive(Debug, Default, Serialize)]
pub struct FileFix {
    pub path: String,
    #[serde(skip)]
    place: Option<IfdPath>,
    pub fixed: Vec<Fix>,
    pub left: Vec<Left>,
    /// `None` when nothing is fixed.
    pub difference: Option<Comparison>,
    /// Why nothing was done to the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Error>,
}

/// A representation or a name to change. The line is the one before any fix.
#[derive(Clone, Debug, Serialize)]
pub struct Fix {
    pub line: u32,
    pub item: Name,
    pub code: FindingCode,
    pub element: ElementName,
    pub found: String,
    pub expected: String,
}

#[derive(Debug, Serialize)]
pub struct Left {
    #[serde(flatten)]
    pub fix: Fix,
    pub obstacle: Obstacle,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<Error>,
    pub grandfathered: bool,
}

/// A file as it was read, and as it is to be saved.
type Revision = Box<(Document, Document)>;

impl Workspace {
    /// Every file is worked out before the first is written. Each is then saved on its own, so
    /// that one which fails, is being edited or is changed meanwhile holds up no other.
    pub fn fix(
        &self,
        paths: &[PathBuf],
        options: &FixOptions,
        progress: &Progress,
    ) -> Result<FixReport> {
        if let Some(reason) = options.grandfather.clone() {
            // Whoever may not grandfather learns so before any file changes.
            self.service.call(Grandfather { items: BTreeMap::new(), reason })?;
        }
        let mut audited = self.audit(paths, Detail::Summary, progress)?.files;
        audited.retain(|it| it.language.is_some() && it.summary.errors + it.summary.warnings > 0);
        let (dictionary, members) = (self.dictionary()?, self.members()?);
        let plan = |file: &FileAudit| {
            progress.step()?;
            let planned = self.plan(file, options.consent, &dictionary, &members);
            Ok(planned.unwrap_or_else(|failure| (FileFix::failed(&file.path, failure), None)))
        };
        progress.begin(audited.len());
        let plans: Vec<_> = audited.par_iter().map(plan).collect::<Result<_>>()?;

        let store = |(file, revision): (FileFix, Option<Revision>)| {
            progress.step().map_err(|stop| stop.hint("some files may be fixed; run it again"))?;
            let save = |revision: Revision| {
                let _lock = self.lock_for_editing(&revision.0)?;
                self.save(&revision.0, &revision.1, IfChanged::Refuse)
            };
            Ok(match revision.filter(|_| !options.dry_run).map(save) {
                Some(Err(failure)) => FileFix::failed(&file.path, failure),
                _ => file,
            })
        };
        progress.begin(plans.len());
        let mut files: Vec<_> = plans.into_par_iter().map(store).collect::<Result<_>>()?;
        files.retain(|it| !it.fixed.is_empty() || !it.left.is_empty() || it.failure.is_some());
        if let Some(reason) = options.grandfather.clone() {
            let items = files.iter_mut().filter_map(FileFix::grandfather).collect();
            if !options.dry_run {
                self.service.call(Grandfather { items, reason })?;
            }
        }
        Ok(FixReport { dry_run: options.dry_run, files })
    }

    fn plan(
        &self,
        file: &FileAudit,
        consent: Consent,
        dictionary: &Dictionary,
        members: &MemberSearch,
    ) -> Result<(FileFix, Option<Revision>)> {
        let opened = self.document(&file.on_disk)?;
        if let Some(failure) = opened.support_failure {
            return Err(failure.hint("mend that line, then run this again"));
        }
        let ifd = self.ifd()?;
        let barred = match &opened.place {
            Some(place) if ifd.tree.is_production(place) => Some(Obstacle::Production),
            _ => self.may_edit(&opened).err().map(|_| Obstacle::ReadOnly),
        };
        let Mending { document, fixed, left, .. } =
            Mending::of(&opened, consent, barred, dictionary, members)?;
        let is_changed = !fixed.is_empty();
        let (old, new) = (opened.source.text(), document.source.text());
        let difference = is_changed.then(|| Comparison::new(old, new, None));
        let (path, place) = (file.path.clone(), file.place.clone());
        let file = FileFix { path, place, fixed, left, difference, failure: None };
        Ok((file, is_changed.then(|| Box::new((opened, document)))))
    }
}

impl FileFix {
    fn failed(path: &str, failure: Error) -> Self {
        Self { path: path.to_owned(), failure: Some(failure), ..Self::default() }
    }

    /// Marks the items to grandfather, and gives their names. One that is marked change-required
    /// has had its decision, and a name that differs complies anyway.
    fn grandfather(&mut self) -> Option<(IfdPath, Vec<Name>)> {
        let (place, mut names) = (self.place.clone()?, Vec::new());
        for left in self.left.iter_mut().filter(|it| it.fix.code == FindingCode::Representation) {
            left.grandfathered = true;
            names.push(left.fix.item.clone());
        }
        (!names.is_empty()).then_some((place, names))
    }
}
