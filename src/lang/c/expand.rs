//! A program with its include statements replaced by the files that they name.
//!
//! Macros and conditionals stay as they are, since the compiler's options decide them.

use std::ops::Range;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::directive::{Part, Parts, Statement, guard, include_statements};
use super::margins::Code;
use crate::lang::{ExpandedLine, Expansion, IncludeChain, Input};
use crate::model::{Error, Result};

pub fn expand(input: &Input) -> Result<Expansion> {
    let mut expander = Expander {
        program: Code::of(input),
        chain: IncludeChain::new(input.path),
        seen: FxHashMap::default(),
        expansion: Expansion { files: Vec::new(), lines: Vec::new() },
    };
    expander.file(input, true)?;
    Ok(expander.expansion)
}

#[derive(Clone, Copy)]
struct Seen {
    index: usize,
    /// A guard or `#pragma once` will leave nothing of it, wherever it is included from here on.
    is_used_up: bool,
}

struct Expander<'a> {
    /// For its margins, which every line must keep to.
    program: Code<'a>,
    chain: IncludeChain,
    seen: FxHashMap<PathBuf, Seen>,
    expansion: Expansion,
}

/// One file, and how far it has been copied.
struct Copying<'a> {
    code: &'a str,
    file: usize,
    at: usize,
    line: u32,
}

impl Expander<'_> {
    /// `is_certain` when no conditional but a guard stands between the program and this file.
    fn file(&mut self, input: &Input, is_certain: bool) -> Result<()> {
        let code = Code::of(input).text;
        let has_guard = guard(&code).is_some();
        let once = Parts::new(&code, 0).find_map(|part| match part {
            Part::Directive(directive) if directive.is_pragma_once() => Some(directive.place),
            _ => None,
        });
        let files = &mut self.expansion.files;
        let file = self.seen.get(input.path).map_or(files.len(), |seen| seen.index);
        if file == files.len() {
            files.push(input.path.to_owned());
        }
        let is_used_up = has_guard || once.is_some();
        self.seen.insert(input.path.to_owned(), Seen { index: file, is_used_up });

        // The pragma would speak of the whole program, so a guard takes its place.
        let once = once.filter(|_| file > 0);
        let mut text = code.into_owned();
        if let Some(place) = once {
            let blank = |it: char| if it == '\n' { "\n".into() } else { " ".repeat(it.len_utf8()) };
            text.replace_range(
                place.span(),
                &text[place.span()].chars().map(blank).collect::<String>(),
            );
            self.add(&format!("#ifndef NDD_ONCE_{file}"), file, place.line)?;
            self.add(&format!("#define NDD_ONCE_{file}"), file, place.line)?;
        }
        let mut from = Copying { code: &text, file, at: 0, line: 1 };
        for statement in include_statements(&text) {
            let is_certain = is_certain && statement.depth <= usize::from(has_guard);
            self.statement(input, &mut from, &statement, is_certain)?;
        }
        self.copy(&mut from, text.len()..text.len())?;
        if let Some(place) = once {
            self.add("#endif", file, place.line)?;
        }
        self.seen.insert(
            input.path.to_owned(),
            Seen { index: file, is_used_up: is_used_up && is_certain },
        );
        Ok(())
    }

    fn statement(
        &mut self,
        input: &Input,
        from: &mut Copying,
        statement: &Statement,
        is_certain: bool,
    ) -> Result<()> {
        let here = |error: Error| {
            error.at(format_args!("{}:{}", input.path.display(), statement.place.line))
        };
        let member = match input.members.find(&statement.include, input.path) {
            Ok(Some(member)) => member,
            Err(error) if is_certain => return Err(here(error)),
            // It may be for another system, and the compiler will say if it is not.
            Ok(None) | Err(_) => return Ok(()),
        };
        self.copy(from, statement.place.span())?;
        if !self.seen.get(&member.path).is_some_and(|seen| seen.is_used_up) {
            self.chain.enter(&member).map_err(here)?;
            self.file(&member.input(input.members), is_certain)?;
            self.chain.leave();
        }
        Ok(())
    }

    /// Copies up to `left_out`, and passes over that.
    fn copy(&mut self, from: &mut Copying, left_out: Range<usize>) -> Result<()> {
        let mut starts_line = from.at == 0;
        for part in from.code[from.at..left_out.start].split_inclusive('\n') {
            let (text, ends_line) =
                part.strip_suffix('\n').map_or((part, false), |text| (text, true));
            if (starts_line && ends_line) || !text.trim().is_empty() {
                self.add(text, from.file, from.line)?;
            }
            from.line += u32::from(ends_line);
            starts_line = true;
        }
        from.line += from.code[left_out.clone()].matches('\n').count() as u32;
        from.at = left_out.end;
        Ok(())
    }

    fn add(&mut self, code: &str, file: usize, line: u32) -> Result<()> {
        let place = |error: Error| {
            error.at(format_args!("{}:{line}", self.expansion.files[file].display()))
        };
        let text = self.program.fit("", code).map_err(place)?;
        self.expansion.lines.push(ExpandedLine { text, file, line });
        Ok(())
    }
}
