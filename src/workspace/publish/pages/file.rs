//! A file: its header, and each record as a byte map and a table.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use maud::{Markup, html};

use super::directory::trail;
use super::links::some_of;
use super::parts::*;
use crate::model::catalog::EntryRef;
use crate::model::{
    Entry, EntryKind, Finding, Header, IfdPath, KeyKind, Notes, ProblemKind, Result,
};
use crate::workspace::publish::address::Section;
use crate::workspace::publish::content::Content;
use crate::workspace::publish::figures::byte_map::{ByteMap, name_of};
use crate::workspace::publish::figures::charts::meter;
use crate::workspace::publish::search::Findable;
use crate::workspace::publish::site::Site;
use crate::workspace::publish::survey::{Reading, records};

pub fn write(site: &Site, content: &Content, reading: &Reading) -> Result<()> {
    let Reading { audit, directory, read, verdicts } = *reading;
    let (address, place) =
        (Section::Files.page(&audit.path), audit.place.clone().unwrap_or_default());
    let no_header = Header::default();
    let header = read.map_or(&no_header, |(document, _)| &document.support.header);
    let description = header.description.as_deref().unwrap_or_default();
    let language = read.map_or("unreadable", |(document, _)| document.language.conventions().title);
    let entries = read.map_or(&[][..], |(_, layout)| &layout.entries);

    // An item that has an element is found through that element.
    let names = entries.iter().zip(verdicts).filter(|(entry, verdict)| {
        entry.member.is_none() && verdict.is_some_and(|verdict| verdict.element.is_none())
    });
    let tops =
        entries.iter().filter(|entry| entry.parent.is_none() && entry.kind == EntryKind::Group);
    let detail = format!("{language} · {}", so_many(audit.summary.items, "item"));
    let detail = if description.is_empty() { detail } else { format!("{detail} · {description}") };
    site.add_to_search(
        Findable::new("file", &audit.path, &address, &detail)
            .also_called(tops.map(|entry| entry.name.as_str()))
            .described(names.map(|(entry, _)| entry.name.as_str()).chain([description])),
    );

    let about = html! {
        p {
            span.tag { (language) }
            @if let Some(directory) = directory { span.tag { (directory.class) } }
        }
        (prose(description))
    };
    let body = html! {
        (heading(&trail(&place), place.name(), about))
        (problems(reading))
        div.pair { (card("About", facts(reading, header))) (facts_card("Around it", neighbours(content, &place))) }
        (Records::new(content, reading, entries).all())
    };
    site.write(&address, &audit.path, body)
}

fn facts(Reading { audit, directory, read, .. }: &Reading, header: &Header) -> Markup {
    let summary = &audit.summary;
    html! {
        dl {
            @if summary.items > 0 {
                (fact("compliance", Some(meter(summary))))
                (fact("items", Some(format!("{} of {} comply", number(summary.compliant), number(summary.items)))))
            }
            (fact("manager", directory.map(|it| it.manager.as_str())))
            (fact("author", header.author.as_ref().map(|it| it.as_str())))
            (fact("describes", header.related_file.as_ref()))
            (fact("kept in", header.file_type.as_ref()))
            (fact("changed", header.changed.map(day)))
            (fact("changed by", header.changed_by.as_ref().map(|it| it.as_str())))
            (fact("reason", header.change_reason.as_ref()))
            (fact("checked out by", header.checked_out_by.as_ref().map(|it| it.as_str())))
            (fact("encoding", read.map(|(document, _)| document.source.encoding().to_string())))
        }
    }
}

fn neighbours(content: &Content, place: &IfdPath) -> Markup {
    let (programs, path) = (&content.programs, place.as_str());
    let included = programs.includes(path).iter().filter_map(|include| include.file.as_ref());
    let paths = |paths: BTreeSet<&IfdPath>| {
        some_of(paths.into_iter().map(|it| content.path_link(it.as_str())))
    };
    html! {
        (fact("source of", programs.position(path).map(|at| content.program_link(at))))
        (fact("programs", Some(some_of(programs.users(path).iter().map(|at| content.program_link(*at))))))
        (fact("included by", Some(paths(programs.includers(path).collect()))))
        (fact("includes", Some(paths(included.collect()))))
        (content.catalog_facts(&EntryRef::path(place)))
    }
}

/// What makes the page less than the whole file.
fn problems(Reading { audit, read, .. }: &Reading) -> Markup {
    let unread = audit.findings().iter().filter(|finding| finding.entry.is_none());
    let includes = read.iter().flat_map(|(_, layout)| &layout.problems);
    let includes = includes.filter(|problem| problem.kind == ProblemKind::Include);
    let items = html! {
        @for finding in unread { li { "Line " (finding.line) ": " (finding.message) } }
        @for problem in includes { li { "Line " (problem.line) ": " (problem.message) } }
        @if let Some(failure) = &audit.support_failure { li { (failure.message) } }
    };
    html! { @if !items.0.is_empty() { section.notice { h2 { "Not everything could be read" } ul { (items) } } } }
}

