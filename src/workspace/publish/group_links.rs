//! Which groups refer to which.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::content::Content;
use super::survey::{Judged, records};
use crate::model::{ElementName, Entry};

/// The class words of the element that is taken to identify a group with no key.
const IDENTIFYING: [&str; 3] = ["identifier", "number", "key"];

pub struct GroupLink {
    pub from: usize,
    pub to: usize,
    pub through: Vec<ElementName>,
    /// Seen in records, rather than stated by the groups' members and keys.
    pub is_inferred: bool,
}

/// A record about one group holds an element that identifies another: the two, and the element.
pub type Holdings = BTreeMap<(usize, usize), usize>;

/// For each element that alone identifies a group, that group.
pub fn identifiers(content: &Content) -> FxHashMap<usize, usize> {
    let mut identifiers = FxHashMap::default();
    for (at, group) in content.groups.iter().enumerate() {
        let names = match &group.key[..] {
            [] => {
                let primes = group.prime_words.iter();
                let pairs = primes.flat_map(|prime| IDENTIFYING.map(|class| (prime, class)));
                let names = pairs.flat_map(|(a, b)| [format!("{a} {b}"), format!("{b} {a}")]);
                names.map(ElementName::trusted).collect()
            }
            [key] => vec![key.clone()],
            _ => Vec::new(),
        };
        identifiers.extend(names.iter().filter_map(|name| Some((content.position(name)?, at))));
    }
    identifiers
}

/// A record is about the group that most of its items belong to, if that is half of them or more.
pub fn holdings(
    content: &Content,
    identifiers: &FxHashMap<usize, usize>,
    entries: &[Entry],
    verdicts: &[Option<Judged>],
) -> Holdings {
    let mut holdings = Holdings::new();
    for record in records(entries) {
        let elements =
            Vec::from_iter(verdicts[record].iter().filter_map(|it| it.as_ref()?.element));
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        for group in elements.iter().flat_map(|element| &content.groups_of[*element]) {
            *counts.entry(*group).or_default() += 1;
        }
        let most = counts.into_iter().min_by_key(|(_, count)| Reverse(*count));
        let Some((from, _)) = most.filter(|(_, count)| *count > 1 && count * 2 >= elements.len())
        else {
            continue;
        };
        let held = |element: &usize| Some(((from, *identifiers.get(element)?), *element));
        holdings.extend(elements.iter().filter_map(held).filter(|((from, to), _)| from != to));
    }
    holdings
}

/// A group that has another's whole key among its members refers to it. Records add the rest.
pub fn all(content: &Content, holdings: &Holdings) -> Vec<GroupLink> {
    let mut links = BTreeMap::new();
    for (to, group) in content.groups.iter().enumerate() {
        let holders = |name| {
            let groups = content.position(name).map(|element| &content.groups_of[element]);
            BTreeSet::from_iter(groups.into_iter().flatten().copied())
        };
        let of_whole_key = group.key.iter().map(holders).reduce(|a, b| &a & &b);
        for from in of_whole_key.into_iter().flatten().filter(|from| *from != to) {
            let through = group.key.clone();
            links.insert((from, to), GroupLink { from, to, through, is_inferred: false });
        }
    }
    for (&(from, to), element) in holdings {
        let through = vec![content.elements[*element].name.clone()];
        links.entry((from, to)).or_insert(GroupLink { from, to, through, is_inferred: true });
    }
    links.into_values().collect()
}
