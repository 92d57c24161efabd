//! Working out a dictionary from the items that files already have.
//!
//! A harvest only drafts names. Which items belong to which is then asked of the audit's own
//! look-up, so that the two cannot disagree.

mod maps;
mod meaning;
mod names;
mod representation;
mod survey;
mod synonyms;
mod words;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
pub use survey::{FileSurvey, Origin, Place, Survey};
pub use words::Learning;

use self::meaning::Remarks;
use self::names::{Drafts, is_well_formed};
use self::representation::Types;
use self::survey::{Sought, Usage};
use super::{Dictionary, Elements, Resolution};
use crate::model::{
    Attributes, Definition, ElementName, LanguageId, Meaning, Name, Standard, Status,
};

/// An element that the dictionary lacks.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Harvested {
    pub name: ElementName,
    pub mnemonic: Name,
    #[serde(flatten)]
    pub definition: Definition,
    /// How many items it was found in.
    pub items: usize,
    /// One of them, as `prod/CUST.cpy:12`.
    pub source: String,
}

/// An element whose items do not all have its representation.
#[derive(Debug, Serialize)]
pub struct Conflict {
    pub element: ElementName,
    /// The element's type, in no particular language.
    pub expected: String,
    /// Those that agree with the element first, then the commonest.
    pub representations: Vec<Representation>,
}

#[derive(Debug, Serialize)]
pub struct Representation {
    pub language: LanguageId,
    #[serde(rename = "representation")]
    pub written: Name,
    #[serde(rename = "is_standard")]
    pub standard: bool,
    pub places: Vec<Place>,
}

/// An item that a harvest cannot give an element.
#[derive(Debug, Serialize)]
pub struct Unsettled {
    #[serde(flatten)]
    pub place: Place,
    pub reason: String,
}

#[derive(Debug, Default, Serialize)]
pub struct Plan {
    /// Sorted by name, as are the conflicts.
    pub elements: Vec<Harvested>,
    /// Those of the elements that lack a prime or a class word. Most are work fields, not shared data.
    pub doubtful: Vec<ElementName>,
    pub conflicts: Vec<Conflict>,
    pub unsettled: Vec<Unsettled>,
    /// Elements of these items that were proposed before.
    #[serde(skip)]
    pub waiting: Vec<ElementName>,
}

/// The items of one element.
struct Family<'a> {
    standard: &'a Standard,
    aliases: BTreeSet<Name>,
    usages: Vec<Usage>,
}

impl Plan {
    /// The dictionary's vocabulary has the words learned from the survey. What was `rejected` is
    /// not proposed again.
    pub fn new(survey: Survey, dictionary: &Dictionary, rejected: &FxHashSet<ElementName>) -> Self {
        let types = Types::new(survey.types());
        let drafts = Drafts::new(&survey, dictionary, rejected);
        let all = dictionary.elements.all().iter().cloned().chain(drafts.standards(dictionary));
        let drafted =
            Dictionary { elements: Arc::new(Elements::new(all.collect())), ..dictionary.clone() };
        let mut plan = Self::default();
        let families = plan.sort_out(survey, &drafted, &drafts);
        let settle = |family: Family| match dictionary.elements.named(family.standard.name.as_str())
        {
            Some(standard) => (None, family.conflict(standard, &dictionary.elements)),
            None => {
                let (element, conflict) = family.harvest(&types, dictionary);
                (Some(element), conflict)
            }
        };
        let known =
            families.iter().filter_map(|it| dictionary.elements.named(it.standard.name.as_str()));
        let proposed = known.filter(|standard| standard.status == Status::Proposed);
        plan.waiting = proposed.map(|standard| standard.name.clone()).collect();
        let (elements, conflicts): (Vec<_>, Vec<_>) = families.into_par_iter().map(settle).unzip();
        plan.elements = elements.into_iter().flatten().collect();
        let names = plan.elements.par_iter().map(|element| &element.name);
        let is_doubtful = |name: &&ElementName| !is_well_formed(name, &dictionary.vocabulary);
        plan.doubtful = names.filter(is_doubtful).cloned().collect();
        plan.conflicts = conflicts.into_iter().flatten().collect();
        plan
    }

