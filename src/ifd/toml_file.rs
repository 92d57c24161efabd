//! TOML files, however an editor saved them, with errors that name the line.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk;
use crate::model::{Error, Result};
use crate::text::Source;

/// `None` when there is no such file.
pub fn load<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    disk::read_if_present(path)?.map(|bytes| decode(bytes, path)).transpose()
}

pub fn decode<T: DeserializeOwned>(bytes: Vec<u8>, path: &Path) -> Result<T> {
    let source = Source::decode(bytes, None).map_err(|error| error.at(path.display()))?;
    toml::from_str(source.text()).map_err(|cause| {
        let before = cause.span().and_then(|span| source.text().get(..span.start));
        let line = before.unwrap_or_default().matches('\n').count() + 1;
        Error::invalid(cause.message().trim()).at(format!("{}:{line}", path.display()))
    })
}

/// The text of a file that begins with `heading` as a comment.
pub fn encode(heading: &str, value: &impl Serialize) -> Result<String> {
    let body = toml::to_string(value).map_err(Error::failed)?;
    Ok(format!("# {heading}\n{body}"))
}
