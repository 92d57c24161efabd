//! The layout and the findings of the text, as it is typed.

use super::Editor;
use crate::model::{Entry, Error, Finding, Layout, Result, Summary};
use crate::tui::context::Context;
use crate::tui::jobs::Lane;
use crate::tui::keys::Action;
use crate::workspace::{Document, Workspace};

const REVIEW: Lane = "Auditing the text";

#[derive(Default)]
pub struct Review {
    layout: Layout,
    /// The indices of the entries that this file itself declares, in the order of their lines.
    own: Vec<usize>,
    findings: Vec<Finding>,
    pub summary: Option<Summary>,
    /// Why there are no findings.
    pub failure: Option<Error>,
}

impl Review {
    fn of(workspace: &Workspace, document: &Document) -> Result<Self> {
        let (layout, audit) = workspace.review(document)?;
        let mut own = Vec::from_iter(0..layout.entries.len());
        own.retain(|index| layout.entries[*index].member.is_none());
        own.sort_by_key(|index| layout.entries[*index].line);
        let (summary, failure) =
            (audit.as_ref().ok().map(|audit| audit.summary), audit.as_ref().err().cloned());
        let findings = audit.map(|audit| audit.findings).unwrap_or_default();
        Ok(Self { layout, own, findings, summary, failure })
    }

    pub fn has_findings(&self) -> bool {
        !self.findings.is_empty()
    }

    /// The gravest on a line.
    pub fn finding_on(&self, line: u32) -> Option<&Finding> {
        let from = self.findings.partition_point(|finding| finding.line < line);
        let on_line = self.findings[from..].iter().take_while(|finding| finding.line == line);
        on_line.min_by_key(|finding| finding.severity)
    }

    /// The entry on a line, and its record.
    pub fn entry_on(&self, line: u32) -> Option<(&Entry, &Entry)> {
        let entries = &self.layout.entries;
        let after = self.own.partition_point(|index| entries[*index].line <= line);
        let entry = &entries[*self.own[..after].last()?];
        (line <= entry.last_line).then(|| (entry, self.layout.record_of(entry).unwrap_or(entry)))
    }
}

impl Editor {
    pub(super) fn review(&mut self, cx: &mut Context) {
        let edited = self.edited();

        let work = move |workspace: &Workspace| Review::of(workspace, &edited.document());
        cx.refresh(REVIEW, work, |editor: &mut Self, _, review| {
            editor.review = review
                .unwrap_or_else(|failure| Review { failure: Some(failure), ..Review::default() });
        });
    }

    /// It goes round at the ends of the file.
    pub(super) fn go_to_finding(&mut self, action: Action, cx: &mut Context) {
        if cx.waits_for(REVIEW) {
            return;
        }
        let (here, lines) = (self.line_number(), || self.review.findings.iter().map(|it| it.line));
        let line = match action {
            Action::NextFinding => lines().find(|line| *line > here).or(lines().next()),
            _ => lines().rfind(|line| *line < here).or(lines().next_back()),
        };
        match (line, &self.review.failure) {
            (Some(line), _) => self.go_to_line(line),
            (None, Some(failure)) => cx.report(failure),
            (None, None) => cx.say("There are no findings."),
        }
    }
}
