//! Support files: `dd_support/<file name>.toml` beside each include file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{Journal, Keep, disk, toml_file};
use crate::model::{Result, Support};

pub const DIRECTORY: &str = "dd_support";

pub fn path_for(file: &Path) -> PathBuf {
    disk::parent_of(file).join(DIRECTORY).join(name_for(file.file_name().unwrap_or_default()))
}

pub fn name_for(file_name: impl Into<OsString>) -> OsString {
    let mut name = file_name.into();
    name.push(".toml");
    name
}

pub fn load(file: &Path) -> Result<Option<Support>> {
    let check = |support: &Support| toml_file::check_settings(&support.settings, "settings");
    toml_file::load_checked(&path_for(file), check)
}

pub fn encode(support: &Support) -> Result<String> {
    toml_file::encode("ndd support file. Waivers and approvals count only in the DED.", support)
}

/// `file` is an absolute path with no symbolic link in it.
pub fn stage(journal: &mut Journal, file: &Path, support: &Support) -> Result<()> {
    journal.write(&path_for(file), encode(support)?.as_bytes(), Keep::Mode)
}

pub fn save(file: &Path, support: &Support) -> Result<()> {
    let mut journal = Journal::default();
    stage(
        &mut journal,
        &disk::real(disk::parent_of(file))?.join(file.file_name().unwrap_or_default()),
        support,
    )?;
    journal.commit()
}