    /// Gives each item to the element that the audit will find for it. A draft that gets none is
    /// dropped.
    fn sort_out<'a>(
        &mut self,
        survey: Survey,
        drafted: &'a Dictionary,
        drafts: &Drafts,
    ) -> Vec<Family<'a>> {
        let mut families: BTreeMap<&ElementName, Family> = BTreeMap::new();
        let owned = survey.into_usages().map(|(sought, it)| (owner(&sought, drafted, drafts), it));
        for (owner, usage) in owned.collect::<Vec<_>>() {
            match owner {
                Ok((standard, alias)) => {
                    let new = || Family { standard, aliases: BTreeSet::new(), usages: Vec::new() };
                    let family = families.entry(&standard.name).or_insert_with(new);
                    family.aliases.extend(alias);
                    family.usages.push(usage);
                }
                Err(reason) => {
                    let places = usage.variants.into_iter().flat_map(|variant| variant.places);
                    let unsettled = |place| Unsettled { place, reason: reason.clone() };
                    self.unsettled.extend(places.map(unsettled));
                }
            }
        }
        self.unsettled.sort_by(|a, b| a.place.cmp(&b.place));
        families.into_values().collect()
    }
}

/// The element, with the alias that it needs to be found without doubt; or why there is none.
fn owner<'a>(
    sought: &Sought,
    drafted: &'a Dictionary,
    drafts: &Drafts,
) -> Result<(&'a Standard, Option<Name>), String> {
    let keys = match sought {
        Sought::Element(name) => {
            let standard = drafted.elements.named(name.as_str());
            return standard
                .map(|standard| (standard, None))
                .ok_or_else(|| format!("{name} is gone"));
        }
        Sought::Keys(keys) => keys,
    };
    for key in keys.in_order() {
        let chosen = || drafts.name_for(key).and_then(|name| drafted.elements.named(name.as_str()));
        match drafted.resolve(key) {
            Resolution::Element(standard) => return Ok((standard, None)),
            Resolution::Unknown => {
                if let Some(synonym) = chosen() {
                    return Ok((synonym, Some(key.clone())));
                }
            }
            Resolution::Ambiguous(fitting) => {
                let names: Vec<_> = fitting.iter().map(|standard| standard.name.as_str()).collect();
                let reason = || format!("it could be {}", names.join(" or "));
                return chosen().map(|standard| (standard, Some(key.clone()))).ok_or_else(reason);
            }
        }
    }
    Err(drafts.refusal(keys.fullest()))
}

impl Family<'_> {
    fn harvest(mut self, types: &Types, dictionary: &Dictionary) -> (Harvested, Option<Conflict>) {
        let Standard { name, mnemonic, .. } = self.standard;
        let remarks: Remarks = self.usages.iter_mut().filter_map(|it| it.remarks.take()).collect();
        let variants = survey::merged(self.usages);
        let (attributes, agreeing) = types.choose(&variants);
        let aliases = self.aliases.into_iter().collect();
        let meaning =
            Meaning { aliases, ..remarks.meaning(name, &attributes, &dictionary.vocabulary) };
        let standard = variants.iter().zip(&agreeing).filter(|(_, agrees)| **agrees);
        let source = standard.filter_map(|(variant, _)| variant.places.first()).min();
        let element = Harvested {
            name: name.clone(),
            mnemonic: mnemonic.clone(),
            definition: Definition { attributes, meaning },
            items: variants.iter().map(|variant| variant.places.len()).sum(),
            source: source.map(Place::to_string).unwrap_or_default(),
        };
        let judged = variants.into_iter().zip(agreeing);
        let conflict = Conflict::among(name, &element.definition.attributes, judged);
        (element, conflict)
    }

    fn conflict(self, standard: &Standard, elements: &Elements) -> Option<Conflict> {
        let judged = survey::merged(self.usages).into_iter().map(|variant| {
            let expected = elements.representation(standard, variant.language);
            let agrees = expected.iter().any(|expected| expected.data_type == variant.data_type);
            (variant, agrees)
        });
        Conflict::among(&standard.name, &standard.attributes, judged)
    }
}

impl Conflict {
    fn among(
        element: &ElementName,
        attributes: &Attributes,
        judged: impl Iterator<Item = (survey::Variant, bool)>,
    ) -> Option<Self> {
        let representation = |(variant, standard): (survey::Variant, bool)| Representation {
            language: variant.language.conventions().id.clone(),
            written: variant.written,
            standard,
            places: variant.places,
        };
        let mut representations: Vec<_> = judged.map(representation).collect();
        representations.sort_by_key(|it| (!it.standard, std::cmp::Reverse(it.places.len())));
        let differs = representations.iter().any(|it| !it.standard);
        differs.then(|| Self {
            element: element.clone(),
            expected: attributes.summary(),
            representations,
        })
    }
}
