//! Who is editing what.

use std::path::Path;

use crate::ifd::{EditLock, Editor, LOCK_ENDING, permissions};
use crate::model::{Error, IfdPath, Result, when};
use crate::service::Caller;
use crate::workspace::{Document, Workspace};

impl Workspace {
    /// Keeps other editors out until the lock is dropped. The error says who has it. `None` is a
    /// place that can hold no lock, where a save still notices another's change.
    pub fn lock_for_editing(&self, document: &Document) -> Result<Option<EditLock>> {
        match EditLock::take(&document.path) {
            Ok(Ok(lock)) => Ok(Some(lock)),
            Ok(Err(editor)) => Err(being_edited(&document.name(), editor)),
            Err(_) => Ok(None),
        }
    }

    /// For a file, or for all files below a directory.
    pub(in crate::workspace) fn check_not_being_edited(
        &self,
        place: &IfdPath,
        path: &Path,
    ) -> Result<()> {
        let editor = if path.is_dir() {
            let is_lock = |path: &Path| path.to_string_lossy().ends_with(LOCK_ENDING);
            let mut locks =
                permissions::entries(path).into_iter().filter(|(path, _)| is_lock(path));
            locks
                .find_map(|(lock, _)| EditLock::holder_of_lock(&lock))
                .map(|editor| (format!("a file in {place}"), editor))
        } else {
            EditLock::holder(path).map(|editor| (place.to_string(), editor))
        };
        editor.map_or(Ok(()), |(what, editor)| Err(being_edited(&what, editor)))
    }
}

fn being_edited(what: &str, Editor { uid, since }: Editor) -> Error {
    let since = since.map(|since| format!(" since {}", when(since))).unwrap_or_default();
    Error::refused(format!("{what} is being edited by {}{since}", Caller::from_uid(uid).user))
        .hint("it is free once they close it")
}
