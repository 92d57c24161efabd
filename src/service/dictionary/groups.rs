//! Logical data groups, and who belongs to them.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::model::{Element, ElementName, Error, Group, Name, Result, Status, Topic};
use crate::naming::{MOST_OCCURRENCES, Vocabulary};
use crate::service::{Access, Context, Home, Request, Right};

/// How many retirements are followed to find the element that is in use.
const LONGEST_SUCCESSION: usize = 32;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct GroupSummary {
    /// With no description of its own, it has that of its namesake or only prime word.
    #[serde(flatten)]
    pub group: Group,
    pub prime_words: Vec<Name>,
}

/// A group as it stands now: a retired element has given way to its successor, keys included.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GroupDetails {
    pub name: String,
    pub description: String,
    pub prime_words: Vec<Name>,
    pub key: Vec<ElementName>,
    pub alternate_keys: Vec<Vec<ElementName>>,
    /// The listed ones in their order, then its prime words' other elements by name.
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    #[serde(flatten)]
    pub element: Element,
    /// More than 1 for a multi-valued member.
    pub occurs: u32,
}

impl Context<'_> {
    fn all_groups(&self, vocabulary: &Vocabulary) -> Result<BTreeMap<String, GroupSummary>> {
        let summary =
            |group: Group| (group.name.clone(), GroupSummary { group, prime_words: Vec::new() });
        let mut groups: BTreeMap<_, _> = self.ded.groups()?.into_iter().map(summary).collect();
        for word in &vocabulary.glossary().words {
            let Some(prime) = &word.prime else { continue };
            let GroupSummary { group, prime_words } =
                groups.entry(Group::normal_name(&prime.group)).or_default();
            group.name = Group::normal_name(&prime.group);
            prime_words.push(word.word.clone());
        }
        for GroupSummary { group, prime_words } in groups.values_mut() {
            let is_telling = |word: &&Name| prime_words.len() == 1 || **word == group.name;
            let word = prime_words.iter().find(is_telling).and_then(|word| vocabulary.word(word));
            if let Some(prime) = word.and_then(|word| word.prime.as_ref())
                && group.description.is_empty()
            {
                group.description.clone_from(&prime.description);
            }
        }
        Ok(groups)
    }

    /// By its own name, or else by one of its prime words or that word's abbreviation.
    fn group_called(&self, typed: &str, vocabulary: &Vocabulary) -> Result<Option<GroupSummary>> {
        let (mut groups, name) = (self.all_groups(vocabulary)?, Group::normal_name(typed));
        let spaced = name.replace(['-', '_'], " ");
        let abbreviated = vocabulary.meanings(&name.to_uppercase()).iter().map(Name::as_str);
        let prime = [spaced.as_str()]
            .into_iter()
            .chain(abbreviated)
            .find_map(|word| vocabulary.word(word)?.prime.as_ref());
        let of_prime = prime.map(|prime| Group::normal_name(&prime.group));
        Ok([name.clone(), spaced.clone()]
            .into_iter()
            .chain(of_prime)
            .find_map(|name| groups.remove(&name)))
    }

    fn group_details(
        &self,
        GroupSummary { group, prime_words }: GroupSummary,
        vocabulary: &Vocabulary,
    ) -> Result<GroupDetails> {
        let mut found = Vec::new();
        for name in group.listed() {
            found.extend(
                self.in_use_for(name)?.map(|element| (element, group.multi_valued.get(name))),
            );
        }
        let mut unlisted = Vec::new();
        for prime in &prime_words {
            let belongs = |element: &Element| {
                is_in_use(element)
                    && !group.excluded.contains(&element.name)
                    && vocabulary
                        .name_parts(&element.name)
                        .is_some_and(|parts| parts.prime == *prime)
            };
            unlisted.extend(self.ded.elements(Some(prime))?.into_iter().filter(belongs));
        }
        found.extend(unlisted.into_iter().map(|element| (element, None)));
        let mut seen = FxHashSet::default();
        found.retain(|(element, _)| seen.insert(element.name.clone()));
        let member = |(element, occurs): (Element, Option<&u32>)| Member {
            occurs: occurs.copied().or(element.definition.attributes.occurs).unwrap_or(1),
            element,
        };
        let current = |key: &Vec<ElementName>| self.current_key(key);
        let mut alternate_keys: Vec<_> =
            group.alternate_keys.iter().map(current).collect::<Result<_>>()?;
        alternate_keys.retain(|key| !key.is_empty());
        let (key, members) = (current(&group.key)?, found.into_iter().map(member).collect());
        Ok(GroupDetails {
            name: group.name,
            description: group.description,
            prime_words,
            key,
            alternate_keys,
            members,
        })
    }

    /// What is left of a key that has lost a part identifies nothing, so there is then no key.
    fn current_key(&self, key: &[ElementName]) -> Result<Vec<ElementName>> {
        let mut current = Vec::new();
        for name in key {
            match self.in_use_for(name)? {
                Some(Element { name, .. }) if !current.contains(&name) => current.push(name),
                Some(_) => {}
                None => return Ok(Vec::new()),
            }
        }
        Ok(current)
    }

    /// For an element that is about to go out of use with no successor.
    pub(super) fn check_in_no_key(&self, name: &ElementName) -> Result<()> {
        for Group { name: group, key, alternate_keys, .. } in self.ded.groups()? {
            for key in alternate_keys.iter().chain([&key]) {
                if self.current_key(key)?.contains(name) {
                    return Err(Error::refused(format!(
                        "{name} is part of a key of the group {group}"
                    ))
                    .hint(format!(
                        "retire it with a --successor, or first change the key with: ndd group \
                         set \"{group}\""
                    )));
                }
            }
        }
        Ok(())
    }

    fn in_use_for(&self, name: &ElementName) -> Result<Option<Element>> {
        let mut found = self.ded.element(name)?;
        for _ in 0..LONGEST_SUCCESSION {
            match found
                .as_ref()
                .filter(|element| !is_in_use(element))
                .and_then(|element| element.successor.as_ref())
            {
                Some(successor) => found = self.ded.element(successor)?,
                None => break,
            }
        }
        Ok(found.filter(is_in_use))
    }

    pub(super) fn check_group(&self, group: &Group) -> Result<()> {
        if group.name.is_empty() || group.name.contains(char::is_control) {
            return Err(
                Error::invalid("a group needs a name").hint("use words, as \"purchase order\"")
            );
        }
        for name in group.listed().chain(&group.excluded) {
            self.ded.element(name)?.ok_or_else(|| {
                Error::not_found(format!("there is no element '{name}'"))
                    .hint("define it first, or leave it out")
            })?;
        }
        if group.multi_valued.values().any(|occurs| !(1..=MOST_OCCURRENCES).contains(occurs)) {
            return Err(Error::refused(format!("a member occurs 1 to {MOST_OCCURRENCES} times"))
                .hint("give 1 for a single value"));
        }
        for key in group.alternate_keys.iter().chain([&group.key]) {
            let mut seen = FxHashSet::default();
            let is_unfit = |name: &&ElementName| {
                !seen.insert((*name).clone())
                    || group.multi_valued.get(*name).is_some_and(|occurs| *occurs > 1)
            };
            if let Some(name) = key.iter().find(is_unfit) {
                return Err(Error::refused(format!("{name} would be in a key more than once"))
                    .hint("a key is made of different, single-valued members"));
            }
        }
        Ok(())
    }
}

