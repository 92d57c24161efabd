//! The types of entry and of relationship, which administrators set.

use serde::{Deserialize, Serialize};

use super::checked_entry;
use crate::ded::Ded;
use crate::model::catalog::{EntryType, Relationship, Schema, kind, normal_term, verb};
use crate::model::{Error, Result, Topic};
use crate::service::{Access, Context, Home, Request, Right};

/// Gives a new DED the types that ndd ships.
pub fn ship_types(ded: &Ded) -> Result<()> {
    #[derive(Deserialize)]
    struct Shipped {
        r#type: Vec<EntryType>,
        relationship: Vec<Relationship>,
    }
    let shipped: Shipped = toml::from_str(include_str!("shipped.toml")).map_err(Error::failed)?;
    shipped.r#type.iter().try_for_each(|one| ded.save_entry_type(one))?;
    shipped.relationship.iter().try_for_each(|one| ded.save_relationship(one))
}

#[derive(Serialize, Deserialize)]
pub struct ReadSchema {}

impl Request for ReadSchema {
    const NAME: &'static str = "read-catalog-schema";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Schema;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Schema> {
        context.ded.catalog_schema()
    }
}

#[derive(Serialize, Deserialize)]
pub struct SetEntryType {
    pub entry_type: EntryType,
}

impl Request for SetEntryType {
    const NAME: &'static str = "set-entry-type";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = EntryType;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<EntryType> {
        let new = self.entry_type.normal()?;
        context.ded.save_entry_type(&new)?;
        settle(context, Topic::EntryType, &new.name, "set").map(|()| new)
    }
}

#[derive(Serialize, Deserialize)]
pub struct RemoveEntryType {
    pub name: String,
}

impl Request for RemoveEntryType {
    const NAME: &'static str = "remove-entry-type";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let name = normal_term(&self.name)?;
        context.ded.catalog_schema()?.entry_type(&name)?;
        check_not_needed(&name, kind::NEEDED)?;
        context.ded.remove_entry_type(&name)?;
        settle(context, Topic::EntryType, &name, "removed")
    }
}

#[derive(Serialize, Deserialize)]
pub struct SetRelationship {
    pub relationship: Relationship,
}

impl Request for SetRelationship {
    const NAME: &'static str = "set-relationship";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Relationship;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Relationship> {
        let new = self.relationship.normal()?;
        context.ded.save_relationship(&new)?;
        settle(context, Topic::Relationship, &new.name, "set").map(|()| new)
    }
}

#[derive(Serialize, Deserialize)]
pub struct RemoveRelationship {
    pub name: String,
}

impl Request for RemoveRelationship {
    const NAME: &'static str = "remove-relationship";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let name = context.ded.catalog_schema()?.relationship(&self.name)?.0.name.clone();
        check_not_needed(&name, verb::NEEDED)?;
        remove_unused_relationship(context.ded, &name)?;
        context.record(Topic::Relationship, name, "removed", None)
    }
}

pub(super) fn remove_unused_relationship(ded: &Ded, name: &str) -> Result<()> {
    match ded.stored_links(None)?.iter().find(|link| link.relationship == name) {
        None => ded.remove_relationship(name),
        Some(link) => Err(Error::refused(format!("'{name}' is in use, as in: {link}"))
            .hint("remove those links first, with: ndd catalog unlink")),
    }
}

fn check_not_needed(name: &str, needed: &[&str]) -> Result<()> {
    match needed.contains(&name) {
        false => Ok(()),
        true => Err(Error::refused(format!("ndd itself needs '{name}'"))
            .hint("it can be changed, but not removed")),
    }
}

fn settle(context: &Context, topic: Topic, name: &str, action: &str) -> Result<()> {
    match misfits(context.ded)?.into_iter().next() {
        None => context.record(topic, name, action, None),
        Some(misfit) => Err(misfit),
    }
}

/// All that does not agree with the types as they now are.
pub(super) fn misfits(ded: &Ded) -> Result<Vec<Error>> {
    let (schema, mut misfits) = (ded.catalog_schema()?, Vec::new());
    let mut verbs: Vec<&str> = schema.verbs().collect();
    verbs.sort_unstable();
    for pair in verbs.windows(2).filter(|pair| pair[0] == pair[1]) {
        let error = Error::refused(format!("two relationships would be called '{}'", pair[0]));
        misfits.push(error.hint("choose another name"));
    }
    for Relationship { name, from, to, .. } in &schema.relationships {
        let ends = from.iter().chain(to).filter(|end| !kind::OUTSIDE.contains(&end.as_str()));
        misfits.extend(ends.filter(|end| schema.entry_type(end).is_err()).map(|end| {
            Error::refused(format!("'{name}' would join the type {end}, which would not exist"))
                .hint("change that with: ndd catalog relationship set")
        }));
    }
    // An entry that is stored only because it is linked says nothing, so it lacks nothing.
    for old in ded.stored_entries()? {
        let is_bare = old.description.is_empty() && old.attributes.is_empty();
        let fit = match is_bare {
            true => schema.entry_type(old.entry.kind()).map(drop),
            false => checked_entry(&schema, old.entry.clone(), "", &old.attributes).map(drop),
        };
        misfits.extend(fit.err().map(|Error { message, .. }| {
            Error::refused(format!("{} would no longer fit: {message}", old.entry))
                .hint("edit or remove it first")
        }));
    }
    let links = ded.stored_links(None)?;
    misfits.extend(links.iter().filter(|link| schema.check_link(link).is_err()).map(|link| {
        Error::refused(format!("the link {link} would no longer fit")).hint("unlink it first")
    }));
    Ok(misfits)
}
