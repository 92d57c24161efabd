//! Class words, and the defaults that they give.

use super::definition::{self, Of};
use super::{Tab, confirm_removal};
use crate::model::{Attributes, Class, Definition, Name, Progress, Result, ValueType};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Kind, Listing, Register, Sheet};
use crate::workspace::Workspace;
use crate::workspace::dictionary::SetClass;

/// What a class's declarations are shown with.
const EXAMPLE: &str = "EXAMPLE";

#[derive(Clone)]
pub struct Classes;

impl Kind for Classes {
    type Item = Class;
    const SCOPES: &'static [Scope] =
        &[Scope::Classes, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "There are no class words.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Classes.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Class>>> {
        let listing = |class: &Class| {
            Listing::new(&class.word, class.attributes.summary(), class.clone())
                .note(Role::Dim, &class.code)
        };
        Ok(workspace.vocabulary()?.glossary().classes.iter().map(listing).collect())
    }

    fn detail(&self, class: &Class, _: &Workspace, _: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::of(Role::Text, &class.description);
        sheet.append(definition::declarations(EXAMPLE, &class.attributes));
        sheet.gap();
        definition::describe(&class.attributes.clone().into(), &mut sheet);
        Ok(sheet)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected().cloned()) {
            (Action::New, _) => {
                let attributes = Attributes::usual(ValueType::default());
                edit(
                    "New class word",
                    Class { word: register.query().into(), attributes, ..Class::default() },
                    cx,
                );
            }
            (Action::Change, Some(class)) => edit("Change a class's defaults", class, cx),
            (Action::Remove, Some(Class { word, .. })) => {
                let (what, said) =
                    (format!("the class {word}"), format!("{word} is no longer a class word."));
                confirm_removal(
                    what,
                    move |workspace| workspace.remove_class(word.parse()?).map(|_| said),
                    |_| {},
                    cx,
                );
            }
            _ => return Tab::Classes.act(action, cx),
        }
        true
    }
}

fn edit(title: &str, Class { word, code, description, attributes }: Class, cx: &mut Context) {
    let form = Form::for_change(title, |form| {
        let change = SetClass {
            word: form.required("Class word")?,
            code: form.typed("Class code").filter(|code| !code.is_empty()).map(Name::from),
            amendment: definition::amendment(form)?,
        };
        Ok(move |workspace: &Workspace| {
            Ok(format!("Set the class {}.", workspace.set_class(change)?.word))
        })
    })
    .field("Class word", &word, "Its defaults go to the elements proposed from now on.")
    .field(
        "Class code",
        &code,
        "Shared by class words of one kind. Empty is the word itself.",
    );
    let mut old = Definition::from(attributes);
    old.meaning.description = description;
    cx.open(definition::editing(form, Of::Class, EXAMPLE.into(), old));
}
