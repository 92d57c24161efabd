//! A declaration's declarators, as tree-sitter parses its outline.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tree_sitter::{Node, Parser};

use super::lexer::Token;
use super::log::{check_depth, passed};
use super::outline::{Outline, Specifier};
use crate::model::Result;

/// Every declaration is parsed as a member, which is the one place that allows bit-fields.
const BEFORE: &str = "struct{";
const MOST_PIECES: usize = 10_000;
const MOST_REMEMBERED: usize = 4096;

/// Numbers here are indexes of an outline's pieces.
pub enum Derivation {
    Pointer(usize),
    Array(usize),
    Function,
}

pub struct Declarator {
    pub pieces: Range<usize>,
    pub name: usize,
    /// In the order in which they apply to the base type.
    pub derivations: Vec<Derivation>,
    pub width: Option<usize>,
}

type Declarators = Option<Rc<[Declarator]>>;

/// One declaration without its semicolon.
pub struct Syntax<'a> {
    pub tokens: &'a [Token],
    pub specifier: Specifier<'a>,
    pub modifiers: Vec<(usize, &'a [Token])>,
    pub declarators: Rc<[Declarator]>,
    pieces: Vec<(usize, Range<usize>)>,
}

thread_local! {
    /// Nearly all declarations have one of a few outlines, so each is parsed once.
    static GRAMMAR: RefCell<(Parser, FxHashMap<String, Declarators>)> = RefCell::default();
}

impl<'a> Syntax<'a> {
    /// `None` for what is not C. An error is a limit.
    pub fn parse(tokens: &'a [Token]) -> Result<Option<Self>> {
        let Some(outline) = Outline::new(tokens) else { return Ok(None) };
        check_depth(outline.depth, "parentheses")?;
        if outline.pieces.len() > MOST_PIECES {
            return Err(passed(format_args!(
                "{MOST_PIECES} names and marks in one list of declarators"
            )));
        }
        let declarators = GRAMMAR.with_borrow_mut(|(parser, known)| {
            if let Some(declarators) = known.get(&outline.text) {
                return declarators.clone();
            }
            let declarators = declarators(parser, &outline);
            if known.len() < MOST_REMEMBERED && outline.pieces.len() < 64 {
                known.insert(outline.text.clone(), declarators.clone());
            }
            declarators
        });
        let Outline { specifier, modifiers, pieces, .. } = outline;
        let both = specifier.zip(declarators);
        Ok(both.map(|(specifier, declarators)| Self {
            tokens,
            specifier,
            modifiers,
            declarators,
            pieces,
        }))
    }

    /// The indexes of a piece's tokens. Piece 0 is the base type.
    pub fn range(&self, piece: usize) -> Range<usize> {
        self.pieces
            .get(piece)
            .map_or(self.tokens.len()..self.tokens.len(), |(_, range)| range.clone())
    }

    pub fn piece(&self, piece: usize) -> &'a [Token] {
        &self.tokens[self.range(piece)]
    }

    pub fn has(&self, words: &[&str]) -> bool {
        let specifiers = self.modifiers.iter().take_while(|(at, _)| *at < self.range(1).start);
        specifiers.into_iter().any(|(_, tokens)| tokens[0].is_any(words))
    }
}

fn declarators(parser: &mut Parser, outline: &Outline) -> Declarators {
    if parser.language().is_none() {
        parser.set_language(&tree_sitter_c::LANGUAGE.into()).ok()?;
    }
    let tree = parser.parse(format!("{BEFORE}{};}};", outline.text), None)?;
    let root = Some(tree.root_node()).filter(|root| !root.has_error())?;
    let declaration = root.named_child(0)?.child_by_field_name("body")?.named_child(0)?;
    let piece = |byte: usize| {
        outline.pieces.partition_point(|(start, _)| start + BEFORE.len() <= byte).saturating_sub(1)
    };
    let mut found: Vec<Declarator> = Vec::new();
    for node in declaration.named_children(&mut declaration.walk()).skip(1) {
        let pieces = piece(node.start_byte())..piece(node.end_byte() - 1) + 1;
        if node.kind() == "bitfield_clause" {
            let last = found.last_mut()?;
            (last.width, last.pieces.end) = (Some(pieces.start), pieces.end);
        } else {
            let (name, derivations) = unwrap(node, piece)?;
            found.push(Declarator { pieces, name, derivations, width: None });
        }
    }
    // `MACRO(a)` is a type and a name to the grammar.
    let is_call = outline.text.starts_with("t ( x ) ") && !outline.text.starts_with("t ( x ) ()");
    (!is_call && declaration.named_child(0)?.kind() != "macro_type_specifier").then(|| found.into())
}

fn unwrap(mut node: Node, piece: impl Fn(usize) -> usize) -> Option<(usize, Vec<Derivation>)> {
    let mut derivations = Vec::new();
    loop {
        match node.kind() {
            "field_identifier" => return Some((piece(node.start_byte()), derivations)),
            "pointer_declarator" => derivations.push(Derivation::Pointer(piece(node.start_byte()))),
            "array_declarator" => derivations.push(Derivation::Array(piece(node.end_byte() - 1))),
            "function_declarator" => derivations.push(Derivation::Function),
            "parenthesized_declarator" => {}
            _ => return None,
        }
        node = node.child_by_field_name("declarator").or_else(|| node.named_child(0))?;
    }
}
