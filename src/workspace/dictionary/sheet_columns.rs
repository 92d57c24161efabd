//! The columns of a spreadsheet, and how a cell stands for a setting of an entry.

use serde_json::{Value, json};

use crate::lang::LANGUAGES;
use crate::model::{Error, Result, yes_or_no};

#[derive(Clone, Debug)]
pub struct Column {
    pub title: String,
    /// The setting's place in an entry, as a JSON pointer.
    pub pointer: String,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Text that cannot be taken away, so that an empty cell says nothing.
    Fixed,
    Text,
    /// A number that cannot be taken away.
    Count,
    Number,
    Flag,
    List,
    /// One `VALUE = meaning` on each line of the cell.
    Codes,
}

/// What else people call a column.
const OTHER_TITLES: &[(&str, &str)] = &[
    ("element", "name"),
    ("elementname", "name"),
    ("dataelement", "name"),
    ("datatype", "type"),
    ("length", "size"),
    ("decimals", "scale"),
    ("sign", "signed"),
    ("sizetype", "sizeunit"),
    ("shortdescription", "description"),
    ("standardabbreviation", "abbreviation"),
    ("otherabbreviations", "others"),
];

/// The first names the row.
pub fn word_columns() -> Vec<Column> {
    use Kind::*;
    columns(&[
        ("word", Fixed),
        ("abbreviation", Text),
        ("others", List),
        ("group", Text),
        ("description", Text),
    ])
}

/// The first names the row.
pub fn element_columns() -> Vec<Column> {
    use Kind::*;
    let mut all = columns(&[
        ("name", Fixed),
        ("status", Fixed),
        ("version", Count),
        ("type", Fixed),
        ("size", Count),
        ("scale", Number),
        ("signed", Flag),
        ("varying", Flag),
        ("description", Text),
        ("long_description", Text),
        ("aliases", List),
        ("keywords", List),
        ("codes", Codes),
        ("formula", Text),
        ("default", Text),
        ("range_low", Text),
        ("range_high", Text),
        ("occurs", Text),
        ("screen_format", Text),
        ("report_format", Text),
        ("size_unit", Text),
        ("precision", Text),
        ("rounded", Flag),
        ("justification", Text),
        ("successor", Fixed),
        ("mnemonic", Fixed),
    ]);
    all.extend(LANGUAGES.iter().map(|language| {
        let id = &language.conventions().id;
        Column { title: format!("{id}_template"), pointer: format!("/templates/{id}"), kind: Text }
    }));
    all
}

fn columns(titles: &[(&str, Kind)]) -> Vec<Column> {
    let column = |(title, kind): &(&str, Kind)| Column {
        title: (*title).to_owned(),
        pointer: format!("/{title}"),
        kind: *kind,
    };
    titles.iter().map(column).collect()
}

/// Letter case, spaces and punctuation do not count.
fn plain(title: &str) -> String {
    let plain: String =
        title.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
    OTHER_TITLES
        .iter()
        .find(|(other, _)| *other == plain)
        .map_or(plain, |(_, usual)| (*usual).to_owned())
}

impl Column {
    pub fn is_titled(&self, title: &str) -> bool {
        plain(title) == plain(&self.title)
    }

    /// Whether a title that is no column's looks like a slip for this one.
    pub fn is_near(&self, title: &str) -> bool {
        strsim::damerau_levenshtein(&plain(title), &plain(&self.title)) == 1
            && plain(title).len() > 3
    }

    pub fn cell(&self, entry: &Value) -> String {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let code = |pair: &Value| {
            let value = text(&pair[0]);
            let is_plain = value.trim() == value && !value.contains(['=', '\'']);
            format!(
                "{} = {}",
                if is_plain { value } else { format!("'{}'", value.replace('\'', "''")) },
                text(&pair[1])
            )
        };
        match entry.pointer(&self.pointer) {
            None => String::new(),
            Some(Value::Bool(is_so)) => if *is_so { "yes" } else { "no" }.to_owned(),
            Some(Value::Array(pairs)) if self.kind == Kind::Codes => {
                pairs.iter().map(code).collect::<Vec<_>>().join("\n")
            }
            Some(Value::Array(items)) => items.iter().map(text).collect::<Vec<_>>().join(", "),
            Some(value) => text(value),
        }
    }

    /// Puts a cell into an entry. An empty one takes the setting away, where that can be.
    pub fn set(&self, entry: &mut Value, cell: &str) -> Result<()> {
        let value = match self.kind {
            Kind::Fixed | Kind::Count if cell.is_empty() => return Ok(()),
            Kind::Fixed | Kind::Text => json!(cell),
            Kind::Number if cell.is_empty() => json!(0),
            Kind::Count | Kind::Number => json!(whole_number(cell)?),
            Kind::Flag => json!(!cell.is_empty() && yes_or_no(cell)?),
            Kind::List => {
                cell.split([',', '\n']).map(str::trim).filter(|item| !item.is_empty()).collect()
            }
            Kind::Codes => cell
                .lines()
                .filter(|line| !line.trim().is_empty())
                .map(code)
                .collect::<Result<_>>()?,
        };
        *self.pointer.split('/').skip(1).fold(entry, |inner, key| &mut inner[key]) = value;
        Ok(())
    }
}

/// A spreadsheet may show 35 as 35.00 or 35,0. Three zeros could be thousands, and are refused.
fn whole_number(cell: &str) -> Result<i64> {
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| cell.strip_suffix(zeros));
    whole.unwrap_or(cell).parse().map_err(|_| {
        Error::invalid(format!("'{cell}' is not a whole number")).hint("use digits alone")
    })
}

fn code(line: &str) -> Result<Value> {
    let line = line.trim_start();
    let parts = match line.strip_prefix('\'') {
        Some(quoted) => quoted.replace("''", "\0").split_once('\'').and_then(|(value, rest)| {
            Some((
                value.replace('\0', "'"),
                rest.trim_start().strip_prefix('=')?.replace('\0', "''"),
            ))
        }),
        None => line
            .split_once('=')
            .map(|(value, meaning)| (value.trim().to_owned(), meaning.to_owned())),
    };
    let (value, meaning) = parts.ok_or_else(|| {
        Error::invalid(format!("'{line}' is not a code"))
            .hint("put one on each line of the cell, as: A = active")
    })?;
    Ok(json!([value, meaning.trim()]))
}
