//! Auditing files. It writes nothing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Document, Workspace};
pub use crate::audit::Detail;
use crate::audit::{Audit, Dictionary};
use crate::ifd::Ifd;
use crate::model::{
    Error, ErrorKind, Finding, FindingCode, IfdPath, LanguageId, Layout, Progress, Result,
    Severity, Summary,
};

/// Up to this many files, fetching their own elements is quicker than fetching all.
const FEW_FILES: usize = 16;

#[derive(Clone, Debug, Default, Serialize)]
pub struct AuditReport {
    pub summary: Summary,
    /// Each directory with all below it, sorted.
    pub directories: Vec<DirectoryAudit>,
    /// Sorted by path.
    pub files: Vec<FileAudit>,
    /// How many files are not source.
    pub passed_over: usize,
    /// Directories that could not be listed, so that the figures are not the whole truth.
    pub failures: Vec<Error>,
}

#[derive(Clone, Debug, Serialize)]
pub struct DirectoryAudit {
    pub path: IfdPath,
    pub summary: Summary,
}

#[derive(Clone, Debug, Serialize)]
pub struct FileAudit {
    pub path: String,
    #[serde(skip)]
    pub place: Option<IfdPath>,
    #[serde(skip)]
    pub on_disk: PathBuf,
    /// `None` for a file that could not be read at all.
    pub language: Option<LanguageId>,
    pub summary: Summary,
    /// `None` when only the summary was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub findings: Option<Vec<Finding>>,
    /// The source line of each finding.
    #[serde(skip)]
    pub lines: Vec<String>,
    /// Why the file was audited without its support file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub support_failure: Option<Error>,
}

impl FileAudit {
    pub fn of(
        document: &Document,
        layout: &Layout,
        dictionary: &Dictionary,
        detail: Detail,
    ) -> Self {
        let Audit { summary, findings } = document.subject(layout, dictionary).audit(detail);
        let source: Vec<&str> =
            if findings.is_empty() { Vec::new() } else { document.source.lines().collect() };
        let line_of = |finding: &Finding| {
            source
                .get((finding.line as usize).wrapping_sub(1))
                .copied()
                .unwrap_or_default()
                .to_owned()
        };
        Self {
            path: document.name(),
            place: document.place.clone(),
            on_disk: document.path.clone(),
            language: Some(document.language.conventions().id.clone()),
            summary,
            lines: findings.iter().map(line_of).collect(),
            findings: (detail == Detail::Findings).then_some(findings),
            support_failure: document.support_failure.clone(),
        }
    }

    /// A file that cannot be read counts against the score, so that no build passes by it.
    fn unreadable(place: IfdPath, ifd: &Ifd, error: Error, detail: Detail) -> Self {
        let Error { message, hint, .. } = error;
        let finding = Finding { message, hint, ..Finding::new(1, "", FindingCode::Unreadable) };
        Self {
            path: place.to_string(),
            on_disk: ifd.on_disk(&place),
            place: Some(place),
            language: None,
            summary: Summary { items: 1, errors: 1, ..Summary::default() },
            findings: (detail == Detail::Findings).then(|| vec![finding]),
            lines: vec![String::new()],
            support_failure: None,
        }
    }

    pub fn findings(&self) -> &[Finding] {
        self.findings.as_deref().unwrap_or_default()
    }
}

impl AuditReport {
    /// Sorts the files and adds up their figures.
    pub fn new(mut files: Vec<FileAudit>) -> Self {
        files.sort_by(|a, b| a.path.cmp(&b.path));
        files.dedup_by(|a, b| a.path == b.path);
        let mut directories: BTreeMap<IfdPath, Summary> = BTreeMap::new();
        let directory_of = |file: &FileAudit| file.place.as_ref().and_then(IfdPath::parent);
        for neighbours in files.chunk_by(|a, b| directory_of(a) == directory_of(b)) {
            let summary = neighbours.iter().map(|file| file.summary).sum();
            let above = directory_of(&neighbours[0])
                .into_iter()
                .flat_map(|directory| directory.ancestors());
            for directory in above.filter(|directory| !directory.is_anchor()) {
                *directories.entry(directory).or_default() += summary;
            }
        }
        Self {
            summary: files.iter().map(|file| file.summary).sum(),
            directories: directories
                .into_iter()
                .map(|(path, summary)| DirectoryAudit { path, summary })
                .collect(),
            files,
            ..Self::default()
        }
    }

