//! Sets of attributes, each stored once.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ded::Ded;
use crate::ded::columns::{Columns, damaged, to_json};
use crate::model::{Attributes, Result};

/// The sets that one query has met, so that its rows share them.
pub type KnownAttributes = FxHashMap<i64, Arc<Attributes>>;

impl Ded<'_> {
    pub(super) fn attributes_id(&self, attributes: &Attributes) -> Result<i64> {
        let json = to_json(attributes)?;
        match self.row(
            "SELECT id FROM attributes WHERE json = ?",
            [&json],
            |row| Ok(row.get(0)?),
        )? {
            Some(id) => Ok(id),
            None => {
                self.run("INSERT INTO attributes (json) VALUES (?)", [&json])?;
                Ok(self.sql.last_insert_rowid())
            }
        }
    }

    pub(super) fn attributes(
        &self,
        id: i64,
        known: &mut KnownAttributes,
    ) -> Result<Arc<Attributes>> {
        match known.entry(id) {
            Entry::Occupied(entry) => Ok(entry.get().clone()),
            Entry::Vacant(entry) => {
                let read =
                    self.row("SELECT json FROM attributes WHERE id = ?", [id], |row| row.json(0))?;
                Ok(entry.insert(read.ok_or_else(|| damaged("attributes are missing"))?).clone())
            }
        }
    }
}
