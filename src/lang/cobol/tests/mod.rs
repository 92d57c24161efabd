//! Cases as data, and what they share: files in memory, and GnuCOBOL as a second opinion.

mod copying;
mod editing;
mod properties;
mod reading;
mod writing;

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use super::Cobol;
use crate::lang::{Include, Input, Language, Member, Members};
use crate::model::{Error, Layout, ReadSettings, Result};
use crate::text::Source;

type Files<'a> = &'a [(&'a str, &'a str)];

struct InMemory<'a>(Files<'a>);

impl Members for InMemory<'_> {
    fn find(&self, include: &Include, _from: &Path) -> Result<Option<Arc<Member>>> {
        let wanted = include.member.trim_end_matches(".cpy");
        match self.0.iter().find(|(name, _)| *name == wanted) {
            Some((name, text)) => Ok(Some(Arc::new(Member {
                path: name.into(),
                source: Source::new(fixed(text)),
                settings: ReadSettings::default(),
            }))),
            None if include.is_system => Ok(None),
            None => Err(Error::invalid(format!("{wanted} is not there"))),
        }
    }
}

/// Puts each line in area A, except that one after `|` starts in column 1.
fn fixed(text: &str) -> String {
    let place = |line: &str| {
        line.strip_prefix('|').map_or(format!("       {line}\n"), |line| format!("{line}\n"))
    };
    text.lines().map(place).collect()
}

fn with_input<T>(text: &str, members: Files, work: impl FnOnce(&Input, &Layout) -> T) -> T {
    let (source, settings) = (Source::new(text), ReadSettings::default());
    let input = Input {
        path: Path::new("MAIN"),
        source: &source,
        settings: &settings,
        members: &InMemory(members),
    };
    work(&input, &Cobol.read(&input))
}

/// Each entry as `NAME offset+size`, with `*` on a data item, then each problem as `!line`.
fn summary(layout: &Layout) -> String {
    let known = |number: Option<u64>| number.map_or("?".to_owned(), |number| number.to_string());
    let entries = layout.entries.iter().map(|entry| {
        let mark = if entry.is_item { "*" } else { "" };
        format!("{}{mark} {}+{}", entry.name, known(entry.offset), known(entry.size))
    });
    let problems = layout.problems.iter().map(|problem| format!("!{}", problem.line));
    entries.chain(problems).collect::<Vec<_>>().join(", ")
}

/// What cobc prints for a program that it must accept.
fn cobc(option: &str, program: &str, members: Files) -> String {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("main.cbl"), program).unwrap();
    for (name, text) in members {
        std::fs::write(directory.path().join(format!("{name}.cpy")), fixed(text)).unwrap();
    }
    let output =
        Command::new("cobc").args([option, "main.cbl"]).current_dir(&directory).output().unwrap();
    assert!(output.status.success(), "{program}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_inside_margins(text: &str) {
    assert!(text.lines().all(|line| line.chars().count() <= 72), "{text}");
}
