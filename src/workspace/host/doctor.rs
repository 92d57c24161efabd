//! Finding what is wrong with an IFD, and repairing what loses nothing.

use std::path::PathBuf;

use serde::Serialize;

use crate::ifd::config::Config;
use crate::ifd::{Removal, permissions};
use crate::model::{Conformance, Error, ErrorKind, IfdPath, Result, Waiver, keyword_enum, when};
use crate::service::host::{CheckDatabase, Repair};
use crate::service::turnover::FindDrift;
use crate::service::{check_exists, now};
use crate::workspace::Workspace;
use crate::workspace::turnover::Checkout;

const STALE_AFTER_DAYS: i64 = 30;

keyword_enum! {
    pub enum Ailment as "a kind of fault" {
        BrokenLink = "broken-link",
        Permissions = "permissions",
        OrphanedSupport = "orphaned-support",
        DamagedSupport = "damaged-support",
        DamagedSetting = "damaged-setting",
        Leftover = "leftover",
        StaleCheckout = "stale-checkout",
        StaleWaiver = "stale-waiver",
        Drift = "drift",
        Database = "database",
        Service = "service",
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Fault {
    pub code: Ailment,
    pub message: String,
    /// What to do by hand.
    pub hint: Option<String>,
    pub is_repairable: bool,
    pub is_repaired: bool,
    #[serde(skip)]
    remedy: Option<Remedy>,
}

#[derive(Clone, Debug)]
pub(super) enum Remedy {
    Request(Repair),
    Share(Vec<super::Obstacle>),
    Modes(Vec<(PathBuf, u32)>),
    /// To the user's trash, from a directory that they may change.
    Trash(IfdPath, PathBuf),
}

impl Fault {
    pub(super) fn new(
        code: Ailment,
        Error { message, hint, .. }: Error,
        remedy: Option<Remedy>,
    ) -> Self {
        Self { code, message, hint, is_repairable: remedy.is_some(), is_repaired: false, remedy }
    }
}

impl Workspace {
    /// All that is wrong. With `repair`, each that is safe to mend is mended, if this user may.
    pub fn doctor(&self, repair: bool) -> Result<Vec<Fault>> {
        let mut faults = super::checkup::examine_disk(&*self.ifd()?);
        let setting = Config::load().err();
        faults.extend(setting.map(|damage| Fault::new(Ailment::DamagedSetting, damage, None)));
        match self.examine_database() {
            Ok(found) => faults.extend(found),
            Err(failure) if failure.kind == ErrorKind::Failed => {
                faults.push(Fault::new(
                    Ailment::Database,
                    failure.hint("bring a backup back with: ndd restore FILE"),
                    None,
                ));
            }
            Err(failure) => faults.push(Fault::new(Ailment::Database, failure, None)),
        }
        for fault in faults.iter_mut().filter(|_| repair) {
            match fault.remedy.take().map(|remedy| self.apply(remedy)) {
                Some(Ok(())) => fault.is_repaired = true,
                Some(Err(failure)) => {
                    (fault.is_repairable, fault.hint) = (false, Some(failure.to_string()))
                }
                None => {}
            }
        }
        Ok(faults)
    }

    fn examine_database(&self) -> Result<Vec<Fault>> {
        if let [first, ..] = &self.service.call(CheckDatabase {})?[..] {
            let damage = Error::failed(format!("the database is damaged: {first}"))
                .hint("if a repair does not mend it, run: ndd restore FILE");
            return Ok(vec![Fault::new(
                Ailment::Database,
                damage,
                Some(Remedy::Request(Repair::Indexes)),
            )]);
        }
        let stale =
            self.checkouts(&IfdPath::default())?.into_iter().filter_map(|held| stale(&held));
        let mut faults: Vec<Fault> =
            stale.map(|error| Fault::new(Ailment::StaleCheckout, error, None)).collect();
        for (path, drift) in
            self.service.call(FindDrift { within: IfdPath::default(), is_thorough: true })?
        {
            let error = Error::refused(format!("{path} was {drift} outside ndd")).hint(format!(
                "keep that with 'ndd accept {path} -m REASON', or see 'ndd history {path}'"
            ));
            faults.push(Fault::new(Ailment::Drift, error, None));
        }
        faults.extend(self.stale_waivers()?);
        faults.extend(
            self.vocabulary().err().map(|failure| Fault::new(Ailment::Database, failure, None)),
        );
        Ok(faults)
    }

    /// One fault for each path, which was most likely renamed outside ndd.
    fn stale_waivers(&self) -> Result<Vec<Fault>> {
        let (ifd, mut waivers) = (self.ifd()?, self.waivers()?);
        waivers.retain(|waiver| waiver.conformance != Conformance::Mandatory);
        waivers.dedup_by(|a, b| a.path == b.path);
        waivers.retain(|waiver| ifd.on_disk(&waiver.path).try_exists().is_ok_and(|exists| !exists));
        let fault = |Waiver { path, item, .. }| {
            let item = item.map(|item| format!(" {item}")).unwrap_or_default();
            let error = Error::refused(format!("{path} has waivers, but is not there"))
                .hint(format!("lift each, as in: ndd waive {path}{item} --as mandatory -m gone"));
            Fault::new(Ailment::StaleWaiver, error, None)
        };
        Ok(waivers.into_iter().map(fault).collect())
    }

    fn apply(&self, remedy: Remedy) -> Result<()> {
        match remedy {
            Remedy::Request(repair) => self.service.call(repair),
            Remedy::Share(obstacles) => obstacles.iter().try_for_each(super::Obstacle::remove),
            Remedy::Modes(modes) => {
                modes.iter().try_for_each(|(path, mode)| permissions::set_mode(path, *mode))
            }
            Remedy::Trash(place, path) => {
                // In production too, for whoever can write there: these are no include files.
                let mut removal = Removal::new(self.anchor())?;
                removal.places.push(place);
                removal.add(&path)?;
                removal.carry_out()
            }
        }
    }
}

/// Only a manager can tell whether the work is given up, so none is broken by a repair.
fn stale(Checkout { path, user, at, copy, .. }: &Checkout) -> Option<Error> {
    let why = if check_exists(&crate::model::Principal::User(user.clone())).is_err() {
        "whose account is gone".to_owned()
    } else if copy.try_exists().is_ok_and(|exists| !exists) {
        format!("whose copy {} is gone", copy.display())
    } else if now().as_second() - at.as_second() > STALE_AFTER_DAYS * 86_400 {
        format!("since {}", when(*at))
    } else {
        return None;
    };
    Some(
        Error::refused(format!("{path} is checked out by {user}, {why}"))
            .hint(format!("its manager can run: ndd checkout --break {path} -m REASON")),
    )
}
