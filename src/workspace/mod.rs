//! One function for each thing that a user does. It is the only door for a front end.

mod document;
mod layout;
mod members;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use document::Document;
pub use layout::layouts;
pub use members::MemberSearch;

/// What these locks guard are caches and connections, which a panic elsewhere leaves usable.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
