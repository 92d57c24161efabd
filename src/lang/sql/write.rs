//! A record as CREATE TABLE statements that Db2, PostgreSQL and SQLite all take.

use super::column::Declaration;
use super::words::{quote, spell};
use crate::lang::{Record, RecordField};
use crate::model::{Category, Error, Result};

/// What SPUFI and DSNTEP2 read of a line.
const WIDTH: usize = 72;
const INDENT: &str = "    ";

struct Table<'a> {
    name: String,
    description: &'a str,
    /// Columns that repeat the key of the parent table.
    inherited: Vec<&'a RecordField>,
    fields: Vec<&'a RecordField>,
    key: Vec<&'a RecordField>,
    alternate_keys: Vec<Vec<&'a RecordField>>,
    parent: Option<&'a str>,
}

pub fn write_record(record: &Record) -> Result<String> {
    let fields_named = |names: &[String]| -> Result<Vec<&RecordField>> {
        let field = |name: &String| {
            let found = record.fields.iter().find(|field| field.name.eq_ignore_ascii_case(name));
            found.ok_or_else(|| Error::invalid(format!("the key {name} is not in {}", record.name)))
        };
        names.iter().map(field).collect()
    };
    let (many, single): (Vec<_>, Vec<_>) = record.fields.iter().partition(|field| field.occurs > 1);
    let key = fields_named(&record.key)?;
    let is_single = |key: &[&RecordField]| key.iter().all(|field| field.occurs <= 1);
    if single.is_empty() || !is_single(&key) || (key.is_empty() && !many.is_empty()) {
        return Err(Error::refused(format!(
            "{} has no single-valued key for its table",
            record.name
        ))
        .hint("give the group a key of single-valued members"));
    }
    let mut tables = vec![Table {
        name: record.name.clone(),
        description: &record.description,
        inherited: Vec::new(),
        fields: single,
        key: key.clone(),
        alternate_keys: Vec::new(),
        parent: None,
    }];
    // The value is part of a child's key: a sequence number would be a column with no element.
    tables.extend(many.into_iter().map(|field| Table {
        name: format!("{}_{}", record.name, field.name),
        description: "",
        inherited: key.clone(),
        fields: vec![field],
        key: [&key[..], &[field]].concat(),
        alternate_keys: Vec::new(),
        parent: Some(&record.name),
    }));
    for names in record.alternate_keys.iter().filter(|names| !names.is_empty()) {
        let key = fields_named(names)?;
        let holds_key = |table: &&mut Table| {
            key.iter().all(|field| has(&table.fields, field) || has(&table.inherited, field))
        };
        let table = tables.iter_mut().find(holds_key).ok_or_else(|| {
            Error::refused(format!("the alternate key {} spans two tables", names.join(", ")))
                .hint("keep a multi-valued member apart from the others")
        })?;
        table.alternate_keys.push(key);
    }
    Ok(tables.iter().map(Table::write).collect::<Result<Vec<_>>>()?.join("\n"))
}

fn has(fields: &[&RecordField], wanted: &RecordField) -> bool {
    fields.iter().any(|field| field.name == wanted.name)
}

