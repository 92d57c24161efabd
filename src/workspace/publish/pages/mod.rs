//! One file for each kind of page.

mod catalog;
mod compliance;
mod directory;
mod element;
pub mod file;
mod group;
mod home;
mod links;
mod list;
mod parts;
mod program;

use rayon::prelude::*;

use super::content::Content;
use super::site::Site;
use super::survey::Survey;
use crate::model::Result;

/// What the pages that follow the files' are made of.
#[derive(Clone, Copy)]
struct Pages<'a> {
    site: &'a Site<'a>,
    content: &'a Content,
    survey: &'a Survey,
}

/// Every page but the files' own.
pub fn write_rest(site: &Site, content: &Content, survey: &Survey) -> Result<()> {
    let pages = Pages { site, content, survey };
    pages.each(content.elements.len(), Pages::element)?;
    pages.each(content.groups.len(), Pages::group)?;
    pages.each(content.programs.all.len(), Pages::program)?;
    pages.each(content.entries.all.len(), Pages::entry)?;
    pages.program_index()?;
    pages.catalog_index()?;
    pages.element_index()?;
    pages.group_index()?;
    pages.directories()?;
    pages.compliance()?;
    pages.search()?;
    pages.home()
}

impl Pages<'_> {
    fn each(self, count: usize, page: fn(Self, usize) -> Result<()>) -> Result<()> {
        let progress = self.site.progress;
        progress.begin(count);
        (0..count).into_par_iter().try_for_each(|at| progress.step().and_then(|()| page(self, at)))
    }
}
