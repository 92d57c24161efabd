//! What ndd and its users tell one another.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::UserName;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    /// Unique within one database.
    pub id: i64,
    pub at: Timestamp,
    pub from: UserName,
    pub subject: String,
    pub body: String,
    /// By the user who asked for it.
    pub is_read: bool,
}

/// A message on its way to one recipient's mailbox.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mail {
    pub to: super::Principal,
    pub message: Message,
    pub attempts: u32,
    /// Why the last attempt failed.
    pub failure: Option<String>,
}
