//! Where things are used: what the index knows of a file, and what it answers.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{
    ElementName, IfdPath, Key, LanguageId, Name, Principal, ProgramUse, UserName, is_default,
    keyword_enum,
};

/// A file in any of the IFDs that share the DED. Those of the user's own sort first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Located<P = IfdPath> {
    /// `HOST:ANCHOR` of another IFD; `None` for the user's own.
    pub ifd: Option<String>,
    pub path: P,
}

impl<P> Located<P> {
    /// The path, if it is in the user's own IFD.
    pub fn local(&self) -> Option<&P> {
        self.ifd.is_none().then_some(&self.path)
    }
}

impl<P: fmt::Display> fmt::Display for Located<P> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.ifd {
            Some(ifd) => write!(f, "{ifd}/{}", self.path),
            None => self.path.fmt(f),
        }
    }
}

/// What kind of file it is, and who looks after it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileProfile {
    pub language: LanguageId,
    pub is_program: bool,
    /// Its author, or else the account that owns it.
    pub owner: UserName,
    pub manager: Option<UserName>,
    pub writers: Vec<Principal>,
}

impl FileProfile {
    /// Those who must hear of a change to it.
    pub fn people(&self) -> impl Iterator<Item = Principal> {
        let users = [&self.owner].into_iter().chain(&self.manager);
        users.cloned().map(Principal::User).chain(self.writers.iter().cloned())
    }
}

/// A file's records, and what its header says that they describe.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FileOutline {
    pub description: Option<String>,
    pub related_file: Option<String>,
    pub file_type: Option<String>,
    pub records: Vec<RecordOutline>,
}

/// An outermost group that the file itself declares: a record, a structure or a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordOutline {
    pub name: Name,
    pub line: u32,
    pub size: Option<u64>,
    pub keys: Vec<Key>,
}

/// One include statement.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IncludeUse {
    pub line: u32,
    /// As written.
    pub member: String,
    /// `None` for a member that the IFD does not hold.
    pub file: Option<IfdPath>,
    pub is_system: bool,
}

/// A data item as it is written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Declared {
    pub name: Name,
    pub line: u32,
    pub record: Option<Name>,
    pub representation: Name,
}

/// All that decides which element an item is, besides the dictionary.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Lookup {
    #[serde(default, skip_serializing_if = "is_default")]
    pub reference: Option<ElementName>,
    /// In the order that they are tried, with a space between them.
    pub keys: Name,
}

/// What a client found in a source file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileFacts {
    pub profile: FileProfile,
    pub outline: FileOutline,
    pub includes: Vec<IncludeUse>,
    pub items: Vec<(Declared, Lookup)>,
}

/// Tells one state of a file from another. It means nothing but by being equal or not.
pub type Fingerprint = i64;

/// A file that a program was built with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BuiltWith {
    pub file: IfdPath,
    /// The member in the program's own statement that leads to it.
    pub entry: String,
    /// The file that includes it and the member that it names; `None` for the program itself.
    pub nested: Option<(Option<IfdPath>, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ItemUse {
    #[serde(flatten)]
    pub declared: Declared,
    /// As the audit would find it now; `None` if none fits, or several.
    pub element: Option<ElementName>,
}

/// A source file with all that the index knows of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IndexedFile {
    #[serde(flatten)]
    pub at: Located,
    #[serde(flatten)]
    pub profile: FileProfile,
    pub outline: FileOutline,
    pub includes: Vec<IncludeUse>,
    /// Empty if items were not asked for.
    pub items: Vec<ItemUse>,
}

/// A program that `compile` or `record` saw.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordedProgram {
    /// From the anchor, or absolute for a program outside the IFD.
    #[serde(flatten)]
    pub at: Located<String>,
    pub by: UserName,
    /// `None` if it was only recorded.
    pub compiled: Option<Timestamp>,
    /// The files of its IFD that it includes, at any depth.
    pub files: Vec<IfdPath>,
}

/// The whole index, sorted by IFD and path.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UsageIndex {
    pub files: Vec<IndexedFile>,
    pub recorded: Vec<RecordedProgram>,
}

keyword_enum! {
    /// What a name given to `where-used` stands for, in the order that they are tried.
    pub enum UseKind as "a kind of name" {
        Element = "element",
        Word = "word",
        File = "file",
        Item = "item",
    }
}

/// What a change to something would reach. Each list is sorted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WhereUsed {
    pub kind: UseKind,
    pub name: String,
    /// The elements of the items below.
    pub elements: Vec<ElementName>,
    /// The files that hold it, then those that include them at any depth and are no programs.
    pub files: Vec<FileUse>,
    pub programs: Vec<ProgramReach>,
    /// From a file or a program back: what it includes, at any depth.
    pub includes: Vec<IncludedFile>,
    /// Whom to tell: the owners, managers and writers of all these files and programs.
    pub people: BTreeSet<Principal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileUse {
    #[serde(flatten)]
    pub at: Located,
    #[serde(flatten)]
    pub profile: FileProfile,
    pub items: Vec<ItemUse>,
    /// For a file that only includes it: the file that its statement names.
    pub through: Option<IfdPath>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProgramReach {
    /// From the anchor, or absolute for a program outside the IFD.
    #[serde(flatten)]
    pub at: Located<String>,
    /// It holds the thing itself, or itself includes a file that does.
    pub is_direct: bool,
    /// The file that brings it in; `None` for a program that holds it.
    pub through: Option<IfdPath>,
    /// Of its include statement, where the program is in the IFD.
    pub line: Option<u32>,
    pub compiled: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct IncludedFile {
    /// The file that has the statement; `None` where it is known only from a compile.
    pub by: Option<IfdPath>,
    pub line: Option<u32>,
    pub member: String,
    /// `None` for a member that the IFD does not hold.
    pub file: Option<IfdPath>,
    pub is_system: bool,
    pub is_direct: bool,
}

/// A change to the programs that a support file lists.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ProgramChanges {
    pub users: Vec<String>,
    pub former_users: Vec<String>,
}

impl ProgramChanges {
    /// Whether the list changed. The first compile of a day stands for the day, so that a build
    /// does not rewrite every support file.
    pub fn apply(&self, programs: &mut Vec<ProgramUse>, compiled: Option<Timestamp>) -> bool {
        let before = std::mem::take(programs);
        let mut dates: BTreeMap<&String, _> =
            before.iter().map(|program| (&program.name, program.compiled)).collect();
        self.former_users.iter().for_each(|name| _ = dates.remove(name));
        for name in &self.users {
            let date = dates.entry(name).or_default();
            if compiled.is_some() && date.map(day_of) != compiled.map(day_of) {
                *date = compiled;
            }
        }
        let listed = |(name, compiled): (&String, _)| ProgramUse { name: name.clone(), compiled };
        *programs = dates.into_iter().map(listed).collect();
        *programs != before
    }
}

/// Days since 1970, in UTC.
pub fn day_of(at: Timestamp) -> i64 {
    at.as_second() / (24 * 60 * 60)
}

/// What a member's name and its file's name have in common: `copy/CUST.cpy` gives `cust`.
pub fn member_stem(name: &str) -> String {
    let name = name.rsplit('/').next().unwrap_or(name);
    name.split('.').next().unwrap_or(name).to_lowercase()
}
