//! Where-used and impact, with a link to every line that they name.

use std::collections::BTreeSet;
use std::fmt::Display;

use super::context::Context;
use super::dictionary::{catalog, listed};
use super::difference;
use super::editor::{self, Purpose};
use super::keys::{Action, Scope};
use super::screen::{Role, Row};
use super::widgets::{Sheet, Subject};
use crate::model::catalog::Reached;
use crate::model::{
    Amendment, Declared, ElementName, Error, FileUse, IfdPath, Principal, ProgramReach, Progress,
    Result, UseKind, WhereUsed, counted,
};
use crate::workspace::Workspace;
use crate::workspace::usage::{Effect, Impact, ItemImpact, Sought, Uses};

const PLACE_WIDTH: usize = 30;

pub fn of_element(name: &ElementName, workspace: &Workspace, progress: &Progress) -> Result<Uses> {
    workspace.where_used(Sought::Name(name.to_string(), Some(UseKind::Element)), progress)
}

/// `4 items in 3 files; 2 programs`.
pub fn reach(found: &WhereUsed) -> String {
    let items: usize = found.files.iter().map(|file| file.items.len()).sum();
    let files =
        found.files.iter().filter(|file| file.through.is_some() || found.kind != UseKind::File);
    let (files, programs) = (files.count(), counted(found.programs.len(), "program"));
    match (found.kind, counted(files, "file")) {
        (UseKind::File, _) if files == 0 => format!("{programs} to recompile"),
        (UseKind::File, files) => format!("{programs} to recompile; included by {files}"),
        (_, files) => format!("{} in {files}; {programs}", counted(items, "item")),
    }
}

/// A row about a line, which Enter opens if it is in this IFD.
fn line_link(
    at: impl Display,
    place: Option<IfdPath>,
    line: Option<u32>,
    about: Row,
    sheet: &mut Sheet,
) {
    let number = line.map(|line| format!(":{line}")).unwrap_or_default();
    let row = Row::of(Role::Info, format!("{at}{number} ")).padded(PLACE_WIDTH).join(about);
    match place {
        Some(place) => sheet.link(row, move |cx| {
            editor::open_place(place.clone(), Purpose::Line(line.unwrap_or(1)), cx)
        }),
        None => sheet.row(row),
    }
}

fn declaration(Declared { name, representation, .. }: &Declared) -> Row {
    Row::of(Role::Text, format!("{name} {representation}"))
}

pub fn items(files: &[FileUse], sheet: &mut Sheet) {
    let items = Vec::from_iter(
        files.iter().flat_map(|file| file.items.iter().map(move |item| (&file.at, &item.declared))),
    );
    sheet.list(&items, |sheet, (at, item)| {
        line_link(at, at.local().cloned(), Some(item.line), declaration(item), sheet)
    });
}

fn programs(programs: &[ProgramReach], sheet: &mut Sheet) {
    sheet.list(programs, |sheet, ProgramReach { at, through, line, .. }| {
        let how = through.as_ref().map(|file| format!("through {file}")).unwrap_or_default();
        line_link(
            at,
            at.local().and_then(|path| path.parse().ok()),
            *line,
            Row::of(Role::Dim, how),
            sheet,
        );
    });
}

fn people(people: &BTreeSet<Principal>, failures: &[Error], sheet: &mut Sheet) {
    sheet.gap();
    sheet.fact("whom to tell", listed(people));
    sheet
        .list(failures, |sheet, failure| sheet.text(Role::Warning, format!("Left out: {failure}")));
}

/// The files that only include it, and the programs.
pub fn users(Uses { found, failures }: &Uses, sheet: &mut Sheet) {
    let including = Vec::from_iter(
        found.files.iter().filter_map(|file| Some((&file.at, file.through.as_ref()?))),
    );
    if !including.is_empty() || !found.programs.is_empty() {
        sheet.heading("Included by");
    }
    sheet.list(&including, |sheet, (at, through)| {
        line_link(
            at,
            at.local().cloned(),
            None,
            Row::of(Role::Dim, format!("through {through}")),
            sheet,
        );
    });
    programs(&found.programs, sheet);
    people(&found.people, failures, sheet);
}

pub fn impact(impact: &Impact, sheet: &mut Sheet) {
    sheet.heading(format!("Impact on {}", impact.element));
    sheet.text(Role::Text, impact.summary());
    sheet.list(&impact.files, |sheet, file| {
        for ItemImpact { declared, effect, expected } in &file.items {
            let (role, verdict) = match effect {
                Effect::StopsComplying => (Role::Error, format!(" must become {expected}")),
                Effect::StillDiffers => (Role::Warning, " differs already".to_owned()),
                Effect::StartsComplying => (Role::Good, " then complies".to_owned()),
                Effect::Waived => (Role::Dim, " is waived".to_owned()),
            };
            let about = Row::of(Role::Text, declared.name.as_str()).and(role, verdict);
            line_link(&file.path, Some(file.path.clone()), Some(declared.line), about, sheet);
        }
        let changes = file.records.iter().chain(&file.moved);
        sheet.rows(
            changes.map(|change| Row::of(Role::Text, "    ").join(difference::entry_row(change))),
        );
    });
    if !impact.elsewhere.is_empty() {
        sheet.heading("In other IFDs");
        items(&impact.elsewhere, sheet);
    }
    if !impact.programs.is_empty() {
        sheet.heading("Programs to recompile");
        programs(&impact.programs, sheet);
    }
    people(&impact.people, &impact.failures, sheet);
    touched(&impact.catalog, sheet);
}

/// The screens, reports and systems of the catalog that a change reaches.
pub fn touched(reached: &[Reached], sheet: &mut Sheet) {
    sheet.section("Touched in the catalog", |sheet| catalog::list_reached(reached, sheet));
}

#[derive(Clone)]
pub enum Report {
    /// Who includes a file, and what it includes.
    File(IfdPath),
    /// The impact of a change that nobody has proposed yet.
    WhatIf(ElementName, Box<Amendment>),
}

impl Subject for Report {
    type Facts = ();
    const SCOPES: &'static [Scope] =
        &[Scope::Page, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = true;

    fn title(&self) -> String {
        match self {
            Self::File(file) => format!("Where {file} is used"),
            Self::WhatIf(name, _) => format!("If {name} changed"),
        }
    }

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<((), Sheet)> {
        let mut sheet = Sheet::default();
        match self {
            Self::File(file) => {
                let uses = workspace.file_impact(file, progress)?;
                sheet.fact("a change means", reach(&uses.found));
                users(&uses, &mut sheet);
                if !uses.found.includes.is_empty() {
                    sheet.heading("It includes");
                }
                sheet.list(&uses.found.includes, |sheet, included| {
                    let name =
                        included.file.as_ref().map_or(included.member.as_str(), IfdPath::as_str);
                    let by = included
                        .by
                        .as_ref()
                        .filter(|_| !included.is_direct)
                        .map(|by| format!("through {by}"));
                    line_link(
                        name,
                        included.file.clone(),
                        None,
                        Row::of(Role::Dim, by.unwrap_or_default()),
                        sheet,
                    );
                });
                touched(&workspace.reached_beyond(&uses.found)?, &mut sheet);
            }
            Self::WhatIf(name, amendment) => {
                let found = workspace.impact(name.as_str(), amendment, progress)?;
                sheet.fact("changes", found.changes.join("\n"));
                impact(&found, &mut sheet);
            }
        }
        Ok(((), sheet))
    }

    fn act(&self, (): &(), _: Action, _: &mut Context) -> bool {
        false
    }
}
