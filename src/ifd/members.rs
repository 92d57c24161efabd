//! Finding the file that an include statement names.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::{Document, Ifd, disk};
use crate::lang::{Include, LANGUAGES, Member, Members};
use crate::model::{Error, Result, lock};

/// Looks in the including file's directory, then in the given ones, then in the IFD's. It reads
/// each directory and file once, so it serves one piece of work and is then dropped.
pub struct MemberSearch {
    ifd: Option<Arc<Ifd>>,
    directories: Vec<PathBuf>,
    is_confined: bool,
    listings: Mutex<FxHashMap<PathBuf, Arc<Listing>>>,
    loaded: Mutex<FxHashMap<PathBuf, Arc<Member>>>,
}

/// A directory's file names, under their lower-case spelling.
type Listing = FxHashMap<String, String>;

impl MemberSearch {
    pub fn new(ifd: Option<Arc<Ifd>>, given: &[PathBuf]) -> Self {
        let configured =
            ifd.iter().flat_map(|ifd| ifd.tree.include.iter().map(|at| ifd.on_disk(at)));
        let directories = given.iter().cloned().chain(configured).collect();
        let (listings, loaded) = Default::default();
        Self { ifd, directories, is_confined: false, listings, loaded }
    }

    /// For the service, which may read what its caller may not: only what is linked is found.
    pub fn confined(ifd: Arc<Ifd>) -> Self {
        Self { is_confined: true, ..Self::new(Some(ifd), &[]) }
    }

    fn listing(&self, directory: &Path) -> Arc<Listing> {
        let list = || {
            let entries = fs::read_dir(directory).into_iter().flatten().flatten();
            let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
            Arc::new(names.map(|name| (name.to_lowercase(), name)).collect())
        };
        lock(&self.listings).entry(directory.to_owned()).or_insert_with(list).clone()
    }

    /// Members came from systems with no letter case and no endings, so neither need match.
    fn find_in(&self, directory: &Path, member: &str, from: &Path) -> Option<PathBuf> {
        let exact = directory.join(member);
        let (directory, name) =
            (disk::parent_of(&exact), exact.file_name()?.to_str()?.to_lowercase());
        let listing = self.listing(directory);
        let endings = LANGUAGES.iter().flat_map(|language| language.conventions().endings);
        let names =
            [name.clone()].into_iter().chain(endings.map(|ending| format!("{name}.{ending}")));
        let near = names.filter_map(|name| Some(directory.join(listing.get(&name)?)));
        [exact.clone()].into_iter().chain(near).find(|path| path.is_file() && path != from)
    }

    fn load(&self, path: &Path) -> Result<Arc<Member>> {
        let path = fs::canonicalize(path).map_err(|cause| Error::io("find", path, cause))?;
        if let Some(member) = lock(&self.loaded).get(&path) {
            return Ok(member.clone());
        }
        let is_linked = |ifd: &Ifd| ifd.tree.links().any(|(_, target)| path.starts_with(target));
        if self.is_confined && !self.ifd.as_deref().is_some_and(is_linked) {
            return Err(Error::refused("the included file is outside the IFD"));
        }
        let read = if self.is_confined { disk::read_confined_file } else { disk::read };
        let (source, settings) = Document::decode(self.ifd.as_deref(), &path, read)?;
        let member = Arc::new(Member { path: path.clone(), source, settings });
        lock(&self.loaded).insert(path, member.clone());
        Ok(member)
    }
}

impl Members for MemberSearch {
    fn find(&self, include: &Include, from: &Path) -> Result<Option<Arc<Member>>> {
        let places = || {
            [disk::parent_of(from)].into_iter().chain(self.directories.iter().map(PathBuf::as_path))
        };
        match places().find_map(|directory| self.find_in(directory, &include.member, from)) {
            Some(path) => self.load(&path).map(Some),
            None if include.is_system => Ok(None),
            None => {
                let searched: Vec<_> = places().map(|place| place.display().to_string()).collect();
                Err(Error::invalid(format!("{} is not in {}", include.member, searched.join(", ")))
                    .hint("name its directory with -I"))
            }
        }
    }
}
