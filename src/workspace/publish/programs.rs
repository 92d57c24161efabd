//! Which program includes which file, at any depth.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;

use super::address::{Address, Section};
use crate::model::{IfdPath, IncludeUse, IndexedFile, UsageIndex};

pub struct Program {
    /// From the anchor, or absolute for a program outside the IFD.
    pub path: String,
    pub address: Address,
    pub compiled: Option<Timestamp>,
    /// The nearest first.
    pub files: Vec<Included>,
    /// The members that it names and that the IFD does not hold, but for the system's.
    pub missing: BTreeSet<String>,
}

pub struct Included {
    pub file: IfdPath,
    /// The included file that brings it in.
    pub through: Option<IfdPath>,
}

/// The user's own IFD only: another's files have no pages to lead to.
#[derive(Default)]
pub struct Programs {
    /// By path.
    pub all: Vec<Program>,
    sources: BTreeMap<String, IndexedFile>,
    users: BTreeMap<String, Vec<usize>>,
    includers: BTreeMap<String, BTreeSet<IfdPath>>,
}

impl Programs {
    pub fn new(UsageIndex { files, recorded }: UsageIndex) -> Self {
        let local = files.into_iter().filter(|file| file.at.local().is_some());
        let sources = BTreeMap::from_iter(local.map(|file| (file.at.path.to_string(), file)));
        let mut programs = Self { sources, ..Self::default() };
        let linked = programs.sources.iter().filter(|(_, file)| file.profile.is_program);
        let mut all =
            BTreeMap::from_iter(linked.map(|(path, _)| (path.clone(), programs.follow(path))));
        // A compile knows its own search path, so it may have found what the index could not.
        for build in recorded.into_iter().filter(|build| build.at.local().is_some()) {
            let program = all.entry(build.at.path).or_insert_with_key(|path| programs.follow(path));
            let known = BTreeSet::from_iter(program.files.iter().map(|it| it.file.clone()));
            let more = build.files.into_iter().filter(|file| !known.contains(file));
            program.files.extend(more.map(|file| Included { file, through: None }));
            program.compiled = build.compiled;
        }
        programs.all = all.into_values().collect();
        for (at, program) in programs.all.iter().enumerate() {
            for Included { file, .. } in &program.files {
                programs.users.entry(file.to_string()).or_default().push(at);
            }
        }
        for source in programs.sources.values().filter(|file| !file.profile.is_program) {
            for file in source.includes.iter().filter_map(|include| include.file.as_ref()) {
                programs
                    .includers
                    .entry(file.to_string())
                    .or_default()
                    .insert(source.at.path.clone());
            }
        }
        programs
    }

    fn follow(&self, path: &str) -> Program {
        let (mut files, mut missing) = (Vec::<Included>::new(), BTreeSet::new());
        let (mut seen, mut through, mut followed) = (BTreeSet::from([path]), None, 0);
        loop {
            for include in self.includes(through.as_ref().map_or(path, IfdPath::as_str)) {
                match &include.file {
                    Some(file) if seen.insert(file.as_str()) => {
                        files.push(Included { file: file.clone(), through: through.clone() });
                    }
                    None if !include.is_system => _ = missing.insert(include.member.clone()),
                    _ => {}
                }
            }
            let Some(next) = files.get(followed) else { break };
            (through, followed) = (Some(next.file.clone()), followed + 1);
        }
        let address = Section::Programs.page(path);
        Program { path: path.to_owned(), address, compiled: None, files, missing }
    }

    pub fn position(&self, path: &str) -> Option<usize> {
        self.all.binary_search_by(|program| program.path.as_str().cmp(path)).ok()
    }

    pub fn source(&self, path: &str) -> Option<&IndexedFile> {
        self.sources.get(path)
    }

    /// Whether any source file lies below a directory.
    pub fn has_sources_in(&self, directory: &str) -> bool {
        let start = format!("{directory}/");
        self.sources.range(start.clone()..).next().is_some_and(|(path, _)| path.starts_with(&start))
    }

    /// A file's own include statements.
    pub fn includes(&self, path: &str) -> &[IncludeUse] {
        self.source(path).map_or(&[], |file| &file.includes)
    }

    /// The include files that include this one.
    pub fn includers(&self, path: &str) -> impl Iterator<Item = &IfdPath> {
        self.includers.get(path).into_iter().flatten()
    }

    /// The programs that include a file.
    pub fn users(&self, path: &str) -> &[usize] {
        self.users.get(path).map_or(&[], Vec::as_slice)
    }
}

impl Program {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}
