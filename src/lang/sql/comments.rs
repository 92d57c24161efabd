//! What a script says of its tables and columns: in statements, and in comments beside them.

use std::ops::Range;

use super::column::is_text;
use super::element::{Element, Within, next_in_statement, starts_column};
use super::names::Qualified;
use super::reader::Reader;
use super::script::Script;
use super::tokens::{Kind, Lexer, Token};

/// The parameters of `sp_addextendedproperty`, in order.
const PARAMETERS: [&str; 8] = [
    "@name",
    "@value",
    "@level0type",
    "@level0name",
    "@level1type",
    "@level1name",
    "@level2type",
    "@level2name",
];

/// How the headings that dump tools write begin, in lower case.
const HEADINGS: &[&str] = &[
    "name: ",
    "toc entry",
    "table structure for",
    "object: ",
    "ddl statements for",
    "ddl for",
    "create table",
    "dumping ",
];

impl<'a> Reader<'a> {
    /// Db2's LABEL ON stands in for a comment, but does not `replace` one.
    pub fn comment_on(&mut self, replace: bool) -> Option<()> {
        let is_column = self.lexer.eat(&["COLUMN"]);
        let is_table = !is_column && self.lexer.eat(&["TABLE"]);
        let name = Qualified::read(&mut self.lexer)?;
        if !is_table && self.lexer.eat(&["("]) {
            let table = self.script.tables.find(&name)?;
            loop {
                let column = self.lexer.next_if(|token| token.is_name())?;
                self.column_is(table, column, replace);
                self.lexer.next_if(|token| token.is(","))?;
            }
        } else if is_column {
            self.column_is(self.script.tables.find(&name.owner()?)?, name.name, replace);
        } else if is_table {
            let text = self.text_after_is();
            self.describe(self.script.tables.find(&name)?, text, replace);
        }
        Some(())
    }

    fn column_is(&mut self, table: usize, column: Token<'a>, replace: bool) {
        let text = self.text_after_is();
        if let Some(field) = self.script.field_named(table, &column) {
            self.script.mentions.push((field, column));
            self.describe(field, text, replace);
        }
    }

    fn text_after_is(&mut self) -> Option<Token<'a>> {
        self.lexer.eat(&["TEXT"]);
        self.lexer.eat(&["IS"]).then(|| self.lexer.next_if(is_text))?
    }

    /// SQL Server's way to comment.
    pub fn extended_property(&mut self) -> Option<()> {
        let mut values = [None; PARAMETERS.len()];
        for place in 0..values.len() {
            match Element::read(&mut self.lexer, Within::Statement).tokens[..] {
                [name, equals, value, ..] if equals.is("=") => {
                    values[PARAMETERS.iter().position(|known| name.is(known))?] = Some(value);
                }
                [value, ..] if !value.is("NULL") => values[place] = Some(value),
                _ => {}
            }
            if !next_in_statement(&mut self.lexer).is_some_and(|token| token.is(",")) {
                break;
            }
        }
        let [property, text, _, schema, kind, table, part_kind, part] = values;
        kind.filter(|kind| kind.key() == "TABLE")?;
        let mut entry = self.script.tables.find(&Qualified::within(schema, table?))?;
        self.script.mentions.push((entry, table?));
        if let Some(part) = part {
            part_kind.filter(|kind| kind.key() == "COLUMN")?;
            entry = self.script.field_named(entry, &part)?;
            self.script.mentions.push((entry, part));
        }
        self.describe(entry, text.filter(|_| property.is_some_and(is_description)), true);
        Some(())
    }

    pub fn describe(&mut self, entry: usize, text: Option<Token>, replace: bool) {
        let Some(text) = text.map(|text| text.value()).filter(|text| !text.is_empty()) else {
            return;
        };
        let comment = &mut self.script.layout.entries[entry].notes_mut().comment;
        if replace || comment.is_none() {
            *comment = Some(text.into());
        }
    }
}

fn is_description(property: Token) -> bool {
    property.key() == "MS_DESCRIPTION"
}

