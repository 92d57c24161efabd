//! The catalog's part of an export and of an import. It holds what people said, not what ndd read.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{changed, checked_entry, misfits, remove_unused_relationship};
use crate::model::catalog::{
    CatalogEntry, EntryRef, ExportedEntry, Link, Schema, Values, kind, verb,
};
use crate::model::{Export, Placed, Result, Topic};
use crate::service::Context;
use crate::service::dictionary::Importer;

/// By type and name, each link at its subject if that is an entry.
pub fn exported_entries(Context { ded, origin, .. }: &Context) -> Result<Vec<ExportedEntry>> {
    let exported = |CatalogEntry { entry, description, attributes, .. }| {
        let (kind, name) = (entry.kind().to_owned(), entry.name().to_owned());
        (entry, ExportedEntry { kind, name, description, attributes, links: BTreeMap::new() })
    };
    let mut entries: BTreeMap<_, _> = ded.stored_entries()?.into_iter().map(exported).collect();
    let schema = ded.catalog_schema()?;
    for Link { from, relationship, to } in ded.stored_links(Some(origin))? {
        let (end, verb, other) = match from.is_entry() {
            true => (from, relationship, to),
            false => (to, schema.relationship(&relationship)?.0.inverse.clone(), from),
        };
        if let Some(entry) = entries.get_mut(&end) {
            entry.links.entry(verb).or_default().push(other);
        }
    }
    Ok(entries.into_values().collect())
}

impl Importer<'_> {
    /// After the elements and groups, to which it may link.
    pub fn catalog(&mut self, export: &Export, prune: bool) -> Result<()> {
        let (ded, before) = (self.context.ded, self.context.ded.catalog_schema()?);
        let named = self.catalog_types(export, &before)?;
        let schema = ded.catalog_schema()?;
        let entries = self.checked(
            &export.entries,
            |given| Ok((entry_of(&schema, given)?, given)),
            |(new, _)| new.entry.as_str().to_ascii_lowercase().into(),
        )?;
        entries.iter().try_for_each(|Placed(_, (new, _))| self.catalog_entry(new))?;
        let mut links = FxHashSet::default();
        for Placed(line, (new, given)) in &entries {
            for (verb, others) in &given.links {
                for other in others {
                    let link = self.catalog_link(&schema, &new.entry, verb, other);
                    links.extend(self.attempt(*line, new.entry.as_str(), link)?);
                }
            }
        }
        if prune {
            let listed = entries.iter().map(|Placed(_, (new, _))| &new.entry);
            let linked = links.iter().flat_map(|link| [&link.from, &link.to]);
            self.prune_entries(&listed.chain(linked).collect(), &links)?;
            self.prune_types(&before, &named)?;
        }
        // Where a line is already known to be wrong, what follows from that would only be noise.
        if !self.has_problems() {
            for misfit in misfits(ded)? {
                self.attempt::<()>(0, "", Err(misfit))?;
            }
        }
        Ok(())
    }

    /// Gives those that the file has.
    fn catalog_types(&mut self, export: &Export, before: &Schema) -> Result<Schema> {
        let (ded, mut named) = (self.context.ded, Schema::default());
        for Placed(_, new) in
            self.checked(&export.types, |it| it.clone().normal(), |it| it.name.as_str().into())?
        {
            let old = before.types.iter().find(|old| old.name == new.name);
            self.store((Topic::EntryType, &new.name), old, &new, || ded.save_entry_type(&new))?;
            named.types.push(new);
        }
        let given = &export.relationships;
        for Placed(_, new) in
            self.checked(given, |it| it.clone().normal(), |it| it.name.as_str().into())?
        {
            let old = before.relationships.iter().find(|old| old.name == new.name);
            let save = || ded.save_relationship(&new);
            self.store((Topic::Relationship, &new.name), old, &new, save)?;
            named.relationships.push(new);
        }
        Ok(named)
    }

    fn catalog_entry(&mut self, new: &CatalogEntry) -> Result<()> {
        let ded = self.context.ded;
        let old = ded.stored_entry(&new.entry)?;
        if let Some(old) = old.as_ref().filter(|old| old.entry.as_str() != new.entry.as_str()) {
            ded.rename_entry(&old.entry, &new.entry)?;
            self.note(Topic::Catalog, new.entry.as_str(), format!("renamed from {}", old.entry))?;
        }
        if old.as_ref() == Some(new) {
            return Ok(());
        }
        ded.save_entry(new)?;
        let action = old.map_or_else(|| "added".to_owned(), |old| changed(&old, new));
        self.note(Topic::Catalog, new.entry.as_str(), action)
    }

    fn catalog_link(
        &mut self,
        schema: &Schema,
        entry: &EntryRef,
        verb: &str,
        other: &EntryRef,
    ) -> Result<Link> {
        // A link outlasts its group, and what was exported must come in again.
        let other = match other.kind() {
            kind::GROUP => other.clone(),
            _ => self.context.existing(other)?.entry,
        };
        let link = schema.link(entry.clone(), verb, other.clone())?;
        if self.context.link(schema, &link, Some(&self.reason))? {
            self.tell(Topic::Catalog, entry.as_str(), format!("linked: {verb} {other}"));
        }
        Ok(link)
    }

    fn prune_entries(
        &mut self,
        kept: &FxHashSet<&EntryRef>,
        links: &FxHashSet<Link>,
    ) -> Result<()> {
        let Context { ded, origin, .. } = self.context;
        for link in ded.stored_links(Some(origin))?.iter().filter(|link| !links.contains(link)) {
            self.context.unlink(link, Some(&self.reason))?;
            let action = format!("unlinked: {} {}", link.relationship, link.to);
            self.tell(Topic::Catalog, link.from.as_str(), action);
        }
        for old in ded.stored_entries()?.iter().filter(|old| !kept.contains(&old.entry)) {
            ded.remove_entry(&old.entry)?;
            self.note(Topic::Catalog, old.entry.as_str(), "removed".into())?;
        }
        Ok(())
    }

    /// A file that lists no types at all leaves them as they are.
    fn prune_types(&mut self, before: &Schema, named: &Schema) -> Result<()> {
        let ded = self.context.ded;
        if named.types.is_empty() {
            return Ok(());
        }
        for name in before.relationships.iter().map(|old| old.name.as_str()) {
            let is_named = named.relationships.iter().any(|new| new.name == name);
            if !is_named
                && !verb::NEEDED.contains(&name)
                && self.attempt(0, name, remove_unused_relationship(ded, name))?.is_some()
            {
                self.note(Topic::Relationship, name, "removed".into())?;
            }
        }
        for name in before.types.iter().map(|old| old.name.as_str()) {
            if named.entry_type(name).is_err() && !kind::NEEDED.contains(&name) {
                ded.remove_entry_type(name)?;
                self.note(Topic::EntryType, name, "removed".into())?;
            }
        }
        Ok(())
    }
}

/// One that says nothing is there to be linked, and lacks no required attribute.
fn entry_of(schema: &Schema, given: &ExportedEntry) -> Result<CatalogEntry> {
    let entry = EntryRef::new(&given.kind, &given.name)?;
    let checked = match given.description.is_empty() && given.attributes == Values::new() {
        true => schema.entry_type(entry.kind()).map(|_| CatalogEntry::new(entry.clone())),
        false => checked_entry(schema, entry.clone(), &given.description, &given.attributes),
    };
    checked.map_err(|error| error.at(entry))
}
