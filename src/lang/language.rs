//! What each language must be able to do.

use std::path::Path;

use super::{Conventions, Expansion, Include, Likeness, Members, Record};
use crate::model::{DataType, Layout, Name, ReadSettings, Result};
use crate::text::{Edit, Source};

/// A file to read, and the way to the files that it includes.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub path: &'a Path,
    pub source: &'a Source,
    pub settings: &'a ReadSettings,
    pub members: &'a dyn Members,
}

/// One declaration's representation, as written and as meant.
#[derive(Clone, Debug, PartialEq)]
pub struct Representation {
    pub written: Name,
    pub data_type: DataType,
}

/// What the hot key finds on a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineContent {
    /// Room for a declaration: nothing, or no more than a level number or a type.
    Blank,
    /// The start of a declaration, with all or part of a name: `05 CST-NAME`, `cust_na`.
    Partial(Name),
    /// Part of a whole data item, given by its index in the layout.
    Item(usize),
    /// A comment, a group, a filler or other code.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A line that is `Blank` or `Partial`.
    Line(u32),
    /// A data item's index in the layout.
    Item(usize),
}

/// What is `None` stays as it is. Completing a line needs both.
#[derive(Clone, Copy, Debug, Default)]
pub struct Change<'a> {
    pub name: Option<&'a str>,
    /// A rendered template, of which the representation is taken.
    pub declaration: Option<&'a str>,
}

pub trait Language: Sync {
    fn conventions(&self) -> &'static Conventions;

    /// How much the start of a file looks like this language. It runs on every file, so it is quick.
    fn recognise(&self, head: &str) -> Likeness;

    /// All that could be understood, and a problem for all that could not. It never panics.
    fn read(&self, input: &Input) -> Layout;

    /// What adjacent comments say of entries, by index; not rules, banners or commented-out code.
    fn descriptions(&self, input: &Input, layout: &Layout) -> Vec<(usize, String)>;

    /// The usual template for a type, as `05 NAME PIC X(SIZE).`, or the nearest that the language
    /// has, by the DCLGEN mapping. The type may come from another language, whose `Form` means
    /// nothing here. Rendered with the type's length and scale, it can always be read back.
    fn template(&self, data_type: &DataType) -> String;

    /// Reads a rendered template: one declaration, with or without its closing punctuation.
    fn read_declaration(&self, declaration: &str) -> Result<Representation>;

    fn line_content(&self, input: &Input, layout: &Layout, line: u32) -> LineContent;

    /// Changes one declaration, or completes one. Its level, indentation, other clauses, comments
    /// and sequence columns stay, and nothing crosses the margin.
    fn rewrite(
        &self,
        input: &Input,
        layout: &Layout,
        target: Target,
        change: Change,
    ) -> Result<Edit>;

    /// The whole text with entries, given by index, renamed wherever the file refers to them.
    fn rename(&self, input: &Input, layout: &Layout, names: &[(usize, String)]) -> Result<String>;

    /// A complete include file, inside the margins of `new_file_columns`.
    fn write_record(&self, record: &Record) -> Result<String>;

    /// The include statements of this file alone, outside comments and literals.
    fn includes(&self, _input: &Input) -> Vec<Include> {
        Vec::new()
    }

    /// Whether its compilers look beside the including file before they look where they are told.
    fn looks_beside_first(&self) -> bool {
        false
    }

    /// The text with every include statement carried out, valid inside its margins.
    fn expand(&self, input: &Input) -> Result<Expansion> {
        Ok(Expansion::unchanged(input))
    }
}
