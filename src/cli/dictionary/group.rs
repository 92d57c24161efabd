//! `group`.

use serde_json::json;

use super::options::filled;
use super::show::facts;
use crate::cli::output::{Output, Report, Tone};
use crate::model::{ElementName, Result};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{EditGroup, GroupDetails, GroupSummary, Member};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the groups
    #[command(after_help = "Example:\n  ndd group list")]
    List,
    /// Show a group's keys and members
    #[command(after_help = "Example:\n  ndd group show customer")]
    Show {
        /// Its name, or one of its prime words
        group: String,
    },
    /// Make a group, or change its description, its keys or the order of its members
    #[command(
        after_help = "Example:\n  ndd group set customer --key \"customer number\" --alternate-key CUST-NAME,CUST-BIRTH-DT"
    )]
    Set {
        /// Its name, or one of its prime words
        group: String,
        /// What one occurrence of it is
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
        /// The elements that identify one occurrence; '' for none
        #[arg(long, value_name = "ELEMENT,...", value_delimiter = ',')]
        key: Option<Vec<String>>,
        /// Another way to identify one; give it once for each, or '' for none
        #[arg(long, value_name = "ELEMENT,...")]
        alternate_key: Option<Vec<String>>,
        /// The members that come first, in this order
        #[arg(long, value_name = "ELEMENT,...", value_delimiter = ',')]
        first: Vec<String>,
    },
    /// Add members, or say how many values they have
    #[command(after_help = "The elements of a group's prime words belong to it without this.\n\n\
        Example:\n  ndd group add customer \"customer phone number\" --occurs 3")]
    Add {
        /// Its name, or one of its prime words
        group: String,
        /// In words, or as items would be named
        #[arg(value_name = "ELEMENT", required = true)]
        elements: Vec<String>,
        /// More than 1 makes them multi-valued
        #[arg(long, value_name = "N")]
        occurs: Option<u32>,
    },
    /// Take members out of a group
    #[command(after_help = "Example:\n  ndd group drop customer \"customer shoe size\"")]
    Drop {
        /// Its name, or one of its prime words
        group: String,
        /// In words, or as items would be named
        #[arg(value_name = "ELEMENT", required = true)]
        elements: Vec<String>,
    },
    /// Remove a group that no prime word has; its elements stay
    #[command(after_help = "Example:\n  ndd group remove \"mailing label\"")]
    Remove {
        /// Its name
        group: String,
    },
}

pub fn run(
    command: Command,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let details = match command {
        Command::List => return list(&workspace.groups()?, report, out),
        Command::Remove { group } => {
            workspace.remove_group(group.clone())?;
            return out.report(report, &json!({ "name": group }), |out| {
                out.line(format!("Removed the group {group}."))
            });
        }
        Command::Show { group } => workspace.group(&group)?,
        Command::Set { group: name, description, key, alternate_key, first } => {
            let split = |key: String| filled(key.split(',').map(String::from).collect());
            let alternate_keys =
                alternate_key.map(|keys| filled(keys).into_iter().map(split).collect());
            let (key, first) = (key.map(filled), filled(first));
            workspace.edit_group(EditGroup {
                name,
                description,
                key,
                alternate_keys,
                first,
                ..EditGroup::default()
            })?
        }
        Command::Add { group: name, elements, occurs } => {
            let add = elements.into_iter().map(|element| (element, occurs)).collect();
            workspace.edit_group(EditGroup { name, add, ..EditGroup::default() })?
        }
        Command::Drop { group: name, elements: drop } => {
            workspace.edit_group(EditGroup { name, drop, ..EditGroup::default() })?
        }
    };
    out.report(report, &details, |out| show(&details, out))
}

fn list(groups: &[GroupSummary], report: Report, out: &mut Output) -> Result<()> {
    let row = |GroupSummary { group, prime_words }: &GroupSummary| {
        [group.name.clone(), prime_words.join(", "), group.description.clone()]
    };
    out.report(report, &json!({ "groups": groups }), |out| {
        out.table(["Group", "Prime words", "Description"], groups.iter().map(row))
    })
}

fn show(details: &GroupDetails, out: &mut Output) -> Result<()> {
    let GroupDetails { name, description, prime_words, key, alternate_keys, members } = details;
    let joined =
        |key: &Vec<ElementName>| key.iter().map(ElementName::as_str).collect::<Vec<_>>().join(", ");
    out.parts(&[(Tone::Strong, name)])?;
    let rows = [
        ("description", description.clone()),
        ("prime words", prime_words.join(", ")),
        ("key", joined(key)),
        ("alternate keys", alternate_keys.iter().map(joined).collect::<Vec<_>>().join("\n")),
    ];
    facts(rows.map(|(name, value)| (name.to_owned(), value)).into(), out)?;
    out.line("")?;
    let row = |Member { element, occurs }: &Member| {
        let kind = element.definition.attributes.summary();
        [
            element.name.to_string(),
            element.mnemonic.to_string(),
            kind,
            occurs.to_string(),
            element.status.to_string(),
        ]
    };
    match &members[..] {
        [] => out.line("It has no members yet."),
        _ => out.table(["Member", "Name", "Type", ">Occurs", "Status"], members.iter().map(row)),
    }
}
