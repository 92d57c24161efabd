//! `workbench.toml` and `themes/`, in the user's configuration directory.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml_edit::{Item, TableLike};

use crate::ifd::{config, disk, toml_file};
use crate::model::{Error, Format, Result};
use crate::text::Source;

/// One line of a settings file. Each is judged alone, so that a wrong one spoils no other.
pub struct Setting {
    /// With its tables, as in `keys.editor.save`.
    pub name: String,
    /// `None` when it is neither text nor a list of texts.
    values: Option<Vec<String>>,
    /// `file:line`.
    at: String,
}

impl Setting {
    pub fn texts(&self) -> Result<&[String]> {
        self.values
            .as_deref()
            .ok_or_else(|| Error::invalid(format!("{} takes text in quotes", self.name)))
    }

    pub fn text(&self) -> Result<&str> {
        match self.texts()? {
            [text] => Ok(text),
            _ => Err(Error::invalid(format!("{} takes one text, not a list", self.name))),
        }
    }

    /// What `read` makes of it. If that fails, the problem is noted with the file and the line.
    pub fn read<T>(
        &self,
        problems: &mut Vec<Error>,
        read: impl FnOnce(&Self) -> Result<T>,
    ) -> Option<T> {
        read(self).map_err(|problem| problems.push(problem.at(&self.at))).ok()
    }
}

/// The settings in the bytes of a TOML file.
pub fn settings_in(bytes: Vec<u8>, path: &Path) -> Result<Vec<Setting>> {
    #[derive(Deserialize)]
    struct Versioned {
        #[serde(default, rename = "format")]
        _format: Format<1>,
    }
    toml_file::decode::<Versioned>(bytes.clone(), path)?;
    let source = Source::decode(bytes, None)?;
    let file = toml_edit::Document::parse(source.text())
        .map_err(|cause| Error::invalid(cause).at(path.display()))?;
    let at = |offset: usize| {
        let before = source.text().get(..offset).unwrap_or_default();
        format!("{}:{}", path.display(), before.matches('\n').count() + 1)
    };
    let mut settings = flatten(file.as_table(), "", &at);
    settings.retain(|setting| setting.name != "format");
    Ok(settings)
}

fn flatten(table: &dyn TableLike, prefix: &str, at: &dyn Fn(usize) -> String) -> Vec<Setting> {
    let settings = |(key, item): (&str, &Item)| {
        let name = format!("{prefix}{key}");
        if let Some(table) = item.as_table_like() {
            return flatten(table, &format!("{name}."), at);
        }
        let values = match item.as_array() {
            Some(list) => list.iter().map(|value| value.as_str().map(str::to_owned)).collect(),
            None => item.as_str().map(|text| vec![text.to_owned()]),
        };
        vec![Setting { name, values, at: at(item.span().map_or(0, |span| span.start)) }]
    };
    table.iter().flat_map(settings).collect()
}

/// `None` when there is no such file.
fn settings_at(path: Option<PathBuf>) -> Result<Option<Vec<Setting>>> {
    let Some(path) = path else { return Ok(None) };
    disk::read_if_present(&path)?.map(|bytes| settings_in(bytes, &path)).transpose()
}

pub fn preferences() -> Result<Vec<Setting>> {
    Ok(settings_at(preferences_path())?.unwrap_or_default())
}

pub fn own_theme(name: &str) -> Result<Option<Vec<Setting>>> {
    settings_at(themes_directory().map(|directory| directory.join(format!("{name}.toml"))))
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