    /// Drops those that are milder than `least`. The figures stay.
    pub fn keep_findings(&mut self, least: Severity) {
        for FileAudit { findings, lines, .. } in &mut self.files {
            let Some(findings) = findings else { continue };
            let all = findings.drain(..).zip(lines.drain(..));
            (*findings, *lines) = all.filter(|(finding, _)| finding.severity <= least).unzip();
        }
    }
}

impl Workspace {
    /// Audits what a user named; with no path, the whole IFD. A file that is named must be source,
    /// and may lie outside the IFD.
    pub fn audit(
        &self,
        paths: &[PathBuf],
        detail: Detail,
        progress: &Progress,
    ) -> Result<AuditReport> {
        let ifd = self.ifd()?;
        let (files, directories): (Vec<PathBuf>, Vec<PathBuf>) =
            paths.iter().cloned().partition(|path| ifd.interpret(path).is_file());
        let mut places = if paths.is_empty() { self.places(&[])? } else { Vec::new() };
        for directory in directories {
            places.extend(self.places_in(directory)?);
        }
        let report = self.audit_places(&places, detail, progress)?;
        if files.is_empty() {
            return Ok(report);
        }
        let named = self.audit_named(files.iter().map(PathBuf::as_path), detail)?;
        let AuditReport { mut files, passed_over, failures, .. } = report;
        files.extend(named);
        Ok(AuditReport { passed_over, failures, ..AuditReport::new(files) })
    }

    /// A directory outside the IFD, such as a repository's top, stands for the links into it.
    fn places_in(&self, directory: PathBuf) -> Result<Vec<IfdPath>> {
        let (ifd, real) = (self.ifd()?, directory.canonicalize());
        self.places(&[directory]).or_else(|outside| {
            let is_below = |target: &Path| real.as_ref().is_ok_and(|real| target.starts_with(real));
            let links = ifd.tree.links().filter(|(_, target)| is_below(target));
            let places = Vec::from_iter(links.map(|(place, _)| place.clone()));
            let unaudited = Error { kind: ErrorKind::Invalid, ..outside };
            if places.is_empty() { Err(unaudited) } else { Ok(places) }
        })
    }

    /// Audits files and directories of the IFD, passing over what is not source.
    pub fn audit_places(
        &self,
        places: &[IfdPath],
        detail: Detail,
        progress: &Progress,
    ) -> Result<AuditReport> {
        let ifd = self.ifd()?;
        let contents = ifd.walk(places);
        let (mut files, passed_over, failures) = if contents.files.is_empty() {
            Default::default()
        } else if contents.files.len() <= FEW_FILES {
            let scan =
                self.scan(&contents.files, progress, |document, layout| (document, layout))?;
            (self.audit_few(&scan.results, detail)?, scan.passed_over, scan.failures)
        } else {
            let dictionary = self.dictionary()?;
            let audit = |document, layout| FileAudit::of(&document, &layout, &dictionary, detail);
            let scan = self.scan(&contents.files, progress, audit)?;
            (scan.results, scan.passed_over, scan.failures)
        };
        files.extend(
            failures
                .into_iter()
                .map(|(place, error)| FileAudit::unreadable(place, &ifd, error, detail)),
        );
        Ok(AuditReport {
            passed_over: passed_over.len(),
            failures: contents.failures,
            ..AuditReport::new(files)
        })
    }

    fn audit_named<'a>(
        &self,
        files: impl Iterator<Item = &'a Path>,
        detail: Detail,
    ) -> Result<Vec<FileAudit>> {
        let members = self.members()?;
        let read = |path| {
            let document = self.document(path)?;
            let layout = document.layout(&members);
            Ok((document, layout))
        };
        let read: Vec<_> = files.map(read).collect::<Result<_>>()?;
        self.audit_few(&read, detail)
    }

    /// Audits files that are already read, fetching only their elements.
    pub fn audit_few(
        &self,
        files: &[(Document, Layout)],
        detail: Detail,
    ) -> Result<Vec<FileAudit>> {
        let dictionary =
            self.dictionary_for(files.iter().map(|(document, layout)| (document, layout)))?;
        Ok(files
            .iter()
            .map(|(document, layout)| FileAudit::of(document, layout, &dictionary, detail))
            .collect())
    }
}
