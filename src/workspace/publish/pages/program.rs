//! A program: what it includes, and what the catalog says of it.

use maud::{Markup, html};

use super::Pages;
use super::list::ListPage;
use super::parts::*;
use crate::model::Result;
use crate::model::catalog::EntryRef;
use crate::workspace::publish::address::Section;
use crate::workspace::publish::figures::charts::meter;
use crate::workspace::publish::programs::{Included, Program};
use crate::workspace::publish::search::Findable;

impl Pages<'_> {
    pub(super) fn program(self, at: usize) -> Result<()> {
        let content = self.content;
        let (program, entry) = (&content.programs.all[at], content.entries.of_program(at));
        let Program { path, address, compiled, files, missing } = program;
        let (name, description) = (program.name(), self.program_description(at));
        let detail =
            if description.is_empty() { path } else { &format!("{path} · {description}") };
        let values = entry.iter().flat_map(|entry| entry.attributes.values()).map(String::as_str);
        self.site.add_to_search(
            Findable::new("program", name, address, detail)
                .described(values.chain([path, description])),
        );
        let source = content.programs.source(path);
        let facts = html! {
            dl {
                (fact("source", Some(content.path_link(path))))
                (fact("author", source.map(|file| file.profile.owner.as_str())))
                (fact("compiled", compiled.map(day)))
                @for (name, value) in entry.iter().flat_map(|entry| &entry.attributes) { (fact(name, Some(value))) }
                @match (entry, source) {
                    (Some(entry), _) => (content.catalog_facts(&entry.entry)),
                    (None, Some(file)) => (content.catalog_facts(&EntryRef::path(&file.at.path))),
                    (None, None) => {}
                }
                (fact("includes from outside", Some(listed(missing))))
            }
        };
        ListPage {
            opening: html! {
                section { (facts) }
                @if let Some(entry) = entry { (card("Links", self.neighbourhood(&entry.entry))) }
            },
            caption: html! { "Includes" small { (so_many(files.len(), "file")) } },
            columns: &["File", "Through", ">Items", ">Compliance"],
            if_empty: "It includes no file of the IFD.",
            ..ListPage::new(
                address,
                name,
                heading(&[top_of(Section::Programs)], name, prose(description)),
                files,
            )
        }
        .write(
            self.site,
            |included| included.file.as_str(),
            |included| self.included_row(included),
        )
    }

    fn included_row(self, Included { file, through }: &Included) -> Markup {
        let read = self.survey.file(file.as_str());
        html! {
            tr {
                td {
                    (self.content.path_link(file.as_str()))
                    @if let Some(read) = read { small { (gist(&read.description)) } }
                }
                td { @if let Some(through) = through { (self.content.path_link(through.as_str())) } }
                td.num { @if let Some(read) = read { (number(read.audit.summary.items)) } }
                td { @if let Some(read) = read { (meter(&read.audit.summary)) } }
            }
        }
    }

    fn program_description(&self, at: usize) -> &str {
        let of_file =
            || self.survey.file(&self.content.programs.all[at].path).map(|it| &it.description);
        let of_entry = self.content.entries.of_program(at).map(|entry| &entry.description);
        of_entry.filter(|text| !text.is_empty()).or_else(of_file).map_or("", String::as_str)
    }

    pub(super) fn program_index(self) -> Result<()> {
        let section = Section::Programs;
        let mut programs = Vec::from_iter(self.content.programs.all.iter().enumerate());
        programs.sort_by_cached_key(|(_, program)| program.name().to_lowercase());
        let row = |(at, program): &(usize, &Program)| {
            html! {
                tr {
                    td { (link(program.name(), &program.address)) small { (gist(self.program_description(*at))) } }
                    td { (program.path.strip_suffix(program.name()).unwrap_or_default()) }
                    td.num { (number(program.files.len())) }
                }
            }
        };
        ListPage {
            columns: &["Program", "Directory", ">Includes"],
            if_empty: "No program is known yet. Link a directory of them, or use 'ndd compile'.",
            ..ListPage::new(
                &section.index(),
                section.title(),
                heading(&[], section.title(), html! {}),
                &programs,
            )
        }
        .write(self.site, |(_, program)| program.name(), row)
    }
}
