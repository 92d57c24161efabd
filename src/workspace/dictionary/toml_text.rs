//! The dictionary as TOML: one table for each entry, and one line for each setting.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::{Spanned, Table, Value};

use crate::ifd::toml_file;
use crate::model::{Error, Export, Format, Placed, Result, WordOrder};

/// A longer list has a line for each of its items.
const WIDTH: usize = 100;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default, rename = "format")]
    _format: Format<1>,
    order: Option<WordOrder>,
    #[serde(default)]
    word: Vec<Spanned<Table>>,
    #[serde(default)]
    class: Vec<Spanned<Table>>,
    #[serde(default)]
    element: Vec<Spanned<Table>>,
    #[serde(default)]
    group: Vec<Spanned<Table>>,
    #[serde(default)]
    waiver: Vec<Spanned<Table>>,
    #[serde(default)]
    r#type: Vec<Spanned<Table>>,
    #[serde(default)]
    relationship: Vec<Spanned<Table>>,
    #[serde(default)]
    entry: Vec<Spanned<Table>>,
}

/// By its ending, or else by its first line of substance.
pub fn is_toml(name: &str, text: &str) -> bool {
    let ending = name.rsplit('.').next().unwrap_or_default().to_lowercase();
    let first = text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
    match ending.as_str() {
        "toml" => true,
        "csv" | "tsv" => false,
        _ => first.is_some_and(|line| line.starts_with("[[") || line.parse::<Table>().is_ok()),
    }
}

/// An entry that makes no sense is one of the problems. Text that is not TOML is the error.
pub fn read(text: &str, problems: &mut Vec<Placed<Error>>) -> Result<Export, Placed<Error>> {
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line_of = |at: usize| line_ends.partition_point(|end| *end < at) + 1;
    let file: File = toml_file::parse(text)?;
    Ok(Export {
        order: file.order,
        words: entries(file.word, &line_of, problems),
        classes: entries(file.class, &line_of, problems),
        elements: entries(file.element, &line_of, problems),
        groups: entries(file.group, &line_of, problems),
        waivers: entries(file.waiver, &line_of, problems),
        types: entries(file.r#type, &line_of, problems),
        relationships: entries(file.relationship, &line_of, problems),
        entries: entries(file.entry, &line_of, problems),
    })
}

fn entries<T: DeserializeOwned>(
    tables: Vec<Spanned<Table>>,
    line_of: &impl Fn(usize) -> usize,
    problems: &mut Vec<Placed<Error>>,
) -> Vec<Placed<T>> {
    let mut entries = Vec::new();
    for table in tables {
        let (line, mut table) = (line_of(table.span().start), table.into_inner());
        quote_dates(&mut table);
        match table.try_into() {
            Ok(entry) => entries.push(Placed(line, entry)),
            Err(cause) => problems.push(Placed(line, Error::invalid(cause.message().trim()))),
        }
    }
    entries
}

fn quote_dates(table: &mut Table) {
    for (_, value) in table.iter_mut() {
        match value {
            Value::Datetime(moment) => *value = Value::String(moment.to_string()),
            Value::Table(inner) => quote_dates(inner),
            _ => {}
        }
    }
}

pub fn write(export: &Export) -> Result<String> {
    let mut text =
        String::from("# An ndd dictionary. Read it in with: ndd import FILE\nformat = 1\n");
    text.extend(export.order.map(|order| format!("order = \"{order}\"\n")));
    write_entries(&mut text, "word", &export.words)?;
    write_entries(&mut text, "class", &export.classes)?;
    write_entries(&mut text, "element", &export.elements)?;
    write_entries(&mut text, "group", &export.groups)?;
    write_entries(&mut text, "waiver", &export.waivers)?;
    write_entries(&mut text, "type", &export.types)?;
    write_entries(&mut text, "relationship", &export.relationships)?;
    write_entries(&mut text, "entry", &export.entries)?;
    Ok(text)
}

fn write_entries(text: &mut String, kind: &str, entries: &[Placed<impl Serialize>]) -> Result<()> {
    for Placed(_, entry) in entries {
        text.push_str(&format!("\n[[{kind}]]\n"));
        write_settings(text, "", &Table::try_from(entry).map_err(Error::failed)?);
    }
    Ok(())
}

/// A table inside an entry becomes dotted keys: `templates.c = "..."`.
fn write_settings(text: &mut String, path: &str, table: &Table) {
    for (key, value) in table {
        let key = format!("{path}{}", toml_edit::Key::new(key.as_str()));
        match value {
            Value::Table(inner) => write_settings(text, &format!("{key}."), inner),
            Value::Array(items) if key.len() + value.to_string().len() > WIDTH => {
                let items: String = items.iter().map(|item| format!("    {item},\n")).collect();
                text.push_str(&format!("{key} = [\n{items}]\n"));
            }
            _ => text.push_str(&format!("{key} = {value}\n")),
        }
    }
}
