//! The one place where a request is checked and carried out.

use std::path::Path;

use jiff::{Timestamp, Unit};

use super::{Caller, Context, Request};
use crate::ded::{Access, Database};
use crate::ifd::Ifd;
use crate::model::{IfdId, Principal, Result, Role};
use crate::naming::starter;

pub struct Handler {
    ifd: Ifd,
    database: Database,
}

impl Handler {
    /// Makes a new IFD, with the caller as its first administrator.
    pub fn found(anchor: &Path, ded: Option<String>, caller: &Caller) -> Result<Ifd> {
        let ifd = Ifd::prepare(anchor, ded)?;
        let mut database = Database::create(&ifd.database_path())?;
        let ded = database.begin(Access::Write)?;
        ded.add_role(&Principal::User(caller.user.clone()), Role::Administrator)?;
        if ifd.tree.ded.is_none() {
            ded.save_glossary(&starter::glossary()?)?;
            super::catalog::ship_types(&ded)?;
        }
        ded.commit()?;
        ifd.save()?;
        Ok(ifd)
    }

    pub fn open(ifd: Ifd) -> Result<Self> {
        Ok(Self { database: Database::open(&ifd.database_path())?, ifd })
    }

    pub fn handle<R: Request>(
        &mut self,
        caller: &Caller,
        origin: &IfdId,
        request: R,
    ) -> Result<R::Reply> {
        debug_assert!(
            super::routes().any(|route| route.name == R::NAME),
            "{} has no route",
            R::NAME
        );
        let ded = self.database.begin(R::ACCESS)?;
        // Read under the database's write lock, which therefore orders changes to the tree too.
        if !self.ifd.is_current() {
            self.ifd = Ifd::open(&self.ifd.anchor)?;
        }
        request.needs().check(caller, &self.ifd.tree, &ded)?;
        // On a copy, so that a request that fails leaves no change to the tree behind in memory.
        let mut ifd = self.ifd.clone();
        let reply =
            request.run(&mut Context { caller, origin, ifd: &mut ifd, ded: &ded, now: now() })?;
        ded.commit()?;
        Ok(reply)
    }
}

/// To the second, as all times are stored.
pub fn now() -> Timestamp {
    let now = Timestamp::now();
    now.round(jiff::TimestampRound::new().smallest(Unit::Second).mode(jiff::RoundMode::Trunc))
        .unwrap_or(now)
}
