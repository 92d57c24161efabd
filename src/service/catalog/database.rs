//! Storing what was harvested from a live database. No file stands behind it, so it is stored as
//! if someone had entered it.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::changed;
use super::graph::Graph;
use crate::model::catalog::{
    CatalogEntry, Direction, EntryRef, Link, Schema, TABLE_ATTRIBUTES, Values, kind,
    referred_tables, table_attributes, verb,
};
use crate::model::{Error, Key, Lookup, Result, Topic};
use crate::service::harvest::StoreHarvest;
use crate::service::{Access, Context, Home, Request, Right};

/// The elements, the database and its tables, or nothing.
#[derive(Serialize, Deserialize)]
pub struct StoreDatabase {
    pub harvest: StoreHarvest,
    pub name: String,
    /// Whether the name may be taken over from a database at another location.
    pub is_named: bool,
    pub product: String,
    pub location: String,
    pub tables: Vec<HarvestedTable>,
}

#[derive(Serialize, Deserialize)]
pub struct HarvestedTable {
    pub name: String,
    pub columns: usize,
    pub keys: Vec<Key>,
    /// Those of the columns that could be read.
    pub lookups: Vec<Lookup>,
}

impl Request for StoreDatabase {
    const NAME: &'static str = "store-database";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    /// The tables that an earlier harvest entered and the database no longer has.
    type Reply = Vec<EntryRef>;

    fn needs(&self) -> Right {
        self.harvest.needs()
    }

    fn run(self, context: &mut Context) -> Result<Vec<EntryRef>> {
        let Self { harvest, name, is_named, product, location, tables } = self;
        let database = EntryRef::new(kind::DATABASE, &name)?;
        let old = context.ded.stored_entry(&database)?;
        let elsewhere = old.as_ref().and_then(|old| old.attributes.get("location"));
        if let Some(elsewhere) = elsewhere.filter(|old| !is_named && **old != location) {
            return Err(Error::refused(format!("{database} is the one at {elsewhere}"))
                .hint(format!("give this one a name with --name, or --name {name} if it moved")));
        }
        harvest.run(context)?;
        let schema = context.ded.catalog_schema()?;
        let (graph, reason) = (Graph::new(context, &schema)?, format!("harvested from {location}"));
        let store = Store { context, schema: &schema, reason: &reason };
        let attributes = [("product".to_owned(), product), ("location".to_owned(), location)];
        let database = store.entry(database, &[], attributes.into())?;
        let table_entry =
            |table: &str| EntryRef::new(kind::TABLE, &format!("{}.{table}", database.name()));
        let mut entries = Vec::new();
        for HarvestedTable { name, columns, keys, .. } in &tables {
            let attributes = table_attributes(*columns, keys);
            entries.push(store.entry(table_entry(name)?, &TABLE_ATTRIBUTES, attributes)?);
        }
        let (dictionary, own) =
            (&graph.context.whole_dictionary()?, entries.iter().collect::<FxHashSet<_>>());
        let prefix = format!("{}.", database.name().to_ascii_lowercase());
        let is_inside = |other: &EntryRef| {
            other.kind() == kind::TABLE && other.name().to_ascii_lowercase().starts_with(&prefix)
        };
        for (table, entry) in tables.iter().zip(&entries) {
            let elements = table.lookups.iter().filter_map(|lookup| lookup.element(dictionary));
            let elements = elements.map(|standard| EntryRef::element(&standard.name)).collect();
            store.links(entry, verb::HOLDS, elements, |_| true)?;
            let referred = referred_tables(&table.keys).flat_map(table_entry);
            let referred = referred.filter_map(|other| own.get(&other).map(|it| (*it).clone()));
            store.links(entry, verb::REFERS_TO, referred.collect(), is_inside)?;
        }
        store.links(&database, verb::CONTAINS, entries.clone(), is_inside)
    }
}

/// It asks for an owner's right only where something changes.
struct Store<'a> {
    context: &'a Context<'a>,
    schema: &'a Schema,
    reason: &'a str,
}

impl Store<'_> {
    /// Keeps all that people added, and gives the entry as the catalog spells it.
    fn entry(&self, entry: EntryRef, replaced: &[&str], mut values: Values) -> Result<EntryRef> {
        let old = self.context.ded.stored_entry(&entry)?;
        let mut new = old.clone().unwrap_or_else(|| CatalogEntry::new(entry));
        let entry_type = self.schema.entry_type(new.entry.kind())?;
        new.attributes.retain(|name, _| !replaced.contains(&name.as_str()));
        values.retain(|name, _| entry_type.attribute(name).is_ok());
        entry_type.amend(&mut new.attributes, &values).map_err(|error| error.at(&new.entry))?;
        if old.as_ref() != Some(&new) {
            self.context.check_owner(&new.entry)?;
            self.context.ded.save_entry(&new)?;
            let action = old.map_or_else(|| "added".to_owned(), |old| changed(&old, &new));
            self.context.record(Topic::Catalog, &new.entry, action, Some(self.reason))?;
        }
        Ok(new.entry)
    }

    /// Of the links that `is_ours` claims, leaves just these. Gives the ends of those that went.
    fn links(
        &self,
        from: &EntryRef,
        relationship: &str,
        to: Vec<EntryRef>,
        is_ours: impl Fn(&EntryRef) -> bool,
    ) -> Result<Vec<EntryRef>> {
        let Self { context, schema, reason } = self;
        let wanted = |name: &str, way| name == relationship && way == Direction::Forward;
        let edges = context.ded.edges(context.origin, from, &wanted)?.into_iter();
        let old: FxHashSet<_> = edges.filter(|it| !it.automatic).map(|it| it.other).collect();
        let new: FxHashSet<_> = to.iter().collect();
        let mut gone: Vec<_> = old.iter().filter(|it| is_ours(it) && !new.contains(it)).collect();
        let added: Vec<_> = to.iter().filter(|other| !old.contains(other)).collect();
        if !gone.is_empty() || !added.is_empty() {
            context.check_owner(from)?;
        }
        gone.sort();
        let link = |other: &EntryRef| Link::new(from.clone(), relationship, other.clone());
        gone.iter().try_for_each(|it| context.unlink(&link(it), Some(reason)).map(drop))?;
        added.iter().try_for_each(|it| context.link(schema, &link(it), Some(reason)).map(drop))?;
        Ok(gone.into_iter().cloned().collect())
    }
}
