//! What the modes on disk let everyone do.

use std::fs::{self, Metadata, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::model::{Error, Result};

/// A path that not everyone can read or pass.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Obstacle {
    pub path: PathBuf,
    /// As `chmod` takes it: `a+rx`.
    pub needs: &'static str,
    #[serde(skip)]
    mode: u32,
}

impl Obstacle {
    fn of(path: &Path, found: &Metadata, (needs, bits): (&'static str, u32)) -> Option<Self> {
        (found.mode() & bits != bits).then(|| Self {
            path: path.to_owned(),
            needs,
            mode: found.mode() | bits,
        })
    }

    pub fn remove(&self) -> Result<()> {
        set_mode(&self.path, self.mode)
    }
}

/// What keeps others from reading a directory: above it, in it and below it. Hidden files are not
/// part of the IFD, and may stay private.
pub fn obstacles(directory: &Path) -> Vec<Obstacle> {
    let above = directory.ancestors().skip(1);
    let above = above.filter_map(|path| Obstacle::of(path, &path.metadata().ok()?, ("a+x", 0o111)));
    let inside =
        entries(directory).into_iter().filter(|(path, _)| path == directory || !is_hidden(path));
    let inside = inside.filter_map(|(path, found)| match found.file_type() {
        kind if kind.is_dir() => Obstacle::of(&path, &found, ("a+rx", 0o555)),
        kind if kind.is_file() => Obstacle::of(&path, &found, ("a+r", 0o444)),
        _ => None,
    });
    above.chain(inside).collect()
}

/// A directory and all below it, sorted, without entering a link or a hidden directory.
pub fn entries(directory: &Path) -> Vec<(PathBuf, Metadata)> {
    let (mut found, mut waiting) = (Vec::new(), vec![directory.to_owned()]);
    while let Some(path) = waiting.pop() {
        let Ok(metadata) = path.symlink_metadata() else { continue };
        if metadata.is_dir() && (path == directory || !is_hidden(&path)) {
            waiting.extend(
                fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()),
            );
        }
        found.push((path, metadata));
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Through a descriptor, so that a link planted since the path was looked at leads nowhere.
pub fn set_mode(path: &Path, mode: u32) -> Result<()> {
    let set = |(folder, name): (super::Folder, _)| {
        folder
            .file(name, rustix::fs::OFlags::RDONLY)?
            .set_permissions(Permissions::from_mode(mode & 0o7777))
    };
    super::Folder::holding(path, false)
        .and_then(set)
        .map_err(|cause| Error::io("change the mode of", path, cause))
}
