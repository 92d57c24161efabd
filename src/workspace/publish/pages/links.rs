//! Links to other pages. What has no page is named all the same.

use maud::{Markup, Render, html};

use super::directory;
use super::parts::{fact, link, listed, number};
use crate::model::ElementName;
use crate::model::catalog::{EntryRef, kind};
use crate::workspace::publish::address::{Address, Section};
use crate::workspace::publish::content::Content;

/// The links in one fact.
const MOST_LISTED: usize = 200;

pub fn some_of(links: impl ExactSizeIterator<Item = Markup>) -> Markup {
    let more = links.len().saturating_sub(MOST_LISTED);
    html! { (listed(links.take(MOST_LISTED))) @if more > 0 { " and " (number(more)) " more" } }
}

fn link_or_name(name: &str, address: Option<&Address>) -> Markup {
    address.map_or_else(|| name.render(), |address| link(name, address))
}

impl Content {
    pub(super) fn element_link(&self, name: &ElementName) -> Markup {
        link_or_name(name.as_str(), self.position(name).map(|at| self.element_address(at)))
    }

    pub(super) fn group_link(&self, group: usize) -> Markup {
        link(&self.groups[group].name, &self.group_address(group))
    }

    pub(super) fn program_link(&self, program: usize) -> Markup {
        let program = &self.programs.all[program];
        html! { a href=(program.address) title=(program.path) { (program.name()) } }
    }

    pub(super) fn path_link(&self, path: &str) -> Markup {
        link_or_name(path, self.path_address(path).as_ref())
    }

    fn path_address(&self, path: &str) -> Option<Address> {
        match self.programs.source(path) {
            Some(_) => Some(Section::Files.page(path)),
            None => self.programs.has_sources_in(path).then(|| directory::address(path)),
        }
    }

    pub(super) fn entry_address(&self, entry: &EntryRef) -> Option<Address> {
        let name = entry.name();
        match entry.kind() {
            kind::ELEMENT => {
                Some(self.element_address(self.position(&name.parse().ok()?)?).clone())
            }
            kind::GROUP => {
                let at = self.groups.binary_search_by(|group| group.name.as_str().cmp(name));
                Some(self.group_address(at.ok()?))
            }
            kind::PATH => self.path_address(name),
            _ => self.entries.address(entry).cloned(),
        }
    }

    pub(super) fn entry_link(&self, entry: &EntryRef) -> Markup {
        link_or_name(entry.name(), self.entry_address(entry).as_ref())
    }

    /// The catalog's links of something that its page does not show otherwise, as rows of a `dl`.
    pub(super) fn catalog_facts(&self, of: &EntryRef) -> Markup {
        let links =
            Vec::from_iter(self.entries.neighbours(of).iter().filter(|it| !it.is_in_source));
        html! {
            @for run in links.chunk_by(|a, b| a.verb == b.verb) {
                (fact(&run[0].verb, Some(some_of(run.iter().map(|it| html! {
                    (self.entry_link(&it.other)) " " span.empty { "(" (it.other.kind()) ")" }
                })))))
            }
        }
    }
}
