//! Keeping what ndd found in step with the where-used index.

use crate::ded::Ded;
use crate::ded::columns::to_json;
use crate::model::catalog::{CatalogEntry, Found, Link};
use crate::model::{IfdId, Result};

impl Ded<'_> {
    /// `path` is from the anchor, or absolute for a program outside the IFD.
    pub fn replace_found(&self, ifd: &IfdId, path: &str, found: &Found) -> Result<()> {
        self.run("DELETE FROM catalog_found WHERE ifd = ? AND path = ?", (&ifd.0, path))?;
        self.run("DELETE FROM catalog_found_link WHERE ifd = ? AND path = ?", (&ifd.0, path))?;
        for CatalogEntry { entry, description, attributes, .. } in &found.entries {
            let values = (&ifd.0, path, entry.as_str(), description, to_json(attributes)?);
            self.run("INSERT OR IGNORE INTO catalog_found VALUES (?, ?, ?, ?, ?)", values)?;
        }
        for Link { from, relationship, to } in &found.links {
            let values = (&ifd.0, path, from.as_str(), relationship, to.as_str());
            self.run("INSERT OR IGNORE INTO catalog_found_link VALUES (?, ?, ?, ?, ?)", values)?;
        }
        Ok(())
    }
}
