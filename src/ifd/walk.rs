//! What the linked directories hold.

use std::fs;

use rayon::prelude::*;

use super::{Ifd, support};
use crate::model::{Error, IfdPath, Result};

/// Both lists are sorted.
#[derive(Debug, Default)]
pub struct Contents {
    pub directories: Vec<IfdPath>,
    pub files: Vec<IfdPath>,
    /// What could not be listed. The rest is listed all the same.
    pub failures: Vec<Error>,
}

/// Hidden files and support directories are not part of the IFD.
pub fn is_own_name(name: &str) -> bool {
    name.starts_with('.') || name == support::DIRECTORY
}

impl Ifd {
    /// One directory. A link that a user made in it is followed only to a file of the IFD, since
    /// it could lead anywhere, a loop included.
    pub fn list(&self, directory: &IfdPath) -> Result<Contents> {
        if self.tree.directory_of(directory).is_none() {
            return self.list_links(directory);
        }
        let path = self.on_disk(directory);
        let mut contents = Contents::default();
        let failed = |cause| Error::io("list", &path, cause);
        for entry in fs::read_dir(&path).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let Ok(name) = entry.file_name().into_string() else {
                let problem = format!("the name of {} is not UTF-8", entry.path().display());
                contents.failures.push(Error::invalid(problem).hint("rename it"));
                continue;
            };
            match entry.file_type() {
                _ if is_own_name(&name) => {}
                Ok(kind) if kind.is_dir() => contents.directories.push(directory.join(&name)?),
                Ok(kind)
                    if kind.is_file()
                        || entry.path().is_file() && self.is_linked(&entry.path()) =>
                {
                    contents.files.push(directory.join(&name)?);
                }
                _ => {}
            }
        }
        contents.directories.sort_unstable();
        contents.files.sort_unstable();
        Ok(contents)
    }

    /// The anchor and the directories in it hold only the way to links.
    fn list_links(&self, directory: &IfdPath) -> Result<Contents> {
        let next = |(link, _): (&IfdPath, _)| {
            directory.join(link.below(directory)?.split('/').next()?).ok()
        };
        let mut directories: Vec<IfdPath> = self.tree.links().filter_map(next).collect();
        directories.sort_unstable();
        directories.dedup();
        if directories.is_empty() && !directory.is_anchor() {
            return Err(Error::invalid(format!("{directory} is not a linked directory"))
                .hint("see them with: ndd tree"));
        }
        Ok(Contents { directories, ..Contents::default() })
    }

    /// Everything in and below the given files and directories, each once.
    pub fn walk(&self, places: &[IfdPath]) -> Contents {
        let (files, mut level): (Vec<_>, Vec<_>) =
            places.iter().cloned().partition(|place| self.on_disk(place).is_file());
        let mut all = Contents { files, ..Contents::default() };
        while !level.is_empty() {
            let listed: Vec<_> = level.par_iter().map(|directory| self.list(directory)).collect();
            all.directories.append(&mut level);
            for contents in listed {
                match contents {
                    Ok(contents) => {
                        level.extend(contents.directories);
                        all.files.extend(contents.files);
                        all.failures.extend(contents.failures);
                    }
                    Err(failure) => all.failures.push(failure),
                }
            }
        }
        for list in [&mut all.directories, &mut all.files] {
            list.sort();
            list.dedup();
        }
        all
    }
}
