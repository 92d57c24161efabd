//! All about one element, and the steps of its life that start from there.

use super::approval::Approval;
use super::catalog::EntryPage;
use super::definition::{self, Of};
use super::{Errand, Search, write_note};
use crate::model::catalog::EntryRef;
use crate::model::{Element, ElementName, Event, Progress, Result, when};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::usage;
use crate::tui::widgets::{Form, Menu, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{Choice, ElementDetails, Pending, Versions};

#[derive(Clone)]
pub struct ElementPage(pub ElementName);

impl Subject for ElementPage {
    type Facts = Versions;
    const SCOPES: &'static [Scope] =
        &[Scope::Element, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = true;

    fn title(&self) -> String {
        format!("Element {}", self.0)
    }

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<(Versions, Sheet)> {
        let ElementDetails { versions, history, .. } = workspace.element(self.0.as_str())?;
        let Element { mnemonic, version, status, definition, successor, .. } = &versions.in_force;
        let mut sheet = Sheet::default();
        sheet.row(Row::of(Role::Heading, mnemonic.as_str()).and(
            Role::Text,
            format!("  {}, {status}, version {version}", definition.attributes.summary()),
        ));
        if let Some(successor) = successor.clone() {
            let row = Row::of(Role::Warning, format!("Use {successor} in its place."));
            sheet.link(row, move |cx| Self(successor.clone()).open(cx));
        }
        if let Some(Element { version, proposed_by, .. }) = versions.pending() {
            sheet.text(
                Role::Warning,
                format!("Version {version}, which {proposed_by} proposed, waits for a decision."),
            );
        }
        sheet.text(Role::Text, definition.meaning.description.replace('\n', " "));
        sheet.gap();
        sheet.append(definition::declarations(mnemonic, &definition.attributes));
        let uses = usage::of_element(&self.0, workspace, progress)?;
        sheet.heading(format!("Used by {}", usage::reach(&uses.found)));
        usage::items(&uses.found.files, &mut sheet);
        usage::users(&uses, &mut sheet);
        usage::touched(&workspace.reached_beyond(&uses.found)?, &mut sheet);
        sheet.section("Details", |sheet| definition::describe(definition, sheet));
        sheet.heading("Versions");
        sheet.rows(versions.all.iter().rev().map(version_row));
        sheet.heading("History");
        history.iter().rev().for_each(|event| tell_event(event, &mut sheet));
        Ok((versions, sheet))
    }

    fn act(&self, versions: &Versions, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Change => change(versions, cx),
            Action::Impact => what_if(versions.newest().clone(), cx),
            Action::Decide => match versions.pending().cloned() {
                Some(proposal) => {
                    let replaces = Some(versions.in_force.clone())
                        .filter(|old| old.version != proposal.version);
                    Approval(vec![Pending { proposal, replaces }].into()).open(cx);
                }
                None => cx.warn(format!("Nothing of {} waits for a decision.", self.0)),
            },
            Action::Show => EntryPage(EntryRef::element(&self.0)).open(cx),
            Action::Retire => retire(self.0.clone(), cx),
            Action::Merge => merge(self.0.clone(), cx),
            Action::Note => write_note(None, Some(self.0.to_string()), cx),
            _ => return false,
        }
        true
    }
}

/// Newest first, as `2 standard (alphanumeric 40), 1 standard (alphanumeric 35)`.
pub fn versions_in_brief(versions: &Versions) -> String {
    let brief = |it: &Element| {
        format!("version {} {} ({})", it.version, it.status, it.definition.attributes.summary())
    };
    super::listed(versions.all.iter().rev().map(brief))
}

fn version_row(
    Element { version, status, definition, proposed_by, proposed_at, .. }: &Element,
) -> Row {
    Row::of(
        Role::Text,
        format!("{version:>3}  {status:<9} {:<28}", definition.attributes.summary()),
    )
    .and(Role::Dim, format!(" {} {proposed_by}", when(*proposed_at)))
}

pub fn tell_event(Event { at, by, action, reason, .. }: &Event, sheet: &mut Sheet) {
    let reason = reason.as_ref().map(|reason| format!(": {}", reason.replace('\n', " ")));
    let said = format!("{by} {action}{}", reason.unwrap_or_default());
    sheet.hanging(Row::of(Role::Dim, format!("{}  ", when(*at))), Row::of(Role::Text, said));
}

pub fn change(versions: &Versions, cx: &mut Context) {
    let Element { name, mnemonic, definition, .. } = versions.newest().clone();
    let choice = Choice { name: name.to_string(), seen: Some(versions.latest()) };
    let form = Form::for_change(format!("Propose a change to {name}"), move |form| {
        let (choice, amendment, reason) =
            (choice.clone(), definition::amendment(form)?, form.parse("Reason")?);
        Ok(move |workspace: &Workspace| {
            let versions = workspace.propose_change(choice, amendment, reason)?;
            Ok(format!("Proposed version {} of {}.", versions.latest(), versions.in_force.name))
        })
    })
    .field("Reason", "", "Why it should change. The standard stands until this is approved.");
    cx.open(definition::editing(form, Of::Element, mnemonic, definition));
}

fn what_if(Element { name, mnemonic, definition, .. }: Element, cx: &mut Context) {
    let form =
        Form::new(format!("Try a change to {name}, without proposing it"), move |form, cx| {
            usage::Report::WhatIf(name.clone(), Box::new(definition::amendment(form)?)).open(cx);
            Ok(())
        });
    cx.open(definition::editing(form, Of::Element, mnemonic, definition));
}

const TOLD: &str = "For the history, and for the writers of the files that have it.";

fn retire(name: ElementName, cx: &mut Context) {
    let ask_why = |name: ElementName, successor: Option<String>, cx: &mut Context| {
        let favoured =
            successor.as_ref().map(|it| format!(" in favour of {it}")).unwrap_or_default();
        let form = Form::for_change(format!("Retire {name}{favoured}"), move |form| {
            let (name, successor, reason) =
                (name.to_string(), successor.clone(), form.parse("Reason")?);
            Ok(move |workspace: &Workspace| {
                Ok(format!("Retired {}.", workspace.retire(name, successor, reason)?.name))
            })
        });
        cx.open(form.field("Reason", "", TOLD));
    };
    let alone = name.clone();
    let menu = Menu::new(format!("Retire {name}"))
        .text(Role::Text, "The audit will point out the items that still have it.")
        .deed('s', "Choose its successor", move |cx| {
            cx.open(Search::choose(
                "",
                Errand::new(format!("for a successor to {name}"), move |cx, successor| {
                    ask_why(name, Some(successor.name.to_string()), cx);
                }),
            ));
        })
        .deed('n', "Retire it with none", move |cx| ask_why(alone, None, cx));
    cx.open(menu);
}

fn merge(duplicate: ElementName, cx: &mut Context) {
    let errand = Errand::new(format!("to merge {duplicate} into"), move |cx, survivor| {
        let (duplicate, survivor) = (duplicate.to_string(), survivor.name.to_string());
        let about =
            format!("{duplicate} is retired, and {survivor} takes over its aliases and keywords.");
        let form = Form::for_change(format!("Merge {duplicate} into {survivor}"), move |form| {
            let (duplicate, survivor, reason) =
                (duplicate.clone(), survivor.clone(), form.parse("Reason")?);
            Ok(move |workspace: &Workspace| {
                let merged = workspace.merge(duplicate.clone(), survivor, reason)?;
                Ok(format!("Merged {duplicate} into {}.", merged.name))
            })
        });
        cx.open(form.about(about).field("Reason", "", TOLD));
    });
    cx.open(Search::choose("", errand));
}
