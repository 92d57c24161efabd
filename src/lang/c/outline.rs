//! One declaration, folded into what its grammar depends on.
//!
//! tree-sitter knows no typedef names, takes attributes in only some of the places where gcc
//! does, and recovers from a half-typed member at the cost of its neighbours. So it is given one
//! declaration at a time, with bodies, bounds and attributes taken out and every name made alike.

use std::ops::Range;

use super::keywords::{
    is_attribute, is_keyword, is_modifier, is_primitive, is_tag_keyword, is_typeof,
};
use super::lexer::{Token, closing, split_at_commas};

pub enum Specifier<'a> {
    Primitive(Vec<&'a str>),
    Name(&'a Token),
    /// The operand of `typeof` or `_Atomic`.
    TypeOf(&'a [Token]),
    Tagged(Tagged<'a>),
}

/// A struct, a union or an enum.
pub struct Tagged<'a> {
    pub keyword: &'a Token,
    pub tag: Option<&'a Token>,
    /// After an enum's colon.
    pub underlying: Option<&'a [Token]>,
    /// With its braces, of which the second may be missing.
    pub body: Option<&'a [Token]>,
    pub attributes: Vec<&'a [Token]>,
}

pub struct Outline<'a> {
    /// C for tree-sitter, in which each word or mark stands for one of `pieces`.
    pub text: String,
    /// The start of each in `text`, and its tokens.
    pub pieces: Vec<(usize, Range<usize>)>,
    pub specifier: Option<Specifier<'a>>,
    /// Storage classes, qualifiers and attributes, each with the index of its first token.
    pub modifiers: Vec<(usize, &'a [Token])>,
    /// The most parentheses open at once.
    pub depth: usize,
}

impl<'a> Outline<'a> {
    /// `None` where a bracket is not closed.
    pub fn new(tokens: &'a [Token]) -> Option<Self> {
        let mut outline = Self {
            text: String::new(),
            pieces: Vec::new(),
            specifier: None,
            modifiers: Vec::new(),
            depth: 0,
        };
        let (mut at, mut open) = (0, 0);
        while let Some(token) = tokens.get(at) {
            open += token.nesting();
            outline.depth = outline.depth.max(open.max(0) as usize);
            let end = outline.fold(tokens, at)?;
            open -= if end > at + 1 { token.nesting() } else { 0 };
            at = end;
        }
        Some(outline)
    }

    fn push(&mut self, text: &str, tokens: Range<usize>) -> Option<usize> {
        self.pieces.push((self.text.len(), tokens.clone()));
        self.text.extend([text, " "]);
        Some(tokens.end)
    }

    fn specify(
        &mut self,
        specifier: Specifier<'a>,
        text: &str,
        tokens: Range<usize>,
    ) -> Option<usize> {
        self.specifier.replace(specifier).is_none().then(|| self.push(text, tokens))?
    }

    /// Takes the piece that starts at `at`, and gives its end.
    fn fold(&mut self, tokens: &'a [Token], at: usize) -> Option<usize> {
        let (token, word) = (&tokens[at], tokens[at].text.as_str());
        let is_called = tokens.get(at + 1).is_some_and(|next| next.is("("));
        if is_called && (is_typeof(word) || word == "_Atomic") {
            let close = closing(tokens, at + 1)?;
            return self.specify(Specifier::TypeOf(&tokens[at + 2..close]), "t", at..close + 1);
        }
        if let Some(end) = attribute_end(tokens, at).or(is_modifier(word).then_some(at + 1)) {
            self.modifiers.push((at, &tokens[at..end]));
            return Some(end);
        }
        let value_end = || at + split_at_commas(&tokens[at..]).next().map_or(1, <[_]>::len);
        let follows_declarator =
            self.text.ends_with("x ") || self.text.ends_with(") ") || self.text.ends_with("] ");
        match (word, &mut self.specifier, &mut self.pieces[..]) {
            (_, Some(Specifier::Primitive(words)), [(_, all)]) if is_primitive(word) => {
                words.push(word);
                all.end = at + 1;
                Some(at + 1)
            }
            _ if is_primitive(word) => {
                self.specify(Specifier::Primitive(vec![word]), "int", at..at + 1)
            }
            _ if is_tag_keyword(word) => {
                let (tagged, end) = tagged(tokens, at);
                self.specify(Specifier::Tagged(tagged), "struct t", at..end)
            }
            _ if token.is_word() && is_keyword(word) => None,
            (_, None, _) if token.is_word() => {
                self.specify(Specifier::Name(token), "t", at..at + 1)
            }
            _ if token.is_word() => self.push("x", at..at + 1),
            ("[", ..) => self.push("[]", at..closing(tokens, at)? + 1),
            ("(", ..) if follows_declarator => self.push("()", at..closing(tokens, at)? + 1),
            ("=", ..) if follows_declarator => Some(value_end()),
            (":", ..) => {
                let end = (at..value_end()).find(|at| is_attribute(&tokens[*at].text));
                let text = if follows_declarator { ":0" } else { "x:0" };
                self.push(text, at..end.unwrap_or_else(value_end))
            }
            ("(" | ")" | "*" | ",", ..) => self.push(word, at..at + 1),
            _ => None,
        }
    }
}

/// The end of the attribute that starts at `at`, if one does.
fn attribute_end(tokens: &[Token], at: usize) -> Option<usize> {
    let (token, next) = (tokens.get(at)?, tokens.get(at + 1));
    let is_called = next.is_some_and(|next| next.is("("));
    if token.is("[") && next.is_some_and(|next| next.is("[")) {
        return Some(closing(tokens, at)? + 1);
    }
    match (is_attribute(&token.text), at > 0 && is_alignment_macro(token, &tokens[at - 1])) {
        (true, _) | (_, true) if is_called => Some(closing(tokens, at + 1)? + 1),
        (_, true) => Some(at + 1),
        _ => None,
    }
}

/// `} __packed;` looks like a variable when the header that defines the word is missing.
fn is_alignment_macro(token: &Token, before: &Token) -> bool {
    let word = token.text.trim_matches('_');
    let is_marked = token.text.starts_with("__") || word.starts_with(char::is_uppercase);
    let is_named = || {
        ["packed", "aligned", "attribute_packed", "attr_packed"]
            .iter()
            .any(|it| word.eq_ignore_ascii_case(it))
    };
    is_marked && before.is_any(&["}", "]", "struct", "union"]) && is_named()
}

fn tagged(tokens: &[Token], start: usize) -> (Tagged<'_>, usize) {
    let mut attributes = Vec::new();
    let mut pass_attributes = |mut at: usize| {
        while let Some(end) = attribute_end(tokens, at) {
            attributes.push(&tokens[at..end]);
            at = end;
        }
        at
    };
    let is = |at: usize, text| tokens.get(at).is_some_and(|token| token.is(text));
    let mut at = pass_attributes(start + 1);
    let tag = tokens.get(at).filter(|token| token.is_word() && !is_keyword(&token.text));
    at += usize::from(tag.is_some());
    let (mut underlying, mut body) = (None, None);
    if is(start, "enum") && is(at, ":") {
        let words = tokens[at + 1..].iter().take_while(|token| token.is_word()).count();
        if is(at + 1 + words, "{") {
            underlying = Some(&tokens[at + 1..at + 1 + words]);
            at += 1 + words;
        }
    }
    if is(at, "{") {
        let end = closing(tokens, at).map_or(tokens.len(), |close| close + 1);
        body = Some(&tokens[at..end]);
        at = pass_attributes(end);
    }
    (Tagged { keyword: &tokens[start], tag, underlying, body, attributes }, at)
}
