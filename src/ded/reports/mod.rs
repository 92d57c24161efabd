//! The trend, kept apart for each IFD that shares the DED.

use jiff::civil::Date;

use crate::ded::Ded;
use crate::ded::columns::Columns;
use crate::model::{Error, IfdId, IfdPath, Result, Summary, TrendPoint};

impl Ded<'_> {
    /// The oldest first.
    pub fn trend(&self, ifd: &IfdId, directory: &IfdPath) -> Result<Vec<TrendPoint>> {
        let sql = "SELECT day, user, items, validated, compliant, errors, warnings, infos
                   FROM trend WHERE ifd = ? AND path = ? ORDER BY day";
        self.rows(sql, (&ifd.0, directory.as_str()), |row| {
            let count = |at| row.get::<_, u32>(at).map(u64::from);
            let summary = Summary {
                items: count(2)?,
                validated: count(3)?,
                compliant: count(4)?,
                errors: count(5)?,
                warnings: count(6)?,
                infos: count(7)?,
            };
            Ok(TrendPoint { day: row.parsed(0)?, summary, by: row.user(1)? })
        })
    }

    /// The last day that has a point.
    pub fn trend_end(&self, ifd: &IfdId) -> Result<Option<Date>> {
        let sql = "SELECT day FROM trend WHERE ifd = ? ORDER BY day DESC LIMIT 1";
        self.row(sql, [&ifd.0], |row| row.parsed(0))
    }

    /// How many of a day's points are not authoritative.
    pub fn ordinary_trend_points(&self, ifd: &IfdId, day: Date) -> Result<u32> {
        let sql = "SELECT count(*) FROM trend WHERE ifd = ? AND day = ? AND NOT is_authoritative";
        Ok(self.row(sql, (&ifd.0, day.to_string()), |row| Ok(row.get(0)?))?.unwrap_or_default())
    }

    /// It replaces the same day's point, unless that is authoritative and this is not.
    pub fn save_trend_point(
        &self,
        ifd: &IfdId,
        directory: &IfdPath,
        TrendPoint { day, summary, by }: &TrendPoint,
        is_authoritative: bool,
    ) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO trend SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11
                   WHERE ?11 OR NOT EXISTS (SELECT 1 FROM trend
                       WHERE ifd = ?1 AND path = ?2 AND day = ?3 AND is_authoritative)";
        let count = |count: u64| u32::try_from(count).map_err(Error::invalid);
        let values = (
            &ifd.0,
            directory.as_str(),
            day.to_string(),
            count(summary.items)?,
            count(summary.validated)?,
            count(summary.compliant)?,
            count(summary.errors)?,
            count(summary.warnings)?,
            count(summary.infos)?,
            by.as_str(),
            is_authoritative,
        );
        self.run(sql, values).map(drop)
    }
}
