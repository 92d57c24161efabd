//! The directory of a site. Its manifest lists what ndd wrote there, and nothing else is touched.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::{Deserialize, Serialize};

use super::address::Section;
use crate::ifd::disk;
use crate::model::{Error, Format, Result};
use crate::workspace::lock;

pub const ASSETS: &str = "assets";
const MANIFEST: &str = ".ndd-site.json";
/// Pages gather here, so that a failure or Ctrl-C leaves the earlier site whole.
const DRAFT: &str = ".ndd-draft";

#[derive(Default, Serialize, Deserialize)]
struct Manifest {
    format: Format<1>,
    files: BTreeSet<String>,
}

pub struct Destination {
    directory: PathBuf,
    earlier: BTreeSet<String>,
    written: Mutex<BTreeSet<String>>,
    bytes: AtomicU64,
    /// Keeps a second `publish` out.
    _lock: File,
}

pub struct Replaced {
    pub pages: usize,
    pub bytes: u64,
    pub removed: usize,
}

impl Destination {
    pub fn open(directory: &Path) -> Result<Self> {
        if directory.exists() && !directory.is_dir() {
            return Err(not_ours(directory, "is not a directory"));
        }
        let failed = |cause| Error::io("publish to", directory, cause);
        fs::create_dir_all(directory).map_err(failed)?;
        let _lock = File::open(directory).map_err(failed)?;
        // A file system that cannot lock a directory is no reason to refuse.
        if matches!(_lock.try_lock(), Err(TryLockError::WouldBlock)) {
            return Err(Error::refused(format!("{} is being published", directory.display()))
                .hint("wait for the other 'ndd publish' to end"));
        }
        let earlier = earlier_files(directory)?;
        for folder in folders().chain([DRAFT.to_owned()]).map(|name| directory.join(name)) {
            if folder.symlink_metadata().is_ok_and(|found| !found.is_dir()) {
                return Err(in_the_way(&folder));
            }
        }
        let draft = directory.join(DRAFT);
        unless_absent(fs::remove_dir_all(&draft)).map_err(failed)?;
        let (written, bytes) = Default::default();
        let destination = Self { directory: directory.to_owned(), earlier, written, bytes, _lock };
        folders().try_for_each(|folder| fs::create_dir_all(draft.join(folder))).map_err(failed)?;
        Ok(destination)
    }

    /// `name` is from the top of the site.
    pub fn write(&self, name: String, text: &str) -> Result<()> {
        fs::write(self.directory.join(DRAFT).join(&name), text)
            .map_err(|cause| Error::io("write", &self.directory.join(&name), cause))?;
        self.bytes.fetch_add(text.len() as u64, Relaxed);
        lock(&self.written).insert(name);
        Ok(())
    }

    /// Puts the draft in the earlier site's place.
    pub fn replace(self) -> Result<Replaced> {
        let written = std::mem::take(&mut *lock(&self.written));
        let mut added = written.difference(&self.earlier).map(|name| self.directory.join(name));
        if let Some(foreign) = added.find(|path| path.symlink_metadata().is_ok()) {
            return Err(in_the_way(&foreign));
        }
        // Whenever a kill comes, the manifest covers every file, and the next run tidies up.
        save_manifest(&self.directory, &written | &self.earlier)?;
        for folder in folders().map(|name| self.directory.join(name)) {
            fs::create_dir_all(&folder).map_err(|cause| Error::io("create", &folder, cause))?;
        }
        for name in &written {
            let path = self.directory.join(name);
            fs::rename(self.directory.join(DRAFT).join(name), &path)
                .map_err(|cause| Error::io("write", &path, cause))?;
        }
        let stale: Vec<_> = self.earlier.difference(&written).collect();
        for path in stale.iter().map(|name| self.directory.join(name)) {
            unless_absent(fs::remove_file(&path))
                .map_err(|cause| Error::io("remove", &path, cause))?;
        }
        let pages = written.iter().filter(|name| name.ends_with(".html")).count();
        save_manifest(&self.directory, written.clone())?;
        Ok(Replaced { pages, bytes: self.bytes.load(Relaxed), removed: stale.len() })
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        // What stays behind is removed by the next run.
        let _ = fs::remove_dir_all(self.directory.join(DRAFT));
    }
}

fn folders() -> impl Iterator<Item = String> {
    Section::ALL.into_iter().map(Section::folder).chain([ASSETS.to_owned()])
}

/// An empty directory becomes a site here.
fn earlier_files(directory: &Path) -> Result<BTreeSet<String>> {
    let path = directory.join(MANIFEST);
    let Some(bytes) = disk::read_if_present(&path)? else {
        let mut entries =
            fs::read_dir(directory).map_err(|cause| Error::io("list", directory, cause))?;
        if entries.next().is_some() {
            return Err(not_ours(directory, "holds files and is not an ndd site"));
        }
        return save_manifest(directory, BTreeSet::new()).map(|()| BTreeSet::new());
    };
    let Manifest { mut files, .. } = serde_json::from_slice(&bytes).map_err(|cause| {
        Error::invalid(cause).at(path.display()).hint("publish to a new directory")
    })?;
    // Anyone may have edited the list, so it counts only for places where ndd writes.
    let folders: Vec<_> = folders().collect();
    files.retain(|name| match name.split_once('/') {
        Some((folder, file)) => folders.iter().any(|ours| ours == folder) && is_plain(file),
        None => name == "index.html",
    });
    Ok(files)
}

fn is_plain(name: &str) -> bool {
    !name.contains('/') && !name.trim_matches('.').is_empty()
}

fn save_manifest(directory: &Path, files: BTreeSet<String>) -> Result<()> {
    let json = serde_json::to_vec_pretty(&Manifest { files, ..Manifest::default() });
    disk::write(&directory.join(MANIFEST), &json.map_err(Error::failed)?)
}

fn unless_absent(removal: io::Result<()>) -> io::Result<()> {
    removal
        .or_else(|cause| if cause.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(cause) })
}

fn not_ours(directory: &Path, why: &str) -> Error {
    Error::refused(format!("{} {why}", directory.display())).hint("name a new or empty directory")
}

fn in_the_way(path: &Path) -> Error {
    Error::refused(format!("ndd did not write {}, and the site needs its place", path.display()))
        .hint("move it away, then publish again")
}
