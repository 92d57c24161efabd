//! Bringing the where-used index up to date with the files.

use std::io;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::facts::FactFinder;
use crate::audit::Dictionary;
use crate::ifd::Ifd;
use crate::model::{Error, ErrorKind, FileFacts, IfdPath, Progress, Result, member_stem};
use crate::service::usage::{
    CheckUsage, FileChange, FileState, FileUpdate, Indexed, Survey, SurveyFiles, Surveyed,
    UpdateUsage, content_hash,
};
use crate::workspace::{MemberSearch, Workspace};

/// Keeps a request far below the limit, and the database's write lock short.
const ITEMS_A_REQUEST: usize = 50_000;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Refreshed {
    /// How many files the IFD has.
    pub files: usize,
    pub read: usize,
    /// How many were new, gone, or different from what the index had.
    pub changed: usize,
    /// What could not be read, so that the index may be behind.
    pub failures: Vec<Error>,
}

type States<'a> = FxHashMap<&'a IfdPath, &'a FileState>;

impl Workspace {
    /// Reads the files that changed since they were indexed, by whatever means, and those that
    /// include them. With nothing changed it costs two small requests, and a `stat` of each file
    /// unless a service has been watching them.
    pub fn refresh_usage(&self, progress: &Progress) -> Result<Refreshed> {
        if let Ok(Some(Surveyed { files, digest })) = self.service.call(SurveyFiles {})
            && self.service.call(CheckUsage { digest: Some(digest) })?.is_none()
        {
            return Ok(Refreshed { files, ..Refreshed::default() });
        }
        self.index_files(false, progress)
    }

    /// Reads every file, whatever its stamp says.
    pub fn rebuild_usage(&self, progress: &Progress) -> Result<Refreshed> {
        self.index_files(true, progress)
    }

    /// Before a decision that tells the writers of affected files. It is taken even if this fails.
    pub(in crate::workspace) fn find_writers(&self) {
        let _ = self.refresh_usage(&Progress::default());
    }

    fn index_files(&self, reads_all: bool, progress: &Progress) -> Result<Refreshed> {
        let ifd = self.ifd()?;
        let survey = Survey::of(&ifd);
        let digest = survey.digest();
        let (files, failures) = (survey.files.len(), survey.failures.clone());
        let mut refreshed = Refreshed { files, failures, ..Refreshed::default() };
        let check = CheckUsage { digest: (!reads_all).then_some(digest) };
        let Some(indexed) = self.service.call(check)? else { return Ok(refreshed) };

        let states: States = indexed.files.iter().map(|state| (&state.path, state)).collect();
        let stamps: FxHashMap<_, _> = survey.files.iter().map(|(at, stamp)| (at, *stamp)).collect();
        let is_current = |path: &IfdPath| {
            let state = states.get(path).map(|state| (state.stamp, state.glossary));
            !reads_all && state == Some((stamps[path], indexed.glossary))
        };
        let changed = survey.files.iter().map(|(path, _)| path).filter(|path| !is_current(path));
        let changed: Vec<&IfdPath> = changed.collect();
        let gone = states.keys().copied().filter(|path| !stamps.contains_key(path));
        let gone: Vec<&IfdPath> = gone.filter(|path| is_gone(&ifd, &survey, path)).collect();
        // Includers go first: if the work is stopped, what made them stale must still show.
        let mut stale = includers(changed.iter().chain(&gone).copied(), &indexed);
        stale.retain(|path| stamps.contains_key(path));
        stale.extend(changed.into_iter().cloned());

        let mut read = self.read_facts(&stale, &survey, &states, &mut refreshed, progress)?;
        let updates = stale.iter().filter_map(|path| {
            Some(FileUpdate { path: path.clone(), stamp: stamps[path], change: read.remove(path)? })
        });
        let removals = gone.into_iter().map(|path| FileUpdate {
            path: path.clone(),
            stamp: 0,
            change: FileChange::Gone,
        });
        let updates: Vec<FileUpdate> = updates.chain(removals).collect();
        refreshed.read = stale.len();
        refreshed.changed =
            updates.iter().filter(|it| !matches!(it.change, FileChange::Same(_))).count();
        match self.send_updates(updates, indexed.glossary, progress) {
            Err(refusal) if refusal.kind == ErrorKind::Forbidden => {
                refreshed.failures.push(refusal.at("the where-used index may be behind"));
            }
            sent => sent?,
        }
        Ok(refreshed)
    }

