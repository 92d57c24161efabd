//! Someone else's SQLite database, of which only the schema is read.

use std::io::Read;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags};

use crate::model::{Error, Key, KeyKind, Name, Result};

const HEADER: &[u8; 16] = b"SQLite format 3\0";

/// Long enough to wait out the application's own commit.
const BUSY_TIMEOUT: Duration = Duration::from_secs(5);

pub struct LiveTable {
    pub name: String,
    /// Its CREATE TABLE statement, with the comments that it was written with.
    pub statement: String,
    pub columns: usize,
    pub keys: Vec<Key>,
}

pub fn is_sqlite(path: &Path) -> bool {
    let mut start = [0; HEADER.len()];
    let mut read = || std::fs::File::open(path)?.read_exact(&mut start);
    path.is_file() && read().is_ok() && start == *HEADER
}

/// By name, as of one moment. Views, virtual tables and SQLite's own are left out.
pub fn live_tables(path: &Path) -> Result<Vec<LiveTable>> {
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    // The bundled SQLite takes any name that starts with `file:` for an address with options.
    let whole = std::path::absolute(path).map_err(|cause| Error::io("read", path, cause))?;
    let read = Connection::open_with_flags(whole, flags).and_then(|database| tables(&database));
    read.map_err(|cause| {
        let hint = match cause.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => "its application holds it; try again",
            Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) => "harvest a copy of it",
            _ => "check it with: sqlite3 FILE 'PRAGMA integrity_check'",
        };
        Error::invalid(format!("cannot read the database {}: {cause}", path.display())).hint(hint)
    })
}

fn tables(database: &Connection) -> rusqlite::Result<Vec<LiveTable>> {
    database.busy_timeout(BUSY_TIMEOUT)?;
    database.execute_batch("PRAGMA trusted_schema = OFF; BEGIN")?;
    let mut statement = database.prepare(
        "SELECT name, sql FROM sqlite_schema
         WHERE type = 'table' AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
           AND name IN (SELECT name FROM pragma_table_list WHERE type = 'table') ORDER BY name",
    )?;
    let table = |row: &rusqlite::Row| {
        let name: String = row.get(0)?;
        let count = "SELECT count(*) FROM pragma_table_xinfo(?)";
        let columns = database.query_row(count, [&name], |row| row.get::<_, u32>(0))? as usize;
        Ok(LiveTable { statement: row.get(1)?, columns, keys: keys(database, &name)?, name })
    };
    statement.query_map([], table)?.collect()
}

fn keys(database: &Connection, table: &str) -> rusqlite::Result<Vec<Key>> {
    // Each row is one column of a key: the key's sort, its number or name, the table that it refers
    // to, the column's place and its name.
    let mut statement = database.prepare_cached(
        r#"SELECT 0, '', '', pk, name FROM pragma_table_xinfo(?1) WHERE pk
           UNION ALL SELECT 1, list.name, '', seqno, coalesce(info.name, '(expression)')
               FROM pragma_index_list(?1) list, pragma_index_info(list.name) info
               WHERE "unique" AND origin <> 'pk' AND NOT partial
           UNION ALL SELECT 2, format('%05d', 99999 - id), "table", seq, "from"
               FROM pragma_foreign_key_list(?1)
           ORDER BY 1, 2, 4"#,
    )?;
    let part = |row: &rusqlite::Row| {
        let key: (u8, String, String) = (row.get(0)?, row.get(1)?, row.get(2)?);
        Ok((key, row.get::<_, String>(4)?))
    };
    let parts = statement.query_map([table], part)?.collect::<rusqlite::Result<Vec<_>>>()?;
    let keys = parts.chunk_by(|one, other| one.0 == other.0).map(|parts| Key {
        kind: match &parts[0].0 {
            (0, ..) => KeyKind::Primary,
            (1, ..) => KeyKind::Unique,
            (.., table) => KeyKind::Foreign { table: table.into() },
        },
        columns: parts.iter().map(|(_, column)| Name::from(column)).collect(),
    });
    Ok(keys.collect())
}
