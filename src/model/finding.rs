//! What an audit reports. One finding feeds the text report, JSON, SARIF, the gutter and LSP.

use std::ops::AddAssign;

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize};

use super::{ElementName, Name, keyword_enum};

keyword_enum! {
    pub enum Severity as "a severity" {
        Error = "error",
        Warning = "warning",
        Info = "info",
    }
}

keyword_enum! {
    pub enum FindingCode as "a finding's code" {
        Representation = "representation",
        ChangeRequired = "change-required",
        Unreadable = "unreadable",
        UnknownItem = "unknown-item",
        Ambiguous = "ambiguous",
        Name = "name",
        Proposed = "proposed",
        Outdated = "outdated",
        Waived = "waived",
    }
}

impl FindingCode {
    pub fn severity(self) -> Severity {
        match self {
            Self::Representation | Self::ChangeRequired | Self::Unreadable => Severity::Error,
            Self::Waived => Severity::Info,
            _ => Severity::Warning,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Finding {
    pub line: u32,
    pub item: Name,
    pub code: FindingCode,
    pub severity: Severity,
    pub message: String,
    pub element: Option<ElementName>,
    pub found: Option<String>,
    pub expected: Option<String>,
    /// The elements between which an ambiguous item cannot be decided.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub candidates: Vec<ElementName>,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    /// The item's index in its layout.
    #[serde(skip)]
    pub entry: Option<usize>,
}

impl Finding {
    /// With nothing said yet.
    pub fn new(line: u32, item: &str, code: FindingCode) -> Self {
        Self {
            line,
            item: item.into(),
            code,
            severity: code.severity(),
            message: String::new(),
            element: None,
            found: None,
            expected: None,
            candidates: Vec::new(),
            hint: None,
            entry: None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Summary {
    pub items: u64,
    /// Items that found their element.
    pub validated: u64,
    pub compliant: u64,
    pub errors: u64,
    pub warnings: u64,
    pub infos: u64,
}

impl Summary {
    /// To one decimal. It is 100 only when every item complies.
    pub fn percent(&self) -> Option<f64> {
        let rounded = (self.compliant as f64 * 1000.0 / self.items as f64).round() / 10.0;
        let ceiling = if self.compliant < self.items { 99.9 } else { 100.0 };
        (self.items > 0).then_some(rounded.min(ceiling))
    }

    /// By the figure that is shown. With no items, nothing falls short.
    pub fn reaches(&self, minimum: f64) -> bool {
        self.percent().is_none_or(|percent| percent >= minimum)
    }

    pub fn count(&mut self, severity: Severity) {
        match severity {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
            Severity::Info => self.infos += 1,
        }
    }
}

impl AddAssign for Summary {
    fn add_assign(&mut self, other: Self) {
        self.items += other.items;
        self.validated += other.validated;
        self.compliant += other.compliant;
        self.errors += other.errors;
        self.warnings += other.warnings;
        self.infos += other.infos;
    }
}

impl std::iter::Sum for Summary {
    fn sum<I: Iterator<Item = Self>>(summaries: I) -> Self {
        summaries.fold(Self::default(), |mut total, summary| {
            total += summary;
            total
        })
    }
}

impl Serialize for Summary {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let mut summary = to.serialize_struct("Summary", 7)?;
        summary.serialize_field("items", &self.items)?;
        summary.serialize_field("validated", &self.validated)?;
        summary.serialize_field("compliant", &self.compliant)?;
        summary.serialize_field("errors", &self.errors)?;
        summary.serialize_field("warnings", &self.warnings)?;
        summary.serialize_field("infos", &self.infos)?;
        summary.serialize_field("percent", &self.percent())?;
        summary.end()
    }
}
