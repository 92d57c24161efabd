//! Entries, one after another, into groups with offsets and sizes.

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::repeats::{ItemLine, Model};
use super::representation::{Inherited, elementary};
use super::symbols::Symbols;
use super::token::Place;
use crate::model::{Category, DataType, Dialect, Entry, EntryKind, Name, Storage};

/// Offsets stay exact in any reader of JSON.
const MOST_BYTES: u64 = 1 << 53;

/// An entry that could not be read.
pub struct Fault {
    pub place: Place,
    pub name: Name,
    pub message: String,
}

/// An entry that later ones may belong to. Sizes and offsets are `None` where they are unknown.
#[derive(Default)]
pub(super) struct Open {
    /// `None` for the file itself, and for an entry that is not listed.
    pub index: Option<u32>,
    level: u16,
    place: Place,
    /// From the start of the record, and from the start of its group.
    pub offset: Option<u64>,
    start: Option<u64>,
    /// Its own bytes, or those of its items so far.
    pub size: Option<u64>,
    occurs: Option<u64>,
    /// Where the last of its items starts that redefines no other.
    shared_start: Option<u64>,
    alignment: u64,
    items: u32,
    pub shape: Shape,
    /// Whether it has a fault already.
    is_reported: bool,
    hands_down: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Shape {
    #[default]
    Group,
    Elementary,
    /// Elementary by its usage alone, unless items follow.
    Either,
}

pub struct Builder {
    pub entries: Vec<Entry>,
    pub faults: Vec<Fault>,
    pub symbols: Symbols,
    dialect: Dialect,
    file: Open,
    pub(super) open: Vec<Open>,
    inherited: Vec<Inherited>,
    /// By upper-case name. `None` is a constant whose value is not a known number.
    pub(super) constants: FxHashMap<Name, Option<u64>>,
    /// The last entry of each upper-case name, among the first `indexed`. Few files need it.
    pub(super) names: FxHashMap<Name, usize>,
    pub(super) indexed: usize,
    pub(super) has_lost_track: bool,
}

const NOTHING: &Inherited = &Inherited { usage: None, sign: None, is_synchronized: false };

impl Open {
    fn file() -> Self {
        Self { offset: Some(0), size: Some(0), shared_start: Some(0), ..Self::default() }
    }
}

impl Builder {
    pub fn new(dialect: Dialect, capacity: usize) -> Self {
        Self {
            entries: Vec::with_capacity(capacity),
            faults: Vec::new(),
            symbols: Symbols::default(),
            dialect,
            file: Open::file(),
            open: Vec::new(),
            inherited: Vec::new(),
            constants: FxHashMap::default(),
            names: FxHashMap::default(),
            indexed: 0,
            has_lost_track: false,
        }
    }

    /// `entry` has its name, level and lines. `flaw` is a fault that leaves its clauses readable.
    pub fn add(&mut self, entry: Entry, clauses: &Clauses, place: Place, flaw: Option<String>) {
        let added = match clauses.level {
            66 | 78 | 88 if clauses.fault.is_some() => {
                Err(clauses.fault.clone().unwrap_or_default())
            }
            88 => self.add_condition(entry, clauses),
            78 => self.add_constant(entry, clauses),
            66 => self.add_rename(entry, clauses),
            _ if clauses.is_constant => self.add_constant(entry, clauses),
            1..=49 | 77 => self.add_storage(entry, clauses, place, flaw.is_some()),
            level => {
                self.lose_track();
                Err(bad_level(level))
            }
        };
        if let Some(message) = added.err().or(flaw) {
            let name = clauses.name.map(|name| Name::from(&*name.text)).unwrap_or_default();
            self.faults.push(Fault { place, name, message });
        }
    }

    fn add_storage(
        &mut self,
        entry: Entry,
        clauses: &Clauses,
        place: Place,
        is_flawed: bool,
    ) -> Result<(), String> {
        let level = if clauses.level == 77 { 1 } else { clauses.level };
        self.close_from(level);
        let misplaced = self.open.last().is_some_and(|group| group.shape == Shape::Elementary);
        if misplaced {
            self.close();
        }
        let group = self.open.last_mut().unwrap_or(&mut self.file);
        group.items += 1;
        let start = match clauses.redefines {
            _ if level == 1 => Some(0),
            Some(_) => group.shared_start,
            None => group.size,
        };
        let offset = if level == 1 { start } else { sum(group.offset, start) };
        let mut open = Open { level, place, offset, start, alignment: 1, ..Open::default() };
        let described = match &clauses.fault {
            Some(fault) => Err(fault.clone()),
            None if clauses.is_screen => Ok(()),
            None if misplaced => {
                Err("it is under an item that has a picture, so is no group".into())
            }
            None => self.describe(entry, clauses, &mut open, is_flawed),
        };
        open.is_reported = is_flawed || described.is_err();
        if clauses.redefines.is_none() {
            self.open.last_mut().unwrap_or(&mut self.file).shared_start = open.start;
        }
        self.open.push(open);
        described
    }

