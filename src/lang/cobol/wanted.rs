//! A rendered template, taken apart for writing into a file.

use super::clauses::{Clauses, SIGN, Tokens, USAGE};
use super::representation::spell;
use super::scanner::Scanner;
use super::template::{completed, read_declaration};
use super::token::{Kind, Token};
use super::usage::Usage;
use super::words::{Keyword, is_name};
use crate::model::{Category, DataType, Error, Result, Storage};

/// The longest name that every compiler takes.
pub const LONGEST_NAME: usize = 30;

pub struct Wanted {
    pub data_type: DataType,
    /// Those of the text, in a level-49 pair.
    pub clauses: Words,
    /// The clauses of a level-49 pair's length.
    pub length: Option<Words>,
}

#[derive(Clone, Default)]
pub struct Words {
    pub representation: String,
    /// What else the template says, as `VALUE SPACES`.
    pub others: String,
    usage: Option<Usage>,
    has_usage: bool,
    has_sign: bool,
}

impl Words {
    fn of(tokens: Tokens) -> Option<Self> {
        let clauses = Clauses::parse(tokens.first()?.level().filter(|level| *level != 88)?, tokens);
        let is_other = |at: &usize| !clauses.spans.iter().any(|span| span.contains(at));
        let others = (2..tokens.len()).filter(is_other).map(|at| &*tokens[at].text);
        Some(Self {
            representation: clauses.representation().map(spell).collect::<Vec<_>>().join(" "),
            others: others.collect::<Vec<_>>().join(" "),
            usage: clauses.usage,
            has_usage: !clauses.span(USAGE).is_empty(),
            has_sign: !clauses.span(SIGN).is_empty(),
        })
    }
}

impl Wanted {
    pub fn read(declaration: &str) -> Result<Self> {
        let data_type = read_declaration(declaration)?.data_type;
        let text = completed(declaration);
        let tokens: Vec<Token> =
            Scanner::free(&text).filter(|token| token.kind != Kind::Comma).collect();
        let mut entries: Vec<Words> =
            tokens.split(|token| token.kind == Kind::Period).filter_map(Words::of).collect();
        let clauses = entries.pop().unwrap_or_default();
        let length = entries.pop();
        Ok(Self { data_type, clauses, length })
    }

    /// Spells out the usage and the sign that the groups around the item would otherwise decide.
    pub fn overrule(&mut self, groups: &[Clauses]) {
        let usage = groups.iter().find_map(|group| group.usage);
        let own = match self.data_type.storage {
            Storage::National => (Usage::National, " USAGE NATIONAL"),
            Storage::Dbcs => (Usage::Dbcs, " USAGE DISPLAY-1"),
            Storage::Utf8 => (Usage::Utf8, " USAGE UTF-8"),
            _ => (Usage::Display, " USAGE DISPLAY"),
        };
        let words = &mut self.clauses;
        if !words.has_usage && usage.is_some_and(|usage| usage != own.0) {
            words.representation.push_str(own.1);
        }
        let is_zoned = self.data_type.category == Category::Number
            && self.data_type.storage != Storage::Edited
            && matches!(words.usage, None | Some(Usage::Display | Usage::National));
        let sign = groups.iter().find_map(|group| group.sign).unwrap_or_default();
        if is_zoned && self.data_type.signed && !words.has_sign && sign != Default::default() {
            words.representation.push_str(" SIGN TRAILING");
        }
    }

    /// Follows the way that `model`, a keyword of the file, is written: `PIC`, `pic` or `Pic`.
    pub fn follow_case(&mut self, model: Option<&Token>) {
        let Some(model) = model else { return };
        let is_upper = !model.text.contains(|c: char| c.is_ascii_lowercase());
        for words in [&mut self.clauses].into_iter().chain(&mut self.length) {
            let text = &mut words.representation;
            if is_upper {
                text.make_ascii_uppercase()
            } else {
                text.make_ascii_lowercase()
            }
            if model.is(Keyword::Picture) && model.text.starts_with('P') && text.starts_with("pic")
            {
                text.replace_range(..1, "P");
            }
        }
    }

    /// The two level-49 entries of a varying item, each after a `\n`, without the last period.
    pub fn pair(&self, name: &str, indent: usize) -> Option<String> {
        let (length, blanks) = (self.length.as_ref()?, " ".repeat(indent));
        let [length_name, text_name] = pair_names(name);
        Some(format!(
            "\n{blanks}49 {length_name} {}.\n{blanks}49 {text_name} {}",
            length.representation, self.clauses.representation
        ))
    }
}

/// DCLGEN's names for the length and the text, with the item's name cut short where it must be.
pub fn pair_names(name: &str) -> [String; 2] {
    let stem: String = name.chars().take(LONGEST_NAME - "-TEXT".len()).collect();
    let is_lower = !name.contains(char::is_uppercase);
    let suffixes = if is_lower { ["len", "text"] } else { ["LEN", "TEXT"] };
    suffixes.map(|suffix| format!("{}-{suffix}", stem.trim_end_matches('-')))
}

/// Refuses what would not read back as a name.
pub fn checked_name(name: &str) -> Result<&str> {
    let is_one_token = Scanner::free(name)
        .next()
        .is_some_and(|token| token.kind == Kind::Word && token.text == name);
    if is_one_token && is_name(name) {
        return Ok(name);
    }
    Err(Error::invalid(format!("'{name}' is not a COBOL name"))
        .hint("use letters, digits and hyphens"))
}
