//! The workbench.

use std::path::Path;

use crate::model::{Error, Result};
use crate::workspace::Workspace;

/// Runs the workbench at a directory or a file until the user quits. With no workspace it offers
/// to make one.
pub fn run(_workspace: Option<Workspace>, _path: Option<&Path>) -> Result<()> {
    Err(Error::failed("the workbench is not built yet"))
}
