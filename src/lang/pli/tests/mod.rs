mod editing;
mod including;
mod properties;
mod reading;

use std::path::Path;

use super::Pli;
use crate::lang::library::Library;
use crate::lang::{Input, Language};
use crate::model::{Layout, ReadSettings};
use crate::text::Source;

fn with_library<T>(
    text: &str,
    library: &[(&str, &str)],
    act: impl FnOnce(&Input, &Layout) -> T,
) -> T {
    let (source, settings) = (Source::new(text), ReadSettings::default());
    let members = &Library(library);
    let input = Input { path: Path::new("MAIN"), source: &source, settings: &settings, members };
    act(&input, &Pli.read(&input))
}

fn with<T>(text: &str, act: impl FnOnce(&Input, &Layout) -> T) -> T {
    with_library(text, &[], act)
}

/// `NAME@offset+size`, with `*occurs`, and then `!line` for each problem.
fn outline(layout: &Layout) -> String {
    let known = |number: Option<u64>| number.map_or("?".into(), |number| number.to_string());
    let entries = layout.entries.iter().map(|entry| {
        let occurs = if entry.occurs == 1 { String::new() } else { format!("*{}", entry.occurs) };
        format!("{}@{}+{}{occurs}", entry.name, known(entry.offset), known(entry.size))
    });
    let problems = layout.problems.iter().map(|problem| format!("!{}", problem.line));
    entries.chain(problems).collect::<Vec<_>>().join(" ")
}

fn index_of(layout: &Layout, name: &str) -> usize {
    layout.entries.iter().position(|entry| entry.name == name).unwrap()
}

/// Each line with a sequence number in columns 73 to 80.
fn numbered(text: &str) -> String {
    text.lines().zip(1..).map(|(line, number)| format!("{line:<72}{number:07}0\n")).collect()
}
