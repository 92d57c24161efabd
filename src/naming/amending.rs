//! Applying an amendment to a definition, and finding the one that leads from one to another.

use serde_json::Value;

use super::{edit_string, key};
use crate::lang::{self, render};
use crate::model::{
    Amendment, Attributes, Category, Code, DataType, Definition, Form, LanguageId, Meaning, Nature,
    Nullable, Precision, Storage, ValueType,
};

impl Amendment {
    /// The amended definition, which is still to be checked. What only suited the old type, such
    /// as a scale, an edit string or a template, gives way unless the amendment sets it.
    pub fn apply(&self, old: &Definition) -> Definition {
        let mut attributes = self.reshaped(&old.attributes);
        self.set_details(&mut attributes);
        Definition { attributes, meaning: self.meaning(&old.meaning) }
    }

    fn reshaped(&self, old: &Attributes) -> Attributes {
        let value_type = self.value_type.unwrap_or(old.value_type);
        let is_kin = value_type == old.value_type
            || value_type.is_text() && old.value_type.is_text()
            || value_type.is_fixed_point() && old.value_type.is_fixed_point();
        let mut new = match is_kin {
            true => Attributes { value_type, ..old.clone() },
            false => Attributes { occurs: old.occurs, ..Attributes::usual(value_type) },
        };
        new.size = self.size.unwrap_or(new.size);
        new.scale = self.scale.unwrap_or(new.scale);
        new.signed = self.signed.unwrap_or(new.signed);
        new.varying = self.varying.unwrap_or(new.varying);
        if value_type == ValueType::FloatingPoint && new.size != old.size {
            new.precision = None;
        }
        set(&mut new.precision, &self.precision);
        if (new.size, new.scale) != (old.size, old.scale) {
            for format in [&mut new.screen_format, &mut new.report_format] {
                let kept = format.take().filter(|_| new.scale == old.scale);
                *format = kept.and_then(|format| edit_string::resized(format, old.size, new.size));
            }
        }
        let mut templates = std::mem::take(&mut new.templates);
        templates.retain(|language, template| still_fits(language, template, old, &new));
        Attributes { templates, ..new }
    }

    fn set_details(&self, attributes: &mut Attributes) {
        attributes.rounded = self.rounded.unwrap_or(attributes.rounded);
        set(&mut attributes.size_unit, &self.size_unit);
        set(&mut attributes.justification, &self.justification);
        set(&mut attributes.screen_format, &self.screen_format);
        set(&mut attributes.report_format, &self.report_format);
        set(&mut attributes.default, &self.default);
        set(&mut attributes.occurs, &self.occurs);
        set(&mut attributes.range_low, &self.range_low);
        set(&mut attributes.range_high, &self.range_high);
        for (language, Nullable(template)) in &self.templates {
            match template {
                Some(template) => attributes.templates.insert(language.clone(), template.clone()),
                None => attributes.templates.remove(language),
            };
        }
    }

    fn meaning(&self, old: &Meaning) -> Meaning {
        let code = |(value, meaning): &(String, String)| Code {
            value: value.clone(),
            meaning: meaning.clone(),
        };
        let nature = match (&self.codes, &self.formula, &old.nature) {
            (Some(codes), ..) if !codes.is_empty() => {
                Nature::Coded { codes: codes.iter().map(code).collect() }
            }
            (_, Some(formula), _) if !formula.is_empty() => {
                Nature::Derived { formula: formula.clone() }
            }
            (Some(_), _, Nature::Coded { .. }) | (_, Some(_), Nature::Derived { .. }) => {
                Nature::Natural
            }
            (.., nature) => nature.clone(),
        };
        Meaning {
            description: given_or(&self.description, &old.description),
            long_description: given_or(&self.long_description, &old.long_description),
            aliases: given_or(&self.aliases, &old.aliases),
            keywords: given_or(&self.keywords, &old.keywords),
            nature,
        }
    }

