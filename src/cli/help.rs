//! The list of commands, shell completions and man pages, all made from the parser's own table.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use clap::CommandFactory;

use super::{Cli, Exit, Session};
use crate::model::{Error, Result};

/// Each heading, and the command that is the first under it.
const HEADINGS: &[(&str, &str)] = &[
    ("Setting up", "demo"),
    ("Files", "ls"),
    ("The audit", "layout"),
    ("The dictionary", "search"),
    ("Production", "checkout"),
    ("Programs and impact", "where-used"),
    ("A shared host", "role"),
    ("Reaching others", "catalog"),
    ("Help", "completions"),
];

const NAME_WIDTH: usize = 14;
const ABOUT_WIDTH: usize = 78 - NAME_WIDTH;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  source <(ndd completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Write a man page for each command
    #[command(after_help = "Example:\n  ndd man-pages ~/.local/share/man/man1")]
    ManPages {
        /// It is made if need be
        directory: PathBuf,
    },
}

pub fn run(command: Command, session: &mut Session) -> Result<Exit> {
    match command {
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "ndd", &mut script);
            session.out.bytes(&script)?;
        }
        Command::ManPages { directory } => {
            fs::create_dir_all(&directory)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), &directory))
                .map_err(|cause| Error::io("write in", &directory, cause))?;
            session.out.line(format!("Wrote the man pages to {}.", directory.display()))?;
        }
    }
    Ok(Exit::Done)
}

/// The parser, with its commands listed under headings, which clap cannot do by itself.
pub fn grouped() -> clap::Command {
    let parser = Cli::command();
    let (header, literal) = (parser.get_styles().get_header(), parser.get_styles().get_literal());
    let mut list = String::new();
    for command in parser.get_subcommands() {
        let name = command.get_name();
        if let Some((heading, _)) = HEADINGS.iter().find(|(_, first)| *first == name) {
            let _ = writeln!(list, "\n{header}{heading}:{header:#}");
        }
        let about = folded(&command.get_about().map(ToString::to_string).unwrap_or_default());
        let _ = writeln!(list, "  {literal}{name:<NAME_WIDTH$}{literal:#}{about}");
    }
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n{list}\n\
         {header}Options:{header:#}\n{{positionals}}\n{{options}}{{after-help}}"
    );
    parser.help_template(template)
}

/// On two lines, if one would pass 80 columns.
fn folded(about: &str) -> String {
    match about.get(..=ABOUT_WIDTH).and_then(|start| start.rfind(' ')) {
        Some(at) => format!("{}\n {:NAME_WIDTH$}{}", &about[..at], "", &about[at..]),
        None => about.to_owned(),
    }
}
