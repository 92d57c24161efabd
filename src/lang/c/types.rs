//! C's types, with typedefs already resolved.

use super::lexer::Place;
use crate::model::{Category, DataType, Form, Name, Storage};

/// What an array of a character type is text of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Text {
    Narrow,
    Utf16,
    Wide,
}

#[derive(Clone, Debug)]
pub struct Scalar {
    pub data_type: DataType,
    pub size: u64,
    pub boundary: u64,
    pub text: Option<Text>,
}

impl Scalar {
    pub fn integer(size: u64, signed: bool) -> Self {
        Self { data_type: DataType::integer(size, signed), size, boundary: size, text: None }
    }

    pub fn float(size: u64) -> Self {
        Self { data_type: DataType::float(size), ..Self::integer(size, true) }
    }

    pub fn boolean() -> Self {
        let form = Form::Spelled("_Bool".into());
        let data_type =
            DataType { form, ..DataType::new(Category::Bits, Storage::Binary, Some(1)) };
        Self { data_type, ..Self::integer(1, false) }
    }

    pub fn other(spelling: &str, size: u64, boundary: u64) -> Self {
        Self { data_type: other(spelling), size, boundary, text: None }
    }
}

pub fn other(spelling: &str) -> DataType {
    DataType {
        form: Form::Spelled(spelling.into()),
        ..DataType::new(Category::Other, Storage::Binary, None)
    }
}

#[derive(Clone, Debug)]
pub enum Base {
    Scalar(Scalar),
    /// An index in `Scope::composites`.
    Composite(usize),
    Function,
    /// `void`, or a type whose declaration was not seen.
    Unknown(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    Known(u64),
    /// `[]`, which takes no room at the end of a struct.
    Flexible,
    Unknown,
}

impl Count {
    pub fn number(self) -> Option<u64> {
        match self {
            Self::Known(count) => Some(count),
            Self::Flexible => Some(0),
            Self::Unknown => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Type {
    pub base: Base,
    /// Innermost first.
    pub counts: Vec<Count>,
    /// What a typedef's attribute puts in the place of the base's own.
    pub boundary: Option<u64>,
}

impl From<Base> for Type {
    fn from(base: Base) -> Self {
        Self { base, counts: Vec::new(), boundary: None }
    }
}

impl From<Scalar> for Type {
    fn from(scalar: Scalar) -> Self {
        Base::Scalar(scalar).into()
    }
}

impl Type {
    /// The characters of an array that is one text field.
    pub fn text(&self) -> Option<(Text, Count)> {
        let Base::Scalar(scalar) = &self.base else { return None };
        Some((scalar.text?, *self.counts.first()?))
    }

    /// How many fields or groups it is.
    pub fn occurs(&self) -> Option<u64> {
        let mut counts = self.counts.iter().skip(self.text().is_some().into());
        counts.try_fold(1_u64, |product, count| product.checked_mul(count.number()?))
    }

    /// What one occurrence means; `None` for a struct or a union.
    pub fn data_type(&self) -> Option<DataType> {
        let Some((text, count)) = self.text() else {
            return match &self.base {
                Base::Scalar(scalar) => Some(scalar.data_type.clone()),
                Base::Unknown(name) => Some(other(name)),
                Base::Composite(_) | Base::Function => None,
            };
        };
        let length = count.number().and_then(|it| u32::try_from(it).ok()).filter(|it| *it > 0);
        let (category, storage, spelling) = match text {
            // One character leaves no room for the NUL that `char[SIZE+1]` counts.
            Text::Narrow => {
                (Category::Text, Storage::Display, (length == Some(1)).then_some("char"))
            }
            Text::Utf16 => (Category::National, Storage::National, None),
            Text::Wide => (Category::National, Storage::National, Some("wchar_t")),
        };
        let form = spelling.map_or(Form::Plain, |spelling| Form::Spelled(spelling.into()));
        Some(DataType { form, ..DataType::new(category, storage, length) })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub size: u64,
    pub boundary: u64,
}

/// What attributes ask of a struct, a member or a typedef.
#[derive(Clone, Copy, Debug, Default)]
pub struct Alignment {
    pub is_packed: bool,
    pub boundary: Option<u64>,
    /// Something that was not seen or not understood has a say in it.
    pub is_doubtful: bool,
}

/// Where the parts of a declaration stand, for changing it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    pub name: Place,
    /// The type's words, and all before the first declarator.
    pub base: Place,
    pub specifiers: Place,
    pub declarator: Place,
    /// The brackets that make it occur more than once.
    pub repetition: Option<Place>,
    /// The commas that join it to other declarators.
    pub comma_before: Option<Place>,
    pub comma_after: Option<Place>,
}

/// A member or a variable.
#[derive(Clone, Debug)]
pub struct Object {
    pub name: Name,
    pub of: Type,
    /// Of a bit-field.
    pub width: Option<Count>,
    pub alignment: Alignment,
    pub written: Name,
    pub site: Site,
    pub last_line: u32,
    /// In bytes, from the start of the struct that it is a member of.
    pub offset: Option<u64>,
}

/// A struct or a union.
#[derive(Debug, Default)]
pub struct Composite {
    pub tag: Name,
    pub is_union: bool,
    /// `None` until its closing brace.
    pub members: Option<Vec<Object>>,
    pub extent: Option<Extent>,
    pub place: Place,
    pub tag_place: Place,
    /// 0 until its opening brace.
    pub last_line: u32,
    /// The levels and the entries that listing it takes.
    pub depth: usize,
    pub entries: usize,
}