    fn describe(
        &mut self,
        mut entry: Entry,
        clauses: &Clauses,
        open: &mut Open,
        is_flawed: bool,
    ) -> Result<(), String> {
        let inherited = self.inherited.last().unwrap_or(NOTHING);
        let item = elementary(
            clauses,
            inherited,
            self.dialect,
            &|name| self.constant(name),
            &self.symbols,
        )?;
        let occurs = clauses.occurs.map_or(Ok(Some(1)), |count| self.count(&count.text))?;
        open.occurs = occurs.filter(|_| !clauses.is_unbounded);
        open.size = Some(0);
        open.shared_start = Some(0);
        if let Some((stored, written)) = item {
            let is_by_usage = clauses.picture.is_empty();
            open.shape = if is_by_usage { Shape::Either } else { Shape::Elementary };
            if (clauses.is_synchronized || inherited.is_synchronized) && stored.alignment > 1 {
                let slack =
                    open.offset.map(|offset| offset.next_multiple_of(stored.alignment) - offset);
                (open.offset, open.start) = (sum(open.offset, slack), sum(open.start, slack));
                open.alignment = stored.alignment;
            }
            entry.size =
                stored.size.filter(|_| !clauses.is_unbounded || clauses.picture.is_empty());
            (entry.data_type, entry.written) = (Some(stored.data_type), written);
        }
        let hands_down =
            clauses.usage.is_some() || clauses.sign.is_some() || clauses.is_synchronized;
        if open.shape != Shape::Elementary && hands_down {
            self.inherited.push(inherited.under(clauses, self.dialect));
            open.hands_down = true;
        }
        if let Some(target) = clauses.redefines {
            entry.notes_mut().redefines = Some(Name::from(&*target.text));
        }
        entry.parent = self.open.iter().rev().find_map(|group| group.index);
        (entry.offset, entry.occurs) = (open.offset, occurs.unwrap_or(1));
        entry.is_item = entry.kind == EntryKind::Field && entry.member.is_none() && !is_flawed;
        let index = self.entries.len() as u32;
        match clauses.like {
            Some(model) => self.push_like(entry, &model.text, clauses, open)?,
            None => self.entries.push(entry),
        }
        open.index = Some(index);
        Ok(())
    }

    /// Whether an item's clauses alone say what it is.
    fn is_unconditioned(&self) -> bool {
        self.inherited.is_empty() && self.constants.is_empty() && self.symbols.are_usual()
    }

    /// The entry that was just added, if [`Builder::repeat`] can copy it.
    pub fn last_as_model(&self, clauses: &Clauses, place: Place) -> Option<&Entry> {
        let open = self.open.last().filter(|open| open.place == place && !open.is_reported)?;
        let refers = clauses.redefines.or(clauses.like).or(clauses.occurs).is_some();
        let is_plain = !refers && !clauses.is_synchronized && !clauses.is_unbounded;
        let is_model = is_plain && open.shape == Shape::Elementary && self.is_unconditioned();
        self.entries
            .get(open.index? as usize)
            .filter(|entry| is_model && entry.is_item && entry.size.is_some())
    }

    /// Adds an item with the clauses of an earlier one, or leaves it to [`Builder::add`].
    pub fn repeat(
        &mut self,
        model: &Model,
        &ItemLine { level, name, place, .. }: &ItemLine,
    ) -> bool {
        self.close_from(level);
        let is_unconditioned = self.is_unconditioned();
        let group =
            self.open.last_mut().filter(|it| it.shape == Shape::Group && it.index.is_some());
        let Some(group) = group.filter(|_| is_unconditioned) else { return false };
        let (start, offset) = (group.size, sum(group.offset, group.size));
        (group.items, group.shared_start) = (group.items + 1, start);
        let index = Some(self.entries.len() as u32);
        self.entries.push(Entry {
            parent: group.index,
            offset,
            size: model.size,
            data_type: model.data_type.clone(),
            written: model.written.clone(),
            is_item: true,
            ..Entry::new(name, EntryKind::Field, level, place.line)
        });
        self.open.push(Open {
            index,
            level,
            place,
            offset,
            start,
            size: Some(0),
            occurs: Some(1),
            shared_start: Some(0),
            alignment: 1,
            shape: Shape::Elementary,
            ..Open::default()
        });
        true
    }

