//! The one error type: what happened, where, and what to do next. It travels in the protocol.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorKind {
    /// The caller lacks the right.
    Forbidden,
    /// A rule says no: a collision, a check-out held by someone else.
    Refused,
    /// Someone else changed the thing meanwhile.
    Conflict,
    /// The dictionary holds no such thing.
    NotFound,
    /// The input makes no sense, or names a file that is not there.
    Invalid,
    /// The service or the DED does not answer.
    Unreachable,
    /// The user stopped the work.
    Cancelled,
    /// The file system or the database failed.
    #[serde(other)]
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    /// What to type or change next.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
}

impl Error {
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string(), hint: None }
    }

    pub fn refused(message: impl Display) -> Self {
        Self::new(ErrorKind::Refused, message)
    }

    pub fn not_found(message: impl Display) -> Self {
        Self::new(ErrorKind::NotFound, message)
    }

    pub fn invalid(message: impl Display) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub fn failed(message: impl Display) -> Self {
        Self::new(ErrorKind::Failed, message)
    }

    pub fn not_one_of<'a>(text: &str, noun: &str, choices: impl Iterator<Item = &'a str>) -> Self {
        Self::invalid(format!("'{text}' is not {noun}"))
            .hint(format!("use one of: {}", choices.collect::<Vec<_>>().join(", ")))
    }

    /// `doing` completes "cannot ...", as in `read` or `create`.
    pub fn io(doing: &str, path: &Path, cause: impl Into<io::Error>) -> Self {
        let cause = cause.into();
        let text = cause.to_string();
        let reason = text.split(" (os error").next().unwrap_or(&text);
        let error = Self::failed(format!("cannot {doing} {}: {reason}", path.display()));
        match cause.kind() {
            io::ErrorKind::PermissionDenied => Self { kind: ErrorKind::Forbidden, ..error }
                .hint("check the owner and mode of the file and of its directory"),
            io::ErrorKind::NotFound => Self { kind: ErrorKind::Invalid, ..error },
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                error.hint("free some space on that file system, then try again")
            }
            _ => error,
        }
    }

    pub fn hint(self, hint: impl Display) -> Self {
        Self { hint: Some(hint.to_string()), ..self }
    }

    /// Puts a file, a `file:line` or a name in front of the message.
    pub fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Error {}
