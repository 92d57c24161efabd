//! Adding, editing and linking the catalog's entries.

use super::catalog::EntryPage;
use super::{Errand, Search};
use crate::model::catalog::{CatalogEntry, Direction, EntryRef, EntryType, Step, Values, kind};
use crate::model::{IfdPath, Result};
use crate::tui::context::Context;
use crate::tui::widgets::{Choice, Form, FormField, Picker, Subject};
use crate::workspace::Workspace;
use crate::workspace::catalog::{AddEntry, EditEntry, ListEntries};

/// Attributes are in lower case, so that none can have these labels.
const NAME: &str = "Name";
const DESCRIPTION: &str = "Description";
/// Of the types that a verb can lead to.
const MOST_NAMED: usize = 5;

fn with_fields(
    form: Form,
    entry_type: &EntryType,
    name: &str,
    description: &str,
    values: &Values,
) -> Form {
    let form = form.field(NAME, name, &entry_type.description).field(
        DESCRIPTION,
        description,
        "What it is for.",
    );
    let fields = entry_type.attributes.iter().map(|attribute| {
        let value = values.get(&attribute.name).map_or("", String::as_str);
        let choices = [String::new()].into_iter().chain(attribute.choices.clone());
        match attribute.choices.is_empty() {
            true => FormField::text(&attribute.name, value, attribute.summary()),
            false => FormField::one_of(&attribute.name, choices.collect(), value),
        }
    });
    fields.fold(form, Form::with)
}

/// Only what was typed, so that two people's edits do not undo each other.
fn typed_values(form: &Form, entry_type: &EntryType) -> Values {
    let names = entry_type.attributes.iter().map(|attribute| &attribute.name);
    names.filter_map(|name| Some((name.clone(), form.typed(name)?.to_owned()))).collect()
}

pub fn add(name: String, cx: &mut Context) {
    let ask = move |cx: &mut Context, entry_type: EntryType| {
        let of = entry_type.clone();
        let form = Form::for_change(format!("New {}", of.name), move |form| {
            let entry = EntryRef::new(&of.name, form.text(NAME))?;
            let new = AddEntry {
                entry,
                description: form.text(DESCRIPTION).to_owned(),
                attributes: typed_values(form, &of),
            };
            Ok(move |workspace: &Workspace| {
                Ok(format!("Added {}.", workspace.add_entry(new)?.about.entry))
            })
        });
        cx.open(with_fields(form, &entry_type, &name, "", &Values::new()));
    };
    cx.work(
        "Reading the types",
        |workspace, _| workspace.catalog_schema(),
        |cx, schema| {
            let choice = |entry_type: EntryType| Choice::new(entry_type.name.clone(), entry_type);
            cx.open(Picker::new(
                "The type of the new entry",
                schema.types.into_iter().map(choice).collect(),
                ask,
            ));
        },
    );
}

pub fn edit(CatalogEntry { entry, description, attributes, .. }: CatalogEntry, cx: &mut Context) {
    let kind = entry.kind().to_owned();
    let read =
        move |workspace: &Workspace, _: &_| workspace.catalog_schema()?.entry_type(&kind).cloned();
    cx.work("Reading the type", read, move |cx, entry_type| {
        let (of, edited) = (entry_type.clone(), entry.to_string());
        let form = Form::new(format!("Edit {entry}"), move |form, cx| {
            let typed = |label| form.typed(label).map(str::to_owned);
            let edit = EditEntry {
                entry: edited.clone(),
                name: typed(NAME),
                description: typed(DESCRIPTION),
                attributes: typed_values(form, &of),
                reason: None,
            };
            // The page is opened anew, since the entry may have another name.
            cx.work(
                "Storing",
                |workspace, _| workspace.edit_entry(edit),
                |cx, details| {
                    cx.say(format!("Stored {}.", details.about.entry));
                    cx.announce_change();
                    cx.close();
                    EntryPage::close_then(cx, |cx| EntryPage(details.about.entry).open(cx));
                },
            );
            Ok(())
        });
        cx.open(with_fields(form, &entry_type, entry.name(), &description, &attributes));
    });
}

