//! The facts about a language that are data rather than code.

use crate::model::{Columns, LanguageId};

pub struct Conventions {
    pub id: LanguageId,
    /// As people write it: `PL/I`.
    pub title: &'static str,
    /// Lower case, with no dot. The first is given to new files. Content can overrule an ending.
    pub endings: &'static [&'static str],
    pub names: NameRules,
    pub lexicon: Lexicon,
    pub new_file_columns: Columns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Upper,
    Lower,
}

/// How standard names are spelled.
pub struct NameRules {
    pub case: Case,
    pub separator: char,
    pub longest: usize,
    /// Given a name in the language's own `case`.
    pub is_reserved: fn(&str) -> bool,
}

/// Enough of the syntax to colour a line and to comment it out.
pub struct Lexicon {
    /// What starts a comment that runs to the end of the line; the usual one first.
    pub line_comments: &'static [&'static str],
    pub block_comment: Option<(&'static str, &'static str)>,
    pub quotes: &'static [char],
    /// Given a word as written.
    pub is_keyword: fn(&str) -> bool,
    /// In fixed format, `*` or `/` at the left margin makes the line a comment.
    pub has_indicator_column: bool,
}
