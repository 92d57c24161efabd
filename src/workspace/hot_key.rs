//! The hot key: what the dictionary has to say about one line, and applying an element to it.
//!
//! Only `consult` and `review` send a request. The rest works on what they fetched.

use super::{Document, MemberSearch, Workspace};
pub use crate::audit::Audit;
use crate::audit::{Detail, Dictionary, Overlays};
pub use crate::lang::Target;
use crate::lang::{Change, LineContent, Members};
use crate::model::{
    CrossReference, Entry, Error, Finding, FindingCode, Layout, Name, Result, Standard, Status,
};
use crate::naming::{Vocabulary, key, standard_of, unmarked};
use crate::text::Edit;

/// What is on a line, as the dictionary sees it.
#[derive(Clone, Debug, Default)]
pub struct LineReading {
    /// `None` where no declaration can go, as in a comment; the dictionary can still be browsed.
    pub target: Option<Target>,
    /// The parts of the name on the line, without the file's prefix and suffix.
    pub words: Vec<LineWord>,
    /// For a whole declaration.
    pub item: Option<ItemReading>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LineWord {
    pub token: Name,
    /// Its likeliest meaning, or itself in lower case. A front end sets it from the user's answer.
    pub word: Name,
    /// When not empty, the user is asked which of these is meant.
    pub doubts: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct ItemReading {
    pub entry: Entry,
    /// Its element, or the several that fit, or none.
    pub elements: Vec<Standard>,
    /// Empty when all is well.
    pub findings: Vec<Finding>,
    is_overlaid: bool,
}

/// How much of an element to put on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Apply {
    NameAndRepresentation,
    /// Programs that use the item's name go on compiling.
    Representation,
    /// The text stays as it is.
    CrossReference,
}

#[derive(Clone, Debug)]
pub struct Applied {
    /// One undo step. `None` when the text is already as it should be.
    pub edit: Option<Edit>,
    /// For [`Document::add_reference`].
    pub reference: CrossReference,
}

/// A line of a document, with all that is needed to apply an element to it.
pub struct Consultation {
    pub document: Document,
    pub line: u32,
    pub reading: LineReading,
    /// What to offer for a whole item: the elements that fit, or the successor of a retired one.
    pub candidates: Vec<Standard>,
    layout: Layout,
    dictionary: Dictionary,
    members: MemberSearch,
}

impl Workspace {
    pub fn consult(&self, document: Document, line: u32) -> Result<Consultation> {
        let members = self.members()?;
        let layout = document.layout(&members);
        let dictionary = self.dictionary_at_hand(&document, &layout)?;
        let reading = document.read_line(&layout, line, &dictionary, &members);
        let mut candidates = Vec::from_iter(reading.item.iter().flat_map(|it| it.elements.clone()));
        if let [Standard { successor: Some(name), .. }] = &candidates[..] {
            candidates = vec![standard_of(&self.element(name.as_str())?.versions.in_force)];
        }
        Ok(Consultation { document, line, reading, candidates, layout, dictionary, members })
    }

    /// The layout of a document that is being edited, which needs no DED, and its audit, which does.
    pub fn review(&self, document: &Document) -> Result<(Layout, Result<Audit>)> {
        let layout = document.layout(&self.members()?);
        let audit = |dictionary| document.subject(&layout, &dictionary).audit(Detail::Findings);
        let audit = self.dictionary_at_hand(document, &layout).map(audit);
        Ok((layout, audit))
    }
}

impl Consultation {
    pub fn apply(&self, standard: &Standard, how: Apply) -> Result<Applied> {
        let Self { document, layout, dictionary, members, .. } = self;
        let target = self.reading.target.ok_or_else(|| {
            Error::refused(format!("no declaration can go on line {}", self.line))
                .hint("put the cursor on a data item or an empty line")
        })?;
        document.apply(layout, (target, how), standard, dictionary, members)
    }

    /// The ways to apply an element that differ in what they do, the fullest first. One that the
    /// line has no room for is given with its error.
    pub fn offers(&self, standard: &Standard) -> Vec<(Apply, Result<Applied>)> {
        let ways = [Apply::CrossReference, Apply::Representation, Apply::NameAndRepresentation];
        let mut offers = Vec::from(ways.map(|how| (how, self.apply(standard, how))));
        offers.dedup_by_key(|(_, applied)| applied.clone().map(|applied| applied.edit));
        offers.reverse();
        offers
    }
}

impl ItemReading {
    /// What the user must know before the item's representation is mended.
    pub fn caution(&self) -> Option<&'static str> {
        let differs = self.findings.iter().any(|finding| finding.code.is_conflict());
        (differs && self.is_overlaid)
            .then_some("Another entry describes the same bytes, and stays as it is.")
    }

