//! Which findings may be mended without a person looking at each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use crate::model::{
    Category, DataType, Entry, Form, Layout, Name, Standard, Status, Storage, keyword_enum,
};

/// What the user allowed in so many words.
#[derive(Clone, Copy, Debug, Default)]
pub struct Consent {
    pub retype: bool,
    pub change_layout: bool,
    pub rename: bool,
}

keyword_enum! {
    /// Why a finding is left as it is.
    pub enum Obstacle as "a reason to leave a finding" {
        Fix = "fix",
        Layout = "layout",
        Rename = "rename",
        /// The element is proposed or retired.
        NotStandard = "not-standard",
        /// Another entry describes the same bytes.
        SharedStorage = "shared-storage",
        NameTaken = "name-taken",
        /// The language cannot make the edit, as when a line has no room.
        ByHand = "by-hand",
        Production = "production",
        ReadOnly = "read-only",
    }
}

/// Which of a file's bytes more than one entry describes.
pub struct Overlays<'a> {
    layout: &'a Layout,
    /// In upper case.
    redefined: FxHashSet<Name>,
}

impl<'a> Overlays<'a> {
    pub fn of(layout: &'a Layout) -> Self {
        let redefined = layout.entries.iter().filter_map(redefines).map(Name::to_uppercase);
        Self { layout, redefined: redefined.collect() }
    }

    pub fn cover(&self, item: &Entry) -> bool {
        let is_overlaid = |entry: &Entry| {
            redefines(entry).is_some() || self.redefined.contains(&entry.name.to_uppercase())
        };
        is_overlaid(item) || self.layout.ancestors(item).any(is_overlaid)
    }
}

/// Judges the fixes of one file, in the order of its items.
pub struct Judge<'a> {
    subject: &'a Subject<'a>,
    consent: Consent,
    overlays: Overlays<'a>,
    /// By its scope and a name in upper case, the name that its holder had before any fix.
    taken: FxHashMap<(Option<Name>, Name), &'a Name>,
}

impl<'a> Judge<'a> {
    pub fn new(subject: &'a Subject<'a>, consent: Consent) -> Self {
        let scoped = |entry: &Entry| (scope(subject.layout, entry), entry.name.to_uppercase());
        Self {
            subject,
            consent,
            overlays: Overlays::of(subject.layout),
            taken: subject
                .layout
                .entries
                .iter()
                .map(|entry| (scoped(entry), &entry.name))
                .collect(),
        }
    }

    /// What keeps an item from getting its element's representation.
    pub fn against_retyping(&self, item: &Entry, standard: &Standard) -> Option<Obstacle> {
        let Subject { dictionary, language, .. } = self.subject;
        if standard.status != Status::Standard {
            return Some(Obstacle::NotStandard);
        }
        let expected = dictionary.elements.representation(standard, *language);
        let Some((old, new)) = item.data_type.as_ref().zip((*expected).as_ref().ok()) else {
            return Some(Obstacle::ByHand);
        };
        let keeps_layout = item.size.is_some() && reads_the_same(old, &new.data_type);
        // A redefinition is there in order to differ.
        if redefines(item).is_some() || !keeps_layout && self.overlays.cover(item) {
            return Some(Obstacle::SharedStorage);
        }
        if !keeps_layout && !self.consent.change_layout {
            return Some(Obstacle::Layout);
        }
        (!self.consent.retype).then_some(Obstacle::Fix)
    }

    /// What keeps an item that may be renamed from getting `name`, which then counts as taken.
    /// Namesakes may go on sharing a name, since programs already tell them apart.
    pub fn against_renaming(
        &mut self,
        item: &'a Entry,
        standard: &Standard,
        name: &str,
    ) -> Option<Obstacle> {
        if standard.status != Status::Standard {
            return Some(Obstacle::NotStandard);
        }
        let scoped = (scope(self.subject.layout, item), Name::from_str_to_uppercase(name));
        let holder = self.taken.entry(scoped).or_insert(&item.name);
        (!holder.eq_ignore_ascii_case(&item.name)).then_some(Obstacle::NameTaken)
    }
}

fn redefines(entry: &Entry) -> Option<&Name> {
    entry.notes.as_ref()?.redefines.as_ref()
}

/// Where a name must be unique. A program's statements name items without their records.
fn scope(layout: &Layout, entry: &Entry) -> Option<Name> {
    layout.record_of(entry).filter(|_| !layout.is_program).map(|record| record.name.to_uppercase())
}

/// Whether `new` takes the same bytes as `old`, and reads every stored value of it as it was meant.
/// Digits as text do not: `IF N = 0` is true of zeros in `9(8)`, and false of them in `X(8)`.
fn reads_the_same(old: &DataType, new: &DataType) -> bool {
    let Some((was, is)) = old.length.zip(new.length) else { return false };
    if *new == DataType::text(was) {
        return *old == DataType { form: Form::Alphabetic, ..DataType::text(was) };
    }
    let binary_bytes = |digits| [2, 4, 9, 18].iter().position(|most| digits <= *most);
    let has_room = match new.storage {
        Storage::Packed => was / 2 == is / 2,
        Storage::Binary => binary_bytes(was) == binary_bytes(is),
        _ => false,
    };
    let only_gains_digits = was <= is && *new == DataType { length: new.length, ..old.clone() };
    new.category == Category::Number && has_room && only_gains_digits
}
