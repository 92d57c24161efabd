//! Noticing what others change: by the kernel's events where they come, else by looking again.

use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crossbeam_channel::Sender;
use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use rustc_hash::FxHashMap;

use crate::ifd::disk::{self, Stamp};
use crate::ifd::{Ifd, TREE_FILE, is_own_name, support};
use crate::model::IfdPath;

const SHORTEST_POLL: Duration = Duration::from_millis(400);

pub enum Signal {
    Path(PathBuf),
    Database,
    /// Events were lost, or the user asked.
    Everything,
    Stop,
}

#[derive(Default)]
pub struct Changes {
    /// Files, and directories with all below them.
    pub places: BTreeSet<IfdPath>,
    /// The database was written to, though the dictionary may be as it was.
    pub database: bool,
}

type Stamps = FxHashMap<IfdPath, [Option<Stamp>; 2]>;

/// Device, inode and birth.
type Identity = (u64, u64, Option<SystemTime>);

pub struct Watch {
    signals: Sender<Signal>,
    events: Option<RecommendedWatcher>,
    /// Why events cannot be relied on.
    pub polls_because: Option<&'static str>,
    /// A service may keep its directory from being watched.
    pub hears_database: bool,
    /// What each link leads to, if anything.
    links: FxHashMap<IfdPath, Option<Identity>>,
    stamps: Stamps,
    look_took: Duration,
}

impl Watch {
    pub fn new(signals: Sender<Signal>) -> Self {
        let events = watcher(signals.clone());
        let polls_because = match std::env::var_os("NDD_POLL") {
            Some(value) if !value.is_empty() => Some("NDD_POLL is set"),
            _ => events.is_none().then_some("no file events"),
        };
        let (hears_database, links, stamps, look_took) = Default::default();
        Self { signals, events, polls_because, hears_database, links, stamps, look_took }
    }

    /// Starts over when a linked directory has gone or is another one, as after a deployment: the
    /// watches went with the old one.
    pub fn follow_links(&mut self, ifd: &Ifd, changes: &mut Changes) {
        let identity = |(place, _): (&IfdPath, _)| {
            let found = ifd.on_disk(place).metadata().ok();
            (place.clone(), found.map(|it| (it.dev(), it.ino(), it.created().ok())))
        };
        let old = std::mem::replace(&mut self.links, ifd.tree.links().map(identity).collect());
        if old.iter().any(|(place, was)| self.links.get(place).is_some_and(|now| now != was)) {
            self.events = watcher(self.signals.clone()).or(self.events.take());
            changes.places.insert(IfdPath::default());
        }
    }

    /// Watches the directories in and below the places. Call it before reading them.
    pub fn cover(&mut self, ifd: &Ifd, places: &[IfdPath]) {
        self.hears_database = self.add(&ifd.own_directory());
        let mut directories = Vec::new();
        for place in ifd.walk(places).directories {
            let directory = ifd.on_disk(&place);
            directories.extend([directory.clone(), directory.join(support::DIRECTORY)]);
        }
        directories.iter().for_each(|directory| _ = self.add(directory));
        if self.polls_because.is_some() && self.stamps.is_empty() {
            self.look(ifd, &mut Changes::default());
        }
    }

    /// Whether events will come from it.
    fn add(&mut self, directory: &Path) -> bool {
        let Some(events) = self.events.as_mut().filter(|_| self.polls_because.is_none()) else {
            return false;
        };
        let watched = events.watch(directory, RecursiveMode::NonRecursive);
        if watched
            .as_ref()
            .is_err_and(|error| matches!(error.kind, notify::ErrorKind::MaxFilesWatch))
        {
            self.polls_because = Some("watch limit reached");
        } else if disk::is_remote(directory) {
            self.polls_because = Some("network file system");
        }
        watched.is_ok()
    }

    /// Adds what an event at a path means.
    pub fn interpret(&mut self, ifd: &Ifd, path: &Path, changes: &mut Changes) {
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let directory = disk::parent_of(path);
        if directory == ifd.own_directory() {
            changes.database = true;
        } else if directory == ifd.anchor {
            changes.places.extend((name == TREE_FILE).then(IfdPath::default));
        } else if name == support::DIRECTORY {
            // Its first files may have been written before it could be watched.
            self.add(path);
            for entry in path.read_dir().into_iter().flatten().flatten() {
                self.interpret(ifd, &entry.path(), changes);
            }
        } else if directory.ends_with(support::DIRECTORY) {
            let file = name.strip_suffix(".toml").map(|name| disk::parent_of(directory).join(name));
            changes.places.extend(file.and_then(|file| ifd.place_of(&file)));
        } else if !is_own_name(name) && (!path.is_symlink() || path.is_file()) {
            changes.places.extend(ifd.place_of(path));
        }
    }

    /// A large estate is looked at less often, so that polling takes a tenth of the time at most.
    pub fn poll_interval(&self) -> Option<Duration> {
        // No event tells that a missing directory is back.
        let polls = self.polls_because.is_some() || self.links.values().any(Option::is_none);
        polls.then(|| SHORTEST_POLL.max(self.look_took * 10))
    }

    /// Adds what differs from the last look.
    pub fn look(&mut self, ifd: &Ifd, changes: &mut Changes) {
        let started = Instant::now();
        let contents = ifd.walk(&[IfdPath::default()]);
        let stamp_file = |place: IfdPath| {
            let path = ifd.on_disk(&place);
            (place, [Stamp::of(&path), Stamp::of(&support::path_for(&path))])
        };
        let mut stamps: Stamps = contents.files.into_iter().map(stamp_file).collect();
        stamps.extend(contents.directories.into_iter().map(|place| (place, [None; 2])));
        stamps.insert(IfdPath::default(), [Stamp::of(&ifd.tree_path()), None]);
        for (these, those) in [(&stamps, &self.stamps), (&self.stamps, &stamps)] {
            let differing = these.iter().filter(|(place, stamp)| those.get(place) != Some(stamp));
            changes.places.extend(differing.map(|(place, _)| place.clone()));
        }
        (self.stamps, self.look_took) = (stamps, started.elapsed());
    }
}

fn watcher(signals: Sender<Signal>) -> Option<RecommendedWatcher> {
    let forward = move |event: notify::Result<notify::Event>| match event {
        Ok(event) if !event.need_rescan() => {
            event.paths.into_iter().for_each(|path| drop(signals.send(Signal::Path(path))));
        }
        _ => drop(signals.send(Signal::Everything)),
    };
    // Reading must raise no event, or each audit would call for the next.
    let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
    RecommendedWatcher::new(forward, config).ok()
}
