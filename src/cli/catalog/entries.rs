//! The commands for entries and their links.

use serde_json::json;

use super::show;
use crate::cli::output::{Output, Report, complain};
use crate::cli::progress::with_progress;
use crate::model::catalog::{EntryRef, Link, normal_term};
use crate::model::{Error, Result, Severity, counted};
use crate::workspace::Workspace;
use crate::workspace::catalog::{AddEntry, EditEntry, Follow, ListEntries, Outward};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List entries
    #[command(after_help = "Example:\n  ndd catalog list --type screen customer")]
    List {
        /// Each must be in the name, the description or an attribute
        words: Vec<String>,
        /// Only entries of this type
        #[arg(long = "type", value_name = "TYPE")]
        kind: Option<String>,
    },
    /// Show an entry with its attributes, links and history
    #[command(after_help = "Example:\n  ndd catalog show system:Billing")]
    Show {
        /// TYPE:NAME, or a name that only one entry has
        entry: String,
    },
    /// Add an entry
    #[command(after_help = "Example:\n  ndd catalog add report:Aging --set frequency=monthly")]
    Add {
        /// Its type and its name
        #[arg(value_name = "TYPE:NAME")]
        entry: String,
        #[command(flatten)]
        content: Content,
    },
    /// Change an entry's name, description or attributes
    #[command(after_help = "Example:\n  ndd catalog edit report:Aging --set frequency=weekly")]
    Edit {
        /// TYPE:NAME, or a name that only one entry has
        entry: String,
        /// Its new name, without the type
        #[arg(long)]
        name: Option<String>,
        #[command(flatten)]
        content: Content,
        /// Why, for the history
        #[arg(short = 'm', long = "message", value_name = "REASON")]
        reason: Option<String>,
    },
    /// Remove an entry and its links
    #[command(after_help = "Example:\n  ndd catalog remove report:Aging -m \"no longer run\"")]
    Remove {
        /// TYPE:NAME, or a name that only one entry has
        entry: String,
        /// Why, for the history
        #[arg(short = 'm', long = "message", value_name = "REASON")]
        reason: Option<String>,
    },
    /// Link an entry to others
    #[command(after_help = "Example:\n  ndd catalog link system:Billing owned-by user:bookkeeper")]
    Link(Sentence),
    /// Take links away
    #[command(after_help = "Example:\n  ndd catalog unlink system:Billing contains report:Aging")]
    Unlink(Sentence),
    /// Follow the links outward from an entry, an element or a file
    #[command(after_help = "Examples:\n  ndd catalog report system:Billing --depth 1\n  \
        ndd catalog report record:CUSTOMER-RECORD --impact --type screen,report")]
    Report {
        /// TYPE:NAME, element:NAME, group:NAME or path:FILE
        entry: String,
        /// Go where a change to it goes, however far
        #[arg(long, conflicts_with_all = ["depth", "via"])]
        impact: bool,
        /// The most links to follow in a row
        #[arg(long, value_name = "N", default_value_t = 2)]
        depth: usize,
        /// Follow only links that read so
        #[arg(long, value_name = "VERB,...", value_delimiter = ',')]
        via: Vec<String>,
        /// Report only these types
        #[arg(long = "type", value_name = "TYPE,...", value_delimiter = ',')]
        kinds: Vec<String>,
    },
}

#[derive(clap::Args)]
pub struct Content {
    /// What it is
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// One of its type's attributes; with no value, it is taken away
    #[arg(long = "set", value_name = "ATTRIBUTE=VALUE", value_parser = setting)]
    attributes: Vec<(String, String)>,
}

#[derive(clap::Args)]
pub struct Sentence {
    /// TYPE:NAME, or a name that only one entry has
    entry: String,
    /// A relationship, read either way: contains, part-of
    verb: String,
    /// Entries, or element:NAME, group:NAME, path:FILE
    #[arg(value_name = "OTHER", required = true)]
    others: Vec<String>,
    /// Why, for the history
    #[arg(short = 'm', long = "message", value_name = "REASON")]
    reason: Option<String>,
}

fn setting(text: &str) -> Result<(String, String)> {
    let (name, value) = text
        .split_once('=')
        .ok_or_else(|| Error::invalid("it has no '='").hint("write it as in frequency=monthly"))?;
    Ok((normal_term(name)?, value.to_owned()))
}

pub fn run(
    command: Command,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let refreshed = with_progress("Reading", |progress| workspace.refresh_usage(progress))?;
    refreshed.failures.iter().for_each(|failure| complain(Severity::Warning, failure));
    let details = match command {
        Command::List { words, kind } => {
            let entries = workspace.catalog_entries(ListEntries { kind, words })?;
            return out
                .report(report, &json!({ "entries": entries }), |out| show::list(&entries, out));
        }
        Command::Show { entry } => workspace.catalog_entry(&entry)?,
        Command::Add { entry, content } => workspace.add_entry(AddEntry {
            entry: entry.parse::<EntryRef>()?,
            description: content.description.unwrap_or_default(),
            attributes: content.attributes.into_iter().collect(),
        })?,
        Command::Edit { entry, name, content: Content { description, attributes }, reason } => {
            let attributes = attributes.into_iter().collect();
            workspace.edit_entry(EditEntry { entry, name, description, attributes, reason })?
        }
        Command::Remove { entry, reason } => {
            let removed = workspace.remove_entry(&entry, reason)?;
            let links = counted(removed.links.iter().filter(|it| !it.automatic).count(), "link");
            let what = if removed.about.sources.is_empty() { "" } else { "what was added to " };
            return out.report(report, &removed, |out| {
                out.line(format!("Removed {what}{}, with {links}.", removed.about.entry))
            });
        }
        Command::Link(Sentence { entry, verb, others, reason }) => {
            let links = workspace.link_entries(&entry, &verb, &others, reason)?;
            return write_links("Linked", &links, report, out);
        }
        Command::Unlink(Sentence { entry, verb, others, reason }) => {
            let links = workspace.unlink_entries(&entry, &verb, &others, reason)?;
            return write_links("Unlinked", &links, report, out);
        }
        Command::Report { entry, impact, depth, via, kinds } => {
            let follow = if impact { Follow::Impact } else { Follow::Links { depth, verbs: via } };
            let kinds = kinds.iter().map(|kind| normal_term(kind)).collect::<Result<_>>()?;
            let found = workspace.catalog_report(Outward { entry, follow, kinds })?;
            return out.report(report, &found, |out| show::outward(&found, out));
        }
    };
    out.report(report, &details, |out| show::details(&details, out))
}

fn write_links(did: &str, links: &[Link], report: Report, out: &mut Output) -> Result<()> {
    out.report(report, &json!({ "links": links }), |out| match links {
        [] => out.line("They were linked already."),
        _ => links.iter().try_for_each(|link| out.line(format!("{did}: {link}"))),
    })
}
