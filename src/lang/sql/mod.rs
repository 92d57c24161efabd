//! SQL: the tables of Db2, PostgreSQL, MySQL, Oracle, SQL Server and SQLite scripts.

mod column;
mod comments;
mod edit;
mod element;
mod names;
mod page;
mod reader;
mod recognise;
mod rename;
mod script;
mod table;
mod template;
#[cfg(test)]
mod tests;
mod tokens;
mod types;
mod words;
mod write;

use self::column::Declaration;
use self::edit::Editor;
use self::page::Page;
use super::{
    Case, Change, Conventions, Input, Language, Lexicon, Likeness, LineContent, NameRules, Record,
    Representation, Target,
};
use crate::model::{Columns, DataType, LanguageId, Layout, Result};
use crate::text::Edit;

pub struct Sql;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("sql"),
    title: "SQL",
    endings: &["sql", "ddl"],
    // The limit on a column's name in Db2 for z/OS, the least of the six.
    names: NameRules {
        case: Case::Upper,
        separator: '_',
        longest: 30,
        is_reserved: words::is_reserved,
    },
    lexicon: Lexicon {
        line_comments: &["--"],
        block_comment: Some(("/*", "*/")),
        quotes: &['\''],
        is_keyword: words::is_keyword,
        has_indicator_column: false,
    },
    new_file_columns: Columns::FREE,
};

/// A layout has no byte offsets, so what needs them reads the script again. The entries come out
/// with the same indexes.
impl Language for Sql {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn recognise(&self, head: &str) -> Likeness {
        recognise::recognise(head)
    }

    fn read(&self, input: &Input) -> Layout {
        let page = Page::new(input);
        Layout { margins: page.ruler.margins, ..reader::read(&page.code).layout }
    }

    fn descriptions(&self, input: &Input, _: &Layout) -> Vec<(usize, String)> {
        let page = Page::new(input);
        comments::descriptions(&page.code, &reader::read(&page.code))
    }

    fn template(&self, data_type: &DataType) -> String {
        template::template(data_type)
    }

    fn read_declaration(&self, declaration: &str) -> Result<Representation> {
        Ok(Declaration::read(declaration)?.representation)
    }

    fn line_content(&self, input: &Input, _: &Layout, line: u32) -> LineContent {
        let page = Page::new(input);
        Editor { page: &page, script: reader::read(&page.code) }.line_content(line)
    }

    fn rewrite(&self, input: &Input, _: &Layout, target: Target, change: Change) -> Result<Edit> {
        let page = Page::new(input);
        let editor = Editor { page: &page, script: reader::read(&page.code) };
        match target {
            Target::Line(line) => editor.complete(line, change),
            Target::Item(entry) => editor.change(entry, change),
        }
    }

    fn rename(&self, input: &Input, _: &Layout, names: &[(usize, String)]) -> Result<String> {
        let page = Page::new(input);
        let splices = rename::references(&page.code, &reader::read(&page.code), names)?;
        Ok(page.edit(splices)?.apply(input.source.text()))
    }

    fn write_record(&self, record: &Record) -> Result<String> {
        write::write_record(record)
    }
}
