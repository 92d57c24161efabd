//! Finding what LIKE and TYPE refer to, and how much they bring, before anything is copied.

use rustc_hash::FxHashMap;

use super::clause::too_deep;
use super::keywords::{Keyword, upper};
use super::tree::{Tree, too_many};
use crate::model::{Error, Name, Result, limits};

/// Bounds the search among many structures of one name.
const MOST_COMPARISONS: usize = 10 * limits::ENTRIES;

/// A node with all its members, those that LIKE brings included.
#[derive(Clone, Copy)]
struct Extent {
    entries: usize,
    depth: usize,
}

#[derive(Clone)]
enum Measured {
    Not,
    Underway,
    Done(Result<Extent>),
}

pub struct Likes<'a> {
    tree: &'a Tree,
    /// The structures by scope and by name in upper case.
    structures: FxHashMap<(usize, Name), Vec<usize>>,
    objects: FxHashMap<usize, Option<usize>>,
    measured: Vec<Measured>,
    comparisons: usize,
}

/// Whether `qualifiers`, outermost first, are among `ancestors`, innermost first.
pub fn qualifies<'a>(qualifiers: &[Name], mut ancestors: impl Iterator<Item = &'a Name>) -> bool {
    qualifiers.iter().rev().map(|it| upper(it)).all(|name| ancestors.any(|it| upper(it) == name))
}

impl<'a> Likes<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        let mut structures: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (index, node) in tree.nodes.iter().enumerate() {
            let declared = node.declared();
            if let Some(it) =
                declared.filter(|it| !node.children.is_empty() || it.has(Keyword::Like))
            {
                structures.entry((node.scope, upper(&it.name.text))).or_default().push(index);
            }
        }
        let measured = vec![Measured::Not; tree.nodes.len()];
        Self { tree, structures, objects: FxHashMap::default(), measured, comparisons: 0 }
    }

    /// The structure whose members a node takes, if it names one that is declared.
    pub fn object(&mut self, index: usize) -> Option<usize> {
        let node = &self.tree.nodes[index];
        let declared = node.declared().filter(|it| self.tree.alias(it).is_none())?;
        let names = declared.reference(Keyword::Like).or(declared.reference(Keyword::Type))?;
        if let Some(known) = self.objects.get(&index) {
            return *known;
        }
        let outer = |scope: &usize| self.tree.scopes.get(scope.checked_sub(1)?).copied();
        let scopes: Vec<_> = std::iter::successors(Some(node.scope), outer).collect();
        let found = scopes.into_iter().find_map(|scope| self.find(names, scope, index));
        self.objects.insert(index, found);
        found
    }

    /// A fully qualified name wins over one that is only partly so.
    fn find(&mut self, names: &[Name], scope: usize, asking: usize) -> Option<usize> {
        let (name, qualifiers) = names.split_last()?;
        let candidates = self.structures.get(&(scope, upper(name)))?;
        self.comparisons += candidates.len();
        if self.comparisons > MOST_COMPARISONS {
            return None;
        }
        let nodes = &self.tree.nodes;
        let ancestors = |index: usize| {
            let indexes = std::iter::successors(nodes[index].parent, |it| nodes[*it].parent);
            indexes.filter_map(|it| Some(&nodes[it].declared()?.name.text))
        };
        let fitting = candidates.iter().copied().filter(|it| *it != asking);
        fitting
            .filter(|it| qualifies(qualifiers, ancestors(*it)))
            .min_by_key(|it| ancestors(*it).count())
    }

    /// The node at which the file's entries, with all that LIKE brings, pass their limit.
    pub fn overflow(&mut self) -> Option<usize> {
        let mut entries = 0_usize;
        (0..self.tree.nodes.len()).find(|&index| {
            let copy = self.object(index).and_then(|_| self.measure(index, 0).ok());
            entries = entries.saturating_add(copy.map_or(1, |extent| extent.entries));
            entries > limits::ENTRIES
        })
    }

    /// A LIKE must not lead back to itself, nor too deep.
    pub fn check(&mut self, index: usize, depth: usize) -> Result<()> {
        let extent = self.measure(index, 0)?;
        if depth + extent.depth > limits::NESTING_DEPTH {
            return Err(too_deep("nested declarations"));
        }
        if self.comparisons > MOST_COMPARISONS {
            return Err(too_many());
        }
        Ok(())
    }

    fn measure(&mut self, index: usize, calls: usize) -> Result<Extent> {
        match &self.measured[index] {
            Measured::Done(extent) => return extent.clone(),
            Measured::Underway => {
                return Err(Error::invalid("LIKE leads back to the structure that it is in")
                    .hint("name another structure"));
            }
            Measured::Not if calls > 2 * limits::NESTING_DEPTH => return Err(too_deep("LIKE")),
            Measured::Not => self.measured[index] = Measured::Underway,
        }
        let extent = match self.object(index) {
            Some(object) => self.measure(object, calls + 1),
            None => {
                let alone = Extent { entries: 1, depth: 1 };
                self.tree.nodes[index].children.iter().try_fold(alone, |sum, child| {
                    let Extent { entries, depth } = self.measure(*child, calls + 1)?;
                    let entries = sum.entries.saturating_add(entries);
                    Ok(Extent { entries, depth: sum.depth.max(depth + 1) })
                })
            }
        };
        self.measured[index] = Measured::Done(extent.clone());
        extent
    }
}
