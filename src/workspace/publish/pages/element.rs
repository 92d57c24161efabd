//! An element: what it means, how each language declares it, and where it is used.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::Pages;
use super::links::some_of;
use super::list::ListPage;
use super::parts::*;
use crate::model::catalog::EntryRef;
use crate::model::{Amendment, Definition, Element, Meaning, Result, Status};
use crate::naming::{NameParts, differences, previews};
use crate::workspace::publish::address::Section;
use crate::workspace::publish::search::Findable;
use crate::workspace::publish::survey::Use;

/// The settings that have a place of their own on the page. Templates show in the declarations.
const SHOWN_APART: [&str; 8] =
    ["type", "size", "scale", "signed", "varying", "description", "long description", "codes"];

impl Pages<'_> {
    pub(super) fn element(self, at: usize) -> Result<()> {
        let (element, uses) = (&self.content.elements[at], &self.survey.uses[at]);
        let (name, address) = (element.name.as_str(), self.content.element_address(at));
        let meaning = &element.definition.meaning;
        self.site.add_to_search(self.findable_element(at));
        let about = html! {
            p { (status(element.status)) span.tag { "version " (element.version) } code { (element.mnemonic.as_str()) } }
            (prose(&meaning.description.replace('\n', " ")))
        };
        let files = uses.chunk_by(|a, b| a.file == b.file).count();
        let differing =
            uses.iter().filter(|it| it.code.is_some_and(|code| code.is_conflict())).count();
        ListPage {
            opening: html! {
                (self.standing(element))
                (card("Description", prose(meaning.long_description.trim_end())))
                div.pair { (card("Definition", self.definition(at))) (card("Declarations", declarations(element))) }
                (card("Codes", table("", &["Value", "Meaning"], meaning.nature.codes().iter().map(|code| {
                    html! { tr { td { code { (code.value) } } td { (code.meaning) } } }
                }))))
                (facts_card("Around it", html! {
                    (self.content.catalog_facts(&EntryRef::element(&element.name)))
                    (fact("programs", Some(self.programs_with(uses))))
                }))
            },
            caption: html! {
                "Where it is used"
                @if files > 0 {
                    small {
                        (so_many(uses.len(), "item")) " in " (so_many(files, "file"))
                        @if differing > 0 { ", " span.error { (number(differing)) " not as defined" } }
                    }
                }
            },
            style: "uses",
            columns: &["File", "Item", "Declared as", "Finding"],
            if_empty: "No file has an item for it.",
            ..ListPage::new(address, name, heading(&[top_of(Section::Elements)], name, about), uses)
        }
        .write(self.site, |it| &self.survey.files[it.file].audit.path, |it| self.use_row(it))
    }

    /// Those that hold an item for it, or include a file that does.
    fn programs_with(self, uses: &[Use]) -> Markup {
        let (programs, mut found) = (&self.content.programs, BTreeSet::new());
        for run in uses.chunk_by(|a, b| a.file == b.file) {
            let path = &self.survey.files[run[0].file].audit.path;
            found.extend(programs.users(path).iter().copied().chain(programs.position(path)));
        }
        some_of(found.into_iter().map(|at| self.content.program_link(at)))
    }

    fn use_row(self, Use { file, entry, item, written, code }: &Use) -> Markup {
        let file = &self.survey.files[*file];
        html! {
            tr {
                td { a href={ (file.address) "#e" (entry) } { (file.audit.path) } }
                td { (item.as_str()) }
                td { (written.as_str()) }
                td { @if let Some(code) = code { (finding_code(*code)) } }
            }
        }
    }

    fn findable_element(self, at: usize) -> Findable {
        let Element { name, mnemonic, status, definition, .. } = &self.content.elements[at];
        let Meaning { description, long_description, aliases, keywords, nature } =
            &definition.meaning;
        let status = if *status == Status::Standard { "" } else { status.as_str() };
        let detail = [status, mnemonic, &definition.attributes.summary(), description];
        let detail = Vec::from_iter(detail.into_iter().filter(|part| !part.is_empty())).join(" · ");
        let items = self.survey.uses[at].iter().map(|it| &it.item);
        let names = aliases.iter().chain([mnemonic]).chain(items).map(|name| name.as_str());
        let codes = nature.codes().iter().map(|code| &code.meaning);
        Findable::new("element", name.as_str(), self.content.element_address(at), &detail)
            .also_called(names.chain(keywords.iter().map(String::as_str)))
            .described(codes.chain([description, long_description]).map(String::as_str))
    }

    /// What a reader must know before relying on it.
    fn standing(self, element: &Element) -> Markup {
        html! {
            @if let Some(successor) = &element.successor {
                section.notice { "Use " (self.content.element_link(successor)) " in its place." }
            }
            @if let Some(Element { version, proposed_by, definition, .. }) = self.content.changes.get(&element.name) {
                section.notice {
                    h2 { "Version " (version) ", proposed by " (proposed_by) ", waits for a decision" }
                    ul { @for line in differences(&element.definition, definition) { li { (line) } } }
                }
            }
        }
    }

    fn definition(self, at: usize) -> Markup {
        let Element { name, definition, proposed_by, proposed_at, .. } = &self.content.elements[at];
        let groups = self.content.groups_of[at].iter().map(|it| self.content.group_link(*it));
        let mut settings = Amendment::between(&Definition::default(), definition).settings();
        settings.retain(|(name, _)| {
            !SHOWN_APART.contains(&name.as_str()) && !name.ends_with(" template")
        });
        html! {
            dl {
                (fact("type", Some(definition.attributes.summary())))
                @for (name, value) in settings { (fact(&name, Some(value))) }
                (fact("group", Some(listed(groups))))
                @if let Some(NameParts { prime, class, .. }) = self.content.dictionary.vocabulary.name_parts(name) {
                    (fact("prime word", Some(prime.as_str())))
                    (fact("class word", Some(class.as_str())))
                }
                (fact("proposed", Some(format!("{} by {proposed_by}", day(*proposed_at)))))
            }
        }
    }

    pub(super) fn element_index(self) -> Result<()> {
        let (section, elements) = (Section::Elements, &self.content.elements);
        let counts = Status::ALL.iter().filter_map(|wanted| {
            let count = elements.iter().filter(|element| element.status == *wanted).count();
            (count > 0).then(|| format!("{} {wanted}", number(count)))
        });
        let heading = heading(&[], section.title(), html! { p.empty { (listed(counts)) } });
        ListPage {
            columns: &["Element", "Standard name", "Type", ">Uses"],
            if_empty: "There are no elements yet. 'ndd harvest' makes them from the files.",
            ..ListPage::new(&section.index(), section.title(), heading, elements)
        }
        .write(self.site, |it| it.name.as_str(), |it| self.element_row(it, html! {}))
    }

    /// `marks` follow the name.
    pub(super) fn element_row(self, element: &Element, marks: Markup) -> Markup {
        let description = &element.definition.meaning.description;
        let uses = self.content.position(&element.name).map_or(0, |at| self.survey.uses[at].len());
        html! {
            tr {
                td {
                    (self.content.element_link(&element.name))
                    @if element.status != Status::Standard { " " (status(element.status)) }
                    (marks)
                    @if !description.is_empty() { small { (gist(description)) } }
                }
                td { code { (element.mnemonic.as_str()) } }
                td { (element.definition.attributes.summary()) }
                td.num { (number(uses)) }
            }
        }
    }
}

fn declarations(element: &Element) -> Markup {
    html! {
        dl {
            @for preview in previews(&element.mnemonic, &element.definition.attributes) {
                (fact(preview.title, Some(html! { code { (preview.declaration) } })))
            }
        }
    }
}
