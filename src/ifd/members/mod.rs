//! Finding the file that an include statement names.

mod choice;
mod missing;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::{Document, Ifd, disk, locate};
use crate::lang::{Include, Language, Member, Members};
use crate::model::{DirectoryClass, Error, IfdPath, Result, lock};

/// It reads each directory and file once, so it serves one piece of work and is then dropped.
#[derive(Default)]
pub struct MemberSearch {
    ifd: Option<Arc<Ifd>>,
    /// Searched before the including file's own directory.
    first: Vec<PathBuf>,
    /// Searched after it.
    last: Vec<PathBuf>,
    purpose: Purpose,
    /// Through the whole IFD, to say where a missing member is.
    wider: OnceLock<Box<Self>>,
    listings: Mutex<FxHashMap<PathBuf, Arc<Listing>>>,
    loaded: Mutex<FxHashMap<PathBuf, Arc<Member>>>,
    /// Whether a file is fit to be a member, where its name alone does not say.
    vetted: Mutex<FxHashMap<(PathBuf, &'static str), bool>>,
}

/// It decides what may be read, and how much trouble is taken to explain a missing member.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Purpose {
    Index,
    #[default]
    Layout,
    /// The service's, which may read what its caller may not: only what is linked is read.
    Confined,
    Compile,
}

/// A directory's entries, under their lower-case spelling.
type Listing = FxHashMap<String, String>;

pub struct FoundMember {
    pub path: PathBuf,
    /// The directory that a compiler must be told of to find it.
    pub directory: PathBuf,
}

impl MemberSearch {
    /// Looks in the given directories, then beside the including file, then on the IFD's path.
    pub fn new(ifd: Option<Arc<Ifd>>, given: &[PathBuf]) -> Self {
        let configured =
            ifd.iter().flat_map(|ifd| ifd.tree.include.iter().map(|at| ifd.on_disk(at)));
        let first = given.iter().map(|path| locate(ifd.as_deref(), path).0);
        let (first, last) = (first.collect(), configured.collect());
        Self { ifd, first, last, ..Self::default() }
    }

    /// For the service.
    pub fn confined(ifd: Arc<Ifd>) -> Self {
        Self { purpose: Purpose::Confined, ..Self::new(Some(ifd), &[]) }
    }

    /// As a compiler looks: in one order for the whole program, whichever file has the statement.
    pub fn for_program(ifd: Option<Arc<Ifd>>, given: &[PathBuf], program: &Document) -> Self {
        let mut search = Self { purpose: Purpose::Compile, ..Self::new(ifd, given) };
        if !program.language.looks_beside_first() {
            search.first.insert(0, ".".into());
            search.first.push(disk::parent_of(&program.path).to_owned());
        }
        search.first.append(&mut search.last);
        search
    }

    /// Goes on to these directories.
    pub fn then_in(mut self, directories: &[PathBuf]) -> Self {
        self.first.extend_from_slice(directories);
        self
    }

    /// Goes on to all these directories, production first, so that the index has an answer for a
    /// shop that has set no include path.
    pub fn everywhere(ifd: Arc<Ifd>, directories: &[IfdPath]) -> Self {
        let class = |place: &&IfdPath| ifd.tree.directory_of(place).map(|entry| entry.class);
        let mut linked: Vec<&IfdPath> =
            directories.iter().filter(|at| class(at).is_some()).collect();
        linked.sort_by_key(|place| match class(place) {
            Some(DirectoryClass::Production) => 0,
            Some(DirectoryClass::Archive) => 2,
            _ => 1,
        });
        let mut search = Self { purpose: Purpose::Index, ..Self::new(Some(ifd.clone()), &[]) };
        search.last.extend(linked.into_iter().map(|place| ifd.on_disk(place)));
        search
    }

    /// The directories that are searched whichever file has the statement, in order.
    pub fn directories(&self) -> impl Iterator<Item = &PathBuf> + Clone {
        self.first.iter().chain(&self.last)
    }

    /// From now on, gives this text in place of what the file holds.
    pub fn substitute(&self, Document { path, source, settings, .. }: &Document) {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let member =
            Member { path: path.clone(), source: source.clone(), settings: settings.clone() };
        lock(&self.loaded).insert(path, Arc::new(member));
    }

