//! Copying and moving.

use std::path::Path;

use serde::Serialize;

use super::exists_already;
use crate::ifd::{Folder, Ifd, Journal, Keep, Removal, disk, support};
use crate::model::{Error, Header, IfdPath, Result, Support};
use crate::service::now;
use crate::service::turnover::FollowMove;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    CopyFiles,
    /// Directories too, as `cp -r`.
    CopyAll,
    Move,
}

#[derive(Clone, Debug, Serialize)]
pub struct Transferred {
    pub from: IfdPath,
    pub to: IfdPath,
    /// A file was there, and is now in the user's trash.
    pub replaced: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<Error>,
}

impl Workspace {
    /// As in the shell, a target that was typed with a final slash must be a directory.
    pub fn check_target(&self, typed: &Path, target: &IfdPath) -> Result<()> {
        if typed.as_os_str().as_encoded_bytes().ends_with(b"/") && !self.on_disk(target)?.is_dir() {
            return Err(Error::invalid(format!("there is no directory {target}"))
                .hint(format!("make it with: ndd mkdir -p {target}")));
        }
        Ok(())
    }

    /// As the shell does: into `target` if that is a directory, else under its name. Every source
    /// is checked before the first is touched.
    pub fn transfer(
        &self,
        how: Transfer,
        sources: &[IfdPath],
        target: &IfdPath,
        may_replace: bool,
    ) -> Result<Vec<Transferred>> {
        let is_into = self.on_disk(target)?.is_dir();
        if sources.len() > 1 && !is_into {
            return Err(Error::invalid(format!("{target} is not a directory"))
                .hint("several sources need one to go into"));
        }
        let mut plan: Vec<Transferred> = Vec::new();
        for from in sources {
            let to = if is_into { target.join(from.name())? } else { target.clone() };
            let replaced = self.check_transfer(how, from, &to)?;
            if replaced && !may_replace || plan.iter().any(|earlier| earlier.to == to) {
                return Err(exists_already(&to));
            }
            plan.push(Transferred { from: from.clone(), to, replaced, warning: None });
        }
        let ifd = self.ifd()?;
        for Transferred { from, to, replaced, warning } in &mut plan {
            let set_aside = replaced.then(|| self.set_aside(to)).transpose()?;
            let done = if how == Transfer::Move {
                self.rename(&ifd, from, to)
            } else {
                self.copy(&ifd, from, to)
            };
            done.inspect_err(|_| drop(set_aside.map(|removal| removal.undo())))?;
            if how == Transfer::Move {
                let followed = self.service.call(FollowMove { from: from.clone(), to: to.clone() });
                *warning =
                    followed.err().map(|error| error.at(format!("any waivers stay on {from}")));
            }
        }
        Ok(plan)
    }

    /// Whether it would replace a file.
    fn check_transfer(&self, how: Transfer, from: &IfdPath, to: &IfdPath) -> Result<bool> {
        let is_directory = self.check_exists(from)?.is_dir();
        match how {
            Transfer::Move => drop(self.path_to_change(from)?),
            Transfer::CopyFiles if is_directory => {
                return Err(Error::refused(format!("{from} is a directory"))
                    .hint("copy it and all in it with -r"));
            }
            _ => drop(self.behind_links(from)?),
        }
        if to.is_within(from) {
            return Err(Error::refused(format!("{from} cannot go into or over itself")));
        }
        let path = self.path_to_change(to)?;
        self.check_parent(to)?;
        match path.symlink_metadata() {
            Ok(found) if found.is_dir() || is_directory => Err(exists_already(to)),
            Ok(found)
                if found.is_file()
                    && rustix::fs::access(&path, rustix::fs::Access::WRITE_OK).is_err() =>
            {
                Err(Error::io("write", &path, std::io::ErrorKind::PermissionDenied))
            }
            found => Ok(found.is_ok()),
        }
    }

    fn set_aside(&self, place: &IfdPath) -> Result<Removal> {
        let (mut removal, path) = (Removal::new(self.anchor())?, self.on_disk(place)?);
        removal.places.push(place.clone());
        removal.add(&path)?;
        removal.add(&support::path_for(&path))?;
        removal.carry_out().map(|()| removal)
    }

    fn rename(&self, ifd: &Ifd, from: &IfdPath, to: &IfdPath) -> Result<()> {
        let (old, new, mut journal) = (ifd.on_disk(from), ifd.on_disk(to), Journal::default());
        journal.rename(&old, &new)?;
        let (old_support, new_support) = (support::path_for(&old), support::path_for(&new));
        match support::load(&old) {
            Ok(support)
                if old.is_file() && ifd.tree.settings_for(from) != ifd.tree.settings_for(to) =>
            {
                support::stage(
                    &mut journal,
                    &new,
                    &read_as_before(ifd, from, support.unwrap_or_default()),
                )?;
                journal.remove(&old_support)?;
            }
            Ok(None) => journal.remove(&new_support)?,
            _ => journal.rename(&old_support, &new_support)?,
        }
        journal.commit()
    }

    fn copy(&self, ifd: &Ifd, from: &IfdPath, to: &IfdPath) -> Result<()> {
        let (contents, mut journal) = (ifd.walk(std::slice::from_ref(from)), Journal::default());
        if let Some(failure) = contents.failures.into_iter().next() {
            return Err(failure);
        }
        let twin = |place: &IfdPath| to.join(place.below(from).unwrap_or_default());
        for directory in &contents.directories {
            let path = ifd.on_disk(&twin(directory)?);
            Folder::open(&path, true).map_err(|cause| Error::io("create", &path, cause))?;
        }
        for file in &contents.files {
            let (old, new) = (ifd.on_disk(file), ifd.on_disk(&twin(file)?));
            journal.write(&new, &disk::read(&old)?, Keep::Identity)?;
            self.copy_support(ifd, file, &old, &new, &mut journal)?;
        }
        journal.commit()
    }

    /// The copy has its original's cross-references, but no programs and no past of its own.
    fn copy_support(
        &self,
        ifd: &Ifd,
        from: &IfdPath,
        old: &Path,
        new: &Path,
        journal: &mut Journal,
    ) -> Result<()> {
        let Ok(support) = support::load(old) else {
            return journal.write(
                &support::path_for(new),
                &disk::read(&support::path_for(old))?,
                Keep::Mode,
            );
        };
        let support = read_as_before(ifd, from, support.unwrap_or_default());
        if support == Support::default() {
            return journal.remove(&support::path_for(new));
        }
        let Header { description, related_file, file_type, prefix, suffix, record_name, .. } =
            support.header;
        let (author, created) = (Some(self.user().clone()), Some(now()));
        let header = Header {
            author,
            created,
            description,
            related_file,
            file_type,
            prefix,
            suffix,
            record_name,
            ..Header::default()
        };
        support::stage(journal, new, &Support { header, programs: Vec::new(), ..support })
    }
}

/// A file that leaves its directory takes along the settings that it had from it.
pub(in crate::workspace) fn read_as_before(ifd: &Ifd, from: &IfdPath, support: Support) -> Support {
    Support { settings: support.settings.or(&ifd.tree.settings_for(from)), ..support }
}