    /// The least amendment that turns `old` into `new`.
    pub fn between(old: &Definition, new: &Definition) -> Self {
        let (to, meant) = (&new.attributes, &new.meaning);
        let mut shape = Self {
            value_type: changed(&old.attributes.value_type, &to.value_type),
            ..Self::default()
        };
        // Each step can reset what the next one compares.
        shape.size = changed(&shape.reshaped(&old.attributes).size, &to.size);
        let from = shape.reshaped(&old.attributes);
        shape.scale = changed(&from.scale, &to.scale);
        shape.signed = changed(&from.signed, &to.signed);
        shape.varying = changed(&from.varying, &to.varying);
        shape.precision = changed(&from.precision, &to.precision).map(Nullable);
        let from = shape.reshaped(&old.attributes);
        let template = |language: &LanguageId| {
            let template = changed(&from.templates.get(language), &to.templates.get(language))?;
            Some((language.clone(), Nullable(template.cloned())))
        };
        let pair = |code: &Code| (code.value.clone(), code.meaning.clone());
        Self {
            rounded: changed(&from.rounded, &to.rounded),
            size_unit: changed(&from.size_unit, &to.size_unit).map(Nullable),
            justification: changed(&from.justification, &to.justification).map(Nullable),
            screen_format: changed(&from.screen_format, &to.screen_format).map(Nullable),
            report_format: changed(&from.report_format, &to.report_format).map(Nullable),
            default: changed(&from.default, &to.default).map(Nullable),
            occurs: changed(&from.occurs, &to.occurs).map(Nullable),
            range_low: changed(&from.range_low, &to.range_low).map(Nullable),
            range_high: changed(&from.range_high, &to.range_high).map(Nullable),
            templates: from
                .templates
                .keys()
                .chain(to.templates.keys())
                .filter_map(template)
                .collect(),
            description: changed(&old.meaning.description, &meant.description),
            long_description: changed(&old.meaning.long_description, &meant.long_description),
            aliases: changed(&old.meaning.aliases, &meant.aliases),
            keywords: changed(&old.meaning.keywords, &meant.keywords),
            codes: changed(&old.meaning.nature.codes(), &meant.nature.codes())
                .map(|codes| codes.iter().map(pair).collect()),
            formula: changed(&old.meaning.nature.formula(), &meant.nature.formula())
                .map(Into::into),
            ..shape
        }
    }

    /// What a declaration says of an element. A type that none of the nine can hold says nothing.
    pub fn of_type(found: &DataType) -> Self {
        let value_type = match (found.category, found.storage) {
            (Category::Text, _) if found.form == Form::Alphabetic => ValueType::Alphabetic,
            (Category::Text | Category::National, _) => ValueType::Alphanumeric,
            (Category::Bytes, _) => ValueType::Character,
            (Category::Number, Storage::Packed) => ValueType::PackedDecimal,
            (Category::Number, Storage::Binary) => ValueType::Binary,
            (Category::Number, _) => ValueType::NumericCharacter,
            (Category::Float, _) => ValueType::FloatingPoint,
            (Category::Bits, _) => ValueType::Bits,
            _ => return Self::default(),
        };
        let is_number = value_type.is_fixed_point();
        Self {
            value_type: Some(value_type),
            size: found.length.map(|length| length.clamp(1, value_type.largest_size())),
            scale: is_number.then_some(found.scale),
            signed: is_number.then_some(found.signed),
            varying: value_type.is_text().then_some(found.varying),
            precision: (value_type == ValueType::FloatingPoint).then(|| {
                let is_single = found.length.is_some_and(|digits| digits <= 7);
                Nullable(Some(if is_single { Precision::Single } else { Precision::Double }))
            }),
            ..Self::default()
        }
    }

