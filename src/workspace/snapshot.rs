//! This process's copy of the dictionary, kept current by asking only for what changed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Document, Workspace, lock};
use crate::audit::{Dictionary, Elements, Needs, Waivers};
use crate::model::{Layout, Result, Standard};
use crate::naming::Vocabulary;
use crate::service::snapshot::{FindElements, ReadChanges};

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
    pub fn dictionary_for<'a>(
        &self,
        files: impl IntoIterator<Item = (&'a Document, &'a Layout)>,
    ) -> Result<Dictionary> {
        let has_elements = lock(&self.snapshot).has_elements;
        let dictionary = self.refresh(has_elements)?;
        if has_elements {
            return Ok(dictionary);
        }
        let mut needs = Needs::default();
        for (document, layout) in files {
            document.subject(layout, &dictionary).add_needs(&mut needs);
        }
        let found = self.service.call(FindElements { keys: needs.keys, names: needs.names })?;
        Ok(Dictionary { elements: Arc::new(Elements::new(found)), ..dictionary })
    }

    fn refresh(&self, wants_elements: bool) -> Result<Dictionary> {
        let mut snapshot = lock(&self.snapshot);
        let with_elements = wants_elements || snapshot.has_elements;
        let since = if with_elements == snapshot.has_elements { snapshot.revision } else { 0 };
        let changes = self.service.call(ReadChanges { since, with_elements })?;
        let dictionary = &mut snapshot.dictionary;
        if let Some(glossary) = changes.glossary {
            dictionary.vocabulary = Arc::new(Vocabulary::new(glossary));
        }
        if let Some(waivers) = changes.waivers {
            dictionary.waivers = Arc::new(Waivers::new(waivers));
        }
        if changes.starts_over {
            dictionary.elements = Arc::new(Elements::new(changes.elements));
        } else if !changes.elements.is_empty() {
            dictionary.elements = Arc::new(updated(&dictionary.elements, changes.elements));
        }
        (snapshot.revision, snapshot.has_elements) = (changes.revision, with_elements);
        Ok(snapshot.dictionary.clone())
    }
}

fn updated(old: &Elements, changed: Vec<Standard>) -> Elements {
    let names: FxHashSet<_> = changed.iter().map(|standard| standard.name.clone()).collect();
    let kept = old.all().iter().filter(|standard| !names.contains(&standard.name)).cloned();
    Elements::new(kept.chain(changed).collect())
}
