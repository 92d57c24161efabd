//! How far a long piece of work has come, and the way to stop it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::{Error, ErrorKind, Result};

/// The worker counts; a front end looks on from another thread.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn begin(&self, total: usize) {
        self.done.store(0, Relaxed);
        self.total.store(total as u64, Relaxed);
    }

    /// What follows has no steps, and the end of the process leaves it whole or undone. So does
    /// all before the first [`Progress::begin`].
    pub fn begin_uncounted(&self) {
        self.begin(0);
    }

    /// Counts one step, and fails once the user has cancelled.
    pub fn step(&self) -> Result<()> {
        self.done.fetch_add(1, Relaxed);
        if self.cancelled.load(Relaxed) {
            return Err(Self::stopped());
        }
        Ok(())
    }

    pub fn stopped() -> Error {
        Error::new(ErrorKind::Cancelled, "stopped before the end")
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Steps done, and steps in all.
    pub fn position(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }
}
