//! The user's own settings, and where ndd keeps what it remembers for them.

use std::env;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::{disk, toml_file};
use crate::model::{Error, Format, Result};
use crate::text::Source;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "format")]
    _format: Format<1>,
    /// Anchors. The first is used when nothing else selects one.
    ifds: Vec<PathBuf>,
    /// The command that `print` sends a listing to, as `lp -d laser`.
    print_command: Option<String>,
}

impl Config {
    pub fn load() -> Result<Self> {
        let Some(path) = config_path() else { return Ok(Self::default()) };
        Ok(toml_file::load(&path)?.unwrap_or_default())
    }

    /// A sound setting holds whatever is wrong with the others. Where it is missing the fault is
    /// told, since that may be the setting misspelt.
    fn setting<T>(key: &str, pick: fn(Self) -> Option<T>) -> Result<Option<T>> {
        let alone = || {
            let mut table: toml::Table = toml_file::load(&config_path()?).ok()??;
            table.retain(|name, _| name == key || name == "format");
            pick(table.try_into().ok()?)
        };
        Self::load().map(pick).or_else(|fault| alone().map(Some).ok_or(fault))
    }
}

/// A leading `~` is the home directory, as in a shell.
pub fn first_ifd() -> Result<Option<PathBuf>> {
    let first = Config::setting("ifds", |config| config.ifds.into_iter().next())?;
    let at_home = |path: &Path| Some(env::home_dir()?.join(path.strip_prefix("~").ok()?));
    Ok(first.map(|path| at_home(&path).unwrap_or(path)))
}

pub fn print_command() -> Result<Option<String>> {
    Config::setting("print_command", |config| config.print_command)
}

/// Adds an anchor to the end of the user's list, leaving the rest of their file as it is.
pub fn remember_ifd(anchor: &Path) -> Result<()> {
    let (Some(path), Some(name)) = (config_path(), anchor.to_str()) else { return Ok(()) };
    if Config::load()?.ifds.iter().any(|known| known == anchor) {
        return Ok(());
    }
    let bytes = disk::read_if_present(&path)?.unwrap_or_else(|| b"format = 1\n".to_vec());
    let source = Source::decode(bytes, None)?;
    let mut document: toml_edit::DocumentMut = source.text().parse().map_err(Error::invalid)?;
    let list = document.entry("ifds").or_insert(toml_edit::value(toml_edit::Array::new()));
    if let Some(list) = list.as_array_mut() {
        list.push(name);
    }
    disk::create_directory(disk::parent_of(&path))?;
    disk::write(&path, &source.with_text(document.to_string()).encode()?)
}

fn config_path() -> Option<PathBuf> {
    Some(config_directory()?.join("config.toml"))
}

pub fn config_directory() -> Option<PathBuf> {
    base_directory("XDG_CONFIG_HOME", ".config")
}

/// For recent files and unsaved text.
pub fn state_directory() -> Option<PathBuf> {
    base_directory("XDG_STATE_HOME", ".local/state")
}

pub fn data_directory() -> Option<PathBuf> {
    base_directory("XDG_DATA_HOME", ".local/share")
}

fn base_directory(variable: &str, under_home: &str) -> Option<PathBuf> {
    let set = env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(set.or_else(|| Some(env::home_dir()?.join(under_home)))?.join("ndd"))
}
