//! Entries: those that people stored, and those that ndd found.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rusqlite::Row;

use crate::ded::Ded;
use crate::ded::columns::{Columns, to_json};
use crate::model::catalog::{CatalogEntry, EntryRef};
use crate::model::{IfdId, Result, Topic};

const STORED: &str = "SELECT entry, description, attributes, NULL FROM catalog_entry";
const FOUND: &str = "SELECT entry, description, attributes, path FROM catalog_found";

impl Ded<'_> {
    /// Only what people said.
    pub fn stored_entry(&self, entry: &EntryRef) -> Result<Option<CatalogEntry>> {
        self.row(&format!("{STORED} WHERE entry = ?"), [entry.as_str()], read)
    }

    pub fn stored_entries(&self) -> Result<Vec<CatalogEntry>> {
        self.rows(&format!("{STORED} ORDER BY entry"), [], read)
    }

    pub fn catalog_entry(&self, ifd: &IfdId, entry: &EntryRef) -> Result<Option<CatalogEntry>> {
        let sql = format!("{FOUND} WHERE entry = ? AND ifd = ? ORDER BY path");
        let found = self.rows(&sql, (entry.as_str(), &ifd.0), read)?;
        Ok(merged(self.stored_entry(entry)?.into_iter().chain(found)).pop())
    }

    /// By type and name.
    pub fn catalog_entries(&self, ifd: &IfdId) -> Result<Vec<CatalogEntry>> {
        let found = self.rows(&format!("{FOUND} WHERE ifd = ? ORDER BY path"), [&ifd.0], read)?;
        Ok(merged(self.stored_entries()?.into_iter().chain(found)))
    }

    /// One that exists keeps its spelling.
    pub fn save_entry(&self, entry: &CatalogEntry) -> Result<()> {
        let sql = "INSERT INTO catalog_entry VALUES (?1, ?2, ?3)
                   ON CONFLICT DO UPDATE SET description = ?2, attributes = ?3";
        let values = (entry.entry.as_str(), &entry.description, to_json(&entry.attributes)?);
        self.run(sql, values).map(drop)
    }

    /// Its links and its history go with it.
    pub fn rename_entry(&self, old: &EntryRef, new: &EntryRef) -> Result<()> {
        let (old, new) = (old.as_str(), new.as_str());
        for sql in [
            "UPDATE catalog_entry SET entry = ?2 WHERE entry = ?1",
            "UPDATE catalog_link SET subject = ?2 WHERE subject = ?1 COLLATE NOCASE",
            "UPDATE catalog_link SET object = ?2 WHERE object = ?1 COLLATE NOCASE",
        ] {
            self.run(sql, (old, new))?;
        }
        let sql = "UPDATE history SET subject = ?2 WHERE topic = ?3 AND subject = ?1";
        self.run(sql, (old, new, Topic::Catalog.as_str())).map(drop)
    }

    /// With its links, in every IFD.
    pub fn remove_entry(&self, entry: &EntryRef) -> Result<()> {
        for sql in [
            "DELETE FROM catalog_link WHERE subject = ? COLLATE NOCASE",
            "DELETE FROM catalog_link WHERE object = ? COLLATE NOCASE",
            "DELETE FROM catalog_entry WHERE entry = ?",
        ] {
            self.run(sql, [entry.as_str()])?;
        }
        Ok(())
    }
}

fn read(row: &Row) -> Result<CatalogEntry> {
    Ok(CatalogEntry {
        entry: EntryRef::trusted(row.text(0)?),
        description: row.get(1)?,
        attributes: row.json(2)?,
        // A program outside the IFD has no place in it.
        sources: row.optional_text(3)?.and_then(|path| path.parse().ok()).into_iter().collect(),
    })
}

/// Of several with one name, the earlier has the say.
fn merged(parts: impl Iterator<Item = CatalogEntry>) -> Vec<CatalogEntry> {
    let mut entries = BTreeMap::new();
    for part in parts {
        match entries.entry(part.entry.clone()) {
            Entry::Vacant(place) => drop(place.insert(part)),
            Entry::Occupied(earlier) => earlier.into_mut().fill_from(part),
        }
    }
    entries.into_values().collect()
}
