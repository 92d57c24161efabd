//! The catalog: its entries, their links, and reports from any of them outward.

use super::element::tell_event;
use super::groups::GroupPage;
use super::{ElementPage, Tab, catalog_forms, confirm_removal, listed};
use crate::model::catalog::{CatalogEntry, EntryRef, Reached, Step, kind};
use crate::model::{Progress, Result};
use crate::tui::browser;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Kind, Listing, Register, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::catalog::{EntryDetails, Follow, ListEntries, Outward};

/// How many links a report of the neighbourhood follows.
const NEARBY: usize = 2;

#[derive(Clone)]
pub struct Catalog;

impl Kind for Catalog {
    type Item = EntryPage;
    const SCOPES: &'static [Scope] =
        &[Scope::Catalog, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "The catalog is empty. Records, tables and programs enter it \
                                      by themselves; add screens, reports and systems here.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Catalog.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<EntryPage>>> {
        workspace.refresh_usage(&Progress::default())?;
        let listing = |CatalogEntry { entry, description, .. }| {
            let text = format!("{:<10}{description}", format!("{} ", entry.kind()));
            Listing::new(entry.name(), text, EntryPage(entry.clone())).key(entry)
        };
        let all = ListEntries { kind: None, words: Vec::new() };
        Ok(workspace.catalog_entries(all)?.into_iter().map(listing).collect())
    }

    fn detail(
        &self,
        page: &EntryPage,
        workspace: &Workspace,
        progress: &Progress,
    ) -> Result<Sheet> {
        Ok(page.read(workspace, progress)?.1)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected().cloned()) {
            (Action::New, _) => catalog_forms::add(register.query().to_owned(), cx),
            (Action::Accept, Some(page)) => page.open(cx),
            (Action::Impact, Some(EntryPage(entry))) => Report { entry, is_impact: true }.open(cx),
            _ => return Tab::Catalog.act(action, cx),
        }
        true
    }
}

/// Goes to whatever a link ends at.
pub fn visit(entry: &EntryRef, cx: &mut Context) {
    match (entry.kind(), entry.name().parse(), entry.as_path()) {
        (kind::ELEMENT, Ok(name), _) => ElementPage(name).open(cx),
        (kind::GROUP, ..) => GroupPage(entry.name().to_owned()).open(cx),
        (.., Some(place)) => browser::show_place(place, cx),
        _ => EntryPage(entry.clone()).open(cx),
    }
}

fn named(entry: &EntryRef) -> Row {
    Row::of(Role::Info, format!("{} ", entry.kind())).and(Role::Text, entry.name())
}

/// Each with its owners, and the link by which it was reached.
pub fn list_reached(reached: &[Reached], sheet: &mut Sheet) {
    sheet.list(reached, |sheet, Reached { entry, owners, from, steps, .. }| {
        let before = steps.iter().rev().nth(1).map_or(from, |step| &step.entry);
        let owned = if owners.is_empty() {
            String::new()
        } else {
            format!("owned by {}; ", listed(owners))
        };
        let row =
            named(entry).padded(34).and(Role::Dim, format!(" {owned}through {}", before.name()));
        let entry = entry.clone();
        sheet.link(row, move |cx| visit(&entry, cx));
    });
}

/// An entry, or the catalog's links of an element, a group or a path.
#[derive(Clone)]
pub struct EntryPage(pub EntryRef);

impl Subject for EntryPage {
    type Facts = EntryDetails;
    const SCOPES: &'static [Scope] =
        &[Scope::Entry, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = true;

    fn title(&self) -> String {
        format!("Catalog: {} {}", self.0.kind(), self.0.name())
    }

    fn read(&self, workspace: &Workspace, _: &Progress) -> Result<(EntryDetails, Sheet)> {
        let details = workspace.catalog_entry(self.0.as_str())?;
        let CatalogEntry { description, attributes, .. } = &details.about;
        let mut sheet = Sheet::of(Role::Text, description);
        attributes.iter().for_each(|(name, value)| sheet.fact(name, value));
        sheet.gap();
        if details.links.is_empty() {
            sheet.text(Role::Dim, "It has no links.");
        }
        sheet.list(&details.links, |sheet, Step { verb, entry, .. }| {
            let (row, entry) = (Sheet::label(verb).join(named(entry)), entry.clone());
            sheet.link(row, move |cx| visit(&entry, cx));
        });
        if !details.history.is_empty() {
            sheet.heading("History");
            details.history.iter().rev().for_each(|event| tell_event(event, &mut sheet));
        }
        Ok((details, sheet))
    }

    fn act(&self, details: &EntryDetails, action: Action, cx: &mut Context) -> bool {
        let entry = self.0.clone();
        match action {
            Action::Add => catalog_forms::link(entry, cx),
            Action::Drop => catalog_forms::unlink(entry, &details.links, cx),
            Action::Impact => Report { entry, is_impact: true }.open(cx),
            Action::Show => Report { entry, is_impact: false }.open(cx),
            Action::Change | Action::Remove if !entry.is_entry() => {
                cx.warn(format!("The catalog holds only the links of this {}.", entry.kind()));
            }
            Action::Change => catalog_forms::edit(details.about.clone(), cx),
            Action::Remove => {
                let (what, said) = (format!("{entry} and its links"), format!("Removed {entry}."));
                let remove = move |workspace: &Workspace| {
                    workspace.remove_entry(entry.as_str(), None).map(|_| said)
                };
                confirm_removal(what, remove, Self::close, cx);
            }
            _ => return false,
        }
        true
    }
}

#[derive(Clone)]
struct Report {
    entry: EntryRef,
    /// As far as a change goes, rather than all that is near.
    is_impact: bool,
}

impl Subject for Report {
    type Facts = ();
    const SCOPES: &'static [Scope] =
        &[Scope::Page, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = true;

    fn title(&self) -> String {
        match self.is_impact {
            true => format!("What a change to {} touches", self.entry),
            false => format!("Within {NEARBY} links of {}", self.entry),
        }
    }

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<((), Sheet)> {
        workspace.refresh_usage(progress)?;
        let follow = if self.is_impact {
            Follow::Impact
        } else {
            Follow::Links { depth: NEARBY, verbs: Vec::new() }
        };
        let report = workspace.catalog_report(Outward {
            entry: self.entry.to_string(),
            follow,
            kinds: Vec::new(),
        })?;
        let mut sheet =
            Sheet::of(Role::Dim, if report.reached.is_empty() { "Nothing." } else { "" });
        list_reached(&report.reached, &mut sheet);
        Ok(((), sheet))
    }

    fn act(&self, (): &(), _: Action, _: &mut Context) -> bool {
        false
    }
}
