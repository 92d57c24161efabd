//! The versions of production files.

use jiff::Timestamp;
use rusqlite::Row;
use serde::{Deserialize, Serialize};

use super::WITHIN;
use crate::audit::difference::Compatibility;
use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::{IfdPath, Result, UserName, keyword_enum};

keyword_enum! {
    /// How a version came about.
    pub enum VersionKind as "a kind of version" {
        /// As it was when its directory became production.
        Baseline = "baseline",
        CheckIn = "check-in",
        BackOut = "back-out",
        /// Found on disk, where something other than ndd had put it.
        Outside = "outside",
        /// The file left production. The version holds its last content.
        Archived = "archived",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileVersion {
    pub path: IfdPath,
    /// From 1.
    pub number: u32,
    pub at: Timestamp,
    pub by: UserName,
    pub kind: VersionKind,
    pub reason: Option<String>,
    pub change: Option<String>,
    pub compatibility: Option<Compatibility>,
    /// SHA-256, in hexadecimal.
    pub digest: String,
    pub bytes: u32,
}

const COLUMNS: &str = "path, at, user, kind, reason, change_id, compatibility, digest, length";

impl Ded<'_> {
    /// Oldest first.
    pub fn file_versions(&self, path: &IfdPath) -> Result<Vec<FileVersion>> {
        let sql =
            format!("SELECT number, {COLUMNS} FROM file_version WHERE path = ? ORDER BY number");
        self.rows(&sql, [path.as_str()], version)
    }

    /// The newest version of each file in and below a place, by path.
    pub fn newest_versions(&self, within: &IfdPath) -> Result<Vec<FileVersion>> {
        // With max(), SQLite takes the other columns from the row that has it.
        let sql = format!(
            "SELECT max(number), {COLUMNS} FROM file_version WHERE {WITHIN} GROUP BY path ORDER BY path"
        );
        self.rows(&sql, [within.as_str()], version)
    }

    /// The file's bytes and the text of its support file.
    pub fn file_content(&self, path: &IfdPath, number: u32) -> Result<Option<(Vec<u8>, String)>> {
        let sql = "SELECT bytes, support FROM file_version JOIN file_content USING (digest) WHERE path = ? AND number = ?";
        self.row(sql, (path.as_str(), number), |row| Ok((row.get(0)?, row.get(1)?)))
    }

    pub fn add_file_version(
        &self,
        version: &FileVersion,
        content: &[u8],
        support: &str,
    ) -> Result<()> {
        let FileVersion {
            path,
            number,
            at,
            by,
            kind,
            reason,
            change,
            compatibility,
            digest,
            bytes,
        } = version;
        self.run("INSERT OR IGNORE INTO file_content VALUES (?, ?)", (digest, content))?;
        let compatibility = compatibility.map(Compatibility::as_str);
        self.run(
            "INSERT INTO file_version VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (
                path.as_str(),
                number,
                at.to_string(),
                by.as_str(),
                kind.as_str(),
                reason,
                change,
                compatibility,
                digest,
                bytes,
                support,
            ),
        )
        .map(drop)
    }
}

fn version(row: &Row) -> Result<FileVersion> {
    Ok(FileVersion {
        number: row.get(0)?,
        path: row.parsed(1)?,
        at: row.parsed(2)?,
        by: row.user(3)?,
        kind: row.parsed(4)?,
        reason: row.get(5)?,
        change: row.get(6)?,
        compatibility: row.optional(7)?,
        digest: row.get(8)?,
        bytes: row.get(9)?,
    })
}
