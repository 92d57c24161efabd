//! Who is working on what.

use std::path::Path;

use crate::ifd::{EditLock, Editor, LOCK_ENDING, disk, permissions, support};
use crate::model::{Error, IfdPath, Result, when};
use crate::service::Caller;
use crate::workspace::turnover::Checkout;
use crate::workspace::{Document, Workspace};

impl Workspace {
    /// Keeps other editors out until the lock is dropped. The error says who has it. `None` is a
    /// place that can hold no lock, where a save still notices another's change.
    pub fn lock_for_editing(&self, document: &Document) -> Result<Option<EditLock>> {
        self.check_not_anothers_copy(&document.path)?;
        match EditLock::take(&document.path) {
            Ok(Ok(lock)) => Ok(Some(lock)),
            Ok(Err(editor)) => Err(being_edited(&document.name(), editor)),
            Err(_) => Ok(None),
        }
    }

    /// For a file, or for all files below a directory.
    pub(in crate::workspace) fn check_not_in_use(
        &self,
        place: &IfdPath,
        path: &Path,
    ) -> Result<()> {
        self.check_not_anothers_copy(path)?;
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

    /// A team often shares the directory that it checks out to. The header only saves asking, and
    /// with nobody to ask, work goes on.
    fn check_not_anothers_copy(&self, path: &Path) -> Result<()> {
        let marked = support::load(path).ok().flatten().and_then(|it| it.header.checked_out_by);
        if !path.is_dir() && marked.is_none_or(|holder| holder == *self.user()) {
            return Ok(());
        }
        let (real, all) = (disk::real(path)?, self.checkouts(&IfdPath::default()));
        let mut others = all.into_iter().flatten().filter(|held| held.user != *self.user());
        match others.find(|held| held.copy.starts_with(&real)) {
            Some(Checkout { path, user, copy, .. }) => Err(Error::refused(format!(
                "{} is the copy of {path} that {user} has checked out",
                copy.display()
            ))
            .hint("it is free once they check it in, or its manager breaks the check-out")),
            None => Ok(()),
        }
    }
}

fn being_edited(what: &str, Editor { uid, since }: Editor) -> Error {
    let since = since.map(|since| format!(" since {}", when(since))).unwrap_or_default();
    Error::refused(format!("{what} is being edited by {}{since}", Caller::from_uid(uid).user))
        .hint("it is free once they close it")
}
