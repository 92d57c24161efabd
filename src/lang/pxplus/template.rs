//! The format for a data type, by the DCLGEN mapping.

use super::element::Element;
use crate::lang::render;
use crate::model::{Category, DataType, Form, Storage};

pub fn template(data_type: &DataType) -> String {
    own_spelling(data_type).unwrap_or_else(|| plain(data_type))
}

/// A form is known to be PxPlus's own when its spelling reads back as the very same type.
fn own_spelling(data_type: &DataType) -> Option<String> {
    let Form::Spelled(spelling) = &data_type.form else { return None };
    let mark = if data_type.category == Category::Text { "$" } else { "" };
    let template = format!("NAME{mark}:[{spelling}]");
    let declaration = render(&template, "ITEM1", data_type.length.unwrap_or(0), data_type.scale);
    let read = Element::declaration(&declaration).and_then(|element| element.representation());
    read.is_ok_and(|read| read.data_type == *data_type).then_some(template)
}

fn plain(data_type: &DataType) -> String {
    let string = |bytes: u32| format!("NAME$:[CHR({bytes})]");
    match (data_type.category, data_type.length.filter(|length| *length > 0)) {
        (Category::Date, None) => string(10),
        (Category::Time, None) => string(8),
        (Category::Timestamp, None) => string(26),
        (Category::Pointer, _) => string(8),
        // PxPlus stores no floating point but as delimited digits.
        (Category::Float, _) | (Category::Number, None) => "NAME".into(),
        (Category::Number, Some(digits)) => number(data_type, digits),
        (_, None) => "NAME$".into(),
        _ if data_type.varying => "NAME$".into(),
        (Category::Bits, Some(bits)) => string(bits.div_ceil(8)),
        _ => "NAME$:[CHR(SIZE)]".into(),
    }
}

fn number(data_type: &DataType, digits: u32) -> String {
    let binary_bytes = match digits {
        ..=4 => 2,
        5..=9 => 4,
        _ => 8,
    };
    let call = match (data_type.storage, data_type.signed) {
        (Storage::Binary, true) if digits <= 18 => format!("BIN({binary_bytes}"),
        (Storage::Binary, false) if digits <= 18 => format!("INT({binary_bytes}"),
        (Storage::Binary | Storage::Packed, _) => "BCD(SIZE/2+1".into(),
        (Storage::Edited, _) => {
            format!("DEC({}", digits.saturating_add(1 + u32::from(data_type.scale > 0)))
        }
        (_, true) => "SGN(SIZE+1".into(),
        (_, false) => "NUM(SIZE".into(),
    };
    let has_scale = data_type.scale != 0 && i8::try_from(data_type.scale).is_ok();
    format!("NAME:[{call}{})]", if has_scale { ",SCALE" } else { "" })
}
