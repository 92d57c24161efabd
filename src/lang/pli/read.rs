//! From the tree of declarations to a layout.

use std::rc::Rc;

use super::attributes::Operand;
use super::clause::Declared;
use super::keywords::{Keyword, Kind, upper};
use super::like::Likes;
use super::mapping::Unit;
use super::preprocessor::Preprocessor;
use super::statements::{parse, problem};
use super::storage::resolve;
use super::tree::{Content, Tree};
use crate::lang::{Input, include_problem};
use crate::model::{Entry, EntryKind, Error, Layout, Result};

pub struct Reading {
    pub layout: Layout,
    /// Where each entry is declared. One that LIKE brought shares this with its original.
    pub declarations: Vec<Rc<Declared>>,
}

pub fn read(input: &Input) -> Reading {
    let mut source = Preprocessor::new(input);
    let tree = parse(&mut source);
    let mut likes = Likes::new(&tree);
    if let Some(index) = likes.overflow() {
        let names =
            tree.nodes[..=index].iter().filter_map(|node| Some(node.declared()?.name.place));
        let line = names.rev().find(|place| place.member.is_none()).map_or(1, |place| place.line);
        let layout = Layout { margins: source.margins, ..Layout::too_large(line) };
        return Reading { layout, declarations: Vec::new() };
    }
    let mut builder =
        Builder { tree: &tree, likes, source, entries: Vec::new(), declarations: Vec::new() };
    for (index, _) in tree.nodes.iter().enumerate().filter(|(_, node)| node.parent.is_none()) {
        builder.record(index);
    }
    let Builder { source, entries, declarations, .. } = builder;
    let Preprocessor { mut problems, members, margins, .. } = source;
    problems.sort_by_key(|problem| problem.line);
    let layout = Layout { entries, problems, members, margins, is_program: tree.is_program };
    Reading { layout, declarations }
}

struct Builder<'a, 'b> {
    tree: &'a Tree,
    likes: Likes<'a>,
    source: Preprocessor<'b>,
    /// Until its record is complete, an entry's offset is in bits from its parent.
    entries: Vec<Entry>,
    declarations: Vec<Rc<Declared>>,
}

/// What a member takes from the structures around it.
#[derive(Clone, Copy, Default)]
struct Around {
    parent: Option<usize>,
    aligned: Option<bool>,
    depth: usize,
    /// The entry whose LIKE brought it.
    copied_to: Option<usize>,
}

/// Built-in functions, conditions, and the entries and files that are not variables.
fn is_data(declared: &Declared) -> bool {
    let is_constant = [Kind::Entry, Kind::File].iter().any(|it| declared.has(Keyword::Kind(*it)))
        && declared.level.is_none_or(|level| level == 1)
        && ![Keyword::Variable, Keyword::Based, Keyword::Dimension]
            .iter()
            .any(|it| declared.has(*it));
    !is_constant && !declared.has(Keyword::NotData)
}

/// PL/I's own filler is `*`; FILLER, numbered to keep it unique, is the custom.
fn is_filler(name: &str) -> bool {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
    name == "*" || upper(stem) == "FILLER"
}

impl Builder<'_, '_> {
    fn record(&mut self, index: usize) {
        let first = self.entries.len();
        let unit = self.node(index, Around::default());
        let node = &self.tree.nodes[index];
        if let Some(root) = self.entries.get_mut(first).filter(|_| node.declared().is_some()) {
            root.offset = node.declared().filter(|it| !it.has(Keyword::Value)).map(|_| 0);
        }
        for index in first..self.entries.len() {
            let parent = self.entries[index].parent;
            let base = parent.map_or(Some(unit.phase % 8), |it| self.entries[it as usize].offset);
            let entry = &mut self.entries[index];
            entry.offset = base.zip(entry.offset).map(|(base, offset)| base + offset);
        }
        for entry in &mut self.entries[first..] {
            entry.offset = entry.offset.map(|bits| bits / 8);
        }
    }

    fn node(&mut self, index: usize, around: Around) -> Unit {
        let tree = self.tree;
        let first = self.entries.len();
        let unit = match &tree.nodes[index].content {
            Content::Name(declared) if is_data(declared) => self.named(index, declared, around),
            Content::Fragment => self.members(index, around),
            Content::Gap => {
                // The members of a structure that could not be read are still items.
                let unit = self.members(index, around).map(|_| Unit::UNKNOWN);
                self.entries[first..].iter_mut().for_each(|entry| entry.offset = None);
                unit
            }
            Content::Name(_) => Ok(Unit::UNKNOWN),
        };
        unit.unwrap_or_else(|error| {
            let own = tree.nodes[index].declared().or(self.declarations.get(first));
            if let Some(Declared { name, .. }) =
                own.filter(|_| around.copied_to.is_none()).map(|it| &**it)
            {
                self.source.report(name.place, problem(name.place.line, Some(name), error));
            }
            Unit::UNKNOWN
        })
    }

