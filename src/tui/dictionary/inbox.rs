//! Messages, and writing one.

use super::{Tab, items, listed};
use crate::model::{Message, Principal, Progress, Result, UserName, counted, when};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Kind, Listing, Register, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::dictionary::Received;

#[derive(Clone)]
pub struct Inbox;

impl Kind for Inbox {
    type Item = Received;
    const SCOPES: &'static [Scope] =
        &[Scope::Inbox, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "There are no messages.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Inbox.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Received>>> {
        let listing = |received: Received| {
            let Message { id, at, subject, is_read, .. } = received.message.clone();
            let listing = Listing::new(subject, "", received).key(format!("{id} {at}"));
            if is_read { listing } else { listing.note(Role::Marked, "new") }
                .note(Role::Dim, when(at))
        };
        Ok(workspace.inbox(true)?.into_iter().rev().map(listing).collect())
    }

    fn detail(&self, received: &Received, _: &Workspace, _: &Progress) -> Result<Sheet> {
        Ok(letter(&received.message))
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected()) {
            (Action::Accept, Some(received)) => {
                let received = received.clone();
                let mark = move |workspace: &Workspace, _: &_| {
                    workspace.mark_read(std::slice::from_ref(&received)).map(|()| received)
                };
                cx.work("Reading", mark, |cx, received| {
                    cx.announce_change();
                    Letter(received.message).open(cx);
                });
            }
            (Action::Reply, Some(received)) => reply(&received.message, cx),
            (Action::Note, _) => write_note(None, None, cx),
            (Action::MarkRead, _) => {
                let unread =
                    Vec::from_iter(register.all().filter(|it| !it.message.is_read).cloned());
                let said = format!("Marked {} as read.", counted(unread.len(), "message"));
                cx.change(
                    "Marking",
                    move |workspace| workspace.mark_read(&unread).map(|()| said),
                    |_| {},
                );
            }
            _ => return Tab::Inbox.act(action, cx),
        }
        true
    }
}

fn letter(Message { at, from, body, .. }: &Message) -> Sheet {
    let mut sheet = Sheet::of(Role::Dim, format!("From {from}, {}", when(*at)));
    sheet.text(Role::Text, body);
    sheet
}

#[derive(Clone)]
struct Letter(Message);

impl Subject for Letter {
    type Facts = ();
    const SCOPES: &'static [Scope] =
        &[Scope::Message, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = false;

    fn title(&self) -> String {
        self.0.subject.clone()
    }

    fn read(&self, _: &Workspace, _: &Progress) -> Result<((), Sheet)> {
        Ok(((), letter(&self.0)))
    }

    fn act(&self, (): &(), action: Action, cx: &mut Context) -> bool {
        (action == Action::Reply).then(|| reply(&self.0, cx)).is_some()
    }
}

fn reply(message: &Message, cx: &mut Context) {
    write_note(Some(message.from.clone()), Some(message.subject.clone()), cx);
}

/// To nobody in particular is to the administrators.
pub fn write_note(to: Option<UserName>, about: Option<String>, cx: &mut Context) {
    let form = Form::for_change("Send a note", |form| {
        let to = items(form.text("To")).into_iter().map(Principal::from).collect();
        let (about, text) = (form.parse("About")?, form.required("Note")?);
        Ok(move |workspace: &Workspace| {
            Ok(format!("Sent to {}.", listed(workspace.send_note(to, about, text)?)))
        })
    })
    .field("Note", "", "What you have to say.")
    .field("About", &about.unwrap_or_default(), "The element or the line that it concerns.")
    .field(
        "To",
        to.as_ref().map_or("", UserName::as_str),
        "Users or @groups. Empty is the administrators.",
    );
    cx.open(form);
}
