//! Adding, editing and removing entries.

use serde::{Deserialize, Serialize};

use super::EntryDetails;
use crate::model::catalog::{CatalogEntry, EntryRef, Schema, Values};
use crate::model::{Error, Result, Topic};
use crate::service::{Access, Context, Home, Request, Right};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AddEntry {
    pub entry: EntryRef,
    pub description: String,
    pub attributes: Values,
}

impl Request for AddEntry {
    const NAME: &'static str = "add-entry";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = EntryDetails;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<EntryDetails> {
        let schema = context.ded.catalog_schema()?;
        let new = checked_entry(&schema, self.entry, &self.description, &self.attributes)?;
        context.check_free(&new.entry)?;
        context.ded.save_entry(&new)?;
        context.record(Topic::Catalog, &new.entry, "added", None)?;
        context.details(&schema, new)
    }
}

pub(super) fn checked_entry(
    schema: &Schema,
    entry: EntryRef,
    description: &str,
    attributes: &Values,
) -> Result<CatalogEntry> {
    let mut new =
        CatalogEntry { description: description.trim().into(), ..CatalogEntry::new(entry) };
    schema.entry_type(new.entry.kind())?.amend(&mut new.attributes, attributes)?;
    Ok(new)
}

/// What is left out stays, so that two people's edits do not undo each other.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct EditEntry {
    pub entry: String,
    pub name: Option<String>,
    pub description: Option<String>,
    /// An empty value takes one away.
    pub attributes: Values,
    pub reason: Option<String>,
}

impl Request for EditEntry {
    const NAME: &'static str = "edit-entry";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = EntryDetails;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<EntryDetails> {
        let (schema, reason) = (context.ded.catalog_schema()?, self.reason.as_deref());
        let shown = context.own_entry(&schema, &self.entry)?;
        let old = context.ded.stored_entry(&shown.entry)?;
        let old = old.unwrap_or_else(|| CatalogEntry::new(shown.entry.clone()));
        let mut new = old.clone();
        // A form sends back what ndd read. Stored, that would no longer follow the file.
        if let Some(description) = self.description.filter(|text| *text != shown.description) {
            new.description = description.trim().to_owned();
        }
        let mut changes = self.attributes;
        changes.retain(|name, value| shown.attributes.get(name) != Some(value));
        schema.entry_type(old.entry.kind())?.amend(&mut new.attributes, &changes)?;
        if new != old {
            context.ded.save_entry(&new)?;
            context.record(Topic::Catalog, &new.entry, changed(&old, &new), reason)?;
        }
        let renamed = self.name.map(|name| EntryRef::new(old.entry.kind(), &name)).transpose()?;
        let renamed = renamed.filter(|renamed| renamed.as_str() != old.entry.as_str());
        if let Some(renamed) = &renamed {
            context.rename(&shown, renamed)?;
            context.record(
                Topic::Catalog,
                renamed,
                format!("renamed from {}", old.entry),
                reason,
            )?;
        }
        context.details(&schema, context.existing(renamed.as_ref().unwrap_or(&old.entry))?)
    }
}

/// For the history, with the old values, so that nothing is lost.
pub(super) fn changed(old: &CatalogEntry, new: &CatalogEntry) -> String {
    let added = new.attributes.keys().filter(|name| !old.attributes.contains_key(*name));
    let value =
        |entry: &CatalogEntry, name| entry.attributes.get(name).cloned().unwrap_or_default();
    let attributes = (old.attributes.keys().chain(added))
        .map(|name| (name.as_str(), value(old, name), value(new, name)));
    let changes: Vec<String> = [("description", old.description.clone(), new.description.clone())]
        .into_iter()
        .chain(attributes)
        .filter(|(_, old, new)| old != new)
        .map(|(name, old, new)| match old.as_str() {
            "" => format!("{name} to '{new}'"),
            _ => format!("{name} from '{old}' to '{new}'"),
        })
        .collect();
    format!("changed {}", changes.join(", "))
}

/// With its links. Of an entry that ndd found, it removes what people added.
#[derive(Serialize, Deserialize)]
pub struct RemoveEntry {
    pub entry: String,
    pub reason: Option<String>,
}

impl Request for RemoveEntry {
    const NAME: &'static str = "remove-entry";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    /// As it was.
    type Reply = EntryDetails;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<EntryDetails> {
        let (schema, reason) = (context.ded.catalog_schema()?, self.reason.as_deref());
        let details = context.details(&schema, context.own_entry(&schema, &self.entry)?)?;
        let entry = &details.about.entry;
        if context.ded.stored_entry(entry)?.is_none() {
            return Err(read_from_file(&details.about));
        }
        let made = details.links.iter().filter(|step| !step.automatic);
        let links = made.map(|step| schema.link(entry.clone(), &step.verb, step.entry.clone()));
        let links = links.collect::<Result<Vec<_>>>()?;
        links.iter().try_for_each(|link| context.check_link_owner(link))?;
        links.iter().try_for_each(|link| context.unlink(link, reason).map(drop))?;
        context.ded.remove_entry(entry)?;
        context.record(Topic::Catalog, entry, "removed", reason)?;
        Ok(details)
    }
}

impl Context<'_> {
    /// An entry that the caller may change.
    fn own_entry(&self, schema: &Schema, typed: &str) -> Result<CatalogEntry> {
        let found = self.entry_called(schema, typed)?;
        if !found.entry.is_entry() {
            return Err(Error::refused(format!("{} is not an entry of the catalog", found.entry))
                .hint("here it can only be linked and unlinked"));
        }
        self.check_owner(&found.entry).map(|()| found)
    }

    fn check_free(&self, entry: &EntryRef) -> Result<()> {
        match self.ded.catalog_entry(self.origin, entry)? {
            None => Ok(()),
            Some(CatalogEntry { entry, .. }) => {
                Err(Error::refused(format!("the catalog already has {entry}"))
                    .hint(format!("change it with: ndd catalog edit \"{entry}\"")))
            }
        }
    }

    /// The new name may be one that ndd found: that is how notes follow a renamed record.
    fn rename(&self, old: &CatalogEntry, new: &EntryRef) -> Result<()> {
        if !old.sources.is_empty() {
            return Err(read_from_file(old));
        }
        if *new != old.entry && self.ded.stored_entry(new)?.is_some() {
            self.check_free(new)?;
        }
        self.ded.rename_entry(&old.entry, new)
    }
}

fn read_from_file(CatalogEntry { entry, sources, .. }: &CatalogEntry) -> Error {
    let sources: Vec<&str> = sources.iter().map(|path| path.as_str()).take(3).collect();
    let sources = if sources.is_empty() { "a compile".to_owned() } else { sources.join(", ") };
    Error::refused(format!("ndd has {entry} from {sources}")).hint("change it there")
}
