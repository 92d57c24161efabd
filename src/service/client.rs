//! The way from a workspace to whoever handles its requests.

use std::sync::{Mutex, PoisonError};

use super::{Caller, Handler, Request};
use crate::ifd::Ifd;
use crate::model::Result;

/// It connects at the first request, so that files can be read and edited with no DED.
pub struct Client {
    ifd: Ifd,
    pub caller: Caller,
    handler: Mutex<Option<Handler>>,
}

impl Client {
    pub fn new(ifd: Ifd) -> Self {
        Self { ifd, caller: Caller::this_process(), handler: Mutex::default() }
    }

    pub fn call<R: Request>(&self, request: R) -> Result<R::Reply> {
        let mut slot = self.handler.lock().unwrap_or_else(PoisonError::into_inner);
        let handler = match &mut *slot {
            Some(handler) => handler,
            None => slot.insert(Handler::open(self.ifd.clone())?),
        };
        handler.handle(&self.caller, &self.ifd.tree.id, request)
    }
}
