//! The schema, as the steps that lead to it. A released step is never edited: a change adds one.

use rusqlite::Connection;

use crate::model::{Error, Result};

/// "NDD" and a zero byte, so that another program's database is not taken for ours.
const APPLICATION_ID: i32 = 0x4e44_4400;

/// Step N brings a database from version N-1 to version N.
const MIGRATIONS: &[&[&str]] = &[&[
    include_str!("schema/1/core.sql"),
    include_str!("schema/1/dictionary.sql"),
    include_str!("schema/1/turnover.sql"),
    include_str!("schema/1/usage.sql"),
    include_str!("schema/1/catalog.sql"),
    include_str!("schema/1/reports.sql"),
]];

/// Brings a database up to date, whole or not at all. One that is current is not written to.
pub fn migrate(connection: &mut Connection) -> Result<()> {
    if version(connection)? == MIGRATIONS.len() {
        return Ok(());
    }
    let transaction =
        connection.transaction_with_behavior(rusqlite::TransactionBehavior::Immediate)?;
    // Another process may have migrated it while this one waited for the lock.
    for script in MIGRATIONS[version(&transaction)?..].iter().copied().flatten() {
        transaction.execute_batch(script)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", MIGRATIONS.len() as u32)?;
    Ok(transaction.commit()?)
}

fn version(connection: &Connection) -> Result<usize> {
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    let (owner, version) = (pragma("application_id")?, pragma("user_version")? as usize);
    if owner != APPLICATION_ID && (owner != 0 || pragma("schema_version")? != 0) {
        return Err(Error::invalid("this is not an ndd database")
            .hint("restore it from a backup with: ndd restore"));
    }
    if version > MIGRATIONS.len() {
        return Err(Error::invalid(format!(
            "a newer ndd wrote this database in format {version}, and this one reads up to format \
             {}",
            MIGRATIONS.len()
        ))
        .hint("upgrade ndd"));
    }
    Ok(version)
}
