//! The audit's rules: what is said of each item, and whether it complies.

use super::{Resolution, Subject};
use crate::model::{
    Conformance, Entry, Finding, FindingCode, Problem, ProblemKind, Standard, Status, Summary,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Audit {
    pub summary: Summary,
    /// In the order of their lines.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// Counts only, which spares the wording of every finding.
    Summary,
    Findings,
}

/// All that the audit decides about one item.
#[derive(Clone, Debug)]
pub struct Verdict<'a> {
    pub resolution: Resolution<'a>,
    /// What is said of the item itself.
    pub code: Option<FindingCode>,
    /// What is said of its element: proposed or outdated. It leaves compliance as it is.
    pub standing: Option<FindingCode>,
}

impl Verdict<'_> {
    pub fn is_compliant(&self) -> bool {
        matches!(self.code, None | Some(FindingCode::Name | FindingCode::Waived))
    }
}

impl<'a> Subject<'a> {
    pub fn audit(&self, detail: Detail) -> Audit {
        let Audit { mut summary, mut findings } = Audit::default();
        let bare =
            self.layout.items().map(|(_, item)| self.affixes.at(item.line).strip(&item.name));
        let standard_types = self.dictionary.elements.standard_types(bare, self.language);
        for ((index, item), standard_type) in self.layout.items().zip(standard_types) {
            // Most items have an approved element's very name, and only their type is in question.
            let is_plain = || self.waiver(item).is_none() && self.reference(item).is_none();
            let agrees =
                standard_type.filter(|_| is_plain()).map(|it| item.data_type.as_ref() == Some(it));
            if let Some(agrees) = agrees.filter(|agrees| *agrees || detail == Detail::Summary) {
                let (compliant, errors) = (u64::from(agrees), u64::from(!agrees));
                summary +=
                    Summary { items: 1, validated: 1, compliant, errors, ..Summary::default() };
                continue;
            }
            let verdict = self.verdict(item);
            summary.items += 1;
            summary.validated += u64::from(matches!(verdict.resolution, Resolution::Element(_)));
            summary.compliant += u64::from(verdict.is_compliant());
            for code in verdict.code.into_iter().chain(verdict.standing) {
                summary.count(code.severity());
                if detail == Detail::Findings {
                    findings.push(self.finding(index, item, code, &verdict.resolution));
                }
            }
        }
        for problem in self.layout.problems.iter().filter(|it| it.kind == ProblemKind::Unreadable) {
            summary += Summary { items: 1, errors: 1, ..Summary::default() };
            findings.extend((detail == Detail::Findings).then(|| unreadable(problem)));
        }
        findings.sort_by_key(|finding| finding.line);
        Audit { summary, findings }
    }

