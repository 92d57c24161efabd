//! The first page, and the page of a search.

use std::cmp::Reverse;

use maud::{Markup, html};

use super::Pages;
use super::parts::*;
use crate::model::Result;
use crate::workspace::publish::address::{Address, Section};

const MOST_CHIPS: usize = 18;

impl Pages<'_> {
    pub(super) fn home(self) -> Result<()> {
        let Pages { site, content, survey } = self;
        let counts = [
            (Section::Elements, content.elements.len()),
            (Section::Groups, content.groups.len()),
            (Section::Files, survey.files.len()),
            (Section::Programs, content.programs.all.len()),
            (Section::Catalog, content.entries.all.len()),
        ];
        let about = html! {
            p.empty { "What each piece of data means, how it is declared, and where it is used." }
        };
        let elements = survey.uses.iter().map(Vec::len);
        let groups = content.groups.iter().map(|group| group.members.len());
        let body = html! {
            (heading(&[], site.title, about))
            (self.failures())
            div.tiles {
                @for (section, count) in counts { a href=(section.index()) { b { (number(count)) } (section.title()) } }
            }
            section {
                h2 { "Compliance" small { (link("in detail", &Section::Compliance.index())) } }
                (self.score())
            }
            div.pair {
                (card("Most used elements", largest(elements, |at| {
                    (content.elements[at].name.as_str(), content.element_address(at).clone())
                })))
                (card("Largest groups", largest(groups, |at| (&content.groups[at].name, content.group_address(at)))))
            }
            (self.all_group_links())
        };
        site.write(&Address::home(), site.title, body)
    }

    pub(super) fn search(self) -> Result<()> {
        let section = Section::Search;
        let body = html! {
            (heading(&[], section.title(), html! {}))
            section #results aria-live="polite" {
                p.empty { "Searching needs JavaScript. Without it, use the lists named at the top." }
            }
        };
        self.site.write(&section.index(), section.title(), body)
    }
}

fn largest<'a>(
    counts: impl Iterator<Item = usize>,
    page: impl Fn(usize) -> (&'a str, Address),
) -> Markup {
    let mut counts = Vec::from_iter(counts.enumerate().filter(|(_, count)| *count > 0));
    counts.sort_by_key(|(_, count)| Reverse(*count));
    html! {
        @if !counts.is_empty() {
            div.chips {
                @for (at, count) in counts.into_iter().take(MOST_CHIPS) {
                    @let (name, address) = page(at);
                    a href=(address) { (name) small { (number(count)) } }
                }
            }
        }
    }
}
