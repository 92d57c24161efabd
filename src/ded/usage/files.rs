//! The indexed IFDs, their files, and the include statements between those.

use rusqlite::Row;
use serde::{Deserialize, Serialize};

use super::{FileRow, IfdRow};
use crate::ded::Ded;
use crate::ded::columns::{Columns, damaged, to_json};
use crate::model::{
    FileFacts, FileOutline, FileProfile, Fingerprint, IfdId, IfdPath, IncludeUse, Result,
};

const SOURCES: &str = "SELECT id, ifd, path, profile FROM usage_file WHERE profile IS NOT NULL";

pub struct IndexedIfd {
    pub row: IfdRow,
    pub id: IfdId,
    pub label: String,
    pub digest: Fingerprint,
    /// The oldest revision of the glossary that one of its files was read under.
    pub glossary: i64,
}

/// The state that a file was indexed in.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileState {
    pub path: IfdPath,
    pub stamp: Fingerprint,
    /// The revision of the glossary that it was read under.
    pub glossary: i64,
    /// A hash of its facts.
    pub content: String,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub row: FileRow,
    pub ifd: IfdRow,
    pub path: IfdPath,
    pub profile: FileProfile,
}

impl Ded<'_> {
    pub fn indexed_ifds(&self) -> Result<Vec<IndexedIfd>> {
        self.rows("SELECT id, ifd, label, digest, glossary FROM usage_ifd", [], |row| {
            Ok(IndexedIfd {
                row: row.get(0)?,
                id: IfdId(row.get(1)?),
                label: row.get(2)?,
                digest: row.get(3)?,
                glossary: row.get(4)?,
            })
        })
    }

    pub fn enter_ifd(&self, id: &IfdId, label: &str) -> Result<IfdRow> {
        let sql = "INSERT INTO usage_ifd (ifd, label) VALUES (?1, ?2)
                   ON CONFLICT (ifd) DO UPDATE SET label = ?2 RETURNING id";
        self.row(sql, (&id.0, label), |row| Ok(row.get(0)?))?.ok_or_else(|| damaged("no id"))
    }

    /// Works the IFD's digest out from its files.
    pub fn sum_up_ifd(&self, ifd: IfdRow) -> Result<()> {
        let sql = "SELECT stamp, glossary FROM usage_file WHERE ifd = ?";
        let files = self.rows(sql, [ifd], |row| Ok((row.get(0)?, row.get::<_, i64>(1)?)))?;
        let digest = digest_of(files.iter().map(|(stamp, _)| *stamp));
        let oldest = files.iter().map(|(_, glossary)| *glossary).min();
        let values = (digest, oldest.unwrap_or(self.revisions()?.glossary), ifd);
        self.run("UPDATE usage_ifd SET digest = ?, glossary = ? WHERE id = ?", values).map(drop)
    }

    pub fn file_states(&self, ifd: IfdRow) -> Result<Vec<FileState>> {
        let sql = "SELECT path, stamp, glossary, content FROM usage_file WHERE ifd = ?";
        self.rows(sql, [ifd], |row| {
            Ok(FileState {
                path: row.parsed(0)?,
                stamp: row.get(1)?,
                glossary: row.get(2)?,
                content: row.get(3)?,
            })
        })
    }

    /// Notes that a file was read again and gave the facts that are stored, if these still are.
    pub fn confirm_file(&self, ifd: IfdRow, state: &FileState) -> Result<()> {
        let sql = "UPDATE usage_file SET stamp = ?, glossary = ?
                   WHERE ifd = ? AND path = ? AND content = ?";
        let values = (state.stamp, state.glossary, ifd, state.path.as_str(), &state.content);
        self.run(sql, values).map(drop)
    }

    /// Stores a file with its include statements and no items.
    pub fn put_file(
        &self,
        ifd: IfdRow,
        state: &FileState,
        facts: Option<&FileFacts>,
    ) -> Result<FileRow> {
        self.drop_file(ifd, &state.path)?;
        let values = (
            ifd,
            state.path.as_str(),
            state.stamp,
            state.glossary,
            &state.content,
            facts.map(|facts| to_json(&facts.profile)).transpose()?,
            facts.map(|facts| to_json(&facts.outline)).transpose()?,
        );
        self.run("INSERT INTO usage_file VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", values)?;
        let file = self.sql.last_insert_rowid();
        for (include, position) in facts.iter().flat_map(|facts| &facts.includes).zip(0_u32..) {
            let target = include.file.as_ref().map(IfdPath::as_str);
            let values = (file, position, include.line, &include.member, target, include.is_system);
            self.run("INSERT INTO usage_include VALUES (?, ?, ?, ?, ?, ?)", values)?;
        }
        Ok(file)
    }

    pub fn drop_file(&self, ifd: IfdRow, path: &IfdPath) -> Result<()> {
        let sql = "DELETE FROM usage_file WHERE ifd = ? AND path = ? RETURNING id";
        for file in self.rows(sql, (ifd, path.as_str()), |row| Ok(row.get::<_, FileRow>(0)?))? {
            self.run("DELETE FROM usage_include WHERE file = ?", [file])?;
            self.run("DELETE FROM usage_item WHERE file = ?", [file])?;
        }
        Ok(())
    }

    pub fn source_files(&self) -> Result<Vec<SourceFile>> {
        self.rows(SOURCES, [], source_file)
    }

    pub fn source_file(&self, file: FileRow) -> Result<Option<SourceFile>> {
        self.row(&format!("{SOURCES} AND id = ?"), [file], source_file)
    }

    pub fn source_file_at(&self, ifd: IfdRow, path: &str) -> Result<Option<SourceFile>> {
        self.row(&format!("{SOURCES} AND ifd = ? AND path = ?"), (ifd, path), source_file)
    }

    /// Those whose paths have this text, whatever the case of its ASCII letters.
    pub fn source_files_like(&self, text: &str) -> Result<Vec<SourceFile>> {
        self.rows(&format!("{SOURCES} AND instr(lower(path), lower(?))"), [text], source_file)
    }

    pub fn file_outline(&self, file: FileRow) -> Result<FileOutline> {
        let sql = "SELECT outline FROM usage_file WHERE id = ? AND outline IS NOT NULL";
        Ok(self.row(sql, [file], |row| row.json(0))?.unwrap_or_default())
    }

    pub fn includes_of(&self, file: FileRow) -> Result<Vec<IncludeUse>> {
        let sql = "SELECT line, member, target, is_system FROM usage_include WHERE file = ?
                   ORDER BY position";
        self.rows(sql, [file], |row| {
            Ok(IncludeUse {
                line: row.get(0)?,
                member: row.get(1)?,
                file: row.optional(2)?,
                is_system: row.get(3)?,
            })
        })
    }

    /// The files that include this one themselves, each with the first line that does.
    pub fn includers_of(&self, ifd: IfdRow, path: &IfdPath) -> Result<Vec<(FileRow, u32)>> {
        let sql = "SELECT file, min(line) FROM usage_include CROSS JOIN usage_file ON id = file
                   WHERE target = ? AND ifd = ? GROUP BY file";
        self.rows(sql, (path.as_str(), ifd), |row| Ok((row.get(0)?, row.get(1)?)))
    }

    /// Each include statement of an IFD, as its file and the member that it names.
    pub fn members_named(&self, ifd: IfdRow) -> Result<Vec<(IfdPath, String)>> {
        let sql =
            "SELECT path, member FROM usage_include JOIN usage_file ON id = file WHERE ifd = ?";
        self.rows(sql, [ifd], |row| Ok((row.parsed(0)?, row.get(1)?)))
    }
}

/// The same in whatever order the stamps come.
pub fn digest_of(stamps: impl Iterator<Item = Fingerprint>) -> Fingerprint {
    stamps.fold(0, Fingerprint::wrapping_add)
}

fn source_file(row: &Row) -> Result<SourceFile> {
    Ok(SourceFile {
        row: row.get(0)?,
        ifd: row.get(1)?,
        path: row.parsed(2)?,
        profile: row.json(3)?,
    })
}
