//! This process's copy of the dictionary, kept current by asking only for what changed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Document, Workspace, lock};
use crate::audit::{Dictionary, Elements, Needs, Waivers};
use crate::model::{Layout, Result, Standard};
use crate::naming::Vocabulary;
use crate::service::snapshot::{Changes, ReadChanges, Wanted};

#[derive(Clone, Default)]
pub struct Snapshot {
    revision: i64,
    has_elements: bool,
    dictionary: Dictionary,
}

impl Workspace {
    /// The whole dictionary as it is now. After the first call it costs one small request, and a
    /// part that has not changed is the same `Arc` as before.
    pub fn dictionary(&self) -> Result<Dictionary> {
        self.refresh(true)
    }

    /// Changes whenever an audit could come out differently for the same files.
    pub fn dictionary_revision(&self) -> i64 {
        lock(&self.snapshot).revision
    }

    pub fn vocabulary(&self) -> Result<Arc<Vocabulary>> {
        Ok(self.refresh(false)?.vocabulary)
    }

    /// As much of the dictionary as these files need, so that one file does not cost all of it.
    /// Once the vocabulary is known it is one request, unless that has changed.
    pub fn dictionary_for<'a>(
        &self,
        files: impl IntoIterator<Item = (&'a Document, &'a Layout)>,
    ) -> Result<Dictionary> {
        let Snapshot { revision, has_elements, mut dictionary } = lock(&self.snapshot).clone();
        if has_elements {
            return self.refresh(true);
        }
        if revision == 0 {
            dictionary = self.refresh(false)?;
        }
        let files = Vec::from_iter(files);
        loop {
            let mut needs = Needs::default();
            for (document, layout) in &files {
                document.subject(layout, &dictionary).add_needs(&mut needs);
            }
            let mut snapshot = lock(&self.snapshot);
            if snapshot.has_elements {
                drop(snapshot);
                return self.refresh(true);
            }
            let elements = Wanted::Matching { keys: needs.keys, names: needs.names };
            let changes = self.service.call(ReadChanges { since: snapshot.revision, elements })?;
            let elements = Arc::new(Elements::new(snapshot.take_rules(changes)));
            let used = std::mem::replace(&mut dictionary, snapshot.dictionary.clone());
            if Arc::ptr_eq(&used.vocabulary, &dictionary.vocabulary) {
                return Ok(Dictionary { elements, ..dictionary });
            }
        }
    }

    fn refresh(&self, wants_elements: bool) -> Result<Dictionary> {
        let mut snapshot = lock(&self.snapshot);
        let with_elements = wants_elements || snapshot.has_elements;
        let since = if with_elements == snapshot.has_elements { snapshot.revision } else { 0 };
        let elements = if with_elements { Wanted::Changed } else { Wanted::None };
        let changes = self.service.call(ReadChanges { since, elements })?;
        let (starts_over, changed) = (changes.starts_over, snapshot.take_rules(changes));
        let elements = &mut snapshot.dictionary.elements;
        if starts_over {
            *elements = Arc::new(Elements::new(changed));
        } else if !changed.is_empty() {
            *elements = Arc::new(updated(elements, changed));
        }
        snapshot.has_elements = with_elements;
        Ok(snapshot.dictionary.clone())
    }
}

impl Snapshot {
    /// Takes in all but the elements, and gives those.
    fn take_rules(&mut self, changes: Changes) -> Vec<Standard> {
        if let Some(glossary) = changes.glossary {
            self.dictionary.vocabulary = Arc::new(Vocabulary::new(glossary));
        }
        if let Some(waivers) = changes.waivers {
            self.dictionary.waivers = Arc::new(Waivers::new(waivers));
        }
        self.revision = changes.revision;
        changes.elements
    }
}

fn updated(old: &Elements, changed: Vec<Standard>) -> Elements {
    let names: FxHashSet<_> = changed.iter().map(|standard| standard.name.clone()).collect();
    let kept = old.all().iter().filter(|standard| !names.contains(&standard.name)).cloned();
    Elements::new(kept.chain(changed).collect())
}
