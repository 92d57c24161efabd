//! Included files for the readers' tests.

use std::path::Path;
use std::sync::Arc;

use super::{Include, Member, Members, NoMembers};
use crate::model::{ReadSettings, Result};
use crate::text::Source;

/// Included files by name.
pub struct Library<'a>(pub &'a [(&'a str, &'a str)]);

impl Members for Library<'_> {
    fn find(&self, include: &Include, from: &Path) -> Result<Option<Arc<Member>>> {
        let Some((name, text)) = self.0.iter().find(|(name, _)| *name == include.member) else {
            return NoMembers.find(include, from);
        };
        let (source, settings) = (Source::new(*text), ReadSettings::default());
        Ok(Some(Arc::new(Member { path: name.into(), source, settings })))
    }
}
