//! A file that the editor has open.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use lsp_types::{Position, TextEdit, Uri};

use super::positions::Units;
use crate::model::{CrossReference, Error, ErrorKind, Result};
use crate::text::{Edit, Source};
use crate::workspace::hot_key::Consultation;
use crate::workspace::{Document, Workspace};

/// An IFD, and how its DED was last found.
pub struct Link {
    pub workspace: Arc<Workspace>,
    /// The dictionary's revision, or why it cannot be had.
    pub state: RefCell<Result<i64>>,
}

pub struct Buffer {
    /// As the editor spells it.
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub units: Units,
    pub link: Rc<Link>,
    /// The cross-references that the next save stores.
    pub unsaved: Vec<CrossReference>,
    /// Its findings have not been published yet.
    pub is_stale: bool,
    pub source: Source,
    pub line_end: &'static str,
}

impl Link {
    /// Work that needs the DED. One that is known to be down is not waited for; a poll finds out
    /// when it is back.
    pub fn ask<T>(&self, work: impl FnOnce(&Workspace) -> Result<T>) -> Result<T> {
        self.state.borrow().clone()?;
        work(&self.workspace).inspect_err(|failure| self.note(failure))
    }

    pub fn note(&self, failure: &Error) {
        if failure.kind == ErrorKind::Unreachable {
            *self.state.borrow_mut() = Err(failure.clone());
        }
    }
}

impl Buffer {
    pub fn set_text(&mut self, text: String, version: i32) {
        self.line_end = ["\r\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
        (self.source, self.version, self.is_stale) = (Source::new(text), version, true);
    }

    /// Read afresh, since the support file and the IFD's settings change without the editor's
    /// knowing. `None` is not source.
    pub fn document(&self) -> Result<Option<Document>> {
        let mut document = self.link.workspace.typed(&self.path, self.source.text())?;
        for document in document.iter_mut() {
            self.unsaved.iter().for_each(|reference| document.add_reference(reference.clone()));
        }
        Ok(document)
    }

    /// `None` when the file is not source or the DED is down, of which the findings tell.
    pub fn consult(&self, line: u32) -> Option<Consultation> {
        let document = self.document().ok()??;
        self.link.ask(|workspace| workspace.consult(document, line)).ok()
    }

    /// The number of a position's line from 1, the line, and the byte in it.
    pub fn locate(&self, position: Position) -> (u32, &str, usize) {
        let number = position.line.saturating_add(1);
        let line = self.source.line(number).unwrap_or_default();
        (number, line, self.units.index(line, position.character))
    }

    pub fn text_edit(&self, edit: &Edit) -> TextEdit {
        let old = self.source.text();
        let TextEdit { range, new_text } = self.units.edit(old, &edit.apply(old));
        TextEdit { range, new_text: new_text.replace('\n', self.line_end) }
    }
}
