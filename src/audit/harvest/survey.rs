//! What the files say, gathered by name so that nothing else of them need be kept.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::maps::MapFields;
use super::meaning::Remarks;
use super::words::identified_thing;
use crate::audit::{Dictionary, Keys, Resolution, Subject};
use crate::lang::Language;
use crate::model::{DataType, ElementName, Entry, EntryKind, Name, ProblemKind, Storage};

/// The file that items come from.
pub struct Origin {
    pub path: Arc<str>,
    pub is_production: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Place {
    pub path: Arc<str>,
    pub line: u32,
    pub item: Name,
    /// The index of its parent among the file's entries.
    #[serde(skip)]
    pub(super) group: Option<u32>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.path, self.line)
    }
}

/// How an item finds its element.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Sought {
    /// By its cross-reference.
    Element(ElementName),
    Keys(Keys),
}

/// The case for a representation. Fields are compared in order, so each only breaks ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Votes {
    /// Items that store the value, rather than view another's or edit it for print.
    stored: usize,
    in_production: usize,
    /// Items of a record proper, rather than of a program or of a prefixed work area.
    in_records: usize,
    all: usize,
}

impl std::ops::AddAssign for Votes {
    fn add_assign(&mut self, other: Self) {
        self.stored += other.stored;
        self.in_production += other.in_production;
        self.in_records += other.in_records;
        self.all += other.all;
    }
}

/// One representation in one language, and all the items that have it.
pub(super) struct Variant {
    pub language: &'static dyn Language,
    pub data_type: DataType,
    pub written: Name,
    pub votes: Votes,
    pub places: Vec<Place>,
}

/// All the items that find their element in the same way.
#[derive(Default)]
pub(super) struct Usage {
    pub variants: Vec<Variant>,
    pub remarks: Option<Box<Remarks>>,
}

struct Sighting {
    sought: Sought,
    data_type: DataType,
    written: Name,
    votes: Votes,
    place: Place,
    remarks: Option<Box<Remarks>>,
}

pub struct FileSurvey {
    language: &'static dyn Language,
    sightings: Vec<Sighting>,
    things: Vec<Name>,
    map_fields: usize,
    unreadable: usize,
}

impl FileSurvey {
    /// `descriptions` are by the index of their entry.
    pub fn new(subject: &Subject, origin: &Origin, descriptions: Vec<(usize, String)>) -> Self {
        let Subject { layout, language, dictionary, .. } = subject;
        let mut descriptions: FxHashMap<usize, String> = descriptions.into_iter().collect();
        let mut conditions: FxHashMap<usize, Vec<&Entry>> = FxHashMap::default();
        for entry in layout.entries.iter().filter(|entry| entry.kind == EntryKind::Condition) {
            conditions
                .entry(entry.parent.map_or(usize::MAX, |at| at as usize))
                .or_default()
                .push(entry);
        }
        let problems = layout.problems.iter().filter(|it| it.kind == ProblemKind::Unreadable);
        let mut survey = Self {
            language: *language,
            sightings: Vec::with_capacity(layout.entries.len()),
            things: Vec::new(),
            map_fields: 0,
            unreadable: problems.count(),
        };
        let map_fields = MapFields::of(layout);
        for (at, item) in layout.items() {
            let Some(data_type) = item.data_type.clone() else { continue };
            if map_fields.contains(&item.name) {
                survey.map_fields += 1;
                continue;
            }
            let keys = subject.keys(item);
            survey.things.extend(identified_thing(
                &keys.bare,
                item,
                layout,
                &dictionary.vocabulary,
            ));
            let attached = item.notes.as_ref().and_then(|notes| notes.comment.clone());
            let description = attached.or_else(|| descriptions.remove(&at));
            let conditions = conditions.get(&at).map_or(&[][..], Vec::as_slice);
            survey.sightings.push(Sighting {
                votes: votes(subject, item, &data_type, origin),
                remarks: Remarks::of(description, conditions, subject.affixes.at(item.line)),
                sought: match subject.referenced(item) {
                    Some(standard) => Sought::Element(standard.name.clone()),
                    None => Sought::Keys(keys),
                },
                data_type,
                written: item.written.clone(),
                place: Place {
                    path: origin.path.clone(),
                    line: item.line,
                    item: item.name.clone(),
                    group: item.parent,
                },
            });
        }
        survey
    }
}

