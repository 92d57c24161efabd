//! Finding an item's element later, without its file.

use super::{Dictionary, Needs, Resolution, Subject};
use crate::model::{Entry, Lookup, Name, Standard};
use crate::naming::Vocabulary;

impl Subject<'_> {
    /// It depends on the file and the vocabulary, but on no element.
    pub fn lookup(&self, item: &Entry) -> Lookup {
        let mut keys = Name::default();
        for key in self.keys(item).in_order() {
            keys.extend([if keys.is_empty() { "" } else { " " }, key]);
        }
        Lookup { reference: self.reference(item).map(|found| found.element.clone()), keys }
    }
}

impl Lookup {
    /// The element that [`Subject::resolve`] finds for the item.
    pub fn element<'a>(&self, dictionary: &'a Dictionary) -> Option<&'a Standard> {
        let referenced = self.reference.as_ref();
        referenced.and_then(|name| dictionary.elements.named(name.as_str())).or_else(|| {
            let mut resolutions = self.keys.split(' ').map(|key| dictionary.resolve(key));
            match resolutions.find(|found| *found != Resolution::Unknown)? {
                Resolution::Element(standard) => Some(standard),
                _ => None,
            }
        })
    }

    /// Adds every key and name that it could look up.
    pub fn add_needs(&self, vocabulary: &Vocabulary, needs: &mut Needs) {
        needs.names.extend(self.reference.clone());
        for key in self.keys.split(' ') {
            needs.names.extend(vocabulary.readings(key));
            needs.keys.push(key.into());
        }
    }
}
