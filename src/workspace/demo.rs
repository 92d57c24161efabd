//! A fresh copy of the sample dictionary.

use std::path::Path;

use super::Workspace;
use crate::model::Result;

impl Workspace {
    /// Makes the anchor `directory/ifd`.
    pub fn demo(directory: &Path) -> Result<Self> {
        Self::found(&directory.join("ifd"), None)
    }
}
