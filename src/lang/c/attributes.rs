//! The attributes that change a size or a boundary.

use super::expression::evaluate;
use super::keywords::{is_attribute, is_modifier};
use super::lexer::{Token, split_at_commas};
use super::scope::Scope;
use super::types::{Alignment, Base, Scalar, Type};
use crate::model::{Category, Result};

/// The largest that gcc takes.
const LARGEST_BOUNDARY: u64 = 1 << 28;
/// Of any type of the machine, which `aligned` alone asks for.
const MACHINE_BOUNDARY: u64 = 16;

#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub alignment: Alignment,
    is_atomic: bool,
    /// The bytes of an integer, by `mode`.
    mode: Option<u64>,
    vector_size: Option<u64>,
}

impl Attributes {
    /// Adds one qualifier, or one attribute specifier with its list.
    pub fn add(&mut self, tokens: &[Token], scope: &mut Scope, depth: usize) -> Result<()> {
        match tokens {
            [word] if is_modifier(&word.text) => self.is_atomic |= word.is("_Atomic"),
            [word, _, _, list @ .., _, _] if word.text.starts_with("__attribute") => {
                split_at_commas(list).try_for_each(|one| self.add_one(one, scope, depth))?;
            }
            [open, _, list @ .., _, _] if open.is("[") => {
                for one in split_at_commas(list).filter(|one| one.len() > 2 && one[1].is("::")) {
                    self.add_one(&one[2..], scope, depth)?;
                }
            }
            [word, _, one @ .., _] if word.is("__declspec") => self.add_one(one, scope, depth)?,
            [word, ..] if word.is_any(&["_Alignas", "alignas"]) => {
                self.add_one(tokens, scope, depth)?
            }
            [word, ..] if is_attribute(&word.text) => {}
            _ => self.alignment.is_doubtful = true,
        }
        Ok(())
    }

    fn add_one(&mut self, tokens: &[Token], scope: &mut Scope, depth: usize) -> Result<()> {
        let (name, operand) = match tokens {
            [] => return Ok(()),
            [name, _, operand @ .., _] => (name, operand),
            [name, ..] => (name, &[][..]),
        };
        let mut bytes = || -> Result<Option<u64>> {
            let bytes = match operand {
                [] => Some(MACHINE_BOUNDARY),
                [first, ..] if scope.starts_type(first) => scope
                    .type_of(operand, depth + 1)?
                    .and_then(|of| Some(scope.extent(&of)?.boundary)),
                _ => evaluate(operand, scope, depth + 1)?.and_then(|it| it.number.try_into().ok()),
            };
            Ok(bytes.filter(|bytes| bytes.is_power_of_two() && *bytes <= LARGEST_BOUNDARY))
        };
        let (setting, value) = match name.text.trim_matches('_') {
            "aligned" | "align" | "alignas" | "Alignas" => (&mut self.alignment.boundary, bytes()?),
            "vector_size" => (&mut self.vector_size, bytes()?),
            "mode" => (&mut self.mode, operand.first().and_then(|mode| mode_size(&mode.text))),
            other => {
                self.alignment.is_packed |= other == "packed";
                self.alignment.is_doubtful |= other == "ms_struct";
                return Ok(());
            }
        };
        *setting = value.max(*setting);
        self.alignment.is_doubtful |= value.is_none();
        Ok(())
    }

    /// The base type as these attributes make it.
    pub fn adjust(&self, mut of: Type, scope: &Scope) -> Type {
        if let (Some(size), Base::Scalar(scalar)) = (self.mode, &mut of.base)
            && scalar.data_type.category == Category::Number
        {
            *scalar = Scalar::integer(size, scalar.data_type.signed);
        }
        if let Some(size) = self.vector_size {
            of.base = Base::Scalar(Scalar::other(&format!("vector of {size} bytes"), size, size));
        }
        if self.is_atomic
            && let Some(extent) = scope.extent(&of)
            && extent.size.is_power_of_two()
            && extent.size <= MACHINE_BOUNDARY
        {
            of.boundary = Some(extent.size.max(extent.boundary));
        }
        of
    }
}

fn mode_size(mode: &str) -> Option<u64> {
    match mode.trim_matches('_') {
        "QI" | "byte" => Some(1),
        "HI" => Some(2),
        "SI" => Some(4),
        "DI" | "word" | "pointer" | "unwind_word" => Some(8),
        "TI" => Some(16),
        _ => None,
    }
}
