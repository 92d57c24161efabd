//! Requests that change the directory tree.

use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Access, Caller, Context, Home, Request, Right, Route, check_exists, turnover};
use crate::ifd::{Directory, disk};
use crate::model::{
    DirectoryClass, Error, ErrorKind, IfdPath, Principal, ReadSettings, Result, Role, Topic,
    UserName,
};

pub const ROUTES: &[Route] =
    &[Route::of::<Link>(), Route::of::<Unlink>(), Route::of::<SetReading>()];

#[derive(Serialize, Deserialize)]
pub struct Link {
    pub target: PathBuf,
    pub path: IfdPath,
    pub class: DirectoryClass,
    /// The caller, if none is named.
    pub manager: Option<UserName>,
}

impl Request for Link {
    const NAME: &'static str = "link";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Directory;

    fn needs(&self) -> Right {
        Right::Role(Role::Manager)
    }

    fn run(self, context: &mut Context) -> Result<Directory> {
        let manager = self.manager.unwrap_or_else(|| context.caller.user.clone());
        check_exists(&Principal::User(manager.clone()))?;
        // The service will read there, and write if it is production. A manager's word is enough
        // for a directory of their own only.
        let (shown, is_served) = (self.target.display(), !context.caller.runs_this_process());
        let target = disk::real(&self.target).map_err(|error| match error.kind {
            ErrorKind::Forbidden if is_served => {
                Error::new(error.kind, format!("the service's account cannot reach {shown}"))
                    .hint("let everyone read it, by adding --share")
            }
            _ => error,
        })?;
        let is_own = target.metadata().is_ok_and(|found| found.uid() == context.caller.uid);
        if !is_own && is_served {
            Right::ADMINISTRATOR
                .check(context.caller, &context.ifd.tree, context.ded)
                .map_err(|error| error.at(format!("{} is not your own", target.display())))?;
        }
        let is_writable = rustix::fs::access(&target, rustix::fs::Access::WRITE_OK).is_ok();
        if is_served && self.class == DirectoryClass::Production && !is_writable {
            let account = Caller::this_process().user;
            return Err(Error::refused(format!(
                "{account}, who runs the service, cannot write {shown}"
            ))
            .hint(format!(
                "as root: chown -R {account} {}",
                shell_words::quote(&shown.to_string())
            )));
        }
        let action = format!("linked {shown} as {}", self.class);
        context.record(Topic::Directory, &self.path, action, None)?;
        let linked = context.ifd.link(target, self.path, self.class, manager)?;
        turnover::record_baseline(context, &linked.path)?;
        Ok(linked)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Unlink {
    pub path: IfdPath,
}

impl Request for Unlink {
    const NAME: &'static str = "unlink";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = Directory;

    fn needs(&self) -> Right {
        Right::Manager(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<Directory> {
        context.record(Topic::Directory, &self.path, "unlinked", None)?;
        if let Some(held) = context.ded.checkouts(&self.path)?.first() {
            return Err(Error::refused(format!("{} is checked out by {}", held.path, held.user))
                .hint("have it checked in, or break the check-out"));
        }
        let tree = &context.ifd.tree;
        let above = self.path.parent().and_then(|parent| tree.directory_of(&parent));
        let mut dropped = tree.directories.iter().filter(|entry| entry.path.is_within(&self.path));
        if above.is_some_and(|above| dropped.any(|entry| entry.class != above.class)) {
            Right::ADMINISTRATOR.check(context.caller, tree, context.ded)?;
        }
        context.ifd.unlink(&self.path)
    }
}

/// Replaces the settings by which a directory's files are read.
#[derive(Serialize, Deserialize)]
pub struct SetReading {
    pub path: IfdPath,
    pub settings: ReadSettings,
}

impl Request for SetReading {
    const NAME: &'static str = "set-reading";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Manager(self.path.clone())
    }

    fn run(self, context: &mut Context) -> Result<()> {
        context.record(Topic::Directory, &self.path, "changed how it is read", None)?;
        let entry = context.ifd.tree.entry(&self.path);
        entry.ok_or_else(|| Error::refused(format!("{} is not linked", self.path)))?.settings =
            self.settings;
        context.ifd.save()
    }
}
