//! The counter by which clients know what has changed.

use crate::ded::Ded;
use crate::ded::columns::damaged;
use crate::model::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Revisions {
    pub latest: i64,
    pub glossary: i64,
    pub waivers: i64,
}

impl Ded<'_> {
    pub fn revisions(&self) -> Result<Revisions> {
        let read = |row: &rusqlite::Row| {
            Ok(Revisions { latest: row.get(0)?, glossary: row.get(1)?, waivers: row.get(2)? })
        };
        self.row("SELECT latest, glossary, waivers FROM revision", [], read)?
            .ok_or_else(|| damaged("it has no revision"))
    }

    pub(in crate::ded) fn next_revision(&self) -> Result<i64> {
        self.run("UPDATE revision SET latest = latest + 1", [])?;
        Ok(self.revisions()?.latest)
    }

    pub(super) fn glossary_changed(&self) -> Result<()> {
        self.has_changed_glossary.set(true);
        self.run("UPDATE revision SET latest = latest + 1, glossary = latest + 1", []).map(drop)
    }

    pub(super) fn waivers_changed(&self) -> Result<()> {
        self.run("UPDATE revision SET latest = latest + 1, waivers = latest + 1", []).map(drop)
    }
}