fn is_in_use(element: &Element) -> bool {
    matches!(element.status, Status::Proposed | Status::Standard)
}

fn no_such_group(typed: &str) -> Error {
    Error::not_found(format!("there is no group or prime word '{typed}'"))
        .hint("see them with: ndd group list")
}

#[derive(Serialize, Deserialize)]
pub struct ListGroups {}

impl Request for ListGroups {
    const NAME: &'static str = "list-groups";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<GroupSummary>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<GroupSummary>> {
        Ok(context.all_groups(&*context.vocabulary()?)?.into_values().collect())
    }
}

#[derive(Serialize, Deserialize)]
pub struct ShowGroup {
    pub name: String,
}

impl Request for ShowGroup {
    const NAME: &'static str = "show-group";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = GroupDetails;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<GroupDetails> {
        let vocabulary = context.vocabulary()?;
        let summary = context.group_called(&self.name, &vocabulary)?;
        context.group_details(summary.ok_or_else(|| no_such_group(&self.name))?, &vocabulary)
    }
}

/// Makes a group or changes one. What is `None` stays, and elements go by any of their names.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct EditGroup {
    pub name: String,
    pub description: Option<String>,
    pub key: Option<Vec<String>>,
    pub alternate_keys: Option<Vec<Vec<String>>>,
    /// These members come first, in this order.
    pub first: Vec<String>,
    /// These join at the end, unless they are members already, each with how often it occurs.
    pub add: Vec<(String, Option<u32>)>,
    pub drop: Vec<String>,
}

