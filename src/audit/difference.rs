//! How two versions of a file differ for the programs and stored records that depend on them.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::model::{Entry, EntryKind, Layout, Name, keyword_enum};

keyword_enum! {
    pub enum Compatibility as "a class of change" {
        Compatible = "compatible",
        /// A name went, so programs may no longer compile.
        SourceBreaking = "source-breaking",
        /// An offset, a size or a type moved, so stored records no longer fit.
        LayoutBreaking = "layout-breaking",
    }
}

/// Where an entry lies and what it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    pub offset: Option<u64>,
    pub size: Option<u64>,
    pub occurs: u64,
    pub representation: Name,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EntryChange {
    pub name: Name,
    /// In the new version, or in the old for an entry that went.
    pub line: u32,
    /// An outermost group, whose size is a record's length.
    pub is_record: bool,
    pub old: Option<Shape>,
    pub new: Option<Shape>,
    pub compatibility: Compatibility,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LayoutDifference {
    /// The worst of the changes.
    pub compatibility: Compatibility,
    pub changes: Vec<EntryChange>,
}

/// Entries are paired by name under the same groups, then by name alone, then by their very place,
/// which is a rename.
pub fn between(old: &Layout, new: &Layout) -> LayoutDifference {
    let mut pairing = Pairing { gone: named(old), came: named(new), pairs: Vec::new() };
    let path = |layout: &Layout, entry: &Entry| -> Vec<Name> {
        [entry]
            .into_iter()
            .chain(layout.ancestors(entry))
            .map(|entry| entry.name.to_uppercase())
            .collect()
    };
    pairing.pair_by(|entry| Some(path(old, entry)), |entry| Some(path(new, entry)));
    let name = |entry: &Entry| Some(entry.name.to_uppercase());
    pairing.pair_by(name, name);
    let kept = pairing.pairs.len();
    let place = |entry: &Entry| Some((entry.offset?, entry.level, entry.kind == EntryKind::Group));
    pairing.pair_by(place, place);

    let Pairing { gone, came, pairs } = pairing;
    let mut changes = Vec::new();
    for (at, (before, after)) in pairs.into_iter().enumerate() {
        let moved = (before.offset, before.size, before.occurs, &before.data_type)
            != (after.offset, after.size, after.occurs, &after.data_type);
        if at >= kept {
            let harm =
                if moved { Compatibility::LayoutBreaking } else { Compatibility::SourceBreaking };
            changes.push(change(before, Some(before), None, harm));
            changes.push(change(after, None, Some(after), Compatibility::Compatible));
        } else if moved {
            changes.push(change(after, Some(before), Some(after), Compatibility::LayoutBreaking));
        }
    }
    changes.extend(
        gone.into_iter()
            .map(|entry| change(entry, Some(entry), None, Compatibility::SourceBreaking)),
    );
    changes.extend(
        came.into_iter().map(|entry| change(entry, None, Some(entry), Compatibility::Compatible)),
    );
    changes.extend(fragment_length(old, new));
    changes.sort_by_key(|change| change.line);
    let worst = changes.iter().map(|change| change.compatibility).max();
    LayoutDifference { compatibility: worst.unwrap_or(Compatibility::Compatible), changes }
}

/// A fragment has no record whose size could differ, yet what follows it in a program moves.
fn fragment_length(old: &Layout, new: &Layout) -> Option<EntryChange> {
    let length = |layout: &Layout| {
        let loose = layout
            .entries
            .iter()
            .filter(|entry| entry.parent.is_none() && (2..50).contains(&entry.level));
        let ends = loose
            .filter_map(|entry| entry.offset?.checked_add(entry.size?.checked_mul(entry.occurs)?));
        Some(Shape {
            offset: Some(0),
            size: Some(ends.max()?),
            occurs: 1,
            representation: Name::default(),
        })
    };
    let (old, new) = (length(old)?, length(new)?);
    (old != new).then(|| EntryChange {
        name: "(the whole fragment)".into(),
        line: 1,
        is_record: true,
        old: Some(old),
        new: Some(new),
        compatibility: Compatibility::LayoutBreaking,
    })
}

struct Pairing<'a> {
    gone: Vec<&'a Entry>,
    came: Vec<&'a Entry>,
    pairs: Vec<(&'a Entry, &'a Entry)>,
}

impl Pairing<'_> {
    fn pair_by<K: Eq + std::hash::Hash>(
        &mut self,
        old_key: impl Fn(&Entry) -> Option<K>,
        new_key: impl Fn(&Entry) -> Option<K>,
    ) {
        let mut waiting: FxHashMap<K, Vec<usize>> = FxHashMap::default();
        for (at, entry) in self.came.iter().enumerate().rev() {
            if let Some(key) = new_key(entry) {
                waiting.entry(key).or_default().push(at);
            }
        }
        let mut came: Vec<_> = self.came.drain(..).map(Some).collect();
        self.gone.retain(|entry| {
            let partner = old_key(entry).and_then(|key| came[waiting.get_mut(&key)?.pop()?].take());
            self.pairs.extend(partner.map(|partner| (*entry, partner)));
            partner.is_none()
        });
        self.came = came.into_iter().flatten().collect();
    }
}

fn named(layout: &Layout) -> Vec<&Entry> {
    let has_name =
        |entry: &&Entry| !entry.name.is_empty() && !entry.name.eq_ignore_ascii_case("FILLER");
    layout.entries.iter().filter(has_name).collect()
}

fn change(
    entry: &Entry,
    old: Option<&Entry>,
    new: Option<&Entry>,
    compatibility: Compatibility,
) -> EntryChange {
    let shape = |entry: &Entry| Shape {
        offset: entry.offset,
        size: entry.size,
        occurs: entry.occurs,
        representation: entry.written.clone(),
    };
    EntryChange {
        name: entry.name.clone(),
        line: entry.line,
        is_record: entry.parent.is_none() && entry.kind == EntryKind::Group,
        old: old.map(shape),
        new: new.map(shape),
        compatibility,
    }
}
