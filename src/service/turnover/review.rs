//! Whether a new content may go into production, and what it would do there.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Content;
use super::production::ProductionFile;
use crate::audit::difference::{self, Compatibility, LayoutDifference};
use crate::audit::{Detail, Dictionary, Elements, Needs, Waivers};
use crate::ifd::{Document, MemberSearch};
use crate::model::{Error, Layout, ProblemKind, Result};
use crate::naming::Vocabulary;
use crate::service::snapshot::{ReadChanges, Wanted};
use crate::service::{Client, Context, Request};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Review {
    /// What is in production now.
    pub old: Option<Content>,
    pub new: Content,
    pub difference: LayoutDifference,
    /// Why it cannot go in, even if a breaking change is agreed to.
    pub refusal: Option<Error>,
}

impl Review {
    /// A version that is brought back was in production before, and is not held to today's rules.
    pub(super) fn of(
        context: &mut Context,
        file: &ProductionFile,
        new: Content,
        is_new_work: bool,
    ) -> Result<Self> {
        let (ifd, place) = (Arc::new(context.ifd.clone()), &file.place);
        let members = MemberSearch::confined(ifd.clone());
        let read = |content: &Content| {
            let document = content.document(&ifd, place)?.ok_or_else(|| {
                Error::refused(format!("{place} would not be source in a language that ndd reads"))
                    .hint("name its language with: ndd set FILE --language L")
            })?;
            let layout = document.layout(&members);
            Ok::<_, Error>((document, layout))
        };
        let before = file.on_disk.as_ref().and_then(|old| read(old).ok()).map(|(_, layout)| layout);
        let (after, refusal) = match read(&new) {
            Ok((document, layout)) if is_new_work => {
                let refusal = check_readable(file, &layout)
                    .and_then(|()| check_floor(context, file, &document, &layout));
                (layout, refusal.err())
            }
            Ok((_, layout)) => (layout, None),
            Err(failure) => (
                Layout::default(),
                is_new_work.then_some(Error { kind: crate::model::ErrorKind::Refused, ..failure }),
            ),
        };
        let difference = match before {
            Some(before) => difference::between(&before, &after),
            None => {
                LayoutDifference { compatibility: Compatibility::Compatible, changes: Vec::new() }
            }
        };
        Ok(Self { old: file.on_disk.clone(), new, difference, refusal })
    }

    pub fn is_breaking(&self) -> bool {
        self.difference.compatibility != Compatibility::Compatible
    }

    /// The answer that a check-in would get.
    pub fn verdict(&self, may_break: bool) -> Result<()> {
        if let Some(refusal) = &self.refusal {
            return Err(refusal.clone());
        }
        let harm = match self.difference.compatibility {
            _ if may_break => return Ok(()),
            Compatibility::Compatible => return Ok(()),
            Compatibility::SourceBreaking => "a name went, so programs may no longer compile",
            Compatibility::LayoutBreaking => {
                "an offset, a size or a type moved, so stored records may no longer fit"
            }
        };
        Err(Error::refused(format!("the change is {}: {harm}", self.difference.compatibility))
            .hint("if that is meant, add --breaking"))
    }
}

fn check_readable(file: &ProductionFile, layout: &Layout) -> Result<()> {
    match layout.problems.iter().find(|problem| problem.kind == ProblemKind::Unreadable) {
        Some(problem) => {
            let message = format!(
                "{}:{} cannot be read: {}",
                file.place.name(),
                problem.line,
                problem.message
            );
            Err(Error::refused(message)
                .hint(problem.hint.as_deref().unwrap_or("mend that line, then check it in")))
        }
        None => Ok(()),
    }
}

fn check_floor(
    context: &mut Context,
    file: &ProductionFile,
    document: &Document,
    layout: &Layout,
) -> Result<()> {
    let Some(floor) = file.directory.floor else { return Ok(()) };
    let remote = context.ifd.tree.ded.is_some().then(|| Client::new(context.ifd.clone()));
    let changes = ask(context, remote.as_ref(), ReadChanges { since: 0, elements: Wanted::None })?;
    let mut dictionary = Dictionary {
        vocabulary: Arc::new(Vocabulary::new(changes.glossary.unwrap_or_default())),
        waivers: Arc::new(Waivers::new(changes.waivers.unwrap_or_default())),
        elements: Arc::default(),
    };
    let mut needs = Needs::default();
    document.subject(layout, &dictionary).add_needs(&mut needs);
    let elements = Wanted::Matching { keys: needs.keys, names: needs.names };
    let found = ask(context, remote.as_ref(), ReadChanges { since: changes.revision, elements })?;
    dictionary.elements = Arc::new(Elements::new(found.elements));
    match document.subject(layout, &dictionary).audit(Detail::Summary).summary.percent() {
        Some(percent) if percent < floor => {
            let (name, directory) = (file.place.name(), &file.directory.path);
            Err(Error::refused(format!(
                "{name} is {percent:.1}% compliant, below the floor of {floor}% for {directory}"
            ))
            .hint("mend the audit's findings, or ask an administrator to waive them"))
        }
        _ => Ok(()),
    }
}

/// The service asks the DED itself, since a client could claim any score.
fn ask<R: Request>(context: &mut Context, remote: Option<&Client>, request: R) -> Result<R::Reply> {
    match remote {
        Some(client) => client.call(request),
        None => request.run(context),
    }
}
