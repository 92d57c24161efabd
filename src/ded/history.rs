//! The history: one row for each change to shared state.

use super::Ded;
use super::columns::Columns;
use crate::model::{Event, Result, Topic};

impl Ded<'_> {
    pub fn record(&self, event: &Event) -> Result<()> {
        let Event { at, by, topic, subject, action, reason } = event;
        self.run(
            "INSERT INTO history (at, user, topic, subject, action, reason) VALUES (?, ?, ?, ?, ?, ?)",
            (at.to_string(), by.as_str(), topic.as_str(), subject, action, reason),
        )?;
        Ok(())
    }

    /// Oldest first.
    pub fn history(&self, topic: Topic, subject: &str) -> Result<Vec<Event>> {
        self.events("WHERE topic = ? AND subject = ?", (topic.as_str(), subject))
    }

    pub(super) fn events(&self, filter: &str, values: impl rusqlite::Params) -> Result<Vec<Event>> {
        let sql = format!(
            "SELECT at, user, topic, subject, action, reason FROM history {filter} ORDER BY id"
        );
        self.rows(&sql, values, |row| {
            Ok(Event {
                at: row.parsed(0)?,
                by: row.user(1)?,
                topic: row.parsed(2)?,
                subject: row.get(3)?,
                action: row.get(4)?,
                reason: row.get(5)?,
            })
        })
    }
}
