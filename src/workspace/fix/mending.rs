//! Working out one file's fixes, in memory.

use std::collections::VecDeque;

use super::{Consent, Fix, Left, Obstacle};
use crate::audit::{Detail, Dictionary, Judge, Resolution};
use crate::lang::{Change, Members, Target};
use crate::model::{Error, FindingCode, Layout, Result, Standard};
use crate::naming::unmarked;
use crate::text::Edit;
use crate::workspace::Document;

pub struct Mending<'a> {
    /// With the fixes, and the cross-references of the fixed items.
    pub document: Document,
    pub fixed: Vec<Fix>,
    pub left: Vec<Left>,
    layout: Layout,
    /// Each item's line before any fix.
    lines: Vec<u32>,
    /// The fixed items, each with its element.
    settled: Vec<(usize, &'a Standard)>,
    dictionary: &'a Dictionary,
    members: &'a dyn Members,
}

struct Step<'a> {
    /// Which of the file's items it is. Edits move lines and entries, but not this.
    ordinal: usize,
    standard: &'a Standard,
    fix: Fix,
}

impl<'a> Mending<'a> {
    /// `barred` is what keeps the user from changing this file at all.
    pub fn of(
        opened: &Document,
        consent: Consent,
        barred: Option<Obstacle>,
        dictionary: &'a Dictionary,
        members: &'a dyn Members,
    ) -> Result<Self> {
        let before = opened.layout(members);
        let mut mending = Self {
            document: opened.clone(),
            fixed: Vec::new(),
            left: Vec::new(),
            layout: before.clone(),
            lines: before.items().map(|(_, item)| item.line).collect(),
            settled: Vec::new(),
            dictionary,
            members,
        };
        // A name is only judged once the representation agrees, so names come second.
        for is_wanted in [FindingCode::is_conflict, |code| code == FindingCode::Name] {
            let steps = mending.choose(is_wanted, consent, barred);
            mending.carry_out(steps)?;
        }
        mending.left.sort_by_key(|left| left.fix.line);
        if mending.fixed.is_empty() {
            return Ok(mending);
        }
        if !consent.change_layout && !has_same_places(&before, &mending.layout) {
            return Err(Error::refused("the fixes would move fields")
                .hint("allow that with --change-layout"));
        }
        mending.cross_reference()?;
        mending.keep_elements(opened, &before);
        mending.fixed.sort_by_key(|fix| fix.line);
        Ok(mending)
    }

