//! What an audit reports. One finding feeds the text report, JSON, SARIF, the gutter and LSP.

use std::ops::{AddAssign, Range};

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize};

use super::{ElementName, Name, keyword_enum};

keyword_enum! {
    /// The gravest sorts first.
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

    /// The item has its element, but not that element's representation.
    pub fn is_conflict(self) -> bool {
        matches!(self, Self::Representation | Self::ChangeRequired)
    }

    /// What the code says of an item, for a list of rules.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Representation => "Its type, size, scale or sign differ from its element's.",
            Self::ChangeRequired => "It differs from its element, and is marked change-required.",
            Self::Unreadable => "A declaration could not be read.",
            Self::UnknownItem => "No element fits it.",
            Self::Ambiguous => "Several elements fit it.",
            Self::Name => "Its representation agrees, but its name is not the standard one.",
            Self::Proposed => "Its element is not approved yet.",
            Self::Outdated => "Its element is retired, or has changed since it was validated.",
            Self::Waived => "It is grandfathered or exempt.",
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

    /// The bytes of its line to point at: the wrong representation, else the item's name.
    pub fn culprit(&self, line: &str) -> Option<Range<usize>> {
        let name = line.find(self.item.as_str()).filter(|_| !self.item.is_empty());
        let name = name.map(|start| start..start + self.item.len());
        let found = self.found.as_deref().filter(|it| self.code.is_conflict() && !it.is_empty());
        // Where several items share the line, the one after this name is meant.
        let from = name.as_ref().map_or(0, |name| name.end);
        let representation = found.and_then(|found| {
            let start =
                line[from..].find(found).map(|at| from + at).or_else(|| line.find(found))?;
            Some(start..start + found.len())
        });
        representation.or(name)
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

    /// The items that do not comply.
    pub fn falling_short(&self) -> u64 {
        self.items.saturating_sub(self.compliant)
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
