//! `catalog type` and `catalog relationship`.

use serde_json::json;

use crate::cli::keyword;
use crate::cli::output::{Output, Report};
use crate::model::catalog::{
    AttributeType, Direction, Effect, EntryType, Relationship, normal_term,
};
use crate::model::{Error, Result};
use crate::workspace::Workspace;

#[derive(clap::Subcommand)]
pub enum TypeCommand {
    /// List the types and their attributes
    #[command(after_help = "Example:\n  ndd catalog type list")]
    List,
    /// Make a type, or change one (administrators)
    #[command(
        after_help = "Example:\n  ndd catalog type set queue --attribute 'mode:fifo|priority' --require mode"
    )]
    Set {
        /// Its name
        name: String,
        /// What an entry of this type is
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
        /// Add or replace an attribute: text, number, date, flag, or choices as a|b|c
        #[arg(long = "attribute", value_name = "NAME[:KIND]", value_parser = attribute)]
        attributes: Vec<AttributeType>,
        /// An attribute that every entry must have
        #[arg(long, value_name = "ATTRIBUTE")]
        require: Vec<String>,
        /// An attribute to take away
        #[arg(long, value_name = "ATTRIBUTE")]
        drop: Vec<String>,
    },
    /// Remove a type that nothing uses (administrators)
    #[command(after_help = "Example:\n  ndd catalog type remove queue")]
    Remove {
        /// Its name
        name: String,
    },
}

#[derive(clap::Subcommand)]
pub enum RelationshipCommand {
    /// List the relationships
    #[command(after_help = "Example:\n  ndd catalog relationship list")]
    List,
    /// Make a relationship, or change one (administrators)
    #[command(after_help = "Example:\n  ndd catalog relationship set feeds --inverse fed-by \
        --to queue --direction forward")]
    Set {
        /// The verb of FROM NAME TO
        name: String,
        /// The verb that reads the other way
        #[arg(long, value_name = "VERB")]
        inverse: Option<String>,
        /// What it means
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
        /// The types that may come before it; '' for any
        #[arg(long, value_name = "TYPE,...", value_delimiter = ',')]
        from: Option<Vec<String>>,
        /// The types that may come after it; '' for any
        #[arg(long, value_name = "TYPE,...", value_delimiter = ',')]
        to: Option<Vec<String>>,
        /// What a change does to the other end [default: change]
        #[arg(long, value_parser = keyword(Effect::ALL))]
        carries: Option<Effect>,
        /// Which way it carries that: forward is from FROM to TO [default: backward]
        #[arg(long, value_parser = keyword(Direction::ALL))]
        direction: Option<Direction>,
    },
    /// Remove a relationship that no link has (administrators)
    #[command(after_help = "Example:\n  ndd catalog relationship remove feeds")]
    Remove {
        /// Its name
        name: String,
    },
}

fn attribute(text: &str) -> Result<AttributeType> {
    let (name, takes) = text.split_once(':').unwrap_or((text, "text"));
    let plain = AttributeType { name: normal_term(name)?, ..AttributeType::default() };
    Ok(match takes.contains('|') {
        true => AttributeType { choices: takes.split('|').map(String::from).collect(), ..plain },
        false => AttributeType { kind: takes.parse()?, ..plain },
    })
}

pub fn run_type(
    command: TypeCommand,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let schema = workspace.catalog_schema()?;
    let types = match command {
        TypeCommand::List => schema.types,
        TypeCommand::Remove { name } => {
            return workspace
                .remove_entry_type(name.clone())
                .and_then(|()| removed(&name, report, out));
        }
        TypeCommand::Set { name, description, attributes, require, drop } => {
            let name = normal_term(&name)?;
            let old = schema.entry_type(&name).cloned();
            let mut new = old.unwrap_or(EntryType { name, ..EntryType::default() });
            new.description = description.unwrap_or(new.description);
            attributes.into_iter().for_each(|attribute| new.set_attribute(attribute));
            for name in require {
                new.set_attribute(AttributeType {
                    required: true,
                    ..new.attribute(&name)?.clone()
                });
            }
            for name in drop {
                let dropped = new.attribute(&name)?.name.clone();
                new.attributes.retain(|attribute| attribute.name != dropped);
            }
            vec![workspace.set_entry_type(new)?]
        }
    };
    let rows = types.iter().flat_map(|EntryType { name, description, attributes }| {
        let attributes = attributes.iter().map(|it| [format!("  {}", it.name), it.summary()]);
        [[name.clone(), description.clone()]].into_iter().chain(attributes)
    });
    out.report(report, &json!({ "types": types }), |out| out.table(["", ""], rows))
}

pub fn run_relationship(
    command: RelationshipCommand,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let known = workspace.catalog_schema()?.relationships;
    let relationships = match command {
        RelationshipCommand::List => known,
        RelationshipCommand::Remove { name } => {
            workspace.remove_relationship(name.clone())?;
            return removed(&name, report, out);
        }
        RelationshipCommand::Set { name, inverse, description, from, to, carries, direction } => {
            let name = normal_term(&name)?;
            let old = known.into_iter().find(|old| old.name == name);
            if old.is_none() && inverse.is_none() {
                return Err(Error::invalid(format!("'{name}' is new, and needs an inverse"))
                    .hint("say how it reads the other way with --inverse"));
            }
            let old = old.unwrap_or_default();
            vec![workspace.set_relationship(Relationship {
                name,
                inverse: inverse.unwrap_or(old.inverse),
                description: description.unwrap_or(old.description),
                from: from.unwrap_or(old.from),
                to: to.unwrap_or(old.to),
                carries: carries.unwrap_or(old.carries),
                direction: direction.unwrap_or(old.direction),
            })?]
        }
    };
    let ends = |kinds: &[String]| if kinds.is_empty() { "any".to_owned() } else { kinds.join(",") };
    let row = |Relationship { name, inverse, from, to, carries, direction, .. }: &Relationship| {
        let carries = match carries {
            Effect::Nothing => carries.to_string(),
            _ => format!("{carries} {direction}"),
        };
        [name.clone(), inverse.clone(), carries, format!("{} > {}", ends(from), ends(to))]
    };
    out.report(report, &json!({ "relationships": relationships }), |out| {
        out.table(["Name", "Inverse", "Carries", "From > to"], relationships.iter().map(row))
    })
}

fn removed(name: &str, report: Report, out: &mut Output) -> Result<()> {
    out.report(report, &json!({ "name": name }), |out| out.line(format!("Removed {name}.")))
}
