//! The usual template for each type, and reading a rendered one back.

use std::path::Path;

use super::declare::recover;
use super::lexer::{Token, tokens};
use super::listing::one_occurrence;
use super::log::Log;
use super::scope::Scope;
use super::types::Site;
use crate::lang::Representation;
use crate::model::{Category, DataType, Error, Form, Result, Storage};

pub fn template(data_type: &DataType) -> String {
    own_spelling(data_type).unwrap_or_else(|| plain(data_type))
}

/// A form is known to be C's own when its spelling reads back as the very same type.
fn own_spelling(data_type: &DataType) -> Option<String> {
    let Form::Spelled(spelling) = &data_type.form else { return None };
    if &**spelling == "wchar_t" {
        return data_type.length.map(|_| "wchar_t NAME[SIZE];".into());
    }
    let template = format!("{spelling} NAME;");
    Rendered::read(&template)
        .is_ok_and(|it| it.representation.data_type == *data_type)
        .then_some(template)
}

fn plain(data_type: &DataType) -> String {
    let &DataType { category, storage, length, scale, signed, .. } = data_type;
    let string =
        |of: &str| format!("{of} NAME[{}];", if length.is_some() { "SIZE+1" } else { "256" });
    let integer = |of: &str| format!("{}{of} NAME;", if signed { "" } else { "unsigned " });
    match (category, storage, length) {
        (Category::Text | Category::Other, ..) | (Category::National, Storage::Utf8, _) => {
            string("char")
        }
        (Category::National, ..) => string("char16_t"),
        (Category::Bytes, _, Some(1..)) => "unsigned char NAME[SIZE];".into(),
        (Category::Bytes, ..) => "unsigned char NAME[255];".into(),
        (Category::Bits, _, Some(1..=32)) => "unsigned int NAME : SIZE;".into(),
        (Category::Bits, _, Some(33..=64)) => "unsigned long NAME : SIZE;".into(),
        (Category::Bits, _, Some(65..)) => "unsigned char NAME[(SIZE + 7) / 8];".into(),
        (Category::Bits, ..) => "unsigned int NAME : 1;".into(),
        (Category::Date, ..) => "char NAME[11];".into(),
        (Category::Time, ..) => "char NAME[9];".into(),
        (Category::Timestamp, ..) => "char NAME[27];".into(),
        (Category::Pointer, ..) => "void *NAME;".into(),
        (Category::Float, _, Some(..=7)) => "float NAME;".into(),
        (Category::Float, _, Some(17..)) => "long double NAME;".into(),
        (Category::Number, Storage::Binary, Some(digits)) => match digits {
            ..=2 if signed => "signed char NAME;".into(),
            ..=2 => integer("char"),
            3..=4 => integer("short"),
            5..=9 => integer("int"),
            10..=18 => integer("long"),
            _ => integer("__int128"),
        },
        // C has no decimal type. A long holds 18 digits, whatever their sign.
        (Category::Number, Storage::Packed, Some(..=18)) if scale == 0 => "long NAME;".into(),
        (Category::Number, Storage::Display | Storage::Edited | Storage::National, _) => {
            string("char")
        }
        (Category::Number | Category::Float, ..) => "double NAME;".into(),
    }
}

/// A rendered template, in the parts that stand around its name.
pub struct Rendered<'a> {
    pub representation: Representation,
    pub base: &'a str,
    /// As `*`.
    pub before_name: &'a str,
    /// As `[36]` or ` : 3`.
    pub after_name: &'a str,
    /// Brackets of its own that make it occur more than once.
    pub is_repeated: bool,
}

impl<'a> Rendered<'a> {
    pub fn read(declaration: &'a str) -> Result<Self> {
        let mut all: Vec<Token> = tokens(declaration).collect();
        all.pop_if(|last| last.is(";"));
        let wrong = || {
            Error::invalid(format!("'{}' does not give one name a type", declaration.trim()))
                .hint("write it as in char NAME[SIZE+1];")
        };
        let ([], Some(syntax)) = recover(&all)? else { return Err(wrong()) };
        let mut scope = Scope::new(Log::new(Path::new("")));
        let objects = scope.declare(&syntax, 0)?.unwrap_or_default();
        let [object] = &objects[..] else { return Err(wrong()) };
        let (size, data_type) = one_occurrence(&scope, object, true);
        let is_data = !object.name.is_empty() && !syntax.has(&["typedef"]);
        let data_type = data_type.filter(|_| is_data).ok_or_else(wrong)?;
        let fits = |bits| scope.extent(&object.of).is_some_and(|it| bits <= 8 * it.size);
        if size.is_none_or(|size| size == 0)
            || object.width.is_some_and(|it| !it.number().is_some_and(fits))
        {
            return Err(Error::invalid(format!("the size of {} is not known", object.written))
                .hint(
                    "use one of C's own types or of <stdint.h>, and a number or SIZE for a bound",
                ));
        }
        let Site { name, base, declarator, repetition, .. } = object.site;
        Ok(Self {
            representation: Representation { written: object.written.clone(), data_type },
            base: &declaration[base.span()],
            before_name: &declaration[declarator.span().start..name.span().start],
            after_name: &declaration[name.span().end..declarator.span().end],
            is_repeated: repetition.is_some(),
        })
    }

    /// `repetition` is brackets, which a template that has its own does without.
    pub fn declarator(&self, name: &str, repetition: &str) -> String {
        let repetition = if self.is_repeated { "" } else { repetition };
        [self.before_name, name, repetition, self.after_name].concat()
    }

    /// Whether it means the same as an array. Bit-fields have none, and one of `char` is text.
    pub fn can_repeat(&self) -> bool {
        let repeated = format!("{} {};", self.base, self.declarator("x", "[2]"));
        !self.after_name.contains(':')
            && Rendered::read(&repeated)
                .is_ok_and(|it| it.representation.data_type == self.representation.data_type)
    }
}
