//! A directory held open, reached through no symbolic link. What is done in it stays in it,
//! whatever links someone plants meanwhile.

use std::ffi::OsStr;
use std::fs::{File, Metadata, Permissions};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Component, Path};

use rustix::fs::{Access, AtFlags, Mode, OFlags};
use rustix::io::Errno;

pub struct Folder(OwnedFd);

impl Folder {
    /// `path` is absolute. With `create`, what is missing of it is made.
    pub fn open(path: &Path, create: bool) -> io::Result<Self> {
        let mut folder =
            Self(rustix::fs::open("/", OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?);
        for component in path.components() {
            folder = match component {
                Component::RootDir => folder,
                Component::Normal(name) => match folder.enter(name) {
                    Err(cause) if create && cause.kind() == io::ErrorKind::NotFound => {
                        folder.make(name)?
                    }
                    entered => entered?,
                },
                _ => return Err(io::Error::other("the path is not absolute and plain")),
            };
        }
        Ok(folder)
    }

    /// The directory of a file, and the file's name in it.
    pub fn holding(path: &Path, create: bool) -> io::Result<(Self, &OsStr)> {
        let (parent, name) =
            path.parent().zip(path.file_name()).ok_or(io::ErrorKind::IsADirectory)?;
        Ok((Self::open(parent, create)?, name))
    }

    fn enter(&self, name: &OsStr) -> io::Result<Self> {
        let entered = self.file(name, OFlags::PATH)?;
        match entered.metadata()?.file_type() {
            kind if kind.is_dir() => Ok(Self(entered.into())),
            kind if kind.is_symlink() => Err(planted_link(name)),
            _ => Err(io::ErrorKind::NotADirectory.into()),
        }
    }

    fn make(&self, name: &OsStr) -> io::Result<Self> {
        match rustix::fs::mkdirat(&self.0, name, Mode::RWXU) {
            Err(Errno::EXIST) => {}
            made => {
                made?;
                self.share(&self.file(name, OFlags::DIRECTORY)?, 0o755)?;
            }
        }
        self.enter(name)
    }

    /// Gives something new its mode whatever the umask. In a directory that a group can write,
    /// the group can write it too, and what is later made in it.
    pub fn share(&self, new: &File, mode: u32) -> io::Result<()> {
        let own = rustix::fs::fstat(&self.0)?;
        // Under a sticky directory such as /tmp, being writable by others is not meant to spread.
        let is_teams = own.st_mode & 0o1020 == 0o020 && fchown(new, None, Some(own.st_gid)).is_ok();
        let teams = if new.metadata()?.is_dir() { 0o2020 } else { 0o020 };
        new.set_permissions(Permissions::from_mode(if is_teams { mode | teams } else { mode }))
    }

    /// It never follows a link, and never waits for the other end of a pipe.
    pub fn file(&self, name: &OsStr, flags: OFlags) -> io::Result<File> {
        let flags = flags | OFlags::NOFOLLOW | OFlags::CLOEXEC | OFlags::NONBLOCK;
        match rustix::fs::openat(&self.0, name, flags, Mode::RUSR | Mode::WUSR) {
            Err(Errno::LOOP) => Err(planted_link(name)),
            opened => Ok(opened?.into()),
        }
    }

    /// Of the entry itself, even if it is a link. `None` when there is none.
    pub fn metadata(&self, name: &OsStr) -> io::Result<Option<Metadata>> {
        match self.file(name, OFlags::PATH) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            opened => opened?.metadata().map(Some),
        }
    }

    pub fn check_writable(&self, name: &OsStr) -> io::Result<()> {
        Ok(rustix::fs::accessat(&self.0, name, Access::WRITE_OK, AtFlags::empty())?)
    }

    pub fn is_on_device_of(&self, file: &Metadata) -> io::Result<bool> {
        Ok(rustix::fs::fstat(&self.0)?.st_dev == file.dev())
    }

    pub fn rename(&self, name: &OsStr, to: &Self, new_name: &OsStr) -> io::Result<()> {
        Ok(rustix::fs::renameat(&self.0, name, &to.0, new_name)?)
    }

    /// A file or a link. One that is gone already is no fault.
    pub fn remove(&self, name: &OsStr) -> io::Result<()> {
        match rustix::fs::unlinkat(&self.0, name, AtFlags::empty()) {
            Err(Errno::NOENT) => Ok(()),
            removed => Ok(removed?),
        }
    }

    pub fn remove_directory(&self, name: &OsStr) -> io::Result<()> {
        Ok(rustix::fs::unlinkat(&self.0, name, AtFlags::REMOVEDIR)?)
    }

    /// Makes what was renamed or removed here outlast a power cut.
    pub fn sync(&self) -> io::Result<()> {
        self.file(OsStr::new("."), OFlags::DIRECTORY)?.sync_all()
    }
}

pub(super) fn planted_link(name: &OsStr) -> io::Error {
    let message = format!("{} is a symbolic link, which could lead out of the IFD", name.display());
    io::Error::new(io::ErrorKind::PermissionDenied, message)
}
