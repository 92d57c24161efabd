//! Linking directories into the anchor. No include file is moved or changed.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Directory, Ifd, TREE_FILE, disk, is_own_name};
use crate::model::{DirectoryClass, Error, IfdPath, ReadSettings, Result, UserName};

impl Ifd {
    /// `target` is absolute, with no symbolic link in it.
    pub fn link(
        &mut self,
        target: PathBuf,
        path: IfdPath,
        class: DirectoryClass,
        manager: UserName,
    ) -> Result<Directory> {
        self.check_target(&target)?;
        self.check_place(&path, &target)?;
        let (writers, settings) = (Vec::new(), ReadSettings::default());
        let directory = Directory {
            path,
            target: Some(target),
            class,
            manager,
            writers,
            floor: None,
            settings,
        };
        self.tree.insert(directory.clone());
        let link = self.anchor.join(directory.path.as_str());
        self.make_links()
            .and_then(|()| self.save())
            .inspect_err(|_| drop(fs::remove_file(&link)))?;
        Ok(directory)
    }

    /// The links that are missing from the anchor, or lead elsewhere than the tree says.
    pub fn wrong_links(&self) -> impl Iterator<Item = (&IfdPath, &PathBuf)> {
        let leads_to = |path: &IfdPath| fs::read_link(self.anchor.join(path.as_str())).ok();
        self.tree.links().filter(move |(path, target)| leads_to(path).as_ref() != Some(target))
    }

    /// Only a symbolic link is ever replaced.
    pub fn make_links(&self) -> Result<()> {
        self.wrong_links().try_for_each(|(path, target)| {
            let link = self.anchor.join(path.as_str());
            disk::create_directory(disk::parent_of(&link))?;
            let cleared = if link.is_symlink() { fs::remove_file(&link) } else { Ok(()) };
            cleared
                .and_then(|()| std::os::unix::fs::symlink(target, &link))
                .map_err(|cause| Error::io("create", &link, cause))
        })
    }

    /// Removes the link, and any directories of the anchor that only held it. A subdirectory with
    /// an entry of its own loses that, and follows the directory above it again.
    pub fn unlink(&mut self, path: &IfdPath) -> Result<Directory> {
        let directory = self.tree.directories.iter().find(|entry| entry.path == *path).cloned();
        let directory = directory.ok_or_else(|| {
            Error::refused(format!("{path} is not a linked directory"))
                .hint("see them with: ndd tree")
        })?;
        self.tree.directories.retain(|entry| !entry.path.is_within(path));
        self.tree.include.retain(|entry| !entry.is_within(path));
        self.save()?;
        if directory.target.is_none() {
            return Ok(directory);
        }
        let link = self.anchor.join(path.as_str());
        if link.is_symlink() {
            fs::remove_file(&link).map_err(|cause| Error::io("remove", &link, cause))?;
        }
        for above in path.ancestors().skip(1).filter(|above| !above.is_anchor()) {
            let _still_in_use = fs::remove_dir(self.anchor.join(above.as_str()));
        }
        Ok(directory)
    }

    fn check_target(&self, target: &Path) -> Result<()> {
        let shown = target.display();
        if !target.is_dir() {
            return Err(Error::invalid(format!("{shown} is not a directory"))
                .hint("link the directory that holds it"));
        }
        if self.anchor.starts_with(target) || target.starts_with(&self.anchor) {
            let anchor = self.anchor.display();
            return Err(Error::refused(format!(
                "linking {shown} would make a loop with the anchor {anchor}"
            ))
            .hint("the anchor and a linked directory must not lie inside each other"));
        }
        let overlaps = |other: &Path| target.starts_with(other) || other.starts_with(target);
        match self.tree.links().find(|(_, other)| overlaps(other)) {
            Some((path, other)) if *other == target => {
                Err(Error::refused(format!("{shown} is linked already, as {path}"))
                    .hint(format!("change its class or manager with: ndd manage {path}")))
            }
            Some((path, other)) => Err(Error::refused(format!(
                "{shown} overlaps {}, which is linked as {path} with all its subdirectories",
                other.display()
            ))
            .hint(format!("to replace that link, first run: ndd unlink {path}"))),
            None => Ok(()),
        }
    }

    fn check_place(&self, path: &IfdPath, target: &Path) -> Result<()> {
        let refuse = |why: String| {
            Err(Error::refused(why).hint("give the link another name: ndd link DIRECTORY PATH"))
        };
        if path.is_anchor()
            || path.as_str().split('/').any(|part| is_own_name(part) || part == TREE_FILE)
        {
            return refuse(format!("'{path}' cannot be the name of a link"));
        }
        if let Some((link, _)) = self.tree.links().find(|(link, _)| path.is_within(link)) {
            return refuse(format!("{link} is a linked directory already"));
        }
        // The very link that is wanted may be left from a `link` that was killed half-way.
        let link = self.anchor.join(path.as_str());
        if link.symlink_metadata().is_ok() && !fs::read_link(&link).is_ok_and(|old| old == target) {
            return refuse(format!("{path} exists in the anchor already"));
        }
        Ok(())
    }
}
