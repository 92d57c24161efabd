//! The declarations of a file, nested by their level numbers.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::attributes::Attribute;
use super::clause::{Declared, too_deep};
use super::keywords::{Keyword, upper};
use crate::model::{Error, Name, Result, limits};

pub fn too_many() -> Error {
    Error::invalid(format!("the limit of {} entries a file is passed", limits::ENTRIES))
}

pub enum Content {
    Name(Rc<Declared>),
    /// The structure that a file of bare members leaves to the program that includes it.
    Fragment,
    /// Members that could not be read or found, whose size is not known.
    Gap,
}

pub struct Node {
    pub content: Content,
    pub level: u16,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// The procedure or block that declares it.
    pub scope: usize,
}

impl Node {
    pub fn declared(&self) -> Option<&Rc<Declared>> {
        match &self.content {
            Content::Name(declared) => Some(declared),
            Content::Fragment | Content::Gap => None,
        }
    }
}

#[derive(Default)]
pub struct Tree {
    /// In source order.
    pub nodes: Vec<Node>,
    /// The scope around each but the outermost, which is 0: that of `n` is at `n - 1`.
    pub scopes: Vec<usize>,
    /// What DEFINE ALIAS and DEFINE ORDINAL name, in upper case.
    pub aliases: FxHashMap<Name, Vec<Attribute>>,
    pub is_program: bool,
    /// The last node and the structures around it, outermost first.
    open: Vec<usize>,
}

impl Tree {
    pub fn end_statement(&mut self) {
        self.open.clear();
    }

    pub fn add(&mut self, content: Content, level: u16, scope: usize) -> Result<()> {
        while self.open.pop_if(|last| self.nodes[*last].level >= level).is_some() {}
        if self.open.is_empty() && level > 1 {
            self.add(Content::Fragment, 1, scope)?;
        }
        if self.open.len() >= limits::NESTING_DEPTH {
            return Err(too_deep("nested declarations"));
        }
        let (index, parent) = (self.nodes.len(), self.open.last().copied());
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        self.nodes.push(Node { content, level, parent, children: Vec::new(), scope });
        self.open.push(index);
        Ok(())
    }

    /// Unknown members belong to the last name if that can be a structure, else beside it.
    pub fn add_gap(&mut self, level: Option<u16>, scope: usize) -> Result<()> {
        let last = self.open.last().map(|last| &self.nodes[*last]);
        let implied = last.map(|last| {
            let is_open = |it: &Rc<Declared>| !it.is_typed() && !it.has(Keyword::Like);
            last.level + u16::from(last.declared().is_some_and(is_open))
        });
        self.add(Content::Gap, level.or(implied).unwrap_or(1), scope)
    }

    /// The attributes of a name, with those of its alias in place of TYPE.
    pub fn attributes<'a>(&'a self, declared: &'a Declared) -> Vec<&'a Attribute> {
        let alias = self.alias(declared);
        let own = declared.attributes().filter(|it| alias.is_none() || it.keyword != Keyword::Type);
        own.chain(alias.into_iter().flatten()).collect()
    }

    pub fn alias(&self, declared: &Declared) -> Option<&Vec<Attribute>> {
        self.aliases.get(&upper(declared.reference(Keyword::Type)?.last()?))
    }
}
