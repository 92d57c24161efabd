//! The layouts of files, which need no IFD.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::{Document, MemberSearch};
use crate::ifd::Ifd;
use crate::model::{Layout, ReadSettings, Result};

/// An IFD that is selected lends its settings and include directories.
pub fn layouts(
    anchor: Option<&Path>,
    files: &[PathBuf],
    include: &[PathBuf],
    overrides: &ReadSettings,
) -> Vec<Result<(Document, Layout)>> {
    let ifd = optional_ifd(anchor);
    let members = MemberSearch::new(ifd.clone(), include);
    let read = |file: &PathBuf| {
        let document = Document::open(ifd.as_deref(), file, overrides)?;
        let layout = document.layout(&members);
        Ok((document, layout))
    };
    files.par_iter().map(read).collect()
}

/// For work that can do without one.
pub(super) fn optional_ifd(anchor: Option<&Path>) -> Option<Arc<Ifd>> {
    let anchor = anchor.map(Path::to_owned).or_else(|| Ifd::default_anchor().ok().flatten());
    anchor.and_then(|anchor| Ifd::open(&anchor).ok()).map(Arc::new)
}
