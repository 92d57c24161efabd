//! One point a day for each directory.

use std::collections::BTreeMap;

use super::ComplianceReport;
use crate::model::{IfdPath, Result, Summary, TrendPoint};
use crate::service::reports::{ReadTrend, RecordTrend, TREND_DIRECTORIES};
use crate::workspace::Workspace;

impl Workspace {
    /// The days on which a directory was measured, the oldest first. The anchor's is the whole.
    pub fn trend(&self, directory: &IfdPath) -> Result<Vec<TrendPoint>> {
        self.service.call(ReadTrend { directory: directory.clone() })
    }

    /// Stores today's point for directories that were audited whole. Of very many, the deepest
    /// are left out.
    pub fn record_trend(&self, directories: &BTreeMap<IfdPath, Summary>) -> Result<()> {
        let mut kept = Vec::from_iter(directories.clone());
        kept.sort_by_cached_key(|(directory, _)| directory.ancestors().count());
        kept.truncate(TREND_DIRECTORIES);
        self.service.call(RecordTrend { directories: kept.into_iter().collect() })
    }

    /// Stores the points of a report on `places`, unless a part of them could not be seen.
    pub fn record_report(&self, places: &[IfdPath], report: &ComplianceReport) -> Result<()> {
        let whole = places.iter().any(IfdPath::is_anchor).then(IfdPath::default);
        let points =
            report.directories.iter().map(|share| Ok((share.name.parse()?, share.summary)));
        let mut points: BTreeMap<IfdPath, Summary> = points.collect::<Result<_>>()?;
        points.extend(whole.map(|anchor| (anchor, report.summary)));
        if points.is_empty() || !report.failures.is_empty() {
            return Ok(());
        }
        self.record_trend(&points)
    }
}
