//! SQL.

use super::*;
use crate::model::*;
use crate::text::*;

pub struct Sql;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("sql"),
    title: "SQL",
    endings: &["sql"],
    names: NameRules { case: Case::Upper, separator: '-', longest: 30, is_reserved: |_| false },
    lexicon: Lexicon {
        line_comments: &[],
        block_comment: None,
        quotes: &[],
        is_keyword: |_| false,
        has_indicator_column: false,
    },
    new_file_columns: Columns::FREE,
};

fn unwritten<T>() -> Result<T> {
    Err(Error::failed("SQL is not read yet"))
}

impl Language for Sql {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }
    fn recognise(&self, _: &str) -> Likeness {
        Likeness::None
    }
    fn read(&self, _: &Input) -> Layout {
        Layout::default()
    }
    fn descriptions(&self, _: &Input, _: &Layout) -> Vec<(usize, String)> {
        Vec::new()
    }
    fn template(&self, _: &DataType) -> String {
        String::new()
    }
    fn read_declaration(&self, _: &str) -> Result<Representation> {
        unwritten()
    }
    fn line_content(&self, _: &Input, _: &Layout, _: u32) -> LineContent {
        LineContent::Other
    }
    fn rewrite(&self, _: &Input, _: &Layout, _: Target, _: Change) -> Result<Edit> {
        unwritten()
    }
    fn rename(&self, _: &Input, _: &Layout, _: &[(usize, String)]) -> Result<String> {
        unwritten()
    }
    fn write_record(&self, _: &Record) -> Result<String> {
        unwritten()
    }
}
