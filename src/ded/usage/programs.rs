//! The programs that were compiled or recorded, and the files that they were built with.

use jiff::Timestamp;
use rusqlite::Row;

use super::IfdRow;
use crate::ded::Ded;
use crate::ded::columns::{Columns, damaged};
use crate::model::{BuiltWith, IfdPath, Result, UserName};

const PROGRAMS: &str = "SELECT ifd, path, user, compiled FROM usage_program p";

/// A program that has left the IFD is passed over, not forgotten: only a client says that it left.
const IS_PRESENT: &str = "(p.path LIKE '/%'
    OR EXISTS (SELECT 1 FROM usage_file f WHERE f.ifd = p.ifd AND f.path = p.path))";

/// A use has lapsed once the index shows that a statement which led to it is gone.
const STANDING_USES: &str = "
    SELECT p.ifd, p.path, p.user, p.compiled, b.file, b.entry, b.includer, b.member
    FROM usage_built b JOIN usage_program p ON p.id = b.program
    WHERE NOT EXISTS (
        SELECT 1 FROM usage_file f
        WHERE f.ifd = p.ifd AND f.path = p.path AND f.profile IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM usage_include i WHERE i.file = f.id AND i.member = b.entry))
    AND NOT EXISTS (
        SELECT 1 FROM usage_file f
        WHERE f.ifd = p.ifd AND f.path = b.includer AND f.profile IS NOT NULL AND NOT EXISTS (
            SELECT 1 FROM usage_include i WHERE i.file = f.id AND i.member = b.member))
    AND EXISTS (SELECT 1 FROM usage_file f WHERE f.ifd = p.ifd AND f.path = b.file)";

#[derive(Clone, Debug)]
pub struct Build {
    pub ifd: IfdRow,
    pub program: String,
    pub by: UserName,
    pub compiled: Option<Timestamp>,
}

impl Ded<'_> {
    /// Replaces what a program was built with. With no date, that of its last compile stays.
    pub fn put_build(&self, build: &Build, files: &[BuiltWith]) -> Result<()> {
        let sql = "INSERT INTO usage_program VALUES (NULL, ?1, ?2, ?3, ?4) ON CONFLICT (ifd, path)
                   DO UPDATE SET user = ?3, compiled = coalesce(?4, compiled) RETURNING id";
        let compiled = build.compiled.map(|at| at.to_string());
        let values = (build.ifd, &build.program, build.by.as_str(), compiled);
        let id = self.row(sql, values, |row| Ok(row.get::<_, i64>(0)?))?;
        let id = id.ok_or_else(|| damaged("no id"))?;
        self.run("DELETE FROM usage_built WHERE program = ?", [id])?;
        for BuiltWith { file, entry, nested } in files {
            let includer = nested.as_ref().and_then(|(includer, _)| includer.as_ref());
            let member = nested.as_ref().map(|(_, member)| member);
            let values = (id, file.as_str(), entry, includer.map(IfdPath::as_str), member);
            self.run("INSERT OR IGNORE INTO usage_built VALUES (?, ?, ?, ?, ?)", values)?;
        }
        Ok(())
    }

    pub fn drop_build(&self, ifd: IfdRow, program: &str) -> Result<()> {
        self.run("DELETE FROM usage_program WHERE ifd = ? AND path = ?", (ifd, program)).map(drop)
    }

    pub fn all_builds(&self) -> Result<Vec<Build>> {
        self.rows(&format!("{PROGRAMS} WHERE {IS_PRESENT}"), [], build)
    }

    /// Present or not.
    pub fn programs_recorded(&self, ifd: IfdRow) -> Result<Vec<String>> {
        self.rows("SELECT path FROM usage_program WHERE ifd = ?", [ifd], |row| Ok(row.get(0)?))
    }

    pub fn build_of(&self, ifd: IfdRow, program: &str) -> Result<Option<Build>> {
        let sql = format!("{PROGRAMS} WHERE ifd = ? AND path = ? AND {IS_PRESENT}");
        self.row(&sql, (ifd, program), build)
    }

    /// The files that a program was last recorded with, lapsed or not.
    pub fn files_recorded_for(&self, ifd: IfdRow, program: &str) -> Result<Vec<IfdPath>> {
        let sql = "SELECT file FROM usage_built JOIN usage_program ON id = program
                   WHERE ifd = ? AND path = ?";
        self.rows(sql, (ifd, program), |row| row.parsed(0))
    }

    pub fn built_with(&self, ifd: IfdRow, program: &str) -> Result<Vec<BuiltWith>> {
        let sql = format!("{STANDING_USES} AND p.ifd = ? AND p.path = ? ORDER BY b.file");
        self.rows(&sql, (ifd, program), built_with)
    }

    pub fn builds_using(&self, ifd: IfdRow, file: &IfdPath) -> Result<Vec<(Build, BuiltWith)>> {
        let sql = format!("{STANDING_USES} AND +p.ifd = ? AND b.file = ? AND {IS_PRESENT}");
        self.rows(&sql, (ifd, file.as_str()), |row| Ok((build(row)?, built_with(row)?)))
    }
}

fn build(row: &Row) -> Result<Build> {
    Ok(Build {
        ifd: row.get(0)?,
        program: row.get(1)?,
        by: row.user(2)?,
        compiled: row.optional(3)?,
    })
}

fn built_with(row: &Row) -> Result<BuiltWith> {
    let (includer, member): (_, Option<String>) = (row.optional(6)?, row.get(7)?);
    let nested = member.map(|member| (includer, member));
    Ok(BuiltWith { file: row.parsed(4)?, entry: row.get(5)?, nested })
}