/// Offers only the verbs, and then only the ends, that the catalog allows.
pub fn link(subject: EntryRef, cx: &mut Context) {
    cx.work(
        "Reading the links",
        |workspace, _| workspace.catalog_schema(),
        |cx, schema| {
            let mut verbs = Vec::new();
            for relationship in &schema.relationships {
                for way in Direction::ALL {
                    let ends = [&relationship.from, &relationship.to];
                    let [near, far] =
                        if *way == Direction::Forward { ends } else { [ends[1], ends[0]] };
                    if admits(near, subject.kind()) {
                        let verb = relationship.verb(*way).to_owned();
                        let more = if far.len() > MOST_NAMED { " …" } else { "" };
                        let note = super::listed(far.iter().take(MOST_NAMED)) + more;
                        verbs.push(Choice::new(verb.clone(), (verb, far.clone())).note(note));
                    }
                }
            }
            let title = format!("{subject} …");
            cx.open(Picker::new(title, verbs, |cx, (verb, kinds)| {
                choose_end(subject, verb, kinds, cx)
            }));
        },
    );
}

fn admits(kinds: &[String], kind: &str) -> bool {
    kinds.is_empty() || kinds.iter().any(|allowed| allowed == kind)
}

/// `None` stands for the elements, which are too many for a list.
fn ends(workspace: &Workspace, kinds: &[String]) -> Result<Vec<Choice<Option<EntryRef>>>> {
    let entries = workspace.catalog_entries(ListEntries { kind: None, words: Vec::new() })?;
    let mut ends = Vec::from_iter(entries.into_iter().map(|it| it.entry));
    for summary in workspace.groups()? {
        ends.push(EntryRef::new(kind::GROUP, &summary.group.name)?);
    }
    let contents = workspace.walk(&[IfdPath::default()])?;
    let places =
        contents.directories.iter().chain(&contents.files).filter(|place| !place.is_anchor());
    ends.extend(places.map(EntryRef::path));
    ends.retain(|end| admits(kinds, end.kind()));
    let element =
        admits(kinds, kind::ELEMENT).then(|| Choice::new("an element of the dictionary …", None));
    Ok(element
        .into_iter()
        .chain(ends.into_iter().map(|end| Choice::new(end.to_string(), Some(end))))
        .collect())
}

fn choose_end(subject: EntryRef, verb: String, kinds: Vec<String>, cx: &mut Context) {
    let title = format!("{subject} {verb} …");
    let join = move |cx: &mut Context, object: EntryRef| {
        let work = move |workspace: &Workspace| {
            workspace.link_entries(subject.as_str(), &verb, &[object.to_string()], None)?;
            Ok(format!("Linked: {subject} {verb} {object}."))
        };
        cx.change("Linking", work, |_| {});
    };
    cx.work(
        "Listing",
        move |workspace, _| ends(workspace, &kinds),
        move |cx, ends| {
            cx.open(Picker::new(title.clone(), ends, move |cx, end| match end {
                Some(end) => join(cx, end),
                None => {
                    let errand = Errand::new(format!("for {title}"), |cx, it| {
                        join(cx, EntryRef::element(&it.name))
                    });
                    cx.open(Search::choose("", errand));
                }
            }));
        },
    );
}

pub fn unlink(subject: EntryRef, links: &[Step], cx: &mut Context) {
    let made = links.iter().filter(|step| !step.automatic);
    let choices = Vec::from_iter(
        made.map(|step| Choice::new(format!("{} {}", step.verb, step.entry), step.clone())),
    );
    if choices.is_empty() {
        return cx.warn("It has no links but those that ndd reads from the files.");
    }
    cx.open(Picker::new("Remove a link", choices, |cx, Step { verb, entry, .. }| {
        let work = move |workspace: &Workspace| {
            workspace.unlink_entries(subject.as_str(), &verb, &[entry.to_string()], None)?;
            Ok(format!("Unlinked: {subject} {verb} {entry}."))
        };
        cx.change("Unlinking", work, |_| {});
    }));
}
