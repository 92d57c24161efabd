//! The SQL type for a data type, by the DCLGEN mapping.

use super::column::Declaration;
use crate::lang::render;
use crate::model::{Category, DataType, Form, Storage};

/// `hh.mm.ss` and `yyyy-mm-dd-hh.mm.ss`, before any fraction of a second.
pub const TIME_LENGTH: u32 = 8;
pub const TIMESTAMP_LENGTH: u32 = 19;

pub fn template(data_type: &DataType) -> String {
    own_spelling(data_type).unwrap_or_else(|| format!("NAME {},", plain(data_type)))
}

pub fn fill(template: &str, data_type: &DataType) -> String {
    render(template, "ITEM1", data_type.length.unwrap_or(0), data_type.scale)
}

/// A form is known to be SQL's own when its spelling reads back as the very same type.
fn own_spelling(data_type: &DataType) -> Option<String> {
    let Form::Spelled(spelling) = &data_type.form else { return None };
    let reads_back = |template: &String| {
        let declaration = fill(template, data_type);
        let read = Declaration::read(&declaration);
        read.is_ok_and(|read| read.representation.data_type == *data_type)
    };
    let zoned = spelling.split_once(' ').map(|(_, zone)| format!("{} {zone}", plain(data_type)));
    let candidates = [spelling.to_string(), format!("{spelling}(SIZE)")].into_iter().chain(zoned);
    candidates.map(|candidate| format!("NAME {candidate},")).find(reads_back)
}

/// The nearest type that takes no account of the form.
pub fn plain(data_type: &DataType) -> String {
    let string = |fixed: &str, varying: &str, unbounded: &str| match data_type.length {
        None => unbounded.into(),
        Some(_) => format!("{}(SIZE)", if data_type.varying { varying } else { fixed }),
    };
    let fraction = |whole: u32| data_type.length.map(|length| length.saturating_sub(whole + 1));
    match data_type.category {
        Category::Text => string("CHAR", "VARCHAR", "CLOB"),
        Category::National if data_type.storage == Storage::Dbcs => {
            string("GRAPHIC", "VARGRAPHIC", "DBCLOB")
        }
        Category::National => string("NCHAR", "NVARCHAR", "NCLOB"),
        Category::Bits => string("BIT", "BIT VARYING", "BIT VARYING"),
        Category::Bytes | Category::Other => string("BINARY", "VARBINARY", "BLOB"),
        Category::Number => number(data_type).into(),
        Category::Float if data_type.length.is_some_and(|digits| digits <= 7) => "REAL".into(),
        Category::Float => "DOUBLE PRECISION".into(),
        Category::Pointer => "BIGINT".into(),
        Category::Date => "DATE".into(),
        Category::Time => match fraction(TIME_LENGTH) {
            None | Some(0) => "TIME".into(),
            Some(digits) => format!("TIME({digits})"),
        },
        Category::Timestamp => match fraction(TIMESTAMP_LENGTH) {
            None | Some(6) => "TIMESTAMP".into(),
            Some(digits) => format!("TIMESTAMP({digits})"),
        },
    }
}

fn number(data_type: &DataType) -> &'static str {
    let Some(digits) = data_type.length else { return "DECIMAL" };
    match (data_type.storage, digits, data_type.scale) {
        (Storage::Binary, ..=4, 0) => "SMALLINT",
        (Storage::Binary, ..=9, 0) => "INTEGER",
        (Storage::Binary, ..=18, 0) => "BIGINT",
        (_, _, 0) => "DECIMAL(SIZE)",
        // Db2 has no scale outside the precision, so the digits that P stands for are stored.
        (_, _, ..0) => "DECIMAL(SIZE-SCALE)",
        (_, _, scale) if scale.unsigned_abs() > digits => "DECIMAL(SCALE,SCALE)",
        _ => "DECIMAL(SIZE,SCALE)",
    }
}