impl Table<'_> {
    fn write(&self) -> Result<String> {
        let columns = || self.inherited.iter().chain(&self.fields);
        let width = columns().map(|field| spell(&field.name).chars().count()).max().unwrap_or(0);
        let columns = columns().map(|field| self.column(field, width));
        let mut elements = columns.collect::<Result<Vec<_>>>()?;
        let constraint = |words: Vec<String>| fill(INDENT, &INDENT.repeat(2), words);
        if !self.key.is_empty() {
            elements.push(constraint(list("PRIMARY KEY", names(&self.key))));
        }
        let others = self.alternate_keys.iter().filter(|key| names(key) != names(&self.key));
        elements.extend(others.map(|key| constraint(list("UNIQUE", names(key)))));
        if let Some(parent) = self.parent {
            let from = list("FOREIGN KEY", names(&self.inherited));
            let to = list(&format!("REFERENCES {}", spell(parent)), names(&self.inherited));
            elements.push(constraint([from, to, vec!["ON DELETE CASCADE".into()]].concat()));
        }
        elements.extend(self.fields.iter().filter_map(|field| check(field)).map(constraint));
        let (comment, name) = (comment("", self.description), spell(&self.name));
        Ok(format!("{comment}CREATE TABLE {name} (\n{}\n);\n", elements.join(",\n")))
    }

    /// Db2 wants the columns of every key to be NOT NULL.
    fn column(&self, field: &RecordField, width: usize) -> Result<String> {
        let read = Declaration::read(&field.declaration).map_err(|error| error.at(&field.name))?;
        let is_inherited = has(&self.inherited, field);
        let (text, description) = match is_inherited {
            true => (read.representation.written.as_str(), ""),
            false => (&field.declaration[read.type_span.start..read.end], &*field.description),
        };
        let is_key = has(&self.key, field) || self.alternate_keys.iter().any(|key| has(key, field));
        let mut words = vec![format!("{:width$}", spell(&field.name)), text.into()];
        words.extend((is_inherited || (is_key && !read.is_not_null)).then(|| "NOT NULL".into()));
        Ok(comment(INDENT, description) + &fill(INDENT, &INDENT.repeat(2), words))
    }
}

fn names(fields: &[&RecordField]) -> Vec<String> {
    fields.iter().map(|field| spell(&field.name)).collect()
}

/// `head (a, b)`, in the pieces between which a line may break.
fn list(head: &str, members: Vec<String>) -> Vec<String> {
    let last = members.len().saturating_sub(1);
    let members = members.into_iter().enumerate().map(|(at, member)| {
        format!("{}{member}{}", if at == 0 { "(" } else { "" }, if at == last { ")" } else { "," })
    });
    std::iter::once(head.to_owned()).chain(members).collect()
}

fn check(field: &RecordField) -> Option<Vec<String>> {
    let is_numeric = matches!(field.data_type.category, Category::Number | Category::Float);
    let literal = |value: &str| {
        let is_plain = value.chars().all(|next| next.is_ascii_digit() || "+-.".contains(next));
        let is_number = is_numeric && is_plain && value.parse::<f64>().is_ok();
        if is_number { value.to_owned() } else { quote(value, "'", "'") }
    };
    let name = spell(&field.name);
    let (mut tests, mut singles) = (Vec::new(), Vec::new());
    for value in field.conditions.iter().flat_map(|condition| &condition.values) {
        match value.split_once(" thru ") {
            Some((low, high)) => tests.push(vec![
                format!("{name} BETWEEN"),
                literal(low),
                format!("AND {}", literal(high)),
            ]),
            None => singles.push(literal(value)),
        }
    }
    if !singles.is_empty() {
        tests.insert(0, list(&format!("{name} IN"), singles));
    }
    let mut words = tests.join(&"OR".to_owned());
    words.first_mut()?.insert_str(0, "CHECK (");
    words.last_mut()?.push(')');
    Some(words)
}

/// SQLite has no COMMENT ON, so descriptions are comments. Line ends and control characters in
/// them become blanks.
fn comment(indent: &str, text: &str) -> String {
    let words = text.split(|next: char| next.is_whitespace() || next.is_control());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
    let start = format!("{indent}-- ");
    if words.is_empty() { String::new() } else { fill(&start, &start, words) + "\n" }
}

/// Lines of words, which leave room for a comma.
fn fill(first: &str, later: &str, words: Vec<String>) -> String {
    let (mut text, mut used) = (first.to_owned(), first.len());
    for (at, word) in words.iter().enumerate() {
        let length = word.chars().count();
        if at > 0 && used + 1 + length >= WIDTH {
            text.extend(["\n", later]);
            used = later.len();
        } else if at > 0 {
            text.push(' ');
            used += 1;
        }
        text.push_str(word);
        used += length;
    }
    text
}
