//! Renaming entries where they are declared and wherever the file refers to them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::keywords::{Keyword, is_keyword, upper};
use super::lexer::{Token, tokens};
use super::like::qualifies;
use super::margins::Code;
use super::read::{Reading, read};
use super::rewrite::{check_name, rename_in_column};
use super::splice;
use crate::lang::Input;
use crate::model::{Entry, Error, Layout, Name, Result, limits};

struct Renaming<'a> {
    reading: &'a Reading,
    /// By where the old name is declared, which the copies that LIKE makes have in common.
    new_names: FxHashMap<usize, &'a str>,
    /// All entries of each old name, in upper case.
    namesakes: FxHashMap<Name, Vec<usize>>,
    /// The structure that each line of a declaration is in.
    records: FxHashMap<u32, &'a Entry>,
}

pub fn rename(input: &Input, names: &[(usize, String)]) -> Result<String> {
    let (reading, code) = (read(input), Code::of(input));
    let mut renaming = Renaming {
        reading: &reading,
        new_names: FxHashMap::default(),
        namesakes: FxHashMap::default(),
        records: records(&reading.layout),
    };
    let mut splices = Vec::new();
    for (index, name) in names {
        let declared = reading.declarations.get(*index).filter(|it| it.name.place.member.is_none());
        let declared = declared.ok_or_else(|| {
            Error::invalid(format!("what is to be named {name} is not declared in this file"))
        })?;
        if renaming.new_names.insert(declared.name.span.start, check_name(name)?).is_none() {
            splices.push(rename_in_column(declared, name, &code.text));
        }
        renaming.namesakes.insert(upper(&declared.name.text), Vec::new());
    }
    for (index, entry) in reading.layout.entries.iter().enumerate() {
        renaming.namesakes.entry(upper(&entry.name)).and_modify(|all| all.push(index));
    }
    let own = reading.declarations.iter().filter(|it| it.name.place.member.is_none());
    let declared: FxHashSet<_> = own.map(|it| it.name.span.start).collect();
    for_each_reference(&code.text, |token, qualifiers| {
        if !declared.contains(&token.span.start) {
            let new = renaming.new_name(token, qualifiers)?;
            splices.extend(new.map(|new| (token.span.clone(), new.to_owned())));
        }
        Ok(())
    })?;
    splice::apply(input.source.text(), code.ruler, splices)
}

fn records(layout: &Layout) -> FxHashMap<u32, &Entry> {
    let own = layout.entries.iter().filter(|entry| entry.member.is_none());
    own.filter_map(|entry| Some((entry, layout.record_of(entry)?)))
        .flat_map(|(entry, record)| [(entry.line, record), (entry.last_line, record)])
        .collect()
}

/// Visits each word that can be a name, with the qualifiers before it.
fn for_each_reference(
    code: &str,
    mut visit: impl FnMut(&Token, &[Name]) -> Result<()>,
) -> Result<()> {
    let (mut path, mut outer) = (Vec::new(), Vec::new());
    let (mut tokens, mut before) = (tokens(code).peekable(), None::<Token>);
    let mut is_directive = false;
    while let Some(token) = tokens.next() {
        let follows = |texts| before.as_ref().is_some_and(|it| it.is_any(texts));
        is_directive = (is_directive || token.is("%")) && !token.is(";");
        if token.is_word() && !is_directive {
            if !follows(&["."]) || path.len() > limits::NESTING_DEPTH {
                path.clear();
            }
            // A keyword is a name only where no attribute or statement could stand.
            let is_object = matches!(
                before.as_ref().and_then(Token::keyword),
                Some(Keyword::Like | Keyword::Defined)
            );
            let is_operand = is_object
                || follows(&[".", "(", "="])
                || tokens.peek().is_some_and(|it| it.is_any(&[".", "="]));
            if is_operand || !is_keyword(&token.text) {
                visit(&token, &path)?;
            }
            path.push(token.text.clone());
        } else if token.is("(") && outer.len() < limits::NESTING_DEPTH {
            outer.push(std::mem::take(&mut path));
        } else if token.is(")") {
            path = outer.pop().unwrap_or_default();
        }
        before = Some(token);
    }
    Ok(())
}

impl Renaming<'_> {
    fn new_name(&self, token: &Token, qualifiers: &[Name]) -> Result<Option<&str>> {
        let Reading { layout, declarations } = self.reading;
        let Some(namesakes) = self.namesakes.get(&upper(&token.text)) else { return Ok(None) };
        let ancestors = |index: usize| layout.ancestors(&layout.entries[index]);
        let mut fitting: Vec<usize> = namesakes.clone();
        fitting.retain(|it| qualifies(qualifiers, ancestors(*it).map(|entry| &entry.name)));
        let line = token.place.line;
        let record = self.records.get(&line).copied();
        // A fully qualified name wins, and then, as for REFER, a member of the same structure.
        let is_exact = |it: &usize| ancestors(*it).count() == qualifiers.len();
        let is_near = |it: &usize| record.is_some() && ancestors(*it).last() == record;
        if fitting.iter().any(is_exact) {
            fitting.retain(is_exact);
        } else if fitting.iter().any(is_near) {
            fitting.retain(is_near);
        }
        let mut names = fitting.iter().map(|it| &declarations[*it].name).map(|name| {
            self.new_names.get(&name.span.start).copied().filter(|_| name.place.member.is_none())
        });
        let first = names.next().flatten();
        if names.all(|other| other == first) {
            return Ok(first);
        }
        Err(Error::refused(format!("{} on line {line} can mean several entries", token.text))
            .hint("qualify it with the name of its structure"))
    }
}
