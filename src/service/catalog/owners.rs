//! An entry that has owners is theirs and the administrators' to change. Any other is anyone's.

use crate::model::catalog::{Direction, EntryRef, Link, kind, verb};
use crate::model::{Error, ErrorKind, Result};
use crate::service::{Context, Right};

impl Context<'_> {
    /// The names of users.
    pub(super) fn owners_of(&self, entry: &EntryRef) -> Result<Vec<String>> {
        let mut owners = self.ownership(entry, Direction::Backward)?;
        owners.sort();
        Ok(owners.iter().map(|owner| owner.name().to_owned()).collect())
    }

    fn ownership(&self, entry: &EntryRef, way: Direction) -> Result<Vec<EntryRef>> {
        let wanted = |name: &str, direction| name == verb::OWNS && direction == way;
        let edges = self.ded.edges(self.origin, entry, &wanted)?;
        Ok(edges.into_iter().map(|edge| edge.other).collect())
    }

    pub(super) fn check_owner(&self, entry: &EntryRef) -> Result<()> {
        let mut owners = self.owners_of(entry)?;
        // Whoever could rename an owner would own all that they do.
        if entry.kind() == kind::USER && !self.ownership(entry, Direction::Forward)?.is_empty() {
            owners = vec![entry.name().to_owned()];
        }
        if owners.is_empty() || owners.iter().any(|owner| self.caller.is(&owner.clone().into())) {
            return Ok(());
        }
        Right::ADMINISTRATOR.check(self.caller, &self.ifd.tree, self.ded).map_err(|error| {
            let (user, owners) = (&self.caller.user, owners.join(" or "));
            match error.kind {
                ErrorKind::Forbidden => {
                    Error::new(error.kind, format!("{user} is not an owner of {entry}"))
                        .hint(format!("ask {owners}, or an administrator"))
                }
                _ => error,
            }
        })
    }

    /// A link is a statement about its subject, except that owning is about what is owned.
    pub(super) fn check_link_owner(&self, link: &Link) -> Result<()> {
        let is_about_object = link.relationship == verb::OWNS || !link.from.is_entry();
        self.check_owner(if is_about_object { &link.to } else { &link.from })
    }
}
