//! `element`.

use serde_json::json;

use super::options::pair;
use super::{ChangeOptions, show};
use crate::cli::keyword;
use crate::cli::output::{Output, Report};
use crate::cli::progress::with_progress;
use crate::cli::usage::impacts_of_approving;
use crate::model::{Element, ElementName, Error, Name, Result, Status, counted};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{Choice, Draft, Roles};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Define a new element, which everyone can use at once
    #[command(
        after_help = "What is not given comes from the class word, and new words are learned.\n\n\
        Example:\n  ndd element propose \"customer shoe size\" --type packed --size 5"
    )]
    Propose {
        /// A prime word, qualifiers, a class word and perhaps a modifier
        name: String,
        /// Why it is needed
        #[arg(short = 'm', long)]
        reason: Option<String>,
        #[command(flatten)]
        new: NewWords,
        #[command(flatten)]
        options: ChangeOptions,
    },
    /// Propose a new version; the standard stands until it is approved
    #[command(
        after_help = "Example:\n  ndd element change CUST-NAME --size 40 -m \"longer trading names\""
    )]
    Change {
        /// In words, or as an item would be named
        name: String,
        /// Why it should change
        #[arg(short = 'm', long)]
        reason: Option<String>,
        /// Refuse unless this is still its latest version
        #[arg(long, value_name = "N")]
        if_version: Option<u32>,
        #[command(flatten)]
        options: ChangeOptions,
    },
    /// Show an element, its declaration in each language, and any change that waits
    #[command(after_help = "Example:\n  ndd element show \"customer name\"")]
    Show {
        /// In words, or as an item would be named
        name: String,
    },
    /// List elements, or what waits for a decision
    #[command(after_help = "Example:\n  ndd element list --pending")]
    List {
        /// Only those whose names have this word
        word: Option<ElementName>,
        /// [default: all but the rejected]
        #[arg(long, value_parser = keyword(Status::ALL))]
        status: Option<Status>,
        /// The new elements and changes that wait for a decision
        #[arg(long, conflicts_with_all = ["word", "status"])]
        pending: bool,
    },
    /// Make proposals the standard, with any edits
    #[command(
        after_help = "Examples:\n  ndd element approve \"customer shoe size\" --size 3\n  ndd element approve --all"
    )]
    Approve {
        #[command(flatten)]
        chosen: Chosen,
        /// For the history and the proposer
        #[arg(short = 'm', long)]
        reason: Option<String>,
        #[command(flatten)]
        edits: ChangeOptions,
    },
    /// Turn proposals down
    #[command(
        after_help = "Example:\n  ndd element reject \"client name\" -m \"use customer name\""
    )]
    Reject {
        #[command(flatten)]
        chosen: Chosen,
        /// For the history and the proposer
        #[arg(short = 'm', long)]
        reason: String,
    },
    /// Take an element out of use; the audit points out the items that still have it
    #[command(
        after_help = "Example:\n  ndd element retire \"customer fax number\" --successor \"customer email address\""
    )]
    Retire {
        /// In words, or as an item would be named
        name: String,
        /// The element to use in its place
        #[arg(long, value_name = "NAME")]
        successor: Option<String>,
        /// For the history and the writers of affected files
        #[arg(short = 'm', long)]
        reason: Option<String>,
    },
    /// Retire a duplicate, and give its aliases and keywords to the element that stays
    #[command(after_help = "Example:\n  ndd element merge \"client name\" \"customer name\"")]
    Merge {
        /// The element that goes
        duplicate: String,
        /// The element that stays
        survivor: String,
        /// For the history and the writers of affected files
        #[arg(short = 'm', long)]
        reason: Option<String>,
    },
    /// Show who did what to an element, when and why
    #[command(after_help = "Example:\n  ndd element history \"customer name\"")]
    History {
        /// In words, or as an item would be named
        name: String,
    },
}

#[derive(clap::Args)]
#[command(next_help_heading = "New words")]
pub struct NewWords {
    /// A new word's standard abbreviation [default: its first five letters]
    #[arg(long, value_name = "WORD=ABBR", value_parser = pair)]
    abbreviation: Vec<(String, String)>,
    /// Which words of the name are its prime word
    #[arg(long, value_name = "WORDS")]
    prime: Option<ElementName>,
    /// A new prime word's logical data group [default: the word]
    #[arg(long)]
    group: Option<String>,
    /// What a new prime word stands for
    #[arg(long, value_name = "TEXT")]
    prime_description: Option<String>,
    /// Which word of the name is its class word
    #[arg(long, value_name = "WORD")]
    class: Option<ElementName>,
    /// A new class word's code [default: the word]
    #[arg(long, value_name = "CODE")]
    class_code: Option<Name>,
}

#[derive(clap::Args)]
pub struct Chosen {
    /// In words, or as items would be named
    #[arg(value_name = "NAME", required_unless_present = "all")]
    names: Vec<String>,
    /// Everything that waits for a decision
    #[arg(long, conflicts_with_all = ["names", "if_version"])]
    all: bool,
    /// Refuse unless this is still its latest version
    #[arg(long, value_name = "N")]
    if_version: Option<u32>,
}

impl Chosen {
    fn choices(self, workspace: &Workspace) -> Result<Vec<Choice>> {
        if self.all {
            return Ok(workspace
                .pending()?
                .iter()
                .map(|pending| Choice::from(&pending.proposal))
                .collect());
        }
        Ok(self.names.into_iter().map(|name| Choice { name, seen: self.if_version }).collect())
    }
}

