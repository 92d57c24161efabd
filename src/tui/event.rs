//! All that can happen to the workbench.

use super::jobs::{JobId, Outcome};
use super::keys::{Action, Key};
use crate::workspace::session::News;

pub enum Event {
    Input(Input),
    Resized,
    /// A job has ended.
    Done(JobId, Outcome),
    News(News),
    /// SIGTSTP.
    Suspend,
    /// SIGCONT: another program may have used the terminal.
    Resumed,
    /// The terminal is gone, or a signal asks the workbench to end.
    Ended,
}

/// What the user asks for. It waits its turn behind a job that holds the keys.
#[derive(Clone)]
pub enum Input {
    Key(Key),
    Paste(String),
    Action(Action),
}
