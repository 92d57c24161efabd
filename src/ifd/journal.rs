//! Changes to several files that happen whole or not at all, also across a kill.
//!
//! All that can fail for want of room or rights is done first, on drafts beside the files. The
//! steps that are left are written down, and can be carried out again by whoever finds them.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{OFlags, XattrFlags};
use serde::{Deserialize, Serialize};

use super::disk::{self, Stamp};
use super::folder::{Folder, planted_link};
use super::{config, random_token};
use crate::model::{Error, Format, Result};

pub const DRAFT_PREFIX: &str = ".ndd-draft-";

/// Paths are absolute, and no symbolic link is followed in them. Dropping it removes the drafts.
#[derive(Debug, Serialize, Deserialize)]
pub struct Journal {
    format: Format<1>,
    pub token: String,
    steps: Vec<Step>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Step {
    action: Action,
    path: PathBuf,
    /// What was at `path`. If that has changed, the step is done already, or is too late.
    before: Option<Stamp>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Action {
    Replace {
        draft: PathBuf,
    },
    /// A rename would take a colleague's file from them, or part it from its hard links.
    Overwrite {
        draft: PathBuf,
    },
    Move {
        from: PathBuf,
    },
    Remove,
}

/// What a written file keeps of the one that it replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// A user's file: also its owner and hard links. One that is read-only is refused.
    Identity,
    /// One that ndd looks after: its mode, and its owner if that is allowed.
    Mode,
    /// Nothing: it gets this mode.
    Nothing(u32),
}

impl Default for Journal {
    fn default() -> Self {
        Self { format: Format, token: random_token(), steps: Vec::new() }
    }
}

impl Journal {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    /// Missing directories are made.
    pub fn write(&mut self, path: &Path, bytes: &[u8], keep: Keep) -> Result<()> {
        self.stage(path, bytes, keep).map_err(|cause| Error::io("write", path, cause))
    }

    fn stage(&mut self, path: &Path, bytes: &[u8], keep: Keep) -> io::Result<()> {
        let (folder, name) = Folder::holding(path, true)?;
        let old = folder.metadata(name)?;
        match &old {
            Some(old) if old.is_symlink() => return Err(planted_link(name)),
            Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(_) if keep == Keep::Identity => folder.check_writable(name)?,
            _ => {}
        }
        let draft_name = format!("{DRAFT_PREFIX}{}-{}", self.token, self.steps.len());
        let mut file =
            folder.file(draft_name.as_ref(), OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL)?;
        let keeps_identity = old.as_ref().is_none_or(|old| {
            let keeps_owner = fchown(&file, Some(old.uid()), Some(old.gid())).is_ok();
            let _ = fchown(&file, None, Some(old.gid()));
            keeps_owner && old.nlink() == 1
        });
        let draft = path.with_file_name(draft_name);
        let in_place = keep == Keep::Identity && !keeps_identity;
        self.add(
            if in_place { Action::Overwrite { draft } } else { Action::Replace { draft } },
            path,
            old.as_ref(),
        );
        file.write_all(bytes)?;
        match (keep, &old) {
            (Keep::Nothing(mode), _) => file.set_permissions(Permissions::from_mode(mode))?,
            (_, None) => folder.share(&file, 0o644)?,
            (_, Some(old)) => {
                file.set_permissions(old.permissions())?;
                folder
                    .file(name, OFlags::RDONLY)
                    .iter()
                    .for_each(|old| copy_extended_attributes(old, &file));
            }
        }
        file.sync_all()
    }

    /// A file or a directory. Across file systems, a file is copied and removed.
    pub fn rename(&mut self, from: &Path, to: &Path) -> Result<()> {
        let look = || {
            let (source, name) = Folder::holding(from, false)?;
            let (target, new_name) = Folder::holding(to, true)?;
            [&source, &target]
                .iter()
                .try_for_each(|folder| folder.check_writable(OsStr::new(".")))?;
            let moved = source.metadata(name)?.ok_or(io::ErrorKind::NotFound)?;
            Ok((target.is_on_device_of(&moved)?, moved, target.metadata(new_name)?))
        };
        let (is_near, moved, replaced) =
            look().map_err(|cause: io::Error| Error::io("move", from, cause))?;
        if is_near {
            self.add(Action::Move { from: from.to_owned() }, to, replaced.as_ref());
            return Ok(());
        }
        self.write(to, &disk::read(from)?, Keep::Nothing(moved.mode() & 0o777))?;
        self.remove(from)
    }

