//! Reading domain types out of text columns.

use std::fmt::Display;
use std::str::FromStr;

use rusqlite::Row;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::model::{Error, Result, UserName};

pub trait Columns {
    fn optional_text(&self, at: usize) -> Result<Option<&str>>;

    /// Null reads as empty.
    fn text(&self, at: usize) -> Result<&str> {
        Ok(self.optional_text(at)?.unwrap_or_default())
    }

    /// A keyword, a path, a name or a time.
    fn parsed<T: FromStr<Err: Display>>(&self, at: usize) -> Result<T> {
        self.text(at)?.parse().map_err(damaged)
    }

    fn optional<T: FromStr<Err: Display>>(&self, at: usize) -> Result<Option<T>> {
        self.optional_text(at)?.map(|text| text.parse().map_err(damaged)).transpose()
    }

    fn json<T: DeserializeOwned>(&self, at: usize) -> Result<T> {
        serde_json::from_str(self.text(at)?).map_err(damaged)
    }

    fn user(&self, at: usize) -> Result<UserName> {
        self.text(at).map(UserName::new)
    }
}

impl Columns for Row<'_> {
    fn optional_text(&self, at: usize) -> Result<Option<&str>> {
        self.get_ref(at)?.as_str_or_null().map_err(damaged)
    }
}

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(Error::failed)
}

pub fn damaged(cause: impl Display) -> Error {
    Error::failed(format!("the DED holds a damaged value: {cause}")).hint("run: ndd doctor")
}
