//! What must hold for a definition, a word and a class before the DED takes it.

use rustc_hash::FxHashSet;

use super::{edit_string, key};
use crate::lang;
use crate::model::{
    Attributes, Class, Code, Definition, ElementName, Error, Group, LanguageId, Meaning, Result,
    ValueType, Word,
};

pub const DESCRIPTION_LINES: usize = 10;
pub const DESCRIPTION_WIDTH: usize = 40;
const TEMPLATE_WIDTH: usize = 80;
const LONGEST_NAME: usize = 200;
const LONGEST_ABBREVIATION: usize = 16;
pub const MOST_OCCURRENCES: u32 = 1_000_000;

pub fn check_definition(Definition { attributes, meaning }: &Definition) -> Result<()> {
    check_attributes(attributes)?;
    check_meaning(meaning)?;
    let mut seen = FxHashSet::default();
    for code in meaning.nature.codes() {
        if !seen.insert(&code.value) {
            return Err(Error::invalid(format!("the code {} is listed twice", code.value))
                .hint("give each code one meaning"));
        }
        let (low, high) = code.value.split_once(" thru ").unwrap_or((&code.value, &code.value));
        for value in [low, high].into_iter().filter(|value| !is_figurative(value)) {
            check_value("code", value, attributes)?;
        }
    }
    check_default_is_code(attributes, meaning.nature.codes())
}

/// A blank default means that no code was given, and a range of codes is taken on trust.
fn check_default_is_code(attributes: &Attributes, codes: &[Code]) -> Result<()> {
    let is_stated = |default: &&str| !default.is_empty() && !is_figurative(default);
    let Some(default) = attributes.default.as_deref().map(str::trim_end).filter(is_stated) else {
        return Ok(());
    };
    let number = |text: &str| text.parse::<f64>().ok().filter(|_| !attributes.value_type.is_text());
    let may_be = |Code { value, .. }: &Code| {
        value.trim_end() == default
            || value.contains(" thru ")
            || number(value).is_some_and(|code| number(default) == Some(code))
    };
    if codes.is_empty() || codes.iter().any(may_be) {
        return Ok(());
    }
    Err(Error::refused(format!("the default '{default}' is not one of the codes"))
        .hint("add it to the codes, or give another default; 'null' is none"))
}

pub fn check_attributes(attributes: &Attributes) -> Result<()> {
    check_shape(attributes)?;
    let Attributes { screen_format, report_format, range_low, range_high, default, .. } =
        attributes;
    screen_format.iter().chain(report_format).try_for_each(|format| edit_string::check(format))?;
    for (what, value) in
        [("range low", range_low), ("range high", range_high), ("default", default)]
    {
        let values = value.iter().filter(|value| !is_figurative(value));
        values.into_iter().try_for_each(|value| check_value(what, value, attributes))?;
    }
    for (low, high) in [(range_low, range_high), (range_low, default), (default, range_high)] {
        if let (Some(low), Some(high)) = (low, high)
            && is_above(low, high, attributes.value_type)
        {
            return Err(Error::invalid(format!("{low} is above {high}"))
                .hint("a range runs from low to high, and holds the default"));
        }
    }
    let mut templates = attributes.templates.iter();
    templates.try_for_each(|(language, template)| check_template(language, template, attributes))
}

fn check_shape(attributes: &Attributes) -> Result<()> {
    let Attributes { value_type, size, scale, signed, varying, occurs, .. } = *attributes;
    let largest = value_type.largest_size();
    let is_number = value_type.is_fixed_point();
    let (message, hint) = if !(1..=largest).contains(&size) {
        (
            format!("the size of {value_type} is 1 to {largest}, not {size}"),
            "give another size or type",
        )
    } else if scale != 0 && !is_number {
        (format!("{value_type} has no scale"), "use packed-decimal, binary or numeric-character")
    } else if i64::from(scale) > i64::from(size) || scale < -18 {
        (
            format!("a scale of {scale} does not fit a size of {size}"),
            "the size counts the decimal places too",
        )
    } else if signed && !is_number && value_type != ValueType::FloatingPoint {
        (format!("{value_type} has no sign"), "use a numeric type, or leave the sign out")
    } else if varying && !value_type.is_text() {
        (format!("{value_type} cannot be varying"), "only text varies in length")
    } else if occurs.is_some_and(|occurs| !(1..=MOST_OCCURRENCES).contains(&occurs)) {
        (format!("occurs is 1 to {MOST_OCCURRENCES}"), "give 1 for a single value")
    } else {
        return Ok(());
    };
    Err(Error::refused(message).hint(hint))
}

/// A word that stands for a value of any size.
pub fn is_figurative(value: &str) -> bool {
    let word = value.to_ascii_uppercase();
    ["SPACE", "ZERO", "ZEROE", "LOW-VALUE", "HIGH-VALUE"].contains(&word.trim_end_matches('S'))
}

/// Whether an element with these attributes can hold a value.
pub(super) fn check_value(what: &str, value: &str, attributes: &Attributes) -> Result<()> {
    let all = |is_allowed: fn(char) -> bool| {
        value.chars().count() <= attributes.size as usize && value.chars().all(is_allowed)
    };
    let fits = match attributes.value_type {
        ValueType::Alphabetic => all(|letter| letter.is_alphabetic() || letter == ' '),
        ValueType::Alphanumeric | ValueType::Character => all(|letter| !letter.is_control()),
        ValueType::Bits => all(|bit| matches!(bit, '0' | '1')),
        ValueType::Hexadecimal => all(|digit| digit.is_ascii_hexdigit()),
        ValueType::FloatingPoint => value.parse().is_ok_and(f64::is_finite),
        _ => holds_number(value, attributes),
    };
    if fits && !value.is_empty() {
        return Ok(());
    }
    Err(Error::refused(format!("the {what} '{value}' does not fit {}", attributes.summary()))
        .hint(format!("change the {what}, or the type and size")))
}