    /// A file that is not there is no fault.
    pub fn remove(&mut self, path: &Path) -> Result<()> {
        let look = || {
            let (folder, name) = Folder::holding(path, false)?;
            let old = folder.metadata(name)?.ok_or(io::ErrorKind::NotFound)?;
            folder.check_writable(OsStr::new(".")).map(|()| old)
        };
        match look() {
            Ok(old) => self.add(Action::Remove, path, Some(&old)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {}
            Err(cause) => return Err(Error::io("remove", path, cause)),
        }
        Ok(())
    }

    fn add(&mut self, action: Action, path: &Path, before: Option<&Metadata>) {
        self.steps.push(Step { action, path: path.to_owned(), before: before.map(Stamp::from) });
    }

    /// Carries out a user's change. If the process is killed, their next ndd finishes it.
    pub fn commit(self) -> Result<()> {
        let is_atomic = matches!(
            &self.steps[..],
            [] | [Step {
                action: Action::Replace { .. } | Action::Move { .. } | Action::Remove,
                ..
            }]
        );
        // A user with no home still saves, only without this protection.
        let note = config::state_directory().filter(|_| !is_atomic).and_then(|state| {
            let path = state.join("journal").join(&self.token);
            disk::create_directory(disk::parent_of(&path)).ok()?;
            let mut file = File::create_new(&path).ok()?;
            let _ = file
                .lock()
                .and_then(|()| file.write_all(&serde_json::to_vec(&self)?))
                .and_then(|()| file.sync_all());
            Some((path, file))
        });
        let result = self.carry_out();
        note.iter().for_each(|(path, _locked)| drop(fs::remove_file(path)));
        result
    }

    /// Finishes the changes that this user's killed processes left half done.
    pub fn finish_interrupted() {
        let notes =
            config::state_directory().and_then(|state| fs::read_dir(state.join("journal")).ok());
        for path in notes.into_iter().flatten().flatten().map(|entry| entry.path()) {
            let Some(mut file) = File::open(&path).ok().filter(|file| file.try_lock().is_ok())
            else {
                continue;
            };
            let mut text = String::new();
            let journal = file
                .read_to_string(&mut text)
                .ok()
                .and_then(|_| serde_json::from_str::<Self>(&text).ok());
            if journal.is_some_and(|journal| journal.carry_out().is_ok()) {
                let _ = fs::remove_file(path);
            }
        }
    }

    /// Writes the steps down at `path`. From then on the drafts belong to whoever reads it.
    pub fn leave_at(mut self, path: &Path) -> Result<()> {
        let mut note = Self::default();
        note.write(path, &serde_json::to_vec(&self).map_err(Error::failed)?, Keep::Mode)?;
        note.carry_out()?;
        self.steps.clear();
        Ok(())
    }

    pub fn left_at(path: &Path) -> Result<Option<Self>> {
        let parse = |bytes: Vec<u8>| {
            serde_json::from_slice(&bytes).map_err(|cause| Error::failed(cause).at(path.display()))
        };
        disk::read_if_present(path)?.map(parse).transpose()
    }

    /// If a step fails, its draft and the later ones stay, so that nothing is lost.
    pub fn carry_out(mut self) -> Result<()> {
        let steps = std::mem::take(&mut self.steps);
        steps.iter().try_for_each(|step| {
            step.carry_out().map_err(|cause| Error::io("write", &step.path, cause))
        })
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.steps.iter().for_each(|step| drop(step.discard()));
    }
}

impl Step {
    fn carry_out(&self) -> io::Result<()> {
        let (folder, name) = Folder::holding(&self.path, false)?;
        let now = folder.metadata(name)?.as_ref().map(Stamp::from);
        match &self.action {
            Action::Overwrite { draft }
                if now.zip(self.before).is_some_and(|(now, before)| now.is_same_file(before)) =>
            {
                if let Some(bytes) = disk::read_if_present(draft).map_err(io::Error::other)? {
                    overwrite(&folder.file(name, OFlags::WRONLY)?, &bytes)?;
                }
            }
            _ if now != self.before => {}
            Action::Replace { draft: from }
            | Action::Overwrite { draft: from }
            | Action::Move { from } => {
                let (source, old_name) = Folder::holding(from, false)?;
                if source.metadata(old_name)?.is_some() {
                    source.rename(old_name, &folder, name)?;
                }
            }
            Action::Remove => folder.remove(name)?,
        }
        self.discard()?;
        folder.sync()
    }

    fn discard(&self) -> io::Result<()> {
        let (Action::Replace { draft } | Action::Overwrite { draft }) = &self.action else {
            return Ok(());
        };
        let (folder, name) = Folder::holding(draft, false)?;
        folder.remove(name)
    }
}

fn overwrite(file: &File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    // Growing first makes a full disk fail before any old byte is touched.
    if let Some(growth) = bytes.get(old_length as usize..) {
        file.write_all_at(growth, old_length).inspect_err(|_| drop(file.set_len(old_length)))?;
    }
    file.write_all_at(bytes, 0)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Access control lists live here. One that cannot be copied is no reason to lose the save.
fn copy_extended_attributes(from: &File, to: &File) {
    let (mut names, mut value) = (vec![0; 4096], vec![0; 65536]);
    let length = rustix::fs::flistxattr(from, &mut names[..]).unwrap_or(0);
    for name in names[..length].split(|byte| *byte == 0).filter(|name| !name.is_empty()) {
        if let Ok(length) = rustix::fs::fgetxattr(from, name, &mut value[..]) {
            let _ = rustix::fs::fsetxattr(to, name, &value[..length], XattrFlags::empty());
        }
    }
}
