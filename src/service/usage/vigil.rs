//! The service's watch over the files, which spares each client a look at all of them.
//!
//! It reads the kernel's queue itself, since a watcher's thread may be behind: a change that was
//! made before a request is then always seen by it.

use std::hash::{Hash, Hasher};
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::io::Errno;
use serde::{Deserialize, Serialize};

use super::survey::{Survey, circumstances};
use crate::ifd::{Ifd, disk, support};
use crate::model::{Fingerprint, IfdPath, Result, lock};
use crate::service::{Access, Context, Home, Request, Right};

const CHANGES: WatchFlags = WatchFlags::ALL_EVENTS
    .difference(WatchFlags::ACCESS.union(WatchFlags::OPEN).union(WatchFlags::CLOSE_NOWRITE));

/// What a survey of the files would give now.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Surveyed {
    pub files: usize,
    pub digest: Fingerprint,
}

#[derive(Serialize, Deserialize)]
pub struct SurveyFiles {}

impl Request for SurveyFiles {
    const NAME: &'static str = "survey-files";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    /// `None` with no service, and where it might miss a change.
    type Reply = Option<Surveyed>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Option<Surveyed>> {
        Ok(context.vigil.and_then(|vigil| lock(vigil).survey(context.ifd)))
    }
}

pub struct Vigil {
    events: OwnedFd,
    /// The last answer, after the setting that it holds in.
    known: Option<(u64, Option<Surveyed>)>,
}

impl Vigil {
    pub fn new() -> Option<Self> {
        let events = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).ok()?;
        Some(Self { events, known: None })
    }

    fn survey(&mut self, ifd: &Ifd) -> Option<Surveyed> {
        let (is_quiet, setting) = (self.was_quiet(), setting(ifd));
        let known = self.known.take().filter(|(held_in, _)| is_quiet && *held_in == setting);
        let surveyed = known.map_or_else(|| self.look(ifd), |(_, surveyed)| surveyed);
        self.known = Some((setting, surveyed));
        surveyed
    }

    /// Since it was last asked.
    fn was_quiet(&self) -> bool {
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut events = inotify::Reader::new(&self.events, &mut buffer);
        let is_quiet = matches!(events.next(), Err(Errno::AGAIN));
        while events.next().is_ok() {}
        is_quiet
    }

    /// The watches come first, so that nothing can change unseen after it was looked at.
    fn look(&self, ifd: &Ifd) -> Option<Surveyed> {
        let directories = ifd.walk(&[IfdPath::default()]).directories;
        for directory in directories.iter().map(|place| ifd.on_disk(place)) {
            let watch = |path| inotify::add_watch(&self.events, path, CHANGES);
            watch(directory.clone()).ok().filter(|_| !disk::is_remote(&directory))?;
            matches!(watch(directory.join(support::DIRECTORY)), Ok(_) | Err(Errno::NOENT))
                .then_some(())?;
        }
        let survey = Survey::of(ifd);
        let is_covered =
            survey.directories == directories && survey.failures.is_empty() && !survey.has_aliases;
        is_covered.then(|| Surveyed { files: survey.files.len(), digest: survey.digest() })
    }
}

/// All that can change a survey with no event: also a link that leads to another directory now.
fn setting(ifd: &Ifd) -> u64 {
    let mut hasher = circumstances(ifd);
    for (place, _) in ifd.tree.links() {
        ifd.on_disk(place).metadata().ok().map(|it| (it.dev(), it.ino())).hash(&mut hasher);
    }
    hasher.finish()
}
