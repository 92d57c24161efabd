//! Saving a file together with its support file.

use rustc_hash::FxHashMap;

use super::{Document, Workspace};
use crate::ifd::{Journal, Keep, disk, support};
use crate::model::{EntryKind, Error, ErrorKind, Layout, Name, Result, Support};
use crate::service::now;

/// What to do when someone else has changed the file since it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IfChanged {
    /// With an error of the kind `Conflict`.
    Refuse,
    Overwrite,
}

impl Workspace {
    /// Stores `edited`, which is `opened` with other text, header or cross-references, and gives
    /// the file as it then stands. It needs no DED. A file outside the IFD gets no support file.
    pub fn save(
        &self,
        opened: &Document,
        edited: &Document,
        if_changed: IfChanged,
    ) -> Result<Document> {
        if let Some(place) = &opened.place {
            self.may_change(place)?;
            self.may_change(&self.behind_links(place)?)?;
        } else if let Some(behind) = self.ifd()?.place_of(&disk::real(&opened.path)?) {
            self.may_change(&behind)?;
        }
        let bytes = edited.source.encode().map_err(|error| error.at(opened.name()))?;
        let on_disk = disk::read_if_present(&opened.path)?;
        let expected = opened.source.encode()?;
        if if_changed == IfChanged::Refuse
            && on_disk.as_ref().is_some_and(|found| *found != expected)
        {
            return Err(Error::new(
                ErrorKind::Conflict,
                format!("{} was changed by someone else meanwhile", opened.name()),
            )
            .hint("compare the two, then reload it or keep yours"));
        }
        let is_changed = on_disk.as_ref() != Some(&bytes);
        let mut saved = edited.clone();
        match support::load(&opened.path) {
            Ok(stored) => {
                saved.support_failure = None;
                // Compiles add programs while the file is being edited.
                saved.support.programs = stored.map(|stored| stored.programs).unwrap_or_default();
            }
            Err(failure) => saved.support_failure = Some(failure),
        }
        self.bring_up_to_date(&mut saved, on_disk.is_none(), is_changed)?;
        let mut journal = Journal::default();
        if is_changed {
            journal.write(&disk::real(&saved.path)?, &bytes, Keep::Identity)?;
        }
        if saved.place.is_some() && saved.support_failure.is_none() {
            support::stage(&mut journal, &saved.path, &saved.support)?;
        }
        journal.commit()?;
        Ok(saved)
    }

    fn bring_up_to_date(
        &self,
        document: &mut Document,
        is_new: bool,
        is_changed: bool,
    ) -> Result<()> {
        let layout = document.layout(&self.members()?);
        follow_items(&mut document.support, &layout);
        let Support { header, settings, .. } = &mut document.support;
        settings.language.get_or_insert_with(|| document.language.conventions().id.clone());
        let record = layout
            .entries
            .iter()
            .find(|entry| entry.kind == EntryKind::Group && entry.member.is_none());
        header.record_name = record.map(|record| record.name.to_string());
        if is_new {
            (header.author, header.created) = (Some(self.user().clone()), Some(now()));
        } else if is_changed {
            (header.changed_by, header.changed) = (Some(self.user().clone()), Some(now()));
            header.change_count = header.change_count.saturating_add(1);
        }
        Ok(())
    }
}

/// Drops the cross-references of items that are gone, and puts the rest in the file's order. An
/// item that is only unreadable for the moment keeps its own.
fn follow_items(support: &mut Support, layout: &Layout) {
    let mut present = FxHashMap::default();
    for (_, item) in layout.items() {
        let record = layout.record_of(item).map(|record| record.name.to_uppercase());
        for record in [record, None] {
            present
                .entry((item.name.to_uppercase(), record))
                .or_insert((item.line, Some(&item.written)));
        }
    }
    for problem in &layout.problems {
        if let Some(name) = &problem.name {
            present.entry((name.to_uppercase(), None)).or_insert((problem.line, None));
        }
    }
    let mut kept = Vec::new();
    for mut reference in support.items.drain(..) {
        let key =
            (reference.name.to_uppercase(), reference.record.as_ref().map(Name::to_uppercase));
        if let Some((line, written)) = present.get(&key) {
            reference.representation = written.map_or(reference.representation, Name::to_string);
            kept.push((*line, reference));
        }
    }
    kept.sort_by_key(|(line, _)| *line);
    support.items.extend(kept.into_iter().map(|(_, reference)| reference));
}
