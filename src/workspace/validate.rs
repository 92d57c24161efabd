//! Tying a file's items to their elements.

use std::path::Path;

use serde::Serialize;

use super::audit::{Detail, FileAudit};
use super::{IfChanged, Workspace};
use crate::audit::Resolution;
use crate::model::{CrossReference, ElementName, Entry, Error, Layout, Result};

#[derive(Debug, Serialize)]
pub struct Validation {
    /// The cross-references that were stored.
    pub references: Vec<CrossReference>,
    /// The file as it then stands.
    #[serde(flatten)]
    pub audit: FileAudit,
}

impl Workspace {
    /// Stores a cross-reference for one item, or else for each item that has exactly one element.
    /// The include file itself is not changed. `RECORD.ITEM` picks one of several namesakes.
    pub fn validate(
        &self,
        file: &Path,
        choice: Option<(&str, &ElementName)>,
    ) -> Result<Validation> {
        let opened = self.document(file)?;
        self.may_cross_reference(&opened)?;
        let (layout, dictionary) = (opened.layout(&self.members()?), self.dictionary()?);
        let subject = opened.subject(&layout, &dictionary);
        let references: Vec<CrossReference> = match choice {
            Some((item, element)) => {
                let standard = dictionary.elements.named(element.as_str()).ok_or_else(|| {
                    Error::not_found(format!("there is no element '{element}'"))
                        .hint(format!("look for it with: ndd search {element}"))
                })?;
                let items = items_named(&layout, item).map_err(|error| error.at(opened.name()))?;
                items.into_iter().map(|item| subject.cross_reference(item, standard)).collect()
            }
            None => layout
                .items()
                .filter_map(|(_, item)| match subject.resolve(item) {
                    Resolution::Element(standard) => Some(subject.cross_reference(item, standard)),
                    _ => None,
                })
                .collect(),
        };
        let mut edited = opened.clone();
        references.iter().for_each(|reference| edited.add_reference(reference.clone()));
        let saved = self.save(&opened, &edited, IfChanged::Refuse)?;
        Ok(Validation {
            references,
            audit: FileAudit::of(&saved, &layout, &dictionary, Detail::Findings),
        })
    }
}

/// The data items that a user means by `ITEM` or `RECORD.ITEM`; at least one.
pub(super) fn items_named<'a>(layout: &'a Layout, wanted: &str) -> Result<Vec<&'a Entry>> {
    let upper = wanted.to_uppercase();
    let is_wanted = |item: &&Entry| {
        let qualified =
            layout.record_of(item).map(|record| format!("{}.{}", record.name, item.name));
        item.name.to_uppercase() == upper
            || qualified.is_some_and(|name| name.to_uppercase() == upper)
    };
    let items: Vec<&Entry> = layout.items().map(|(_, item)| item).filter(is_wanted).collect();
    if items.is_empty() {
        return Err(Error::not_found(format!("there is no data item {wanted}"))
            .hint("list them with: ndd layout FILE"));
    }
    Ok(items)
}