impl NewWords {
    fn draft(self, name: &str, workspace: &Workspace) -> Result<Draft> {
        let mut draft =
            workspace.draft(name, &Roles { prime: self.prime, class: self.class }, None)?;
        self.abbreviation.iter().try_for_each(|(word, short)| draft.abbreviate(word, short))?;
        let known = |word: &str, kind: &str, command: &str| {
            Error::refused(format!("{word} is already a {kind} word")).hint(format!(
                "leave that option out; an administrator changes it with: ndd {command} set"
            ))
        };
        if self.group.is_some() || self.prime_description.is_some() {
            let prime = draft
                .new_prime
                .as_mut()
                .ok_or_else(|| known(&draft.parts.prime, "prime", "word"))?;
            prime.group = self.group.unwrap_or_default();
            prime.description = self.prime_description.unwrap_or_default();
        }
        if let Some(code) = self.class_code {
            draft
                .new_class
                .as_mut()
                .ok_or_else(|| known(&draft.parts.class, "class", "class"))?
                .code = code;
        }
        Ok(draft)
    }
}

pub fn run(
    command: Command,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    match command {
        Command::Propose { name, reason, new, options } => {
            let mut draft = new.draft(&name, workspace)?;
            draft.amend(&options.into());
            propose(draft, reason, report, workspace, out)
        }
        Command::Change { name, reason, if_version, options } => {
            let choice = Choice { name, seen: if_version };
            let versions = workspace.propose_change(choice, options.into(), reason)?;
            out.report(report, versions.newest(), |out| show::change(&versions, out))
        }
        Command::Show { name } => {
            let details = workspace.element(&name)?;
            out.report(report, &show::Shown::from(&details), |out| show::element(&details, out))
        }
        Command::List { pending: true, .. } => {
            let pending = workspace.pending()?;
            out.report(report, &json!({ "elements": pending }), |out| show::pending(&pending, out))
        }
        Command::List { word, status, .. } => {
            let elements = workspace.elements(status, word)?;
            out.report(report, &json!({ "elements": elements }), |out| show::list(&elements, out))
        }
        Command::Approve { chosen, reason, edits } => {
            let (choices, edits) = (chosen.choices(workspace)?, edits.into());
            let impacts = impacts_of_approving(workspace, &choices, &edits)?;
            let approved =
                with_progress("Approving", |_| workspace.approve(choices, edits, reason))?;
            out.report(report, &json!({ "elements": approved, "impacts": impacts }), |out| {
                let lines = impacts.iter().flat_map(|it| it.lines().into_iter().chain(["".into()]));
                lines.into_iter().try_for_each(|line| out.line(line))?;
                decided("Approved", &approved, report, out)
            })
        }
        Command::Reject { chosen, reason } => {
            decided("Rejected", &workspace.reject(chosen.choices(workspace)?, reason)?, report, out)
        }
        Command::Retire { name, successor, reason } => {
            let retired = workspace.retire(name, successor, reason)?;
            let successor = retired.successor.iter().map(|name| format!(" in favour of {name}"));
            let line = format!("Retired {}{}.", retired.name, successor.collect::<String>());
            out.report(report, &retired, |out| out.line(line))
        }
        Command::Merge { duplicate, survivor, reason } => {
            let merged = workspace.merge(duplicate.clone(), survivor, reason)?;
            out.report(report, &merged, |out| {
                out.line(format!("Merged {duplicate} into {}.", merged.name))
            })
        }
        Command::History { name } => {
            let details = workspace.element(&name)?;
            let value = json!({ "history": details.history, "versions": details.versions.all });
            out.report(report, &value, |out| {
                show::history(&details.history, out)?;
                out.line("")?;
                show::versions(&details.versions.all, out)
            })
        }
    }
}

fn propose(
    draft: Draft,
    reason: Option<String>,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    let similar = workspace.similar(&draft)?;
    let proposed = workspace.propose(draft.clone(), reason)?;
    let details = workspace.element(proposed.name.as_str())?;
    out.report(report, &show::Shown::from(&details), |out| {
        out.line(format!(
            "Proposed {}: {}. It can be used at once.",
            proposed.name,
            proposed.attributes.summary()
        ))?;
        show::previews(&details.previews, out)?;
        let words: Vec<&str> = draft.new_words.iter().map(|new| new.word.as_str()).collect();
        let similar: Vec<&str> = similar.iter().map(|hit| hit.standard.name.as_str()).collect();
        let notes = [
            (!similar.is_empty()).then(|| format!("Similar elements: {}.", similar.join(", "))),
            (!words.is_empty()).then(|| format!("New words: {}.", words.join(", "))),
            draft.new_prime.as_ref().map(|_| format!("New prime word: {}.", draft.parts.prime)),
            draft.new_class.as_ref().map(|_| format!("New class word: {}.", draft.parts.class)),
        ];
        notes.iter().flatten().try_for_each(|line| out.line(line))
    })
}

fn decided(deed: &str, elements: &[Element], report: Report, out: &mut Output) -> Result<()> {
    out.report(report, &json!({ "elements": elements }), |out| match elements {
        [] => out.line("Nothing waits for a decision."),
        [Element { name, version, definition, .. }] => out.line(format!(
            "{deed} version {version} of {name}: {}.",
            definition.attributes.summary()
        )),
        _ => out.line(format!("{deed} {}.", counted(elements.len(), "element"))),
    })
}
