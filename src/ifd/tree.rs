//! `directory_tree.toml`: which directories the IFD holds, and who looks after each.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::toml_file::{Fault, check_settings};
use crate::model::{
    DirectoryClass, Error, Format, IfdId, IfdPath, Principal, ReadSettings, UserName, is_default,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tree {
    pub format: Format<1>,
    pub id: IfdId,
    /// `ssh://HOST/ANCHOR`, when the DED is another IFD's.
    pub ded: Option<String>,
    /// The command that delivers messages as mail, as `/usr/sbin/sendmail`.
    pub sendmail: Option<String>,
    /// Where include statements are looked up, in order, after any `-I`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub include: Vec<IfdPath>,
    /// Sorted by path.
    #[serde(default, rename = "directory", skip_serializing_if = "is_default")]
    pub directories: Vec<Directory>,
}

/// What holds for a directory and all below it, until a deeper entry says otherwise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Directory {
    pub path: IfdPath,
    /// Where the link leads. An entry with none describes a subdirectory of a linked one.
    pub target: Option<PathBuf>,
    pub class: DirectoryClass,
    pub manager: UserName,
    #[serde(default)]
    pub writers: Vec<Principal>,
    /// The compliance, in percent, below which a check-in is refused.
    pub floor: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub settings: ReadSettings,
}

impl Tree {
    pub fn new(id: IfdId, ded: Option<String>) -> Self {
        let (include, directories) = Default::default();
        Self { format: Format, id, ded, sendmail: None, include, directories }
    }

    /// The entries that cover a path, nearest first.
    pub fn covering<'a>(&'a self, path: &IfdPath) -> impl Iterator<Item = &'a Directory> {
        self.directories.iter().rev().filter(|directory| path.is_within(&directory.path))
    }

    pub fn directory_of(&self, path: &IfdPath) -> Option<&Directory> {
        self.covering(path).next()
    }

    pub fn is_production(&self, path: &IfdPath) -> bool {
        self.directory_of(path).is_some_and(|entry| entry.class == DirectoryClass::Production)
    }

    pub fn settings_for(&self, path: &IfdPath) -> ReadSettings {
        self.covering(path).fold(ReadSettings::default(), |near, wider| near.or(&wider.settings))
    }

    /// Each link's place in the IFD and its target.
    pub fn links(&self) -> impl Iterator<Item = (&IfdPath, &PathBuf)> {
        self.directories.iter().filter_map(|entry| Some((&entry.path, entry.target.as_ref()?)))
    }

    pub fn insert(&mut self, directory: Directory) {
        self.directories.retain(|entry| entry.path != directory.path);
        self.directories.push(directory);
        self.sort();
    }

    /// The entry for exactly this path, made from the one above it if need be. `None` outside
    /// every linked directory.
    pub fn entry(&mut self, path: &IfdPath) -> Option<&mut Directory> {
        let above = self.directory_of(path)?.clone();
        if above.path != *path {
            let settings = ReadSettings::default();
            self.insert(Directory { path: path.clone(), target: None, settings, ..above });
        }
        self.directories.iter_mut().find(|entry| entry.path == *path)
    }

    /// What an edit by hand can get wrong, beyond the types of the settings.
    pub(super) fn check(&self) -> Result<(), Fault> {
        let mut seen = BTreeSet::new();
        for (at, Directory { path, target, floor, settings, .. }) in
            self.directories.iter().enumerate()
        {
            let fault = |key: &str, message: &str| {
                Err(Fault {
                    setting: format!("directory.{at}.{key}"),
                    error: Error::invalid(message),
                })
            };
            if path.as_str().is_empty() {
                return fault("path", "a directory needs a path from the anchor");
            } else if !seen.insert(path) {
                return fault("path", &format!("{path} has an entry already"));
            } else if target.as_ref().is_some_and(|target| target.is_relative()) {
                return fault("target", "a target is an absolute path");
            } else if floor.is_some_and(|floor| !(0.0..=100.0).contains(&floor)) {
                return fault("floor", "a floor is a percentage from 0 to 100");
            }
            check_settings(settings, &format!("directory.{at}.settings"))?;
        }
        Ok(())
    }

    pub(super) fn sort(&mut self) {
        self.directories.sort_by(|a, b| a.path.cmp(&b.path));
    }
}
