//! From a position to what it means, where that is declared, and where else it is used.

use std::path::{Path, PathBuf};

use lsp_types::{Location, Position, Range, ReferenceParams};

use super::buffer::Buffer;
use super::positions::word_at;
use crate::model::{Entry, Error, ErrorKind, Layout, Progress, Result, Standard, uri};
use crate::workspace::{Document, Workspace};

/// A position in a document that has been read.
pub struct Pointed {
    pub document: Document,
    pub layout: Layout,
    line: u32,
    word: String,
}

impl Pointed {
    pub fn at(buffer: &Buffer, position: Position) -> Result<Option<Self>> {
        let Some(document) = buffer.document()? else { return Ok(None) };
        let layout = document.layout(&buffer.link.workspace.members()?);
        let (line, text, index) = buffer.locate(position);
        Ok(Some(Self { document, layout, line, word: text[word_at(text, index)].to_owned() }))
    }

    /// The entry that the word names, as in a statement, else the one that the line declares.
    pub fn entry(&self) -> Option<&Entry> {
        let entries = || self.layout.entries.iter();
        let is_here =
            |it: &&Entry| it.member.is_none() && (it.line..=it.last_line).contains(&self.line);
        // In `a->b` and `a-b`, the hyphen is no part of a name.
        let words = [self.word.as_str(), self.word.trim_matches('-')];
        let is_named = |it: &&Entry| {
            words.iter().any(|word| !word.is_empty() && it.name.eq_ignore_ascii_case(word))
        };
        (entries().filter(is_here).find(is_named))
            .or_else(|| entries().find(is_named))
            .or_else(|| entries().filter(is_here).find(|entry| entry.is_item))
            .or_else(|| entries().rfind(is_here))
    }

    fn member_of(&self, entry: &Entry) -> Option<&Path> {
        Some(self.layout.members.get(usize::from(entry.member?))?)
    }

    /// The entry's element, or the several that fit, as the file that declares it has them.
    pub fn elements(&self, workspace: &Workspace) -> Result<Vec<Standard>> {
        let Some(entry) = self.entry() else { return Ok(Vec::new()) };
        match self.member_of(entry) {
            Some(member) => {
                let declared = workspace.consult(workspace.document(member)?, entry.line)?;
                Ok(declared.reading.item.map(|item| item.elements).unwrap_or_default())
            }
            None => workspace.elements_of(&self.document, &self.layout, entry),
        }
    }

    /// `None` when no include statement starts on the line, or the compiler has its file.
    fn included(&self, workspace: &Workspace) -> Result<Option<PathBuf>> {
        let members = workspace.members()?;
        let includes = self.document.language.includes(&self.document.input(&members));
        if includes.iter().all(|include| include.line != self.line) {
            return Ok(None);
        }
        match workspace.included_file(&self.document, self.line) {
            Err(failure) if failure.kind == ErrorKind::NotFound => Ok(None),
            found => found.map(Some),
        }
    }
}

/// It needs no DED.
pub fn definition(buffer: &Buffer, position: Position) -> Result<Option<Location>> {
    let Some(pointed) = Pointed::at(buffer, position)? else { return Ok(None) };
    if let Some(file) = pointed.included(&buffer.link.workspace)? {
        return location(&file, 1).map(Some);
    }
    let declared = |entry| location(pointed.member_of(entry).unwrap_or(&buffer.path), entry.line);
    pointed.entry().map(declared).transpose()
}

/// For an item, the items of its element. For an include statement, a group or any other line, the
/// statements that include that file or this one. Files of other IFDs have no URI here.
pub fn references(
    buffer: &Buffer,
    asked: ReferenceParams,
    progress: &Progress,
) -> Result<Vec<Location>> {
    let Some(pointed) = Pointed::at(buffer, asked.text_document_position.position)? else {
        return Ok(Vec::new());
    };
    let places = buffer.link.ask(|workspace| {
        let included = pointed.included(workspace)?;
        let Some(item) = pointed.entry().filter(|it| included.is_none() && it.data_type.is_some())
        else {
            return workspace
                .includers(included.as_ref().unwrap_or(&pointed.document.path), progress);
        };
        let mut places =
            workspace.items_like(&item.name, &pointed.elements(workspace)?, progress)?;
        if !asked.context.include_declaration {
            let own = pointed.member_of(item).unwrap_or(&pointed.document.path);
            places.retain(|(path, line)| (path.as_path(), *line) != (own, item.line));
        }
        Ok(places)
    })?;
    places.iter().map(|(path, line)| location(path, *line)).collect()
}

/// The start of a line, counted from 1.
fn location(file: &Path, line: u32) -> Result<Location> {
    let start = Position::new(line.saturating_sub(1), 0);
    let uri = uri::from_path(file).parse().map_err(Error::failed)?;
    Ok(Location { uri, range: Range::new(start, start) })
}
