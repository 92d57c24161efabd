//! `where-used`.

use serde::Serialize;

use super::warn;
use crate::cli::catalog::write_reached;
use crate::cli::output::{Output, Report, Tone, or_dash};
use crate::cli::progress::with_progress;
use crate::cli::{Exit, Session, keyword};
use crate::model::catalog::Reached;
use crate::model::{
    IncludedFile, ItemUse, Principal, ProgramReach, Result, UseKind, WhereUsed, counted, when,
};
use crate::workspace::usage::Uses;

#[derive(clap::Args)]
pub struct Args {
    /// An element, a word, a file or a program, or the name of a member or of an item
    #[arg(value_name = "NAME|FILE")]
    name: String,
    /// What the name is [default: a path if there is such a file, else the first that fits]
    #[arg(long = "as", value_name = "KIND", value_parser = keyword(UseKind::ALL))]
    kind: Option<UseKind>,
    #[command(flatten)]
    report: Report,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    uses: Uses,
    catalog: Vec<Reached>,
}

pub fn run(args: Args, session: &mut Session) -> Result<Exit> {
    let workspace = session.workspace()?;
    let sought = workspace.sought(&args.name, args.kind)?;
    let uses = with_progress("Indexing", |progress| workspace.where_used(sought, progress))?;
    warn(&uses.failures);
    let answer = Answer { catalog: workspace.reached_beyond(&uses.found)?, uses };
    session
        .out
        .report(args.report, &answer, |out| write(&answer.uses.found, &answer.catalog, out))?;
    Ok(Exit::Done)
}

fn write(found: &WhereUsed, catalog: &[Reached], out: &mut Output) -> Result<()> {
    let is_file = found.kind == UseKind::File;
    let (holders, nested): (Vec<_>, Vec<_>) =
        found.files.iter().partition(|file| file.through.is_none());
    let items = holders.iter().filter(|_| !is_file).flat_map(|file| {
        file.items.iter().map(|ItemUse { declared, element }| {
            let (name, written) = (declared.name.to_string(), declared.representation.to_string());
            [format!("{}:{}", file.at, declared.line), name, written, or_dash(element.as_ref())]
        })
    });
    let items: Vec<_> = items.collect();
    let is_itself = |program: &&ProgramReach| is_file && program.at.to_string() == found.name;
    let (itself, programs): (Vec<_>, Vec<_>) = found.programs.iter().partition(is_itself);
    let users = counted(programs.len(), "program");
    let counts = match is_file {
        true => format!(
            "used by {} and {users}; has {}",
            counted(nested.len(), "include file"),
            counted(found.includes.iter().filter(|it| it.is_direct).count(), "include statement")
        ),
        false => {
            format!(
                "{} in {}, {users}",
                counted(items.len(), "item"),
                counted(holders.len(), "file")
            )
        }
    };
    if is_file && holders.iter().any(|file| file.at.to_string() != found.name) {
        section(out, ["File"], holders.iter().map(|file| [file.at.to_string()]).collect())?;
    }
    section(out, ["Where", "Item", "Representation", "Element"], items)?;
    let nested = nested.iter().map(|file| [file.at.to_string(), or_dash(file.through.as_ref())]);
    section(out, ["Include file", "Includes"], nested.collect())?;
    let programs = programs.into_iter().map(program_row).collect();
    section(out, ["Program", "Use", "Through", "Last compiled"], programs)?;
    let includes = found.includes.iter().map(include_row).collect();
    section(out, ["It includes", "Use", "Statement"], includes)?;
    if !catalog.is_empty() {
        write_reached(catalog, out).and_then(|()| out.line(""))?;
    }
    if let Some(compiled) = itself.iter().find_map(|program| program.compiled) {
        out.line(format!("Last compiled {}.", when(compiled)))?;
    }
    let people: Vec<String> = found.people.iter().map(Principal::to_string).collect();
    if !people.is_empty() {
        out.line(format!("Looked after by {}.", people.join(", ")))?;
    }
    let title = format!("{} ({})", found.name, found.kind);
    out.parts(&[(Tone::Strong, &title), (Tone::Plain, &format!(": {counts}."))])
}

fn section<const N: usize>(
    out: &mut Output,
    titles: [&str; N],
    rows: Vec<[String; N]>,
) -> Result<()> {
    if rows.is_empty() { Ok(()) } else { out.table(titles, rows).and_then(|()| out.line("")) }
}

fn program_row(program: &ProgramReach) -> [String; 4] {
    let place = match program.line {
        Some(line) => format!("{}:{line}", program.at),
        None => program.at.to_string(),
    };
    let (through, compiled) = (program.through.as_ref(), program.compiled.map(when));
    [place, depth(program.is_direct), or_dash(through), or_dash(compiled)]
}

fn include_row(include: &IncludedFile) -> [String; 3] {
    let name = match &include.file {
        Some(file) => file.to_string(),
        None if include.is_system => format!("{} (the compiler's)", include.member),
        None => format!("{} (not in the IFD)", include.member),
    };
    let statement = match (&include.by, include.line) {
        (Some(file), Some(line)) => format!("{file}:{line}"),
        _ => "as last recorded".to_owned(),
    };
    [name, depth(include.is_direct), statement]
}

fn depth(is_direct: bool) -> String {
    if is_direct { "direct" } else { "nested" }.to_owned()
}
