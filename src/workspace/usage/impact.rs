//! What a change to an element would cost. Files are changed in memory only, and read again.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::facts::declared;
use super::{Sought, Uses};
use crate::audit::difference::{self, Compatibility, EntryChange};
use crate::audit::{Dictionary, Elements, Resolution};
use crate::lang::{Change, Target};
use crate::model::catalog::Reached;
use crate::model::{
    Amendment, Declared, Element, ElementName, Error, FileUse, FindingCode, IfdPath, Layout, Name,
    Principal, ProgramReach, Progress, Result, Standard, UseKind, UserName, keyword_enum,
};
use crate::naming::{check_definition, differences, standard_of, unmarked};
use crate::service::dictionary::{Choice, Pending, ShowElement};
use crate::service::usage::FindUses;
use crate::workspace::{Document, MemberSearch, Workspace};

const MOST_IMPACTS: usize = 20;

#[derive(Clone, Debug, Serialize)]
pub struct Impact {
    pub element: ElementName,
    /// The author of the version that waits for a decision, if one does.
    pub proposer: Option<UserName>,
    /// How the definition would differ from the one in force, a line for each attribute.
    pub changes: Vec<String>,
    /// The files in which an item is affected or a record changes, sorted.
    pub files: Vec<FileImpact>,
    /// Files of other IFDs that have the element. They cannot be read from here, so all count.
    pub elsewhere: Vec<FileUse>,
    /// Those to recompile once the files are changed.
    pub programs: Vec<ProgramReach>,
    /// The screens, reports, systems and other entries that the element reaches.
    pub catalog: Vec<Reached>,
    /// Those who look after the files and programs to change, and the owners of those entries.
    pub people: BTreeSet<Principal>,
    /// What could not be read or worked out, so that the answer may not be whole.
    pub failures: Vec<Error>,
}

#[derive(Clone, Debug, Serialize)]
pub struct FileImpact {
    pub path: IfdPath,
    pub items: Vec<ItemImpact>,
    /// The records whose length would change.
    pub records: Vec<EntryChange>,
    /// The entries whose offset would change.
    pub moved: Vec<EntryChange>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ItemImpact {
    #[serde(flatten)]
    pub declared: Declared,
    pub effect: Effect,
    /// The standard representation after the change.
    pub expected: Name,
}

keyword_enum! {
    pub enum Effect as "an effect" {
        StopsComplying = "stops-complying",
        /// It has neither the old representation nor the new.
        StillDiffers = "still-differs",
        /// It has the new one already.
        StartsComplying = "starts-complying",
        /// It differs, and may stay as it is.
        Waived = "waived",
    }
}

impl Effect {
    pub fn needs_change(self) -> bool {
        matches!(self, Self::StopsComplying | Self::StillDiffers)
    }
}

/// A file as it is, and as it would be with the new standard applied.
struct Trial {
    place: IfdPath,
    document: Document,
    layout: Layout,
    items: Vec<ItemImpact>,
    changed: Option<Document>,
    failures: Vec<Error>,
}

impl Workspace {
    /// The impact of the version that waits for a decision, or else of the one in force, with
    /// `amendment` on top. Nothing is written but the index.
    pub fn impact(&self, name: &str, amendment: &Amendment, progress: &Progress) -> Result<Impact> {
        let (versions, _) = self.service.call(ShowElement { name: name.to_owned() })?;
        let definition = amendment.apply(&versions.newest().definition);
        let element = versions.in_force.name.clone();
        check_definition(&definition).map_err(|error| error.at(&element))?;
        let changes = differences(&versions.in_force.definition, &definition);
        let new = standard_of(&Element { definition, ..versions.in_force.clone() });
        let sought = Sought::Name(element.to_string(), Some(UseKind::Element));
        let Uses { found, mut failures } = self.where_used(sought, progress)?;
        let catalog = self.reached_beyond(&found)?;

        let programs = found.programs.iter().filter_map(|it| it.at.local()?.parse().ok());
        let files = found.files.iter().filter_map(|file| file.at.local().cloned());
        let places: BTreeSet<IfdPath> = files.chain(programs).collect();
        let files = self.try_standard(places, &new, &mut failures, progress)?;

        let is_changed = |file: &&FileImpact| file.items.iter().any(|it| it.effect.needs_change());
        let changed = files.iter().filter(is_changed).map(|file| file.path.clone()).collect();
        let mut elsewhere = found.files;
        elsewhere.retain(|file| file.at.ifd.is_some() && !file.items.is_empty());
        let (mut programs, mut people) = (Vec::new(), BTreeSet::new());
        if files.iter().any(|file| is_changed(&file)) {
            let sought = Sought::Files(changed);
            let reached = self.service.call(FindUses { sought })?;
            (programs, people) = (reached.programs, reached.people);
        }
        programs.extend(found.programs.into_iter().filter(|program| program.at.ifd.is_some()));
        people.extend(elsewhere.iter().flat_map(|file| file.profile.people()));
        people.extend(catalog.iter().flat_map(|it| it.owners.clone()).map(Principal::from));
        let proposer = versions.pending().map(|pending| pending.proposed_by.clone());
        Ok(Impact {
            element,
            proposer,
            changes,
            files,
            elsewhere,
            programs,
            catalog,
            people,
            failures,
        })
    }