struct Records<'a> {
    content: &'a Content,
    reading: &'a Reading<'a>,
    entries: &'a [Entry],
    findings: BTreeMap<usize, Vec<&'a Finding>>,
}

impl<'a> Records<'a> {
    fn new(content: &'a Content, reading: &'a Reading, entries: &'a [Entry]) -> Self {
        let mut findings: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for finding in reading.audit.findings() {
            finding.entry.into_iter().for_each(|at| findings.entry(at).or_default().push(finding));
        }
        Self { content, reading, entries, findings }
    }

    fn all(&self) -> Markup {
        let falls_short = |at: usize| self.reading.verdicts[at].is_some_and(|it| !it.is_compliant);
        let map = ByteMap::new(self.entries, &falls_short);
        // Fields that stand alone share a table.
        let is_alone = |record: &Range<usize>| {
            self.entries[record.clone()][1..].iter().all(|it| it.kind == EntryKind::Condition)
        };
        html! {
            @for run in records(self.entries).chunk_by(|a, b| is_alone(a) && is_alone(b)) {
                @let record = run[0].start..run[run.len() - 1].end;
                section {
                    @if is_alone(&run[0]) { h2 { "Fields" } } @else { (self.title(record.clone())) }
                    @if run.len() == 1 { (map.draw(record.clone())) }
                    (table("layout", &[">Line", ">Offset", ">Size", "Name", "Type", "Element"], record.map(|at| self.row(at))))
                }
            }
        }
    }

    fn title(&self, record: Range<usize>) -> Markup {
        let entries = &self.entries[record];
        let (first, is_fragment) = (&entries[0], entries[1..].iter().any(|it| it.parent.is_none()));
        html! {
            h2 {
                @if is_fragment { "Fields" } @else {
                    (name_of(first))
                    @if let Some(size) = first.size { small { (so_many(size, "byte")) } }
                }
            }
        }
    }

    fn row(&self, at: usize) -> Markup {
        let entry = &self.entries[at];
        let depth = self.reading.read.map_or(0, |(_, layout)| layout.ancestors(entry).count());
        let style = match entry.kind {
            EntryKind::Group => Some("holder"),
            EntryKind::Filler | EntryKind::Condition => Some("aside"),
            EntryKind::Field | EntryKind::Rename => None,
        };
        let element = self.reading.verdicts[at].and_then(|verdict| verdict.element);
        let findings = self.findings.get(&at).map_or(&[][..], Vec::as_slice);
        let member = self
            .reading
            .read
            .and_then(|(_, layout)| layout.members.get(usize::from(entry.member?)));
        html! {
            tr id={ "e" (at) } class=[style] {
                td { @if member.is_none() { (entry.line) } }
                td { @if let Some(offset) = entry.offset { (offset) } }
                td { @if let Some(size) = entry.size { (size) } }
                td style=[(depth > 0).then(|| format!("--d:{depth}"))] { (name_of(entry)) }
                td {
                    (entry.written.as_str())
                    @if entry.occurs != 1 { " × " (entry.occurs) }
                    @if let Some(notes) = &entry.notes { (self::notes(notes)) }
                }
                td {
                    @if let Some(at) = element { (link(self.content.elements[at].name.as_str(), self.content.element_address(at))) }
                    @if let Some(name) = member.and_then(|path| path.file_name()) { small { "from " (name.display()) } }
                    @for finding in findings { " " (finding_code(finding.code)) }
                    @for finding in findings { (self.explained(finding)) }
                }
            }
        }
    }

    /// What the row does not show by itself.
    fn explained(&self, finding: &Finding) -> Markup {
        use crate::model::FindingCode::*;
        html! {
            @match (finding.code, &finding.expected) {
                (UnknownItem | Proposed, _) => {}
                (Ambiguous, _) => small { (listed(finding.candidates.iter().map(|it| self.content.element_link(it)))) },
                (Representation | ChangeRequired | Name, Some(expected)) => small { "the standard is " code { (expected) } },
                _ => small { (finding.message) },
            }
        }
    }
}

fn notes(Notes { values, redefines, comment, keys }: &Notes) -> Markup {
    html! {
        @if let Some(other) = redefines { small { "redefines " (other.as_str()) } }
        @if !values.is_empty() { small { "= " (listed(values)) } }
        @if let Some(comment) = comment { small { (comment) } }
        @for key in keys {
            small {
                @match &key.kind {
                    KeyKind::Primary => "key ",
                    KeyKind::Unique => "unique ",
                    KeyKind::Foreign { .. } => {}
                }
                (listed(key.columns.iter().map(|column| column.as_str())))
                @if let KeyKind::Foreign { table } = &key.kind { " → " (table.as_str()) }
            }
        }
    }
}
