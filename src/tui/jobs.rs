//! Work on other threads.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use crossbeam_channel::Sender;

use super::context::Context;
use super::event::Event;
use super::layer::{Layer, LayerId};
use crate::model::{Error, Progress, Result, limits};

pub type Outcome = Result<Box<dyn Any + Send>>;
pub type Work = Box<dyn FnOnce(&Progress) -> Outcome + Send>;
pub type Then = Box<dyn FnOnce(&mut dyn Layer, &mut Context, Outcome)>;

/// Of one layer's jobs in a lane, one runs and only the newest waits.
pub type Lane = &'static str;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JobId(u64);

/// Work that the user is shown once it has taken a while.
#[derive(Clone)]
pub struct Activity {
    pub label: String,
    pub progress: Arc<Progress>,
    pub since: Instant,
}

impl Activity {
    pub fn new(label: impl Into<String>, progress: Arc<Progress>) -> Self {
        Self { label: label.into(), progress, since: Instant::now() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    HoldsKeys,
    Background,
    MustFinish,
}

pub struct Job {
    pub layer: LayerId,
    pub lane: Option<Lane>,
    pub urgency: Urgency,
    pub activity: Activity,
    /// `None` once it has begun.
    pub work: Option<Work>,
    /// `None` once nobody wants its result.
    pub then: Option<Then>,
}

impl Job {
    fn is_in(&self, layer: LayerId, lane: Option<Lane>) -> bool {
        lane.is_some() && (self.layer, self.lane) == (layer, lane)
    }

    fn holds_keys(&self) -> bool {
        self.urgency == Urgency::HoldsKeys && self.then.is_some()
    }

    fn give_up(&mut self) {
        self.activity.progress.cancel();
        self.then = None;
    }
}

pub struct Jobs {
    events: Sender<Event>,
    jobs: Vec<(JobId, Job)>,
    count: u64,
}

impl Jobs {
    pub fn new(events: Sender<Event>) -> Self {
        Self { events, jobs: Vec::new(), count: 0 }
    }

    pub fn add(&mut self, job: Job) {
        let (layer, lane) = (job.layer, job.lane);
        self.jobs.retain(|(_, old)| !(old.is_in(layer, lane) && old.work.is_some()));
        let running = self.jobs.iter_mut().find(|(_, old)| old.is_in(layer, lane));
        let is_free = running.map(|(_, old)| old.give_up()).is_none();
        self.count += 1;
        self.jobs.push((JobId(self.count), job));
        if is_free {
            self.begin(self.jobs.len() - 1);
        }
    }

    fn begin(&mut self, index: usize) {
        let Some((id, job)) = self.jobs.get_mut(index) else { return };
        let Some(work) = job.work.take() else { return };
        let (id, progress, events) = (*id, job.activity.progress.clone(), self.events.clone());
        let spawned = thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&progress)));
            let _ =
                events.send(Event::Done(id, outcome.unwrap_or_else(|panic| Err(fault(&*panic)))));
        });
        if let Err(cause) = spawned {
            let failure = Error::failed(format!("cannot start a thread: {cause}"));
            let _ = self.events.send(Event::Done(id, Err(failure)));
        }
    }

    /// Starts the next in its lane, and gives what is to be done with the result.
    pub fn end(&mut self, id: JobId) -> Option<(LayerId, Then)> {
        let (_, job) = self.jobs.remove(self.jobs.iter().position(|(other, _)| *other == id)?);
        if let Some(next) = self.jobs.iter().position(|(_, next)| next.is_in(job.layer, job.lane)) {
            self.begin(next);
        }
        Some((job.layer, job.then?))
    }

    /// Makes the keys wait for a lane. `false` when it is idle.
    pub fn hold_for(&mut self, layer: LayerId, lane: Lane) -> bool {
        let mut jobs = self.jobs.iter_mut().map(|(_, job)| job);
        let wanted = jobs.find(|job| job.is_in(layer, Some(lane)) && job.then.is_some());
        wanted.map(|job| job.urgency = Urgency::HoldsKeys).is_some()
    }

    pub fn holding(&self) -> Option<&Activity> {
        self.jobs.iter().find(|(_, job)| job.holds_keys()).map(|(_, job)| &job.activity)
    }

    pub fn cancel_holding(&mut self) {
        self.jobs.iter_mut().filter(|(_, job)| job.holds_keys()).for_each(|(_, job)| job.give_up());
    }

    pub fn has_unfinished_records(&self) -> bool {
        self.jobs.iter().any(|(_, job)| job.urgency == Urgency::MustFinish)
    }
}

fn fault(panic: &(dyn Any + Send)) -> Error {
    let said = panic.downcast_ref::<String>().map(String::as_str);
    let said = said.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    Error::failed(format!("ndd has a fault: {said}")).hint("your text is safe; please report this")
}
