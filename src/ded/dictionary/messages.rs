//! Messages, who has read them, and the mail that waits to go out.

use jiff::Timestamp;
use rusqlite::Row;

use crate::ded::Ded;
use crate::ded::columns::{Columns, to_json};
use crate::model::{Mail, Message, Principal, Result, UserName};

impl Ded<'_> {
    /// Stores a message under a new id.
    pub fn post(&self, message: &Message, to: &[Principal], by_mail: bool) -> Result<()> {
        let Message { at, from, subject, body, .. } = message;
        let sql = "INSERT INTO message VALUES (NULL, ?, ?, ?, ?)";
        self.run(sql, (at.to_string(), from.as_str(), subject, body))?;
        let id = self.sql.last_insert_rowid();
        for principal in to.iter().map(Principal::to_string) {
            self.run("INSERT OR IGNORE INTO recipient VALUES (?, ?)", (&principal, id))?;
            if by_mail {
                let sql = "INSERT OR IGNORE INTO outbox (message, principal) VALUES (?, ?)";
                self.run(sql, (id, &principal))?;
            }
        }
        Ok(())
    }

    /// Everyone who has ever been sent a message.
    pub fn recipients(&self) -> Result<Vec<Principal>> {
        let sql = "SELECT DISTINCT principal FROM recipient";
        self.rows(sql, [], |row| Ok(row.get::<_, String>(0)?.into()))
    }

    /// The messages to any of a user's principals, oldest first.
    pub fn inbox(
        &self,
        user: &UserName,
        to: &[Principal],
        with_read: bool,
    ) -> Result<Vec<Message>> {
        let sql = "SELECT id, at, sender, subject, body, user IS NOT NULL
                   FROM message LEFT JOIN message_read r ON r.message = id AND user = ?1
                   WHERE id IN (SELECT message FROM recipient WHERE principal IN (SELECT value FROM json_each(?2)))
                   AND (?3 OR user IS NULL) ORDER BY id";
        self.rows(sql, (user.as_str(), to_json(&to)?, with_read), message)
    }

    pub fn mark_read(&self, user: &UserName, ids: &[i64]) -> Result<()> {
        let sql = "INSERT OR IGNORE INTO message_read
                   SELECT ?, id FROM message WHERE id IN (SELECT value FROM json_each(?))";
        self.run(sql, (user.as_str(), to_json(&ids)?)).map(drop)
    }

    /// The mail that is due by then. What has failed least comes first, so that one bad address
    /// holds up no other.
    pub fn outbox(&self, by: Timestamp, most: u32) -> Result<Vec<Mail>> {
        let sql = "SELECT id, at, sender, subject, body, FALSE, principal, attempts, failure
                   FROM outbox JOIN message ON id = outbox.message
                   WHERE due <= ? ORDER BY attempts, id LIMIT ?";
        self.rows(sql, (by.as_second(), most), |row| {
            let to = row.get::<_, String>(6)?.into();
            Ok(Mail { message: message(row)?, to, attempts: row.get(7)?, failure: row.get(8)? })
        })
    }

    /// Stores a mail's attempts and failure, and leaves it alone until `due`.
    pub fn defer_mail(&self, mail: &Mail, due: Timestamp) -> Result<()> {
        let sql = "UPDATE outbox SET attempts = ?, failure = ?, due = ? WHERE message = ? AND principal = ?";
        let values =
            (mail.attempts, &mail.failure, due.as_second(), mail.message.id, mail.to.to_string());
        self.run(sql, values).map(drop)
    }

    pub fn remove_mail(&self, mail: &Mail) -> Result<()> {
        let sql = "DELETE FROM outbox WHERE message = ? AND principal = ?";
        self.run(sql, (mail.message.id, mail.to.to_string())).map(drop)
    }

    pub fn remove_failed_mail(&self) -> Result<()> {
        self.run("DELETE FROM outbox WHERE failure IS NOT NULL", []).map(drop)
    }

    /// Makes all mail that has failed due at once.
    pub fn hasten_mail(&self) -> Result<()> {
        self.run("UPDATE outbox SET due = 0 WHERE failure IS NOT NULL", []).map(drop)
    }
}

fn message(row: &Row) -> Result<Message> {
    Ok(Message {
        id: row.get(0)?,
        at: row.parsed(1)?,
        from: row.user(2)?,
        subject: row.get(3)?,
        body: row.get(4)?,
        is_read: row.get(5)?,
    })
}
