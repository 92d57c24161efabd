//! Running a shared host: the service, rights, backups and the doctor.

mod checkup;
mod doctor;

use std::path::{Path, PathBuf};

use super::{Directory, Workspace};
use crate::ifd::permissions;
pub use crate::ifd::permissions::Obstacle;
use crate::model::{IfdPath, Principal, Result, Role};
use crate::service::host::{self, ReadRoles, SetRole, SetWriter};
pub use crate::service::host::{ManageDirectory, Roles};
use crate::service::{Caller, transport};

/// An IFD that shares another's DED has roles in both. Otherwise the two are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RolesOf {
    Ifd,
    Ded,
}

impl Workspace {
    /// Serves until a signal stops it.
    pub fn serve(&self, log: &(dyn Fn(&str) + Sync)) -> Result<()> {
        transport::serve(&*self.ifd()?, log)
    }

    /// Answers another host's requests on standard input and output.
    pub fn relay(&self) -> Result<()> {
        transport::relay(&self.service)
    }

    pub fn roles(&self, of: RolesOf) -> Result<Roles> {
        match of {
            RolesOf::Ifd => self.service.call(ReadRoles::<false> {}),
            RolesOf::Ded => self.service.call(ReadRoles::<true> {}),
        }
    }

    pub fn set_role(
        &self,
        of: RolesOf,
        principal: Principal,
        role: Role,
        holds: bool,
    ) -> Result<()> {
        match of {
            RolesOf::Ifd => self.service.call(SetRole::<false> { principal, role, holds }),
            RolesOf::Ded => self.service.call(SetRole::<true> { principal, role, holds }),
        }
    }

    pub fn set_writer(
        &self,
        path: &IfdPath,
        principal: Principal,
        writes: bool,
    ) -> Result<Directory> {
        self.service.call(SetWriter { path: path.clone(), principal, writes })
    }

    pub fn manage(&self, change: ManageDirectory) -> Result<Directory> {
        self.service.call(change)
    }

    /// What keeps some users from reading a directory. With `remove`, what is left after trying.
    pub fn obstacles(&self, directory: &Path, remove: bool) -> Result<Vec<Obstacle>> {
        let mut found = permissions::obstacles(&crate::ifd::disk::real(directory)?);
        found.retain(|obstacle| !remove || obstacle.remove().is_err());
        Ok(found)
    }

    pub fn back_up(&self, file: &Path) -> Result<()> {
        host::back_up(&*self.ifd()?, file)
    }

    /// Gives the IFD, and where the database that it replaced is kept.
    pub fn restore(backup: &Path, anchor: &Path) -> Result<(Self, Option<PathBuf>)> {
        let (ifd, kept) = host::restore(backup, anchor, &Caller::this_process())?;
        Ok((Self::open(Some(&ifd.anchor))?, kept))
    }
}
