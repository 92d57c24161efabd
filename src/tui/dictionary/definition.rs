//! A definition as the fields of a form, and as facts to read.

use std::fmt::Display;
use std::str::FromStr;

use super::{items, listed};
use crate::lang::LANGUAGES;
use crate::model::{
    Amendment, Attributes, Definition, Error, Name, Nullable, Result, ValueType, yes_or_no,
};
use crate::naming::{check_definition, previews};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, FormField, Sheet};

/// The first of a definition's fields.
pub const TYPE: &str = "Type";

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Text(&'static str),
    /// Text that an element has and a class has not.
    Meaning(&'static str),
    Flag,
    Type,
}

type Show = fn(&Definition) -> String;
type Set = fn(&mut Amendment, &str) -> Option<()>;

/// The most used come first.
#[rustfmt::skip]
const SETTINGS: &[(&str, Shape, Show, Set)] = &[
    (TYPE, Shape::Type,
        |it| it.attributes.value_type.to_string(), |to, text| put(&mut to.value_type, text)),
    ("Size", Shape::Text("Characters, bits or digits, with those after the point."),
        |it| it.attributes.size.to_string(), |to, text| put(&mut to.size, text)),
    ("Scale", Shape::Text("Digits after the point."),
        |it| it.attributes.scale.to_string(), |to, text| put(&mut to.scale, if text.is_empty() { "0" } else { text })),
    ("Signed", Shape::Flag,
        |it| flag(it.attributes.signed), |to, text| put_flag(&mut to.signed, text)),
    ("Description", Shape::Text("What it means, for those who search for it."),
        |it| it.meaning.description.clone(), |to, text| put(&mut to.description, text)),
    ("Codes", Shape::Meaning("The values of a coded element, as: A=active; C=closed"),
        show_codes, set_codes),
    ("Aliases", Shape::Meaning("Other item names that mean it, with commas."),
        |it| listed(&it.meaning.aliases), |to, text| given(&mut to.aliases, items(text).iter().map(Name::from).collect())),
    ("Keywords", Shape::Meaning("Further words to find it by, with commas."),
        |it| listed(&it.meaning.keywords), |to, text| given(&mut to.keywords, items(text))),
    ("Long description", Shape::Meaning("Of any length."),
        |it| it.meaning.long_description.clone(), |to, text| put(&mut to.long_description, text)),
    ("Formula", Shape::Meaning("How a derived element is worked out."),
        |it| it.meaning.nature.formula().to_owned(), |to, text| put(&mut to.formula, text)),
    ("Varying", Shape::Flag,
        |it| flag(it.attributes.varying), |to, text| put_flag(&mut to.varying, text)),
    ("Rounded", Shape::Flag,
        |it| flag(it.attributes.rounded), |to, text| put_flag(&mut to.rounded, text)),
    ("Default", Shape::Text("Its value when none is given."),
        |it| shown(&it.attributes.default), |to, text| put(&mut to.default, text)),
    ("Lowest value", Shape::Text("The start of its range."),
        |it| shown(&it.attributes.range_low), |to, text| put(&mut to.range_low, text)),
    ("Highest value", Shape::Text("The end of its range."),
        |it| shown(&it.attributes.range_high), |to, text| put(&mut to.range_high, text)),
    ("Occurs", Shape::Text("How many values it has."),
        |it| shown(&it.attributes.occurs), |to, text| put(&mut to.occurs, text)),
    ("Screen format", Shape::Text("How it appears on a screen, as MM/DD/YYYY."),
        |it| shown(&it.attributes.screen_format), |to, text| put(&mut to.screen_format, text)),
    ("Report format", Shape::Text("How it appears in a report, as $$$,$$9.99."),
        |it| shown(&it.attributes.report_format), |to, text| put(&mut to.report_format, text)),
    ("Justification", Shape::Text("left or right"),
        |it| shown(&it.attributes.justification), |to, text| put(&mut to.justification, text)),
    ("Size unit", Shape::Text("bits, bytes, words or digits"),
        |it| shown(&it.attributes.size_unit), |to, text| put(&mut to.size_unit, text)),
    ("Precision", Shape::Text("single or double"),
        |it| shown(&it.attributes.precision), |to, text| put(&mut to.precision, text)),
];

fn put<T: FromStr>(slot: &mut Option<T>, text: &str) -> Option<()> {
    given(slot, text.parse().ok()?)
}

fn put_flag(slot: &mut Option<bool>, text: &str) -> Option<()> {
    given(slot, yes_or_no(text).ok()?)
}

fn given<T>(slot: &mut Option<T>, value: T) -> Option<()> {
    *slot = Some(value);
    Some(())
}

fn flag(is_so: bool) -> String {
    if is_so { "yes" } else { "no" }.to_owned()
}

fn shown(value: &Option<impl Display>) -> String {
    value.as_ref().map(ToString::to_string).unwrap_or_default()
}

fn show_codes(definition: &Definition) -> String {
    let codes = definition.meaning.nature.codes().iter();
    Vec::from_iter(codes.map(|code| format!("{}={}", code.value, code.meaning))).join("; ")
}

fn set_codes(to: &mut Amendment, text: &str) -> Option<()> {
    let code = |code: &str| {
        let (value, meaning) = code.strip_prefix(' ').unwrap_or(code).split_once('=')?;
        // A value of blanks is a code like any other.
        let value = Some(value.trim()).filter(|value| !value.is_empty()).unwrap_or(value);
        Some((value.to_owned(), meaning.trim().to_owned()))
    };
    let codes = text.split(';').filter(|code| !code.trim().is_empty());
    given(&mut to.codes, codes.map(code).collect::<Option<_>>()?)
}

fn template_label(title: &str) -> String {
    format!("{title} template")
}

/// Whose definition a form is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Of {
    Element,
    Class,
}

