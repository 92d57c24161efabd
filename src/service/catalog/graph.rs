//! The links of anything: those in the catalog's tables, and those that the where-used index
//! implies. Which element an item is changes with the dictionary, so that is never stored.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ded::catalog::Edge;
use crate::ded::usage::{IfdRow, SourceFile};
use crate::model::catalog::{
    Direction, EntryRef, Schema, Step, kind, record_entry, source_entry, verb,
};
use crate::model::{ItemUse, Result};
use crate::service::Context;

/// Which relationships to follow, and which way.
pub(super) type Wanted<'a> = &'a dyn Fn(&str, Direction) -> bool;

pub(super) struct Graph<'a> {
    pub context: &'a Context<'a>,
    pub schema: &'a Schema,
    /// The caller's IFD in the index, once it has been indexed.
    ifd: Option<IfdRow>,
    /// A walk comes by each entry several times.
    edges: RefCell<FxHashMap<EntryRef, Vec<Edge>>>,
    /// By element.
    holders: RefCell<FxHashMap<EntryRef, Vec<EntryRef>>>,
}

impl<'a> Graph<'a> {
    pub fn new(context: &'a Context, schema: &'a Schema) -> Result<Self> {
        let own = context.ded.indexed_ifds()?.into_iter().find(|ifd| ifd.id == *context.origin);
        let (edges, holders) = Default::default();
        Ok(Self { context, schema, ifd: own.map(|ifd| ifd.row), edges, holders })
    }

    /// In order, each once.
    pub fn steps(&self, from: &EntryRef, wanted: Wanted) -> Result<Vec<Step>> {
        let mut edges = self.edges(from, wanted)?;
        let is_element = from.kind() == kind::ELEMENT;
        let direction = if is_element { Direction::Backward } else { Direction::Forward };
        if wanted(verb::HOLDS, direction) {
            let others = if is_element {
                self.find_holders(std::slice::from_ref(from))?;
                self.holders.borrow().get(from).cloned().unwrap_or_default()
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

    pub fn has_owner(&self, entry: &EntryRef) -> Result<bool> {
        let owns = |name: &str, direction| name == verb::OWNS && direction == Direction::Backward;
        Ok(!self.edges(entry, &owns)?.is_empty())
    }

    fn edges(&self, end: &EntryRef, wanted: Wanted) -> Result<Vec<Edge>> {
        let (Context { ded, origin, .. }, mut known) = (self.context, self.edges.borrow_mut());
        if !known.contains_key(end) {
            known.insert(end.clone(), ded.edges(origin, end, &|_, _| true)?);
        }
        Ok(known[end].iter().filter(|it| wanted(&it.relationship, it.direction)).cloned().collect())
    }

    /// Looks up the records, tables, programs and files that have an item of any of the elements
    /// among these entries. Many at once cost little more than one.
    pub fn find_holders(&self, entries: &[EntryRef]) -> Result<()> {
        let (mut known, mut names) = (self.holders.borrow_mut(), Vec::new());
        for element in entries.iter().filter(|entry| entry.kind() == kind::ELEMENT) {
            if !known.contains_key(element) {
                known.insert(element.clone(), Vec::new());
                names.push(element.name().parse()?);
            }
        }
        if names.is_empty() {
            return Ok(());
        }
        let files = self.context.holders_of(&self.context.ded.standards_matching(&[], &names)?)?;
        for (SourceFile { ifd, path, profile, .. }, items) in files {
            for ItemUse { declared, element } in items.iter().filter(|_| Some(ifd) == self.ifd) {
                let Some(element) = element else { continue };
                let holders = known.entry(EntryRef::element(element)).or_default();
                holders.extend(declared.record.as_ref().and_then(|it| record_entry(&profile, it)));
                holders.push(source_entry(&path, &profile));
            }
        }
        Ok(())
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
            let elements = self.context.resolve(&ded.lookups_of(&items)?)?;
            held.extend(elements.values().map(EntryRef::element));
        }
        Ok(held)
    }
}
