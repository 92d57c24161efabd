//! Reading many files at once.

use rayon::prelude::*;

use super::{Document, Workspace};
use crate::lang;
use crate::model::{Error, IfdPath, Layout, Progress, ReadSettings, Result, limits};

/// What came of each file, in the order of the files.
pub struct Scan<T> {
    pub results: Vec<T>,
    /// Files that are not source.
    pub passed_over: Vec<IfdPath>,
    pub failures: Vec<(IfdPath, Error)>,
}

impl Workspace {
    /// Reads files in parallel and keeps only what `visit` makes of each, so that memory does not
    /// grow with their text.
    pub(super) fn scan<T: Send>(
        &self,
        files: &[IfdPath],
        progress: &Progress,
        visit: impl Fn(Document, Layout) -> T + Sync,
    ) -> Result<Scan<T>> {
        let (ifd, members) = (self.ifd()?, self.members()?);
        let read = |file: &IfdPath| {
            let document = Document::read(
                Some(&ifd),
                ifd.on_disk(file),
                Some(file.clone()),
                &ReadSettings::default(),
            )?;
            Ok(document.map(|document| {
                let layout = document.layout(&members);
                visit(document, layout)
            }))
        };
        progress.begin(files.len());
        let outcomes: Vec<Result<Option<T>>> = files
            .par_iter()
            .map(|file| progress.step().map(|()| read(file)))
            .collect::<Result<_>>()?;
        let mut scan = Scan {
            results: Vec::with_capacity(files.len()),
            passed_over: Vec::new(),
            failures: Vec::new(),
        };
        for (file, outcome) in files.iter().zip(outcomes) {
            match outcome {
                Ok(Some(result)) => scan.results.push(result),
                Err(failure) if !is_large_data(&ifd.on_disk(file)) => {
                    scan.failures.push((file.clone(), failure))
                }
                _ => scan.passed_over.push(file.clone()),
            }
        }
        Ok(scan)
    }
}

/// A data file beside the copybooks is no fault, however large it is.
fn is_large_data(path: &std::path::Path) -> bool {
    let is_source =
        lang::by_ending(&path.file_name().unwrap_or_default().to_string_lossy()).is_some();
    !is_source && path.metadata().is_ok_and(|metadata| metadata.len() > limits::FILE_BYTES)
}
