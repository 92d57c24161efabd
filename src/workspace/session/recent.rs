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

impl Workspace {
    pub fn recent(&self) -> Result<Recent> {
        Ok(read_state(state_file("recent", self.anchor()))?.unwrap_or_default())
    }

    pub fn remember_place(&self, place: IfdPath) -> Result<()> {
        self.change_recent(|recent| put_first(&mut recent.places, place))
    }

    pub fn remember_command(&self, command: String) -> Result<()> {
        self.change_recent(|recent| put_first(&mut recent.commands, command))
    }

    fn change_recent(&self, change: impl FnOnce(&mut Recent)) -> Result<()> {
        static ONE_WRITER: Mutex<()> = Mutex::new(());
        let _writing = lock(&ONE_WRITER);
        let mut recent = self.recent()?;
        change(&mut recent);
        write_state(state_file("recent", self.anchor()), &recent)
    }
}

fn put_first<T: PartialEq>(list: &mut Vec<T>, newest: T) {
    list.retain(|old| *old != newest);
    list.insert(0, newest);
    list.truncate(MOST_KEPT);
}
