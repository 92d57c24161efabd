//! Requests that change the directory tree.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::ifd::Directory;
use crate::model::{DirectoryClass, Error, IfdPath, ReadSettings, Result, Role, Topic, UserName};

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
        let action = format!("linked {} as {}", self.target.display(), self.class);
        context.record(Topic::Directory, &self.path, action, None)?;
        context.ifd.link(&self.target, self.path, self.class, manager)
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
