//! Compliance as it was on earlier days.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{Summary, UserName};

/// How one directory, with all below it, complied on one day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TrendPoint {
    /// In UTC, by the clock of the DED's host.
    pub day: Date,
    pub summary: Summary,
    /// Whose audit the figures come from.
    pub by: UserName,
}
