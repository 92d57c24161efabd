//! `class`.

use serde_json::json;

use super::options::AttributeOptions;
use super::show;
use crate::cli::output::{Output, Report, Tone};
use crate::lang::LANGUAGES;
use crate::model::{Amendment, Class, ElementName, Name, Result};
use crate::workspace::Workspace;
use crate::workspace::dictionary::SetClass;

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the class words
    #[command(after_help = "Example:\n  ndd class list")]
    List,
    /// Show a class's defaults, and its template in each language
    #[command(after_help = "Example:\n  ndd class show amount")]
    Show {
        /// The class word
        word: ElementName,
    },
    /// Add a class, or change the defaults that it gives elements proposed from now on
    #[command(
        visible_alias = "add",
        after_help = "Example:\n  ndd class set address --code text --type alphanumeric --size 30 \\\n      \
        --screen-format 'x(n)' --template 'cobol=05 NAME pic x(SIZE).'"
    )]
    Set {
        /// The class word
        word: ElementName,
        /// Shared by class words of one kind [default: the word]
        #[arg(long)]
        code: Option<Name>,
        /// What its elements hold
        #[arg(long, value_name = "TEXT")]
        description: Option<String>,
        #[command(flatten)]
        attributes: Box<AttributeOptions>,
    },
    /// Make a class word an ordinary word; its elements stay as they are
    #[command(after_help = "Example:\n  ndd class remove size")]
    Remove {
        /// The class word
        word: ElementName,
    },
}

pub fn run(
    command: Command,
    report: Report,
    workspace: &Workspace,
    out: &mut Output,
) -> Result<()> {
    match command {
        Command::List => {
            let vocabulary = workspace.vocabulary()?;
            let classes = &vocabulary.glossary().classes;
            let row = |Class { word, code, description, attributes }: &Class| {
                [word.to_string(), code.to_string(), attributes.summary(), description.clone()]
            };
            out.report(report, &json!({ "classes": classes }), |out| {
                out.table(["Class", "Code", "Type", "Description"], classes.iter().map(row))
            })
        }
        Command::Show { word } => {
            class(workspace.vocabulary()?.known_class(word.as_str())?, report, out)
        }
        Command::Set { word, code, description, attributes } => {
            let amendment = Amendment { description, ..(*attributes).into() };
            class(&workspace.set_class(SetClass { word, code, amendment })?, report, out)
        }
        Command::Remove { word } => {
            let removed = workspace.remove_class(word)?;
            out.report(report, &removed, |out| {
                out.line(format!("{} is no longer a class word.", removed.word))
            })
        }
    }
}

fn class(class: &Class, report: Report, out: &mut Output) -> Result<()> {
    let Class { word, code, description, attributes } = class;
    out.report(report, class, |out| {
        out.parts(&[(Tone::Strong, word), (Tone::Plain, &format!(" (class code {code})"))])?;
        let mut rows = show::settings(&attributes.clone().into());
        rows.retain(|(name, _)| !name.ends_with("template"));
        rows.push(("description".into(), description.clone()));
        rows.extend(LANGUAGES.iter().map(|language| {
            (language.conventions().title.to_owned(), language.template_of(attributes))
        }));
        show::facts(rows, out)
    })
}
