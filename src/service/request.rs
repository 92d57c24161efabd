//! What every request has.

use std::cell::RefCell;
use std::sync::Mutex;

use jiff::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::usage::Vigil;
use super::{Caller, Handler, Right};
pub use crate::ded::Access;
use crate::ded::Ded;
use crate::ifd::{Ifd, Journal};
use crate::model::{Error, Event, IfdId, Result, Topic};

const MOST_LOGGED_DEEDS: usize = 5;

/// Which host answers a request, when an IFD uses another's DED.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// The DED's. Such a request never looks at the tree or at files, which may be another IFD's.
    Ded,
    /// The IFD's own, with the database in its own anchor.
    Ifd,
}

/// Its name and its fields are the protocol, so they keep their meaning in every later release.
pub trait Request: Serialize + DeserializeOwned {
    const NAME: &'static str;
    const HOME: Home;
    const ACCESS: Access;
    type Reply: Serialize + DeserializeOwned;

    /// Checked by the handler before `run`.
    fn needs(&self) -> Right;

    /// Runs inside one transaction, which an error undoes. No field is to be trusted.
    fn run(self, context: &mut Context) -> Result<Self::Reply>;
}

/// What a request runs with.
pub struct Context<'a> {
    pub caller: &'a Caller,
    /// The IFD that the caller works in, by which waivers and where-used are kept apart.
    pub origin: &'a IfdId,
    pub ifd: &'a mut Ifd,
    pub ded: &'a Ded<'a>,
    /// Changes to files, which happen if and only if the transaction commits.
    pub journal: &'a mut Journal,
    pub(super) vigil: Option<&'a Mutex<Vigil>>,
    pub(super) deeds: &'a RefCell<Vec<String>>,
    pub now: Timestamp,
}

impl Context<'_> {
    /// Adds what the caller has just done to the history.
    pub fn record(
        &self,
        topic: Topic,
        subject: impl ToString,
        action: impl ToString,
        reason: Option<&str>,
    ) -> Result<()> {
        let (subject, action) = (subject.to_string(), action.to_string());
        if self.deeds.borrow().len() < MOST_LOGGED_DEEDS {
            self.deeds.borrow_mut().push(format!("{subject}: {action}"));
        }
        self.ded.record(&Event {
            at: self.now,
            by: self.caller.user.clone(),
            topic,
            subject,
            action,
            reason: reason.map(str::to_owned),
        })
    }
}

/// A kind of request, for a server that meets it by name.
pub struct Route {
    pub name: &'static str,
    pub home: Home,
    pub access: Access,
    pub serve: fn(&mut Handler, &Caller, &IfdId, &RawValue) -> Result<Box<RawValue>>,
}

impl Route {
    pub const fn of<R: Request>() -> Self {
        Self {
            name: R::NAME,
            home: R::HOME,
            access: R::ACCESS,
            serve: |handler, caller, origin, body| {
                let request: R = serde_json::from_str(body.get()).map_err(|cause| {
                    Error::invalid(format!("a garbled {} request: {cause}", R::NAME))
                })?;
                let reply = handler.handle(caller, origin, request)?;
                serde_json::value::to_raw_value(&reply).map_err(Error::failed)
            },
        }
    }
}

pub fn required_reason(reason: &str) -> Result<&str> {
    Some(reason.trim()).filter(|reason| !reason.is_empty()).ok_or_else(|| {
        Error::invalid("this needs a reason").hint("say why, for those who read the history")
    })
}
