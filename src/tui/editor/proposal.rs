//! Proposing an element that the dictionary lacks.

use super::Editor;
use super::hot_key::Inquiry;
use crate::model::{Amendment, DataType, Error, Result, Standard, ValueType};
use crate::tui::context::Context;
use crate::tui::layer::Layer;
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::Form;
use crate::workspace::Workspace;
use crate::workspace::dictionary::Roles;
use crate::workspace::hot_key::Apply;

/// Opens the form above an `L`, filled from the words and from the line that F5 was pressed on.
/// The element is applied to that line as soon as it is proposed.
pub fn propose<L: Layer>(words: String, inquiry: Option<Inquiry>, cx: &mut Context) {
    let found = inquiry.as_ref().and_then(|it| it.reading.item.as_ref()?.entry.data_type.clone());
    let on_line = found.clone();
    let fill = move |workspace: &Workspace, _: &_| {
        // Words that make no name yet are for the user to finish.
        let draft = workspace.draft(&words, &Roles::default(), on_line.as_ref()).ok();
        let vocabulary = workspace.vocabulary()?;
        let name = draft.as_ref().and_then(|draft| draft.name(&vocabulary).ok());
        Ok((
            name.map_or(words, |name| name.to_string()),
            draft.map(|draft| draft.definition.attributes),
        ))
    };
    cx.wait("Drafting", fill, move |_: &mut L, cx, (name, attributes)| {
        let is_drafted = attributes.is_some();
        let attributes = attributes.unwrap_or_default();
        let number = |number: i64| if is_drafted { number.to_string() } else { String::new() };
        let types = [BY_CLASS].into_iter().chain(ValueType::ALL.iter().map(|it| it.as_str()));
        let value_type = if is_drafted { attributes.value_type.as_str() } else { BY_CLASS };
        let form = Form::new("Propose an element", move |form, cx| {
            submit(form, found.clone(), inquiry.clone(), cx)
        })
        .fact(Row::of(Role::Dim, "You can use it at once. An administrator decides on it later."))
        .field("Name", &name, "Prime word, qualifiers, class word: customer bill to name.")
        .one_of("Type", &Vec::from_iter(types), &value_type)
        .field(
            "Size",
            &number(attributes.size.into()),
            "Characters or digits. Empty takes the class's.",
        )
        .field("Scale", &number(attributes.scale.into()), "Digits after the decimal point.")
        .field("Description", "", "What it means, for those who search for it.");
        cx.open(form);
    });
}

const BY_CLASS: &str = "as its class";

fn submit(
    form: &Form,
    found: Option<DataType>,
    inquiry: Option<Inquiry>,
    cx: &mut Context,
) -> Result<()> {
    let name: String =
        form.parse("Name")?.ok_or_else(|| Error::invalid("the element needs a name"))?;
    let amendment = Amendment {
        value_type: form.text("Type").parse().ok(),
        size: form.parse("Size")?,
        scale: form.parse("Scale")?,
        description: form.parse("Description")?,
        ..Amendment::default()
    };
    let work = move |workspace: &Workspace, _: &_| {
        let mut draft = workspace.draft(&name, &Roles::default(), found.as_ref())?;
        draft.amend(&amendment);
        workspace.propose(draft, None)
    };
    cx.wait("Proposing", work, |_: &mut Form, cx, standard: Standard| {
        cx.close();
        cx.say(format!("Proposed {}.", standard.name));
        if let Some(inquiry) = inquiry {
            cx.tell(|editor: &mut Editor, cx| {
                editor.apply(inquiry, standard, Apply::NameAndRepresentation, cx)
            });
        }
    });
    Ok(())
}
