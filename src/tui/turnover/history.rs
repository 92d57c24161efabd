//! The versions of a production file.

use super::check_in::Review;
use crate::model::{IfdPath, Progress, Result, when};
use crate::tui::context::Context;
use crate::tui::difference;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Kind, Listing, Pager, Register, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::turnover::{FileVersion, Revision};

#[derive(Clone)]
pub struct History(pub IfdPath);

impl Kind for History {
    type Item = FileVersion;
    const SCOPES: &'static [Scope] = &[Scope::History, Scope::Movement, Scope::Text, Scope::Global];
    const WHEN_EMPTY: &'static str = "Only production files have versions.";

    fn title(&self) -> String {
        format!("History of {}", self.0)
    }

    fn caption(&self) -> Row {
        Row::of(Role::Heading, " Versions ")
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<FileVersion>>> {
        let listing = |version: FileVersion| {
            let FileVersion { number, at, by, kind, reason, .. } = version.clone();
            Listing::new(
                format!("{number}  {}  {kind}", when(at)),
                reason.unwrap_or_default(),
                version,
            )
            .note(Role::Dim, by)
        };
        Ok(workspace.file_history(&self.0)?.versions.into_iter().rev().map(listing).collect())
    }

    fn detail(&self, version: &FileVersion, workspace: &Workspace, _: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        sheet.fact("change id", version.change.as_deref().unwrap_or_default());
        match self.step_to(version.number) {
            Some([old, new]) => {
                let comparison = workspace.compare(old, new)?;
                difference::class(&comparison, &mut sheet);
                difference::text(&comparison, &mut sheet);
            }
            None => sheet.text(Role::Dim, "This is the first version."),
        }
        Ok(sheet)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        let Some(number) = register.selected().map(|version| version.number) else { return false };
        let (history, file) = (register.kind.clone(), register.kind.0.clone());
        match action {
            Action::Difference => difference::show(
                format!("What version {number} of {file} changed"),
                cx,
                move |workspace| {
                    let [old, new] =
                        history.step_to(number).unwrap_or([Revision::Version(&file, number); 2]);
                    workspace.compare(old, new)
                },
            ),
            Action::Compare => difference::show(
                format!("From version {number} to {file} as it is"),
                cx,
                move |workspace| {
                    workspace.compare(
                        Revision::Version(&file, number),
                        Revision::File(&workspace.on_disk(&file)?),
                    )
                },
            ),
            Action::Show => {
                let read = move |workspace: &Workspace, _: &_| {
                    let (source, _) = workspace.read_revision(Revision::Version(&file, number))?;
                    Ok(Pager::of_text(format!("{file}, version {number}"), source.text()))
                };
                cx.work("Reading", read, |cx, pager| cx.open(pager));
            }
            Action::BackOut => Review::BackOut(file, Some(number)).open(cx),
            Action::Approve => {
                ask_why(format!("Accept {file} as it is on disk"), cx, move |workspace, reason| {
                    Ok(match workspace.accept_drift(&file, reason)?.get(&file) {
                        Some(drift) => format!("Accepted that {file} was {drift}."),
                        None => format!("{file} was not changed outside ndd."),
                    })
                })
            }
            Action::Retire => ask_why(format!("Archive {file}"), cx, move |workspace, reason| {
                workspace.archive(&file, None, reason, false)?;
                Ok(format!("Archived {file}. Backing out brings it back."))
            }),
            _ => return false,
        }
        true
    }
}

impl History {
    fn step_to(&self, number: u32) -> Option<[Revision<'_>; 2]> {
        (number > 1).then(|| [number - 1, number].map(|number| Revision::Version(&self.0, number)))
    }
}

fn ask_why(
    title: String,
    cx: &mut Context,
    work: impl FnOnce(&Workspace, &str) -> Result<String> + Clone + Send + 'static,
) {
    let form = Form::for_change(title, move |form| {
        let (work, reason) = (work.clone(), form.required::<String>("Reason")?);
        Ok(move |workspace: &Workspace| work(workspace, &reason))
    });
    cx.open(form.field("Reason", "", "For the history."));
}
