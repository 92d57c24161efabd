//! Choosing an element's attributes from the representations that its items have.

use rustc_hash::FxHashMap;

use super::survey::{Variant, Votes};
use crate::lang::{LANGUAGES, Language, render};
use crate::model::{
    Attributes, Category, DataType, Form, LanguageId, Precision, Storage, ValueType,
};
use crate::naming::check_attributes;

/// What one type of one language comes to in the dictionary.
struct Translation {
    /// The nearest that the nine data types can say, with no templates.
    attributes: Attributes,
    /// What the usual templates make of those, in each language.
    usual: Vec<(&'static LanguageId, DataType)>,
    /// A template that gives the very type, if the usual one does not.
    own: Option<String>,
    /// For a type beyond the nine, what the other languages have for it.
    others: Vec<(LanguageId, String)>,
}

/// Every type that a survey met. They are few, and each is read back several times.
pub(super) struct Types(FxHashMap<(&'static LanguageId, DataType), Translation>);

fn id(language: &'static dyn Language) -> &'static LanguageId {
    &language.conventions().id
}

impl Types {
    pub fn new<'a>(variants: impl Iterator<Item = &'a Variant>) -> Self {
        let translate = |Variant { language, data_type, .. }: &Variant| {
            ((id(*language), data_type.clone()), Translation::new(*language, data_type))
        };
        Self(variants.map(translate).collect())
    }

    /// The attributes with the most votes in all languages together, and which variants will then
    /// agree with the element.
    pub fn choose(&self, variants: &[Variant]) -> (Attributes, Vec<bool>) {
        let translated: Vec<(&Variant, &Translation)> = variants
            .iter()
            .filter_map(|it| Some((it, self.0.get(&(id(it.language), it.data_type.clone()))?)))
            .collect();
        let support = |candidate: &Translation| {
            let mut votes = Votes::default();
            backers(candidate, &translated).for_each(|(variant, _)| votes += variant.votes);
            votes
        };
        // Of two sizes with an equal case, the larger loses no data.
        let best = translated
            .iter()
            .max_by_key(|(variant, it)| (support(it), variant.votes, it.attributes.size));
        let Some((_, best)) = best else { return Default::default() };
        let mut attributes = best.attributes.clone();
        attributes.templates.extend(best.others.iter().cloned());
        let mut chosen: Vec<&Variant> = Vec::new();
        for (variant, translation) in backers(best, &translated) {
            if chosen.iter().any(|other| id(other.language) == id(variant.language)) {
                continue;
            }
            let in_language = backers(best, &translated)
                .filter(|(it, _)| id(it.language) == id(variant.language));
            let commonest = in_language.max_by_key(|(it, _)| (it.votes, best.is_usually(it)));
            let (variant, translation) = commonest.unwrap_or((variant, translation));
            attributes.templates.remove(id(variant.language));
            let own = translation.own.clone().filter(|_| !best.is_usually(variant));
            attributes.templates.extend(own.map(|own| (id(variant.language).clone(), own)));
            chosen.push(variant);
        }
        let agrees = |variant: &Variant| {
            chosen.iter().any(|it| std::ptr::eq(*it, variant))
                && (best.is_usually(variant)
                    || attributes.templates.contains_key(id(variant.language)))
        };
        let agreeing = variants.iter().map(agrees).collect();
        (attributes, agreeing)
    }
}

/// The variants that mean what a candidate does.
fn backers<'a>(
    candidate: &'a Translation,
    translated: &'a [(&'a Variant, &'a Translation)],
) -> impl Iterator<Item = (&'a Variant, &'a Translation)> {
    let backs = |(variant, translation): &(&Variant, &Translation)| {
        translation.attributes == candidate.attributes || candidate.is_usually(variant)
    };
    translated.iter().copied().filter(backs)
}

impl Translation {
    fn new(language: &'static dyn Language, data_type: &DataType) -> Self {
        let nearest = nearest(data_type);
        // A C array counts the byte that ends its string, which is no part of the value.
        let shorter = Attributes { size: nearest.size.saturating_sub(1).max(1), ..nearest.clone() };
        let is_exact =
            |attributes: &Attributes| read_back(language, attributes).as_ref() == Some(data_type);
        let attributes =
            if nearest.value_type.is_text() && !is_exact(&nearest) && is_exact(&shorter) {
                shorter
            } else {
                nearest
            };
        let with = |language: &'static dyn Language, template: &String| Attributes {
            templates: [(id(language).clone(), template.clone())].into(),
            ..attributes.clone()
        };
        let own =
            templates(language, data_type).into_iter().find(|it| is_exact(&with(language, it)));
        let plain = DataType { form: Form::Plain, ..data_type.clone() };
        let is_beyond_the_nine = plain.category != attributes.data_type().category
            || plain.length.is_some_and(|length| length > attributes.value_type.largest_size());
        let other = |other: &&'static dyn Language| {
            let [template, filled] = templates(*other, &plain);
            let template = if plain.length == Some(attributes.size) { template } else { filled };
            let read = read_back(*other, &with(*other, &template))?;
            (Some(read) != read_back(*other, &attributes)).then(|| (id(*other).clone(), template))
        };
        let usual = |language: &&'static dyn Language| {
            Some((id(*language), read_back(*language, &attributes)?))
        };
        Self {
            usual: LANGUAGES.iter().filter_map(usual).collect(),
            others: LANGUAGES.iter().filter(|_| is_beyond_the_nine).filter_map(other).collect(),
            own,
            attributes,
        }
    }

    fn is_usually(&self, variant: &Variant) -> bool {
        self.usual.iter().any(|(language, usual)| {
            *language == id(variant.language) && *usual == variant.data_type
        })
    }
}

