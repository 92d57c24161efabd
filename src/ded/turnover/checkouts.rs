//! Check-outs.

use std::path::PathBuf;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::WITHIN;
use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::{IfdPath, Result, UserName};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkout {
    pub path: IfdPath,
    pub user: UserName,
    pub at: Timestamp,
    /// The shop's own number for the change.
    pub change: Option<String>,
    /// Where the holder says that their copy is. The service never goes there.
    pub copy: PathBuf,
    /// The version that was handed out.
    pub base: u32,
}

impl Ded<'_> {
    /// Those of a file, or of all files below a directory, by path.
    pub fn checkouts(&self, within: &IfdPath) -> Result<Vec<Checkout>> {
        let sql = format!(
            "SELECT path, user, at, change_id, copy, base FROM checkout WHERE {WITHIN} ORDER BY path"
        );
        self.rows(&sql, [within.as_str()], |row| {
            Ok(Checkout {
                path: row.parsed(0)?,
                user: row.user(1)?,
                at: row.parsed(2)?,
                change: row.get(3)?,
                copy: row.text(4)?.into(),
                base: row.get(5)?,
            })
        })
    }

    pub fn save_checkout(
        &self,
        Checkout { path, user, at, change, copy, base }: &Checkout,
    ) -> Result<()> {
        let values =
            (path.as_str(), user.as_str(), at.to_string(), change, copy.to_string_lossy(), base);
        self.run("INSERT OR REPLACE INTO checkout VALUES (?, ?, ?, ?, ?, ?)", values).map(drop)
    }

    pub fn remove_checkout(&self, path: &IfdPath) -> Result<()> {
        self.run("DELETE FROM checkout WHERE path = ?", [path.as_str()]).map(drop)
    }
}
