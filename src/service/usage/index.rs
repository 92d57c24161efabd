//! Keeping the where-used index in step with the files, which only clients read.
//!
//! Anyone may send an update, so none is believed for long. The digest and the content hashes are
//! worked out here from what is stored, and a client that finds otherwise sends its own.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::reach::Ifds;
use crate::audit::{Dictionary, Elements};
use crate::ded::usage::LookupRow;
pub use crate::ded::usage::{FileState, digest_of};
use crate::model::catalog::Found;
use crate::model::{
    ElementName, FileFacts, Fingerprint, IfdPath, IndexedFile, ItemUse, Lookup, RecordedProgram,
    Result, UsageIndex,
};
use crate::service::{Access, Context, Home, Request, Right};

/// Whether the index of the caller's IFD is that of files with this digest.
#[derive(Serialize, Deserialize)]
pub struct CheckUsage {
    /// `None` asks for what is stored in any case.
    pub digest: Option<Fingerprint>,
}

/// What is stored, from which a client works out what to read again.
#[derive(Default, Serialize, Deserialize)]
pub struct Indexed {
    /// The glossary's revision now.
    pub glossary: i64,
    pub files: Vec<FileState>,
    /// Each include statement, as its file and the member that it names.
    pub members: Vec<(IfdPath, String)>,
}

impl Request for CheckUsage {
    const NAME: &'static str = "check-usage";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    /// `None` if it is.
    type Reply = Option<Indexed>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, origin, .. }: &mut Context) -> Result<Option<Indexed>> {
        let glossary = ded.revisions()?.glossary;
        match ded.indexed_ifds()?.into_iter().find(|ifd| ifd.id == **origin) {
            None => Ok(Some(Indexed { glossary, ..Indexed::default() })),
            Some(ifd) if (Some(ifd.digest), ifd.glossary) == (self.digest, glossary) => Ok(None),
            Some(ifd) => Ok(Some(Indexed {
                glossary,
                files: ded.file_states(ifd.row)?,
                members: ded.members_named(ifd.row)?,
            })),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct UpdateUsage {
    /// What other IFDs call this one: `HOST:ANCHOR`.
    pub label: String,
    /// The glossary's revision when the files were read.
    pub glossary: i64,
    pub files: Vec<FileUpdate>,
}

#[derive(Serialize, Deserialize)]
pub struct FileUpdate {
    pub path: IfdPath,
    pub stamp: Fingerprint,
    pub change: FileChange,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FileChange {
    /// It still has the facts with this hash.
    Same(String),
    /// `None` is a file that is not source.
    Read(Option<Box<FileFacts>>),
    Gone,
}

pub fn content_hash(facts: Option<&FileFacts>) -> String {
    let hash = Sha256::digest(serde_json::to_vec(&facts).unwrap_or_default());
    STANDARD_NO_PAD.encode(hash)
}

impl Request for UpdateUsage {
    const NAME: &'static str = "update-usage";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let (ded, vocabulary) = (context.ded, context.vocabulary()?);
        let ifd = ded.enter_ifd(context.origin, &self.label)?;
        let glossary = self.glossary.min(ded.revisions()?.glossary);
        ded.renew_clues(&vocabulary)?;
        let mut lookups: FxHashMap<&Lookup, LookupRow> = FxHashMap::default();
        for FileUpdate { path, stamp, change } in &self.files {
            let state =
                |content| FileState { path: path.clone(), stamp: *stamp, glossary, content };
            match change {
                FileChange::Same(content) => ded.confirm_file(ifd, &state(content.clone()))?,
                FileChange::Gone => {
                    ded.drop_file(ifd, path)?;
                    ded.replace_found(context.origin, path.as_str(), &Found::default())?;
                }
                FileChange::Read(facts) => {
                    let facts = facts.as_deref();
                    let file = ded.put_file(ifd, &state(content_hash(facts)), facts)?;
                    let found = facts.map(|facts| Found::in_file(path, facts)).unwrap_or_default();
                    ded.replace_found(context.origin, path.as_str(), &found)?;
                    let items = facts.map_or(&[][..], |facts| &facts.items);
                    for (_, lookup) in items {
                        if !lookups.contains_key(lookup) {
                            lookups.insert(lookup, ded.enter_lookup(lookup, &vocabulary)?);
                        }
                    }
                    ded.put_items(file, items.iter().map(|(item, by)| (item, lookups[by])))?;
                }
            }
        }
        ded.sum_up_ifd(ifd)
    }
}

/// The whole index, of every IFD that shares the DED.
#[derive(Serialize, Deserialize)]
pub struct ReadUsage {
    /// Whether to give the items of the files in `range`.
    pub with_items: bool,
    /// How many files to pass over, and how many to give. Recorded programs come with the first.
    pub range: (usize, usize),
}

impl Request for ReadUsage {
    const NAME: &'static str = "read-usage";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = UsageIndex;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<UsageIndex> {
        context.usage_index(self.with_items, self.range)
    }
}

impl Context<'_> {
    /// See [`ReadUsage`].
    pub fn usage_index(
        &self,
        with_items: bool,
        (first, count): (usize, usize),
    ) -> Result<UsageIndex> {
        let (ded, ifds) = (self.ded, Ifds::of(self)?);
        let elements =
            if with_items { self.elements_of_all_lookups()? } else { Default::default() };
        let mut sources = ded.source_files()?;
        sources.sort_by_cached_key(|file| ifds.locate(file.ifd, file.path.clone()));
        let mut index = UsageIndex::default();
        for file in sources.into_iter().skip(first).take(count) {
            let items = if with_items { ded.items_in(file.row)? } else { Vec::new() };
            let items = items.into_iter().map(|item| ItemUse {
                element: elements.get(&item.lookup).cloned(),
                declared: item.declared,
            });
            index.files.push(IndexedFile {
                at: ifds.locate(file.ifd, file.path),
                profile: file.profile,
                outline: ded.file_outline(file.row)?,
                includes: ded.includes_of(file.row)?,
                items: items.collect(),
            });
        }
        for build in if first == 0 { ded.all_builds()? } else { Vec::new() } {
            let files = ded.built_with(build.ifd, &build.program)?;
            index.recorded.push(RecordedProgram {
                at: ifds.locate(build.ifd, build.program),
                by: build.by,
                compiled: build.compiled,
                files: files.into_iter().map(|built| built.file).collect(),
            });
        }
        index.recorded.sort_by(|a, b| a.at.cmp(&b.at));
        Ok(index)
    }

    fn elements_of_all_lookups(&self) -> Result<FxHashMap<LookupRow, ElementName>> {
        Ok(elements_of(&self.ded.all_lookups()?, &self.whole_dictionary()?))
    }

    pub(in crate::service) fn whole_dictionary(&self) -> Result<Dictionary> {
        Ok(Dictionary {
            vocabulary: self.vocabulary()?,
            elements: Arc::new(Elements::new(self.ded.standards_since(0)?)),
            ..Dictionary::default()
        })
    }
}

/// The element of each lookup that has one.
pub(super) fn elements_of(
    lookups: &[(LookupRow, Lookup)],
    dictionary: &Dictionary,
) -> FxHashMap<LookupRow, ElementName> {
    let resolve =
        |(row, lookup): &(_, Lookup)| Some((*row, lookup.element(dictionary)?.name.clone()));
    lookups.iter().filter_map(resolve).collect()
}
