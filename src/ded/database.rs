//! The connection, and the transaction that each request runs in.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, Row, Transaction, TransactionBehavior};

use super::schema;
use super::search::KnownPages;
use crate::model::{Error, ErrorKind, Result};
use crate::naming::Vocabulary;

/// Long enough to wait out a large harvest.
pub(super) const BUSY_TIMEOUT: Duration = Duration::from_secs(30);
/// Memory is only taken as pages are read.
const CACHE_KIB: i32 = 32 << 10;

pub struct Database {
    pub(super) connection: Connection,
    known: Known,
}

/// What a connection has decoded before, each part with its revision. Only what was committed is
/// kept, since a revision that was rolled back is given out again.
#[derive(Default)]
pub(super) struct Known {
    pub vocabulary: RefCell<Option<(i64, Arc<Vocabulary>)>>,
    pub pages: KnownPages,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    /// Takes the write lock at once, so that what is read stays true until the commit.
    Write,
}

/// The DED inside one transaction. Dropping it without a commit undoes everything.
pub struct Ded<'a> {
    pub(super) sql: Transaction<'a>,
    pub(super) known: &'a Known,
    pub(super) has_changed_glossary: Cell<bool>,
    /// The search pages to store again before the commit, each with the least id that changed.
    pub(super) stale_pages: RefCell<BTreeMap<i64, i64>>,
}

impl Database {
    /// An empty file becomes a new database. One that this user cannot write opens for reading.
    pub fn open(path: &Path) -> Result<Self> {
        let connect = || -> Result<Self> {
            let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
            let mut connection = Connection::open_with_flags(path, flags)?;
            connection.busy_timeout(BUSY_TIMEOUT)?;
            connection.set_prepared_statement_cache_capacity(64);
            // Otherwise SQLite plans some cached statements again for each new value.
            connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
            connection.pragma_update(None, "foreign_keys", true)?;
            // Anything less lets a power cut undo a commit whose files were already changed.
            connection.pragma_update(None, "synchronous", "extra")?;
            connection.pragma_update(None, "cache_size", -CACHE_KIB)?;
            schema::migrate(&mut connection)?;
            Ok(Self { connection, known: Known::default() })
        };
        connect().map_err(|error| error.at(path.display()))
    }

    pub fn begin(&mut self, access: Access) -> Result<Ded<'_>> {
        let behavior = match access {
            Access::Read => TransactionBehavior::Deferred,
            Access::Write => TransactionBehavior::Immediate,
        };
        Ok(Ded {
            sql: self.connection.transaction_with_behavior(behavior)?,
            known: &self.known,
            has_changed_glossary: Cell::default(),
            stale_pages: RefCell::default(),
        })
    }
}

impl Ded<'_> {
    pub fn commit(self) -> Result<()> {
        for (page, first_changed) in self.stale_pages.take() {
            self.store_page(page, first_changed)?;
        }
        Ok(self.sql.commit()?)
    }

    /// Runs a statement, and gives the number of rows that it changed.
    pub(super) fn run(&self, sql: &str, values: impl rusqlite::Params) -> Result<usize> {
        Ok(self.sql.prepare_cached(sql)?.execute(values)?)
    }

    pub(super) fn rows<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&Row) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.sql.prepare_cached(sql)?.query_and_then(values, read)?.collect()
    }

    pub(super) fn row<T>(
        &self,
        sql: &str,
        values: impl rusqlite::Params,
        read: impl FnMut(&Row) -> Result<T>,
    ) -> Result<Option<T>> {
        self.sql.prepare_cached(sql)?.query_and_then(values, read)?.next().transpose()
    }
}

impl From<rusqlite::Error> for Error {
    fn from(cause: rusqlite::Error) -> Self {
        let error = Error::failed(format!("the DED failed: {cause}"));
        match cause.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy) => error.hint("another process holds it; try again"),
            Some(ErrorCode::DiskFull) => {
                error.hint("free some space on the anchor's file system, then try again")
            }
            Some(ErrorCode::ReadOnly) => Error::new(
                ErrorKind::Unreachable,
                "the service is not running, and you may not write the DED yourself",
            )
            .hint("ask the host's administrator to start it: systemctl start ndd"),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase | ErrorCode::CannotOpen) => {
                error.hint("find the cause with: ndd doctor")
            }
            _ => error,
        }
    }
}
