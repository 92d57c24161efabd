//! The directories of the IFD, which are the index of its files.

use std::collections::BTreeMap;

use maud::{Markup, html};

use super::Pages;
use super::list::ListPage;
use super::parts::*;
use crate::lang;
use crate::model::catalog::EntryRef;
use crate::model::{IfdPath, Result};
use crate::workspace::publish::address::{Address, Section};
use crate::workspace::publish::figures::charts::meter;
use crate::workspace::publish::survey::File;
use crate::workspace::reports::Share;

enum Row<'a> {
    Directory(&'a Share),
    File(&'a File),
}

/// `path` is empty for the anchor.
pub fn address(path: &str) -> Address {
    if path.is_empty() { Section::Files.index() } else { Section::Files.page(&format!("{path}/")) }
}

/// The directories above a file or a directory.
pub fn trail(place: &IfdPath) -> Vec<(&str, Address)> {
    let path = place.as_str();
    let above = path.match_indices('/').map(|(at, _)| (split(&path[..at]).1, address(&path[..at])));
    [top_of(Section::Files)].into_iter().filter(|_| !place.is_anchor()).chain(above).collect()
}

/// The parent and the name.
fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

impl<'a> Row<'a> {
    fn path(&self) -> &'a str {
        match self {
            Self::Directory(share) => &share.name,
            Self::File(file) => &file.audit.path,
        }
    }
}

impl Pages<'_> {
    pub(super) fn directories(self) -> Result<()> {
        let directories = self.survey.compliance.directories.iter().map(Row::Directory);
        let mut listings: BTreeMap<&str, Vec<Row>> = BTreeMap::from([("", Vec::new())]);
        for row in directories.chain(self.survey.files.iter().map(Row::File)) {
            listings.entry(split(row.path()).0).or_default().push(row);
        }
        for (path, rows) in &listings {
            let place: IfdPath = path.parse()?;
            let name = if place.is_anchor() { Section::Files.title() } else { place.name() };
            let about = html! { p { (self.class_and_manager(path)) } };
            ListPage {
                opening: facts_card(
                    "Around it",
                    self.content.catalog_facts(&EntryRef::path(&place)),
                ),
                columns: &["Name", "", ">Items", ">Compliance"],
                if_empty: "No linked directory holds a source file yet.",
                ..ListPage::new(&address(path), name, heading(&trail(&place), name, about), rows)
            }
            .write(
                self.site,
                |row| split(row.path()).1,
                |row| self.listing_row(row),
            )?;
        }
        Ok(())
    }

    fn class_and_manager(self, path: &str) -> Markup {
        let directory = self.survey.directories.iter().find(|it| it.path.as_str() == path);
        html! {
            @if let Some(directory) = directory {
                span.tag { (directory.class) } " " span.tag { "managed by " (directory.manager) }
            }
        }
    }

    fn listing_row(self, row: &Row) -> Markup {
        let name = split(row.path()).1;
        let (cells, summary) = match row {
            Row::Directory(Share { name: path, files, summary }) => {
                let cells = html! {
                    td { a href=(address(path)) { b { (name) "/" } } }
                    td { (so_many(files, "file")) " " (self.class_and_manager(path)) }
                };
                (cells, summary)
            }
            Row::File(File { audit, address, description }) => {
                let language = audit.language.as_ref().and_then(|id| lang::named(id.as_str()).ok());
                let cells = html! {
                    td { (link(name, address)) @if !description.is_empty() { small { (gist(description)) } } }
                    td { (language.map_or("unreadable", |it| it.conventions().title)) }
                };
                (cells, &audit.summary)
            }
        };
        html! { tr { (cells) td.num { (number(summary.items)) } td { (meter(summary)) } } }
    }
}