    /// What mends the item's first finding, where that takes no decision.
    pub fn fix(&self) -> Option<(&Standard, Apply)> {
        let ([standard], None) = (&self.elements[..], self.caution()) else { return None };
        let how = |finding: &Finding| match finding.code {
            FindingCode::Representation | FindingCode::ChangeRequired => {
                Some(Apply::Representation)
            }
            FindingCode::Name => Some(Apply::NameAndRepresentation),
            FindingCode::Outdated if standard.status != Status::Retired => {
                Some(Apply::CrossReference)
            }
            _ => None,
        };
        Some((standard, self.findings.iter().find_map(how)?))
    }
}

/// Whether a finding is the programmer's to settle with the hot key.
pub fn is_unresolved(finding: &Finding) -> bool {
    !matches!(finding.code, FindingCode::Proposed | FindingCode::Waived | FindingCode::Unreadable)
}

impl LineReading {
    /// What to search for, and what a proposal would be called.
    pub fn query(&self) -> String {
        self.words.iter().map(|word| word.word.as_str()).collect::<Vec<_>>().join(" ")
    }
}

impl Document {
    pub fn read_line(
        &self,
        layout: &Layout,
        line: u32,
        dictionary: &Dictionary,
        members: &dyn Members,
    ) -> LineReading {
        let subject = self.subject(layout, dictionary);
        let words =
            |name: &str| words_of(subject.affixes.at(line).strip(name), &dictionary.vocabulary);
        match self.language.line_content(&self.input(members), layout, line) {
            LineContent::Other => LineReading::default(),
            LineContent::Blank => {
                LineReading { target: Some(Target::Line(line)), ..LineReading::default() }
            }
            LineContent::Partial(name) => {
                LineReading { target: Some(Target::Line(line)), words: words(&name), item: None }
            }
            LineContent::Item(index) => {
                let Some(entry) = layout.entries.get(index) else { return LineReading::default() };
                let elements = subject.resolve(entry).into_elements();
                let mut findings = subject.audit(Detail::Findings).findings;
                findings.retain(|finding| finding.entry == Some(index));
                let is_overlaid = Overlays::of(layout).cover(entry);
                let item = ItemReading { entry: entry.clone(), elements, findings, is_overlaid };
                LineReading {
                    target: Some(Target::Item(index)),
                    words: words(&entry.name),
                    item: Some(item),
                }
            }
        }
    }

    /// Works out the edit that makes a line declare an element. An unfinished line always gets
    /// both name and representation.
    pub fn apply(
        &self,
        layout: &Layout,
        (target, how): (Target, Apply),
        standard: &Standard,
        dictionary: &Dictionary,
        members: &dyn Members,
    ) -> Result<Applied> {
        let subject = self.subject(layout, dictionary);
        let (line, item) = match target {
            Target::Line(line) => (line, None),
            Target::Item(index) => {
                let item =
                    layout.entries.get(index).ok_or_else(|| Error::invalid("that item is gone"))?;
                (item.line, Some(item))
            }
        };
        let renames = item.is_none_or(|item| {
            how == Apply::NameAndRepresentation && !subject.has_standard_name(item, standard)
        });
        let retypes =
            item.is_none_or(|item| how != Apply::CrossReference && !subject.agrees(item, standard));
        if let Some(item) = item.filter(|_| !renames && !retypes) {
            return Ok(Applied { edit: None, reference: subject.cross_reference(item, standard) });
        }
        let standard_name = subject.standard_name(standard, line);
        let name =
            item.filter(|_| !renames).map_or(standard_name.as_str(), |item| unmarked(&item.name));
        let declaration = self.language.declaration(&standard.attributes, name);
        let change =
            Change { name: renames.then_some(name), declaration: retypes.then_some(&declaration) };
        let edit = self.language.rewrite(&self.input(members), layout, target, change)?;

        let edited = self.with_text(edit.apply(self.source.text()));
        let layout = edited.layout(members);
        let is_ours = |item: &&Entry| {
            item.last_line >= edit.lines.start && unmarked(&item.name).eq_ignore_ascii_case(name)
        };
        let item = layout.items().map(|(_, item)| item).find(is_ours).ok_or_else(|| {
            Error::refused(format!("{name} would not be read as a data item on line {line}"))
                .hint("put the cursor inside a record, and finish the entry before it")
        })?;
        let reference = edited.subject(&layout, dictionary).cross_reference(item, standard);
        Ok(Applied { edit: Some(edit), reference })
    }

    /// Counts a cross-reference from now on, in place of the item's old one. `save` stores it.
    pub fn add_reference(&mut self, reference: CrossReference) {
        self.support.items.retain(|old| !old.is_for_same_item(&reference));
        self.support.items.push(reference);
    }
}

fn words_of(name: &str, vocabulary: &Vocabulary) -> Vec<LineWord> {
    let word = |token: &str| LineWord {
        token: token.into(),
        word: vocabulary
            .meanings(token)
            .first()
            .cloned()
            .unwrap_or_else(|| token.to_lowercase().into()),
        doubts: vocabulary.doubts(token).to_vec(),
    };
    key(name).split_terminator('-').map(word).collect()
}