fn votes(subject: &Subject, item: &Entry, data_type: &DataType, origin: &Origin) -> Votes {
    let is_view = item.notes.as_ref().is_some_and(|notes| notes.redefines.is_some());
    let is_prefixed = !subject.affixes.at(item.line).prefix.is_empty();
    Votes {
        stored: usize::from(!is_view && data_type.storage != Storage::Edited),
        in_production: usize::from(origin.is_production),
        in_records: usize::from(!is_prefixed && !subject.layout.is_program),
        all: 1,
    }
}

/// Files may be added in any order; what comes out is the same.
#[derive(Default)]
pub struct Survey {
    usages: FxHashMap<Sought, Usage>,
    /// Unknown words that have a record and an identifier of their own.
    pub(super) things: BTreeSet<Name>,
    pub items: usize,
    pub map_fields: usize,
    pub unreadable: usize,
}

impl Survey {
    pub fn add(&mut self, file: FileSurvey) {
        self.items += file.sightings.len();
        self.map_fields += file.map_fields;
        self.unreadable += file.unreadable;
        self.things.extend(file.things);
        for Sighting { sought, data_type, written, votes, place, remarks } in file.sightings {
            let Usage { variants, remarks: all_remarks } = self.usages.entry(sought).or_default();
            let variant = variant_among(variants, file.language, data_type, written);
            variant.votes += votes;
            variant.places.push(place);
            if let Some(remarks) = remarks {
                all_remarks.get_or_insert_default().merge(*remarks);
            }
        }
    }

    /// The keys for which the dictionary has nothing, sorted.
    pub(super) fn unknown_keys(&self, dictionary: &Dictionary) -> Vec<&Name> {
        let unknown = self.usages.par_iter().filter_map(|(sought, _)| match sought {
            Sought::Keys(keys) if keys.resolve(dictionary) == Resolution::Unknown => {
                Some(keys.fullest())
            }
            _ => None,
        });
        let mut keys: Vec<&Name> = unknown.collect();
        keys.par_sort_unstable();
        keys.dedup();
        keys
    }

    /// The variants of the items that are sought by name, each under its fullest key.
    pub(super) fn keyed_variants(&self) -> impl Iterator<Item = (&Name, &[Variant])> {
        self.usages.iter().filter_map(|(sought, usage)| match sought {
            Sought::Keys(keys) => Some((keys.fullest(), usage.variants.as_slice())),
            Sought::Element(_) => None,
        })
    }

    pub(super) fn types(&self) -> impl Iterator<Item = &Variant> {
        let mut seen = FxHashSet::default();
        let variants = self.usages.values().flat_map(|usage| &usage.variants);
        variants.filter(move |variant| {
            seen.insert((&variant.language.conventions().id, &variant.data_type))
        })
    }

    pub(super) fn into_usages(self) -> impl ParallelIterator<Item = (Sought, Usage)> {
        self.usages.into_par_iter()
    }
}

/// Finds or adds a variant in a list that is kept sorted.
fn variant_among<'a>(
    variants: &'a mut Vec<Variant>,
    language: &'static dyn Language,
    data_type: DataType,
    written: Name,
) -> &'a mut Variant {
    let conventions = language.conventions();
    let found = variants.binary_search_by(|it| match it.language.conventions() {
        same if std::ptr::eq(same, conventions) => it.data_type.cmp(&data_type),
        other => other.id.cmp(&conventions.id),
    });
    let at = found.unwrap_or_else(|at| {
        let (votes, places) = Default::default();
        variants
            .insert(at, Variant { language, data_type, written: written.clone(), votes, places });
        at
    });
    let variant = &mut variants[at];
    if (written.len(), &written) < (variant.written.len(), &variant.written) {
        variant.written = written;
    }
    variant
}

/// The variants of several spellings of one name, each with its places sorted.
pub(super) fn merged(usages: Vec<Usage>) -> Vec<Variant> {
    let mut usages = usages.into_iter().map(|usage| usage.variants);
    let mut all = usages.next().unwrap_or_default();
    for Variant { language, data_type, written, votes, places } in usages.flatten() {
        let variant = variant_among(&mut all, language, data_type, written);
        variant.votes += votes;
        variant.places.extend(places);
    }
    all.iter_mut().for_each(|variant| variant.places.sort_unstable());
    all
}
