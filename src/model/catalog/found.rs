//! What enters the catalog by itself, made from what the where-used index has of a file.

use rustc_hash::FxHashMap;

use super::{CatalogEntry, EntryRef, Link, Values, kind, verb};
use crate::model::{BuiltWith, FileFacts, FileProfile, IfdPath, Key, KeyKind};

/// What one file brings. A name that no entry can have is left out.
#[derive(Debug, Default)]
pub struct Found {
    pub entries: Vec<CatalogEntry>,
    pub links: Vec<Link>,
}

impl Found {
    pub fn in_file(path: &IfdPath, facts: &FileFacts) -> Self {
        let (mut found, source) = (Self::default(), source_entry(path, &facts.profile));
        for included in facts.includes.iter().filter_map(|include| include.file.as_ref()) {
            found.links.push(Link::new(source.clone(), verb::INCLUDES, EntryRef::path(included)));
        }
        if source.is_entry() {
            found.declare(path, source, values([("language", facts.profile.language.to_string())]));
        } else {
            found.add_records(path, facts);
        }
        if let [only] = &mut found.entries[..] {
            only.description = facts.outline.description.clone().unwrap_or_default();
        }
        found.add_related(path, facts);
        found
    }

    /// A program outside the IFD, which is known only from a compile.
    pub fn in_build(program: &str, files: &[BuiltWith]) -> Self {
        let Some(entry) = program_entry(program) else { return Self::default() };
        let link = |built: &BuiltWith| {
            Link::new(entry.clone(), verb::INCLUDES, EntryRef::path(&built.file))
        };
        Self { links: files.iter().map(link).collect(), entries: vec![CatalogEntry::new(entry)] }
    }

    fn declare(&mut self, path: &IfdPath, entry: EntryRef, attributes: Values) {
        self.links.push(Link::new(EntryRef::path(path), verb::DECLARES, entry.clone()));
        self.entries.push(CatalogEntry { attributes, ..CatalogEntry::new(entry) });
    }

    fn add_records(
        &mut self,
        path: &IfdPath,
        FileFacts { profile, outline, items, .. }: &FileFacts,
    ) {
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for record in items.iter().filter_map(|(item, _)| item.record.as_deref()) {
            *counts.entry(record).or_default() += 1;
        }
        for record in &outline.records {
            let Some(entry) = record_entry(profile, &record.name) else { continue };
            let count = counts.get(record.name.as_str()).copied().unwrap_or(0);
            let attributes = match entry.kind() {
                kind::TABLE => table_attributes(count, &record.keys),
                _ => values([
                    ("language", profile.language.to_string()),
                    ("length", record.size.map(|size| size.to_string()).unwrap_or_default()),
                    ("items", count.to_string()),
                ]),
            };
            let others =
                referred_tables(&record.keys).flat_map(|it| EntryRef::new(kind::TABLE, it));
            self.links.extend(others.map(|other| Link::new(entry.clone(), verb::REFERS_TO, other)));
            self.declare(path, entry, attributes);
        }
    }

    /// The data file or the database that the file's header names.
    fn add_related(&mut self, path: &IfdPath, FileFacts { profile, outline, .. }: &FileFacts) {
        let (kind, keeper) = match has_tables(profile) {
            true => (kind::DATABASE, "product"),
            false => (kind::FILE, "organization"),
        };
        let name = outline.related_file.as_ref().filter(|_| !profile.is_program);
        let Some(related) = name.and_then(|name| EntryRef::new(kind, name).ok()) else { return };
        let mut layouts: Vec<EntryRef> = self.entries.iter().map(|it| it.entry.clone()).collect();
        layouts.extend(layouts.is_empty().then(|| EntryRef::path(path)));
        self.links.extend(layouts.into_iter().map(|layout| match kind {
            kind::DATABASE => Link::new(related.clone(), verb::CONTAINS, layout),
            _ => Link::new(layout, verb::DESCRIBES, related.clone()),
        }));
        let attributes = values([(keeper, outline.file_type.clone().unwrap_or_default())]);
        self.entries.push(CatalogEntry { attributes, ..CatalogEntry::new(related) });
    }
}

/// What stands for a source file in links: its program, or else its path.
pub fn source_entry(path: &IfdPath, profile: &FileProfile) -> EntryRef {
    let program = profile.is_program.then(|| program_entry(path.as_str())).flatten();
    program.unwrap_or_else(|| EntryRef::path(path))
}

/// A program goes by its file's name without the ending.
pub fn program_entry(path: &str) -> Option<EntryRef> {
    EntryRef::new(kind::PROGRAM, std::path::Path::new(path).file_stem()?.to_str()?).ok()
}

/// A program's own records are its own affair, and have no entries.
pub fn record_entry(profile: &FileProfile, name: &str) -> Option<EntryRef> {
    let kind = if has_tables(profile) { kind::TABLE } else { kind::RECORD };
    let is_shared = !profile.is_program && !name.eq_ignore_ascii_case("filler");
    EntryRef::new(kind, name).ok().filter(|_| is_shared)
}

fn has_tables(profile: &FileProfile) -> bool {
    profile.language.as_str() == "sql"
}

pub const TABLE_ATTRIBUTES: [&str; 4] = ["columns", "primary key", "unique keys", "foreign keys"];

pub fn table_attributes(columns: usize, keys: &[Key]) -> Values {
    let [mut primary, mut unique, mut foreign] = [Vec::new(), Vec::new(), Vec::new()];
    for Key { kind, columns } in keys {
        let columns = columns.join(", ");
        match kind {
            KeyKind::Primary => primary.push(columns),
            KeyKind::Unique => unique.push(columns),
            KeyKind::Foreign { table } => foreign.push(format!("{columns} to {table}")),
        }
    }
    // A script that only alters a table must not hide the count that another gives.
    let count = if columns == 0 { String::new() } else { columns.to_string() };
    let texts = [count, primary.join("; "), unique.join("; "), foreign.join("; ")];
    values(TABLE_ATTRIBUTES.into_iter().zip(texts))
}

pub fn referred_tables(keys: &[Key]) -> impl Iterator<Item = &str> {
    keys.iter().filter_map(|key| match &key.kind {
        KeyKind::Foreign { table } => Some(table.as_str()),
        _ => None,
    })
}

fn values<'a>(all: impl IntoIterator<Item = (&'a str, String)>) -> Values {
    let given = all.into_iter().filter(|(_, value)| !value.is_empty());
    given.map(|(name, value)| (name.to_owned(), value)).collect()
}
