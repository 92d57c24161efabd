//! `word`.

use serde_json::json;

use super::options::filled;
use crate::cli::keyword;
use crate::cli::output::{Output, Report, or_dash};
use crate::cli::progress::with_progress;
use crate::model::{ElementName, Name, Result, Word, WordOrder, counted};
use crate::workspace::Workspace;
use crate::workspace::dictionary::SetWord;

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the words
    #[command(after_help = "Example:\n  ndd word list --prime")]
    List {
        /// Only the prime words
        #[arg(long)]
        prime: bool,
    },
    /// Show a word, or all that an abbreviation can mean
    #[command(after_help = "Example:\n  ndd word show CST")]
    Show {
        /// A word or an abbreviation
        word: ElementName,
    },
    /// Add a word, or change one
    #[command(
        visible_alias = "add",
        after_help = "A new standard abbreviation changes the standard names of the word's elements. \
        Their old names are still understood.\n\nExample:\n  ndd word set customer CUST --other CST,CSTMR --group client"
    )]
    Set {
        /// It may be several words, as "purchase order"
        word: ElementName,
        /// Its one standard abbreviation; '' for its first five letters
        abbreviation: Option<Name>,
        /// Abbreviations to understand, but never to write
        #[arg(long, value_name = "ABBR,...", value_delimiter = ',')]
        other: Vec<Name>,
        /// Other abbreviations to understand no longer
        #[arg(long, value_name = "ABBR,...", value_delimiter = ',')]
        forget: Vec<Name>,
        /// Make it a prime word of this logical data group; '' makes it an ordinary word
        #[arg(long)]
        group: Option<String>,
        /// What it stands for as a prime word
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
    },
    /// Remove a word that no element has
    #[command(after_help = "Example:\n  ndd word remove widget")]
    Remove {
        /// The word in full
        word: ElementName,
    },
    /// Show or set the order of the words in new names
    #[command(after_help = "Example:\n  ndd word order class-prime-qualifier")]
    Order {
        /// A modifier always follows its class word
        #[arg(value_parser = keyword(WordOrder::ALL))]
        order: Option<WordOrder>,
    },
}

pub fn run(
    command: Command,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    match command {
        Command::List { prime } => {
            let vocabulary = workspace.vocabulary()?;
            let words =
                vocabulary.glossary().words.iter().filter(|word| !prime || word.prime.is_some());
            list(&words.collect::<Vec<_>>(), report, out)
        }
        Command::Show { word } => {
            let vocabulary = workspace.vocabulary()?;
            let words = match vocabulary.meanings(&word.as_str().to_uppercase()) {
                [] => vec![vocabulary.known_word(word.as_str())?],
                meanings => meanings.iter().filter_map(|word| vocabulary.word(word)).collect(),
            };
            list(&words, report, out)
        }
        Command::Set { word, abbreviation, other, forget, group, description } => {
            let (add_others, forget_others) = (filled(other), filled(forget));
            let change =
                SetWord { word, abbreviation, add_others, forget_others, group, description };
            let (word, renamed) = with_progress("Renaming", |_| workspace.set_word(change))?;
            let mut value = json!(word);
            value["renamed"] = json!(renamed);
            out.report(report, &value, |out| {
                table(&[&word], out)?;
                match renamed.len() {
                    0 => Ok(()),
                    count => {
                        out.line(format!("Gave {} a new standard name.", counted(count, "element")))
                    }
                }
            })
        }
        Command::Remove { word } => {
            let removed = workspace.remove_word(word)?;
            out.report(report, &removed, |out| {
                out.line(format!("Removed the word {}.", removed.word))
            })
        }
        Command::Order { order } => {
            order.into_iter().try_for_each(|order| workspace.set_order(order))?;
            let order = workspace.vocabulary()?.glossary().order;
            out.report(report, &json!({ "order": order }), |out| {
                out.line(format!("New names are in the order {order}."))
            })
        }
    }
}

fn list(words: &[&Word], report: Report, out: &mut Output) -> Result<()> {
    out.report(report, &json!({ "words": words }), |out| table(words, out))
}

fn table(words: &[&Word], out: &mut Output) -> Result<()> {
    let row = |Word { word, abbreviation, others, prime }: &Word| {
        let group = prime.as_ref().map(|prime| prime.group.clone());
        [
            word.to_string(),
            or_dash(abbreviation.as_ref()),
            others.join(" "),
            group.unwrap_or_default(),
        ]
    };
    out.table(["Word", "Standard", "Others", "Prime word of"], words.iter().copied().map(row))
}
