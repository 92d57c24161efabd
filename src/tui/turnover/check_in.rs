//! A change to production, with its difference, audit and impact in view.

use std::sync::Arc;

use crate::model::{DirectoryClass, Error, IfdPath, Progress, Result};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row, severity_mark, verdict};
use crate::tui::widgets::{Choice, Form, Picker, Sheet, Subject};
use crate::tui::{difference, usage};
use crate::workspace::Workspace;
use crate::workspace::turnover::Turnover;

const AGREED: &str = "Break it";

/// Asks where a file that was never checked out is to go, if there is a choice.
pub fn ask(file: IfdPath, cx: &mut Context) {
    let looked_at = file.clone();
    let ways = move |workspace: &Workspace, _: &_| {
        let mut directories = workspace.directories()?;
        directories.retain(|directory| directory.class == DirectoryClass::Production);
        let is_settled = directories.iter().any(|directory| looked_at.is_within(&directory.path))
            || workspace.checkout_of(&workspace.on_disk(&looked_at)?)?.is_some();
        let choice = |path: IfdPath| Choice::new(path.to_string(), path);
        Ok(Vec::from_iter(
            directories.into_iter().filter(|_| !is_settled).map(|it| choice(it.path)),
        ))
    };
    cx.work("Looking", ways, |cx, ways| match ways.len() {
        0 | 1 => Review::CheckIn(file, None).open(cx),
        _ => cx.open(Picker::new("Check in to", ways, |cx, to| {
            Review::CheckIn(file, Some(to)).open(cx)
        })),
    });
}

#[derive(Clone)]
pub enum Review {
    /// A file, and the production directory that it is to go to.
    CheckIn(IfdPath, Option<IfdPath>),
    /// A production file, and the version to bring back.
    BackOut(IfdPath, Option<u32>),
}

impl Subject for Review {
    type Facts = Arc<Turnover>;
    const SCOPES: &'static [Scope] =
        &[Scope::Turnover, Scope::Letters, Scope::Movement, Scope::Global];
    const FOLLOWS_CHANGES: bool = false;

    fn title(&self) -> String {
        match self {
            Self::CheckIn(file, _) => format!("Check in {file}"),
            Self::BackOut(file, None) => format!("Back out the last change to {file}"),
            Self::BackOut(file, Some(number)) => format!("Back {file} out to version {number}"),
        }
    }

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<(Self::Facts, Sheet)> {
        let turnover = match self {
            Self::CheckIn(file, to) => {
                let to = to.as_ref().map(|to| workspace.on_disk(to)).transpose()?;
                workspace.prepare_checkin(&workspace.on_disk(file)?, to.as_deref(), progress)?
            }
            Self::BackOut(file, number) => workspace.prepare_backout(file, *number, progress)?,
        };
        let Turnover { path, is_new, comparison, audit, impact, warnings, .. } = &turnover;
        let mut sheet = Sheet::default();
        if let Err(refusal) = turnover.verdict(true) {
            sheet.hanging(Sheet::label("refused"), Row::of(Role::Error, refusal.to_string()));
        }
        sheet.fact(if *is_new { "new file" } else { "replaces" }, path);
        difference::class(comparison, &mut sheet);
        sheet.fact("audit", audit.as_ref().map_or("none".to_owned(), |it| verdict(&it.summary)));
        sheet.fact(
            "impact",
            match impact {
                Some(uses) => usage::reach(&uses.found),
                None if *is_new => String::new(),
                None => "not known".to_owned(),
            },
        );
        for warning in warnings {
            sheet.hanging(Sheet::label("warning"), Row::of(Role::Warning, warning.to_string()));
        }
        sheet.gap();
        difference::text(comparison, &mut sheet);
        difference::layout(comparison, &mut sheet);
        if let Some(uses) = impact {
            usage::users(uses, &mut sheet);
            // Production can change while the DED is down, so the page must do without it.
            usage::touched(&workspace.reached_beyond(&uses.found).unwrap_or_default(), &mut sheet);
        }
        if let Some(findings @ [_, ..]) = audit.as_ref().map(|audit| audit.findings()) {
            sheet.heading("Findings");
            sheet.list(findings, |sheet, finding| {
                let lead = severity_mark(Some(finding.severity))
                    .and(Role::Dim, format!("{:>5}  ", finding.line));
                sheet.hanging(lead, Row::of(Role::Text, &finding.message));
            });
        }
        Ok((Arc::new(turnover), sheet.without_links()))
    }

    fn act(&self, turnover: &Self::Facts, action: Action, cx: &mut Context) -> bool {
        match turnover.verdict(true) {
            _ if action != Action::Accept => return false,
            Ok(()) => cx.open(form(self.title(), turnover.clone())),
            Err(refusal) => cx.abandon(&refusal),
        }
        true
    }
}

fn form(title: String, turnover: Arc<Turnover>) -> Form {
    let harm = turnover.verdict(false).err();
    let form = Form::new(title, move |form, cx| {
        let (reason, change) = (form.required::<String>("Reason")?, form.parse("Change id")?);
        let (turnover, may_break) = (turnover.clone(), form.text(AGREED) == "yes");
        turnover
            .verdict(may_break)
            .map_err(|it| it.hint(format!("if that is meant, set '{AGREED}' to yes")))?;
        let work = move |workspace: &Workspace| {
            let version = workspace.turn_over(&turnover, &reason, change, may_break)?;
            Ok(format!("{} is now at version {}.", turnover.path, version.number))
        };
        cx.change("Changing production", work, |cx| {
            cx.close();
            Review::close(cx);
        });
        Ok(())
    });
    let mut form = form.field("Reason", "", "Why it changes, for the history.");
    if let Some(Error { message, .. }) = harm {
        form.above = Sheet::of(Role::Warning, format!("Take care, {message}."));
        form = form.one_of(AGREED, &["no", "yes"], &"no");
    }
    form.field("Change id", "", "Your shop's number for the change. Empty keeps the check-out's.")
}