/// For each entry what the database is told, else the comment after it, else the one above it.
pub fn descriptions(text: &str, script: &Script) -> Vec<(usize, String)> {
    let mut said = vec![None; script.layout.entries.len()];
    for creation in &script.creations {
        said[creation.entry] = above(text, creation.lead.clone());
    }
    for column in &script.columns {
        if let Some(entry) = column.entry() {
            said[entry] = after(&text[column.end..]).or_else(|| above(text, column.lead.clone()));
        }
    }
    let entries = script.layout.entries.iter().zip(said).enumerate();
    entries
        .filter_map(|(index, (entry, said))| {
            let told = entry.notes.as_ref().and_then(|notes| notes.comment.as_deref());
            Some((index, told.map(single_spaced).or(said)?))
        })
        .collect()
}

fn after(rest: &str) -> Option<String> {
    let gap = rest.len() - rest.trim_start_matches([' ', '\t', ',', ';']).len();
    let rest = Some(&rest[gap..]).filter(|rest| rest.starts_with(['-', '/', '#']))?;
    prose(Lexer::new(rest).with_comments().take(1).filter(|token| token.kind == Kind::Comment))
}

/// The comments that have their lines to themselves and reach down to the end of `lead`.
fn above(text: &str, lead: Range<usize>) -> Option<String> {
    let is_at_top = lead.start == 0;
    let lead = &text[lead];
    let mut line = lead.matches('\n').count() as u32 + 1;
    let mut comments: Vec<_> = Lexer::new(lead).with_comments().collect();
    comments.retain(|token| {
        token.kind == Kind::Comment && token.starts_line && (is_at_top || token.line > 1)
    });
    let adjacent = comments.iter().rev().take_while(|comment| {
        std::mem::replace(&mut line, comment.line) <= comment.last_line() + 1
    });
    let first = comments.len() - adjacent.count();
    prose(comments.drain(first..))
}

fn prose<'a>(comments: impl Iterator<Item = Token<'a>>) -> Option<String> {
    let is_mark = |mark: char| mark.is_whitespace() || "-/*#=_+~".contains(mark);
    let lines = comments.filter(|comment| !comment.text.starts_with("/*!"));
    let lines = lines.flat_map(|comment| comment.text.lines());
    let lines =
        lines.filter(|line| !line.starts_with("--#")).map(|line| line.trim_matches(is_mark));
    let lines: Vec<_> = lines.filter(|line| is_prose(line)).collect();
    let is_notice = lines.iter().any(|line| line.to_lowercase().contains("copyright"));
    (!lines.is_empty() && !is_notice).then(|| single_spaced(&lines.join(" ")))
}

fn is_prose(line: &str) -> bool {
    let lower = line.to_lowercase();
    lower.contains(char::is_alphabetic)
        && !HEADINGS.iter().any(|heading| lower.starts_with(heading))
        && !is_code(line)
}

/// `birth date` and `Order number, as printed` are prose, though a type follows their first word.
fn is_code(line: &str) -> bool {
    let mut lexer = Lexer::new(line.trim_start_matches(','));
    let Some(first) = lexer.next() else { return false };
    let is_column = starts_column(&first, &lexer) && {
        let is_shouted = lexer.next().is_some_and(|word| !word.text.contains(char::is_lowercase));
        let opens_sentence = !is_shouted
            && first.text.starts_with(char::is_uppercase)
            && first.text.chars().skip(1).all(char::is_lowercase);
        let ends = lexer.sees(&[","]) && line.ends_with(',') && !opens_sentence;
        let size = lexer.eat(&["("]) && lexer.peek().is_some_and(|size| size.kind == Kind::Number);
        size || lexer.sees(&["NOT", "NULL"]) || ends || (is_shouted && first.text.contains('_'))
    };
    let openers = ["CREATE", "ALTER", "DROP", "CONSTRAINT", "PRIMARY", "FOREIGN", "UNIQUE", "KEY"];
    is_column || (first.is_any(&openers) && line.ends_with([';', ',', '(', ')']))
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