    fn choose(
        &mut self,
        is_wanted: fn(FindingCode) -> bool,
        consent: Consent,
        barred: Option<Obstacle>,
    ) -> VecDeque<Step<'a>> {
        let subject = self.document.subject(&self.layout, self.dictionary);
        let (mut judge, indices) = (Judge::new(&subject, consent), item_indices(&self.layout));
        let mut steps = VecDeque::new();
        for finding in subject.audit(Detail::Findings).findings {
            let Some(index) = finding.entry.filter(|_| is_wanted(finding.code)) else { continue };
            let (item, ordinal) =
                (&self.layout.entries[index], indices.partition_point(|at| *at < index));
            let Resolution::Element(standard) = subject.resolve(item) else { continue };
            let Some(standard) = self.dictionary.elements.named(standard.name.as_str()) else {
                continue;
            };
            let fix = Fix {
                line: self.lines[ordinal],
                item: finding.item,
                code: finding.code,
                element: standard.name.clone(),
                found: finding.found.unwrap_or_default(),
                expected: finding.expected.unwrap_or_default(),
            };
            let obstacle = match fix.code {
                FindingCode::Name if !consent.rename => Some(Obstacle::Rename),
                _ if barred.is_some() => barred,
                FindingCode::Name => judge.against_renaming(item, standard, &fix.expected),
                _ => judge.against_retyping(item, standard),
            };
            match obstacle {
                Some(obstacle) => {
                    self.left.push(Left { fix, obstacle, cause: None, grandfathered: false });
                }
                None => steps.push_back(Step { ordinal, standard, fix }),
            }
        }
        steps
    }

    /// Edits that share no line are made together. A rename spans all the lines that refer to its
    /// item, so at the first edit that reaches back into another, the file is read again.
    fn carry_out(&mut self, mut steps: VecDeque<Step<'a>>) -> Result<()> {
        while !steps.is_empty() {
            let (indices, mut edits) = (item_indices(&self.layout), Vec::<Edit>::new());
            while let Some(step) = steps.pop_front() {
                match self.edit(indices[step.ordinal], &step) {
                    Ok(edit) if edits.last().is_some_and(|it| edit.lines.start < it.lines.end) => {
                        steps.push_front(step);
                        break;
                    }
                    Ok(edit) => {
                        edits.push(edit);
                        self.settled.push((step.ordinal, step.standard));
                        self.fixed.push(step.fix);
                    }
                    Err(cause) => self.left.push(Left {
                        fix: step.fix,
                        obstacle: Obstacle::ByHand,
                        cause: Some(cause),
                        grandfathered: false,
                    }),
                }
            }
            let text = self.document.source.text().to_owned();
            let text = edits.iter().rev().fold(text, |text, edit| edit.apply(&text));
            self.document = self.document.with_text(text);
            let layout = self.document.layout(self.members);
            if layout.items().count() != indices.len()
                || layout.problems.len() > self.layout.problems.len()
            {
                return Err(misread());
            }
            self.layout = layout;
        }
        Ok(())
    }

    fn edit(&self, index: usize, Step { standard, fix, .. }: &Step) -> Result<Edit> {
        let Self { document, layout, members, .. } = self;
        let declaration = document.language.declaration(&standard.attributes, unmarked(&fix.item));
        let change = match fix.code {
            FindingCode::Name => Change { name: Some(&fix.expected), declaration: None },
            _ => Change { name: None, declaration: Some(&declaration) },
        };
        document.language.rewrite(&document.input(*members), layout, Target::Item(index), change)
    }

    fn cross_reference(&mut self) -> Result<()> {
        let subject = self.document.subject(&self.layout, self.dictionary);
        let indices = item_indices(&self.layout);
        let reference = |(ordinal, standard): &(usize, &Standard)| {
            let item = &self.layout.entries[indices[*ordinal]];
            let agrees = subject.agrees(item, standard);
            agrees.then(|| subject.cross_reference(item, standard)).ok_or_else(misread)
        };
        let references: Vec<_> = self.settled.iter().map(reference).collect::<Result<_>>()?;
        references.into_iter().for_each(|reference| self.document.add_reference(reference));
        Ok(())
    }

    /// An item may have found its element through a neighbour's name, as `ACCT-ID-N` does through
    /// the `ACCT-ID` that it redefines. Where that name is gone, a cross-reference takes its place.
    fn keep_elements(&mut self, opened: &Document, before: &Layout) {
        let was = opened.subject(before, self.dictionary);
        let is = self.document.subject(&self.layout, self.dictionary);
        let lost = before.items().zip(self.layout.items()).filter_map(|((_, old), (_, new))| {
            match was.resolve(old) {
                Resolution::Element(standard)
                    if is.resolve(new) != Resolution::Element(standard) =>
                {
                    Some(is.cross_reference(new, standard))
                }
                _ => None,
            }
        });
        Vec::from_iter(lost)
            .into_iter()
            .for_each(|reference| self.document.add_reference(reference));
    }
}

fn item_indices(layout: &Layout) -> Vec<usize> {
    layout.items().map(|(index, _)| index).collect()
}

fn has_same_places(old: &Layout, new: &Layout) -> bool {
    let places = |layout: &Layout| {
        Vec::from_iter(layout.entries.iter().map(|entry| (entry.offset, entry.size, entry.occurs)))
    };
    places(old) == places(new)
}

fn misread() -> Error {
    Error::refused("with the fixes, the file would not be read as intended")
        .hint("fix its lines one at a time, with F5")
}