fn read_back(language: &dyn Language, attributes: &Attributes) -> Option<DataType> {
    check_attributes(attributes).ok()?;
    language.standard_representation(attributes).ok().map(|read| read.data_type)
}

/// A language's template for a type, and the same with the type's own size filled in.
fn templates(language: &dyn Language, data_type: &DataType) -> [String; 2] {
    let template = language.template(data_type);
    let size = data_type.length.unwrap_or_else(|| nearest(data_type).size);
    let filled = render(&template, "NAME", size, data_type.scale);
    [template, filled]
}

/// By the DCLGEN mapping, in which dates and times are text.
fn nearest(data_type: &DataType) -> Attributes {
    let DataType { category, storage, length, scale, signed, varying, form } = data_type.clone();
    let (value_type, size) = match (category, storage) {
        (Category::Number, Storage::Packed) => (ValueType::PackedDecimal, length),
        (Category::Number, Storage::Binary) => (ValueType::Binary, length),
        (Category::Number, _) => (ValueType::NumericCharacter, length),
        (Category::Float, _) => (ValueType::FloatingPoint, length),
        (Category::Bits, _) => (ValueType::Bits, length),
        (Category::Date, _) => (ValueType::Alphanumeric, Some(10)),
        (Category::Time, _) => (ValueType::Alphanumeric, Some(8)),
        (Category::Timestamp, _) => (ValueType::Alphanumeric, Some(26)),
        (Category::Pointer, _) => (ValueType::Hexadecimal, Some(8)),
        (Category::Text, _) if form == Form::Alphabetic => (ValueType::Alphabetic, length),
        _ => (ValueType::Alphanumeric, length),
    };
    let size = size.unwrap_or(u32::MAX).clamp(1, value_type.largest_size());
    let (scale, signed) = if value_type.is_fixed_point() {
        (scale.clamp(-18, size as i32), signed)
    } else {
        (0, false)
    };
    let precision = (value_type == ValueType::FloatingPoint).then_some(if size <= 7 {
        Precision::Single
    } else {
        Precision::Double
    });
    let varying = varying && value_type.is_text();
    Attributes { value_type, size, scale, signed, varying, precision, ..Attributes::default() }
}
