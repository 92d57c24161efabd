//! A file's prefix and suffix: `WS-`, `DCL-`, `:TAG:-`, `-IN`.

mod prefix;
mod suffix;
#[cfg(test)]
mod tests;
mod topic;

use std::ops::Range;

pub use topic::topic_of;

use super::{Vocabulary, key, spell};
use crate::lang::NameRules;
use crate::model::{Entry, EntryKind, Header, Layout, Name};

/// Each as written, with its separator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affixes {
    pub prefix: Name,
    pub suffix: Name,
    /// The `TRAN-` of `DLYTRAN-`, whose prefix is `DLY`. No other word may follow that prefix.
    pub glued: Name,
}

/// The affixes of one file, which may differ from one of its records to the next.
#[derive(Clone, Debug, Default)]
pub struct FileAffixes {
    first: Affixes,
    /// The lines from which others hold, rising.
    changes: Vec<(u32, Affixes)>,
}

/// An item, or a group that has none yet, with what has been found to be its affixes so far.
struct Slot<'a> {
    entry: &'a Entry,
    /// Its own line, or that of the first group to open since the slot before.
    from_line: u32,
    /// It need not have them: one item without its neighbours' prefix is still in their record.
    prefix: &'a str,
    suffix: &'a str,
    /// The name as far as the first separator after its prefix.
    lead: Option<&'a str>,
}

/// The slots in a group, or in the whole file.
struct Scope<'a> {
    group: Option<&'a Entry>,
    slots: Range<usize>,
}

impl FileAffixes {
    /// From the support file's header, or inferred where that says nothing.
    pub fn new(header: &Header, layout: &Layout, vocabulary: &Vocabulary) -> Self {
        let (mut slots, scopes) = outline(layout);
        match &header.prefix {
            Some(prefix) => slots.iter_mut().for_each(|slot| slot.prefix = prefix),
            None => prefix::infer(&mut slots, &scopes, layout, vocabulary),
        }
        match &header.suffix {
            Some(suffix) => slots.iter_mut().for_each(|slot| slot.suffix = suffix),
            None => suffix::infer(&mut slots, &scopes),
        }
        let given = |affix: &Option<String>| affix.as_deref().unwrap_or_default().into();
        let first = Affixes {
            prefix: given(&header.prefix),
            suffix: given(&header.suffix),
            glued: Name::default(),
        };
        let mut affixes = Self { first, changes: Vec::new() };
        for (at, slot @ Slot { entry, from_line, suffix, .. }) in slots.iter().enumerate() {
            affixes.change(if at == 0 { 0 } else { *from_line }, slot, suffix);
            if let Some(own) = suffix::own(entry).filter(|_| header.suffix.is_none()) {
                affixes.change(entry.line, slot, own);
                affixes.change(entry.last_line.saturating_add(1), slot, suffix);
            }
        }
        affixes
    }

    fn change(&mut self, line: u32, slot @ &Slot { prefix, .. }: &Slot, suffix: &str) {
        let (since, last) = self.changes.last().map_or((0, &self.first), |(at, last)| (*at, last));
        let is_bare = last.prefix.len() + last.suffix.len() + prefix.len() + suffix.len() == 0;
        if !is_bare && (last.prefix != prefix || last.suffix != suffix) {
            let glued = slot.glued().unwrap_or_default().into();
            let affixes = Affixes { prefix: prefix.into(), suffix: suffix.into(), glued };
            self.changes.push((line.max(since), affixes));
        }
    }

    /// For an entry, or for a new one that would stand on `line`.
    pub fn at(&self, line: u32) -> &Affixes {
        let passed = self.changes.partition_point(|(from, _)| *from <= line);
        self.changes[..passed].last().map_or(&self.first, |(_, affixes)| affixes)
    }
}

