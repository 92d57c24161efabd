//! What the index keeps of a file.

use std::os::unix::fs::MetadataExt;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::audit::Dictionary;
use crate::ifd::Ifd;
use crate::lang::Include;
use crate::model::{
    Declared, Entry, EntryKind, FileFacts, FileOutline, FileProfile, IncludeUse, Layout,
    ProblemKind, RecordOutline, UserName, lock,
};
use crate::service::Caller;
use crate::workspace::{Document, MemberSearch};

pub struct FactFinder<'a> {
    pub ifd: &'a Ifd,
    pub members: &'a MemberSearch,
    /// Only its vocabulary is used.
    pub dictionary: Dictionary,
    pub accounts: Mutex<FxHashMap<u32, UserName>>,
}

impl FactFinder<'_> {
    pub fn facts(&self, document: &Document, layout: Layout) -> FileFacts {
        // The index looks further for members than an audit does.
        let misses_member = layout.problems.iter().any(|it| it.kind == ProblemKind::Include);
        let layout = if misses_member { document.layout(self.members) } else { layout };
        let subject = document.subject(&layout, &self.dictionary);
        let item = |(_, item): (usize, &Entry)| (declared(item, &layout), subject.lookup(item));
        let includes = document.language.includes(&document.input(self.members));
        FileFacts {
            profile: self.profile(document, &layout),
            outline: outline(document, &layout),
            includes: includes.into_iter().map(|include| self.include(include, document)).collect(),
            items: layout.items().map(item).collect(),
        }
    }

    fn include(&self, include: Include, document: &Document) -> IncludeUse {
        let found = self.members.locate(&include, &document.path);
        let Include { line, member, is_system, .. } = include;
        let file = found.and_then(|found| self.ifd.place_of(&found.path));
        IncludeUse { line, member, file, is_system }
    }

    fn profile(&self, document: &Document, layout: &Layout) -> FileProfile {
        let directory = document.place.as_ref().and_then(|at| self.ifd.tree.directory_of(at));
        let account = || {
            let uid = document.path.metadata().map_or(0, |metadata| metadata.uid());
            lock(&self.accounts).entry(uid).or_insert_with(|| Caller::from_uid(uid).user).clone()
        };
        FileProfile {
            language: document.language.conventions().id.clone(),
            is_program: layout.is_program,
            owner: document.support.header.author.clone().unwrap_or_else(account),
            manager: directory.map(|directory| directory.manager.clone()),
            writers: directory.map(|directory| directory.writers.clone()).unwrap_or_default(),
        }
    }
}

pub fn declared(item: &Entry, layout: &Layout) -> Declared {
    Declared {
        name: item.name.clone(),
        line: item.line,
        record: layout.record_of(item).map(|record| record.name.clone()),
        representation: item.written.clone(),
    }
}

fn outline(document: &Document, layout: &Layout) -> FileOutline {
    let is_record = |entry: &&Entry| {
        entry.kind == EntryKind::Group && entry.parent.is_none() && entry.member.is_none()
    };
    let record = |entry: &Entry| RecordOutline {
        name: entry.name.clone(),
        line: entry.line,
        size: entry.size,
        keys: entry.notes.as_ref().map(|notes| notes.keys.clone()).unwrap_or_default(),
    };
    let header = &document.support.header;
    FileOutline {
        description: header.description.clone(),
        related_file: header.related_file.clone(),
        file_type: header.file_type.clone(),
        records: layout.entries.iter().filter(is_record).map(record).collect(),
    }
}
