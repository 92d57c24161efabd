mod editing;
mod including;
mod properties;
mod reading;

use std::path::Path;

use super::C;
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
    let input = Input { path: Path::new("main.h"), source: &source, settings: &settings, members };
    act(&input, &C.read(&input))
}

fn with<T>(text: &str, act: impl FnOnce(&Input, &Layout) -> T) -> T {
    with_library(text, &[], act)
}

/// `name@offset+size`, with `*occurs`, and then `!line` for each problem. A field that is not a
/// data item is in parentheses.
fn outline(layout: &Layout) -> String {
    let known = |number: Option<u64>| number.map_or("?".into(), |number| number.to_string());
    let entries = layout.entries.iter().map(|entry| {
        let occurs = if entry.occurs == 1 { String::new() } else { format!("*{}", entry.occurs) };
        let text = format!("{}@{}+{}{occurs}", entry.name, known(entry.offset), known(entry.size));
        if entry.data_type.is_some() && !entry.is_item { format!("({text})") } else { text }
    });
    let problems = layout.problems.iter().map(|problem| format!("!{}", problem.line));
    entries.chain(problems).collect::<Vec<_>>().join(" ")
}

/// Each case is a text and its outline.
#[track_caller]
fn check_with(library: &[(&str, &str)], cases: &[(&str, &str)]) {
    let found = |text| with_library(text, library, |_, layout| outline(layout));
    let wrong = cases.iter().filter(|(text, expected)| found(text) != *expected);
    let wrong: Vec<_> = wrong.map(|(text, expected)| (text, found(text), expected)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn index_of(layout: &Layout, name: &str) -> usize {
    layout.entries.iter().position(|entry| entry.name == name).unwrap()
}
