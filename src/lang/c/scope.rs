//! The names that a file has declared so far, and the questions that expressions ask of them.

use rustc_hash::FxHashMap;

use super::expression::Value;
use super::keywords::{is_modifier, is_primitive, is_tag_keyword, is_typeof};
use super::lexer::{Kind, Token, closing};
use super::log::{Log, check_depth};
use super::placement::LARGEST;
use super::syntax::Syntax;
use super::system::named_type;
use super::types::{Base, Composite, Extent, Object, Type};
use crate::model::{Name, Result};

pub struct Scope {
    pub log: Log,
    pub composites: Vec<Composite>,
    /// The composites whose bodies were read since this was last emptied, inner ones first.
    pub just_defined: Vec<usize>,
    pub tags: FxHashMap<Name, Type>,
    pub typedefs: FxHashMap<Name, Type>,
    pub variables: FxHashMap<Name, Type>,
    pub constants: FxHashMap<Name, Value>,
}

impl Scope {
    pub fn new(log: Log) -> Self {
        let (tags, typedefs, variables, constants) = Default::default();
        Self {
            log,
            composites: Vec::new(),
            just_defined: Vec::new(),
            tags,
            typedefs,
            variables,
            constants,
        }
    }

    pub fn constant(&self, name: &str) -> Option<Value> {
        self.constants.get(name).copied()
    }

    /// A standard name means the same whether or not its header was found: `uint8_t` is a
    /// number, though the header makes it a `char`.
    pub fn named(&self, name: &str) -> Option<Type> {
        match (self.typedefs.get(name), named_type(name).map(Type::from)) {
            (Some(own), Some(standard))
                if own.counts.is_empty() && self.extent(own) == self.extent(&standard) =>
            {
                Some(standard)
            }
            (own, standard) => own.cloned().or(standard),
        }
    }

    pub fn starts_type(&self, token: &Token) -> bool {
        let word = token.text.as_str();
        let is_keyword =
            is_primitive(word) || is_tag_keyword(word) || is_modifier(word) || is_typeof(word);
        (is_keyword && word != "__extension__") || self.named(word).is_some()
    }

    pub fn base_extent(&self, base: &Base) -> Option<Extent> {
        match base {
            Base::Scalar(scalar) => Some(Extent { size: scalar.size, boundary: scalar.boundary }),
            Base::Composite(index) => self.composites[*index].extent,
            Base::Function | Base::Unknown(_) => None,
        }
    }

    pub fn extent(&self, of: &Type) -> Option<Extent> {
        let base = self.base_extent(&of.base)?;
        let size =
            of.counts.iter().try_fold(base.size, |size, count| size.checked_mul(count.number()?));
        Some(Extent {
            size: size.filter(|size| *size < LARGEST)?,
            boundary: of.boundary.unwrap_or(base.boundary),
        })
    }

    pub fn size_of(&mut self, operand: &[Token], depth: usize) -> Result<Option<u64>> {
        if let [literal] = operand
            && let Some(text) = literal.text.strip_prefix('"').filter(|text| !text.contains('\\'))
        {
            // The closing quote stands for the NUL.
            return Ok(Some(text.len() as u64));
        }
        Ok(self.type_of(operand, depth)?.and_then(|of| Some(self.extent(&of)?.size)))
    }

    /// Takes `type, member`.
    pub fn offset_of(&mut self, operands: &[Token], depth: usize) -> Result<Option<u64>> {
        let [whole @ .., _, member] = operands else { return Ok(None) };
        Ok(self.type_of(whole, depth)?.and_then(|whole| self.member(&whole, member)?.offset))
    }

    fn member(&self, whole: &Type, name: &Token) -> Option<&Object> {
        let Base::Composite(index) = whole.base else { return None };
        self.composites[index].members.as_ref()?.iter().find(|member| member.name == name.text)
    }

    /// Of a type's name, a variable, or a member as in `((struct s *) 0)->member`.
    pub fn type_of(&mut self, tokens: &[Token], depth: usize) -> Result<Option<Type>> {
        check_depth(depth, "parentheses")?;
        match tokens {
            [first, ..] if self.starts_type(first) => self.type_named(tokens, depth),
            [variable] => Ok(self.variables.get(&variable.text).cloned()),
            [_, _, whole @ .., star, _, zero, _, arrow, member]
                if star.is("*") && zero.is("0") && arrow.is("->") =>
            {
                let whole = self.type_of(whole, depth + 1)?;
                Ok(whole.and_then(|whole| Some(self.member(&whole, member)?.of.clone())))
            }
            [whole @ .., dot, member] if dot.is(".") => {
                let whole = self.type_of(whole, depth + 1)?;
                Ok(whole.and_then(|whole| Some(self.member(&whole, member)?.of.clone())))
            }
            [_, inside @ .., _] if closing(tokens, 0) == Some(tokens.len() - 1) => {
                self.type_of(inside, depth + 1)
            }
            _ => Ok(None),
        }
    }

    /// A type's name is a declaration without the name, so it is given one.
    fn type_named(&mut self, tokens: &[Token], depth: usize) -> Result<Option<Type>> {
        let after_body = tokens.iter().rposition(|token| token.is("}")).map_or(1, |at| at + 1);
        let is_gap =
            |at: &usize| tokens[*at].is("[") || (tokens[*at].is(")") && tokens[at - 1].is("*"));
        let gap = (after_body..tokens.len()).find(is_gap).unwrap_or(tokens.len());
        let mut named = tokens.to_vec();
        named.insert(gap, Token::new(Kind::Word, "unnamed", tokens[0].place));
        let Some(syntax) = Syntax::parse(&named)? else { return Ok(None) };
        Ok(self
            .declare(&syntax, depth)?
            .and_then(|mut objects| objects.pop())
            .map(|object| object.of))
    }
}
