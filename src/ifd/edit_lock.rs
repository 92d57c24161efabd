//! One editor a file. The lock is the kernel's, on a hidden file beside it, so it ends with its
//! process however that ends. The hidden file's owner is the holder.

use std::fs::{self, File, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use jiff::Timestamp;
use rustix::fs::OFlags;

use super::{Folder, disk};

pub const LOCK_ENDING: &str = ".ndd-lock";
/// Someone who only looks holds the lock for a moment too, so a refusal is tried again.
const ATTEMPTS: u32 = 5;

#[derive(Debug)]
pub struct EditLock {
    path: PathBuf,
    _held: File,
}

#[derive(Clone, Copy, Debug)]
pub struct Editor {
    pub uid: u32,
    pub since: Option<Timestamp>,
}

impl EditLock {
    /// The lock, or who has it. An error is a place where no lock can be kept.
    pub fn take(file: &Path) -> io::Result<Result<Self, Editor>> {
        let path = lock_path(file)?;
        let (folder, name) = Folder::holding(&path, false)?;
        let mut outcome = Err(io::ErrorKind::ResourceBusy.into());
        for _ in 0..ATTEMPTS {
            let (lock, is_new) =
                match folder.file(name, OFlags::RDWR | OFlags::CREATE | OFlags::EXCL) {
                    Ok(new) => {
                        // NFS gives an exclusive lock only on a file that is open for writing.
                        new.set_permissions(Permissions::from_mode(0o666))?;
                        (new, true)
                    }
                    Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                        match folder.file(name, OFlags::RDWR) {
                            Ok(old) => (old, false),
                            Err(cause) => {
                                outcome = Err(cause);
                                continue;
                            }
                        }
                    }
                    Err(cause) => return Err(cause),
                };
            match lock.try_lock() {
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) => {
                    outcome = Ok(Err(editor(&lock)?));
                    std::thread::sleep(Duration::from_millis(2));
                }
                // Its holder removed it between the opening and the locking.
                Ok(()) if lock.metadata()?.nlink() == 0 => {}
                // A dead process's file makes way for one with the right owner, where it can.
                Ok(()) if !is_new && folder.remove(name).is_ok() => {}
                Ok(()) => return Ok(Ok(Self { path, _held: lock })),
            }
        }
        outcome
    }

    pub fn holder(file: &Path) -> Option<Editor> {
        Self::holder_of_lock(&lock_path(file).ok()?)
    }

    /// The same, by the hidden file's own path.
    pub fn holder_of_lock(path: &Path) -> Option<Editor> {
        let (folder, name) = Folder::holding(path, false).ok()?;
        let lock = folder.file(name, OFlags::RDONLY).ok()?;
        matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock))
            .then(|| editor(&lock).ok())?
    }
}

impl Drop for EditLock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn lock_path(file: &Path) -> io::Result<PathBuf> {
    let file = disk::real(file).map_err(io::Error::other)?;
    Ok(file.with_file_name(format!(
        ".{}{LOCK_ENDING}",
        file.file_name().unwrap_or_default().display()
    )))
}

fn editor(lock: &File) -> io::Result<Editor> {
    let metadata = lock.metadata()?;
    Ok(Editor { uid: metadata.uid(), since: Timestamp::from_second(metadata.mtime()).ok() })
}
