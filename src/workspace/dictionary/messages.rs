//! The inbox, notes, and mail.

use serde::Serialize;

use crate::model::{Mail, Message, Principal, Result};
use crate::service::dictionary::{
    DED, DiscardMail, IFD, MarkRead, ReadInbox, ReadOutbox, RetryMail, SendNote, SetSendmail,
};
use crate::workspace::Workspace;

#[derive(Clone, Debug, Serialize)]
pub struct Received {
    #[serde(flatten)]
    pub message: Message,
    /// From this IFD's own database, when its DED is another's.
    #[serde(skip)]
    is_local: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct MailState {
    pub sendmail: Option<String>,
    pub waiting: Vec<Mail>,
}

impl Workspace {
    /// The user's messages, oldest first.
    pub fn inbox(&self, with_read: bool) -> Result<Vec<Received>> {
        let received = |is_local| move |message| Received { message, is_local };
        let shared = self.service.call(ReadInbox::<DED> { with_read })?;
        let mut inbox: Vec<Received> = shared.into_iter().map(received(false)).collect();
        if self.ifd()?.tree.ded.is_some() {
            let local = self.service.call(ReadInbox::<IFD> { with_read })?;
            inbox.extend(local.into_iter().map(received(true)));
            inbox.sort_by_key(|received| received.message.at);
        }
        Ok(inbox)
    }

    pub fn mark_read(&self, messages: &[Received]) -> Result<()> {
        let ids = |is_local| {
            let there = messages.iter().filter(|received| received.is_local == is_local);
            Some(there.map(|received| received.message.id).collect())
                .filter(|ids: &Vec<i64>| !ids.is_empty())
        };
        ids(false).map_or(Ok(()), |ids| self.service.call(MarkRead::<DED> { ids }))?;
        ids(true).map_or(Ok(()), |ids| self.service.call(MarkRead::<IFD> { ids }))
    }

    /// To nobody in particular is to the administrators. Gives those whom it went to.
    pub fn send_note(
        &self,
        to: Vec<Principal>,
        about: Option<String>,
        text: String,
    ) -> Result<Vec<Principal>> {
        self.service.call(SendNote { to, about, text })
    }

    pub fn set_sendmail(&self, command: Option<String>) -> Result<()> {
        self.service.call(SetSendmail { command })
    }

    pub fn retry_mail(&self) -> Result<()> {
        self.service.call(RetryMail {})
    }

    pub fn discard_mail(&self) -> Result<()> {
        self.service.call(DiscardMail {})
    }

    pub fn mail_state(&self) -> Result<MailState> {
        let waiting = self.service.call(ReadOutbox {})?;
        Ok(MailState { sendmail: self.ifd()?.tree.sendmail.clone(), waiting })
    }
}
