//! The hot key's side: what a line holds, and rewriting it.

use std::ops::Range;

use super::column::Declaration;
use super::page::{Page, Splice};
use super::rename::references;
use super::script::{Column, Script};
use super::tokens::{Kind, Lexer, Token};
use super::types::is_type;
use super::words::{is_clause, spell, spell_like};
use crate::lang::{Change, LineContent};
use crate::model::{Error, Name, Result};
use crate::text::Edit;

const INDENT: &str = "    ";

/// Room for a column on a line.
struct Slot<'a> {
    /// The first token of what has been typed.
    first: Option<Token<'a>>,
    /// What the new name and type replace.
    span: Range<usize>,
    /// The end of the column, after any clauses that it has already.
    end: usize,
    list: Option<usize>,
}

pub struct Editor<'a> {
    pub page: &'a Page<'a>,
    pub script: Script<'a>,
}

impl<'a> Editor<'a> {
    pub fn line_content(&self, line: u32) -> LineContent {
        if let Some(slot) = self.slot(line) {
            return self.typed_name(&slot).map_or(LineContent::Blank, LineContent::Partial);
        }
        let covers = |column: &&Column| (column.name.line..=column.last_line).contains(&line);
        let covering = || self.script.columns.iter().filter(covers);
        let column = covering().find(|column| column.name.line == line).or(covering().next());
        column.and_then(Column::entry).map_or(LineContent::Other, LineContent::Item)
    }

    /// `CHAR(10)` and `INTEGER` are types that lack a name; `date` may be the start of a name.
    fn typed_name(&self, slot: &Slot) -> Option<Name> {
        let first = slot.first?;
        if first.kind == Kind::Quoted {
            return Some(first.value());
        }
        let typed = self.page.code[slot.span.clone()].trim_start_matches(['"', '`', '[']);
        let (name, rest) = typed.split_at(typed.find([' ', '\t', '(', ',']).unwrap_or(typed.len()));
        let is_only_type =
            is_type(&first) && (rest.trim_start().starts_with('(') || first.key().contains("INT"));
        (!name.is_empty() && !is_only_type).then(|| name.into())
    }

