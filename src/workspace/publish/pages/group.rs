//! The logical data groups, and the diagram of their links.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};

use super::Pages;
use super::list::ListPage;
use super::parts::*;
use crate::model::catalog::{EntryRef, kind};
use crate::model::{ElementName, Result};
use crate::workspace::dictionary::{GroupDetails, Member};
use crate::workspace::publish::address::Section;
use crate::workspace::publish::figures::diagram::{self, Arrow, MOST_NODES, Node};
use crate::workspace::publish::group_links::GroupLink;
use crate::workspace::publish::search::Findable;

impl Pages<'_> {
    pub(super) fn group(self, at: usize) -> Result<()> {
        let GroupDetails { name, description, prime_words, key, alternate_keys, members } =
            &self.content.groups[at];
        let (address, size) = (self.content.group_address(at), so_many(members.len(), "element"));
        let primes = || prime_words.iter().map(|word| word.as_str());
        let detail = if description.is_empty() { &size } else { description };
        self.site.add_to_search(
            Findable::new("group", name, &address, detail)
                .also_called(primes())
                .described([&**description]),
        );
        let links = self.survey.group_links.iter().filter(|link| link.from == at || link.to == at);
        let links = Vec::from_iter(links);
        let facts = html! {
            (fact("key", Some(self.key(key))))
            @for key in alternate_keys { (fact("alternate key", Some(self.key(key)))) }
            (fact("prime words", Some(listed(primes()))))
            @if let Ok(entry) = EntryRef::new(kind::GROUP, name) { (self.content.catalog_facts(&entry)) }
            @for link in &links {
                @let (verb, other) = if link.from == at { ("refers to", link.to) } else { ("referred to by", link.from) };
                (fact(verb, Some(html! { (self.content.group_link(other)) " through " (self.key(&link.through)) })))
            }
        };
        let row = |Member { element, occurs }: &Member| {
            let marks = html! {
                @if key.contains(&element.name) { " " span.tag.good { "key" } }
                @if *occurs > 1 { " " span.tag { "up to " (occurs) " values" } }
            };
            self.element_row(element, marks)
        };
        let heading = heading(&[top_of(Section::Groups)], name, prose(description));
        ListPage {
            opening: html! {
                (facts_card("About", facts))
                (card("Links", self.diagram(&links, Some(at))))
            },
            caption: html! { "Members" small { (size) } },
            columns: &["Element", "Standard name", "Type", ">Uses"],
            if_empty: "It has no members yet.",
            ..ListPage::new(&address, name, heading, members)
        }
        .write(self.site, |member| member.element.name.as_str(), row)
    }

    fn key(self, key: &[ElementName]) -> Markup {
        listed(key.iter().map(|name| self.content.element_link(name)))
    }

    pub(super) fn group_index(self) -> Result<()> {
        let (section, groups) =
            (Section::Groups, Vec::from_iter(self.content.groups.iter().enumerate()));
        let about = html! { p.empty { "The things that elements describe." } };
        let row = |(at, group): &(usize, &GroupDetails)| {
            html! {
                tr {
                    td { (self.content.group_link(*at)) small { (gist(&group.description)) } }
                    td { (self.key(&group.key)) }
                    td.num { (number(group.members.len())) }
                }
            }
        };
        ListPage {
            opening: self.all_group_links(),
            columns: &["Group", "Key", ">Elements"],
            if_empty: "No group has an element yet.",
            ..ListPage::new(
                &section.index(),
                section.title(),
                heading(&[], section.title(), about),
                &groups,
            )
        }
        .write(self.site, |(_, group)| &group.name, row)
    }

    pub(super) fn all_group_links(self) -> Markup {
        card(
            "How the groups are linked",
            self.diagram(&Vec::from_iter(&self.survey.group_links), None),
        )
    }

    /// Of too many groups, it keeps those with the most links.
    fn diagram(self, links: &[&GroupLink], focus: Option<usize>) -> Markup {
        let mut degrees: BTreeMap<usize, usize> = BTreeMap::new();
        for group in links.iter().flat_map(|link| [link.from, link.to]) {
            *degrees.entry(group).or_default() += 1;
        }
        let mut shown = Vec::from_iter(degrees.keys().copied());
        shown.sort_by_key(|group| Reverse(degrees[group]));
        shown.truncate(MOST_NODES);
        let node = |at: &usize| Node {
            address: Some(self.content.group_address(*at)),
            name: self.content.groups[*at].name.clone(),
            detail: so_many(self.content.groups[*at].members.len(), "element"),
            is_focus: focus == Some(*at),
        };
        let position = |group: usize| shown.iter().position(|other| *other == group);
        let arrow = |GroupLink { from, to, through, is_inferred }: &GroupLink| {
            let through = Vec::from_iter(through.iter().map(ElementName::as_str)).join(", ");
            let [a, b] = [from, to].map(|group| &self.content.groups[*group].name);
            let meaning = format!("{a} refers to {b} through {through}");
            Some(Arrow {
                from: position(*from)?,
                to: position(*to)?,
                meaning,
                is_inferred: *is_inferred,
            })
        };
        let arrows = Vec::from_iter(links.iter().copied().filter_map(arrow));
        html! {
            @if !arrows.is_empty() {
                (diagram::draw(&Vec::from_iter(shown.iter().map(node)), &arrows, "Groups and their links"))
                p.note {
                    @if arrows.iter().any(|it| !it.is_inferred) { "A solid arrow leads to a group whose key is among the members. " }
                    @if arrows.iter().any(|it| it.is_inferred) { "A dashed arrow is inferred: a record about one group holds the other's identifier. " }
                    @if shown.len() < degrees.len() {
                        "These are " (shown.len()) " of " (number(degrees.len())) " linked groups; each group's page lists all of its links."
                    }
                }
            }
        }
    }
}
