//! An audit of the whole IFD that keeps itself current, reading only what changed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Standing;
use super::watch::{Changes, Signal, Watch};
use crate::model::{Error, ErrorKind, IfdPath, Progress, Result, Summary, limits};
use crate::workspace::Workspace;
use crate::workspace::audit::{Detail, FileAudit};

/// A save is several events; they are taken together.
const BATCH: Duration = Duration::from_millis(10);
const RETRY: Duration = Duration::from_secs(1);
/// For a DED that raises no events here.
const DED_POLL: Duration = Duration::from_millis(400);
/// With no event to say so, the inbox and the check-outs are read this often at most.
const STANDING_POLL: Duration = Duration::from_secs(2);
const TREND_INTERVAL: Duration = Duration::from_secs(3600);
/// A commit shows only after its last write, and raises no event then. So the dictionary is asked
/// again at growing intervals, from the first to the last of these.
const COMMIT_CHECKS: [Duration; 2] = [Duration::from_millis(20), Duration::from_secs(3)];

/// How the IFD complies at one moment.
#[derive(Clone, Default)]
pub struct Compliance {
    pub files: BTreeMap<IfdPath, Arc<FileAudit>>,
    /// Each with all below it. The anchor's is the whole.
    pub directories: BTreeMap<IfdPath, Summary>,
    /// Directories that could not be listed.
    pub failures: Vec<Error>,
    pub polls_because: Option<&'static str>,
}

impl Compliance {
    pub fn of(&self, place: &IfdPath) -> Option<Summary> {
        let file = self.files.get(place).map(|file| file.summary);
        file.or_else(|| self.directories.get(place).copied())
    }

    fn add_up(&mut self) {
        let mut own: BTreeMap<IfdPath, Summary> = BTreeMap::new();
        for (place, file) in &self.files {
            *own.entry(place.parent().unwrap_or_default()).or_default() += file.summary;
        }
        self.directories.clear();
        for (directory, summary) in own {
            for above in directory.ancestors() {
                *self.directories.entry(above).or_default() += summary;
            }
        }
    }
}

#[derive(Clone)]
pub enum News {
    /// These files and directories were written, made or removed.
    Files(BTreeSet<IfdPath>),
    /// The dictionary changed, or answers again.
    Dictionary,
    /// The DED answers, after it did not.
    Reconnected,
    Standing(Arc<Standing>),
    Auditing(Arc<Progress>),
    Audited(Arc<Compliance>),
    /// Unless the user stopped it, the audit is tried again until it succeeds.
    Failed(Error),
}

/// Dropping it ends the following.
pub struct LiveAudit {
    workspace: Arc<Workspace>,
    signals: Sender<Signal>,
}

impl LiveAudit {
    /// `tell` is called from another thread.
    pub fn start(workspace: Arc<Workspace>, tell: impl Fn(News) + Send + 'static) -> Result<Self> {
        let (signals, received) = crossbeam_channel::unbounded();
        let (for_watch, followed) = (signals.clone(), workspace.clone());
        let started = thread::Builder::new().stack_size(limits::STACK_BYTES).spawn(move || {
            let follower = Follower {
                workspace: followed,
                background: background_pool(),
                tell: Box::new(tell),
                watch: Watch::new(for_watch),
                compliance: Compliance::default(),
                stale: BTreeSet::new(),
                revision: None,
                failure: None,
                commit_check: None,
                standing: None,
                trend_recorded: None,
            };
            follower.run(&received);
        });
        started.map_err(|cause| Error::failed(format!("cannot start a thread: {cause}")))?;
        Ok(Self { workspace, signals })
    }

    /// After a change of the user's own, which may raise no event here.
    pub fn look_again(&self) {
        self.workspace.doubt_dictionary();
        let _ = self.signals.send(Signal::Database);
    }

    pub fn start_over(&self) {
        let _ = self.signals.send(Signal::Everything);
    }
}

impl Drop for LiveAudit {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
    }
}

/// A whole audit takes every core, and must come neither between a key and its paint nor before a
/// search. Linux gives each thread a priority of its own.
fn background_pool() -> Option<ThreadPool> {
    let give_way = |_| _ = rustix::process::nice(10);
    ThreadPoolBuilder::new().stack_size(limits::STACK_BYTES).start_handler(give_way).build().ok()
}

struct Follower {
    workspace: Arc<Workspace>,
    background: Option<ThreadPool>,
    tell: Box<dyn Fn(News)>,
    watch: Watch,
    compliance: Compliance,
    /// Changed, and not yet audited.
    stale: BTreeSet<IfdPath>,
    revision: Option<i64>,
    failure: Option<Error>,
    commit_check: Option<Duration>,
    /// With when it was read.
    standing: Option<(Arc<Standing>, Instant)>,
    trend_recorded: Option<Instant>,
}

