//! The links of anything: those in the catalog's tables, and those that the where-used index
//! implies. Which element an item is changes with the dictionary, so that is never stored.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::audit::{Dictionary, Elements};
use crate::ded::catalog::Edge;
use crate::ded::usage::{IfdRow, LookupRow, SourceFile};
use crate::model::Result;
use crate::model::catalog::{
    Direction, EntryRef, Schema, Step, kind, record_entry, source_entry, verb,
};
use crate::service::Context;

/// Which relationships to follow, and which way.
pub(super) type Wanted<'a> = &'a dyn Fn(&str, Direction) -> bool;

pub(super) struct Graph<'a> {
    pub context: &'a Context<'a>,
    pub schema: &'a Schema,
    /// The caller's IFD in the index, once it has been indexed.
    ifd: Option<IfdRow>,
    dictionary: OnceCell<Dictionary>,
}

impl<'a> Graph<'a> {
    pub fn new(context: &'a Context, schema: &'a Schema) -> Result<Self> {
        let own = context.ded.indexed_ifds()?.into_iter().find(|ifd| ifd.id == *context.origin);
        Ok(Self { context, schema, ifd: own.map(|ifd| ifd.row), dictionary: OnceCell::new() })
    }

    /// In order, each once.
    pub fn steps(&self, from: &EntryRef, wanted: Wanted) -> Result<Vec<Step>> {
        let mut edges = self.context.ded.edges(self.context.origin, from, wanted)?;
        let is_element = from.kind() == kind::ELEMENT;
        let direction = if is_element { Direction::Backward } else { Direction::Forward };
        if wanted(verb::HOLDS, direction) {
            let others = if is_element {
                self.holders(from)?
            } else {
                self.held_by(from)?.into_iter().collect()
            };
            let relationship = verb::HOLDS.to_owned();
            edges.extend(others.into_iter().map(|other| Edge {
                relationship: relationship.clone(),
                direction,
                other,
                automatic: true,
            }));
        }
        let mut steps =
            edges.into_iter().map(|edge| self.step(edge)).collect::<Result<Vec<_>>>()?;
        steps.sort();
        steps.dedup_by(|later, first| (&later.verb, &later.entry) == (&first.verb, &first.entry));
        Ok(steps)
    }

    pub fn step(&self, Edge { relationship, direction, other, automatic }: Edge) -> Result<Step> {
        let verb = self.schema.relationship(&relationship)?.0.verb(direction).to_owned();
        Ok(Step { verb, entry: other, automatic })
    }

    pub fn dictionary(&self) -> Result<&Dictionary> {
        if let Some(dictionary) = self.dictionary.get() {
            return Ok(dictionary);
        }
        let dictionary = Dictionary {
            vocabulary: Arc::new(self.context.vocabulary()?),
            elements: Arc::new(Elements::new(self.context.ded.standards_since(0)?)),
            ..Dictionary::default()
        };
        Ok(self.dictionary.get_or_init(|| dictionary))
    }

    /// The records, tables, programs and files that have an item of the element.
    fn holders(&self, element: &EntryRef) -> Result<Vec<EntryRef>> {
        let (ded, dictionary) = (self.context.ded, self.dictionary()?);
        let Some(standard) = dictionary.elements.named(element.name()) else { return Ok(vec![]) };
        let keys = standard.other_keys.iter().chain([&standard.mnemonic]).map(|key| key.as_str());
        let mut lookups = ded.lookups_by_clue(&keys.chain([element.name()]).collect::<Vec<_>>())?;
        lookups.retain(|(_, it)| it.element(dictionary).is_some_and(|it| it.name == standard.name));
        let rows: Vec<LookupRow> = lookups.into_iter().map(|(row, _)| row).collect();
        let mut holders = Vec::new();
        for items in ded.items_found_by(&rows)?.chunk_by(|one, other| one.file == other.file) {
            let file = ded.source_file(items[0].file)?.filter(|file| Some(file.ifd) == self.ifd);
            let Some(SourceFile { path, profile, .. }) = file else { continue };
            let records = items.iter().filter_map(|item| item.declared.record.as_ref());
            holders.extend(records.filter_map(|record| record_entry(&profile, record)));
            holders.push(source_entry(&path, &profile));
        }
        Ok(holders)
    }

    /// The elements of the items of a record, a table, a program or a file.
    fn held_by(&self, holder: &EntryRef) -> Result<FxHashSet<EntryRef>> {
        let (Context { ded, origin, .. }, mut held) = (self.context, FxHashSet::default());
        let Some(ifd) = self.ifd else { return Ok(held) };
        let is_record = matches!(holder.kind(), kind::RECORD | kind::TABLE);
        let paths = match holder.as_path() {
            Some(path) => vec![path],
            None if is_record || holder.kind() == kind::PROGRAM => {
                ded.catalog_entry(origin, holder)?.map(|found| found.sources).unwrap_or_default()
            }
            None => Vec::new(),
        };
        for path in paths {
            let Some(file) = ded.source_file_at(ifd, path.as_str())? else { continue };
            let mut items = ded.items_in(file.row)?;
            if is_record {
                let mut is_its = FxHashMap::default();
                items.retain(|item| {
                    *is_its.entry(item.declared.record.clone()).or_insert_with_key(|name| {
                        let entry = name.as_ref().and_then(|it| record_entry(&file.profile, it));
                        entry.as_ref() == Some(holder)
                    })
                });
            }
            let dictionary = self.dictionary()?;
            let lookups = ded.lookups_of(&items)?;
            let elements = lookups.iter().filter_map(|(_, lookup)| lookup.element(dictionary));
            held.extend(elements.map(|standard| EntryRef::element(&standard.name)));
        }
        Ok(held)
    }
}
