//! Marking items, files and directories.

use serde::{Deserialize, Serialize};

use super::required_reason;
use crate::model::{Conformance, IfdPath, Name, Result, Topic, Waiver};
use crate::service::{Access, Context, Home, Request, Right};

#[derive(Serialize, Deserialize)]
pub struct Waive {
    pub path: IfdPath,
    /// With none, the whole file or directory.
    pub items: Vec<Name>,
    pub conformance: Conformance,
    pub reason: String,
}

impl Request for Waive {
    const NAME: &'static str = "waive";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = Vec<Waiver>;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<Vec<Waiver>> {
        let Self { path, items, conformance, reason } = self;
        let (reason, existing) = (required_reason(&reason)?, context.ded.waivers(context.origin)?);
        let whole = items.is_empty().then_some(None);
        let mark = |item: Option<Name>| {
            let is_wider = |other: &Waiver| {
                other.item.is_none()
                    && path.is_within(&other.path)
                    && (item.is_some() || other.path != path)
            };
            let what = item.as_deref().unwrap_or("all of it");
            context.record(
                Topic::Waiver,
                &path,
                format!("marked {what} {conformance}"),
                Some(reason),
            )?;
            // Mandatory is the default, and needs a mark only as an exception to a wider one.
            let is_needless =
                conformance == Conformance::Mandatory && !existing.iter().any(is_wider);
            let (by, at) = (context.caller.user.clone(), context.now);
            let waiver =
                Waiver { path: path.clone(), item, conformance, reason: reason.into(), by, at };
            match is_needless {
                true => context.ded.remove_waiver(context.origin, &path, waiver.item.as_deref())?,
                false => context.ded.save_waiver(context.origin, &waiver)?,
            }
            Ok(waiver)
        };
        items.into_iter().map(Some).chain(whole).map(mark).collect()
    }
}

/// Those of the caller's IFD, by path and item.
#[derive(Serialize, Deserialize)]
pub struct ListWaivers {}

impl Request for ListWaivers {
    const NAME: &'static str = "list-waivers";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Waiver>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Waiver>> {
        context.ded.waivers(context.origin)
    }
}