impl Follower {
    fn run(mut self, signals: &Receiver<Signal>) {
        let mut batch = vec![Signal::Everything];
        while !batch.iter().any(|signal| matches!(signal, Signal::Stop)) {
            let failure = self.catch_up(batch).err();
            if let Some(outage) = failure.clone().filter(|it| it.kind == ErrorKind::Unreachable) {
                self.workspace.note_outage(outage);
            }
            let is_told = |new: &Error| match &self.failure {
                Some(old) if old.kind == ErrorKind::Unreachable => new.kind == old.kind,
                old => old.as_ref() == Some(new),
            };
            if let Some(new) = failure.clone().filter(|new| !is_told(new)) {
                (self.tell)(News::Failed(new));
            }
            self.failure = failure;
            let first = match self.patience() {
                Some(patience) => signals.recv_timeout(patience).ok(),
                None => signals.recv().ok(),
            };
            if first.is_some() {
                thread::sleep(BATCH);
            }
            batch = first.into_iter().chain(signals.try_iter().take(signals.len())).collect();
        }
    }

    /// How long to wait for an event before looking anyway. `None` is for ever.
    fn patience(&self) -> Option<Duration> {
        let retry = self.failure.as_ref().filter(|_| !self.is_stopped()).map(|_| RETRY);
        let is_unheard = self.workspace.has_remote_ded() || !self.watch.hears_database;
        let asking = is_unheard.then_some(DED_POLL);
        retry
            .or([asking, self.commit_check, self.watch.poll_interval()].into_iter().flatten().min())
    }

    fn is_stopped(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.kind == ErrorKind::Cancelled)
    }

    fn catch_up(&mut self, batch: Vec<Signal>) -> Result<()> {
        let ifd = self.workspace.ifd()?;
        let mut changes = Changes::default();
        self.watch.follow_links(&ifd, &mut changes);
        if self.watch.polls_because.is_some() {
            self.watch.look(&ifd, &mut changes);
        }
        for signal in batch {
            match signal {
                Signal::Path(path) => self.watch.interpret(&ifd, &path, &mut changes),
                Signal::Database => changes.database = true,
                _ => {
                    changes.places.insert(IfdPath::default());
                    self.failure.take_if(|failure| failure.kind == ErrorKind::Cancelled);
                }
            }
        }
        let [first, last] = COMMIT_CHECKS;
        let later = self.commit_check.map(|wait| wait * 2).filter(|wait| *wait <= last);
        self.commit_check = if changes.database { Some(first) } else { later };
        if !changes.places.is_empty() {
            self.watch.cover(&ifd, &Vec::from_iter(changes.places.iter().cloned()));
            self.stale.extend(changes.places.iter().cloned());
            (self.tell)(News::Files(changes.places));
        }
        let followed = self.follow_dictionary();
        self.follow_standing();
        followed?;
        match self.failure.clone().filter(|_| self.is_stopped()) {
            Some(stopped) => Err(stopped),
            None if self.stale.is_empty() && self.failure.is_none() => Ok(()),
            None => self.audit_stale(),
        }
    }

    fn follow_dictionary(&mut self) -> Result<()> {
        self.workspace.follow_dictionary().inspect_err(|_| self.revision = None)?;
        if self.failure.take_if(|failure| failure.kind == ErrorKind::Unreachable).is_some() {
            (self.tell)(News::Reconnected);
            self.revision = None;
        }
        let revision = Some(self.workspace.dictionary_revision());
        if std::mem::replace(&mut self.revision, revision) != revision {
            self.stale.insert(IfdPath::default());
            (self.tell)(News::Dictionary);
        }
        Ok(())
    }

    fn follow_standing(&mut self) {
        let is_recent = self.standing.as_ref().is_some_and(|(_, at)| at.elapsed() < STANDING_POLL);
        if is_recent && self.commit_check.is_none() {
            return;
        }
        let new = Arc::new(self.workspace.standing());
        if self.standing.replace((new.clone(), Instant::now())).is_none_or(|(old, _)| old != new) {
            (self.tell)(News::Standing(new));
        }
    }

    fn audit_stale(&mut self) -> Result<()> {
        let is_whole = self.stale.contains(&IfdPath::default());
        if is_whole {
            self.stale = BTreeSet::from([IfdPath::default()]);
        }
        let ifd = self.workspace.ifd()?;
        let present = self.stale.iter().filter(|place| ifd.on_disk(place).exists());
        let (present, progress) = (Vec::from_iter(present.cloned()), Arc::new(Progress::default()));
        (self.tell)(News::Auditing(progress.clone()));
        let workspace = &self.workspace;
        let audit = || workspace.audit_places(&present, Detail::Findings, &progress);
        let report = match &self.background {
            Some(pool) if is_whole => pool.install(audit)?,
            _ => audit()?,
        };

        let compliance = &mut self.compliance;
        for place in std::mem::take(&mut self.stale) {
            if compliance.files.remove(&place).is_none() && compliance.of(&place).is_some() {
                compliance.files.retain(|file, _| !file.is_within(&place));
            }
        }
        let placed = |file: FileAudit| Some((file.place.clone()?, Arc::new(file)));
        compliance.files.extend(report.files.into_iter().filter_map(placed));
        compliance.add_up();
        if is_whole {
            compliance.failures = report.failures;
        }
        compliance.polls_because = self.watch.polls_because;
        (self.tell)(News::Audited(Arc::new(compliance.clone())));
        let is_due = self.trend_recorded.is_none_or(|at| at.elapsed() > TREND_INTERVAL);
        if is_due && compliance.failures.is_empty() && !compliance.directories.is_empty() {
            // A missing point is no reason to trouble the user.
            let _ = self.workspace.record_trend(&compliance.directories);
            self.trend_recorded = Some(Instant::now());
        }
        Ok(())
    }
}
