//! Renaming entries wherever the file refers to them.

use rustc_hash::FxHashMap;

use super::references::key;
use super::splice::{self, Splice};
use super::token::{Kind, Token};
use super::wanted::checked_name;
use super::words::Keyword;
use super::written::Written;
use crate::model::{Name, Result};

pub fn rename(file: &Written, text: &str, names: &[(usize, String)]) -> Result<String> {
    Ok(splice::edit(file.lines.clone(), splices(file, names)?).apply(text))
}

pub fn splices(file: &Written, names: &[(usize, String)]) -> Result<Vec<Splice>> {
    let entries = &file.layout.entries;
    let mut renamer =
        Renamer { file, new_names: FxHashMap::default(), namesakes: FxHashMap::default() };
    for (index, name) in names {
        file.clauses(*index)?;
        renamer.new_names.insert(*index, checked_name(name)?);
        renamer.namesakes.entry(key(&entries[*index].name)).or_default();
    }
    let mut declared_at = FxHashMap::default();
    for (index, entry) in entries.iter().enumerate() {
        renamer.namesakes.entry(key(&entry.name)).and_modify(|namesakes| namesakes.push(index));
        declared_at.extend(file.start_of(index).map(|start| (start + 1, index)));
    }
    let (mut splices, mut context, mut current) = (Vec::new(), Context::Code, 0);
    for (at, token) in file.tokens.iter().enumerate() {
        let declared = declared_at.get(&at).copied();
        current = declared.unwrap_or(current);
        if let Some(index) = declared {
            splices.extend(
                renamer.new_names.get(&index).map(|name| Splice::new(token.place.bytes(), *name)),
            );
        } else if token.kind == Kind::Word && context != Context::Copy {
            splices.extend(renamer.reference(at, current, context));
        }
        context = context.after(token);
    }
    Ok(splices)
}

/// Which words can be references to entries.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Code,
    /// A table's keys come after it.
    Key,
    /// Only a constant in parentheses.
    Picture,
    /// Only a host variable, after its colon.
    Sql,
    Copy,
}

impl Context {
    fn after(self, token: &Token) -> Self {
        match (self, token.keyword) {
            (Self::Sql, Some(Keyword::EndExec)) => Self::Code,
            (Self::Sql, _) | (Self::Picture, Some(Keyword::Is)) => self,
            _ if token.kind == Kind::Period => Self::Code,
            (Self::Copy, _) | (_, Some(Keyword::Copy)) => Self::Copy,
            (_, Some(Keyword::Sql)) if !token.starts_line => Self::Sql,
            (_, Some(Keyword::Picture)) => Self::Picture,
            (_, Some(Keyword::KeyOrder)) | (Self::Key, None | Some(Keyword::Is | Keyword::Of)) => {
                Self::Key
            }
            _ => Self::Code,
        }
    }
}

struct Renamer<'r> {
    file: &'r Written<'r>,
    new_names: FxHashMap<usize, &'r str>,
    /// Every entry of each name that is changing, in order.
    namesakes: FxHashMap<Name, Vec<usize>>,
}

impl Renamer<'_> {
    /// The token at `at` with the names in it changed, as in `TOTAL(LINE-NBR)`.
    fn reference(&self, at: usize, current: usize, context: Context) -> Option<Splice> {
        let token = &self.file.tokens[at];
        let new_name =
            |word: &str| self.new_names.get(&self.resolve(word, at, current, context)?).copied();
        if let Some(name) =
            new_name(&token.text).filter(|_| matches!(context, Context::Code | Context::Key))
        {
            return Some(Splice::new(token.place.bytes(), name));
        }
        let is_mark = |c: char| matches!(c, '(' | ')' | ':' | ',' | '.' | '=');
        let (mut text, mut is_host_variable) = (String::new(), false);
        for part in token.text.split_inclusive(is_mark) {
            let word = part.trim_end_matches(is_mark);
            let can_refer = match context {
                Context::Picture => text.ends_with('('),
                Context::Sql => is_host_variable,
                _ => !token.text.starts_with(':'),
            };
            text.extend([
                new_name(word).filter(|_| can_refer).unwrap_or(word),
                &part[word.len()..],
            ]);
            is_host_variable = part.ends_with(':') || is_host_variable && part.ends_with('.');
        }
        (text != token.text).then(|| Splice::new(token.place.bytes(), text))
    }

    /// The entry that a name means: the nearest of those that its qualifiers allow.
    fn resolve(&self, word: &str, at: usize, current: usize, context: Context) -> Option<usize> {
        let (layout, namesakes) = (self.file.layout, self.namesakes.get(&key(word))?);
        let pairs = self.file.tokens[at + 1..].chunks_exact(2).take(49);
        let qualifiers: Vec<&Token> =
            pairs.take_while(|pair| pair[0].is(Keyword::Of)).map(|pair| &pair[1]).collect();
        let is_allowed = |index: &&usize| {
            let mut groups = layout.ancestors(&layout.entries[**index]);
            qualifiers.iter().all(|qualifier| {
                let name = qualifier.text.split('(').next().unwrap_or_default();
                groups.any(|group| {
                    qualifier.spells(&group.name) || group.name.eq_ignore_ascii_case(name)
                })
            })
        };
        let first_after = if context == Context::Key {
            current
        } else {
            current + usize::from(!self.is_redefined(at))
        };
        let (before, after) =
            namesakes.split_at(namesakes.partition_point(|index| *index < first_after));
        let (mut before, mut after) = (before.iter().rev(), after.iter());
        match context {
            Context::Key => after.find(is_allowed).or_else(|| before.find(is_allowed)),
            _ => before.find(is_allowed).or_else(|| after.find(is_allowed)),
        }
        .copied()
    }

    fn is_redefined(&self, at: usize) -> bool {
        self.file.tokens[..at].last().is_some_and(|before| before.is(Keyword::Redefines))
    }
}
