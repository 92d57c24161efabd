//! What a user has removed, kept in their own state directory until they clear it.

use std::fs;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Folder, Journal, Keep, config, disk, random_token, toml_file};
use crate::model::{Error, Format, IfdPath, Result};

const MANIFEST: &str = "removed.toml";

/// What one command removed. The files lie beside the manifest, named by their index.
#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Removal {
    format: Format<1>,
    pub at: Timestamp,
    pub anchor: PathBuf,
    /// As the user named them.
    pub places: Vec<IfdPath>,
    /// A directory comes before what it holds.
    #[serde(rename = "entry")]
    entries: Vec<Entry>,
    #[serde(skip)]
    folder: PathBuf,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
enum Entry {
    File { path: PathBuf },
    Link { path: PathBuf, target: PathBuf },
    Directory { path: PathBuf, mode: u32 },
}

impl Removal {
    pub fn new(anchor: &Path) -> Result<Self> {
        let (at, trash) = (Timestamp::now(), trash_directory()?);
        let created = fs::DirBuilder::new().recursive(true).mode(0o700).create(&trash);
        created.map_err(|cause| Error::io("create", &trash, cause))?;
        let folder = disk::real(&trash)?.join(format!(
            "{}-{}",
            at.strftime("%Y%m%d-%H%M%S"),
            random_token()
        ));
        Ok(Self {
            format: Format,
            at,
            anchor: anchor.to_owned(),
            places: Vec::new(),
            entries: Vec::new(),
            folder,
        })
    }

    /// Adds a file, a link, or a directory with all in it. One that is not there is no fault.
    pub fn add(&mut self, path: &Path) -> Result<()> {
        let failed = |cause| Error::io("remove", path, cause);
        let (Ok(found), path) = (path.symlink_metadata(), path.to_owned()) else { return Ok(()) };
        if self.entries.iter().any(|entry| *entry.path() == path) {
            return Ok(());
        }
        if found.is_symlink() {
            self.entries.push(Entry::Link { target: fs::read_link(&path).map_err(failed)?, path });
        } else if found.is_dir() {
            let inside: Vec<_> = fs::read_dir(&path).and_then(Iterator::collect).map_err(failed)?;
            self.entries.push(Entry::Directory { path, mode: found.mode() & 0o7777 });
            inside.iter().try_for_each(|entry: &fs::DirEntry| self.add(&entry.path()))?;
        } else {
            self.entries.push(Entry::File { path });
        }
        Ok(())
    }

    /// The files go whole or not at all, and then the directories that they have left empty.
    pub fn carry_out(&self) -> Result<()> {
        let mut journal = Journal::default();
        let manifest =
            toml_file::encode("Removed by ndd. Bring it back with: ndd rm --undo", self)?;
        journal.write(&self.folder.join(MANIFEST), manifest.as_bytes(), Keep::Mode)?;
        for (at, entry) in self.entries.iter().enumerate() {
            match entry {
                Entry::File { path } => journal.rename(path, &self.folder.join(at.to_string()))?,
                Entry::Link { path, .. } => journal.remove(path)?,
                Entry::Directory { .. } => {}
            }
        }
        journal.commit()?;
        let directories =
            self.entries.iter().rev().filter(|entry| matches!(entry, Entry::Directory { .. }));
        directories.map(Entry::path).try_for_each(|path| remove_directory(path))
    }

    /// This user's in one IFD, newest first. One that cannot be read is left out.
    pub fn all(anchor: &Path) -> Result<Vec<Self>> {
        let folders =
            fs::read_dir(disk::real(&trash_directory()?)?).into_iter().flatten().flatten();
        let read = |folder: PathBuf| {
            Some(Self { folder: folder.clone(), ..toml_file::load(&folder.join(MANIFEST)).ok()?? })
        };
        let mut all: Vec<Self> = folders
            .filter_map(|entry| read(entry.path()))
            .filter(|it| it.anchor == anchor)
            .collect();
        all.sort_by_key(|removal| std::cmp::Reverse(removal.at));
        Ok(all)
    }

    /// It writes over nothing.
    pub fn undo(&self) -> Result<()> {
        let is_in_the_way = |entry: &&Entry| match (entry, entry.path().symlink_metadata()) {
            (Entry::Directory { .. }, Ok(found)) => !found.is_dir(),
            (_, found) => found.is_ok(),
        };
        if let Some(entry) = self.entries.iter().find(is_in_the_way) {
            return Err(Error::refused(format!("{} exists again", entry.path().display()))
                .hint("move it aside with 'ndd mv', then undo"));
        }
        let mut journal = Journal::default();
        for (at, entry) in self.entries.iter().enumerate() {
            let failed = |cause| Error::io("create", entry.path(), cause);
            match entry {
                Entry::File { path } => journal.rename(&self.folder.join(at.to_string()), path)?,
                Entry::Link { path, target } => {
                    Folder::holding(path, true)
                        .and_then(|_| std::os::unix::fs::symlink(target, path))
                        .map_err(failed)?;
                }
                Entry::Directory { path, .. } if path.is_dir() => {}
                Entry::Directory { path, mode } => {
                    Folder::open(path, true)
                        .and_then(|_| fs::set_permissions(path, fs::Permissions::from_mode(*mode)))
                        .map_err(failed)?;
                }
            }
        }
        journal.remove(&self.folder.join(MANIFEST))?;
        journal.commit()?;
        remove_directory(&self.folder)
    }
}

impl Entry {
    fn path(&self) -> &PathBuf {
        let (Self::File { path } | Self::Link { path, .. } | Self::Directory { path, .. }) = self;
        path
    }
}

pub fn remove_directory(path: &Path) -> Result<()> {
    Folder::holding(path, false)
        .and_then(|(folder, name)| folder.remove_directory(name))
        .map_err(|cause| Error::io("remove", path, cause))
}

fn trash_directory() -> Result<PathBuf> {
    let missing =
        || Error::failed("there is no home directory to keep removed files in").hint("set HOME");
    Ok(config::state_directory().ok_or_else(missing)?.join("trash"))
}
