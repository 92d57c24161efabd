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

    pub fn remove_waiver(&self, ifd: &IfdId, path: &IfdPath, item: Option<&str>) -> Result<()> {
        let sql = "DELETE FROM waiver WHERE ifd = ? AND path = ? AND item = ?";
        self.run(sql, (&ifd.0, path.as_str(), item.unwrap_or_default()))?;
        self.waivers_changed()
    }

    /// Gives `to` the waivers on `from` and below it, in place of its own on the same things.
    pub fn copy_waivers(&self, ifd: &IfdId, from: &IfdPath, to: &IfdPath) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO waiver
                   SELECT ifd, ?3 || substr(path, length(?2) + 1), item, conformance, reason, user, at
                   FROM waiver WHERE ifd = ?1 AND (path = ?2 OR substr(path, 1, length(?2) + 1) = ?2 || '/')";
        self.run(sql, (&ifd.0, from.as_str(), to.as_str()))?;
        self.waivers_changed()
    }

    /// As [`Ded::copy_waivers`], leaving none on `from`.
    pub fn move_waivers(&self, ifd: &IfdId, from: &IfdPath, to: &IfdPath) -> Result<()> {
        if to.is_within(from) {
            return Ok(());
        }
        self.copy_waivers(ifd, from, to)?;
        self.remove_waivers(ifd, from)
    }

    /// Removes the waivers on a path and below it.
    pub fn remove_waivers(&self, ifd: &IfdId, path: &IfdPath) -> Result<()> {
        let sql = "DELETE FROM waiver WHERE ifd = ?1 AND (path = ?2 OR substr(path, 1, length(?2) + 1) = ?2 || '/')";
        self.run(sql, (&ifd.0, path.as_str()))?;
        self.waivers_changed()
    }
}
