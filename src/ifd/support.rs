//! Support files: `dd_support/<file name>.toml` beside each include file.

use std::path::{Path, PathBuf};

use super::{disk, toml_file};
use crate::model::{Result, Support};

pub const DIRECTORY: &str = "dd_support";

pub fn path_for(file: &Path) -> PathBuf {
    let mut name = file.file_name().unwrap_or_default().to_owned();
    name.push(".toml");
    disk::parent_of(file).join(DIRECTORY).join(name)
}

pub fn load(file: &Path) -> Result<Option<Support>> {
    toml_file::load(&path_for(file))
}

pub fn encode(support: &Support) -> Result<String> {
    toml_file::encode("ndd support file. Waivers and approvals count only in the DED.", support)
}

pub fn save(file: &Path, support: &Support) -> Result<()> {
    let path = path_for(file);
    disk::create_directory(disk::parent_of(&path))?;
    disk::write(&path, encode(support)?.as_bytes())
}
