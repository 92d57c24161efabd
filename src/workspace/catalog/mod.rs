//! The catalog. Entries are named as a user would: `TYPE:NAME`, or a name that only one has.

mod database;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub use database::DatabaseSummary;

use super::Workspace;
use crate::model::catalog::{
    Catalog, CatalogEntry, EntryRef, EntryType, Link, Relationship, Schema, kind,
};
use crate::model::{IfdPath, Result};
pub use crate::service::catalog::{
    AddEntry, EditEntry, EntryDetails, Follow, ListEntries, Outward, OutwardReport,
};
use crate::service::catalog::{
    ChangeLinks, ReadCatalog, ReadSchema, ReadSystems, RemoveEntry, RemoveEntryType,
    RemoveRelationship, SetEntryType, SetRelationship, ShowEntry,
};

/// Which files belong to which systems.
pub struct Systems(BTreeMap<String, BTreeSet<IfdPath>>);

impl Systems {
    /// The names of those that a file belongs to, in order; it may be none or several.
    pub fn of(&self, file: &IfdPath) -> Vec<&str> {
        let places: Vec<IfdPath> = file.ancestors().collect();
        let has_it = |paths: &BTreeSet<IfdPath>| places.iter().any(|place| paths.contains(place));
        self.0.iter().filter(|(_, paths)| has_it(paths)).map(|(name, _)| name.as_str()).collect()
    }
}

/// What ndd finds by itself is as new as the last `refresh_usage`.
impl Workspace {
    pub fn catalog(&self) -> Result<Catalog> {
        self.service.call(ReadCatalog {})
    }

    pub fn catalog_schema(&self) -> Result<Schema> {
        self.service.call(ReadSchema {})
    }

    pub fn catalog_entries(&self, filter: ListEntries) -> Result<Vec<CatalogEntry>> {
        self.service.call(filter)
    }

    pub fn catalog_entry(&self, entry: &str) -> Result<EntryDetails> {
        self.service.call(ShowEntry { entry: self.placed(entry)? })
    }

    pub fn add_entry(&self, entry: AddEntry) -> Result<EntryDetails> {
        self.service.call(entry)
    }

    pub fn edit_entry(&self, edit: EditEntry) -> Result<EntryDetails> {
        self.service.call(edit)
    }

    /// Gives it as it was.
    pub fn remove_entry(&self, entry: &str, reason: Option<String>) -> Result<EntryDetails> {
        self.service.call(RemoveEntry { entry: entry.to_owned(), reason })
    }

    /// `verb` is a relationship's name or its inverse. Gives the links that are new.
    pub fn link_entries(
        &self,
        subject: &str,
        verb: &str,
        objects: &[String],
        reason: Option<String>,
    ) -> Result<Vec<Link>> {
        let objects = objects.iter().map(|object| self.placed(object)).collect::<Result<_>>()?;
        let (subject, verb) = (self.placed(subject)?, verb.to_owned());
        self.service.call(ChangeLinks { subject, verb, objects, remove: false, reason })
    }

    pub fn unlink_entries(
        &self,
        subject: &str,
        verb: &str,
        objects: &[String],
        reason: Option<String>,
    ) -> Result<Vec<Link>> {
        // The file may be gone by now.
        let placed = |typed: &str| self.placed(typed).unwrap_or_else(|_| typed.to_owned());
        let objects = objects.iter().map(|object| placed(object)).collect();
        let (subject, verb) = (placed(subject), verb.to_owned());
        self.service.call(ChangeLinks { subject, verb, objects, remove: true, reason })
    }

    pub fn catalog_report(&self, outward: Outward) -> Result<OutwardReport> {
        self.service.call(Outward { entry: self.placed(&outward.entry)?, ..outward })
    }

    pub fn systems(&self) -> Result<Systems> {
        self.service.call(ReadSystems {}).map(Systems)
    }

    pub fn set_entry_type(&self, entry_type: EntryType) -> Result<EntryType> {
        self.service.call(SetEntryType { entry_type })
    }

    pub fn remove_entry_type(&self, name: String) -> Result<()> {
        self.service.call(RemoveEntryType { name })
    }

    pub fn set_relationship(&self, relationship: Relationship) -> Result<Relationship> {
        self.service.call(SetRelationship { relationship })
    }

    pub fn remove_relationship(&self, name: String) -> Result<()> {
        self.service.call(RemoveRelationship { name })
    }

    /// `path:FILE` from the anchor, once the file is seen to exist; any other name as it is.
    fn placed(&self, typed: &str) -> Result<String> {
        match typed.split_once(':') {
            Some((kind::PATH, path)) => {
                let places = self.places(&[Path::new(path).to_owned()])?;
                Ok(places.iter().map(|place| EntryRef::path(place).to_string()).collect())
            }
            _ => Ok(typed.to_owned()),
        }
    }
}