fn holds_number(value: &str, Attributes { size, scale, signed, .. }: &Attributes) -> bool {
    let digits = value.strip_prefix(['+', '-']).unwrap_or(value);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    (*signed || !value.starts_with('-'))
        && whole.len() + fraction.len() > 0
        && whole.bytes().chain(fraction.bytes()).all(|digit| digit.is_ascii_digit())
        && whole.trim_start_matches('0').len() as i64 <= i64::from(*size) - i64::from(*scale)
        && fraction.trim_end_matches('0').len() as i64 <= i64::from(*scale).max(0)
}

/// Text has no order that holds in both ASCII and EBCDIC, so only numbers are compared.
fn is_above(low: &str, high: &str, value_type: ValueType) -> bool {
    let is_number = value_type.is_fixed_point() || value_type == ValueType::FloatingPoint;
    is_number
        && matches!((low.parse::<f64>(), high.parse::<f64>()), (Ok(low), Ok(high)) if low > high)
}

fn check_template(id: &LanguageId, template: &str, attributes: &Attributes) -> Result<()> {
    let language = lang::named(id.as_str())?;
    let conventions = language.conventions();
    let fault = if conventions.id != *id {
        format!("must be filed under {}", conventions.id)
    } else if template.chars().count() > TEMPLATE_WIDTH || template.contains(char::is_control) {
        format!("is not one line of at most {TEMPLATE_WIDTH} characters")
    } else if language.declaration(attributes, "A") == language.declaration(attributes, "B") {
        "has no NAME".to_owned()
    } else if let Err(error) = language.standard_representation(attributes) {
        format!("cannot be read back: {}", error.message)
    } else {
        return Ok(());
    };
    Err(Error::refused(format!("the {} template '{template}' {fault}", conventions.title))
        .hint(format!("the usual one is: {}", language.template(&attributes.data_type()))))
}

fn check_meaning(Meaning { description, aliases, keywords, .. }: &Meaning) -> Result<()> {
    let lines =
        description.lines().map(|line| line.chars().count().div_ceil(DESCRIPTION_WIDTH).max(1));
    if lines.sum::<usize>() > DESCRIPTION_LINES {
        return Err(Error::refused(format!(
            "a short description has at most {DESCRIPTION_LINES} lines of {DESCRIPTION_WIDTH} \
             characters"
        ))
        .hint("put the rest in the long description"));
    }
    let is_split = |text: &str| text.contains(|letter: char| letter == ',' || letter.is_control());
    if let Some(alias) = aliases.iter().find(|alias| key(alias).is_empty() || is_split(alias)) {
        return Err(Error::invalid(format!("'{alias}' is not an alias"))
            .hint("an alias is an item's name, as CST-NM"));
    }
    match keywords.iter().find(|keyword| keyword.trim().is_empty() || is_split(keyword)) {
        Some(keyword) => Err(Error::invalid(format!("'{keyword}' is not a keyword"))
            .hint("a keyword is a word or phrase without commas")),
        None => Ok(()),
    }
}

pub fn check_name(name: &ElementName) -> Result<()> {
    if name.as_str().chars().count() <= LONGEST_NAME {
        return Ok(());
    }
    Err(Error::refused(format!("a name has at most {LONGEST_NAME} characters"))
        .hint("put the rest in its description"))
}

/// A word as the DED keeps it: the word and its group in lower case, abbreviations in upper case.
pub fn normal_word(mut word: Word) -> Result<Word> {
    let name: ElementName = word.word.parse().map_err(|_| {
        Error::invalid(format!("'{}' is not a word", word.word)).hint("use letters and digits")
    })?;
    check_name(&name)?;
    word.word = name.as_str().into();
    word.abbreviation.take_if(|abbreviation| abbreviation.is_empty());
    for abbreviation in word.abbreviation.iter_mut().chain(&mut word.others) {
        *abbreviation = abbreviation.to_uppercase();
        let is_short = (1..=LONGEST_ABBREVIATION).contains(&abbreviation.chars().count());
        if !is_short || !abbreviation.chars().all(char::is_alphanumeric) {
            return Err(Error::invalid(format!("'{abbreviation}' is not an abbreviation"))
                .hint(format!("use 1 to {LONGEST_ABBREVIATION} letters and digits")));
        }
    }
    word.others.retain(|other| word.abbreviation.as_ref() != Some(other));
    word.others.sort();
    word.others.dedup();
    if let Some(prime) = &mut word.prime {
        let group = Group::normal_name(&prime.group);
        prime.group = if group.is_empty() { word.word.to_string() } else { group };
    }
    Ok(word)
}

/// A class as the DED keeps it. With no code of its own, its word is its code.
pub fn normal_class(class: Class) -> Result<Class> {
    check_attributes(&class.attributes)?;
    let word = normal_word(Word { word: class.word, ..Word::default() })?.word;
    let code = if class.code.trim().is_empty() {
        word.clone()
    } else {
        class.code.trim().to_lowercase().into()
    };
    Ok(Class { word, code, ..class })
}