    /// The impact of each of these approvals that changes a representation, up to a number that
    /// someone might read. It also refreshes the index, by which the approval tells writers.
    pub fn approval_impacts(
        &self,
        choices: &[Choice],
        edits: &Amendment,
        progress: &Progress,
    ) -> Result<Vec<Impact>> {
        let mut pending = self.pending()?;
        let waiting: FxHashSet<_> = pending.iter().map(|it| it.proposal.name.clone()).collect();
        pending.retain(|it| it.replaces.is_some() || *edits != Amendment::default());
        if pending.is_empty() {
            return Ok(Vec::new());
        }
        self.refresh_usage(progress)?;
        let mut chosen = FxHashSet::default();
        for Choice { name, .. } in choices {
            chosen.insert(match name.parse::<ElementName>() {
                Ok(name) if waiting.contains(&name) => name,
                _ => self.service.call(ShowElement { name: name.clone() })?.0.in_force.name,
            });
        }
        pending.retain(|Pending { proposal, replaces }| {
            let old = &replaces.as_ref().unwrap_or(proposal).definition.attributes;
            chosen.contains(&proposal.name) && edits.apply(&proposal.definition).attributes != *old
        });
        let names = pending.iter().take(MOST_IMPACTS).map(|it| it.proposal.name.as_str());
        names.map(|name| self.impact(name, edits, progress)).collect()
    }

    fn try_standard(
        &self,
        places: BTreeSet<IfdPath>,
        new: &Standard,
        failures: &mut Vec<Error>,
        progress: &Progress,
    ) -> Result<Vec<FileImpact>> {
        let (ifd, places) = (self.ifd()?, Vec::from_iter(places));
        let directories = ifd.walk(&[IfdPath::default()]).directories;
        let members = MemberSearch::everywhere(ifd.clone(), &directories);
        let scan = self.scan(&places, progress, |document, _| {
            let layout = document.layout(&members);
            (document, layout)
        })?;
        failures.extend(scan.failures.into_iter().map(|(_, failure)| failure));
        let before =
            self.dictionary_for(scan.results.iter().map(|(file, layout)| (file, layout)))?;
        let after =
            Dictionary { elements: Arc::new(Elements::new(vec![new.clone()])), ..before.clone() };
        let try_file = |(document, layout)| {
            progress.step().map(|()| Trial::of(document, layout, (&before, &after), &members))
        };
        progress.begin(scan.results.len());
        let trials: Vec<Trial> =
            scan.results.into_par_iter().map(try_file).collect::<Result<_>>()?;

        let members = MemberSearch::everywhere(ifd, &directories);
        trials.iter().flat_map(|trial| &trial.changed).for_each(|file| members.substitute(file));
        failures.extend(trials.iter().flat_map(|trial| trial.failures.clone()));
        Ok(trials.into_par_iter().filter_map(|trial| trial.outcome(&members)).collect())
    }
}

impl Trial {
    /// `after` holds the changed element alone.
    fn of(
        document: Document,
        layout: Layout,
        (before, after): (&Dictionary, &Dictionary),
        members: &MemberSearch,
    ) -> Self {
        let (old, new) = (document.subject(&layout, before), document.subject(&layout, after));
        let (mut items, mut to_change) = (Vec::new(), Vec::new());
        for (index, item) in layout.items() {
            let verdict = old.verdict(item);
            let Resolution::Element(in_force) = verdict.resolution else { continue };
            let Some(standard) = after.elements.named(in_force.name.as_str()) else { continue };
            let effect = match (old.agrees(item, in_force), new.agrees(item, standard)) {
                (true, true) => continue,
                (false, true) => Effect::StartsComplying,
                _ if verdict.code == Some(FindingCode::Waived) => Effect::Waived,
                (true, false) => Effect::StopsComplying,
                (false, false) => Effect::StillDiffers,
            };
            let expected = after.elements.representation(standard, document.language);
            let expected = expected.iter().map(|found| found.written.as_str()).collect();
            items.push(ItemImpact { declared: declared(item, &layout), effect, expected });
            to_change.extend(effect.needs_change().then_some((index, standard)));
        }
        let (mut changed, mut failures) = (None, Vec::new());
        // From the end, so that the lines and indexes of the items still to come stay true.
        for (index, standard) in to_change.into_iter().rev() {
            let file: &Document = changed.as_ref().unwrap_or(&document);
            let relaid = changed.as_ref().map(|file: &Document| file.layout(members));
            let item = &layout.entries[index];
            let declaration = file.language.declaration(&standard.attributes, unmarked(&item.name));
            let change = Change { name: None, declaration: Some(&declaration) };
            let now = relaid.as_ref().unwrap_or(&layout);
            match file.language.rewrite(&file.input(members), now, Target::Item(index), change) {
                Ok(edit) => changed = Some(file.with_text(edit.apply(file.source.text()))),
                Err(error) => failures.push(error.at(format!("{}:{}", file.name(), item.line))),
            }
        }
        let place = document.place.clone().unwrap_or_default();
        Self { place, document, layout, items, changed, failures }
    }

    /// `members` gives the changed files. What moves in a member is told of that member alone.
    fn outcome(self, members: &MemberSearch) -> Option<FileImpact> {
        let layout = self.changed.as_ref().unwrap_or(&self.document).layout(members);
        let brought = layout.entries.iter().filter(|entry| entry.member.is_some());
        let brought: FxHashSet<_> = brought.map(|entry| (&entry.name, entry.line)).collect();
        let mut changes = difference::between(&self.layout, &layout).changes;
        changes.retain(|change| {
            change.compatibility == Compatibility::LayoutBreaking
                && !brought.contains(&(&change.name, change.line))
        });
        let (records, mut moved): (Vec<_>, Vec<_>) =
            changes.into_iter().partition(|change| change.is_record);
        moved.retain(|EntryChange { old, new, .. }| {
            old.as_ref().zip(new.as_ref()).is_some_and(|(old, new)| old.offset != new.offset)
        });
        let is_affected = !(self.items.is_empty() && records.is_empty() && moved.is_empty());
        is_affected.then_some(FileImpact { path: self.place, items: self.items, records, moved })
    }
}
