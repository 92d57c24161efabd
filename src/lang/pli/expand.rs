//! A program with its include statements replaced by the files that they name.

use std::ops::Range;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::includes::{Statement, statements};
use super::margins::Code;
use super::splice::{Card, punch};
use crate::lang::{ExpandedLine, Expansion, IncludeChain, Input};
use crate::model::{Error, Result};
use crate::text::Ruler;

pub fn expand(input: &Input) -> Result<Expansion> {
    let mut expander = Expander {
        ruler: Code::of(input).ruler,
        chain: IncludeChain::new(input.path),
        indexes: FxHashMap::from_iter([(input.path.to_owned(), 0)]),
        expansion: Expansion { files: vec![input.path.to_owned()], lines: Vec::new() },
    };
    expander.file(input, 0)?;
    Ok(expander.expansion)
}

struct Expander {
    /// The program's margins, which every line must keep to.
    ruler: Ruler,
    chain: IncludeChain,
    indexes: FxHashMap<PathBuf, usize>,
    expansion: Expansion,
}

/// One file, and how far it has been copied.
struct Copying<'a> {
    input: &'a Input<'a>,
    ruler: Ruler,
    file: usize,
    offset: usize,
    line: u32,
    line_span: Range<usize>,
}

impl Expander {
    fn file(&mut self, input: &Input, file: usize) -> Result<()> {
        let (code, text) = (Code::of(input), input.source.text());
        let line_span = line_at(text, 0);
        let mut from = Copying { input, ruler: code.ruler, file, offset: 0, line: 1, line_span };
        for statement in statements(&code.text) {
            self.statement(&mut from, &statement)?;
        }
        self.copy(&mut from, text.len())
    }

    fn statement(&mut self, from: &mut Copying, statement: &Statement) -> Result<()> {
        let input = from.input;
        let line = statement.includes.first().map_or(from.line, |include| include.line);
        let here = |error: Error| error.at(format_args!("{}:{line}", input.path.display()));
        let found = statement.includes.iter().map(|it| input.members.find(it, input.path));
        let members = found.collect::<Result<Vec<_>>>().map_err(here)?;
        if members.iter().all(Option::is_none) {
            return Ok(());
        }
        self.copy(from, statement.span.start)?;
        from.pass(statement.span.end);
        if statement.is_branch {
            self.add("%DO;", from.file, line);
        }
        for (include, member) in statement.includes.iter().zip(members) {
            let Some(member) = member else {
                self.add(&format!("%INCLUDE {};", include.member), from.file, line);
                continue;
            };
            let files = &mut self.expansion.files;
            let index = *self.indexes.entry(member.path.clone()).or_insert(files.len());
            if index == files.len() {
                files.push(member.path.clone());
            } else if statement.is_once {
                continue;
            }
            self.chain.enter(&member).map_err(here)?;
            self.file(&member.input(input.members), index)?;
            self.chain.leave();
        }
        if statement.is_branch {
            self.add("%END;", from.file, line);
        }
        Ok(())
    }

    fn add(&mut self, code: &str, file: usize, line: u32) {
        let text = " ".repeat(usize::from(self.ruler.margins.columns.left) - 1) + code;
        self.expansion.lines.push(ExpandedLine { text, file, line });
    }

    /// Copies up to `end`. What shares a line with an include statement keeps its columns.
    fn copy(&mut self, from: &mut Copying, end: usize) -> Result<()> {
        let text = from.input.source.text();
        let (mut cards, mut numbers) = (Vec::new(), Vec::new());
        while from.offset < end {
            let Range { start, end: line_end } = from.line_span;
            let (line, part) = (&text[start..line_end], from.offset..end.min(line_end));
            let areas = from.ruler.areas(line);
            let code = start + areas.left.len()..line_end - areas.right.len();
            let [first, last] = [part.start, part.end].map(|at| at.clamp(code.start, code.end));
            let is_whole = part == from.line_span;
            if is_whole || !text[first..last].trim().is_empty() {
                let blanks = " ".repeat(text[code.start..first].chars().take(80).count());
                let kept = Some(line).filter(|_| is_whole && from.ruler == self.ruler);
                let code = blanks
                    + if is_whole { &text[first..last] } else { text[first..last].trim_end() };
                cards.push(Card { left: "", code, right: "", kept });
                numbers.push(from.line);
            }
            from.pass(end.min(line_end + 1));
        }
        let punched =
            punch(&cards, self.ruler).map_err(|error| error.at(from.input.path.display()))?;
        for (texts, line) in punched.into_iter().zip(numbers) {
            let lines = texts.into_iter().map(|text| ExpandedLine { text, file: from.file, line });
            self.expansion.lines.extend(lines);
        }
        Ok(())
    }
}

impl Copying<'_> {
    fn pass(&mut self, end: usize) {
        let text = self.input.source.text();
        while self.line_span.end < end.min(text.len()) {
            self.line_span = line_at(text, self.line_span.end + 1);
            self.line += 1;
        }
        self.offset = end;
    }
}

fn line_at(text: &str, start: usize) -> Range<usize> {
    start..text[start..].find('\n').map_or(text.len(), |length| start + length)
}
