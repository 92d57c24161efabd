//! Words and elements as CSV: written for a spreadsheet, and read as one saves it.

use csv::{ReaderBuilder, StringRecord};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::sheet_columns::{Column, element_columns, word_columns};
use crate::model::{
    Amendment, Definition, Element, ElementEntry, ElementName, Error, Export, Placed, Provenance,
    Result, Word, WordEntry,
};
use crate::naming::Vocabulary;

/// How far down the header is looked for, under titles and notes.
const ROWS_ABOVE_HEADER: usize = 20;
/// A cell that begins with one of these is a formula to a spreadsheet.
const FORMULA_MARKS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub fn write_words(vocabulary: &Vocabulary) -> Result<String> {
    write(&word_columns(), vocabulary.glossary().words.iter().map(word_row))
}

pub fn write_elements(elements: &[Element], vocabulary: &Vocabulary) -> Result<String> {
    write(&element_columns(), elements.iter().map(|element| element_row(element, vocabulary)))
}

/// It begins with a byte-order mark, without which Excel takes UTF-8 for the local code page.
fn write(columns: &[Column], rows: impl Iterator<Item = Value>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::from("\u{feff}"));
    writer.write_record(columns.iter().map(|column| &column.title)).map_err(Error::failed)?;
    for row in rows {
        writer
            .write_record(columns.iter().map(|column| guarded(column.cell(&row))))
            .map_err(Error::failed)?;
    }
    String::from_utf8(writer.into_inner().map_err(Error::failed)?).map_err(Error::failed)
}

/// Blanks at its edges need the guard too, since an unguarded cell is trimmed.
fn needs_guard(cell: &str) -> bool {
    let bare = cell.trim_start_matches('\'');
    bare.starts_with(FORMULA_MARKS) || bare.trim() != bare
}

fn guarded(cell: String) -> String {
    if needs_guard(&cell) { format!("'{cell}") } else { cell }
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell.trim())
}

fn word_row(word: &Word) -> Value {
    json!(WordEntry::from(word.clone()))
}

/// All that an element has, and `null` where its class would otherwise fill the empty cell.
fn element_row(element: &Element, vocabulary: &Vocabulary) -> Value {
    let Element { name, mnemonic, status, successor, version, definition, .. } = element;
    let own = Amendment::between(&Definition::default(), definition);
    let mut row = json!(ElementEntry {
        name: name.clone(),
        mnemonic: Some(mnemonic.clone()).filter(|own| *own != vocabulary.mnemonic(name)),
        status: Some(*status),
        successor: successor.clone(),
        settings: Amendment {
            value_type: Some(definition.attributes.value_type),
            size: Some(definition.attributes.size),
            ..own
        },
        origin: Provenance { version: Some(*version), ..Provenance::default() },
        inherit: None,
        change: None,
    });
    overlay(&mut row, json!(Amendment::between(&vocabulary.defaults_for(name).into(), definition)));
    row
}

fn overlay(under: &mut Value, over: Value) {
    match over {
        Value::Object(fields) => {
            fields.into_iter().for_each(|(key, value)| overlay(&mut under[key], value))
        }
        value => *under = value,
    }
}

/// The rows under a header.
pub struct Sheet {
    /// Those of the header that mean something, each with its position. The first names the row.
    columns: Vec<(usize, Column)>,
    width: usize,
    /// Where a semicolon parts the cells, it is because the comma is the decimal point.
    has_decimal_commas: bool,
    rows: Vec<Placed<StringRecord>>,
}

impl Sheet {
    /// The delimiter and the header are those with which the most titles are known.
    pub fn read(text: &str) -> Result<Self> {
        let records = |delimiter| {
            ReaderBuilder::new()
                .delimiter(delimiter)
                .has_headers(false)
                .flexible(true)
                .from_reader(text.as_bytes())
                .into_records()
                .map_while(|record| record.ok())
        };
        let mut best: Option<(_, _, _, Vec<_>)> = None;
        for delimiter in *b",;\t|" {
            for (at, record) in records(delimiter).take(ROWS_ABOVE_HEADER).enumerate() {
                let found = known_columns(&record);
                if found.len() > best.as_ref().map_or(0, |best| best.3.len()) {
                    best = Some((delimiter, at, record, found));
                }
            }
        }
        let (delimiter, at, header, columns) = best.ok_or_else(|| {
            Error::invalid("no row is a header with a column 'name' or 'word'")
                .hint("see the columns with: ndd export --format csv")
        })?;
        check_header(&header, &columns)?;
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let placed = |record: StringRecord| {
            // A record's position is where the one before it ended, above any empty lines.
            let start = record.position().map_or(0, |position| position.byte() as usize);
            let blank = text.bytes().skip(start).take_while(|byte| *byte == b'\n').count();
            Placed(line_ends.partition_point(|end| *end < start + blank) + 1, record)
        };
        let is_data = |record: &StringRecord| {
            *record != header && record.iter().any(|cell| !cell.trim().is_empty())
        };
        let rows: Vec<_> = records(delimiter).skip(at + 1).filter(is_data).map(placed).collect();
        if let Some(Placed(line, last)) = rows.last() {
            check_closed(text, last).map_err(|error| error.at(format!("line {line}")))?;
        }
        Ok(Self { columns, width: header.len(), has_decimal_commas: delimiter == b';', rows })
    }

