//! Looking after the database itself: its log, its health, backups and restores.

use std::path::Path;
use std::time::{Duration, Instant};

use rusqlite::backup::Backup;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::columns::damaged;
use super::database::BUSY_TIMEOUT;
use super::{Access, Database, Ded};
use crate::model::{Error, Result};

/// Local file systems, by their magic numbers: ext, XFS, Btrfs, tmpfs, ZFS, F2FS and overlay.
/// The write-ahead log needs shared memory, which network file systems do not give.
const LOCAL_FILE_SYSTEMS: [u32; 7] =
    [0xef53, 0x5846_5342, 0x9123_683e, 0x0102_1994, 0x2fc1_2fc1, 0xf2f5_2010, 0x794c_7630];
const LOG_PAGES: u32 = 8000;

impl Database {
    /// Lets readers go on during a write, where the file system is local. Only the service uses
    /// it, since with it nobody could read a database that they cannot write.
    pub fn use_write_ahead_log(&self, path: &Path) -> Result<()> {
        let is_local = rustix::fs::statfs(path)
            .is_ok_and(|found| LOCAL_FILE_SYSTEMS.contains(&(found.f_type as u32)));
        if !is_local {
            return self.use_rollback_journal();
        }
        // Copying the log back holds up the writers. Done seldom, it also copies a busy page once.
        self.connection.pragma_update(None, "wal_autocheckpoint", LOG_PAGES)?;
        // For this change SQLite does not wait for another writer, whatever the busy timeout.
        let started = Instant::now();
        loop {
            match self.connection.pragma_update(None, "journal_mode", "wal") {
                Err(cause)
                    if cause.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
                        && started.elapsed() < BUSY_TIMEOUT =>
                {
                    std::thread::sleep(Duration::from_millis(20));
                }
                outcome => return Ok(outcome?),
            }
        }
    }

    pub fn use_rollback_journal(&self) -> Result<()> {
        Ok(self.connection.pragma_update(None, "journal_mode", "delete")?)
    }

    /// Copies the database as of one moment into an empty file, with the text of the tree.
    pub fn back_up(&mut self, to: &Path, tree: impl FnOnce() -> Result<String>) -> Result<()> {
        let mut copy = Connection::open(to)?;
        let ded = self.begin(Access::Read)?;
        ded.revisions()?;
        let tree = tree()?;
        copy_all(&ded.sql, &mut copy)?;
        drop(ded);
        copy.pragma_update(None, "journal_mode", "delete")?;
        copy.execute("CREATE TABLE backup AS SELECT ? AS directory_tree", [tree])?;
        Ok(())
    }

    /// Takes the text of the tree out of a private copy of a backup, leaving a sound database.
    pub fn unpack_backup(copy: &Path) -> Result<(Self, String)> {
        let plain = Connection::open_with_flags(copy, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        let tree = plain.query_row("SELECT directory_tree FROM backup", [], |row| row.get(0));
        let tree = tree.map_err(|_| Error::invalid("this is not a whole backup made by ndd"))?;
        plain.execute("DROP TABLE backup", [])?;
        let mut database = Self::open(copy)?;
        let ded = database.begin(Access::Write)?;
        if let Some(fault) = ded.damage()?.first() {
            return Err(Error::invalid(format!("this backup is damaged: {fault}"))
                .hint("use an earlier one"));
        }
        // The clock is past any count of changes, even that of a database that can no longer be read.
        let revision = jiff::Timestamp::now().as_microsecond().max(ded.revisions()?.latest + 1);
        ded.run("UPDATE revision SET latest = ?1, glossary = ?1, waivers = ?1", [revision])?;
        ded.run("UPDATE search_page SET revision = ?", [revision])?;
        ded.run("UPDATE housekeeping SET restored_revision = ?", [revision])?;
        ded.commit()?;
        Ok((database, tree))
    }

    /// In one transaction, so that others who have it open see the old or the new.
    pub fn replace_with(&mut self, other: &Self) -> Result<()> {
        copy_all(&other.connection, &mut self.connection)
    }
}

fn copy_all(from: &Connection, to: &mut Connection) -> Result<()> {
    // In one step: a copy made in several starts again whenever someone writes.
    Ok(Backup::new(from, to)?.run_to_completion(i32::MAX, Duration::from_millis(50), None)?)
}

impl Ded<'_> {
    /// What SQLite's own checks find; empty when all is well.
    pub fn damage(&self) -> Result<Vec<String>> {
        let mut faults =
            self.rows("PRAGMA integrity_check(10)", [], |row| Ok(row.get::<_, String>(0)?))?;
        faults.retain(|fault| fault != "ok");
        let sql = "SELECT DISTINCT 'rows of ' || \"table\" || ' refer to a missing ' || parent FROM pragma_foreign_key_check";
        faults.extend(self.rows(sql, [], |row| Ok(row.get::<_, String>(0)?))?);
        if faults.is_empty() && !self.wrong_pages()?.is_empty() {
            faults.push("the search index differs from the elements".to_owned());
        }
        Ok(faults)
    }

    pub fn rebuild_indexes(&self) -> Result<()> {
        self.run("REINDEX", [])?;
        for page in self.wrong_pages()? {
            self.next_revision()?;
            self.remake_page(page)?;
        }
        self.damage()?.first().map_or(Ok(()), |fault| {
            Err(Error::failed(format!("new indexes did not mend it: {fault}"))
                .hint("bring a backup back with: ndd restore FILE"))
        })
    }

    pub fn commit_journal(&self, token: &str) -> Result<()> {
        self.run("UPDATE housekeeping SET committed_journal = ?", [token]).map(drop)
    }

    pub fn is_committed(&self, token: &str) -> Result<bool> {
        let sql = "SELECT 1 FROM housekeeping WHERE committed_journal = ?";
        Ok(self.row(sql, [token], |_| Ok(()))?.is_some())
    }

    pub fn restored_at_revision(&self) -> Result<i64> {
        self.row("SELECT restored_revision FROM housekeeping", [], |row| Ok(row.get(0)?))?
            .ok_or_else(|| damaged("its housekeeping row is missing"))
    }
}
