//! The threads that carry requests out, each with its own connection to the database.
//!
//! They take requests strictly in turn. Clients' threads that borrowed a handler instead would
//! overtake each other, and each would need fresh memory for the same work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, unbounded};

use crate::model::{Error, Result, limits, lock};
use crate::service::Handler;

type Job = Box<dyn FnOnce(&mut Handler) + Send>;

pub struct Pool {
    jobs: Sender<Job>,
    workers: Vec<JoinHandle<Handler>>,
}

impl Pool {
    pub fn of(handlers: impl IntoIterator<Item = Result<Handler>>) -> Result<Self> {
        let (jobs, waiting) = unbounded::<Job>();
        let start = |handler: Result<Handler>| {
            let (mut handler, waiting) = (handler?, waiting.clone());
            let work = move || {
                waiting.iter().for_each(|job| job(&mut handler));
                handler
            };
            thread::Builder::new()
                .stack_size(limits::STACK_BYTES)
                .spawn(work)
                .map_err(Error::failed)
        };
        Ok(Self { jobs, workers: handlers.into_iter().map(start).collect::<Result<_>>()? })
    }

    pub fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Handler) -> T + Send + 'static,
    ) -> Result<T> {
        // A channel would spin before it sleeps, which takes the cores from those who work.
        let outcome = Arc::new(OnceLock::new());
        let done = outcome.clone();
        let job = move |handler: &mut Handler| {
            // A fault has rolled its transaction back, and must not cost a handler.
            let result = catch_unwind(AssertUnwindSafe(|| work(handler)));
            done.get_or_init(|| Mutex::new(result.ok()));
        };
        let sent = self.jobs.send(Box::new(job)).ok();
        sent.and_then(|()| lock(outcome.wait()).take())
            .ok_or_else(|| Error::failed("the service failed on this request; its log has more"))
    }

    /// Finishes the requests that wait, and gives the handlers back.
    pub fn close(self) -> Vec<Handler> {
        drop(self.jobs);
        self.workers.into_iter().filter_map(|worker| worker.join().ok()).collect()
    }
}