    fn slot(&self, line: u32) -> Option<Slot<'a>> {
        let span = self.page.span_of(line)?;
        let on_line = self.script.columns.iter().filter(|column| column.name.line == line);
        let unfinished = on_line.clone().find_map(|column| self.unfinished(column, &span));
        if unfinished.is_some() || on_line.count() > 0 {
            return unfinished;
        }
        let list = self
            .script
            .lists
            .iter()
            .position(|list| list.start.offset() < span.start && span.start <= list.end)?;
        let (mut depth, mut typed) = (0, Vec::new());
        let tokens = self.script.lists[list].start.clone().with_comments();
        for token in tokens.take_while(|token| token.line <= line) {
            if token.last_line() < line {
                depth += i32::from(token.is("(")) - i32::from(token.is(")"));
            } else {
                typed.push(token);
            }
        }
        let comma = typed.first().filter(|first| first.is(",")).map(Token::end);
        let has_comment = typed.iter().any(|token| token.kind == Kind::Comment);
        typed.retain(|token| !token.is(",") && token.kind != Kind::Comment);
        let around = self
            .script
            .columns
            .iter()
            .find(|column| column.name.line < line && line <= column.last_line);
        let (first, span) = match typed[..] {
            _ if depth != 0 => return None,
            [] if has_comment || around.is_some() => return None,
            [] => (None, comma.unwrap_or(span.start)..span.end),
            // For want of a comma, a lone word was read as a clause of the column before.
            [word] if word.is_name() && !is_clause(&word) => {
                let (_, declaration) = around?.read.as_ref()?;
                let before = self.neighbours(list, word.span()).0?;
                let is_operand = before.is_any(&["DEFAULT", "REFERENCES", "COLLATE", "SET", "."]);
                let is_type = word.start < declaration.type_span.end && is_type(&word);
                (!is_operand && !is_type && around?.end == word.end()).then_some(())?;
                (Some(word), word.span())
            }
            _ => return None,
        };
        Some(Slot { first, end: span.end, span, list: Some(list) })
    }

    fn unfinished(&self, column: &Column<'a>, line: &Range<usize>) -> Option<Slot<'a>> {
        let (typed_end, end) = match &column.read {
            Some((_, read)) if read.type_span.is_empty() && !read.is_computed => {
                (column.name.end(), column.end)
            }
            Some(_) => return None,
            None => {
                let end = column.end.min(line.end);
                let typed = &self.page.code[column.name.start..end];
                let clause = Lexer::new(typed).skip(1).find(is_clause);
                let typed = typed[..clause.map_or(typed.len(), |clause| clause.start)].trim_end();
                (column.name.start + typed.len(), end)
            }
        };
        let span = column.name.start..typed_end;
        Some(Slot { first: Some(column.name), span, end, list: column.list })
    }

    /// The tokens of a list that come just before and just after a range, and the one after that.
    fn neighbours(
        &self,
        list: usize,
        range: Range<usize>,
    ) -> (Option<Token<'a>>, [Option<Token<'a>>; 2]) {
        let list = &self.script.lists[list];
        let mut tokens = list.start.clone().take_while(|token| token.start < list.end).peekable();
        let before =
            std::iter::from_fn(|| tokens.next_if(|token| token.start < range.start)).last();
        let mut after = tokens.skip_while(|token| token.start < range.end);
        (before, [after.next(), after.next()].map(|token| token.filter(|token| !token.is(")"))))
    }

    pub fn complete(&self, line: u32, change: Change) -> Result<Edit> {
        let slot = self.slot(line).ok_or_else(|| {
            Error::refused(format!("no column can go on line {line}"))
                .hint("put the cursor on an empty line between the parentheses of a CREATE TABLE")
        })?;
        let (Some(name), Some(declaration)) = (change.name, change.declaration) else {
            return Err(Error::invalid("a new column needs both a name and a type"));
        };
        let model = self.model(&slot);
        let quoted = slot.first.filter(|first| first.kind == Kind::Quoted);
        let name = model.map_or(name.into(), |model| in_case_of(name, &model.name));
        let name = match quoted.or(model.map(|model| model.name)) {
            Some(model) => spell_like(&name, &model),
            None => spell(&name),
        };
        let (before, [after, beyond]) = match slot.list {
            Some(list) => self.neighbours(list, slot.span.start..slot.end),
            None => (None, [None; 2]),
        };
        let lacks_comma = before.filter(|before| !before.is(","));
        let leads = model.is_some_and(|model| self.page.before(model.name.start).trim() == ",");
        let start = self.start(&slot, model, lacks_comma.is_some() && leads) + &name;
        let column =
            self.page.ruler.width(&(self.page.before(slot.span.start).to_owned() + &start));
        let gap =
            model.and_then(|model| self.type_column(model)).unwrap_or(0).saturating_sub(column);
        let written = Declaration::read(declaration)?.representation.written;
        let mut splices = vec![(slot.span, format!("{start}{}{written}", " ".repeat(gap.max(1))))];
        splices.extend(lacks_comma.filter(|_| !leads).map(|before| comma_at(before.end())));
        match after {
            Some(after) if !after.is(",") => splices.push(comma_at(slot.end)),
            Some(comma) if beyond.is_none() => splices.push((comma.span(), String::new())),
            _ => {}
        }
        self.page.edit(splices)
    }

    /// The whole column whose style a new one takes: the one before it, or else the one after.
    fn model(&self, slot: &Slot) -> Option<&Column<'a>> {
        let mut whole = self.script.columns.iter().filter(|column| {
            (slot.list.is_none() || column.list == slot.list)
                && column.read.as_ref().is_some_and(|(_, read)| !read.type_span.is_empty())
        });
        whole.clone().rfind(|column| column.name.start < slot.span.start).or_else(|| whole.next())
    }

    /// What goes before the name: the indentation of an empty line, and a leading comma.
    fn start(&self, slot: &Slot, model: Option<&Column>, needs_comma: bool) -> String {
        let comma = if needs_comma { ", " } else { "" };
        let own = self.page.before(slot.span.start);
        if slot.first.is_some() {
            return comma.into();
        } else if own.ends_with(',') {
            return " ".into();
        }
        let theirs = model.map(|model| self.page.before(model.name.start));
        let theirs = theirs.filter(|theirs| matches!(theirs.trim(), "" | "," | "("));
        match theirs.and_then(|theirs| theirs.get(own.len()..)) {
            Some(theirs) if needs_comma => theirs.into(),
            Some(theirs) => theirs.replace([',', '('], " "),
            None => format!("{INDENT}{comma}"),
        }
    }

    /// Where types begin, in a list that aligns them.
    fn type_column(&self, model: &Column) -> Option<usize> {
        let before_type = |column: &Column| {
            let start = column.read.as_ref()?.1.type_span.start;
            self.page.code[..start].ends_with("  ").then_some(start)
        };
        let mut list = self.script.columns.iter().filter(|column| column.list == model.list);
        let start = before_type(model).or_else(|| list.find_map(before_type))?;
        Some(self.page.ruler.width(self.page.before(start)))
    }

    /// A new name is followed into the keys, comments and statements that use the old one.
    pub fn change(&self, entry: usize, change: Change) -> Result<Edit> {
        let found = self.script.column_of(entry).and_then(|it| Some((it, &it.read.as_ref()?.1)));
        let (column, old) = found.ok_or_else(|| Error::invalid("that entry is not a column"))?;
        let mut splices = Vec::new();
        if let Some(name) = change.name {
            let names = [(entry, in_case_of(name, &column.name))];
            splices.extend(references(&self.page.code, &self.script, &names)?);
        }
        if let Some(declaration) = change.declaration {
            if old.is_computed {
                return Err(Error::refused(format!("{} is computed", column.name.value()))
                    .hint("its type comes from its expression: put a CAST around that"));
            }
            let space = if old.type_span.is_empty() { " " } else { "" };
            let written = Declaration::read(declaration)?.representation.written;
            splices.push((old.type_span.clone(), format!("{space}{written}")));
            splices.extend(old.bit_data.clone().map(|span| (span, String::new())));
        }
        if let Some(list) = column.list {
            let (before, [after, _]) = self.neighbours(list, column.name.start..column.end);
            splices.extend(before.filter(|it| !it.is(",")).map(|it| comma_at(it.end())));
            splices.extend(after.filter(|it| !it.is(",")).map(|_| comma_at(column.end)));
        }
        self.page.edit(splices)
    }
}

fn comma_at(offset: usize) -> Splice {
    (offset..offset, ",".into())
}

/// Standard names are in upper case, but a script in lower case stays so.
fn in_case_of(name: &str, model: &Token) -> String {
    if model.text.contains(char::is_uppercase) { name.into() } else { name.to_lowercase() }
}
