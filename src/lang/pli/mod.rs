//! PL/I, as IBM's compilers for z/OS read it.
//!
//! Reading goes `margins`, `lexer`, `preprocessor`, `statements`, `clause`, `like`, `mapping`.
//! Every token keeps its place in the file, so that a change is a few splices.

mod attributes;
mod clause;
mod complete;
mod describe;
mod expand;
mod expression;
mod factoring;
mod includes;
mod keywords;
mod lexer;
mod like;
mod mapping;
mod margins;
mod picture;
mod preprocessor;
mod read;
mod recognise;
mod rename;
mod rewrite;
mod splice;
mod statements;
mod storage;
mod template;
#[cfg(test)]
mod tests;
mod tree;
mod write;

use super::{
    Case, Change, Conventions, Expansion, Include, Input, Language, Lexicon, Likeness, LineContent,
    NameRules, Record, Representation, Target,
};
use crate::model::{DataType, LanguageId, Layout, Result};
use crate::text::Edit;

pub struct Pli;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("pli"),
    title: "PL/I",
    endings: &["pli", "pl1", "inc", "plinc"],
    // PL/I reserves no word. Newer compilers take longer names, but all take 31.
    names: NameRules { case: Case::Upper, separator: '_', longest: 31, is_reserved: |_| false },
    lexicon: Lexicon {
        line_comments: &[],
        block_comment: Some(("/*", "*/")),
        quotes: &['\'', '"'],
        is_keyword: keywords::is_keyword,
        has_indicator_column: false,
    },
    new_file_columns: margins::USUAL,
};

impl Language for Pli {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn recognise(&self, head: &str) -> Likeness {
        recognise::recognise(head)
    }

    fn read(&self, input: &Input) -> Layout {
        read::read(input).layout
    }

    fn descriptions(&self, input: &Input, layout: &Layout) -> Vec<(usize, String)> {
        describe::descriptions(input, layout)
    }

    fn template(&self, data_type: &DataType) -> String {
        template::template(data_type)
    }

    fn read_declaration(&self, declaration: &str) -> Result<Representation> {
        Ok(template::Rendered::read(declaration)?.representation)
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
        let text = match target {
            Target::Line(line) => complete::complete(input, layout, line, change)?,
            Target::Item(index) => rewrite::rewrite(input, index, change)?,
        };
        Ok(Edit::between(input.source.text(), &text))
    }

    fn rename(&self, input: &Input, _: &Layout, names: &[(usize, String)]) -> Result<String> {
        rename::rename(input, names)
    }

    fn write_record(&self, record: &Record) -> Result<String> {
        write::write_record(record)
    }

    fn includes(&self, input: &Input) -> Vec<Include> {
        let statements = includes::statements(&margins::Code::of(input).text);
        statements.into_iter().flat_map(|statement| statement.includes).collect()
    }

    fn expand(&self, input: &Input) -> Result<Expansion> {
        expand::expand(input)
    }
}
