//! A change to a definition: the options of `element change`, a form's edits, a row of an import.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Justification, LanguageId, Name, Precision, SizeUnit, ValueType, is_default};

/// What is `None` stays as it is. The rules for applying one are in `naming`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Amendment {
    #[serde(rename = "type", skip_serializing_if = "is_default")]
    pub value_type: Option<ValueType>,
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub scale: Option<i32>,
    #[serde(skip_serializing_if = "is_default")]
    pub signed: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub varying: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub size_unit: Option<Nullable<SizeUnit>>,
    #[serde(skip_serializing_if = "is_default")]
    pub precision: Option<Nullable<Precision>>,
    #[serde(skip_serializing_if = "is_default")]
    pub rounded: Option<bool>,
    #[serde(skip_serializing_if = "is_default")]
    pub justification: Option<Nullable<Justification>>,
    #[serde(skip_serializing_if = "is_default")]
    pub screen_format: Option<Nullable<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub report_format: Option<Nullable<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub default: Option<Nullable<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub occurs: Option<Nullable<u32>>,
    #[serde(skip_serializing_if = "is_default")]
    pub range_low: Option<Nullable<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub range_high: Option<Nullable<String>>,
    /// A null template gives way to the language's usual one.
    #[serde(skip_serializing_if = "is_default")]
    pub templates: BTreeMap<LanguageId, Nullable<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub description: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub long_description: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub aliases: Option<Vec<Name>>,
    #[serde(skip_serializing_if = "is_default")]
    pub keywords: Option<Vec<String>>,
    /// Values with their meanings. Any make the element coded, and none make it natural again.
    #[serde(skip_serializing_if = "is_default")]
    pub codes: Option<Vec<(String, String)>>,
    /// It makes the element derived, and an empty one makes it natural again.
    #[serde(skip_serializing_if = "is_default")]
    pub formula: Option<String>,
}

/// A value, or the word `null` that takes one away. TOML and CSV have no null of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nullable<T>(pub Option<T>);

impl<T: FromStr> FromStr for Nullable<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        match text {
            "" | "null" => Ok(Self(None)),
            _ => text.parse().map(|value| Self(Some(value))),
        }
    }
}

impl<T: Display> Display for Nullable<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.pad("null"),
        }
    }
}

impl<T: Serialize> Serialize for Nullable<T> {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Some(value) => value.serialize(to),
            None => to.serialize_str("null"),
        }
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Nullable<T> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "a value must be text in quotes, or a whole number")]
        enum Scalar {
            Text(String),
            Number(i64),
        }
        let text = match Scalar::deserialize(from)? {
            Scalar::Text(text) => text,
            Scalar::Number(number) => number.to_string(),
        };
        text.parse().map_err(serde::de::Error::custom)
    }
}

/// A flag as people write it. `F` is false, and also fixed as against varying.
pub fn yes_or_no(text: &str) -> super::Result<bool> {
    match text.trim().to_lowercase().as_str() {
        "y" | "yes" | "t" | "true" | "1" => Ok(true),
        "n" | "no" | "f" | "false" | "0" => Ok(false),
        _ => Err(super::Error::not_one_of(text, "yes or no", ["yes", "no"].into_iter())),
    }
}
