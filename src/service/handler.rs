//! The one place where a request is checked and carried out.

use std::cell::RefCell;
use std::fs;
use std::path::Path;
use std::sync::{Arc, Mutex};

use jiff::{Timestamp, Unit};

use super::dictionary::deliver_mail;
use super::transport::Address;
use super::usage::Vigil;
use super::{Caller, Context, Home, Request};
use crate::ded::{Access, Database, Ded};
use crate::ifd::{Ifd, Journal, disk};
use crate::model::{Error, IfdId, Principal, Result, Role};
use crate::naming::starter;

pub struct Handler {
    ifd: Ifd,
    pub(super) database: Database,
    /// The first few things that the last request added to the history, for the service's log.
    pub(super) deeds: RefCell<Vec<String>>,
    /// Only a service has one, which its handlers share.
    pub(super) vigil: Option<Arc<Mutex<Vigil>>>,
}

impl Handler {
    /// Makes a new IFD, with the caller as its first administrator.
    pub fn found(anchor: &Path, ded: Option<String>, caller: &Caller) -> Result<Ifd> {
        ded.iter().try_for_each(|address| address.parse::<Address>().map(drop))?;
        let ifd = Ifd::prepare(anchor, ded)?;
        if ifd.database_path().exists() {
            return Err(Error::refused(format!(
                "{} holds a DED, but its tree is gone",
                anchor.display()
            ))
            .hint(format!(
                "bring the tree back with 'ndd restore', or remove {}",
                ifd.own_directory().display()
            )));
        }
        // SQLite would make the file with the umask, and gives its journal the file's mode.
        disk::write(&ifd.database_path(), b"")?;
        let fill = || {
            let mut database = Database::open(&ifd.database_path())?;
            let ded = database.begin(Access::Write)?;
            ded.add_role(&Principal::User(caller.user.clone()), Role::Administrator)?;
            if ifd.tree.ded.is_none() {
                ded.save_glossary(&starter::glossary()?)?;
                super::catalog::ship_types(&ded)?;
            }
            ded.commit()?;
            ifd.save()
        };
        fill().inspect_err(|_| drop(fs::remove_file(ifd.database_path())))?;
        Ok(ifd)
    }

    pub fn open(ifd: Ifd) -> Result<Self> {
        let database = Database::open(&ifd.database_path())?;
        Ok(Self { database, ifd, deeds: RefCell::default(), vigil: None })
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
        self.transact(caller, origin, (R::HOME, R::ACCESS), |context| {
            request.needs().check(caller, &context.ifd.tree, context.ded)?;
            request.run(context)
        })
    }

    fn transact<T>(
        &mut self,
        caller: &Caller,
        origin: &IfdId,
        (home, access): (Home, Access),
        run: impl FnOnce(&mut Context) -> Result<T>,
    ) -> Result<T> {
        if access == Access::Read {
            // A reader who may not write leaves this to the service.
            let _ = self.settle();
        }
        let ded = self.database.begin(access)?;
        if access == Access::Write {
            settle(&self.ifd, &ded)?;
        }
        // Read under the database's write lock, which therefore orders changes to the tree too.
        if !self.ifd.is_current() {
            self.ifd = Ifd::open(&self.ifd.anchor)?;
        }
        let origin = match (home, &self.ifd.tree.ded) {
            (Home::Ifd, _) => &self.ifd.tree.id,
            (Home::Ded, None) => origin,
            (Home::Ded, Some(address)) => {
                return Err(Error::invalid(format!(
                    "{} has no DED of its own",
                    self.ifd.anchor.display()
                ))
                .hint(format!("use the one that it shares: {address}")));
            }
        };
        // On a copy, so that a request that fails leaves no change to the tree behind in memory.
        let (mut ifd, mut journal) = (self.ifd.clone(), Journal::default());
        self.deeds.take();
        let reply = run(&mut Context {
            caller,
            origin,
            ifd: &mut ifd,
            ded: &ded,
            journal: &mut journal,
            vigil: self.vigil.as_deref(),
            deeds: &self.deeds,
            now: now(),
        })?;
        if !journal.is_empty() {
            ded.commit_journal(&journal.token)?;
            journal.leave_at(&self.ifd.journal_path())?;
        }
        let committed = ded.commit();
        if access == Access::Write {
            let settled = self.settle();
            committed.and(settled)?;
        }
        Ok(reply)
    }

    /// Mail that is due goes out. It may take seconds, so it is no part of a request.
    pub(super) fn deliver_mail(&mut self) {
        if !self.ifd.is_current()
            && let Ok(ifd) = Ifd::open(&self.ifd.anchor)
        {
            self.ifd = ifd;
        }
        deliver_mail(&mut self.database, &self.ifd.tree);
    }

    /// Brings the files in line with the database, if a request has left them otherwise.
    pub(super) fn settle(&mut self) -> Result<()> {
        if !self.ifd.journal_path().exists() {
            return Ok(());
        }
        settle(&self.ifd, &self.database.begin(Access::Write)?)
    }
}

/// The commit decides: a journal that it names is carried out, and any other is dropped.
fn settle(ifd: &Ifd, locked: &Ded) -> Result<()> {
    let path = ifd.journal_path();
    let Some(journal) = Journal::left_at(&path)? else { return Ok(()) };
    if locked.is_committed(&journal.token)? {
        journal.carry_out()?;
    } else {
        drop(journal);
    }
    fs::remove_file(&path).map_err(|cause| Error::io("remove", &path, cause))
}

/// To the second, as all times are stored.
pub fn now() -> Timestamp {
    let now = Timestamp::now();
    now.round(jiff::TimestampRound::new().smallest(Unit::Second).mode(jiff::RoundMode::Trunc))
        .unwrap_or(now)
}