    /// Each thing that it sets, by its name in an export, for people to read.
    pub fn settings(&self) -> Vec<(String, String)> {
        fn shown(value: &Value, separator: &str) -> String {
            match value {
                Value::String(text) => text.clone(),
                Value::Array(items) => {
                    items.iter().map(|item| shown(item, " = ")).collect::<Vec<_>>().join(separator)
                }
                Value::Bool(is_so) => if *is_so { "yes" } else { "no" }.to_owned(),
                other => other.to_string(),
            }
        }
        let Ok(Value::Object(mut fields)) = serde_json::to_value(self) else { return Vec::new() };
        fields.remove("templates");
        let fields =
            fields.iter().map(|(name, value)| (name.replace('_', " "), shown(value, ", ")));
        let templates = self.templates.iter();
        fields
            .chain(templates.map(|(id, template)| (format!("{id} template"), template.to_string())))
            .collect()
    }
}

/// One line for each thing that differs, as `default: A -> B`. What merely follows from a new type
/// or size is left out, or only named if it is lost.
pub fn differences(old: &Definition, new: &Definition) -> Vec<String> {
    let settings = |definition| Amendment::between(&Definition::default(), definition).settings();
    let Attributes { value_type, size, scale, signed, varying, .. } = new.attributes;
    let reshaping = Amendment {
        value_type: Some(value_type),
        size: Some(size),
        scale: Some(scale),
        signed: Some(signed),
        varying: Some(varying),
        ..Amendment::default()
    };
    let reshaped = reshaping.apply(old);
    let (before, implied, after) = (settings(old), settings(&reshaped), settings(new));
    let value = |settings: &[(String, String)], wanted: &str| {
        let found = settings.iter().find(|(name, _)| name == wanted);
        found.map_or_else(|| "none".to_owned(), |(_, value)| value.clone())
    };
    let gone = before.iter().filter(|(name, _)| after.iter().all(|(other, _)| other != name));
    let is_summarised = |name: &str| ["type", "size", "scale", "signed", "varying"].contains(&name);
    let details = after.iter().chain(gone).filter(|(name, _)| !is_summarised(name));
    let (follows, chosen): (Vec<_>, Vec<_>) = details
        .map(|(name, _)| (name.as_str(), value(&before, name), value(&after, name)))
        .partition(|(name, _, new)| value(&implied, name) == *new);
    let is_lost = |name: &&str| after.iter().all(|(other, _)| other != name);
    let lost: Vec<&str> = follows.iter().map(|(name, ..)| *name).filter(is_lost).collect();
    [("type", old.attributes.summary(), new.attributes.summary())]
        .into_iter()
        .chain(chosen)
        .filter(|(_, old, new)| old != new)
        .map(|(name, old, new)| format!("{name}: {old} -> {new}"))
        .chain((!lost.is_empty()).then(|| format!("no longer fit: {}", lost.join(", "))))
        .collect()
}

impl Meaning {
    /// Adds an alias, unless it has one that is looked up alike.
    pub fn add_alias(&mut self, alias: &str) {
        if self.aliases.iter().all(|known| key(known) != key(alias)) {
            self.aliases.push(alias.into());
        }
    }
}

/// A template fits as long as all that changed is something that it has a placeholder for.
fn still_fits(language: &LanguageId, template: &str, old: &Attributes, new: &Attributes) -> bool {
    let (before, after) = (old.data_type(), new.data_type());
    if before == after {
        return true;
    }
    let Ok(language) = lang::named(language.as_str()) else { return false };
    let read = |size, scale| {
        let read = language.read_declaration(&render(template, "ITEM1", size, scale));
        read.ok().map(|representation| representation.data_type)
    };
    let now = read(new.size, new.scale);
    DataType { length: after.length, scale: after.scale, ..before } == after
        && now.is_some()
        && (old.size == new.size || now != read(old.size, new.scale))
        && (old.scale == new.scale || now != read(new.size, old.scale))
}

fn set<T: Clone>(field: &mut Option<T>, given: &Option<Nullable<T>>) {
    if let Some(Nullable(value)) = given {
        field.clone_from(value);
    }
}

fn given_or<T: Clone>(given: &Option<T>, old: &T) -> T {
    given.as_ref().unwrap_or(old).clone()
}

fn changed<T: Clone + PartialEq>(old: &T, new: &T) -> Option<T> {
    (old != new).then(|| new.clone())
}
