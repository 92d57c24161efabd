//! Reading files within the limits, and replacing them atomically.

use std::fs::{self, File, Metadata, OpenOptions};
use std::hash::Hash;
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, OFlags};
use serde::{Deserialize, Serialize};

use super::{Folder, Journal, Keep};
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

    pub fn is_same_file(self, other: Self) -> bool {
        self.inode == other.inode
    }
}

impl From<&Metadata> for Stamp {
    fn from(metadata: &Metadata) -> Self {
        let changed = (metadata.ctime(), metadata.ctime_nsec());
        Self { inode: metadata.ino(), length: metadata.len(), changed }
    }
}

/// An open directory, whose files are stamped without walking its path again for each.
pub struct Stamps(File);

impl Stamps {
    pub fn of(directory: &Path) -> Option<Self> {
        let flags = OFlags::DIRECTORY.bits().cast_signed();
        OpenOptions::new().read(true).custom_flags(flags).open(directory).ok().map(Self)
    }

    /// What differs whenever a [`Stamp`] would, and whether the file has other names.
    pub fn get(&self, name: impl AsRef<Path>) -> Option<(impl Hash, bool)> {
        let found = rustix::fs::statat(&self.0, name.as_ref(), AtFlags::empty()).ok()?;
        Some((
            (found.st_ino, found.st_size, found.st_ctime, found.st_ctime_nsec),
            found.st_nlink > 1,
        ))
    }
}

/// The bytes of a regular file, or `None` when there is no such file.
pub fn read_if_present(path: &Path) -> Result<Option<Vec<u8>>> {
    // Without NONBLOCK, opening a named pipe would wait for a writer.
    let flags = OFlags::NONBLOCK.bits().cast_signed();
    read_opened(OpenOptions::new().read(true).custom_flags(flags).open(path), path)
}

/// The same through no symbolic link, for the service, which may read what its caller may not.
pub fn read_confined(path: &Path) -> Result<Option<Vec<u8>>> {
    let opened =
        Folder::holding(path, false).and_then(|(folder, name)| folder.file(name, OFlags::RDONLY));
    read_opened(opened, path)
}

fn read_opened(opened: io::Result<File>, path: &Path) -> Result<Option<Vec<u8>>> {
    let failed = |cause| Error::io("read", path, cause);
    let file = match opened {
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
    read_if_present(path)?.ok_or_else(|| no_file(path))
}

pub fn read_confined_file(path: &Path) -> Result<Vec<u8>> {
    read_confined(path)?.ok_or_else(|| no_file(path))
}

fn no_file(path: &Path) -> Error {
    Error::invalid(format!("there is no file {}", path.display()))
}

/// Writes a file whole or not at all, keeping its mode, owner, group and extended attributes.
/// A new file is readable by all, and as writable as its directory. A symbolic link stays one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut journal = Journal::default();
    journal.write(&real(path)?, bytes, Keep::Identity)?;
    journal.commit()
}

/// Makes a directory and those above it, readable by all and as writable as the one above.
pub fn create_directory(path: &Path) -> Result<()> {
    Folder::open(&real(path)?, true).map(drop).map_err(|cause| Error::io("create", path, cause))
}

/// An absolute path with no symbolic link in it, of which the end need not exist.
pub fn real(path: &Path) -> Result<PathBuf> {
    match (fs::canonicalize(path), path.file_name()) {
        (Err(cause), Some(name)) if cause.kind() == io::ErrorKind::NotFound => {
            Ok(real(parent_of(path))?.join(name))
        }
        (found, _) => found.map_err(|cause| Error::io("find", path, cause)),
    }
}

pub fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The kernel hears nothing of what another host writes.
pub fn is_remote(directory: &Path) -> bool {
    const MAGIC_NUMBERS: [u32; 10] = [
        0x6969,      // NFS
        0x517b,      // SMB
        0xff53_4d42, // CIFS
        0xfe53_4d42, // SMB2
        0x5346_414f, // AFS
        0x00c3_6400, // Ceph
        0x0102_1997, // 9P
        0x6573_5546, // FUSE, as for sshfs
        0x0bd0_0bd0, // Lustre
        0x4750_4653, // GPFS
    ];
    rustix::fs::statfs(directory).is_ok_and(|found| MAGIC_NUMBERS.contains(&(found.f_type as u32)))
}
