//! PxPlus: the IOLISTs of programs that are saved as text.

mod comments;
mod complete;
mod edit;
mod element;
mod format;
mod reader;
mod statement;
mod template;
#[cfg(test)]
mod tests;
mod words;
mod write;

use self::element::Element;
use super::{
    Case, Change, Conventions, Input, Language, Lexicon, Likeness, LineContent, NameRules, Record,
    Representation, Target,
};
use crate::model::{Columns, DataType, LanguageId, Layout, Result};
use crate::text::Edit;

pub struct PxPlus;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("pxplus"),
    title: "PxPlus",
    endings: &["iol", "pxp", "pvx", "pvc", "pxprg"],
    names: NameRules {
        case: Case::Upper,
        separator: '_',
        longest: 127,
        is_reserved: words::is_reserved,
    },
    lexicon: Lexicon {
        line_comments: &["!"],
        block_comment: None,
        quotes: &['"'],
        is_keyword: words::is_keyword,
        has_indicator_column: false,
    },
    new_file_columns: Columns::FREE,
};

impl Language for PxPlus {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn recognise(&self, head: &str) -> Likeness {
        reader::recognise(head)
    }

    fn read(&self, input: &Input) -> Layout {
        reader::read(input.source.text())
    }

    fn descriptions(&self, input: &Input, layout: &Layout) -> Vec<(usize, String)> {
        comments::descriptions(input.source.text(), layout)
    }

    fn template(&self, data_type: &DataType) -> String {
        template::template(data_type)
    }

    fn read_declaration(&self, declaration: &str) -> Result<Representation> {
        Element::declaration(declaration)?.representation()
    }

    fn line_content(&self, input: &Input, layout: &Layout, line: u32) -> LineContent {
        complete::line_content(input.source.text(), layout, line)
    }

    fn rewrite(
        &self,
        input: &Input,
        layout: &Layout,
        target: Target,
        change: Change,
    ) -> Result<Edit> {
        match target {
            Target::Line(line) => complete::complete(input.source.text(), layout, line, change),
            Target::Item(entry) => edit::change(input.source.text(), layout, entry, change),
        }
    }

    fn rename(&self, input: &Input, layout: &Layout, names: &[(usize, String)]) -> Result<String> {
        edit::rename(input.source.text(), layout, names)
    }

    fn write_record(&self, record: &Record) -> Result<String> {
        write::write_record(record)
    }
}
