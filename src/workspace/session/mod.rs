//! What a sitting at the workbench needs from disk: the user's preferences, what they did last,
//! their unsaved text, and an audit that follows the files.

mod editing;
mod followed;
mod live_audit;
mod preferences;
mod recent;
mod standing;
mod start;
mod unsaved;
mod watch;

use std::fs::DirBuilder;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

pub use editing::*;
pub(super) use followed::Followed;
pub use live_audit::*;
pub use preferences::*;
pub use recent::Step;
use sha2::{Digest, Sha256};
pub use standing::*;
pub use start::*;
pub use unsaved::*;

use crate::ifd::{config, disk};
use crate::model::{Error, Result};

/// Writes a file that the user named, and gives its whole path.
pub fn write_export(path: &Path, text: &str, may_replace: bool) -> Result<PathBuf> {
    let path = std::path::absolute(path).map_err(|cause| Error::io("find", path, cause))?;
    if !may_replace && path.symlink_metadata().is_ok() {
        return Err(Error::refused(format!("{} is there already", path.display()))
            .hint("give another name, or have it replaced"));
    }
    disk::write(&path, text.as_bytes()).map(|()| path)
}

/// Where something of one `kind` is remembered about a file or an anchor. `None` with no home.
fn state_file(kind: &str, about: &Path) -> Option<PathBuf> {
    let about = std::path::absolute(about).ok()?;
    let name = format!("{}.json", digest(about.as_os_str().as_bytes()));
    Some(config::state_directory()?.join(kind).join(name))
}

fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().take(12).map(|byte| format!("{byte:02x}")).collect()
}

fn read_state<T: serde::de::DeserializeOwned>(path: Option<PathBuf>) -> Result<Option<T>> {
    let Some(path) = path else { return Ok(None) };
    let decode = |bytes: Vec<u8>| {
        serde_json::from_slice(&bytes).map_err(|cause| {
            Error::invalid(cause).at(path.display()).hint("mend or remove that file")
        })
    };
    disk::read_if_present(&path)?.map(decode).transpose()
}

/// Its directory is the user's alone, since unsaved text may be from a file that others cannot read.
fn write_state(path: Option<PathBuf>, state: &impl serde::Serialize) -> Result<()> {
    let path = path.ok_or_else(|| Error::failed("there is no home directory").hint("set HOME"))?;
    let directory = disk::parent_of(&path);
    let created = DirBuilder::new().recursive(true).mode(0o700).create(directory);
    created.map_err(|cause| Error::io("create", directory, cause))?;
    disk::write(&path, &serde_json::to_vec(state).map_err(Error::failed)?)
}
