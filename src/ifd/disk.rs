//! Reading files within the limits, and replacing them atomically.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::fs::{Access, OFlags, XattrFlags};
use serde::{Deserialize, Serialize};

use crate::model::{Error, Result, limits};

/// Differs whenever a file was written or replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Stamp {
    inode: u64,
    length: u64,
    /// The inode's change time, which unlike the modification time cannot be set back.
    changed: (i64, i64),
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(|metadata| Self::from(&metadata))
    }
}

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        let changed = (metadata.ctime(), metadata.ctime_nsec());
        Self { inode: metadata.ino(), length: metadata.len(), changed }
    }
}

/// The bytes of a regular file, or `None` when there is no such file.
pub fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    let failed = |cause| Error::io("read", path, cause);
    // Without NONBLOCK, opening a named pipe would wait for a writer.
    let flags = OFlags::NONBLOCK.bits().cast_signed();
    let file = match OpenOptions::new().read(true).custom_flags(flags).open(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(None),
        opened => opened.map_err(failed)?,
    };
    let metadata = file.metadata().map_err(failed)?;
    if !metadata.is_file() {
        let what = if metadata.is_dir() { "a directory" } else { "a device or a pipe" };
        return Err(Error::invalid(format!("{} is {what}, not a file", path.display())));
    }
    if metadata.len() > limits::FILE_BYTES {
        return Err(Error::invalid(format!(
            "{} passes the limit of 64 MiB a file",
            path.display()
        ))
        .hint("split it, or keep only its declarations"));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
    file.take(limits::FILE_BYTES).read_to_end(&mut bytes).map_err(failed)?;
    Ok(Some(bytes))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_if_present(path)?
        .ok_or_else(|| Error::invalid(format!("there is no file {}", path.display())))
}

/// Writes a file whole or not at all, keeping its mode, owner, group and extended attributes.
/// A new file is readable by all, and as writable as its directory.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    // A symbolic link stays one: the file that it names is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&target, bytes).map_err(|cause| Error::io("write", path, cause))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let directory = parent_of(path);
    let old = fs::metadata(path).ok();
    if old.is_some() {
        // A rename would succeed on a read-only file; the user's mode bits must still count.
        rustix::fs::access(path, Access::WRITE_OK)?;
    }
    let mut draft = tempfile::Builder::new().prefix(".ndd-").tempfile_in(directory)?;
    draft.write_all(bytes)?;
    let mode = match &old {
        Some(old) => old.mode() & 0o7777,
        None => 0o644 | (fs::metadata(directory)?.mode() & 0o020),
    };
    let keeps_identity = old.as_ref().is_none_or(|old| {
        old.nlink() == 1 && fchown(draft.as_file(), Some(old.uid()), Some(old.gid())).is_ok()
    });
    draft.as_file().set_permissions(Permissions::from_mode(mode))?;
    copy_extended_attributes(path, draft.as_file());
    draft.as_file().sync_all()?;
    if !keeps_identity {
        // A rename would take a colleague's file from them, or part it from its hard links. The
        // draft stays beside it until the bytes are down, so a kill loses nothing.
        return overwrite(path, bytes);
    }
    draft.persist(path)?;
    File::open(directory)?.sync_all()
}

fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    use std::os::unix::fs::FileExt;
    let file = OpenOptions::new().write(true).open(path)?;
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
fn copy_extended_attributes(from: &Path, to: &File) {
    let (mut names, mut value) = (vec![0; 4096], vec![0; 65536]);
    let length = rustix::fs::listxattr(from, &mut names[..]).unwrap_or(0);
    for name in names[..length].split(|byte| *byte == 0).filter(|name| !name.is_empty()) {
        if let Ok(length) = rustix::fs::getxattr(from, name, &mut value[..]) {
            let _ = rustix::fs::fsetxattr(to, name, &value[..length], XattrFlags::empty());
        }
    }
}

/// Makes a directory, and those above it, with its parent's mode whatever the umask: what a team
/// could write or everyone could read stays so further down.
pub fn create_directory(path: &Path) -> Result<()> {
    if path.is_dir() {
        return Ok(());
    }
    let parent = parent_of(path);
    create_directory(parent)?;
    let create = || {
        match fs::create_dir(path) {
            Err(_) if path.is_dir() => return Ok(()),
            created => created?,
        }
        let mode = fs::metadata(parent)?.mode();
        // Under a sticky directory such as /tmp, being writable by all is not meant to spread.
        let mode = if mode & 0o1000 == 0 { mode & 0o2775 } else { 0o755 };
        fs::set_permissions(path, Permissions::from_mode(mode))
    };
    create().map_err(|cause: io::Error| Error::io("create", path, cause))
}

pub fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
