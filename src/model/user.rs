//! People, as the operating system names them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::keyword_enum;

/// A login name. It says who is meant; only the kernel says who is asking.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct UserName(String);

impl UserName {
    pub fn new(name: impl Into<String>) -> Self {
        Self(name.into())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for UserName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.0)
    }
}

/// Whom a right is given to: `alice`, or `@payroll` for a Unix group.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub enum Principal {
    User(UserName),
    Group(String),
}

impl From<String> for Principal {
    fn from(text: String) -> Self {
        match text.strip_prefix('@') {
            Some(group) => Self::Group(group.to_owned()),
            None => Self::User(UserName(text)),
        }
    }
}

impl From<Principal> for String {
    fn from(principal: Principal) -> Self {
        principal.to_string()
    }
}

impl fmt::Display for Principal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::User(user) => user.fmt(f),
            Self::Group(group) => f.pad(&format!("@{group}")),
        }
    }
}

keyword_enum! {
    pub enum Role as "a role" {
        /// Approves, waives, sets the rules and gives out roles.
        Administrator = "admin" | "administrator",
        /// May link directories, and looks after those that name them as manager.
        Manager = "manager",
    }
}
