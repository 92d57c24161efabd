//! A program's lists as a layout.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::element::{Element, Subject, has_format, split};
use super::statement::{Statement, operands, statements};
use super::words::{is_directive, leading_name};
use crate::lang::Likeness;
use crate::model::limits::{ENTRIES, NESTING_DEPTH};
use crate::model::{Entry, EntryKind, Error, Layout, Name, Problem};

#[derive(Default)]
struct Program {
    layout: Layout,
    /// The entries of each list, its group first.
    lists: Vec<Range<usize>>,
    /// Indexes in `lists`, by label and by line number.
    targets: FxHashMap<Name, usize>,
    /// The elements of each array that has a DIM.
    arrays: FxHashMap<Name, u64>,
    /// By entry, what only the whole program can tell.
    open: FxHashMap<usize, Open>,
    /// The entries that a member follows which could not be read.
    gaps: FxHashSet<usize>,
}

enum Open {
    /// `{ALL}`.
    Count,
    /// A range whose bounds are variables.
    Unknown,
    /// `IOL=`.
    List(Name),
}

pub fn read(text: &str) -> Layout {
    let mut program = Program::default();
    let mut waiting_label: Option<Name> = None;
    for statement in statements(text) {
        let (label, directives) = statement.parts();
        waiting_label = label.map(Name::from).or(waiting_label);
        for directive in directives {
            let label = waiting_label.take();
            if let Some(list) = operands(directive, "IOLIST") {
                program.list(&statement, label, list);
            } else if let Some(list) = operands(directive, "DIM") {
                program.arrays.extend(split(list).filter_map(dimensions));
            } else if has_format(directive) {
                let error = Error::invalid("this variable is in no IOLIST").hint(
                    "start its line with the list's number and a colon, or end the line before \
                     with a comma and a backslash",
                );
                program.complain(&statement, directive, error);
            } else {
                program.layout.is_program |= leading_name(directive).is_some_and(is_directive);
            }
            if program.is_full() {
                return Layout::too_large(statement.last_line);
            }
        }
    }
    let mut placed = vec![false; program.lists.len()];
    (0..placed.len()).for_each(|list| program.place(list, &mut placed, 0));
    program.layout.problems.sort_by_key(|problem| problem.line);
    program.layout
}

impl Program {
    fn is_full(&self) -> bool {
        self.layout.entries.len() + self.layout.problems.len() > ENTRIES
    }

    fn list(&mut self, statement: &Statement, label: Option<Name>, list: &str) {
        let group = self.layout.entries.len();
        for target in label.as_deref().into_iter().chain([statement.number]) {
            self.targets.insert(target_key(target), self.lists.len());
        }
        let entry =
            Entry::new(label.unwrap_or_default(), EntryKind::Group, 1, statement.line_at(0));
        self.layout.entries.push(Entry { last_line: statement.last_line, ..entry });
        for text in split(list).filter(|text| !text.is_empty()) {
            if self.is_full() {
                break;
            }
            if let Err(error) = self.member(statement, text, group) {
                self.complain(statement, text, error);
                self.gaps.insert(self.layout.entries.len() - 1);
                continue;
            }
            let after = statement.code[statement.span(text).end..].trim_start();
            if leading_name(after).is_some() {
                let problem = Problem::unreadable(
                    statement.line_at(statement.span(text).start),
                    format!("no comma follows {text}"),
                );
                self.layout.problems.push(problem.hint("add it"));
            }
        }
        self.lists.push(group..self.layout.entries.len());
    }

    fn member(&mut self, statement: &Statement, text: &str, group: usize) -> Result<(), Error> {
        let (element, span) = (Element::read(text)?, statement.span(text));
        let format = element.read_format()?;
        let mut entry = Entry {
            last_line: statement.line_at(span.end - 1),
            parent: u32::try_from(group).ok(),
            size: format.size,
            written: element.written(),
            ..Entry::new("", EntryKind::Filler, 2, statement.line_at(span.start))
        };
        let index = self.layout.entries.len();
        match element.subject {
            Subject::Variable { name, subscript } => {
                let data_type = Some(format.data_type);
                let kind = EntryKind::Field;
                entry = Entry { name: name.into(), kind, data_type, is_item: true, ..entry };
                match inside(subscript) {
                    all if all.eq_ignore_ascii_case("ALL") => {
                        self.open.insert(index, Open::Count);
                    }
                    bounds => match count(bounds, |_| Some(1)) {
                        Some(count) => entry.occurs = count,
                        None => drop(self.open.insert(index, Open::Unknown)),
                    },
                }
            }
            Subject::List(target) => {
                entry.written = format!("IOL={target}").into();
                self.open.insert(index, Open::List(target_key(target)));
            }
            Subject::Unnamed => {}
        }
        self.layout.entries.push(entry);
        Ok(())
    }

