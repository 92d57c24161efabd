//! C, as gcc reads it for x86-64 Linux.
//!
//! Reading goes `margins`, `lexer`, `preprocessor`, `statements`, `outline`, `syntax`, `declare`,
//! `placement`, `listing`. Every token keeps its place in the file, so that a change is a few
//! splices.

mod attributes;
mod complete;
mod composite;
mod declare;
mod describe;
mod directive;
mod expand;
mod expression;
mod keywords;
mod lexer;
mod listing;
mod log;
mod macros;
mod margins;
mod outline;
mod packing;
mod placement;
mod preprocessor;
mod read;
mod recognise;
mod rewrite;
mod scope;
mod statements;
mod syntax;
mod system;
mod template;
#[cfg(test)]
mod tests;
mod types;
mod write;

use self::margins::Code;
use super::{
    Case, Change, Conventions, Expansion, Include, Input, Language, Lexicon, Likeness, LineContent,
    NameRules, Record, Representation, Target,
};
use crate::model::{Columns, DataType, LanguageId, Layout, Result};
use crate::text::Edit;

pub struct C;

static CONVENTIONS: Conventions = Conventions {
    id: LanguageId::new("c"),
    title: "C",
    endings: &["h", "c", "sqc"],
    // The standard has every compiler tell 63 characters of a member's name apart.
    names: NameRules {
        case: Case::Lower,
        separator: '_',
        longest: 63,
        is_reserved: keywords::is_reserved,
    },
    lexicon: Lexicon {
        line_comments: &["//"],
        block_comment: Some(("/*", "*/")),
        quotes: &['"', '\''],
        is_keyword: keywords::is_keyword,
        has_indicator_column: false,
    },
    new_file_columns: Columns::FREE,
};

impl Language for C {
    fn conventions(&self) -> &'static Conventions {
        &CONVENTIONS
    }

    fn recognise(&self, head: &str) -> Likeness {
        recognise::recognise(head)
    }

    fn read(&self, input: &Input) -> Layout {
        read::read(input, &Code::of(input)).0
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
        rewrite::rename(input, names)
    }

    fn write_record(&self, record: &Record) -> Result<String> {
        write::write_record(record)
    }

    fn includes(&self, input: &Input) -> Vec<Include> {
        let statements = directive::include_statements(&Code::of(input).text);
        statements.into_iter().map(|statement| statement.include).collect()
    }

    fn expand(&self, input: &Input) -> Result<Expansion> {
        expand::expand(input)
    }
}