    fn named(&mut self, index: usize, declared: &Rc<Declared>, around: Around) -> Result<Unit> {
        let tree = self.tree;
        let attributes = tree.attributes(declared);
        let aligned = attributes.iter().find_map(|attribute| match attribute.keyword {
            Keyword::Aligned => Some(true),
            Keyword::Unaligned => Some(false),
            _ => None,
        });
        let aligned = aligned.or(around.aligned);
        let own = self.entries.len();
        let mut entry = self.entry(declared, around);
        let has_members = !tree.nodes[index].children.is_empty();
        let is_group =
            has_members || declared.has(Keyword::Like) || self.likes.object(index).is_some();
        let unit = if is_group {
            self.push(entry, declared);
            let inside = Around { parent: Some(own), aligned, depth: around.depth + 1, ..around };
            let unit = self.structure(index, declared, inside)?;
            if has_members && declared.is_typed() {
                return Err(Error::invalid("it has both a type and members")
                    .hint("remove the type, or give the next name the same level number"));
            }
            unit
        } else {
            let scalar = resolve(&declared.name.text, &attributes)?;
            let unit = Unit::scalar(&scalar, aligned);
            entry.kind =
                if is_filler(&declared.name.text) { EntryKind::Filler } else { EntryKind::Field };
            entry.is_item = entry.kind == EntryKind::Field
                && entry.member.is_none()
                && around.copied_to.is_none()
                && !declared.has(Keyword::Value);
            (entry.data_type, entry.written) = (Some(scalar.data_type), scalar.written);
            self.push(entry, declared);
            unit
        };
        let (element, count) = match declared.operand(Keyword::Dimension) {
            Some(Operand::Numbers(count, _)) => (unit.padded(), count.map(i64::unsigned_abs)),
            _ => (unit, Some(1)),
        };
        let entry = &mut self.entries[own];
        let whole = element.times(count).inspect_err(|_| entry.is_item = false)?;
        (entry.size, entry.occurs) = (element.bytes(), count.unwrap_or(1));
        Ok(whole)
    }

    fn push(&mut self, entry: Entry, declared: &Rc<Declared>) {
        self.entries.push(entry);
        self.declarations.push(declared.clone());
    }

    fn entry(&self, declared: &Declared, around: Around) -> Entry {
        let Declared { name, level, last_line, .. } = declared;
        let text = if name.is("*") { "" } else { &name.text };
        let mut entry = Entry::new(text, EntryKind::Group, level.unwrap_or(1), name.place.line);
        (entry.last_line, entry.member) = (*last_line, name.place.member.map(|(index, _)| index));
        entry.parent = around.parent.map(|parent| parent as u32);
        if let Some((copy, parent)) = around.copied_to.zip(around.parent) {
            let copy = &self.entries[copy];
            (entry.line, entry.last_line, entry.member) = (copy.line, copy.last_line, copy.member);
            entry.level = entry.level.max(self.entries[parent].level + 1);
        }
        let base = declared.reference(Keyword::Defined).or(declared.reference(Keyword::Based));
        if let Some(base) = base.and_then(<[_]>::last) {
            entry.notes_mut().redefines = Some(base.clone());
        }
        entry
    }

    fn structure(&mut self, index: usize, declared: &Declared, inside: Around) -> Result<Unit> {
        if !self.tree.nodes[index].children.is_empty() && !declared.has(Keyword::Like) {
            return self.members(index, inside);
        }
        let is_original = inside.copied_to.is_none();
        if is_original {
            self.likes.check(index, inside.depth - 1)?;
        }
        let mut object = index;
        while let Some(next) = self.likes.object(object) {
            object = next;
        }
        if object == index && is_original {
            self.report_missing(declared);
        }
        let copied_to = inside.copied_to.or(inside.parent.filter(|_| object != index));
        let unit = self.members(object, Around { copied_to, ..inside });
        if object != index && !self.tree.nodes[index].children.is_empty() {
            return Err(Error::invalid("members cannot be added to those that LIKE brings")
                .hint("give the next name the same level number"));
        }
        unit
    }

    /// An include file often leaves the structure to another, so this is no fault of its own.
    fn report_missing(&mut self, declared: &Declared) {
        let object = declared.reference(Keyword::Like).unwrap_or_default().join(".");
        let error = Error::invalid(format!("LIKE names {object}, which is not declared here"))
            .hint("include the file that declares it, to get sizes and offsets");
        let name = &declared.name;
        self.source.report(name.place, include_problem(name.place.line, error).named(&*name.text));
    }

    fn members(&mut self, index: usize, inside: Around) -> Result<Unit> {
        let node = &self.tree.nodes[index];
        let is_union = node.declared().is_some_and(|declared| declared.has(Keyword::Union));
        let (first, mut whole, mut refusal) = (self.entries.len(), None, None);
        for child in &node.children {
            let own = self.entries.len();
            let unit = self.node(*child, inside);
            let (joined, offset) = match whole {
                _ if is_union => Unit::overlaid_by(whole, unit),
                None => (unit, Some(0)),
                Some(whole) => Unit::followed_by(whole, unit).unwrap_or_else(|error| {
                    refusal = Some(error);
                    (Unit::UNKNOWN, None)
                }),
            };
            whole = Some(joined);
            if own < self.entries.len() && self.tree.nodes[*child].declared().is_some() {
                self.entries[own].offset = offset;
                if is_union && own > first {
                    self.entries[own].notes_mut().redefines =
                        Some(self.entries[first].name.clone());
                }
            }
        }
        refusal.map_or(Ok(whole.unwrap_or(Unit::UNKNOWN)), Err)
    }
}
