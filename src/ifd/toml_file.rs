//! TOML files, however an editor saved them, with errors that name the line.

use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk;
use crate::lang;
use crate::model::{Error, Placed, ReadSettings, Result};
use crate::text::Source;

/// A setting that is good TOML and still makes no sense.
pub struct Fault {
    /// The keys and list positions that lead to it, as `directory.2.floor`.
    pub setting: String,
    pub error: Error,
}

/// `None` when there is no such file.
pub fn load<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    load_checked(path, |_| Ok(()))
}

pub fn load_checked<T: DeserializeOwned>(
    path: &Path,
    check: impl Fn(&T) -> Result<(), Fault>,
) -> Result<Option<T>> {
    disk::read_if_present(path)?.map(|bytes| decode_checked(bytes, path, check)).transpose()
}

pub fn decode<T: DeserializeOwned>(bytes: Vec<u8>, path: &Path) -> Result<T> {
    decode_checked(bytes, path, |_| Ok(()))
}

fn decode_checked<T: DeserializeOwned>(
    bytes: Vec<u8>,
    path: &Path,
    check: impl Fn(&T) -> Result<(), Fault>,
) -> Result<T> {
    let source = Source::decode(bytes, None).map_err(|error| error.at(path.display()))?;
    let text = source.text();
    let placed =
        |Placed(line, error): Placed<Error>| error.at(format!("{}:{line}", path.display()));
    let value = parse(text).map_err(placed)?;
    check(&value).map_err(|Fault { setting, error }| {
        placed(Placed(line_at(text, start_of(text, &setting).unwrap_or(0)), error))
    })?;
    Ok(value)
}

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Placed<Error>> {
    toml::from_str(text).map_err(|cause| {
        let line = line_at(text, cause.span().map_or(0, |span| span.start));
        // Text pasted from a page or a mail has these, and looks right.
        let is_pasted = text.lines().nth(line - 1).is_some_and(|line| line.contains('\u{a0}'));
        let remark = if is_pasted { " (the line has a no-break space)" } else { "" };
        Placed(line, Error::invalid(format!("{}{remark}", cause.message().trim())))
    })
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
}

fn start_of(text: &str, setting: &str) -> Option<usize> {
    let document = toml_edit::Document::parse(text).ok()?;
    let item = setting.split('.').try_fold(document.as_item(), |item, step| {
        step.parse::<usize>().map_or_else(|_| item.get(step), |position| item.get(position))
    })?;
    Some(item.span()?.start)
}

/// `table` is where the settings stand. The model cannot check them, since it knows no languages.
pub(super) fn check_settings(settings: &ReadSettings, table: &str) -> Result<(), Fault> {
    let Some(language) = &settings.language else { return Ok(()) };
    let fault = |error| Fault { setting: format!("{table}.language"), error };
    lang::named(language.as_str()).map(drop).map_err(fault)
}

/// The text of a file that begins with `heading` as a comment.
pub fn encode(heading: &str, value: &impl Serialize) -> Result<String> {
    let body = toml::to_string(value).map_err(Error::failed)?;
    Ok(format!("# {heading}\n{body}"))
}
