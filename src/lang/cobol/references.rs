//! Entries that lean on others: conditions, constants, RENAMES, and TYPE or SAME AS.

use super::builder::{Builder, Open, Shape, sum};
use super::clauses::{Clauses, Tokens, USAGE};
use super::representation::spell;
use super::token::{Kind, Token};
use super::words::{Keyword, is_name, is_one_of};
use crate::model::{Entry, EntryKind, Name, limits};

pub fn key(name: &str) -> Name {
    Name::from(name).to_ascii_uppercase()
}

impl Builder {
    fn find(&mut self, name: &str) -> Option<usize> {
        let unindexed = self.entries.iter().enumerate().skip(self.indexed);
        self.names.extend(unindexed.map(|(index, entry)| (key(&entry.name), index)));
        self.indexed = self.entries.len();
        let index = *self.names.get(&key(name))?;
        self.entries.get(index)?.name.eq_ignore_ascii_case(name).then_some(index)
    }

    /// `None` is a placeholder, or a constant whose value is not known.
    pub(super) fn constant(&self, name: &str) -> Result<Option<u64>, String> {
        match self.constants.get(&key(name)) {
            Some(value) => Ok(*value),
            None if name.starts_with([':', '(', '\'', '"']) => Ok(None),
            // Another copybook may declare it. A single word is likelier to be a slip.
            None if is_name(name) && (name.contains('-') || self.has_lost_track) => Ok(None),
            None => Err(format!("{name} is neither a number nor a constant declared before it")),
        }
    }