    fn complain(&mut self, statement: &Statement, text: &str, error: Error) {
        let line = statement.line_at(statement.span(text).start);
        let name = leading_name(text).map(Name::from);
        let problem = Problem::unreadable(line, error.message);
        self.layout.problems.push(Problem { name, hint: error.hint, ..problem });
    }

    /// Gives a list's members their offsets, as far as those before them have a fixed size. A list
    /// that holds itself has no size.
    fn place(&mut self, list: usize, placed: &mut [bool], depth: usize) {
        if std::mem::replace(&mut placed[list], true) {
            return;
        }
        let entries = self.lists[list].clone();
        let mut offset = (!self.gaps.contains(&entries.start)).then_some(0_u64);
        for index in entries.clone().skip(1) {
            let mut count = Some(self.layout.entries[index].occurs);
            match self.open.remove(&index) {
                Some(Open::Count) => {
                    count =
                        self.arrays.get(&self.layout.entries[index].name.to_uppercase()).copied();
                }
                Some(Open::Unknown) => count = None,
                Some(Open::List(_)) if depth == NESTING_DEPTH => {
                    let message = format!("the limit of {NESTING_DEPTH} nested lists is passed");
                    let problem = Problem::unreadable(self.layout.entries[index].line, message);
                    self.layout.problems.push(problem.hint("write some of them out in place"));
                }
                Some(Open::List(target)) => {
                    if let Some(&inner) = self.targets.get(&target) {
                        self.place(inner, placed, depth + 1);
                        let size = self.layout.entries[self.lists[inner].start].size;
                        self.layout.entries[index].size = size;
                    }
                }
                None => {}
            }
            let entry = &mut self.layout.entries[index];
            (entry.offset, entry.occurs) = (offset, count.unwrap_or(entry.occurs));
            offset = (|| offset?.checked_add(entry.size?.checked_mul(count?)?))();
            offset = offset.filter(|_| !self.gaps.contains(&index));
        }
        let group = &mut self.layout.entries[entries.start];
        (group.offset, group.size) = (Some(0), offset);
    }
}

fn target_key(target: &str) -> Name {
    Name::from(target.trim_start_matches('0')).to_uppercase()
}

/// What the first pair of brackets holds.
fn inside(subscript: &str) -> &str {
    subscript.get(1..).and_then(|rest| rest.split([')', ']', '}']).next()).unwrap_or("").trim()
}

/// The elements that bounds span. `single` counts for a bound that is no range.
fn count(bounds: &str, single: fn(&str) -> Option<u64>) -> Option<u64> {
    let range = |(low, high): (&str, &str)| {
        let (low, high) = (low.trim().parse::<i32>().ok()?, high.trim().parse::<i32>().ok()?);
        u64::try_from(i64::from(high) - i64::from(low)).ok().map(|span| span + 1)
    };
    bounds.split(',').try_fold(1_u64, |count, bound| {
        count.checked_mul(bound.split_once(':').map_or_else(|| single(bound.trim()), range)?)
    })
}

/// Arrays start at 0. Parentheses after a string give its length, and make no array.
fn dimensions(text: &str) -> Option<(Name, u64)> {
    let name = leading_name(text)?;
    let subscript = text[name.len()..].trim_start();
    let is_array =
        subscript.starts_with('[') || (subscript.starts_with('(') && !name.ends_with('$'));
    let from_zero = |high: &str| high.parse::<u32>().ok().map(|high| u64::from(high) + 1);
    let count = count(inside(subscript), from_zero).filter(|_| is_array)?;
    Some((Name::from(name).to_uppercase(), count))
}

/// A list must read without fault, and stand among statements rather than prose.
pub fn recognise(head: &str) -> Likeness {
    let is_at =
        |at: usize| head.get(at..at + 6).is_some_and(|it| it.eq_ignore_ascii_case("IOLIST"));
    if !memchr::memchr2_iter(b'I', b'i', head.as_bytes()).any(is_at) {
        return Likeness::None;
    }
    let is_variable =
        |text: &str| Element::read(text).is_ok_and(|element| element.name().is_some());
    let is_code = |directive: &str| {
        leading_name(directive).is_some_and(|word| {
            is_directive(word) || directive[word.len()..].trim_start().starts_with(['=', '\'', '['])
        })
    };
    let mut is_first = true;
    for statement in statements(head) {
        for directive in statement.parts().1 {
            if std::mem::take(&mut is_first) && !is_code(directive) || directive.starts_with("```")
            {
                return Likeness::None;
            }
            if operands(directive, "IOLIST").is_some_and(|list| split(list).any(is_variable)) {
                return Likeness::Sure;
            }
        }
    }
    Likeness::None
}
