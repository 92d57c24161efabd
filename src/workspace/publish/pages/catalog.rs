//! The entries of the catalog, each with its links, and a list for each type.

use maud::{Markup, html};

use super::Pages;
use super::list::ListPage;
use super::parts::*;
use crate::model::Result;
use crate::model::catalog::{CatalogEntry, Direction, EntryRef, EntryType, kind};
use crate::workspace::publish::address::{Address, Section};
use crate::workspace::publish::entries::Neighbour;
use crate::workspace::publish::figures::charts::meter;
use crate::workspace::publish::figures::diagram::{self, Arrow, MOST_NODES, Node};
use crate::workspace::publish::search::Findable;

/// No entry has this address, since an entry's name has a colon.
fn list_of(kind: &str) -> Address {
    Section::Catalog.page(kind)
}

impl Pages<'_> {
    pub(super) fn entry(self, at: usize) -> Result<()> {
        let content = self.content;
        let CatalogEntry { entry, description, attributes, .. } = &content.entries.all[at];
        let own_page = content.entries.address(entry).filter(|it| it.is_in(Section::Catalog));
        let Some(address) = own_page else { return Ok(()) };
        let (kind, name) = (entry.kind(), entry.name());
        let values = attributes.values().chain([description]).map(String::as_str);
        self.site.add_to_search(Findable::new(kind, name, address, description).described(values));
        let mut systems = self.survey.compliance.systems.iter();
        let share = systems.find(|share| kind == kind::SYSTEM && share.name == name);
        let facts = html! {
            (fact("compliance", share.map(|share| meter(&share.summary))))
            @for (name, value) in attributes { (fact(name, Some(value))) }
        };
        let row = |Neighbour { verb, other, .. }: &Neighbour| {
            html! { tr { td { (verb) } td { (content.entry_link(other)) } td { span.tag { (other.kind()) } } } }
        };
        let trail = [top_of(Section::Catalog), (kind, list_of(kind))];
        ListPage {
            opening: html! { (facts_card("About", facts)) (card("Around it", self.neighbourhood(entry))) },
            caption: html! { "Links" },
            columns: &["Relationship", "Name", "Type"],
            if_empty: "Nothing is linked to it yet.",
            ..ListPage::new(address, name, heading(&trail, name, prose(description)), content.entries.neighbours(entry))
        }
        .write(self.site, |neighbour| neighbour.other.name(), row)
    }

    /// What leads to an entry on the left, and what it leads to on the right. One link is no
    /// picture, and nor are very many.
    pub(super) fn neighbourhood(self, entry: &EntryRef) -> Markup {
        let neighbours = self.content.entries.neighbours(entry);
        if !(2..MOST_NODES).contains(&neighbours.len()) {
            return html! {};
        }
        let node = |entry: &EntryRef, detail: String| Node {
            address: self.content.entry_address(entry),
            name: entry
                .name()
                .rsplit('/')
                .next()
                .filter(|_| !entry.is_entry())
                .unwrap_or(entry.name())
                .to_owned(),
            detail,
            is_focus: false,
        };
        let mut nodes = vec![Node { is_focus: true, ..node(entry, entry.kind().to_owned()) }];
        let mut arrows = Vec::new();
        for Neighbour { verb, other, direction, .. } in neighbours {
            let (from, to) =
                if *direction == Direction::Forward { (0, nodes.len()) } else { (nodes.len(), 0) };
            let meaning = format!("{} {verb} {}", entry.name(), other.name());
            arrows.push(Arrow { from, to, meaning, is_inferred: false });
            nodes.push(node(other, format!("{verb} · {}", other.kind())));
        }
        diagram::draw(&nodes, &arrows, "The entry and its links")
    }

    pub(super) fn catalog_index(self) -> Result<()> {
        let (section, entries) = (Section::Catalog, &self.content.entries);
        let mut tiles = Vec::new();
        for entry_type in &entries.types {
            let of_type =
                Vec::from_iter(entries.all.iter().filter(|it| it.entry.kind() == entry_type.name));
            if !of_type.is_empty() {
                self.type_list(entry_type, &of_type)?;
                tiles.push(html! {
                    a href=(list_of(&entry_type.name)) {
                        b { (number(of_type.len())) } strong { (entry_type.name) } (entry_type.description)
                    }
                });
            }
        }
        let about =
            html! { p.empty { "The systems, screens, reports and people that the data touches." } };
        let body = html! {
            (heading(&[], section.title(), about))
            div.tiles.types { @for tile in &tiles { (tile) } }
            @if tiles.is_empty() { section { p.empty { "It has no entries yet. See 'ndd catalog --help'." } } }
        };
        self.site.write(&section.index(), section.title(), body)
    }

    fn type_list(
        self,
        EntryType { name, description, .. }: &EntryType,
        of_type: &[&CatalogEntry],
    ) -> Result<()> {
        let row = |CatalogEntry { entry, description, attributes, .. }: &CatalogEntry| {
            html! {
                tr {
                    td { (self.content.entry_link(entry)) small { (gist(description)) } }
                    td { (listed(attributes.iter().map(|(name, value)| html! { span.empty { (name) } " " (gist(value)) }))) }
                    td.num { (number(self.content.entries.neighbours(entry).len())) }
                }
            }
        };
        let heading = heading(&[top_of(Section::Catalog)], name, prose(description));
        ListPage {
            columns: &["Name", "Attributes", ">Links"],
            ..ListPage::new(&list_of(name), name, heading, of_type)
        }
        .write(self.site, |it| it.entry.name(), |it| row(it))
    }
}
