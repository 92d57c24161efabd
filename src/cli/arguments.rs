//! Parsers for the kinds of value that several commands take.

use std::ffi::OsStr;
use std::fmt::Display;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};

use crate::lang;
use crate::model::{Error, LanguageId, Result};

/// Lists its usual spellings in help and completions, and accepts all that `parse` does.
#[derive(Clone)]
pub struct Choice<T> {
    spellings: Vec<String>,
    parse: fn(&str) -> Result<T>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Choice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.spellings.iter().map(PossibleValue::new)))
    }
}

/// For an enum made by `keyword_enum!`: `keyword(Status::ALL)`.
pub fn keyword<T: Display + FromStr<Err = Error>>(all: &[T]) -> Choice<T> {
    Choice { spellings: all.iter().map(T::to_string).collect(), parse: T::from_str }
}

pub fn language_id() -> Choice<LanguageId> {
    let ids = lang::LANGUAGES.iter().map(|language| language.conventions().id.to_string());
    Choice {
        spellings: ids.collect(),
        parse: |name| Ok(lang::named(name)?.conventions().id.clone()),
    }
}

pub fn percentage(text: &str) -> Result<f64> {
    let number =
        text.trim_end_matches('%').parse().ok().filter(|number| (0.0..=100.0).contains(number));
    number.ok_or_else(|| Error::invalid("give a percentage from 0 to 100"))
}
