//! What waits for a decision, and deciding on it with the impact in view.

use std::sync::Arc;

use super::definition::{self, Of};
use super::{Tab, listed, write_note};
use crate::model::{Amendment, Element, Progress, Result, Topic, counted, when};
use crate::naming::differences;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::usage;
use crate::tui::widgets::{Form, Kind, Listing, Register, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{Choice, Pending};

/// Approves or rejects, with edits and a reason.
type Decide = fn(&Workspace, Vec<Choice>, Amendment, Option<String>) -> Result<Vec<Element>>;

#[derive(Clone)]
pub struct Proposals;

impl Kind for Proposals {
    type Item = Pending;
    const SCOPES: &'static [Scope] =
        &[Scope::Proposals, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "Nothing waits for a decision.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Proposals.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Pending>>> {
        let listing = |pending: Pending| {
            let (name, by) = (pending.proposal.name.clone(), pending.proposal.proposed_by.clone());
            Listing::new(name, gist(&pending), pending).note(Role::Dim, by)
        };
        Ok(workspace.pending()?.into_iter().map(listing).collect())
    }

    fn detail(&self, pending: &Pending, workspace: &Workspace, _: &Progress) -> Result<Sheet> {
        proposal(pending, workspace)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Accept if register.targets().is_empty() => {}
            Action::Accept => Approval(register.targets().into()).open(cx),
            _ => return Tab::Proposals.act(action, cx),
        }
        true
    }
}

fn gist(Pending { proposal, replaces }: &Pending) -> String {
    match replaces {
        Some(old) => differences(&old.definition, &proposal.definition).join("; "),
        None => format!("new: {}", proposal.definition.attributes.summary()),
    }
}

fn proposal(Pending { proposal, replaces }: &Pending, workspace: &Workspace) -> Result<Sheet> {
    let Element { name, mnemonic, version, definition, proposed_by, proposed_at, .. } = proposal;
    let mut sheet = Sheet::default();
    sheet
        .fact("proposed", format!("version {version}, by {proposed_by} on {}", when(*proposed_at)));
    let last_step = workspace
        .element(name.as_str())?
        .history
        .into_iter()
        .rfind(|it| it.topic == Topic::Element);
    sheet.fact("reason", last_step.and_then(|event| event.reason).unwrap_or_default());
    match replaces {
        Some(old) => sheet.fact("changes", differences(&old.definition, definition).join("\n")),
        None => {
            sheet.fact("new element", definition.attributes.summary());
            sheet.fact("description", definition.meaning.description.replace('\n', " "));
        }
    }
    if replaces.is_none() {
        sheet.append(definition::declarations(mnemonic, &definition.attributes));
    }
    Ok(sheet)
}

/// The approval screen, for one proposal or several.
#[derive(Clone)]
pub struct Approval(pub Arc<[Pending]>);

impl Approval {
    fn what(&self) -> String {
        match &*self.0 {
            [Pending { proposal, .. }] => {
                format!("version {} of {}", proposal.version, proposal.name)
            }
            all => counted(all.len(), "proposal"),
        }
    }

    fn choices(&self) -> Vec<Choice> {
        self.0.iter().map(|pending| Choice::from(&pending.proposal)).collect()
    }

    /// The form and the screen close together once the decision is made.
    fn form(&self, deed: &'static str, decide: Decide) -> Form {
        let approval = self.clone();
        Form::new(format!("{deed} {}", self.what()), move |form, cx| {
            let (choices, edits, reason) =
                (approval.choices(), definition::amendment(form)?, form.parse("Reason")?);
            let work = move |workspace: &Workspace| {
                Ok(match &decide(workspace, choices, edits, reason)?[..] {
                    [Element { name, version, status, .. }] => {
                        format!("Version {version} of {name} is {status}.")
                    }
                    all => format!("Decided on {}.", counted(all.len(), "proposal")),
                })
            };
            cx.change("Deciding", work, |cx| {
                cx.close();
                Self::close(cx);
            });
            Ok(())
        })
        .field("Reason", "", "For the history and the proposer.")
    }
}

impl Subject for Approval {
    type Facts = ();
    const SCOPES: &'static [Scope] =
        &[Scope::Approval, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = false;

    fn title(&self) -> String {
        format!("Decide on {}", self.what())
    }

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<((), Sheet)> {
        let mut sheet = Sheet::default();
        match &*self.0 {
            [pending] => sheet = proposal(pending, workspace)?,
            all => sheet.list(all, |sheet, pending| {
                let name = Row::of(Role::Text, format!("{} ", pending.proposal.name));
                sheet.row(name.padded(32).and(Role::Info, gist(pending).replace('\n', " ")));
            }),
        }
        let impacts = match &*self.0 {
            [Pending { proposal, replaces: None }] => {
                let found = usage::of_element(&proposal.name, workspace, progress)?.found;
                sheet.heading(format!("Used already by {}", usage::reach(&found)));
                usage::items(&found.files, &mut sheet);
                Vec::new()
            }
            [Pending { proposal, .. }] => {
                vec![workspace.impact(proposal.name.as_str(), &Amendment::default(), progress)?]
            }
            _ => workspace.approval_impacts(&self.choices(), &Amendment::default(), progress)?,
        };
        if impacts.is_empty() && self.0.len() > 1 {
            sheet.gap();
            sheet.text(Role::Good, "No standard changes, so no item stops complying.");
        }
        impacts.iter().for_each(|impact| usage::impact(impact, &mut sheet));
        if let [Pending { proposal, replaces: None }] = &*self.0 {
            sheet.section("Details", |sheet| definition::describe(&proposal.definition, sheet));
        }
        Ok(((), sheet))
    }

    fn act(&self, (): &(), action: Action, cx: &mut Context) -> bool {
        match (action, &*self.0) {
            (Action::Approve, _) => cx.open(self.form("Approve", Workspace::approve)),
            (Action::Reject, _) => cx.open(self.form("Reject", |workspace, choices, _, reason| {
                workspace.reject(choices, reason.unwrap_or_default())
            })),
            (Action::Change, [Pending { proposal, .. }]) => {
                let Element { mnemonic, definition, .. } = proposal.clone();
                let form = self.form("Edit and approve", Workspace::approve);
                cx.open(definition::editing(form, Of::Element, mnemonic, definition));
            }
            (Action::Note, [Pending { proposal, .. }]) => {
                write_note(Some(proposal.proposed_by.clone()), Some(proposal.name.to_string()), cx);
            }
            (Action::SendImpact, [Pending { proposal, .. }]) => {
                let name = proposal.name.clone();
                let send = move |workspace: &Workspace, progress: &Progress| {
                    workspace.send_impact(&workspace.impact(
                        name.as_str(),
                        &Amendment::default(),
                        progress,
                    )?)
                };
                cx.work("Sending the impact", send, |cx, to| {
                    cx.say(format!("Sent the impact to {}.", listed(to)))
                });
            }
            (Action::Change | Action::Note | Action::SendImpact, _) => {
                cx.warn("That is for one proposal at a time.")
            }
            _ => return false,
        }
        true
    }
}
