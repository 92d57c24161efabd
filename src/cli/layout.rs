//! `ndd layout`.

use std::num::NonZeroU8;
use std::path::PathBuf;

use serde::Serialize;

use super::output::{Output, Report, Tone, complain, or_dash};
use super::{Exit, Session, keyword, language_id};
use crate::model::{
    Columns, DataType, Dialect, Encoding, Entry, EntryKind, LanguageId, Layout, Problem,
    ReadSettings, Result, Severity,
};
use crate::workspace::{self, Document};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  ndd layout CUST.cpy --dialect gnucobol")]
pub struct Args {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A directory to search for included files
    #[arg(short = 'I', value_name = "PATH")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    report: Report,
}

/// How to read files, where their names and content do not say.
#[derive(clap::Args)]
pub struct Reading {
    /// The language, if the name and content do not tell
    #[arg(long, value_parser = language_id())]
    language: Option<LanguageId>,
    /// Whose sizes and alignment to follow [default: ibm]
    #[arg(long, value_parser = keyword::<Dialect>(Dialect::ALL))]
    dialect: Option<Dialect>,
    /// utf-8, utf-16le, utf-16be, windows-1252, shift-jis, or an EBCDIC code page: 037, 273, 277,
    /// 297, 500, 1047, 1140
    #[arg(long)]
    encoding: Option<Encoding>,
    /// The columns that hold code: fixed, free, or a pair such as 2-72
    #[arg(long, value_name = "COLUMNS")]
    margins: Option<Columns>,
    /// The columns between tab stops
    #[arg(long, value_name = "N")]
    tab_width: Option<NonZeroU8>,
}

impl From<Reading> for ReadSettings {
    fn from(Reading { language, dialect, encoding, margins, tab_width }: Reading) -> Self {
        Self { language, encoding, margins, tab_width, dialect }
    }
}

#[derive(Serialize)]
struct Files<'a> {
    files: Vec<File<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    language: &'a LanguageId,
    encoding: Encoding,
    problems: &'a [Problem],
    items: Vec<Item<'a>>,
}

#[derive(Serialize)]
struct Item<'a> {
    name: Option<&'a str>,
    kind: EntryKind,
    level: u16,
    line: u32,
    /// The included file that `line` is in.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    /// The table that a column belongs to, where another has been listed since.
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'a str>,
    offset: Option<u64>,
    size: Option<u64>,
    occurs: u64,
    #[serde(rename = "type")]
    data_type: Option<&'a DataType>,
}

pub fn run(args: Args, session: &mut Session) -> Result<Exit> {
    let settings = args.reading.into();
    let (mut read, mut exit) = (Vec::new(), Exit::Done);
    for result in
        workspace::layouts(session.anchor.as_deref(), &args.files, &args.include, &settings)
    {
        match result {
            Ok(file) => read.push(file),
            Err(error) => {
                complain(Severity::Error, &error);
                exit = Exit::CouldNotRun;
            }
        }
    }
    let files =
        Files { files: read.iter().map(|(document, layout)| file(document, layout)).collect() };
    session.out.report(args.report, &files, |out| {
        read.iter().try_for_each(|(document, layout)| write_text(out, document, layout))
    })?;
    let has_problems = read.iter().any(|(_, layout)| !layout.problems.is_empty());
    Ok(if exit == Exit::Done { Exit::from_answer(!has_problems) } else { exit })
}

/// Each entry, with its group's name where their order does not show it, as after `ALTER TABLE`.
fn entries(layout: &Layout) -> impl Iterator<Item = (&Entry, Option<&str>)> {
    let mut last_record = 0;
    layout.entries.iter().zip(0..).map(move |(entry, index)| {
        if entry.parent.is_none() && entry.kind == EntryKind::Group {
            last_record = index;
        }
        let earlier = entry.parent.filter(|parent| *parent < last_record);
        (entry, earlier.and_then(|at| Some(layout.entries.get(at as usize)?.name.as_str())))
    })
}

fn file<'a>(document: &'a Document, layout: &'a Layout) -> File<'a> {
    let item = |(entry, group): (&'a Entry, Option<&'a str>)| Item {
        name: Some(entry.name.as_str()).filter(|name| !name.is_empty()),
        kind: entry.kind,
        level: entry.level,
        line: entry.line,
        file: entry
            .member
            .and_then(|at| layout.members.get(usize::from(at)))
            .map(|path| path.display().to_string()),
        group,
        offset: entry.offset,
        size: entry.size,
        occurs: entry.occurs,
        data_type: entry.data_type.as_ref(),
    };
    File {
        path: document.name(),
        language: &document.language.conventions().id,
        encoding: document.source.encoding(),
        problems: &layout.problems,
        items: entries(layout).map(item).collect(),
    }
}

fn write_text(out: &mut Output, document: &Document, layout: &Layout) -> Result<()> {
    let name = document.name();
    let about =
        format!("  {}, {}", document.language.conventions().title, document.source.encoding());
    out.parts(&[(Tone::Strong, &name), (Tone::Faint, &about)])?;
    let rows = entries(layout).map(|(entry, group)| {
        let group = group.map(|group| format!("{group}.")).unwrap_or_default();
        let indent = "  ".repeat(layout.ancestors(entry).count());
        let occurs = if entry.occurs == 1 { String::new() } else { entry.occurs.to_string() };
        [
            entry.line.to_string(),
            format!("{indent}{:02} {group}{}", entry.level, entry.name),
            or_dash(entry.offset),
            or_dash(entry.size),
            occurs,
            entry.written.to_string(),
        ]
    });
    out.table([">Line", "Name", ">Offset", ">Size", ">Occurs", "Type"], rows)?;
    for Problem { line, message, hint, .. } in &layout.problems {
        let place = format!("{name}:{line}: ");
        let error = (Tone::Finding(Severity::Error), "error");
        out.parts(&[(Tone::Strong, &place), error, (Tone::Plain, ": "), (Tone::Plain, message)])?;
        hint.iter()
            .try_for_each(|hint| out.parts(&[(Tone::Faint, "  hint: "), (Tone::Plain, hint)]))?;
    }
    out.line("")
}
