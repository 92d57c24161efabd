//! Waivers, kept apart for each IFD that shares the DED.

use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::{IfdId, IfdPath, Result, Waiver};

impl Ded<'_> {
    pub fn waivers(&self, ifd: &IfdId) -> Result<Vec<Waiver>> {
        let sql = "SELECT path, nullif(item, ''), conformance, reason, user, at
                   FROM waiver WHERE ifd = ? ORDER BY path, item";
        self.rows(sql, [&ifd.0], |row| {
            Ok(Waiver {
                path: row.parsed(0)?,
                item: row.optional(1)?,
                conformance: row.parsed(2)?,
                reason: row.get(3)?,
                by: row.user(4)?,
                at: row.parsed(5)?,
            })
        })
    }

    pub fn save_waiver(&self, ifd: &IfdId, waiver: &Waiver) -> Result<()> {
        let Waiver { path, item, conformance, reason, by, at } = waiver;
        let item = item.as_deref().unwrap_or_default();
        self.run(
            "INSERT OR REPLACE INTO waiver VALUES (?, ?, ?, ?, ?, ?, ?)",
            (
                &ifd.0,
                path.as_str(),
                item,
                conformance.as_str(),
                reason,
                by.as_str(),
                at.to_string(),
            ),
        )?;
        self.waivers_changed()
    }

    /// Removes the waivers on a path and below it.
    pub fn remove_waivers(&self, ifd: &IfdId, path: &IfdPath) -> Result<()> {
        let sql = "DELETE FROM waiver WHERE ifd = ?1 AND (path = ?2 OR substr(path, 1, length(?2) + 1) = ?2 || '/')";
        self.run(sql, (&ifd.0, path.as_str()))?;
        self.waivers_changed()
    }
}
