//! A copy of what was typed and not saved, which outlives a dropped connection or a kill.

use std::{fs, io};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{digest, read_state, state_file, write_state};
use crate::model::{CrossReference, Error, Format, Header, Result};
use crate::workspace::Document;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    format: Format<1>,
    /// For a person who looks through the state directory.
    file: String,
    /// A digest of the text that the editing began from.
    base: String,
    pub typed_at: Timestamp,
    pub text: String,
    pub header: Header,
    pub references: Vec<CrossReference>,
}

impl Unsaved {
    pub fn keep(opened: &Document, edited: &Document) -> Result<()> {
        let unsaved = Self {
            format: Format,
            file: opened.path.display().to_string(),
            base: digest(opened.source.text().as_bytes()),
            typed_at: Timestamp::now(),
            text: edited.source.text().to_owned(),
            header: edited.support.header.clone(),
            references: edited.support.items.clone(),
        };
        write_state(state_file("unsaved", &opened.path), &unsaved)
    }

    pub fn discard(document: &Document) -> Result<()> {
        let Some(path) = state_file("unsaved", &document.path) else { return Ok(()) };
        match fs::remove_file(&path) {
            Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                Err(Error::io("remove", &path, cause))
            }
            _ => Ok(()),
        }
    }

    /// `None` also when the file already says all that the copy does.
    pub(super) fn of(document: &Document) -> Result<Option<Self>> {
        let differs = |unsaved: &Self| {
            unsaved.text != document.source.text()
                || unsaved.references != document.support.items
                || unsaved.header != document.support.header
        };
        Ok(read_state(state_file("unsaved", &document.path))?.filter(differs))
    }

    /// Whether someone changed the file after this was typed.
    pub fn is_overtaken(&self, document: &Document) -> bool {
        self.base != digest(document.source.text().as_bytes())
    }
}
