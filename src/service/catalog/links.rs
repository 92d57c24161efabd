//! Linking and unlinking.

use serde::{Deserialize, Serialize};

use crate::model::catalog::{CatalogEntry, EntryRef, Link, Schema};
use crate::model::{Error, Result, Topic};
use crate::service::{Access, Context, Home, Request, Right};

/// All of them, or none.
#[derive(Serialize, Deserialize)]
pub struct ChangeLinks {
    pub subject: String,
    /// A relationship's name or its inverse.
    pub verb: String,
    pub objects: Vec<String>,
    pub remove: bool,
    pub reason: Option<String>,
}

impl Request for ChangeLinks {
    const NAME: &'static str = "change-links";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    /// Those that changed: a link that is already there is no fault.
    type Reply = Vec<Link>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Link>> {
        let (schema, reason) = (context.ded.catalog_schema()?, self.reason.as_deref());
        let end = |typed: &str| match context.entry_called(&schema, typed) {
            Ok(found) => Ok(found.entry),
            // A link outlasts the group that it leads to.
            Err(error) if self.remove => typed.parse().map_err(|_| error),
            Err(error) => Err(error),
        };
        let subject = end(&self.subject)?;
        let link = |object: &String| schema.link(subject.clone(), &self.verb, end(object)?);
        let links = self.objects.iter().map(link).collect::<Result<Vec<_>>>()?;
        links.iter().try_for_each(|link| context.check_link_owner(link))?;
        let mut changed = Vec::new();
        for link in links {
            if self.remove && !context.unlink(&link, reason)? {
                return Err(Error::not_found(format!("nobody made the link {link}")).hint(format!(
                    "see its links with: ndd catalog show \"{subject}\"; those read from a file go \
                     when the file changes"
                )));
            }
            if self.remove || context.link(&schema, &link, reason)? {
                changed.push(link);
            }
        }
        Ok(changed)
    }
}

impl Context<'_> {
    /// Says whether it is new. Its ends exist, and are spelled as the catalog has them.
    pub(super) fn link(&self, schema: &Schema, link: &Link, reason: Option<&str>) -> Result<bool> {
        schema.check_link(link)?;
        // An end that ndd found is stored too, so that the link outlasts its file and an export
        // stands alone.
        for end in entry_ends(link) {
            if self.ded.stored_entry(end)?.is_none() {
                self.ded.save_entry(&CatalogEntry::new(end.clone()))?;
            }
        }
        let is_new = self.ded.add_link(self.origin, link)?;
        if is_new {
            self.record_link("linked", link, reason)?;
        }
        Ok(is_new)
    }

    /// Says whether it was there.
    pub(super) fn unlink(&self, link: &Link, reason: Option<&str>) -> Result<bool> {
        let was_there = self.ded.remove_link(self.origin, link)?;
        if was_there {
            self.record_link("unlinked", link, reason)?;
        }
        Ok(was_there)
    }

    fn record_link(&self, did: &str, link: &Link, reason: Option<&str>) -> Result<()> {
        entry_ends(link)
            .try_for_each(|end| self.record(Topic::Catalog, end, format!("{did} {link}"), reason))
    }
}

fn entry_ends(Link { from, to, .. }: &Link) -> impl Iterator<Item = &EntryRef> {
    std::iter::once(from).chain((to != from).then_some(to)).filter(|end| end.is_entry())
}
