//! Removing, and undoing that.

use std::fs;

use crate::ifd::{Removal, remove_directory, support};
use crate::model::{Error, IfdPath, Result};
use crate::workspace::Workspace;

impl Workspace {
    /// Moves files with their support files to the user's trash: all of them, or none.
    pub fn remove(&self, places: &[IfdPath], with_directories: bool) -> Result<()> {
        let mut removal = Removal::new(self.anchor())?;
        for place in places {
            let (found, path) = (self.check_exists(place)?, self.path_to_change(place)?);
            if found.is_dir() && !with_directories {
                return Err(Error::refused(format!("{place} is a directory"))
                    .hint("remove it and all in it with -r"));
            }
            removal.places.push(place.clone());
            removal.add(&path)?;
            removal.add(&support::path_for(&path))?;
        }
        removal.carry_out()
    }

    /// Brings back the user's last removal, or their last one of a place, and gives its places.
    pub fn undo_removal(&self, of: Option<&IfdPath>) -> Result<Vec<IfdPath>> {
        let holds_it = |removal: &Removal| {
            of.is_none_or(|of| removal.places.iter().any(|place| of.is_within(place)))
        };
        let removal = Removal::all(self.anchor())?.into_iter().find(holds_it).ok_or_else(|| {
            Error::not_found(of.map_or_else(
                || "your trash holds nothing of this IFD".to_owned(),
                |of| format!("{of} is not in your trash"),
            ))
        })?;
        removal.places.iter().try_for_each(|place| self.may_change(place))?;
        removal.undo()?;
        Ok(removal.places)
    }

    /// One that is empty, or holds no more than an empty support directory.
    pub fn remove_directory(&self, place: &IfdPath) -> Result<()> {
        if !self.check_exists(place)?.is_dir() {
            return Err(Error::refused(format!("{place} is not a directory"))
                .hint("remove it with: ndd rm"));
        }
        let path = self.path_to_change(place)?;
        let (supports, count) =
            (path.join(support::DIRECTORY), |path| fs::read_dir(path).map(Iterator::count));
        let has_only_supports = count(&supports).is_ok_and(|count| count == 0);
        if count(&path).map_err(|cause| Error::io("list", &path, cause))?
            > usize::from(has_only_supports)
        {
            return Err(Error::refused(format!("{place} is not empty"))
                .hint(format!("remove it and all in it with: ndd rm -r {place}")));
        }
        if has_only_supports {
            remove_directory(&supports)?;
        }
        remove_directory(&path)
    }
}
