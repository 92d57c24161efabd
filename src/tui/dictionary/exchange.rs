//! The dictionary going out to a file, and coming in from one.

use std::path::PathBuf;

use crate::model::{ErrorKind, Progress, Result, counted};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{ExportKind, ImportChange, ImportOptions};
use crate::workspace::session::write_export;

const FILE_HELP: &str = "Its path on disk, from where you started ndd.";
const KINDS: [(&str, ExportKind, &str); 3] = [
    ("all, as TOML", ExportKind::Toml, "dictionary.toml"),
    ("elements, as CSV", ExportKind::ElementsCsv, "elements.csv"),
    ("words, as CSV", ExportKind::WordsCsv, "words.csv"),
];

pub fn export(cx: &mut Context) {
    let chosen = |form: &Form| {
        KINDS.into_iter().find(|(label, ..)| *label == form.text("What")).unwrap_or(KINDS[0])
    };
    let form = Form::for_change("Export", move |form| {
        let ((_, kind, _), file) = (chosen(form), form.required::<PathBuf>("File")?);
        let may_replace = form.text("Replace") == "yes";
        Ok(move |workspace: &Workspace| {
            let written = write_export(&file, &workspace.export(kind)?, may_replace)?;
            Ok(format!("Wrote {}.", written.display()))
        })
    })
    .one_of("What", &KINDS.map(|(label, ..)| label), &"")
    .field("File", "", FILE_HELP)
    .one_of("Replace", &["no", "yes"], &"no")
    .watched(0, move |form, _| form.suggest("File", chosen(form).2));
    cx.open(form);
}

pub fn import(cx: &mut Context) {
    let form = Form::new("Import", |form, cx| {
        Import(form.required("File")?).open(cx);
        Ok(())
    });
    cx.open(
        form.about("You see what would change before anything does.").field("File", "", FILE_HELP),
    );
}

/// What a file would change, or each of its bad lines.
#[derive(Clone)]
struct Import(PathBuf);

impl Subject for Import {
    /// Whether there is something to import.
    type Facts = bool;
    const SCOPES: &'static [Scope] =
        &[Scope::Import, Scope::Letters, Scope::Movement, Scope::Global];
    const FOLLOWS_CHANGES: bool = false;

    fn title(&self) -> String {
        format!("Import {}", self.0.display())
    }

    fn read(&self, workspace: &Workspace, _: &Progress) -> Result<(bool, Sheet)> {
        let rehearsal = ImportOptions { dry_run: true, ..ImportOptions::default() };
        let changes = match workspace.import(&self.0, rehearsal) {
            Err(refusal) if refusal.kind == ErrorKind::Refused => {
                return Ok((false, Sheet::of(Role::Error, refusal)));
            }
            changes => changes?,
        };
        let mut sheet = Sheet::default();
        sheet.heading(format!("It would make {}", counted(changes.len(), "change")));
        sheet.list(&changes, |sheet, ImportChange { topic, name, action }| {
            let said = Row::of(Role::Text, format!("{name}: ")).and(Role::Info, action);
            sheet.hanging(Sheet::label(&topic.to_string()), said);
        });
        Ok((!changes.is_empty(), sheet))
    }

    fn act(&self, has_changes: &bool, action: Action, cx: &mut Context) -> bool {
        let file = self.0.clone();
        let work = move |workspace: &Workspace| {
            let changes = workspace.import(&file, ImportOptions::default())?;
            Ok(format!("Made {}.", counted(changes.len(), "change")))
        };
        match action {
            Action::Accept if *has_changes => {
                cx.change("Importing", work, |cx| cx.close_then(Context::close))
            }
            Action::Accept => cx.close(),
            _ => return false,
        }
        true
    }
}
