//! What every page shares: its frame, the built-in files, and the way to the disk.

use std::sync::Mutex;

use jiff::Timestamp;
use maud::{DOCTYPE, Markup, html};

use super::address::{Address, Section};
use super::destination::{ASSETS, Destination, Replaced};
use super::search::{self, Findable};
use crate::model::{Progress, Result, when};
use crate::naming::Vocabulary;
use crate::text::printable;
use crate::workspace::lock;

const STYLE: &str = concat!(include_str!("assets/site.css"), include_str!("assets/figures.css"));
const SCRIPT: &str = include_str!("assets/site.js");
/// The browser itself then refuses the network, and any script inside a page.
const POLICY: &str =
    "default-src 'none'; script-src 'self' file:; style-src 'self' file: 'unsafe-inline'";

pub struct Site<'a> {
    pub title: &'a str,
    pub progress: &'a Progress,
    destination: Destination,
    findables: Mutex<Vec<Findable>>,
}

impl<'a> Site<'a> {
    pub fn new(title: &'a str, destination: Destination, progress: &'a Progress) -> Self {
        Self { title, progress, destination, findables: Mutex::default() }
    }

    pub fn add_to_search(&self, findable: Findable) {
        lock(&self.findables).push(findable);
    }

    pub fn write(&self, address: &Address, title: &str, body: Markup) -> Result<()> {
        let is_home = *address == Address::home();
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width,initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    // Every link is written as from a folder.
                    @if is_home { base href={ (ASSETS) "/" }; }
                    title { @if !is_home { (title) " · " } (self.title) }
                    link rel="stylesheet" href={ "../" (ASSETS) "/site.css" };
                    script src={ "../" (ASSETS) "/site.js" } {}
                    script src={ "../" (ASSETS) "/date.js" } {}
                }
                body { (self.header(address)) main { (body) } footer { "Published by ndd" } }
            }
        };
        self.destination.write(address.path(), &printable(&page.into_string()))
    }

    fn header(&self, address: &Address) -> Markup {
        html! {
            header {
                a.brand href=(Address::home()) { (self.title) }
                nav {
                    @for section in Section::ALL.into_iter().filter(|it| *it != Section::Search) {
                        a href=(section.index()) aria-current=[address.is_in(section).then_some("true")] {
                            (section.title())
                        }
                    }
                }
                form action=(Section::Search.index()) role="search" {
                    input name="q" type="search" placeholder="Search ( / )" aria-label="Search"
                        autocomplete="off";
                }
            }
        }
    }

    pub fn finish(self, vocabulary: &Vocabulary) -> Result<Replaced> {
        let index = search::index(std::mem::take(&mut lock(&self.findables)), vocabulary)?;
        // The date has a file to itself, so that a page changes only when its subject does.
        let date = format!("window.nddPublished = {:?};\n", when(Timestamp::now()));
        let assets = [
            ("site.css", STYLE),
            ("site.js", SCRIPT),
            ("search-index.js", &index),
            ("date.js", &date),
        ];
        for (name, text) in assets {
            self.destination.write(format!("{ASSETS}/{name}"), text)?;
        }
        self.progress.step()?;
        self.destination.replace()
    }
}
