//! The catalog, arranged so that each page finds its own links.

use rustc_hash::FxHashMap;

use super::address::{Address, Section};
use super::programs::Programs;
use crate::model::catalog::{
    Catalog, CatalogEntry, Direction, EntryRef, EntryType, Link, kind, verb,
};

/// A link as it reads from one of its ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Neighbour {
    pub verb: String,
    pub other: EntryRef,
    pub direction: Direction,
    /// It is an include statement or a declaration, which the pages of files and programs show.
    pub is_in_source: bool,
}

pub struct Entries {
    pub types: Vec<EntryType>,
    pub all: Vec<CatalogEntry>,
    addresses: FxHashMap<EntryRef, Address>,
    /// A program and its entry share a page, unless several programs share the entry.
    of_programs: FxHashMap<usize, usize>,
    neighbours: FxHashMap<EntryRef, Vec<Neighbour>>,
}

impl Entries {
    pub fn new(Catalog { schema, entries, links }: Catalog, programs: &Programs) -> Self {
        let (mut addresses, mut of_programs) = (FxHashMap::default(), FxHashMap::default());
        for (at, CatalogEntry { entry, sources, .. }) in entries.iter().enumerate() {
            let program = match &sources[..] {
                [source] if entry.kind() == kind::PROGRAM => programs.position(source.as_str()),
                _ => None,
            };
            let address = match program.filter(|program| !of_programs.contains_key(program)) {
                Some(program) => {
                    of_programs.insert(program, at);
                    programs.all[program].address.clone()
                }
                None => Section::Catalog.page(&entry.as_str().to_ascii_lowercase()),
            };
            addresses.insert(entry.clone(), address);
        }
        let mut neighbours: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for Link { from, relationship, to } in &links {
            let Ok((relationship, _)) = schema.relationship(relationship) else { continue };
            let is_in_source = match relationship.name.as_str() {
                verb::INCLUDES => to.kind() == kind::PATH,
                name => name == verb::DECLARES && to.kind() == kind::PROGRAM,
            };
            for (end, direction, other) in
                [(from, Direction::Forward, to), (to, Direction::Backward, from)]
            {
                let (verb, other) = (relationship.verb(direction).to_owned(), other.clone());
                neighbours.entry(end.clone()).or_default().push(Neighbour {
                    verb,
                    other,
                    direction,
                    is_in_source,
                });
            }
        }
        neighbours.values_mut().for_each(|list| list.sort());
        Self { types: schema.types, all: entries, addresses, of_programs, neighbours }
    }

    pub fn address(&self, entry: &EntryRef) -> Option<&Address> {
        self.addresses.get(entry)
    }

    pub fn of_program(&self, program: usize) -> Option<&CatalogEntry> {
        self.of_programs.get(&program).map(|at| &self.all[*at])
    }

    /// By verb.
    pub fn neighbours(&self, of: &EntryRef) -> &[Neighbour] {
        self.neighbours.get(of).map_or(&[], Vec::as_slice)
    }
}
