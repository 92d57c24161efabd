//! `workbench.toml` and `themes/`, in the user's configuration directory.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::ifd::{config, disk, toml_file};
use crate::model::{Error, Format, Result};
use crate::text::Source;

/// The front end gives the types of a place, an action and its keys, so that a misspelt one is
/// reported with its line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preferences<Keys> {
    #[serde(default, rename = "format")]
    _format: Format<1>,
    pub theme: Option<String>,
    pub keys: Option<Keys>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ThemeFile<Role: Ord, Look> {
    #[serde(default, rename = "format")]
    _format: Format<1>,
    /// The built-in theme that gives the styles this one leaves out.
    pub inherits: Option<String>,
    pub styles: BTreeMap<Role, Look>,
}

pub fn preferences<Keys: DeserializeOwned>() -> Result<Option<Preferences<Keys>>> {
    preferences_path().map_or(Ok(None), |path| toml_file::load(&path))
}

pub fn own_theme<T: DeserializeOwned>(name: &str) -> Result<Option<T>> {
    let path = themes_directory().map(|directory| directory.join(format!("{name}.toml")));
    path.map_or(Ok(None), |path| toml_file::load(&path))
}

pub fn own_theme_names() -> Vec<String> {
    let entries = themes_directory().and_then(|directory| fs::read_dir(directory).ok());
    let name =
        |entry: fs::DirEntry| Some(entry.file_name().to_str()?.strip_suffix(".toml")?.into());
    entries.into_iter().flatten().flatten().filter_map(name).collect()
}

/// Stores the choice, leaving the rest of the user's file as it is.
pub fn remember_theme(name: &str) -> Result<()> {
    let Some(path) = preferences_path() else { return Ok(()) };
    let bytes = disk::read_if_present(&path)?.unwrap_or_else(|| b"format = 1\n".to_vec());
    let source = Source::decode(bytes, None)?;
    let mut file: toml_edit::DocumentMut =
        source.text().parse().map_err(|cause| Error::invalid(cause).at(path.display()))?;
    file.insert("theme", toml_edit::value(name));
    disk::create_directory(disk::parent_of(&path))?;
    disk::write(&path, &source.with_text(file.to_string()).encode()?)
}

fn preferences_path() -> Option<PathBuf> {
    Some(config::config_directory()?.join("workbench.toml"))
}

fn themes_directory() -> Option<PathBuf> {
    Some(config::config_directory()?.join("themes"))
}
