//! What someone else's editor needs besides the hot key. It holds the text and saves it itself.

use std::path::{Path, PathBuf};

use super::hot_key::Consultation;
use super::search::{Hit, Query};
use super::usage::Sought;
use super::{Document, IfChanged, Workspace};
use crate::ifd::{TREE_FILE, disk};
use crate::lang::Members;
use crate::model::{
    CrossReference, Entry, ErrorKind, IfdPath, Layout, Progress, ReadSettings, Result, Standard,
    UseKind, WhereUsed,
};

/// The anchor that a path leads through.
pub fn anchor_above(file: &Path) -> Option<PathBuf> {
    file.ancestors().find(|above| above.join(TREE_FILE).is_file()).map(Path::to_owned)
}

impl Workspace {
    /// A file with the text that an editor holds for it, whether or not it is on disk yet. `None`
    /// is not source.
    pub fn typed(&self, path: &Path, text: &str) -> Result<Option<Document>> {
        let ifd = self.ifd()?;
        let place = ifd.place_of(path);
        let path = place.as_ref().map_or_else(|| path.to_owned(), |place| ifd.on_disk(place));
        let read = |bytes| {
            let settings = ReadSettings::default();
            Document::from_bytes(Some(&ifd), path.clone(), place.clone(), &settings, bytes)
        };
        // The bytes on disk tell the encoding, by which columns are counted.
        let stored = disk::read_if_present(&path)?.filter(|bytes| !bytes.is_empty());
        let document = match stored.map(read).transpose()?.flatten() {
            Some(stored) => Some(stored),
            None => read(text.into())?,
        };
        Ok(document.map(|document| document.with_text(text.trim_end_matches('\x1a'))))
    }

    /// Adds cross-references to a file as it is on disk, and drops those of items that are gone.
    /// A file with none gets no support file. It needs no DED.
    pub fn store_references(&self, path: &Path, references: &[CrossReference]) -> Result<()> {
        let opened = self.document(path)?;
        if references.is_empty() && opened.support.items.is_empty() {
            return Ok(());
        }
        self.may_cross_reference(&opened)?;
        let mut edited = opened.clone();
        references.iter().for_each(|reference| edited.add_reference(reference.clone()));
        self.save(&opened, &edited, IfChanged::Refuse).map(drop)
    }

    /// An entry's element, or the several that fit. Only a data item has any.
    pub fn elements_of(
        &self,
        document: &Document,
        layout: &Layout,
        entry: &Entry,
    ) -> Result<Vec<Standard>> {
        if !entry.is_item {
            return Ok(Vec::new());
        }
        let dictionary = self.dictionary_for([(document, layout)])?;
        Ok(document.subject(layout, &dictionary).resolve(entry).into_elements())
    }

    /// The elements that the words on a line may mean, the likeliest first. An editor cannot ask
    /// what a doubtful abbreviation stands for, so the search gets it as it was typed.
    pub fn suggestions(
        &self,
        Consultation { reading, .. }: &Consultation,
        limit: usize,
    ) -> Result<Vec<Hit>> {
        let tokens = Vec::from_iter(reading.words.iter().map(|word| word.token.to_lowercase()));
        self.search(&Query { words: tokens.join(" "), limit, ..Query::default() })
    }

    /// The file and line of each item of these elements, or with none, of each item of this name.
    pub fn items_like(
        &self,
        name: &str,
        elements: &[Standard],
        progress: &Progress,
    ) -> Result<Vec<(PathBuf, u32)>> {
        let of_element = |it: &Standard| Sought::Name(it.name.to_string(), Some(UseKind::Element));
        let by_name = elements.is_empty().then(|| Sought::Name(name.into(), Some(UseKind::Item)));
        let (ifd, mut places) = (self.ifd()?, Vec::new());
        for sought in elements.iter().map(of_element).chain(by_name) {
            for file in self.uses(sought, progress)?.into_iter().flat_map(|found| found.files) {
                let Some(path) = file.at.local().map(|place| ifd.on_disk(place)) else { continue };
                places.extend(file.items.iter().map(|item| (path.clone(), item.declared.line)));
            }
        }
        Ok(places)
    }

    /// The file and line of each statement that includes a file itself.
    pub fn includers(&self, file: &Path, progress: &Progress) -> Result<Vec<(PathBuf, u32)>> {
        let (ifd, members) = (self.ifd()?, self.members()?);
        let Some(place) = ifd.place_of(file) else { return Ok(Vec::new()) };
        let Some(found) = self.uses(Sought::File(place.clone()), progress)? else {
            return Ok(Vec::new());
        };
        let is_direct = |through: &Option<IfdPath>| through.as_ref() == Some(&place);
        let mut places = Vec::new();
        for program in found.programs.iter().filter(|it| it.is_direct && is_direct(&it.through)) {
            let path = program.at.local().and_then(|path| match path.parse() {
                Ok(place) => Some(ifd.on_disk(&place)),
                Err(_) => Path::new(path).is_file().then(|| path.into()),
            });
            places.extend(path.map(|path| (path, program.line.unwrap_or(1))));
        }
        let files = found.files.iter().filter(|it| is_direct(&it.through));
        for path in files.filter_map(|it| it.at.local()).map(|place| ifd.on_disk(place)) {
            let document = self.document(&path)?;
            for include in document.language.includes(&document.input(&members)) {
                let member = members.find(&include, &path).ok().flatten();
                if member.is_some_and(|member| ifd.place_of(&member.path).as_ref() == Some(&place))
                {
                    places.push((path.clone(), include.line));
                }
            }
        }
        places.sort();
        places.dedup();
        Ok(places)
    }

    /// `None` for what is not saved yet, and so unknown to the index.
    fn uses(&self, sought: Sought, progress: &Progress) -> Result<Option<WhereUsed>> {
        match self.where_used(sought, progress) {
            Err(failure) if failure.kind == ErrorKind::NotFound => Ok(None),
            uses => uses.map(|uses| Some(uses.found)),
        }
    }
}
