//! Finding what a user means in the catalog.

use crate::model::catalog::{CatalogEntry, EntryRef, Schema, kind, normal_term};
use crate::model::{ElementName, Error, ErrorKind, Result};
use crate::service::Context;

impl Context<'_> {
    /// By `TYPE:NAME`, or by a name that only one entry has, or else that of an element.
    pub(super) fn entry_called(&self, schema: &Schema, typed: &str) -> Result<CatalogEntry> {
        let (kind, name) = typed.split_once(':').unwrap_or_default();
        match normal_term(kind).unwrap_or_default().as_str() {
            kind::ELEMENT => return self.element_entry(name),
            kind if kind::OUTSIDE.contains(&kind) || schema.entry_type(kind).is_ok() => {
                return self.existing(&EntryRef::new(kind, name)?);
            }
            _ => {}
        }
        let mut fitting = Vec::new();
        for entry in schema.types.iter().flat_map(|known| EntryRef::new(&known.name, typed)) {
            fitting.extend(self.ded.catalog_entry(self.origin, &entry)?);
        }
        if fitting.len() > 1 {
            let names: Vec<&str> = fitting.iter().map(|one| one.entry.as_str()).collect();
            return Err(Error::refused(format!("{typed} could be {}", names.join(" or ")))
                .hint("give its type too"));
        }
        fitting.pop().map_or_else(|| self.element_entry(typed), Ok).map_err(|error| {
            if error.kind == ErrorKind::NotFound { no_entry(typed, typed) } else { error }
        })
    }

    /// With the spelling that the catalog has. Whether a path exists is not the DED's to know.
    pub(super) fn existing(&self, entry: &EntryRef) -> Result<CatalogEntry> {
        self.described(entry)?.ok_or_else(|| match entry.is_entry() {
            true => no_entry(entry.as_str(), entry.name()),
            false => Error::not_found(format!("there is no {} '{}'", entry.kind(), entry.name()))
                .hint(match entry.kind() {
                    kind::GROUP => "see them with: ndd group list".to_owned(),
                    _ => format!("look for it with: ndd search {}", entry.name()),
                }),
        })
    }

    pub(super) fn described(&self, entry: &EntryRef) -> Result<Option<CatalogEntry>> {
        let description = match entry.kind() {
            kind::PATH => Some(String::new()),
            kind::ELEMENT => (self.ded.element(&ElementName::trusted(entry.name()))?)
                .map(|element| element.definition.meaning.description),
            kind::GROUP => self.group_description(entry.name())?,
            _ => return self.ded.catalog_entry(self.origin, entry),
        };
        let bare = CatalogEntry::new(entry.clone());
        Ok(description.map(|description| CatalogEntry { description, ..bare }))
    }

    fn element_entry(&self, typed: &str) -> Result<CatalogEntry> {
        self.existing(&EntryRef::element(&self.element_called(typed)?.in_force.name))
    }

    /// A prime word alone is enough to make a group.
    fn group_description(&self, name: &str) -> Result<Option<String>> {
        if let Some(group) = self.ded.groups()?.into_iter().find(|group| group.name == name) {
            return Ok(Some(group.description));
        }
        let mut primes = self.ded.glossary()?.words.into_iter().filter_map(|word| word.prime);
        Ok(primes.any(|prime| prime.group == name).then(String::new))
    }
}

fn no_entry(typed: &str, name: &str) -> Error {
    Error::not_found(format!("the catalog has no '{typed}'"))
        .hint(format!("look for it with: ndd catalog list {name}"))
}
