//! Telling the fields of a symbolic map, which BMS generates, from data that someone designed.

use rustc_hash::FxHashSet;

use crate::model::{Entry, Layout, Name, Storage};

/// BMS gives each screen field a length, a flag, attributes, input and output, named by the
/// field's name and one of these.
const ROLES: &str = "LFACPHVUMTIO";

pub(super) struct MapFields {
    stems: FxHashSet<Name>,
}

impl MapFields {
    pub fn of(layout: &Layout) -> Self {
        let items: Vec<&Entry> = layout.items().map(|(_, item)| item).collect();
        let stem_of = |pair: &[&Entry]| {
            let ((stem, first), (other, second)) = (split(&pair[0].name)?, split(&pair[1].name)?);
            let is_byte =
                |item: &Entry| item.data_type.as_ref().is_some_and(|it| it.length == Some(1));
            let is_binary =
                pair[0].data_type.as_ref().is_some_and(|it| it.storage == Storage::Binary);
            let is_field = match (first, second) {
                ('L', 'F' | 'A') => is_binary && is_byte(pair[1]),
                ('A' | 'C' | 'P' | 'H' | 'V' | 'U' | 'M' | 'T', 'O') => is_byte(pair[0]),
                _ => false,
            };
            (is_field && stem == other).then(|| Name::from_str_to_uppercase(stem))
        };
        Self { stems: items.windows(2).filter_map(stem_of).collect() }
    }

    /// PL/I has no fillers, so there BMS makes up names that start with DFHMS.
    pub fn contains(&self, name: &str) -> bool {
        let has_stem = |(stem, _)| self.stems.contains(&Name::from_str_to_uppercase(stem));
        !self.stems.is_empty() && (name.starts_with("DFHMS") || split(name).is_some_and(has_stem))
    }
}

fn split(name: &str) -> Option<(&str, char)> {
    let stem = name.strip_suffix(|last| ROLES.contains(last))?;
    let is_glued = !stem.is_empty() && !stem.ends_with(['-', '_']);
    Some((stem, name.chars().next_back()?)).filter(|_| is_glued)
}
