//! Building elements from the files that are already there.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use super::catalog::DatabaseSummary;
use super::search::Query;
use super::{Document, Workspace, lock};
use crate::audit::Dictionary;
pub use crate::audit::harvest::{Conflict, Harvested, Plan};
use crate::audit::harvest::{FileSurvey, Learning, Origin, Survey};
use crate::model::{ElementName, Error, IfdPath, Layout, Progress, Result, Status, Word};
use crate::service::harvest::{FindHarvested, StoreHarvest};

#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct HarvestOptions {
    /// Make the elements standard, along with those that an earlier harvest proposed.
    pub approve: bool,
    pub dry_run: bool,
}

#[derive(Debug, Serialize)]
pub struct HarvestReport {
    #[serde(flatten)]
    pub options: HarvestOptions,
    pub summary: HarvestSummary,
    #[serde(flatten)]
    pub plan: Plan,
    pub words: Vec<Word>,
    /// Proposals of an earlier harvest that this one approves.
    pub approved: Vec<ElementName>,
    /// Files, support files and directories that could not be read, and were left out.
    pub failures: Vec<Error>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub database: Option<DatabaseSummary>,
}

impl HarvestReport {
    pub(super) fn to_store(&self) -> StoreHarvest {
        StoreHarvest {
            words: self.words.clone(),
            elements: self.plan.elements.clone(),
            approve: self.options.approve.then(|| self.approved.clone()),
        }
    }
}

#[derive(Debug, Default, Serialize)]
pub struct HarvestSummary {
    pub files: usize,
    /// Files that are not source.
    pub passed_over: usize,
    pub items: usize,
    /// Generated BMS fields, which are left out and not counted as items.
    pub map_fields: usize,
    pub unreadable: usize,
}

impl Workspace {
    /// Harvests what a user named; with no path, the whole IFD. It writes only to the DED, and
    /// there whole or not at all.
    pub fn harvest(
        &self,
        paths: &[PathBuf],
        options: HarvestOptions,
        progress: &Progress,
    ) -> Result<HarvestReport> {
        let contents = self.ifd()?.walk(&self.places(paths)?);
        let survey = |dictionary: &Dictionary| self.survey(&contents.files, dictionary, progress);
        let mut report = self.plan_harvest(survey, options)?;
        report.failures.extend(contents.failures);
        progress.step()?;
        if !options.dry_run {
            self.service.call(report.to_store())?;
        }
        Ok(report)
    }

    pub(super) fn plan_harvest(
        &self,
        survey: impl Fn(&Dictionary) -> Result<(Survey, HarvestSummary, Vec<Error>)>,
        options: HarvestOptions,
    ) -> Result<HarvestReport> {
        let (mut dictionary, mut learning) = (self.dictionary()?, Learning::default());
        let (survey, summary, failures) = loop {
            let surveyed = survey(&dictionary)?;
            if !learning.learn(&surveyed.0, &mut dictionary) {
                break surveyed;
            }
        };
        let rejected =
            self.search(&Query { status: Some(Status::Rejected), ..Query::default() })?;
        let rejected = rejected.into_iter().map(|hit| hit.standard.name).collect();
        let plan = Plan::new(survey, &dictionary, &rejected);
        let approved = match options.approve {
            true => self.service.call(FindHarvested { names: plan.waiting.clone() })?,
            false => Vec::new(),
        };
        Ok(HarvestReport {
            options,
            summary,
            words: learning.used_by(&plan.elements),
            plan,
            approved,
            failures,
            database: None,
        })
    }

    fn survey(
        &self,
        files: &[IfdPath],
        dictionary: &Dictionary,
        progress: &Progress,
    ) -> Result<(Survey, HarvestSummary, Vec<Error>)> {
        let (ifd, members, survey) = (self.ifd()?, self.members()?, Mutex::new(Survey::default()));
        let visit = |document: Document, layout: Layout| {
            let is_production = document.place.iter().any(|place| ifd.tree.is_production(place));
            let origin = Origin { path: document.name().into(), is_production };
            let descriptions = document.language.descriptions(&document.input(&members), &layout);
            let file =
                FileSurvey::new(&document.subject(&layout, dictionary), &origin, descriptions);
            lock(&survey).add(file);
            document.support_failure
        };
        let scan = self.scan(files, progress, visit)?;
        progress.begin_uncounted();
        let survey = survey.into_inner().unwrap_or_else(PoisonError::into_inner);
        let summary = HarvestSummary {
            files: scan.results.len(),
            passed_over: scan.passed_over.len(),
            items: survey.items,
            map_fields: survey.map_fields,
            unreadable: survey.unreadable,
        };
        let unread = scan.failures.into_iter().map(|(_, failure)| failure);
        Ok((survey, summary, unread.chain(scan.results.into_iter().flatten()).collect()))
    }
}