    pub fn verdict(&self, item: &Entry) -> Verdict<'a> {
        let resolution = self.resolve(item);
        let conformance = self.waiver(item).map(|waiver| waiver.conformance).unwrap_or_default();
        let code = match (&resolution, conformance) {
            (_, Conformance::Grandfathered | Conformance::Exempt) => Some(FindingCode::Waived),
            (Resolution::Unknown, _) => Some(FindingCode::UnknownItem),
            (Resolution::Ambiguous(_), _) => Some(FindingCode::Ambiguous),
            (Resolution::Element(standard), _) if self.agrees(item, standard) => {
                (!self.has_standard_name(item, standard)).then_some(FindingCode::Name)
            }
            (Resolution::Element(_), Conformance::ChangeRequired) => {
                Some(FindingCode::ChangeRequired)
            }
            (Resolution::Element(_), Conformance::Mandatory) => Some(FindingCode::Representation),
        };
        let standing = match resolution {
            Resolution::Element(standard) => self.standing(item, standard),
            _ => None,
        };
        Verdict { resolution, code, standing }
    }

    /// Whether an item has its element's standard representation.
    pub fn agrees(&self, item: &Entry, standard: &Standard) -> bool {
        let expected = self.dictionary.elements.representation(standard, self.language);
        expected.iter().any(|expected| item.data_type.as_ref() == Some(&expected.data_type))
    }

    fn standing(&self, item: &Entry, standard: &Standard) -> Option<FindingCode> {
        let is_behind = self.reference(item).is_some_and(|reference| {
            reference.element == standard.name && reference.version < standard.version
        });
        match standard.status {
            Status::Proposed => Some(FindingCode::Proposed),
            Status::Retired => Some(FindingCode::Outdated),
            _ => is_behind.then_some(FindingCode::Outdated),
        }
    }

    fn finding(
        &self,
        index: usize,
        item: &Entry,
        code: FindingCode,
        resolution: &Resolution,
    ) -> Finding {
        let mut finding = Finding::new(item.line, &item.name, code);
        finding.entry = Some(index);
        finding.found = Some(item.written.to_string());
        let name = &item.name;
        let (message, hint) = match resolution {
            Resolution::Element(standard) => self.describe(item, standard, &mut finding),
            Resolution::Ambiguous(fitting) => {
                finding.candidates = fitting.iter().map(|standard| standard.name.clone()).collect();
                let names: Vec<_> = finding.candidates.iter().map(|name| name.as_str()).collect();
                let hint = "say which with F5 on the line, or: ndd validate FILE ITEM ELEMENT";
                (format!("{name} could be {}", names.join(" or ")), hint.to_owned())
            }
            Resolution::Unknown => {
                let hint =
                    "find or propose its element with F5 on the line, or: ndd element propose NAME";
                (format!("no element fits {name}"), hint.to_owned())
            }
        };
        match self.waiver(item).filter(|_| code == FindingCode::Waived) {
            Some(waiver) => {
                let message =
                    format!("{name} is {} by {}: {}", waiver.conformance, waiver.by, waiver.reason);
                Finding { message, ..finding }
            }
            None => Finding { message, hint: Some(hint), ..finding },
        }
    }

    /// Fills in what is expected of an item that has its element, and words the rest.
    fn describe(
        &self,
        item: &Entry,
        standard: &Standard,
        finding: &mut Finding,
    ) -> (String, String) {
        let (name, found, element) = (&item.name, &item.written, &standard.name);
        finding.element = Some(element.clone());
        let expected = match &*self.dictionary.elements.representation(standard, self.language) {
            Ok(expected) => expected.written.clone(),
            Err(error) => {
                let message =
                    format!("the template of {element} cannot be read: {}", error.message);
                return (message, format!("mend it with: ndd element change \"{element}\""));
            }
        };
        finding.expected = Some(expected.to_string());
        match (finding.code, &standard.successor) {
            (FindingCode::Name, _) => {
                let standard_name = self.standard_name(standard, item.line);
                let message =
                    format!("{name} is {element}, whose standard name is {standard_name}");
                (finding.found, finding.expected) = (Some(name.to_string()), Some(standard_name));
                (message, "F5 on the line renames it; programs that use it must follow".into())
            }
            (FindingCode::Proposed, _) => (
                format!("{name} is {element}, which is not approved yet"),
                format!(
                    "carry on; an administrator decides with: ndd element approve \"{element}\""
                ),
            ),
            (FindingCode::Outdated, Some(successor)) => (
                format!("{name} is {element}, which is retired in favour of {successor}"),
                format!("apply {successor} with F5 on the line"),
            ),
            (FindingCode::Outdated, None) if standard.status == Status::Retired => (
                format!("{name} is {element}, which is retired"),
                "choose another element with F5 on the line".into(),
            ),
            (FindingCode::Outdated, None) => (
                format!(
                    "{name} was validated against an older version of {element}, now at version {}",
                    standard.version
                ),
                "validate it again with F5 on the line, or: ndd validate FILE".into(),
            ),
            (FindingCode::ChangeRequired, _) => (
                format!("{name} is {found} and must change: {element} is {expected}"),
                self.waiver(item)
                    .map(|waiver| format!("{} asks for it: {}", waiver.by, waiver.reason))
                    .unwrap_or_default(),
            ),
            _ => (
                format!("{name} is {found}, but {element} is {expected}"),
                "apply the standard with F5 on the line, or ask an administrator for a waiver"
                    .into(),
            ),
        }
    }
}

fn unreadable(problem: &Problem) -> Finding {
    let name = problem.name.as_deref().unwrap_or_default();
    let finding = Finding::new(problem.line, name, FindingCode::Unreadable);
    Finding { message: problem.message.clone(), hint: problem.hint.clone(), ..finding }
}
