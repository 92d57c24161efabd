//! Logical data groups, their keys and their members.

use super::{ElementPage, Errand, Search, Tab, confirm_removal, generate, items, listed};
use crate::model::{ElementName, Group, Progress, Result, counted};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Choice, Form, Kind, Listing, Picker, Register, Sheet, Subject};
use crate::workspace::Workspace;
use crate::workspace::dictionary::{EditGroup, GroupDetails, GroupSummary, Member};

#[derive(Clone)]
pub struct Groups;

impl Kind for Groups {
    type Item = GroupPage;
    const SCOPES: &'static [Scope] =
        &[Scope::Groups, Scope::Tabs, Scope::Movement, Scope::Text, Scope::Views, Scope::Global];
    const WHEN_EMPTY: &'static str = "There are no groups.";

    fn title(&self) -> String {
        "Dictionary".to_owned()
    }

    fn caption(&self) -> Row {
        Tab::Groups.strip()
    }

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<GroupPage>>> {
        let listing = |GroupSummary { group: Group { name, description, .. }, .. }| {
            Listing::new(&name, description, GroupPage(name.clone()))
        };
        Ok(workspace.groups()?.into_iter().map(listing).collect())
    }

    fn detail(
        &self,
        group: &GroupPage,
        workspace: &Workspace,
        progress: &Progress,
    ) -> Result<Sheet> {
        Ok(group.read(workspace, progress)?.1)
    }

    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool {
        match (action, register.selected().cloned()) {
            (Action::New, _) => edit(register.query(), None, cx),
            (Action::Accept, Some(group)) => group.open(cx),
            (Action::Generate, Some(GroupPage(name))) => generate::from_group(name, cx),
            _ => return Tab::Groups.act(action, cx),
        }
        true
    }
}

#[derive(Clone)]
pub struct GroupPage(pub String);

impl Subject for GroupPage {
    type Facts = GroupDetails;
    const SCOPES: &'static [Scope] =
        &[Scope::Group, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global];
    const FOLLOWS_CHANGES: bool = true;

    fn title(&self) -> String {
        format!("Group {}", self.0)
    }

    fn read(&self, workspace: &Workspace, _: &Progress) -> Result<(GroupDetails, Sheet)> {
        let (group, mut sheet) = (workspace.group(&self.0)?, Sheet::default());
        sheet.fact("description", &group.description);
        sheet.fact("prime words", listed(&group.prime_words));
        sheet.fact("key", listed(&group.key));
        sheet.fact("other keys", keys(&group.alternate_keys));
        sheet.heading(counted(group.members.len(), "member"));
        sheet.list(&group.members, |sheet, Member { element, occurs }| {
            let times = if *occurs > 1 { format!(", {occurs} times") } else { String::new() };
            let row = Row::of(Role::Text, format!("{} ", element.name)).padded(36);
            let page = ElementPage(element.name.clone());
            let row = row.and(Role::Info, element.definition.attributes.summary() + &times);
            sheet.link(row, move |cx| page.clone().open(cx));
        });
        Ok((group, sheet))
    }

    fn act(&self, group: &GroupDetails, action: Action, cx: &mut Context) -> bool {
        let name = group.name.clone();
        match action {
            Action::Generate => generate::from_group(name, cx),
            Action::Change => edit(&name, Some(group), cx),
            Action::Add => {
                let title = format!("for a member of {name}");
                cx.open(Search::choose(
                    "",
                    Errand::new(title, |cx, member| add(name, member.name, cx)),
                ));
            }
            Action::Drop => {
                let names = group.members.iter().map(|member| member.element.name.to_string());
                let choices = names.map(|member| Choice::new(member.clone(), member)).collect();
                cx.open(Picker::new("Take out of the group", choices, |cx, member| {
                    let edit = EditGroup { name, drop: vec![member], ..EditGroup::default() };
                    cx.change("Taking it out", |workspace| store(workspace, edit), |_| {});
                }));
            }
            Action::Remove => {
                let what = format!("the group {name}");
                let said = format!("Removed {what}.");
                confirm_removal(
                    what,
                    |workspace| workspace.remove_group(name).map(|()| said),
                    Self::close,
                    cx,
                );
            }
            _ => return false,
        }
        true
    }
}

fn keys(keys: &[Vec<ElementName>]) -> String {
    Vec::from_iter(keys.iter().map(listed)).join("; ")
}

fn store(workspace: &Workspace, edit: EditGroup) -> Result<String> {
    let group = workspace.edit_group(edit)?;
    Ok(format!("The group {} has {}.", group.name, counted(group.members.len(), "member")))
}

fn edit(name: &str, old: Option<&GroupDetails>, cx: &mut Context) {
    let (title, known) = (
        old.map_or("New group".to_owned(), |_| format!("Change {name}")),
        old.map(|it| it.name.clone()),
    );
    let form = Form::for_change(title, move |form| {
        let alternate_keys =
            |text: &str| text.split(';').map(items).filter(|key| !key.is_empty()).collect();
        let edit = EditGroup {
            name: known.clone().map_or_else(|| form.required("Name"), Ok)?,
            description: form.typed("Description").map(str::to_owned),
            key: form.typed("Key").map(items),
            alternate_keys: form.typed("Other keys").map(alternate_keys),
            first: items(form.text("First members")),
            ..EditGroup::default()
        };
        Ok(move |workspace: &Workspace| store(workspace, edit))
    });
    let text = |of: fn(&GroupDetails) -> String| old.map(of).unwrap_or_default();
    let form =
        if old.is_none() { form.field("Name", name, "In words, as: mailing label") } else { form }
            .field(
                "Description",
                &text(|it| it.description.clone()),
                "What one occurrence of it is.",
            )
            .field(
                "Key",
                &text(|it| listed(&it.key)),
                "The elements that identify one occurrence, with commas.",
            )
            .field(
                "Other keys",
                &text(|it| keys(&it.alternate_keys)),
                "Further keys, with semicolons between them.",
            )
            .field(
                "First members",
                "",
                "The members that come first in a record, in order, with commas.",
            );
    cx.open(form);
}

fn add(group: String, member: ElementName, cx: &mut Context) {
    let form = Form::for_change(format!("{member} in {group}"), move |form| {
        let add = vec![(member.to_string(), form.parse("Occurs")?)];
        let edit = EditGroup { name: group.clone(), add, ..EditGroup::default() };
        Ok(move |workspace: &Workspace| store(workspace, edit))
    });
    cx.open(form.field("Occurs", "", "More than 1 makes it multi-valued."));
}
