//! From an element, a word, a file or an item's name to all that uses it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::index::elements_of;
use super::reach::{Ifds, Reach, included_by};
use crate::audit::{Dictionary, Elements, Needs};
use crate::ded::usage::{LookupRow, SourceFile, StoredItem};
use crate::model::{
    ElementName, Error, ErrorKind, IfdPath, ItemUse, Lookup, Principal, Result, Standard, UseKind,
    WhereUsed, member_stem,
};
use crate::naming::key;
use crate::service::{Access, Context, Home, Request, Right};

type Holders = Vec<(SourceFile, Vec<ItemUse>)>;

/// What to look for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sought {
    /// As a user typed it. With no kind, it is the first that it can be.
    Name(String, Option<UseKind>),
    File(IfdPath),
    /// Several at once, without their items or what they include.
    Files(Vec<IfdPath>),
    /// A recorded program outside the IFD, by its absolute path.
    Program(String),
}

#[derive(Serialize, Deserialize)]
pub struct FindUses {
    pub sought: Sought,
}

impl Request for FindUses {
    const NAME: &'static str = "find-uses";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = WhereUsed;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<WhereUsed> {
        let search = Search { context, ifds: Ifds::of(context)? };
        match self.sought {
            Sought::File(path) => search.path(path.as_str()),
            Sought::Files(paths) => search.paths(&paths),
            Sought::Program(path) => search.path(&path),
            Sought::Name(name, Some(kind)) => search.name(&name, kind),
            Sought::Name(name, None) => {
                let mut answers = UseKind::ALL.iter().map(|kind| search.name(&name, *kind));
                let is_absent = |error: &Error| error.kind == ErrorKind::NotFound;
                answers.find(|answer| !answer.as_ref().is_err_and(is_absent)).unwrap_or_else(|| {
                    Err(Error::not_found(format!("'{name}' is no element, word, file or item"))
                        .hint(format!("look for it with: ndd search {name}")))
                })
            }
        }
    }
}

struct Search<'a> {
    context: &'a Context<'a>,
    ifds: Ifds,
}

impl Search<'_> {
    fn name(&self, name: &str, kind: UseKind) -> Result<WhereUsed> {
        let (context, ded) = (self.context, self.context.ded);
        let absent = || Error::not_found(format!("there is no {kind} '{name}'"));
        match kind {
            UseKind::Element => {
                let name = context.element_called(name)?.in_force.name;
                let standards = ded.standards_matching(&[], std::slice::from_ref(&name))?;
                self.answer(kind, name.as_str(), context.holders_of(&standards)?)
            }
            UseKind::Word => {
                let vocabulary = context.vocabulary()?;
                let word = vocabulary.meanings(&key(name)).first().ok_or_else(absent)?;
                let (mut standards, spaced) = (ded.standards_since(0)?, format!(" {word} "));
                standards.retain(|standard| format!(" {} ", standard.name).contains(&spaced));
                self.answer(kind, word, context.holders_of(&standards)?)
            }
            UseKind::File => {
                let mut files = ded.source_files_like(name)?;
                files.retain(|SourceFile { path, .. }| {
                    path.as_str() == name
                        || path.name().eq_ignore_ascii_case(name)
                        || member_stem(path.name()) == name.to_lowercase()
                });
                match &files[..] {
                    [] => Err(absent()),
                    [only] if Some(only.ifd) == self.ifds.own => self.path(only.path.as_str()),
                    _ => self.files(name, files),
                }
            }
            UseKind::Item => {
                let lookups = ded.lookups_by_clue(&[&key(name)])?;
                let rows: Vec<LookupRow> = lookups.iter().map(|(row, _)| *row).collect();
                let items = ded.items_found_by(&rows)?;
                if items.is_empty() {
                    return Err(absent());
                }
                self.answer(kind, name, context.by_file(items, &context.resolve(&lookups)?)?)
            }
        }
    }

    /// A file of the caller's IFD, or a program that was recorded from it.
    fn path(&self, path: &str) -> Result<WhereUsed> {
        let ded = self.context.ded;
        let unknown = || {
            Error::not_found(format!("{path} is neither source in the IFD nor a recorded program"))
                .hint("record a program with: ndd record PROGRAM")
        };
        let ifd = self.ifds.own.ok_or_else(unknown)?;
        let file = ded.source_file_at(ifd, path)?;
        if file.is_none() && ded.build_of(ifd, path)?.is_none() {
            return Err(unknown());
        }
        let answer = self.files(path, file.into_iter().collect())?;
        Ok(WhereUsed { includes: included_by(ded, ifd, path)?, ..answer })
    }

    fn paths(&self, paths: &[IfdPath]) -> Result<WhereUsed> {
        let mut holders = Holders::new();
        for (ifd, path) in paths.iter().filter_map(|path| self.ifds.own.zip(Some(path))) {
            let file = self.context.ded.source_file_at(ifd, path.as_str())?;
            holders.extend(file.map(|file| (file, Vec::new())));
        }
        self.answer(UseKind::File, "", holders)
    }

    fn files(&self, name: &str, files: Vec<SourceFile>) -> Result<WhereUsed> {
        let (context, mut holders) = (self.context, Holders::new());
        for file in files {
            let items = context.ded.items_in(file.row)?;
            let elements = context.resolve(&context.ded.lookups_of(&items)?)?;
            holders.push((file, items.into_iter().map(|item| used(item, &elements)).collect()));
        }
        self.answer(UseKind::File, name, holders)
    }

    fn answer(&self, kind: UseKind, name: &str, holders: Holders) -> Result<WhereUsed> {
        let items = holders.iter().flat_map(|(_, items)| items);
        let elements: BTreeSet<_> = items.filter_map(|item| item.element.clone()).collect();
        let Reach { files, programs, people } = Reach::from(holders, self.context.ded, &self.ifds)?;
        Ok(WhereUsed {
            kind,
            name: name.to_owned(),
            elements: elements.into_iter().collect(),
            files,
            programs: programs.into_values().collect(),
            includes: Vec::new(),
            people,
        })
    }
}

