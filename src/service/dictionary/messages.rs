//! Telling people what happened, and their reading it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::model::{Error, Mail, Message, Principal, Result, Role, Topic};
use crate::service::{Access, Context, Home, Request, Right};

const LONGEST_NOTE: usize = 10_000;
const LONGEST_SUBJECT: usize = 72;

/// An IFD that uses another's DED has messages in both databases. These say which one is asked.
pub const DED: bool = false;
pub const IFD: bool = true;

impl Context<'_> {
    /// Puts a message in inboxes, and in the outbox where mail is set up. It is undone with the
    /// request, and mailed only after the commit.
    pub fn notify(
        &self,
        recipients: impl IntoIterator<Item = Principal>,
        subject: impl ToString,
        body: impl ToString,
    ) -> Result<()> {
        let recipients: Vec<Principal> = recipients.into_iter().collect();
        if recipients.is_empty() {
            return Ok(());
        }
        let (subject, body, from) =
            (subject.to_string(), body.to_string(), self.caller.user.clone());
        let message = Message { id: 0, at: self.now, from, subject, body, is_read: false };
        self.ded.post(&message, &recipients, self.ifd.tree.sendmail.is_some())
    }

    pub fn administrators(&self) -> Result<Vec<Principal>> {
        self.ded.holders_of(Role::Administrator)
    }
}

/// The caller's own messages, oldest first.
#[derive(Serialize, Deserialize)]
pub struct ReadInbox<const AT_IFD: bool> {
    pub with_read: bool,
}

impl<const AT_IFD: bool> Request for ReadInbox<AT_IFD> {
    const NAME: &'static str = if AT_IFD { "read-ifd-inbox" } else { "read-inbox" };
    const HOME: Home = if AT_IFD { Home::Ifd } else { Home::Ded };
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Message>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, caller, .. }: &mut Context) -> Result<Vec<Message>> {
        let mut principals = ded.recipients()?;
        principals.retain(|principal| caller.is(principal));
        ded.inbox(&caller.user, &principals, self.with_read)
    }
}

/// For the caller alone: others in a group still see them as new.
#[derive(Serialize, Deserialize)]
pub struct MarkRead<const AT_IFD: bool> {
    pub ids: Vec<i64>,
}

impl<const AT_IFD: bool> Request for MarkRead<AT_IFD> {
    const NAME: &'static str = if AT_IFD { "mark-ifd-read" } else { "mark-read" };
    const HOME: Home = if AT_IFD { Home::Ifd } else { Home::Ded };
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<()> {
        context.ded.mark_read(&context.caller.user, &self.ids)
    }
}

#[derive(Serialize, Deserialize)]
pub struct SendNote {
    /// With none, the administrators.
    pub to: Vec<Principal>,
    /// An element, or a file and line.
    pub about: Option<String>,
    pub text: String,
}

impl Request for SendNote {
    const NAME: &'static str = "send-note";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Vec<Principal>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Principal>> {
        let text = self.text.trim();
        if text.is_empty() || text.chars().count() > LONGEST_NOTE {
            return Err(Error::invalid(format!("a note has 1 to {LONGEST_NOTE} characters"))
                .hint("say in a few lines what you need"));
        }
        // Otherwise a note would be a way to make the service mail any address at all.
        if let Some(stranger) = self.to.iter().find(|to| !is_account(to)) {
            return Err(Error::not_found(format!(
                "there is no account or group {stranger} on the DED's host"
            ))
            .hint("give a login name, or @GROUP"));
        }
        let to = if self.to.is_empty() { context.administrators()? } else { self.to };
        let topic = self.about.as_deref().unwrap_or(text).lines().next().unwrap_or_default();
        let topic: String = topic.chars().take(LONGEST_SUBJECT).collect();
        context.notify(to.clone(), format!("Note from {}: {topic}", context.caller.user), text)?;
        Ok(to)
    }
}

fn is_account(principal: &Principal) -> bool {
    match principal {
        Principal::User(user) => uzers::get_user_by_name(user.as_str()).is_some(),
        Principal::Group(group) => uzers::get_group_by_name(group).is_some(),
    }
}

/// With no command, messages stay in the inbox alone.
#[derive(Serialize, Deserialize)]
pub struct SetSendmail {
    pub command: Option<String>,
}

impl Request for SetSendmail {
    const NAME: &'static str = "set-sendmail";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        self.command.as_deref().map(super::mail::command_of).transpose()?;
        let action =
            format!("set the sendmail command to {}", self.command.as_deref().unwrap_or("none"));
        context.record(Topic::Dictionary, "mail", action, None)?;
        context.ded.hasten_mail()?;
        context.ifd.tree.sendmail = self.command;
        context.ifd.save()
    }
}

/// The mail that has not been delivered.
#[derive(Serialize, Deserialize)]
pub struct ReadOutbox {}

impl Request for ReadOutbox {
    const NAME: &'static str = "read-outbox";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Mail>;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Vec<Mail>> {
        context.ded.outbox(Timestamp::MAX, u32::MAX)
    }
}

/// Makes failed mail due; like every change, it is followed by a round of deliveries.
#[derive(Serialize, Deserialize)]
pub struct RetryMail {}

impl Request for RetryMail {
    const NAME: &'static str = "retry-mail";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        context.ded.hasten_mail()
    }
}

/// Gives up the mail that has failed. Its messages stay in the inboxes.
#[derive(Serialize, Deserialize)]
pub struct DiscardMail {}

impl Request for DiscardMail {
    const NAME: &'static str = "discard-mail";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        context.ded.remove_failed_mail()
    }
}
