//! Data that threads share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What ndd's locks guard are caches and connections, which a panic elsewhere leaves usable.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
