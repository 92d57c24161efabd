//! The threads that carry requests out, each with its own connection to the database.
//!
//! They take requests strictly in turn. Clients' threads that borrowed a handler instead would
//! overtake each other, and each would need fresh memory for the same work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, bounded, unbounded};

use crate::model::{Error, Result, limits};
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
                for job in waiting {
                    // A fault has rolled its transaction back, and must not cost a handler.
                    let _ = catch_unwind(AssertUnwindSafe(|| job(&mut handler)));
                }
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
        let (done, outcome) = bounded(1);
        let _ = self.jobs.send(Box::new(move |handler| drop(done.send(work(handler)))));
        let failed = |_| Error::failed("the service failed on this request; its log has more");
        outcome.recv().map_err(failed)
    }

    /// Finishes the requests that wait, and gives the handlers back.
    pub fn close(self) -> Vec<Handler> {
        drop(self.jobs);
        self.workers.into_iter().filter_map(|worker| worker.join().ok()).collect()
    }
}
