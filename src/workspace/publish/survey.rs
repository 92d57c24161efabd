//! The one reading of the files. Each is shown while it is in memory, and little of it is kept.

use std::ops::Range;

use super::address::{Address, Section};
use super::content::Content;
use super::group_links::{self, GroupLink, Holdings};
use crate::audit::{Detail, Resolution};
use crate::model::{
    Entry, Error, FindingCode, IfdPath, Layout, Name, Progress, Result, TrendPoint,
};
use crate::workspace::audit::FileAudit;
use crate::workspace::reports::ComplianceReport;
use crate::workspace::{Directory, Document, Workspace};

/// A file with all that its page shows.
pub struct Reading<'a> {
    pub audit: &'a FileAudit,
    pub directory: Option<&'a Directory>,
    /// `None` for a file that could not be read.
    pub read: Option<(&'a Document, &'a Layout)>,
    /// One for each entry of the layout; `None` for what is no data item.
    pub verdicts: &'a [Option<Judged>],
}

#[derive(Clone, Copy)]
pub struct Judged {
    pub element: Option<usize>,
    pub code: Option<FindingCode>,
    pub is_compliant: bool,
}

pub struct File {
    pub audit: FileAudit,
    pub address: Address,
    pub description: String,
}

/// An item that stands for an element.
pub struct Use {
    pub file: usize,
    pub entry: usize,
    pub item: Name,
    pub written: Name,
    pub code: Option<FindingCode>,
}

pub struct Survey {
    /// By path.
    pub files: Vec<File>,
    /// For each element, in the order of the files.
    pub uses: Vec<Vec<Use>>,
    pub group_links: Vec<GroupLink>,
    pub compliance: ComplianceReport,
    /// The stored days, ending with today's figure.
    pub trend: Vec<TrendPoint>,
    pub directories: Vec<Directory>,
    pub failures: Vec<Error>,
}

impl Survey {
    pub fn file(&self, path: &str) -> Option<&File> {
        let at = self.files.binary_search_by(|file| file.audit.path.as_str().cmp(path));
        self.files.get(at.ok()?)
    }
}

struct Kept {
    file: File,
    uses: Vec<(usize, Use)>,
    holdings: Holdings,
}

impl Workspace {
    pub(super) fn read_for_site(
        &self,
        content: &Content,
        progress: &Progress,
        show: impl Fn(&Reading) -> Result<()> + Sync,
    ) -> Result<Survey> {
        let ifd = self.ifd()?;
        let directory = |audit: &FileAudit| ifd.tree.directory_of(audit.place.as_ref()?);
        let contents = ifd.walk(&[IfdPath::default()]);
        let identifiers = group_links::identifiers(content);
        let scan = self.scan(&contents.files, progress, |document, layout| {
            let audit = FileAudit::of(&document, &layout, &content.dictionary, Detail::Findings);
            let verdicts = &judge(content, &document, &layout);
            let read = Some((&document, &layout));
            show(&Reading { audit: &audit, directory: directory(&audit), read, verdicts })?;
            Ok(Kept {
                file: file(audit, document.support.header.description.unwrap_or_default()),
                uses: uses(&layout, verdicts),
                holdings: group_links::holdings(content, &identifiers, &layout.entries, verdicts),
            })
        })?;
        let mut all: Vec<Kept> = scan.results.into_iter().collect::<Result<_>>()?;
        let unreadable = Vec::from_iter(scan.failures.into_iter().map(|(place, _)| place));
        for audit in self.audit_places(&unreadable, Detail::Findings, progress)?.files {
            show(&Reading {
                audit: &audit,
                directory: directory(&audit),
                read: None,
                verdicts: &[],
            })?;
            let file = file(audit, String::new());
            all.push(Kept { file, uses: Vec::new(), holdings: Holdings::new() });
        }
        all.sort_by(|a, b| a.file.audit.path.cmp(&b.file.audit.path));
        let (mut files, mut holdings) = (Vec::new(), Holdings::new());
        let mut uses = Vec::from_iter(content.elements.iter().map(|_| Vec::new()));
        for kept in all {
            for (element, found) in kept.uses {
                uses[element].push(Use { file: files.len(), ..found });
            }
            holdings.extend(kept.holdings);
            files.push(kept.file);
        }
        let compliance = self.report_of(&Vec::from_iter(files.iter().map(|file| &file.audit)))?;
        let day = jiff::Timestamp::now().to_zoned_datetime(jiff::tz::TimeZone::UTC).date();
        let earlier = content.trend.iter().filter(|point| point.day < day).cloned();
        let today = TrendPoint { day, summary: compliance.summary, by: self.user().clone() };
        Ok(Survey {
            group_links: group_links::all(content, &holdings),
            trend: earlier.chain([today]).collect(),
            directories: ifd.tree.directories.clone(),
            failures: contents.failures,
            files,
            uses,
            compliance,
        })
    }
}

fn file(audit: FileAudit, description: String) -> File {
    let address = Section::Files.page(&audit.path);
    File { audit: FileAudit { lines: Vec::new(), ..audit }, address, description }
}

fn judge(content: &Content, document: &Document, layout: &Layout) -> Vec<Option<Judged>> {
    let subject = document.subject(layout, &content.dictionary);
    let judge = |entry: &Entry| {
        let verdict = subject.verdict(entry);
        let element = match verdict.resolution {
            Resolution::Element(standard) => content.position(&standard.name),
            _ => None,
        };
        Judged { element, code: verdict.code, is_compliant: verdict.is_compliant() }
    };
    layout.entries.iter().map(|entry| entry.is_item.then(|| judge(entry))).collect()
}

fn uses(layout: &Layout, verdicts: &[Option<Judged>]) -> Vec<(usize, Use)> {
    let found = |(entry, item): (usize, &Entry)| {
        let Judged { element, code, .. } = verdicts[entry]?;
        let (item, written) = (item.name.clone(), item.written.clone());
        Some((element?, Use { file: 0, entry, item, written, code }))
    };
    layout.items().filter_map(found).collect()
}

/// The entries of each record, structure or table. Entries at the top that follow one another in
/// storage, as in a copybook with no level 01, are one record.
pub fn records(entries: &[Entry]) -> Vec<Range<usize>> {
    let is_redefinition =
        |entry: &Entry| entry.notes.as_ref().is_some_and(|notes| notes.redefines.is_some());
    let begins = |entry: &Entry| {
        let is_outermost = matches!(entry.level, 0 | 1 | 77);
        entry.parent.is_none()
            && (is_outermost || entry.offset == Some(0) && !is_redefinition(entry))
    };
    let mut start = 0;
    let lengths = entries.chunk_by(|_, next| !begins(next)).map(<[Entry]>::len);
    let range = |length| {
        start += length;
        start - length..start
    };
    lengths.map(range).collect()
}