/// Adds the fields, empty until [`fill`] is called.
pub fn with_fields(form: Form, of: Of) -> Form {
    let settings = SETTINGS.iter().filter_map(|&(label, shape, ..)| {
        Some(match shape {
            Shape::Meaning(_) if of == Of::Class => return None,
            Shape::Text(help) | Shape::Meaning(help) => FormField::text(label, "", help),
            Shape::Flag => FormField::one_of(label, [false, true].map(flag).into(), ""),
            Shape::Type => FormField::one_of(
                label,
                ValueType::ALL.iter().map(ToString::to_string).collect(),
                "",
            ),
        })
    });
    let templates = LANGUAGES.iter().map(|language| {
        let help = "With NAME, SIZE, SIZE+1 and SCALE. Empty is the usual one for the type.";
        FormField::text(template_label(language.conventions().title), "", help)
    });
    settings.chain(templates).fold(form, Form::with)
}

/// What the user typed, and nothing that they left alone.
pub fn amendment(form: &Form) -> Result<Amendment> {
    let mut amendment = Amendment::default();
    for (label, _, _, set) in SETTINGS {
        let Some(text) = form.typed(label) else { continue };
        set(&mut amendment, text)
            .ok_or_else(|| Error::invalid(format!("'{text}' will not do for {label}")))?;
    }
    for conventions in LANGUAGES.iter().map(|language| language.conventions()) {
        if let Some(text) = form.typed(&template_label(conventions.title)) {
            let template = Nullable(Some(text.to_owned()).filter(|text| !text.is_empty()));
            amendment.templates.insert(conventions.id.clone(), template);
        }
    }
    Ok(amendment)
}

/// Shows a definition in the fields that the user has left alone, and in the preview.
pub fn fill(form: &mut Form, mnemonic: &str, definition: &Definition) {
    SETTINGS.iter().for_each(|(label, _, show, _)| form.suggest(label, &show(definition)));
    for conventions in LANGUAGES.iter().map(|language| language.conventions()) {
        let template = definition.attributes.templates.get(&conventions.id);
        form.suggest(&template_label(conventions.title), template.map_or("", String::as_str));
    }
    form.preview = declarations(mnemonic, &definition.attributes);
}

/// Gives a form the fields of a definition that is to be changed, with a live preview.
pub fn editing(form: Form, of: Of, mnemonic: Name, old: Definition) -> Form {
    with_fields(form, of).watched(LANGUAGES.len(), move |form, _| {
        let checked = amendment(form).and_then(|amendment| {
            let new = amendment.apply(&old);
            fill(form, &mnemonic, &new);
            check_definition(&new)
        });
        form.objection = checked.err();
    })
}

/// One row for each language.
pub fn declarations(mnemonic: &str, attributes: &Attributes) -> Sheet {
    let mut sheet = Sheet::default();
    sheet.rows(previews(mnemonic, attributes).into_iter().map(|preview| {
        let text = Vec::from_iter(preview.declaration.split_whitespace()).join(" ");
        Row::of(Role::Dim, format!("{:<8}", preview.title)).and(Role::Text, text)
    }));
    sheet
}

/// What is set besides the type, the description and the templates, which are shown elsewhere.
pub fn describe(definition: &Definition, sheet: &mut Sheet) {
    let Attributes { value_type, size, scale, signed, varying, .. } = definition.attributes;
    let shape = Attributes { value_type, size, scale, signed, varying, ..Attributes::default() };
    let rest = Amendment::between(&shape.into(), definition);
    let rest =
        Amendment { description: None, long_description: None, templates: [].into(), ..rest };
    sheet.fact("in full", &definition.meaning.long_description);
    rest.settings().iter().for_each(|(name, value)| sheet.fact(name, value));
}
