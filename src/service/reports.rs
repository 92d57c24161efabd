//! Requests about the trend of compliance, and grandfathering many items at once.

use std::collections::BTreeMap;

use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::model::{
    Conformance, Error, IfdPath, Name, Result, Role, Summary, Topic, TrendPoint, Waiver,
};

pub const ROUTES: &[Route] =
    &[Route::of::<ReadTrend>(), Route::of::<RecordTrend>(), Route::of::<Grandfather>()];

/// So that nobody fills the DED with directories of their own invention.
pub const TREND_DIRECTORIES: usize = 2000;
const LONGEST_PATH: usize = 1024;

#[derive(Serialize, Deserialize)]
pub struct ReadTrend {
    pub directory: IfdPath,
}

impl Request for ReadTrend {
    const NAME: &'static str = "read-trend";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<TrendPoint>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<TrendPoint>> {
        context.ded.trend(context.origin, &self.directory)
    }
}

/// Today's figures. It names no day, so no caller can reach an earlier one. Since the figures are
/// the caller's word, those of a manager or an administrator stand against everyone else's.
#[derive(Serialize, Deserialize)]
pub struct RecordTrend {
    pub directories: BTreeMap<IfdPath, Summary>,
}

impl Request for RecordTrend {
    const NAME: &'static str = "record-trend";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let Context { ded, origin, caller, .. } = context;
        let day = context.now.to_zoned_datetime(TimeZone::UTC).date();
        if let Some(end) = ded.trend_end(origin)?.filter(|end| *end > day) {
            return Err(Error::refused(format!("it is {day}, but the trend goes on to {end}"))
                .hint("check the clock of the DED's host"));
        }
        let too_many = || {
            Error::refused(format!("the trend holds at most {TREND_DIRECTORIES} directories a day"))
        };
        if self.directories.len() > TREND_DIRECTORIES {
            return Err(too_many());
        }
        let is_authoritative =
            Right::Role(Role::Manager).check(caller, &context.ifd.tree, ded).is_ok();
        for (directory, summary) in self.directories {
            if summary.compliant.max(summary.validated) > summary.items
                || directory.as_str().len() > LONGEST_PATH
            {
                return Err(Error::invalid(format!(
                    "no audit gives these figures for {directory}"
                )));
            }
            let point = TrendPoint { day, summary, by: caller.user.clone() };
            ded.save_trend_point(origin, &directory, &point, is_authoritative)?;
        }
        match ded.ordinary_trend_points(origin, day)? as usize {
            ..=TREND_DIRECTORIES => Ok(()),
            _ => Err(too_many()),
        }
    }
}

/// Marks items of many files, all or none.
#[derive(Serialize, Deserialize)]
pub struct Grandfather {
    pub items: BTreeMap<IfdPath, Vec<Name>>,
    pub reason: String,
}

impl Request for Grandfather {
    const NAME: &'static str = "grandfather";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let reason = super::required_reason(&self.reason)?;
        let conformance = Conformance::Grandfathered;
        for (path, items) in self.items {
            let action = format!("marked {} {conformance}", items.join(", "));
            context.record(Topic::Waiver, &path, action, Some(reason))?;
            for item in items {
                let waiver = Waiver {
                    path: path.clone(),
                    item: Some(item),
                    conformance,
                    reason: reason.into(),
                    by: context.caller.user.clone(),
                    at: context.now,
                };
                context.ded.save_waiver(context.origin, &waiver)?;
            }
        }
        Ok(())
    }
}
