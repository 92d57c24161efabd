//! The pages of an index together, so that a word which many of them have is looked at once.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::WordIndex;
use crate::model::Name;

#[derive(Clone, Default)]
pub struct Pages<T> {
    by_number: BTreeMap<i64, Arc<T>>,
    /// Also those of pages that were replaced since, which lead to no element.
    words: FxHashSet<Name>,
}

impl<T: AsRef<WordIndex>> Pages<T> {
    pub fn put(&mut self, number: i64, page: T) {
        self.words.extend(page.as_ref().words().cloned());
        self.by_number.insert(number, Arc::new(page));
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.by_number.values().map(Arc::as_ref)
    }

    pub(super) fn words(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(Name::as_str)
    }
}
