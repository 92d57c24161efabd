//! Listing entries and showing one.

use serde::{Deserialize, Serialize};

use super::graph::Graph;
use crate::model::catalog::{Catalog, CatalogEntry, EntryRef, Schema, Step, normal_term};
use crate::model::{Event, Result, Topic};
use crate::service::{Access, Context, Home, Request, Right};

/// By type and name.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ListEntries {
    pub kind: Option<String>,
    /// Each must be in the name, the description or an attribute, in any letter case.
    pub words: Vec<String>,
}

impl Request for ListEntries {
    const NAME: &'static str = "list-entries";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<CatalogEntry>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, origin, .. }: &mut Context) -> Result<Vec<CatalogEntry>> {
        let mut entries = ded.catalog_entries(origin)?;
        if let Some(kind) = self.kind {
            let kind = normal_term(&kind)?;
            ded.catalog_schema()?.entry_type(&kind)?;
            entries.retain(|one| one.entry.kind() == kind);
        }
        for word in self.words.iter().map(|word| word.to_lowercase()) {
            entries.retain(|CatalogEntry { entry, description, attributes, .. }| {
                let values = attributes.values().map(String::as_str);
                let mut texts = [entry.as_str(), description].into_iter().chain(values);
                texts.any(|text| text.to_lowercase().contains(&word))
            });
        }
        Ok(entries)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EntryDetails {
    #[serde(flatten)]
    pub about: CatalogEntry,
    /// By verb, then by what they lead to.
    pub links: Vec<Step>,
    /// Oldest first.
    pub history: Vec<Event>,
}

impl Context<'_> {
    pub(super) fn details(&self, schema: &Schema, about: CatalogEntry) -> Result<EntryDetails> {
        Ok(EntryDetails {
            links: Graph::new(self, schema)?.steps(&about.entry, &|_, _| true)?,
            history: self.ded.history(Topic::Catalog, about.entry.as_str())?,
            about,
        })
    }
}

/// It shows the links of an element, a group or a path too.
#[derive(Serialize, Deserialize)]
pub struct ShowEntry {
    pub entry: String,
}

impl Request for ShowEntry {
    const NAME: &'static str = "show-entry";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = EntryDetails;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<EntryDetails> {
        let schema = context.ded.catalog_schema()?;
        context.details(&schema, context.entry_called(&schema, &self.entry)?)
    }
}

#[derive(Serialize, Deserialize)]
pub struct ReadCatalog {}

impl Request for ReadCatalog {
    const NAME: &'static str = "read-catalog";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Catalog;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, origin, .. }: &mut Context) -> Result<Catalog> {
        let mut links = ded.stored_links(Some(origin))?;
        let entries = ded.catalog_entries(origin)?;
        // A foreign key may lead to a table that no file declares.
        let exists = |end: &EntryRef| {
            !end.is_entry() || entries.binary_search_by(|known| known.entry.cmp(end)).is_ok()
        };
        links.extend(ded.found_links(origin)?.into_iter().filter(|link| exists(&link.to)));
        links.sort();
        links.dedup();
        Ok(Catalog { schema: ded.catalog_schema()?, entries, links })
    }
}