    pub fn has_elements(&self) -> bool {
        self.columns.first().is_some_and(|(_, column)| column.title == "name")
    }

    /// An entry for each row. That of an element that exists holds only the cells that differ from
    /// its export, so that a sheet with few columns changes few things.
    pub fn entries(
        &self,
        elements: &[Element],
        vocabulary: &Vocabulary,
        problems: &mut Vec<Placed<Error>>,
    ) -> Export {
        let elements: FxHashMap<&ElementName, &Element> =
            elements.iter().map(|element| (&element.name, element)).collect();
        if self.has_elements() {
            let entry = |name: ElementName, row: &StringRecord| {
                let old = elements.get(&name).map(|old| element_row(old, vocabulary));
                self.fill(json!({ "name": name }), old.as_ref(), row)
            };
            Export { elements: self.each_row(entry, problems), ..Export::default() }
        } else {
            let entry = |name: ElementName, row: &StringRecord| {
                let old = vocabulary.word(name.as_str()).map(word_row);
                self.fill(old.clone().unwrap_or_else(|| json!({ "word": name })), old.as_ref(), row)
            };
            Export { words: self.each_row(entry, problems), ..Export::default() }
        }
    }

    fn each_row<T: DeserializeOwned>(
        &self,
        entry: impl Fn(ElementName, &StringRecord) -> Result<Value>,
        problems: &mut Vec<Placed<Error>>,
    ) -> Vec<Placed<T>> {
        let read = |row: &StringRecord| {
            if row.iter().skip(self.width).any(|cell| !cell.trim().is_empty()) {
                return Err(Error::invalid("the row has more cells than the header")
                    .hint("put a cell that holds the delimiter in quotes"));
            }
            let name = self.columns.first().and_then(|(at, _)| row.get(*at)).unwrap_or_default();
            let name: ElementName =
                name.split_whitespace().collect::<Vec<_>>().join(" ").parse()?;
            let entry = entry(name.clone(), row)
                .and_then(|entry| serde_json::from_value(entry).map_err(Error::invalid));
            entry.map_err(|error| error.at(name))
        };
        let mut entries = Vec::new();
        for Placed(line, row) in &self.rows {
            match read(row) {
                Ok(entry) => entries.push(Placed(*line, entry)),
                Err(error) => problems.push(Placed(*line, error)),
            }
        }
        entries
    }

    fn fill(&self, mut entry: Value, old: Option<&Value>, row: &StringRecord) -> Result<Value> {
        for (at, column) in self.columns.iter().skip(1) {
            let cell = unguarded(row.get(*at).unwrap_or_default());
            if cell != old.map(|old| column.cell(old)).unwrap_or_default() {
                let is_bound = self.has_decimal_commas && column.title.starts_with("range_");
                let pointed = is_bound.then(|| cell.replacen(',', ".", 1));
                let pointed = pointed.filter(|number| number.parse::<f64>().is_ok());
                let cell = pointed.as_deref().unwrap_or(cell);
                column.set(&mut entry, cell).map_err(|error| error.at(&column.title))?;
            }
        }
        Ok(entry)
    }
}

/// Those of elements or of words, whichever it has more of; none without the one that names a row.
fn known_columns(header: &StringRecord) -> Vec<(usize, Column)> {
    let found = [word_columns(), element_columns()].map(|columns| {
        let position = |column: &Column| header.iter().position(|title| column.is_titled(title));
        let has_name = columns.first().and_then(position).is_some();
        columns
            .into_iter()
            .filter(|_| has_name)
            .filter_map(|column| Some((position(&column)?, column)))
            .collect::<Vec<_>>()
    });
    found.into_iter().max_by_key(Vec::len).unwrap_or_default()
}

/// A column of the user's own is passed over, unless that would lose what was meant for one of ours.
fn check_header(header: &StringRecord, known: &[(usize, Column)]) -> Result<()> {
    let all = [word_columns(), element_columns()].concat();
    for (_, title) in
        header.iter().enumerate().filter(|(at, _)| known.iter().all(|(known, _)| known != at))
    {
        if known.iter().any(|(_, column)| column.is_titled(title)) {
            return Err(Error::invalid(format!("the header has the column '{title}' twice"))
                .hint("keep one of the two"));
        }
        let is_missing =
            |column: &&Column| known.iter().all(|(_, known)| known.title != column.title);
        if let Some(meant) = all.iter().filter(is_missing).find(|column| column.is_near(title)) {
            return Err(Error::invalid(format!("'{title}' is not a column")).hint(format!(
                "call it {}, or something quite different if it is your own",
                meant.title
            )));
        }
    }
    Ok(())
}

/// A quote that is never closed swallows all rows after it into the last cell.
fn check_closed(text: &str, last: &StringRecord) -> Result<()> {
    let start = last.position().map_or(0, |position| position.byte() as usize);
    let quotes = text.bytes().skip(start).filter(|byte| *byte == b'"').count();
    match quotes % 2 == 1 && last.iter().any(|cell| cell.contains('\n')) {
        true => Err(Error::invalid("a quote is never closed")
            .hint("close it, or write a quote inside a cell twice")),
        false => Ok(()),
    }
}
