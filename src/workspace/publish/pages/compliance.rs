//! Compliance: how much, where, whose, and which way it is going.

use std::collections::BTreeMap;

use maud::{Markup, Render, html};

use super::parts::*;
use super::{Pages, directory};
use crate::model::catalog::{EntryRef, kind};
use crate::model::{FindingCode, Result};
use crate::workspace::publish::address::Section;
use crate::workspace::publish::figures::charts::{bar, meter, ring, trend};
use crate::workspace::reports::{Conflict, Share};

/// The rows of a ranking.
const WORST: usize = 15;

impl Pages<'_> {
    pub(super) fn compliance(self) -> Result<()> {
        let (section, report) = (Section::Compliance, &self.survey.compliance);
        let about = html! {
            p.empty { "An item complies when it is declared as its element is defined, or has a waiver." }
        };
        let is_linked = |share: &&Share| {
            self.survey.directories.iter().any(|it| it.path.as_str() == share.name)
        };
        let linked = report.directories.iter().filter(is_linked);
        let file = |path: &str| link(path, &Section::Files.page(path));
        let body = html! {
            (heading(&[], section.title(), about))
            (self.failures())
            section { (self.score()) }
            div.pair {
                (card("By directory", shares("Directory", linked, |path| link(path, &directory::address(path)))))
                (card("By language", shares("Language", &report.languages, str::render)))
                (card("By owner", shares("Manager", &report.owners, str::render)))
                (card("By system", shares("System", &report.systems, |name| self.system_link(name))))
            }
            (card("Findings", self.findings()))
            (card("Files with the most to mend", shares("File", report.worst_files.iter().take(WORST), file)))
            (card("Elements that files most often disagree with", self.conflicts()))
        };
        self.site.write(&section.index(), section.title(), body)
    }

    fn system_link(self, name: &str) -> Markup {
        let entry = EntryRef::new(kind::SYSTEM, name);
        entry.map_or_else(|_| name.render(), |entry| self.content.entry_link(&entry))
    }

    pub(super) fn failures(self) -> Markup {
        html! {
            @if !self.survey.failures.is_empty() {
                section.notice {
                    h2 { "Some files are missing from this site" }
                    ul { @for failure in &self.survey.failures { li { (failure.message) } } }
                }
            }
        }
    }

    /// The whole figure, and its trend.
    pub(super) fn score(self) -> Markup {
        let summary = &self.survey.compliance.summary;
        let points =
            self.survey.trend.iter().filter_map(|it| Some((it.day, it.summary.percent()?)));
        html! {
            div.score {
                (ring(summary))
                dl {
                    (fact("items", Some(number(summary.items))))
                    (fact("compliant", Some(number(summary.compliant))))
                    (fact("errors", Some(number(summary.errors))))
                    (fact("warnings", Some(number(summary.warnings))))
                }
                div {
                    (trend(&Vec::from_iter(points)).unwrap_or_else(|| html! {
                        p.empty { "The trend appears here once " code { "ndd report" } " has measured an earlier day." }
                    }))
                }
            }
        }
    }

    fn findings(self) -> Markup {
        let mut counts: BTreeMap<FindingCode, u64> = BTreeMap::new();
        for finding in self.survey.files.iter().flat_map(|file| file.audit.findings()) {
            *counts.entry(finding.code).or_default() += 1;
        }
        let most = counts.values().copied().max().unwrap_or(0);
        let row = |(code, count): (FindingCode, u64)| {
            html! {
                tr {
                    td { (code) small { (code.meaning()) } }
                    td.num { (number(count)) }
                    td { (bar(count, most, code.severity().as_str())) }
                }
            }
        };
        table("", &["Finding", ">Items", ""], counts.into_iter().map(row))
    }

    fn conflicts(self) -> Markup {
        let row = |Conflict { element, items, files, variants }: &Conflict| {
            html! {
                tr {
                    td { (self.content.element_link(element)) }
                    td {
                        @for variant in variants.iter().take(3) {
                            div {
                                code { (variant.found.as_deref().unwrap_or_default()) }
                                @if let Some(expected) = &variant.expected { span.empty { " in place of " } code { (expected) } }
                            }
                        }
                    }
                    td.num { (number(items)) }
                    td.num { (number(files)) }
                }
            }
        };
        let conflicts = self.survey.compliance.conflicts.iter().take(WORST);
        table("", &["Element", "Most often declared as", ">Items", ">Files"], conflicts.map(row))
    }
}

fn shares<'a>(
    what: &str,
    shares: impl IntoIterator<Item = &'a Share>,
    name: impl Fn(&str) -> Markup,
) -> Markup {
    let row = |share: &Share| {
        html! {
            tr {
                td { (name(&share.name)) }
                td.num { (number(share.summary.items)) }
                td.num { (number(share.summary.falling_short())) }
                td { (meter(&share.summary)) }
            }
        }
    };
    table("", &[what, ">Items", ">To mend", ">Compliance"], shares.into_iter().map(row))
}
