//! An include file as it was read, with all that decides how to understand it.

use std::path::{Path, PathBuf};

use super::{Ifd, disk, support};
use crate::audit::{Dictionary, Subject};
use crate::lang::{self, Input, Language, Members};
use crate::model::{Error, IfdPath, Layout, ReadSettings, Result, Support};
use crate::text::{Source, is_binary};

#[derive(Clone)]
pub struct Document {
    /// Where it is on disk.
    pub path: PathBuf,
    /// `None` outside the IFD.
    pub place: Option<IfdPath>,
    pub source: Source,
    pub language: &'static dyn Language,
    pub settings: ReadSettings,
    /// Empty when there is no support file, or a damaged one.
    pub support: Support,
    /// Why the support file could not be read. Such a file is never written over.
    pub support_failure: Option<Error>,
}

impl Document {
    /// `None` is a file that is not source. `overrides` come before the support file's settings,
    /// and those before the directory's.
    pub fn read(
        ifd: Option<&Ifd>,
        path: PathBuf,
        place: Option<IfdPath>,
        overrides: &ReadSettings,
    ) -> Result<Option<Self>> {
        let bytes = disk::read(&path)?;
        Self::from_bytes(ifd, path, place, overrides, bytes)
    }

    pub fn from_bytes(
        ifd: Option<&Ifd>,
        path: PathBuf,
        place: Option<IfdPath>,
        overrides: &ReadSettings,
        bytes: Vec<u8>,
    ) -> Result<Option<Self>> {
        let support = support::load(&path).map(Option::unwrap_or_default);
        Self::assemble(ifd, path, place, overrides, bytes, support)
    }

    /// The same with nothing read from disk.
    pub fn assemble(
        ifd: Option<&Ifd>,
        path: PathBuf,
        place: Option<IfdPath>,
        overrides: &ReadSettings,
        bytes: Vec<u8>,
        support: Result<Support>,
    ) -> Result<Option<Self>> {
        let (support, support_failure) = match support {
            Ok(support) => (support, None),
            Err(failure) => (Support::default(), Some(failure)),
        };
        let settings = overrides.or(&settings_of(ifd, place.as_ref(), &support));
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // A language that is set for a directory does not make source of everything in it.
        let is_named = overrides.language.is_some() || support.settings.language.is_some();
        let is_data = !is_named && is_binary(&bytes);
        if is_data && lang::by_ending(&name).is_none() {
            return Ok(None);
        }
        let at_file = |error: Error| error.at(path.display());
        let source = Source::decode(bytes, settings.encoding).map_err(at_file)?;
        let text = source.text();
        let language = match &settings.language {
            _ if is_data && lang::by_content(&name, text).is_none() => None,
            Some(_) if !is_named && lang::is_other(&name, text) => None,
            Some(id) => Some(lang::named(id.as_str()).map_err(at_file)?),
            None => lang::detect(&name, text),
        };
        Ok(language.map(|language| Self {
            path,
            place,
            source,
            language,
            settings,
            support,
            support_failure,
        }))
    }

    /// A file that the user named, and so expects to be source.
    pub fn open(ifd: Option<&Ifd>, path: &Path, overrides: &ReadSettings) -> Result<Self> {
        let (path, place) = locate(ifd, path);
        Self::read(ifd, path.clone(), place, overrides)?.ok_or_else(|| {
            Error::invalid(format!(
                "{} does not look like source in a language that ndd reads",
                path.display()
            ))
            .hint("leave it out, or name its language with: ndd set PATH --language L")
        })
    }

    /// The text of a file whose language does not matter.
    pub fn decode(
        ifd: Option<&Ifd>,
        path: &Path,
        read: fn(&Path) -> Result<Vec<u8>>,
    ) -> Result<(Source, ReadSettings)> {
        let (path, place) = locate(ifd, path);
        let support = support::load(&path).ok().flatten().unwrap_or_default();
        let settings = settings_of(ifd, place.as_ref(), &support);
        let source = Source::decode(read(&path)?, settings.encoding);
        Ok((source.map_err(|error| error.at(path.display()))?, settings))
    }

    /// What reports call it: its path from the anchor.
    pub fn name(&self) -> String {
        self.place.as_ref().map_or_else(|| self.path.display().to_string(), IfdPath::to_string)
    }

    pub fn input<'a>(&'a self, members: &'a dyn Members) -> Input<'a> {
        Input { path: &self.path, source: &self.source, settings: &self.settings, members }
    }

    pub fn layout(&self, members: &dyn Members) -> Layout {
        self.language.read(&self.input(members))
    }

    pub fn subject<'a>(&'a self, layout: &'a Layout, dictionary: &'a Dictionary) -> Subject<'a> {
        Subject::new(dictionary, self.language, layout, &self.support, self.place.as_ref())
    }

    /// The same file as it would be with other text.
    pub fn with_text(&self, text: impl Into<String>) -> Self {
        Self { source: self.source.with_text(text), ..self.clone() }
    }
}

/// A user's path on disk and in the IFD.
pub fn locate(ifd: Option<&Ifd>, path: &Path) -> (PathBuf, Option<IfdPath>) {
    let Some(ifd) = ifd else { return (path.to_owned(), None) };
    let path = ifd.interpret(path);
    match ifd.place_of(&path) {
        Some(place) => (ifd.on_disk(&place), Some(place)),
        None => (path, None),
    }
}

fn settings_of(ifd: Option<&Ifd>, place: Option<&IfdPath>, support: &Support) -> ReadSettings {
    let directory = ifd.zip(place).map(|(ifd, place)| ifd.tree.settings_for(place));
    support.settings.or(&directory.unwrap_or_default())
}
