//! What an entry's clauses, and those of the groups around it, make of it.

use std::borrow::Cow;

use super::clauses::{Clauses, SIGN, Tokens, USAGE};
use super::picture::{Constants, Picture};
use super::symbols::Symbols;
use super::usage::{self, Sign, Stored, Usage};
use crate::model::{Category, Dialect, Form, Name, Storage};

/// What groups hand down to their items, each clause with its words.
#[derive(Clone, Debug, Default)]
pub struct Inherited {
    pub usage: Option<(Usage, Name)>,
    pub sign: Option<(Sign, Name)>,
    pub is_synchronized: bool,
}

impl Inherited {
    /// What the items of a group with these clauses inherit.
    pub fn under(&self, group: &Clauses, dialect: Dialect) -> Self {
        let usage = group.usage.map(|usage| (usage, spell(group.span(USAGE))));
        let sign = group.sign.map(|sign| (sign, spell(group.span(SIGN))));
        Self {
            usage: usage.or_else(|| self.usage.clone()),
            sign: sign.or_else(|| self.sign.clone()),
            is_synchronized: self.is_synchronized
                || group.is_synchronized && dialect == Dialect::Ibm,
        }
    }
}

pub fn spell(tokens: Tokens) -> Name {
    let mut words = Name::default();
    tokens.iter().for_each(|token| append(&mut words, &token.text));
    words
}

fn append(words: &mut Name, word: &str) {
    if !words.is_empty() {
        words.push(' ');
    }
    words.push_str(word);
}

/// The entry as an elementary item, with its representation as written. `None` is an entry that
/// can only be a group.
pub fn elementary(
    clauses: &Clauses,
    inherited: &Inherited,
    dialect: Dialect,
    constants: Constants,
    symbols: &Symbols,
) -> Result<Option<(Stored, Name)>, String> {
    let inherited_usage = inherited.usage.as_ref().filter(|_| clauses.usage.is_none());
    let inherited_sign = inherited.sign.as_ref().filter(|_| clauses.sign.is_none());
    let usage = clauses.usage.or(inherited_usage.map(|(usage, _)| *usage));
    let sign = clauses.sign.or(inherited_sign.map(|(sign, _)| *sign)).unwrap_or_default();
    let mut written = Name::default();
    clauses.representation().flatten().for_each(|token| append(&mut written, &token.text));
    inherited_usage.iter().for_each(|(_, words)| append(&mut written, words));
    let text = match clauses.picture {
        [] if clauses.sql_type.is_empty() => {
            return Ok(usage.and_then(|usage| Some((usage.without_picture(dialect)?, written))));
        }
        [] => {
            let stored = usage::sql_type(&spell(clauses.sql_type));
            return Ok(Some((stored.ok_or_else(|| format!("{written} is not known"))?, written)));
        }
        [whole] => Cow::Borrowed(&*whole.text),
        parts => parts.iter().map(|part| &*part.text).collect(),
    };
    let picture = Picture::parse_with(&text, constants, symbols).map_err(|why| {
        format!("the picture {} is not valid: {why}", &text[..text.floor_char_boundary(60)])
    })?;
    let mut stored = usage::store(picture, usage, sign, dialect)
        .ok_or_else(|| format!("the picture and the usage do not go together in {written}"))?;
    let data_type = &mut stored.data_type;
    if let Form::SignLeading | Form::SignLeadingSeparate | Form::SignTrailingSeparate =
        data_type.form
    {
        inherited_sign.iter().for_each(|(_, words)| append(&mut written, words));
    }
    if clauses.is_varying
        && data_type.category != Category::Number
        && data_type.storage != Storage::Edited
    {
        data_type.varying = true;
        stored.size = stored.size.map(|size| size + 2);
    }
    Ok(Some((stored, written)))
}
