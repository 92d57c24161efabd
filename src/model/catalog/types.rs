//! What entries and links there can be. These are data, which an administrator extends.

use serde::{Deserialize, Serialize};

use super::{EntryRef, Link, Values, kind, normal_term};
use crate::model::{Error, Result, is_default, keyword_enum};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Schema {
    pub types: Vec<EntryType>,
    pub relationships: Vec<Relationship>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EntryType {
    pub name: String,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub attributes: Vec<AttributeType>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AttributeType {
    pub name: String,
    #[serde(default)]
    pub kind: ValueKind,
    /// If there are any, a value is one of them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub choices: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub required: bool,
}

keyword_enum! {
    #[derive(Default)]
    pub enum ValueKind as "a kind of attribute" {
        #[default]
        Text = "text",
        Number = "number",
        Date = "date",
        Flag = "flag",
    }
}

/// It reads `FROM name TO`, and `TO inverse FROM`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Relationship {
    pub name: String,
    pub inverse: String,
    #[serde(default)]
    pub description: String,
    /// The types that each end may have; with none, any.
    #[serde(default)]
    pub from: Vec<String>,
    #[serde(default)]
    pub to: Vec<String>,
    /// What a change does to the other end.
    #[serde(default)]
    pub carries: Effect,
    /// Which way it carries that.
    #[serde(default)]
    pub direction: Direction,
}

keyword_enum! {
    #[derive(Default)]
    pub enum Effect as "what a relationship carries" {
        /// The other end may have to change too, and passes that on.
        #[default]
        Change = "change",
        /// The other end is concerned, as a system or an owner is. It passes on only notice.
        Notice = "notice",
        Nothing = "nothing",
    }
}

keyword_enum! {
    #[derive(Default)]
    pub enum Direction as "a direction" {
        /// From FROM to TO.
        Forward = "forward",
        /// From TO to FROM, as from a record to the program that uses it.
        #[default]
        Backward = "backward",
    }
}

impl Schema {
    pub fn entry_type(&self, name: &str) -> Result<&EntryType> {
        self.types.iter().find(|known| known.name == name).ok_or_else(|| {
            let names = self.types.iter().map(|known| known.name.as_str());
            Error::not_one_of(name, "a type of entry", names)
        })
    }

    /// The relationship that has this name or inverse, and the way that it is then read.
    pub fn relationship(&self, verb: &str) -> Result<(&Relationship, Direction)> {
        let term = normal_term(verb).unwrap_or_default();
        let found = self.relationships.iter().find_map(|known| {
            let mut directions = Direction::ALL.iter();
            directions.find(|way| known.verb(**way) == term).map(|way| (known, *way))
        });
        found.ok_or_else(|| Error::not_one_of(verb, "a relationship", self.verbs()))
    }

    /// Every name and inverse.
    pub fn verbs(&self) -> impl Iterator<Item = &str> {
        self.relationships.iter().flat_map(|known| [known.name.as_str(), &known.inverse])
    }

    /// The link that a sentence means, whichever of the two verbs it has.
    pub fn link(&self, subject: EntryRef, verb: &str, object: EntryRef) -> Result<Link> {
        let (relationship, direction) = self.relationship(verb)?;
        Ok(match direction {
            Direction::Forward => Link::new(subject, &relationship.name, object),
            Direction::Backward => Link::new(object, &relationship.name, subject),
        })
    }

    pub fn check_link(&self, link: &Link) -> Result<()> {
        let (Relationship { name, from, to, .. }, _) = self.relationship(&link.relationship)?;
        if !link.from.is_entry() && !link.to.is_entry() {
            return Err(Error::refused(format!("{link} joins no entry of the catalog"))
                .hint("elements, groups and paths are linked to entries, not to each other"));
        }
        for (end, allowed, side) in [(&link.from, from, "before"), (&link.to, to, "after")] {
            if !allowed.is_empty() && !allowed.iter().any(|kind| kind == end.kind()) {
                return Err(Error::refused(format!(
                    "{link} is not a link that the catalog allows"
                ))
                .hint(format!("{side} '{name}' comes one of: {}", allowed.join(", "))));
            }
        }
        Ok(())
    }
}

impl EntryType {
    pub fn normal(mut self) -> Result<Self> {
        self.name = normal_term(&self.name)?;
        if kind::OUTSIDE.contains(&self.name.as_str()) {
            return Err(Error::refused(format!(
                "'{}' has a meaning of its own in links",
                self.name
            ))
            .hint("choose another name"));
        }
        let mut attributes: Vec<AttributeType> = Vec::new();
        for attribute in self.attributes {
            let attribute = attribute.normal()?;
            if attributes.iter().any(|earlier| earlier.name == attribute.name) {
                return Err(Error::invalid(format!(
                    "the attribute {} is there twice",
                    attribute.name
                ))
                .hint("keep one of the two"));
            }
            attributes.push(attribute);
        }
        Ok(Self { attributes, ..self })
    }

    pub fn attribute(&self, name: &str) -> Result<&AttributeType> {
        let term = normal_term(name).unwrap_or_default();
        self.attributes.iter().find(|known| known.name == term).ok_or_else(|| {
            let names = self.attributes.iter().map(|known| known.name.as_str());
            let error = Error::not_one_of(name, &format!("an attribute of a {}", self.name), names);
            match self.attributes.is_empty() {
                true => error.hint("an administrator adds one with: ndd catalog type set"),
                false => error,
            }
        })
    }

    /// In the place of the one with its name, or else last.
    pub fn set_attribute(&mut self, attribute: AttributeType) {
        match self.attributes.iter_mut().find(|old| old.name == attribute.name) {
            Some(old) => *old = attribute,
            None => self.attributes.push(attribute),
        }
    }

    /// Checks `changes` and makes them; an empty value takes an attribute away.
    pub fn amend(&self, values: &mut Values, changes: &Values) -> Result<()> {
        for (name, value) in changes {
            let attribute = self.attribute(name)?;
            match value.trim() {
                "" => values.remove(&attribute.name),
                value => values.insert(attribute.name.clone(), attribute.value(value)?),
            };
        }
        match self.attributes.iter().find(|it| it.required && !values.contains_key(&it.name)) {
            None => Ok(()),
            Some(AttributeType { name, .. }) => {
                Err(Error::invalid(format!("a {} needs the attribute {name}", self.name))
                    .hint("give it a value"))
            }
        }
    }
}

impl AttributeType {
    fn normal(self) -> Result<Self> {
        let open = Self { name: normal_term(&self.name)?, choices: Vec::new(), ..self };
        let choices = self.choices.iter().map(|choice| choice.trim()).filter(|it| !it.is_empty());
        let choices = choices.map(|choice| open.value(choice)).collect::<Result<_>>()?;
        Ok(Self { choices, ..open })
    }

    /// A value in its one spelling.
    fn value(&self, text: &str) -> Result<String> {
        let wrong = |noun: &str, example: &str| {
            Error::invalid(format!("'{text}' is not {noun}")).hint(example).at(&self.name)
        };
        let value = match self.kind {
            ValueKind::Text => text.to_owned(),
            ValueKind::Number => (text.parse::<i64>().map(|number| number.to_string()))
                .map_err(|_| wrong("a whole number", "write it as in 250"))?,
            ValueKind::Date => (text.parse::<jiff::civil::Date>().map(|date| date.to_string()))
                .map_err(|_| wrong("a date", "write it as in 2031-12-24"))?,
            ValueKind::Flag => match text.to_lowercase().as_str() {
                "yes" | "true" => "yes".to_owned(),
                "no" | "false" => "no".to_owned(),
                _ => return Err(wrong("a flag", "write yes or no")),
            },
        };
        if self.choices.is_empty() {
            return Ok(value);
        }
        let choices = || self.choices.iter().map(String::as_str);
        let chosen = choices().find(|choice| choice.to_lowercase() == value.to_lowercase());
        chosen.map(str::to_owned).ok_or_else(|| {
            Error::not_one_of(text, &format!("a choice for {}", self.name), choices())
        })
    }

    /// What it takes, for people: `number`, or `daily|weekly, required`.
    pub fn summary(&self) -> String {
        let takes =
            if self.choices.is_empty() { self.kind.to_string() } else { self.choices.join("|") };
        if self.required { takes + ", required" } else { takes }
    }
}

impl Relationship {
    pub fn normal(self) -> Result<Self> {
        let terms = |texts: &[String]| -> Result<Vec<String>> {
            texts.iter().filter(|text| !text.is_empty()).map(|text| normal_term(text)).collect()
        };
        let (name, inverse) = (normal_term(&self.name)?, normal_term(&self.inverse)?);
        if name == inverse {
            return Err(Error::invalid(format!("'{name}' cannot be its own inverse"))
                .hint("name each way, as in 'feeds' and 'fed by'"));
        }
        Ok(Self { name, inverse, from: terms(&self.from)?, to: terms(&self.to)?, ..self })
    }

    pub fn verb(&self, direction: Direction) -> &str {
        match direction {
            Direction::Forward => &self.name,
            Direction::Backward => &self.inverse,
        }
    }
}
