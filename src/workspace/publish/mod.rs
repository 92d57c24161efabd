//! The dictionary as a static site. It is written with `maud`, which escapes all that is spliced in.

mod address;
mod content;
mod destination;
mod entries;
mod figures;
mod group_links;
mod pages;
mod programs;
mod search;
mod site;
mod survey;

use std::path::Path;

use serde::Serialize;

use self::content::Content;
use self::destination::{Destination, Replaced};
use self::site::Site;
use super::Workspace;
use crate::model::{Error, Progress, Result, uri};

#[derive(Clone, Debug, Serialize)]
pub struct Published {
    /// The `file:` address of the first page.
    pub index: String,
    pub elements: usize,
    pub groups: usize,
    pub files: usize,
    pub programs: usize,
    /// Those of the catalog.
    pub entries: usize,
    pub pages: usize,
    pub bytes: u64,
    /// Pages of the earlier site that this one does not have.
    pub removed: usize,
    /// Directories that could not be listed, so that the site is not the whole truth.
    pub failures: Vec<Error>,
}

impl Workspace {
    /// Writes a site into a new or empty directory, or over an earlier site. Of the shared
    /// state it changes only the where-used index, which it brings up to date.
    pub fn publish(&self, directory: &Path, title: &str, progress: &Progress) -> Result<Published> {
        let ifd = self.ifd()?;
        let failed = |cause| Error::io("publish to", directory, cause);
        let place = ifd.place_of(&std::path::absolute(directory).map_err(failed)?);
        if let Some(linked) = place.as_ref().and_then(|place| ifd.tree.directory_of(place)) {
            let (directory, linked) = (directory.display(), &linked.path);
            return Err(Error::refused(format!("{directory} is in the IFD's directory {linked}"))
                .hint("publish to a directory that is not linked"));
        }
        let site = Site::new(title, Destination::open(directory)?, progress);
        let content = Content::read(self, progress)?;
        let survey = self
            .read_for_site(&content, progress, |file| pages::file::write(&site, &content, file))?;
        pages::write_rest(&site, &content, &survey)?;
        let Replaced { pages, bytes, removed } = site.finish(&content.dictionary.vocabulary)?;
        Ok(Published {
            index: uri::from_path(&directory.canonicalize().map_err(failed)?.join("index.html")),
            elements: content.elements.len(),
            groups: content.groups.len(),
            files: survey.files.len(),
            programs: content.programs.all.len(),
            entries: content.entries.all.len(),
            pages,
            bytes,
            removed,
            failures: survey.failures,
        })
    }
}