impl Request for EditGroup {
    const NAME: &'static str = "edit-group";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = GroupDetails;

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<GroupDetails> {
        let vocabulary = context.vocabulary()?;
        let mut summary = context.group_called(&self.name, &vocabulary)?.unwrap_or_else(|| {
            let group = Group { name: Group::normal_name(&self.name), ..Group::default() };
            GroupSummary { group, prime_words: Vec::new() }
        });
        let present = context.group_details(summary.clone(), &vocabulary)?;
        self.apply(&mut summary.group, present, context)?;
        context.check_group(&summary.group)?;
        context.ded.save_group(&summary.group)?;
        context.record(Topic::Group, &summary.group.name, "changed", None)?;
        context.group_details(summary, &vocabulary)
    }
}

impl EditGroup {
    fn apply(self, group: &mut Group, present: GroupDetails, context: &Context) -> Result<()> {
        let named = |typed: &Vec<String>| {
            typed.iter().map(|typed| context.living_element(typed)).collect::<Result<Vec<_>>>()
        };
        group.description = self.description.unwrap_or(present.description);
        group.key = self.key.as_ref().map_or(Ok(present.key), named)?;
        group.alternate_keys = self
            .alternate_keys
            .map_or(Ok(present.alternate_keys), |keys| keys.iter().map(named).collect())?;
        if self.first.is_empty() && self.add.is_empty() && self.drop.is_empty() {
            return Ok(());
        }
        // All who belong are listed from here on, so that the fields of its record keep their places.
        group.members = named(&self.first)?;
        group.multi_valued.clear();
        for Member { element, occurs } in present.members {
            if occurs != element.definition.attributes.occurs.unwrap_or(1) {
                group.multi_valued.insert(element.name.clone(), occurs);
            }
            group.members.push(element.name);
        }
        for (typed, occurs) in &self.add {
            let name = context.living_element(typed)?;
            group.multi_valued.extend(occurs.map(|occurs| (name.clone(), occurs)));
            group.members.push(name);
        }
        let mut seen = FxHashSet::default();
        group.members.retain(|name| seen.insert(name.clone()));
        group.excluded.retain(|name| !seen.contains(name));
        named(&self.drop)?.into_iter().try_for_each(|name| drop_member(group, name))
    }
}

fn drop_member(group: &mut Group, name: ElementName) -> Result<()> {
    if !group.members.contains(&name) {
        return Err(Error::not_found(format!("{name} is not a member of {}", group.name))
            .hint(format!("see its members with: ndd group show \"{}\"", group.name)));
    }
    if group.alternate_keys.iter().chain([&group.key]).any(|key| key.contains(&name)) {
        return Err(Error::refused(format!("{name} is part of a key of {}", group.name))
            .hint("change the key first, with: ndd group set"));
    }
    group.members.retain(|member| *member != name);
    group.multi_valued.remove(&name);
    group.excluded.push(name);
    Ok(())
}

/// Its elements stay.
#[derive(Serialize, Deserialize)]
pub struct RemoveGroup {
    pub name: String,
}

impl Request for RemoveGroup {
    const NAME: &'static str = "remove-group";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let summary = context.group_called(&self.name, &*context.vocabulary()?)?;
        let GroupSummary { group, prime_words } =
            summary.ok_or_else(|| no_such_group(&self.name))?;
        if let Some(prime) = prime_words.first() {
            return Err(Error::refused(format!(
                "{} is the group of the prime word {prime}",
                group.name
            ))
            .hint(format!("give it another first, with: ndd word set \"{prime}\" --group GROUP")));
        }
        context.ded.remove_group(&group.name)?;
        context.record(Topic::Group, &group.name, "removed", None)
    }
}
