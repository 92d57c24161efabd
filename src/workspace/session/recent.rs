//! Where a user has been in one IFD, and the commands they typed there.

use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::{read_state, state_file, write_state};
use crate::model::{Format, IfdPath, Result};
use crate::workspace::{Workspace, lock};

const MOST_KEPT: usize = 100;

/// The newest come first.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Recent {
    format: Format<1>,
    pub places: Vec<IfdPath>,
    pub commands: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum Step {
    Place(IfdPath),
    Command(String),
}

impl Workspace {
    /// With the steps that are not stored yet. Taking a stored one again changes nothing.
    pub fn recent(&self) -> Result<Recent> {
        let steps = lock(&self.unstored_steps).clone();
        let mut recent: Recent =
            read_state(state_file("recent", self.anchor()))?.unwrap_or_default();
        for step in steps {
            match step {
                Step::Place(place) => put_first(&mut recent.places, place),
                Step::Command(command) => put_first(&mut recent.commands, command),
            }
        }
        Ok(recent)
    }

    /// It waits for no disk, so steps keep their order. [`Workspace::store_recent`] stores them.
    pub fn remember(&self, step: Step) {
        lock(&self.unstored_steps).push(step);
    }

    pub fn store_recent(&self) -> Result<()> {
        static ONE_WRITER: Mutex<()> = Mutex::new(());
        let _writing = lock(&ONE_WRITER);
        let count = lock(&self.unstored_steps).len();
        write_state(state_file("recent", self.anchor()), &self.recent()?)?;
        lock(&self.unstored_steps).drain(..count);
        Ok(())
    }
}

fn put_first<T: PartialEq>(list: &mut Vec<T>, newest: T) {
    list.retain(|old| *old != newest);
    list.insert(0, newest);
    list.truncate(MOST_KEPT);
}
