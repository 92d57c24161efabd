//! The way from a workspace to whoever handles its requests.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use serde_json::value::{RawValue, to_raw_value};

use super::transport::Connection;
use super::{Access, Caller, Handler, Home, Request, Route};
use crate::ifd::Ifd;
use crate::model::{Error, IfdId, Result, lock};

/// After the DED has failed to answer, requests fail at once for this long instead of each waiting.
const RETRY_AFTER: Duration = Duration::from_secs(2);

/// It connects at the first request, so that files can be read and edited with no DED. Each thread
/// that is waiting for an answer has a connection of its own.
pub struct Client {
    ifd: Ifd,
    pub caller: Caller,
    handlers: Mutex<Vec<Handler>>,
    sockets: Mutex<Vec<Connection>>,
    remotes: Mutex<Vec<Connection>>,
    last_failure: Mutex<Option<(Instant, Error)>>,
}

impl Client {
    pub fn new(ifd: Ifd) -> Self {
        let (handlers, sockets, remotes, last_failure) = Default::default();
        Self { ifd, caller: Caller::this_process(), handlers, sockets, remotes, last_failure }
    }

    /// Through ssh if the request is for another host's DED, else through the socket if a service
    /// is listening, else in this process.
    pub fn call<R: Request>(&self, request: R) -> Result<R::Reply> {
        let origin = &self.ifd.tree.id;
        let (pool, connection) = match self.ifd.tree.ded.as_deref().filter(|_| R::HOME == Home::Ded)
        {
            Some(address) => (&self.remotes, self.remote(address)?),
            None => match self.socket() {
                Some(connection) => (&self.sockets, connection),
                None => {
                    return self.embedded(R::ACCESS, |handler| {
                        handler.handle(&self.caller, origin, request)
                    });
                }
            },
        };
        let body = to_raw_value(&request).map_err(Error::failed)?;
        let reply = self.send(pool, connection, &Route::of::<R>(), origin, &body)?;
        serde_json::from_str(reply.get()).map_err(|cause| {
            Error::failed(format!("the answer to {} cannot be read: {cause}", R::NAME))
                .hint("upgrade ndd on this host")
        })
    }

    /// Another IFD's request, to be answered on this host.
    pub(super) fn call_here(
        &self,
        route: &Route,
        origin: &IfdId,
        body: &RawValue,
    ) -> Result<Box<RawValue>> {
        match self.socket() {
            Some(connection) => self.send(&self.sockets, connection, route, origin, body),
            None => self.embedded(route.access, |handler| {
                (route.serve)(handler, &self.caller, origin, body)
            }),
        }
    }

    fn socket(&self) -> Option<Connection> {
        open_one(&self.sockets).or_else(|| Connection::to_socket(&self.ifd.socket_path()))
    }

    fn remote(&self, address: &str) -> Result<Connection> {
        if let Some((_, failure)) =
            lock(&self.last_failure).as_ref().filter(|(at, _)| at.elapsed() < RETRY_AFTER)
        {
            return Err(failure.clone());
        }
        open_one(&self.remotes).map_or_else(|| Connection::through_ssh(&address.parse()?), Ok)
    }

    fn send(
        &self,
        pool: &Mutex<Vec<Connection>>,
        mut connection: Connection,
        route: &Route,
        origin: &IfdId,
        body: &RawValue,
    ) -> Result<Box<RawValue>> {
        match connection.call(route.name, origin, body) {
            Err(failure) if connection.is_broken => {
                *lock(&self.last_failure) = Some((Instant::now(), failure.clone()));
                let is_in_doubt = route.access == Access::Write && connection.is_greeted;
                Err(if is_in_doubt {
                    failure
                        .hint("the change was made whole or not at all: look before you repeat it")
                } else {
                    failure
                })
            }
            answer => {
                lock(pool).push(connection);
                answer
            }
        }
    }

    fn embedded<T>(
        &self,
        access: Access,
        work: impl FnOnce(&mut Handler) -> Result<T>,
    ) -> Result<T> {
        let idle = lock(&self.handlers).pop();
        let mut handler = idle.map_or_else(|| Handler::open(self.ifd.clone()), Ok)?;
        let result = work(&mut handler);
        if access == Access::Write {
            handler.deliver_mail();
        }
        lock(&self.handlers).push(handler);
        result
    }
}

fn open_one(pool: &Mutex<Vec<Connection>>) -> Option<Connection> {
    std::iter::from_fn(|| lock(pool).pop()).find(Connection::is_open)
}
