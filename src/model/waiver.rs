//! An administrator's marks on items, files and directories.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{IfdPath, Name, UserName, keyword_enum};

keyword_enum! {
    #[derive(Default)]
    pub enum Conformance as "a kind of waiver" {
        #[default]
        Mandatory = "mandatory",
        Grandfathered = "grandfathered",
        Exempt = "exempt",
        ChangeRequired = "change-required",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Waiver {
    /// A file, or a directory with all below it.
    pub path: IfdPath,
    /// `None` covers every item.
    pub item: Option<Name>,
    pub conformance: Conformance,
    pub reason: String,
    pub by: UserName,
    pub at: Timestamp,
}
