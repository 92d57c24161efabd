//! The anchor directory, and the way between paths on disk and paths in the IFD.

use std::fs;
use std::path::{Path, PathBuf};

use super::config;
use super::{Journal, Keep, Tree, disk, random_token, toml_file};
use crate::model::{Error, IfdId, IfdPath, Result};

pub const TREE_FILE: &str = "directory_tree.toml";
/// In the anchor: the database, the socket and whatever else is ndd's own.
const OWN_DIRECTORY: &str = ".ndd";

/// An anchor, with its tree as it was when read.
#[derive(Clone, Debug)]
pub struct Ifd {
    /// Absolute, with no symbolic link in it.
    pub anchor: PathBuf,
    pub tree: Tree,
    stamp: Option<disk::Stamp>,
}

impl Ifd {
    /// Makes the anchor and its own directory. It is an IFD once [`Ifd::save`] has run.
    pub fn prepare(anchor: &Path, ded: Option<String>) -> Result<Self> {
        if anchor.join(TREE_FILE).exists() {
            return Err(Error::refused(format!("{} is an IFD already", anchor.display()))
                .hint("add directories to it with: ndd link DIRECTORY"));
        }
        Self::prepare_with(anchor, Tree::new(IfdId(random_token()), ded))
    }

    /// The same for a tree from a backup, which may take another's place.
    pub fn prepare_with(anchor: &Path, tree: Tree) -> Result<Self> {
        disk::create_directory(&anchor.join(OWN_DIRECTORY))?;
        Ok(Self { anchor: canonical(anchor)?, tree, stamp: None })
    }

    pub fn open(anchor: &Path) -> Result<Self> {
        let stamp = disk::Stamp::of(&anchor.join(TREE_FILE));
        let mut tree: Tree = toml_file::load_checked(&anchor.join(TREE_FILE), Tree::check)?
            .ok_or_else(|| {
                Error::invalid(format!("{} is not an IFD: it has no {TREE_FILE}", anchor.display()))
                    .hint(format!("make it one with: ndd init {}", anchor.display()))
            })?;
        tree.sort();
        Ok(Self { anchor: canonical(anchor)?, tree, stamp })
    }

    /// The anchor above the current directory, else the first in the user's settings.
    pub fn default_anchor() -> Result<Option<PathBuf>> {
        let above = |directory: PathBuf| {
            directory.ancestors().find(|above| above.join(TREE_FILE).is_file()).map(Path::to_owned)
        };
        match working_directories().into_iter().find_map(above) {
            Some(anchor) => Ok(Some(anchor)),
            None => config::first_ifd(),
        }
    }

    /// Whether the tree on disk is still the one that was read.
    pub fn is_current(&self) -> bool {
        disk::Stamp::of(&self.tree_path()) == self.stamp
    }

    pub fn save(&self) -> Result<()> {
        let text = toml_file::encode("The directories of this ndd IFD.", &self.tree)?;
        let mut journal = Journal::default();
        journal.write(&self.tree_path(), text.as_bytes(), Keep::Mode)?;
        journal.commit()
    }

    pub fn tree_path(&self) -> PathBuf {
        self.anchor.join(TREE_FILE)
    }

    pub fn own_directory(&self) -> PathBuf {
        self.anchor.join(OWN_DIRECTORY)
    }

    pub fn database_path(&self) -> PathBuf {
        self.own_directory().join("ded.sqlite")
    }

    pub fn socket_path(&self) -> PathBuf {
        self.own_directory().join("socket")
    }

    /// It exists while a request's changes to files are under way, or were cut short.
    pub fn journal_path(&self) -> PathBuf {
        self.own_directory().join("journal")
    }

    /// Where a place is on disk, going by the tree rather than through the anchor's link.
    pub fn on_disk(&self, place: &IfdPath) -> PathBuf {
        let linked =
            self.tree.links().find_map(|(link, target)| Some((target, place.below(link)?)));
        match linked.unwrap_or((&self.anchor, place.as_str())) {
            (base, "") => base.clone(),
            (base, below) => base.join(below),
        }
    }

    /// The place of a path on disk, which need not exist yet. `None` outside the IFD.
    pub fn place_of(&self, path: &Path) -> Option<IfdPath> {
        let path = resolve(path)?;
        let linked = self
            .tree
            .links()
            .find_map(|(link, target)| link.join(path.strip_prefix(target).ok()?.to_str()?).ok());
        linked.or_else(|| path.strip_prefix(&self.anchor).ok()?.to_str()?.parse().ok())
    }

    /// The same, but only in a linked directory: not among the anchor's own files.
    pub fn linked_place_of(&self, path: &Path) -> Option<IfdPath> {
        self.place_of(path).filter(|place| self.tree.directory_of(place).is_some())
    }

    /// Whether a path, with all its symbolic links followed, lies in a linked directory.
    pub fn is_linked(&self, path: &Path) -> bool {
        fs::canonicalize(path)
            .is_ok_and(|real| self.tree.links().any(|(_, target)| real.starts_with(target)))
    }

    /// What a user means by a path: itself, or if it is relative and names nothing here, the same
    /// from the anchor. For a file still to be made, the base under which more of its way exists.
    pub fn interpret(&self, path: &Path) -> PathBuf {
        let from_anchor = self.anchor.join(path);
        let is_missing = |part: &&Path| *part != Path::new("") && part.symlink_metadata().is_err();
        let missing = |path: &Path| path.ancestors().take_while(is_missing).count();
        if missing(&from_anchor) < missing(path) { from_anchor } else { path.to_owned() }
    }
}

fn canonical(path: &Path) -> Result<PathBuf> {
    fs::canonicalize(path).map_err(|cause| Error::io("find", path, cause))
}

/// An absolute path with its directories' links followed. A link to a file is left as it is, so
/// that it keeps its own place.
fn resolve(path: &Path) -> Option<PathBuf> {
    if path.is_dir() {
        return fs::canonicalize(path).ok();
    }
    let name = path.file_name()?;
    Some(resolve(disk::parent_of(path))?.join(name))
}

/// After `cd anchor/dev`, only the shell's `PWD` still shows the way through the anchor.
fn working_directories() -> Vec<PathBuf> {
    let Ok(real) = std::env::current_dir() else { return Vec::new() };
    let logical = std::env::var_os("PWD").map(PathBuf::from);
    let logical = logical.filter(|path| fs::canonicalize(path).is_ok_and(|path| path == real));
    logical.into_iter().chain([real]).collect()
}
