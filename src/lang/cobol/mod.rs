//! COBOL. Text goes through `lines`, `scanner` and `copy` to become tokens, and through `reader`,
//! `clauses` and `builder` to become a layout. Changes go back through `splice` and `fit`.

mod branches;
mod builder;
mod clauses;
mod comments;
mod complete;
mod copy;
mod expand;
mod fit;
mod format;
mod lines;
mod picture;
mod problems;
mod reader;
mod recognise;
mod record;
mod references;
mod rename;
mod repeats;
mod replacing;
mod representation;
mod rewrite;
mod scanner;
mod splice;
mod statement;
mod symbols;
mod template;
#[cfg(test)]
mod tests;
mod token;
mod usage;
mod wanted;
mod words;
mod written;

use self::written::Written;
use super::{
    Case, Change, Conventions, Expansion, Include, Input, Language, Lexicon, Likeness, LineContent,
    NameRules, Record, Representation, Target,
};
use crate::model::{Columns, DataType, LanguageId, Layout, Result};
use crate::text::Edit;

pub struct Cobol;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("cobol"),
    title: "COBOL",
    endings: &["cpy", "cbl", "cob", "cobol", "copy", "cpb", "dcl", "wws", "wpr", "pco", "sqb"],
    names: NameRules {
        case: Case::Upper,
        separator: '-',
        longest: wanted::LONGEST_NAME,
        is_reserved: words::is_reserved,
    },
    lexicon: Lexicon {
        line_comments: &["*>"],
        block_comment: None,
        quotes: &['\'', '"'],
        is_keyword: words::is_reserved,
        has_indicator_column: true,
    },
    new_file_columns: Columns::FIXED,
};

impl Language for Cobol {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn recognise(&self, head: &str) -> Likeness {
        recognise::recognise(head)
    }

    fn read(&self, input: &Input) -> Layout {
        reader::read(input)
    }

    fn descriptions(&self, input: &Input, layout: &Layout) -> Vec<(usize, String)> {
        comments::descriptions(input, layout)
    }

    fn template(&self, data_type: &DataType) -> String {
        template::template(data_type)
    }

    fn read_declaration(&self, declaration: &str) -> Result<Representation> {
        template::read_declaration(declaration)
    }

    fn line_content(&self, input: &Input, layout: &Layout, line: u32) -> LineContent {
        complete::line_content(input, layout, line)
    }

    fn rewrite(
        &self,
        input: &Input,
        layout: &Layout,
        target: Target,
        change: Change,
    ) -> Result<Edit> {
        let file = Written::new(input, layout);
        match target {
            Target::Line(line) => complete::complete(&file, line, change),
            Target::Item(index) => rewrite::item(&file, index, change),
        }
    }

    fn rename(&self, input: &Input, layout: &Layout, names: &[(usize, String)]) -> Result<String> {
        rename::rename(&Written::new(input, layout), input.source.text(), names)
    }

    fn write_record(&self, record: &Record) -> Result<String> {
        record::write(record)
    }

    fn includes(&self, input: &Input) -> Vec<Include> {
        copy::includes(input)
    }

    fn expand(&self, input: &Input) -> Result<Expansion> {
        expand::expand(input)
    }
}
