//! Backups and restores. They are not requests: the user's own process reads and writes the backup,
//! so the service is never told to touch a path.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::ded::{Access, Database};
use crate::ifd::{DRAFT_PREFIX, Ifd, disk, permissions, toml_file};
use crate::model::{Error, ErrorKind, Result};
use crate::service::transport::is_served;
use crate::service::{Caller, Right};

/// One file with the database and the tree as of one moment, made while people work.
pub fn back_up(ifd: &Ifd, file: &Path) -> Result<()> {
    if file.symlink_metadata().is_ok() {
        return Err(Error::refused(format!("{} exists already", file.display()))
            .hint("give the backup a new name"));
    }
    let draft = draft_in(disk::parent_of(file))?;
    let tree = || {
        fs::read_to_string(ifd.tree_path())
            .map_err(|cause| Error::io("read", &ifd.tree_path(), cause))
    };
    Database::open(&ifd.database_path())?.back_up(draft.path(), tree)?;
    // As readable as the database itself, so that the service's account can restore it.
    let mode = fs::metadata(ifd.database_path()).map_or(0o600, |database| database.mode() & 0o644);
    permissions::set_mode(&disk::real(draft.path())?, mode)?;
    draft.persist_noclobber(file).map(drop).map_err(|cause| Error::io("write", file, cause))
}

/// Puts a backup's database, tree and links at an anchor, which may be new, damaged or sound.
/// Gives the IFD, and where the database that it replaced is kept.
pub fn restore(backup: &Path, anchor: &Path, caller: &Caller) -> Result<(Ifd, Option<PathBuf>)> {
    check_account(anchor, caller)?;
    let copy = draft_in(&std::env::temp_dir())?;
    let mut original = fs::File::open(backup).map_err(|cause| Error::io("read", backup, cause))?;
    std::io::copy(&mut original, &mut copy.as_file())
        .map_err(|cause| Error::io("copy", backup, cause))?;
    let (restored, tree) =
        Database::unpack_backup(copy.path()).map_err(|error| error.at(backup.display()))?;
    let ifd = Ifd::prepare_with(anchor, toml_file::decode(tree.into_bytes(), backup)?)?;
    if is_served(&ifd) {
        return Err(Error::refused("the service is running")
            .hint("stop it, restore as its account, then start it again"));
    }
    let path = ifd.database_path();
    let kept = path.exists().then(|| {
        path.with_extension(format!("{}.replaced", jiff::Timestamp::now().as_millisecond()))
    });
    let mut database =
        match (Database::open(&path).and_then(|old| check_caller(old, &ifd, caller)), &kept) {
            (Err(error), _) if error.kind == ErrorKind::Forbidden => return Err(error),
            (Ok(mut old), Some(kept)) => {
                old.back_up(kept, || Ok(fs::read_to_string(ifd.tree_path()).unwrap_or_default()))?;
                old
            }
            _ => start_afresh(&path, kept.as_deref())?,
        };
    database.replace_with(&restored)?;
    ifd.save()?;
    ifd.make_links()?;
    Ok((ifd, kept))
}

/// An anchor that no team shares must stay its owner's, down to the last file.
fn check_account(anchor: &Path, caller: &Caller) -> Result<()> {
    match fs::metadata(anchor) {
        Ok(found) if found.uid() != caller.uid && found.mode() & 0o020 == 0 => {
            let owner = Caller::from_uid(found.uid()).user;
            Err(Error::new(ErrorKind::Forbidden, format!("{} is {owner}'s", anchor.display()))
                .hint(format!(
                    "as root, stop the service and run: runuser -u {owner} -- ndd restore FILE"
                )))
        }
        _ => Ok(()),
    }
}

/// The service account can write the file anyway; anyone else must be an administrator.
fn check_caller(mut old: Database, ifd: &Ifd, caller: &Caller) -> Result<Database> {
    let ded = old.begin(Access::Read)?;
    if !fs::metadata(ifd.database_path()).is_ok_and(|file| file.uid() == caller.uid) {
        Right::ADMINISTRATOR.check(caller, &ifd.tree, &ded)?;
    }
    let is_sound = ded.damage()?.is_empty();
    drop(ded);
    is_sound.then_some(old).ok_or_else(|| Error::failed("the database is damaged"))
}

/// A damaged database is moved aside with its logs, which SQLite would else apply to the new one.
fn start_afresh(path: &Path, kept: Option<&Path>) -> Result<Database> {
    for ending in ["", "-journal", "-wal", "-shm"] {
        let with_ending = |path: &Path| PathBuf::from(format!("{}{ending}", path.display()));
        let old = with_ending(path);
        if old.exists() {
            let cleared = kept
                .map_or_else(|| fs::remove_file(&old), |kept| fs::rename(&old, with_ending(kept)));
            cleared.map_err(|cause| Error::io("move", &old, cause))?;
        }
    }
    disk::write(path, b"")?;
    Database::open(path)
}

fn draft_in(directory: &Path) -> Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .tempfile_in(directory)
        .map_err(|cause| Error::io("write in", directory, cause))
}