    pub(super) fn count(&self, word: &str) -> Result<Option<u64>, String> {
        if word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(Some(word.parse().unwrap_or(u64::MAX)));
        }
        self.constant(word).map_err(|why| format!("the count after OCCURS is not valid: {why}"))
    }

    pub(super) fn add_condition(
        &mut self,
        mut entry: Entry,
        clauses: &Clauses,
    ) -> Result<(), String> {
        if clauses.values.is_empty() {
            return Err("a level 88 needs a VALUE clause".into());
        }
        entry.kind = EntryKind::Condition;
        entry.parent = self.open.last().and_then(|tested| tested.index);
        entry.notes_mut().values = values(clauses.values);
        self.entries.push(entry);
        Ok(())
    }

    pub(super) fn add_constant(
        &mut self,
        mut entry: Entry,
        clauses: &Clauses,
    ) -> Result<(), String> {
        if clauses.values.is_empty() {
            return Err("a constant needs a value".into());
        }
        let text = spell(clauses.values).replace('(', " ( ").replace(')', " ) ");
        if text.contains("LENGTH") || text.contains("length") {
            self.close_named_record(&text);
        }
        let value = self.evaluate(&mut text.split_ascii_whitespace(), 0)?;
        self.constants.insert(key(&entry.name), value.and_then(|value| value.try_into().ok()));
        entry.kind = EntryKind::Condition;
        entry.notes_mut().values = vec![match clauses.values {
            [only] => only.unquoted(),
            several => spell(several).into(),
        }];
        self.entries.push(entry);
        Ok(())
    }

    /// A constant that takes the length of an open entry ends it.
    fn close_named_record(&mut self, text: &str) {
        let is_named =
            |entry: &&Entry| text.split(' ').any(|word| entry.name.eq_ignore_ascii_case(word));
        let mut open = self.open.iter().filter_map(|open| self.entries.get(open.index? as usize));
        if let Some(level) = open.find(is_named).map(|entry| entry.level) {
            self.close_from(if level == 77 { 1 } else { level });
        }
    }

    /// An integer expression, up to its end or its closing parenthesis.
    fn evaluate<'w>(
        &mut self,
        words: &mut impl Iterator<Item = &'w str>,
        depth: usize,
    ) -> Result<Option<i64>, String> {
        if depth > limits::NESTING_DEPTH {
            return Err(format!(
                "it passes the limit of {} nested parentheses",
                limits::NESTING_DEPTH
            ));
        }
        let (mut total, mut term, mut operator) = (Some(0_i64), Some(0_i64), "+");
        while let Some(word) = words.next() {
            let operand = match word {
                ")" => break,
                "+" | "-" | "*" | "/" => {
                    operator = word;
                    continue;
                }
                "(" => self.evaluate(words, depth + 1)?,
                _ if is_one_of(word, &["LENGTH", "BYTE-LENGTH"]) => {
                    let name = words.find(|word| !word.eq_ignore_ascii_case("OF"));
                    let index = name.and_then(|name| self.find(name));
                    index.and_then(|index| self.entries[index].size?.try_into().ok())
                }
                _ => word.parse().ok().or_else(|| self.constant(word).ok()??.try_into().ok()),
            };
            let apply = |one: Option<i64>, other: Option<i64>, how: fn(i64, i64) -> Option<i64>| {
                how(one?, other?)
            };
            (total, term) = match std::mem::take(&mut operator) {
                "+" => (apply(total, term, i64::checked_add), operand),
                "-" => (apply(total, term, i64::checked_add), operand.and_then(i64::checked_neg)),
                "*" => (total, apply(term, operand, i64::checked_mul)),
                "/" => (total, apply(term, operand, i64::checked_div)),
                _ => (None, None),
            };
        }
        Ok(total.zip(term).and_then(|(total, term)| total.checked_add(term)))
    }

    pub(super) fn add_rename(&mut self, mut entry: Entry, clauses: &Clauses) -> Result<(), String> {
        let (first, last) = clauses.renames.ok_or("a level 66 needs a RENAMES clause")?;
        self.close_from(2);
        entry.kind = EntryKind::Rename;
        entry.parent = self.open.last().and_then(|record| record.index);
        if let (Some(first), Some(last)) = (self.find(&first.text), self.find(&last.text)) {
            let (first, last) = (&self.entries[first], &self.entries[last]);
            entry.offset = first.offset;
            let end = sum(last.offset, last.size);
            entry.size = end.zip(first.offset).and_then(|(end, start)| end.checked_sub(start));
        }
        entry.notes_mut().redefines = Some(Name::from(&*first.text));
        self.entries.push(entry);
        Ok(())
    }

    /// Adds an entry that is described by an earlier one, with the items of that one.
    pub(super) fn push_like(
        &mut self,
        mut entry: Entry,
        model: &str,
        clauses: &Clauses,
        open: &mut Open,
    ) -> Result<(), String> {
        let is_open = |builder: &Self, index| {
            builder.open.iter().any(|open| open.index == Some(index as u32))
        };
        let Some(first) = self.find(model).filter(|index| !is_open(self, *index)) else {
            return Err(format!("{model} is neither a usage nor a type declared before it"));
        };
        let is_inside = |item: &&Entry| item.parent.is_some_and(|parent| parent as usize >= first);
        let count = self.entries[first + 1..].iter().take_while(is_inside).count();
        let (model, shift) = (&self.entries[first], (self.entries.len() - first) as u32);
        (entry.size, entry.data_type) = (model.size, model.data_type.clone());
        entry.written = spell(clauses.span(USAGE));
        entry.is_item &= entry.data_type.is_some();
        if model.kind == EntryKind::Group && entry.kind == EntryKind::Field {
            entry.kind = EntryKind::Group;
        }
        let items: Vec<Entry> = self.entries[first + 1..][..count]
            .iter()
            .map(|item| Entry {
                line: entry.line,
                last_line: entry.last_line,
                member: entry.member,
                parent: item.parent.map(|parent| parent + shift),
                offset: sum(
                    entry.offset,
                    item.offset.zip(model.offset).and_then(|(item, model)| item.checked_sub(model)),
                ),
                is_item: false,
                ..item.clone()
            })
            .collect();
        open.shape = Shape::Elementary;
        self.entries.push(entry);
        self.entries.extend(items);
        Ok(())
    }
}

/// A condition's values, without the one that sets it to false.
fn values(tokens: Tokens) -> Vec<String> {
    let is_false_phrase = |token: &Token| is_one_of(&token.text, &["WHEN", "FALSE"]);
    let mut values: Vec<String> = Vec::new();
    let mut joint = None;
    for token in tokens.iter().take_while(|token| !is_false_phrase(token)) {
        match (token.keyword, joint.take().zip(values.last_mut())) {
            (Some(Keyword::Through), _) => joint = Some(" thru "),
            (Some(Keyword::All), _) => {}
            _ if token.spells("&") => joint = Some(""),
            (_, Some((joint, last))) => last.extend([joint, &token.unquoted()]),
            _ if token.kind == Kind::Word => values.extend(token.text.split(',').map(String::from)),
            _ => values.push(token.unquoted()),
        }
    }
    values
}