impl Context<'_> {
    /// Those who look after the files that have an item of this element, as last indexed.
    pub fn writers_using(&self, name: &ElementName) -> Result<BTreeSet<Principal>> {
        let standards = self.ded.standards_matching(&[], std::slice::from_ref(name))?;
        let holders = self.holders_of(&standards)?;
        Ok(holders.iter().flat_map(|(file, _)| file.profile.people()).filter(is_login).collect())
    }

    /// The files that have items of these elements, with those items.
    pub(in crate::service) fn holders_of(&self, standards: &[Standard]) -> Result<Holders> {
        let mut clues = Vec::new();
        for Standard { name, mnemonic, other_keys, .. } in standards {
            clues.extend([name.as_str(), mnemonic]);
            clues.extend(other_keys.iter().map(|key| key.as_str()));
        }
        let wanted: FxHashSet<_> = standards.iter().map(|standard| &standard.name).collect();
        let mut elements = self.resolve(&self.ded.lookups_by_clue(&clues)?)?;
        elements.retain(|_, element| wanted.contains(element));
        let rows: Vec<LookupRow> = elements.keys().copied().collect();
        self.by_file(self.ded.items_found_by(&rows)?, &elements)
    }

    pub(in crate::service) fn resolve(&self, lookups: &[(LookupRow, Lookup)]) -> Result<Resolved> {
        if lookups.is_empty() {
            return Ok(Resolved::default());
        }
        let (vocabulary, mut needs) = (self.vocabulary()?, Needs::default());
        lookups.iter().for_each(|(_, lookup)| lookup.add_needs(&vocabulary, &mut needs));
        let found = self.ded.standards_matching(&needs.keys, &needs.names)?;
        let elements = Arc::new(Elements::new(found));
        Ok(elements_of(lookups, &Dictionary { vocabulary, elements, ..Dictionary::default() }))
    }

    /// `items` come sorted by file.
    fn by_file(&self, items: Vec<StoredItem>, elements: &Resolved) -> Result<Holders> {
        let mut holders = Holders::new();
        for item in items {
            match holders.last_mut() {
                Some((file, items)) if file.row == item.file => items.push(used(item, elements)),
                _ => {
                    let file = self.ded.source_file(item.file)?;
                    holders.extend(file.map(|file| (file, vec![used(item, elements)])));
                }
            }
        }
        Ok(holders)
    }
}

type Resolved = FxHashMap<LookupRow, ElementName>;

fn used(item: StoredItem, elements: &Resolved) -> ItemUse {
    ItemUse { element: elements.get(&item.lookup).cloned(), declared: item.declared }
}

/// The index is the clients' word, and must not make the service mail any address at all.
fn is_login(principal: &Principal) -> bool {
    let name = match principal {
        Principal::User(user) => user.as_str(),
        Principal::Group(group) => group,
    };
    name.starts_with(|first: char| first.is_alphanumeric() || first == '_')
        && name.chars().all(|letter| letter.is_alphanumeric() || "._-".contains(letter))
}