    /// A statement with a library is first looked for in that library alone.
    pub fn locate(&self, include: &Include, from: &Path) -> Option<FoundMember> {
        let language = self.language_of(from);
        let places = self.places(include, from, language);
        let wanted = choice::Wanted { member: &include.member, from, language };
        let in_library = include.library.as_ref().and_then(|library| {
            let libraries = self.libraries(library, &places);
            let found = self.choose(&wanted, libraries.iter().map(PathBuf::as_path))?;
            Some(FoundMember { directory: disk::parent_of(&found.directory).to_owned(), ..found })
        });
        in_library.or_else(|| self.choose(&wanted, places.iter().copied()))
    }

    fn places<'a>(
        &'a self,
        include: &Include,
        from: &'a Path,
        language: Option<&dyn Language>,
    ) -> Vec<&'a Path> {
        let mut places: Vec<&Path> = self.directories().map(PathBuf::as_path).collect();
        match language.is_some_and(|language| language.looks_beside_first()) {
            true if include.is_system => {}
            true => places.insert(0, disk::parent_of(from)),
            false => places.insert(self.first.len(), disk::parent_of(from)),
        }
        places
    }

    /// The directories of that name: in or among the searched ones, then those of the IFD.
    fn libraries(&self, library: &str, places: &[&Path]) -> Vec<PathBuf> {
        let is_named = |name: &str| name.eq_ignore_ascii_case(library);
        let mut libraries = Vec::new();
        for place in places {
            let listed = self.listing(place).get(&library.to_lowercase()).cloned();
            let exact = place.join(library);
            libraries.extend(if exact.is_dir() {
                Some(exact)
            } else {
                listed.map(|it| place.join(it))
            });
            let name = place.file_name().and_then(|name| name.to_str());
            libraries.extend(name.is_some_and(is_named).then(|| place.to_path_buf()));
        }
        if let Some(ifd) = &self.ifd {
            let linked = ifd.tree.directories.iter().map(|directory| &directory.path);
            let named = linked.filter(|place| is_named(place.name()) || is_named(place.as_str()));
            libraries.extend(named.map(|place| ifd.on_disk(place)));
        }
        libraries
    }

    fn listing(&self, directory: &Path) -> Arc<Listing> {
        let list = || {
            let entries = fs::read_dir(directory).into_iter().flatten().flatten();
            let mut listing = Listing::default();
            for name in entries.filter_map(|entry| entry.file_name().into_string().ok()) {
                // Of two that differ only in case, the same one must win on every run.
                let known = listing.entry(name.to_lowercase()).or_default();
                if known.is_empty() || name < *known {
                    *known = name;
                }
            }
            Arc::new(listing)
        };
        let mut listings = lock(&self.listings);
        match listings.get(directory) {
            Some(known) => known.clone(),
            None => listings.entry(directory.to_owned()).or_insert_with(list).clone(),
        }
    }

    fn load(&self, path: &Path) -> Result<Arc<Member>> {
        let path = fs::canonicalize(path).map_err(|cause| Error::io("find", path, cause))?;
        if let Some(member) = lock(&self.loaded).get(&path) {
            return Ok(member.clone());
        }
        let is_confined = self.purpose == Purpose::Confined;
        let is_linked = |ifd: &Ifd| ifd.tree.links().any(|(_, target)| path.starts_with(target));
        if is_confined && !self.ifd.as_deref().is_some_and(is_linked) {
            return Err(Error::refused("the included file is outside the IFD"));
        }
        let read = if is_confined { disk::read_confined_file } else { disk::read };
        let (source, settings) = Document::decode(self.ifd.as_deref(), &path, read)?;
        let member = Arc::new(Member { path: path.clone(), source, settings });
        lock(&self.loaded).insert(path, member.clone());
        Ok(member)
    }
}

impl Members for MemberSearch {
    fn find(&self, include: &Include, from: &Path) -> Result<Option<Arc<Member>>> {
        match self.locate(include, from) {
            Some(found) => self.load(&found.path).map(Some),
            None if include.is_system => Ok(None),
            None => Err(self.missing(include, from)),
        }
    }
}