/// The slots in source order, and the scopes with each before those inside it.
fn outline(layout: &Layout) -> (Vec<Slot<'_>>, Vec<Scope<'_>>) {
    let mut slots = Vec::with_capacity(layout.entries.len());
    let mut scopes = vec![Scope { group: None, slots: 0..0 }];
    // The groups around the entry, each as its index among the entries and among the scopes.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let mut opened_on = None;
    for (at, entry) in layout.entries.iter().enumerate().filter(|(_, it)| it.member.is_none()) {
        let parent = entry.parent.map(|parent| parent as usize);
        while let Some((_, scope)) = open.pop_if(|(group, _)| Some(*group) > parent) {
            scopes[scope].slots.end = slots.len();
        }
        let is_empty_record = || {
            let next = layout.entries.get(at + 1);
            parent.is_none() && next.is_none_or(|next| next.parent.is_none())
        };
        if entry.is_item || entry.kind == EntryKind::Group && is_empty_record() {
            let from_line = opened_on.take().unwrap_or(entry.line);
            slots.push(Slot { entry, from_line, prefix: "", suffix: "", lead: None });
        } else if entry.kind == EntryKind::Group {
            open.push((at, scopes.len()));
            scopes.push(Scope { group: Some(entry), slots: slots.len()..slots.len() });
            opened_on.get_or_insert(entry.line);
        }
    }
    for scope in open.into_iter().map(|(_, scope)| scope).chain([0]) {
        scopes[scope].slots.end = slots.len();
    }
    (slots, scopes)
}

/// What three in four of the slots have in common, found with no table. The one
/// odd item of three is overlooked too, so that a new line does not change a small record.
fn shared<'a>(slots: &[Slot<'a>], part: impl Fn(&Slot<'a>) -> Option<&'a str>) -> Option<&'a str> {
    let most_others = if slots.len() == 3 { 1 } else { slots.len() / 4 };
    // What they share leads among this many already, so most groups are not read to their end.
    let first = leader(slots.iter().take(2 * most_others + 1).map(&part))?;
    let mut others = slots.iter().filter(|slot| !is_same(part(slot), first));
    others.nth(most_others).is_none().then(|| leader(slots.iter().map(&part)))?
}

/// What more than half of the parts are, if any is.
fn leader<'a>(parts: impl Iterator<Item = Option<&'a str>>) -> Option<&'a str> {
    let (mut leader, mut lead) = (None, 0_usize);
    for part in parts {
        if lead == 0 {
            leader = part;
        }
        let agrees = part.map_or(leader.is_none(), |part| is_same(leader, part));
        lead = if agrees { lead + 1 } else { lead - 1 };
    }
    leader
}

/// The first letters tell most words apart, and more predictably than their lengths do.
fn is_same(one: Option<&str>, other: &str) -> bool {
    let initial = |text: &str| text.bytes().next().map(|first| first | 0x20);
    one.is_some_and(|one| initial(one) == initial(other) && one.eq_ignore_ascii_case(other))
}

#[inline(always)]
fn is_one_of(token: &str, list: &[&str]) -> bool {
    let initials = list.iter().fold(0_u32, |all, listed| all | 1 << (listed.as_bytes()[0] % 32));
    token.bytes().next().is_some_and(|first| initials >> (first % 32) & 1 == 1)
        && list.iter().any(|listed| listed.eq_ignore_ascii_case(token))
}

/// Without a type mark, such as a final `$`.
pub fn unmarked(name: &str) -> &str {
    &name[..name.bytes().rposition(|byte| !matches!(byte, b'$' | b'%')).map_or(0, |last| last + 1)]
}

fn is_separator(byte: u8) -> bool {
    matches!(byte, b'-' | b'_')
}

impl Affixes {
    /// A name without whichever of the two it has, and without a type mark such as a final `$`.
    pub fn strip<'a>(&self, name: &'a str) -> &'a str {
        let name = unmarked(name);
        if self.prefix.is_empty() && self.suffix.is_empty() {
            return name;
        }
        let is = |part: Option<&str>, affix: &str| {
            part.is_some_and(|part| part.eq_ignore_ascii_case(affix))
        };
        let start =
            if is(name.get(..self.prefix.len()), &self.prefix) { self.prefix.len() } else { 0 };
        let end = name.len().saturating_sub(self.suffix.len());
        let end = if is(name.get(end..), &self.suffix) { end } else { name.len() };
        name.get(start..end).filter(|bare| !bare.is_empty()).unwrap_or(name)
    }

    /// An element's standard name in a file with these affixes.
    pub fn dress(&self, mnemonic: &str, rules: &NameRules) -> String {
        let glued = key(&self.glued);
        let has_it = mnemonic.split('-').next() == Some(&glued);
        let prefix = [self.prefix.as_str(), if has_it { "" } else { self.glued.as_str() }].concat();
        let taken = prefix.chars().count() + self.suffix.chars().count();
        [prefix.as_str(), &spell(mnemonic, rules, taken), &self.suffix].concat()
    }
}
