//! What a support file says about its include file.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Conformance, ElementName, Format, Name, ReadSettings, Status, UserName, is_default};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Support {
    pub format: Format<1>,
    pub header: Header,
    #[serde(skip_serializing_if = "is_default")]
    pub settings: ReadSettings,
    #[serde(rename = "item", skip_serializing_if = "is_default")]
    pub items: Vec<CrossReference>,
    #[serde(rename = "program", skip_serializing_if = "is_default")]
    pub programs: Vec<ProgramUse>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Header {
    pub author: Option<UserName>,
    pub created: Option<Timestamp>,
    pub description: Option<String>,
    /// The database or file that the record describes.
    pub related_file: Option<String>,
    /// What keeps that file: VSAM, Db2, sequential.
    pub file_type: Option<String>,
    /// With its separator, as `WS-`. `None` is inferred; an empty one means that there is none.
    pub prefix: Option<String>,
    pub suffix: Option<String>,
    pub record_name: Option<String>,
    pub changed_by: Option<UserName>,
    pub change_reason: Option<String>,
    pub changed: Option<Timestamp>,
    pub change_count: u32,
    pub turned_over: Option<Timestamp>,
    pub checked_out_by: Option<UserName>,
    pub checked_out: Option<Timestamp>,
    pub archived: Option<Timestamp>,
}

/// Ties an item to an element. The audit believes `name`, `record`, `element` and `version`; the
/// rest is a copy for the reader, since only the DED can approve or waive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CrossReference {
    pub name: Name,
    /// Given only where the file has the name in several records.
    pub record: Option<Name>,
    pub element: ElementName,
    pub version: u32,
    #[serde(default)]
    pub representation: String,
    #[serde(default)]
    pub standard_representation: String,
    pub status: Option<Status>,
    #[serde(default)]
    pub conformance: Conformance,
}

impl CrossReference {
    pub fn is_for_same_item(&self, other: &Self) -> bool {
        self.name.eq_ignore_ascii_case(&other.name) && self.record == other.record
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProgramUse {
    pub name: String,
    pub compiled: Option<Timestamp>,
}
