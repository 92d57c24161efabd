//! Marks on items, files and directories.

use super::Tab;
use crate::model::{Conformance, IfdPath, Name, Progress, Result, Waiver, when};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Form, Kind, Listing, Register, Sheet};
use crate::workspace::Workspace;

#[derive(Clone)]
pub struct Waivers;

impl Kind for Waivers {
    type Item = Waiver;
    const SCOPES: &'static [Scope] =
        &[Scope::Waivers, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "There are no waivers. Waive a file or a directory in the \
                                      browser, and an item in the audit or with the hot key.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Waivers.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Waiver>>> {
        let listing = |waiver: Waiver| {
            Listing::new(what(&waiver.path, waiver.item.as_ref()), "", waiver.clone())
                .note(Role::Info, waiver.conformance)
        };
        Ok(workspace.waivers()?.into_iter().map(listing).collect())
    }

    fn detail(&self, waiver: &Waiver, _: &Workspace, _: &Progress) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        sheet.fact("mark", waiver.conformance);
        sheet.fact("reason", &waiver.reason);
        sheet.fact("marked", format!("by {} on {}", waiver.by, when(waiver.at)));
        Ok(sheet)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected().cloned()) {
            (Action::Change, Some(old)) => ask(vec![old.path], old.item, old.conformance, cx),
            (Action::Remove, Some(old)) => {
                ask(vec![old.path], old.item, Conformance::Mandatory, cx)
            }
            _ => return Tab::Waivers.act(action, cx),
        }
        true
    }
}

fn what(place: &IfdPath, item: Option<&Name>) -> String {
    item.map_or_else(|| format!("all of {place}"), |item| format!("{item} in {place}"))
}

/// With no item, the files or directories as a whole.
pub fn waive(places: Vec<IfdPath>, item: Option<Name>, cx: &mut Context) {
    ask(places, item, Conformance::Grandfathered, cx);
}

fn ask(places: Vec<IfdPath>, item: Option<Name>, mark: Conformance, cx: &mut Context) {
    let what = match &places[..] {
        [] => return,
        [place] => what(place, item.as_ref()),
        all => format!("all of the {} marked", all.len()),
    };
    let form = Form::for_change(format!("Mark {what}"), move |form| {
        let (mark, reason): (Conformance, String) =
            (form.required("Mark")?, form.required("Reason")?);
        let (places, item, said) =
            (places.clone(), item.clone(), format!("Marked {what} as {mark}."));
        Ok(move |workspace: &Workspace| {
            for place in &places {
                workspace.waive(
                    &workspace.on_disk(place)?,
                    item.as_deref(),
                    mark,
                    reason.clone(),
                )?;
            }
            Ok(said)
        })
    })
    .field("Reason", "", "The audit shows it beside each item.")
    .one_of("Mark", Conformance::ALL, &mark);
    cx.open(form);
}