    /// A file that this user may not read is left as someone else indexed it.
    fn read_facts(
        &self,
        files: &[IfdPath],
        survey: &Survey,
        states: &States,
        refreshed: &mut Refreshed,
        progress: &Progress,
    ) -> Result<FxHashMap<IfdPath, FileChange>> {
        let ifd = self.ifd()?;
        let finder = FactFinder {
            ifd: &ifd,
            members: &MemberSearch::everywhere(ifd.clone(), &survey.directories),
            dictionary: Dictionary { vocabulary: self.vocabulary()?, ..Dictionary::default() },
            accounts: Default::default(),
        };
        let change = |path: IfdPath, facts: Option<FileFacts>| {
            let stored = states.get(&path).map(|state| &state.content);
            match stored.filter(|stored| **stored == content_hash(facts.as_ref())) {
                Some(stored) => (path, FileChange::Same(stored.clone())),
                None => (path, FileChange::Read(facts.map(Box::new))),
            }
        };
        let scan = self.scan(files, progress, |document, layout| {
            let facts = finder.facts(&document, layout);
            change(document.place.unwrap_or_default(), Some(facts))
        })?;
        let mut not_source = scan.passed_over;
        for (path, failure) in scan.failures {
            not_source.extend((failure.kind == ErrorKind::Invalid).then_some(path));
            refreshed.failures.push(failure);
        }
        let not_source = not_source.into_iter().map(|path| change(path, None));
        Ok(scan.results.into_iter().chain(not_source).collect())
    }

    fn send_updates(&self, all: Vec<FileUpdate>, glossary: i64, progress: &Progress) -> Result<()> {
        let send = |files| self.service.call(UpdateUsage { label: self.label(), glossary, files });
        let (mut batch, mut items) = (Vec::new(), 0);
        progress.begin(all.len());
        for update in all {
            progress.step()?;
            items += match &update.change {
                FileChange::Read(Some(facts)) => 1 + facts.items.len() + facts.includes.len(),
                _ => 1,
            };
            batch.push(update);
            if items >= ITEMS_A_REQUEST {
                send(std::mem::take(&mut batch))?;
                items = 0;
            }
        }
        send(batch)
    }

    /// What other IFDs call this one.
    pub(super) fn label(&self) -> String {
        let host = rustix::system::uname();
        format!("{}:{}", host.nodename().to_string_lossy(), self.anchor.display())
    }
}

/// A file that was not seen may only be in a directory that could not be listed.
fn is_gone(ifd: &Ifd, survey: &Survey, path: &IfdPath) -> bool {
    survey.failures.is_empty()
        || ifd.on_disk(path).metadata().is_err_and(|cause| cause.kind() == io::ErrorKind::NotFound)
}

/// The other files with a statement that could name one of these, at any depth. They go by name,
/// since a new file can take a statement over from an old one.
fn includers<'a>(files: impl Iterator<Item = &'a IfdPath>, indexed: &'a Indexed) -> Vec<IfdPath> {
    let mut naming: FxHashMap<String, Vec<&IfdPath>> = FxHashMap::default();
    for (file, member) in &indexed.members {
        naming.entry(member_stem(member)).or_default().push(file);
    }
    let mut waiting: Vec<&IfdPath> = files.collect();
    let mut seen: FxHashSet<&IfdPath> = waiting.iter().copied().collect();
    let mut found = Vec::new();
    while let Some(file) = waiting.pop() {
        for includer in naming.remove(&member_stem(file.name())).unwrap_or_default() {
            if seen.insert(includer) {
                waiting.push(includer);
                found.push(includer.clone());
            }
        }
    }
    found
}
