//! The types of entry and of relationship.

use crate::ded::Ded;
use crate::ded::columns::{Columns, to_json};
use crate::model::Result;
use crate::model::catalog::{EntryType, Relationship, Schema};

impl Ded<'_> {
    /// Each part by name.
    pub fn catalog_schema(&self) -> Result<Schema> {
        let (types, relationships) = (
            "SELECT json FROM catalog_type ORDER BY name",
            "SELECT json FROM catalog_relationship ORDER BY name",
        );
        Ok(Schema {
            types: self.rows(types, [], |row| row.json(0))?,
            relationships: self.rows(relationships, [], |row| row.json(0))?,
        })
    }

    pub fn save_entry_type(&self, entry_type: &EntryType) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO catalog_type VALUES (?, ?)";
        self.run(sql, (&entry_type.name, to_json(entry_type)?)).map(drop)
    }

    pub fn remove_entry_type(&self, name: &str) -> Result<()> {
        self.run("DELETE FROM catalog_type WHERE name = ?", [name]).map(drop)
    }

    pub fn save_relationship(&self, relationship: &Relationship) -> Result<()> {
        let sql =
            "INSERT INTO catalog_relationship VALUES (?1, ?2) ON CONFLICT DO UPDATE SET json = ?2";
        self.run(sql, (&relationship.name, to_json(relationship)?)).map(drop)
    }

    pub fn remove_relationship(&self, name: &str) -> Result<()> {
        self.run("DELETE FROM catalog_relationship WHERE name = ?", [name]).map(drop)
    }
}
