//! The options that describe a class or an element.

use crate::cli::keyword;
use crate::lang;
use crate::model::{
    Amendment, Error, Justification, LanguageId, Name, Nullable, Precision, Result, SizeUnit,
    ValueType, yes_or_no,
};

/// The options of `element change`, and of all else that amends a definition.
#[derive(Clone, Debug, clap::Args)]
pub struct ChangeOptions {
    #[command(flatten)]
    attributes: AttributeOptions,
    #[command(flatten)]
    meaning: MeaningOptions,
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Attributes ('null' takes a value away)")]
pub struct AttributeOptions {
    /// The data type; also text, packed, numeric, float and hex
    #[arg(long = "type", value_name = "TYPE", value_parser = keyword(ValueType::ALL))]
    value_type: Option<ValueType>,
    /// Characters, bits or digits, with those after the point
    #[arg(long, value_name = "N")]
    size: Option<u32>,
    /// Digits after the point
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    scale: Option<i32>,
    /// Whether it has a sign
    #[arg(long, alias = "sign", value_name = "Y|N", num_args = 0..=1, default_missing_value = "y", value_parser = yes_or_no)]
    signed: Option<bool>,
    /// Whether its length varies
    #[arg(long, value_name = "Y|N", num_args = 0..=1, default_missing_value = "y", value_parser = yes_or_no)]
    varying: Option<bool>,
    /// Whether results are rounded
    #[arg(long, value_name = "Y|N", num_args = 0..=1, default_missing_value = "y", value_parser = yes_or_no)]
    rounded: Option<bool>,
    /// bits, bytes, words or digits
    #[arg(long, alias = "size-type", value_name = "UNIT")]
    size_unit: Option<Nullable<SizeUnit>>,
    /// single or double
    #[arg(long, value_name = "S|D")]
    precision: Option<Nullable<Precision>>,
    /// left or right
    #[arg(long, value_name = "L|R")]
    justification: Option<Nullable<Justification>>,
    /// How it appears on a screen, as MM/DD/YYYY
    #[arg(long, value_name = "EDIT", allow_hyphen_values = true)]
    screen_format: Option<Nullable<String>>,
    /// How it appears in a report, as $$$,$$9.99
    #[arg(long, value_name = "EDIT", allow_hyphen_values = true)]
    report_format: Option<Nullable<String>>,
    /// Its value when none is given
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    default: Option<Nullable<String>>,
    /// How many values it has
    #[arg(long, value_name = "N")]
    occurs: Option<Nullable<u32>>,
    /// Its lowest value
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    range_low: Option<Nullable<String>>,
    /// Its highest value
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true)]
    range_high: Option<Nullable<String>>,
    /// Its declaration in one language, as 'c=char NAME[SIZE+1];'
    #[arg(long, value_name = "LANGUAGE=TEMPLATE", value_parser = template)]
    template: Vec<(LanguageId, Nullable<String>)>,
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Meaning (a list replaces the old one, and '' empties it)")]
struct MeaningOptions {
    /// At most 10 lines of 40 characters
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// Of any length
    #[arg(long, value_name = "TEXT")]
    long_description: Option<String>,
    /// Other item names that mean it
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    alias: Option<Vec<Name>>,
    /// Further words to find it by
    #[arg(long, value_name = "WORD,...", value_delimiter = ',')]
    keyword: Option<Vec<String>>,
    /// One value of a coded element; give it once for each
    #[arg(long, value_name = "VALUE=MEANING", value_parser = code, conflicts_with = "formula")]
    code: Option<Vec<(String, String)>>,
    /// How a derived element is worked out
    #[arg(long, value_name = "TEXT")]
    formula: Option<String>,
}

impl From<AttributeOptions> for Amendment {
    fn from(options: AttributeOptions) -> Self {
        Self {
            value_type: options.value_type,
            size: options.size,
            scale: options.scale,
            signed: options.signed,
            varying: options.varying,
            rounded: options.rounded,
            size_unit: options.size_unit,
            precision: options.precision,
            justification: options.justification,
            screen_format: options.screen_format,
            report_format: options.report_format,
            default: options.default,
            occurs: options.occurs,
            range_low: options.range_low,
            range_high: options.range_high,
            templates: options.template.into_iter().collect(),
            ..Self::default()
        }
    }
}

impl From<ChangeOptions> for Amendment {
    fn from(ChangeOptions { attributes, meaning }: ChangeOptions) -> Self {
        Self {
            description: meaning.description,
            long_description: meaning.long_description,
            aliases: meaning.alias.map(filled),
            keywords: meaning.keyword.map(filled),
            codes: meaning
                .code
                .map(|codes| codes.into_iter().filter(|(value, _)| !value.is_empty()).collect()),
            formula: meaning.formula,
            ..attributes.into()
        }
    }
}

/// The items of a list, trimmed, without the empty ones.
pub(super) fn filled<T: AsRef<str> + for<'a> From<&'a str>>(items: Vec<T>) -> Vec<T> {
    items
        .iter()
        .map(|item| item.as_ref().trim())
        .filter(|item| !item.is_empty())
        .map(T::from)
        .collect()
}

pub(super) fn pair(text: &str) -> Result<(String, String)> {
    let (left, right) = text.split_once('=').ok_or_else(|| Error::invalid("it has no '='"))?;
    Ok((left.to_owned(), right.to_owned()))
}

fn code(text: &str) -> Result<(String, String)> {
    if text.is_empty() { Ok(Default::default()) } else { pair(text) }
}

fn template(text: &str) -> Result<(LanguageId, Nullable<String>)> {
    let (language, template) = pair(text)?;
    let language = if language.eq_ignore_ascii_case("pl1") { "pli" } else { &language };
    let Ok(template) = template.parse();
    Ok((lang::named(language)?.conventions().id.clone(), template))
}