    /// Something of unknown size stands here, so the groups around it have none either.
    pub fn lose_track(&mut self) {
        self.has_lost_track = true;
        if self.open.last().is_some_and(|last| last.shape == Shape::Elementary) {
            self.close();
        }
        for group in self.open.iter_mut().chain([&mut self.file]) {
            (group.size, group.shared_start) = (None, None);
            group.items += 1;
        }
    }

    /// Whether the last entry is a group that has no items yet.
    pub fn awaits_items(&self) -> bool {
        self.open.last().is_some_and(|last| last.shape == Shape::Group && last.items == 0)
    }

    /// Ends every open entry of this level or a deeper one.
    pub fn close_from(&mut self, level: u16) {
        while self.open.last().is_some_and(|last| last.level >= level) {
            self.close();
        }
        if level == 1 {
            self.file = Open::file();
        }
    }

    fn close(&mut self) {
        let Some(mut open) = self.open.pop() else { return };
        if open.hands_down {
            self.inherited.pop();
        }
        let size = open.index.and_then(|index| self.finish(index as usize, &mut open));
        let total = size.zip(open.occurs).map(|(size, occurs)| size.saturating_mul(occurs));
        let mut end = open.start.zip(total).map(|(start, total)| start.saturating_add(total));
        if end.or(total).is_some_and(|end| end > MOST_BYTES) {
            let entry = open.index.and_then(|index| self.entries.get_mut(index as usize));
            let name = entry.map(|entry| {
                entry.is_item = false;
                entry.name.clone()
            });
            let message = "with its OCCURS, it passes the limit of 8 PiB a record".into();
            self.faults.push(Fault { place: open.place, name: name.unwrap_or_default(), message });
            end = None;
        }
        let group = self.open.last_mut().unwrap_or(&mut self.file);
        group.size = group.size.zip(end).map(|(size, end)| size.max(end));
        group.alignment = group.alignment.max(open.alignment);
    }

    /// Settles what the entry is, now that its items are known, and gives its size.
    fn finish(&mut self, index: usize, open: &mut Open) -> Option<u64> {
        let entry = self.entries.get_mut(index)?;
        if open.items == 0 && open.shape != Shape::Group {
            return entry.size;
        }
        if open.items == 0 {
            let name = std::mem::take(&mut entry.name);
            self.entries.truncate(index);
            self.indexed = self.indexed.min(index);
            if !open.is_reported {
                let message = "it has neither a picture nor items under it".into();
                self.faults.push(Fault { place: open.place, name, message });
            }
            return None;
        }
        let is_item = std::mem::take(&mut entry.is_item);
        if entry.kind == EntryKind::Field {
            entry.kind = EntryKind::Group;
        }
        // Slack bytes at the end of each occurrence keep the next one's items aligned.
        let boundary = if entry.occurs > 1 { open.alignment } else { 1 };
        entry.size = open.size.map(|size| size.next_multiple_of(boundary));
        (entry.data_type, entry.written) = (None, Name::default());
        if open.items == 2 {
            join_varying_pair(&mut self.entries[index..], is_item);
        }
        self.entries[index].size
    }
}

pub fn bad_level(level: impl std::fmt::Display) -> String {
    format!("there is no level {level}: the limit is 49 levels, besides 66, 77, 78 and 88")
}

pub(super) fn sum(one: Option<u64>, other: Option<u64>) -> Option<u64> {
    one?.checked_add(other?).filter(|sum| *sum <= MOST_BYTES)
}

/// Makes one varying item of a group over a level-49 length and text.
fn join_varying_pair(entries: &mut [Entry], is_item: bool) {
    let [group, rest @ ..] = entries else { return };
    let mut pair = rest.iter_mut().filter(|entry| entry.kind != EntryKind::Condition);
    let (Some(length), Some(text)) = (pair.next(), pair.next()) else { return };
    let (Some(count), Some(characters)) = (&length.data_type, &text.data_type) else { return };
    if (length.level, text.level, text.occurs) == (49, 49, 1)
        && (count.category, count.storage) == (Category::Number, Storage::Binary)
        && matches!(characters.category, Category::Text | Category::National)
    {
        group.data_type = Some(DataType { varying: true, ..characters.clone() });
        group.written = format!("{} (varying)", text.written).into();
        group.is_item = is_item;
        // Under a filler the two keep their own names in the audit.
        if group.kind == EntryKind::Group {
            (length.is_item, text.is_item) = (false, false);
        }
    }
}
