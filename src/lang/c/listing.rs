//! The entries of a layout, from what each file-scope declaration of the file itself declares.

use rustc_hash::FxHashSet;

use super::log::passed;
use super::scope::Scope;
use super::types::{Alignment, Base, Count, Object, Site};
use crate::model::limits::ENTRIES;
use crate::model::{Category, DataType, Entry, EntryKind, Name, Result, Storage};

#[derive(Default)]
pub struct Listing {
    /// `Entry::member` is `Place::file` less one.
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub sites: Vec<Site>,
    /// A struct's members are data items where it is first listed, and copies from then on.
    listed: FxHashSet<usize>,
}

#[derive(Clone, Copy)]
struct Within {
    parent: Option<u32>,
    level: u16,
    start: Option<u64>,
    is_original: bool,
}

const TOP: Within = Within { parent: None, level: 1, start: Some(0), is_original: true };

impl Listing {
    /// A typedef lists the struct that it defines, under the first name that is not a pointer's.
    pub fn types(&mut self, scope: &mut Scope, typedefs: &[Object]) -> Result<()> {
        let defines = |it: &&Object| matches!(it.of.base, Base::Composite(at) if scope.just_defined.contains(&at));
        if let Some(typedef) = typedefs.iter().find(defines) {
            self.top(scope, typedef, true)?;
        }
        self.rest(scope, typedefs.first().map(|first| &first.name))
    }

    pub fn variables(
        &mut self,
        scope: &mut Scope,
        variables: &[Object],
        are_constant: bool,
    ) -> Result<()> {
        if let Some(&outermost) = scope.just_defined.last()
            && !scope.composites[outermost].tag.is_empty()
        {
            self.rest(scope, None)?;
        }
        for variable in variables {
            let is_group = matches!(variable.of.base, Base::Composite(_));
            self.top(scope, variable, is_group || !are_constant)?;
        }
        self.rest(scope, variables.first().map(|first| &first.name))
    }

    /// Lists by their tags the structs that were defined, but that no object has shown.
    fn rest(&mut self, scope: &mut Scope, other_name: Option<&Name>) -> Result<()> {
        while let Some(index) = scope.just_defined.pop() {
            let composite = &scope.composites[index];
            if self.listed.contains(&index) {
                continue;
            }
            let object = Object {
                name: other_name
                    .filter(|_| composite.tag.is_empty())
                    .unwrap_or(&composite.tag)
                    .clone(),
                of: Base::Composite(index).into(),
                width: None,
                alignment: Alignment::default(),
                written: if composite.is_union { "union" } else { "struct" }.into(),
                site: Site { name: composite.tag_place, base: composite.place, ..Site::default() },
                last_line: composite.last_line,
                offset: None,
            };
            self.top(scope, &object, true)?;
        }
        Ok(())
    }

    fn top(&mut self, scope: &Scope, object: &Object, is_original: bool) -> Result<()> {
        if object.site.base.file != 0 {
            return Ok(());
        }
        let inner =
            if let Base::Composite(at) = object.of.base { scope.composites[at].entries } else { 0 };
        if inner.saturating_add(self.entries.len()) >= ENTRIES {
            return Err(passed(format_args!("{ENTRIES} entries a file")));
        }
        self.add(scope, object, Some(0), Within { is_original, ..TOP });
        Ok(())
    }

    fn add(&mut self, scope: &Scope, object: &Object, offset: Option<u64>, within: Within) {
        let Object { name, of, site, .. } = object;
        let (size, data_type) = one_occurrence(scope, object, within.parent.is_none());
        let kind = match data_type {
            None => EntryKind::Group,
            Some(_) if is_filler(name) => EntryKind::Filler,
            Some(_) => EntryKind::Field,
        };
        let record = if let Base::Composite(index) = of.base { Some(index) } else { None };
        let is_definition = record.is_some_and(|index| self.listed.insert(index));
        // A group starts where its body does, though its name may follow that.
        let place = if is_definition { site.base } else { site.name };
        let start = within.start.zip(offset).and_then(|(start, offset)| start.checked_add(offset));
        let index = self.entries.len() as u32;
        self.sites.push(*site);
        self.entries.push(Entry {
            last_line: object.last_line.max(place.line),
            parent: within.parent,
            offset: start,
            size,
            occurs: of.occurs().unwrap_or(1),
            data_type,
            written: object.written.clone(),
            is_item: kind == EntryKind::Field && within.is_original && place.file == 0,
            member: place.file.checked_sub(1),
            ..Entry::new(name.clone(), kind, within.level, place.line)
        });
        let Some(composite) = record.map(|index| &scope.composites[index]) else { return };
        let within = Within {
            parent: Some(index),
            level: within.level + 1,
            start,
            is_original: is_definition,
        };
        let members = composite.members.as_deref().unwrap_or_default();
        for (position, member) in members.iter().enumerate() {
            let at = self.entries.len();
            self.add(scope, member, member.offset, within);
            if composite.is_union && position > 0 {
                self.entries[at].notes_mut().redefines = Some(members[0].name.clone());
            }
        }
    }
}

/// The size and the meaning of one occurrence. A group has no meaning of its own.
pub fn one_occurrence(
    scope: &Scope,
    Object { of, width, .. }: &Object,
    is_variable: bool,
) -> (Option<u64>, Option<DataType>) {
    if let Some(width) = width {
        let bits = width.number().and_then(|bits| u32::try_from(bits).ok());
        let data_type = DataType::new(Category::Bits, Storage::Binary, bits);
        return (bits.map(|bits| bits.div_ceil(8).into()), Some(data_type));
    }
    // A variable's `[]` is filled in elsewhere.
    let is_open = is_variable && of.counts.contains(&Count::Flexible);
    let characters = of.text().map_or(Some(1), |(_, count)| count.number());
    let size =
        scope.extent(of).and(scope.base_extent(&of.base)).zip(characters).filter(|_| !is_open);
    (size.and_then(|(base, characters)| base.size.checked_mul(characters)), of.data_type())
}

fn is_filler(name: &str) -> bool {
    let stem = name.trim_matches(|it: char| it == '_' || it.is_ascii_digit());
    name.is_empty() || stem.eq_ignore_ascii_case("filler")
}
