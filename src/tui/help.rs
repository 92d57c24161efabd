//! Finding one's way: the keys of the current place, the command palette, and the themes.

use super::context::Context;
use super::keys::{Action, Scope};
use super::screen::{Role, Row, Theme};
use super::widgets::{Choice, Menu, Pager, Picker};
use crate::model::Error;
use crate::workspace::session;

const REBINDING: [&str; 2] = [
    "In ~/.config/ndd/workbench.toml, under a place's heading, write a line like",
    "hot-key = [\"f12\", \"ctrl-x h\"]. The actions above are called, in order:",
];

/// A wrong line in the user's keys or theme stops nothing but itself.
pub fn tell_of_ignored(problems: &[Error], cx: &mut Context) {
    match problems {
        [] => {}
        [only] => cx.warn(format!("Ignored {only}")),
        [first, rest @ ..] => cx.warn(format!("Ignored {} more after {first}", rest.len())),
    }
}

pub fn show_keys(scopes: &[Scope], cx: &mut Context) {
    let mut rows = Vec::new();
    for scope in scopes {
        rows.push(Row::of(Role::Heading, scope.title()));
        for binding in cx.keymap.bindings(&[*scope]) {
            let keys = cx.keymap.usable_keys(scopes, binding).join(", ");
            rows.push(Row::of(Role::Key, format!("  {keys:<28} ")).and(Role::Text, binding.help));
        }
        rows.push(Row::default());
    }
    rows.push(Row::of(Role::Heading, "Your own keys"));
    rows.extend(REBINDING.map(|line| Row::of(Role::Text, format!("  {line}"))));
    for scope in scopes {
        let names = Vec::from_iter(cx.keymap.bindings(&[*scope]).map(|it| it.action.as_str()));
        let lead = Row::of(Role::Key, format!("  [keys.{scope}] ")).padded(19);
        rows.extend(Row::of(Role::Dim, names.join(" ")).hang(&lead, 77));
    }
    cx.open(Pager::new("Help", rows));
}

pub fn show_palette(scopes: &[Scope], cx: &mut Context) {
    let commands = cx.keymap.bindings(scopes).filter(|binding| {
        !matches!(binding.scope, Scope::Movement | Scope::Letters | Scope::Text)
            && binding.action != Action::Palette
    });
    let choices = commands.map(|binding| {
        Choice::new(binding.help, binding.action).note(cx.keymap.label(scopes, binding.action))
    });
    let palette = Picker::new("Commands", choices.collect(), |cx, action| cx.perform(action));
    cx.open(palette);
}

/// The actions of a place as a menu, each on the letter of its key, for terminals with no Alt.
pub fn offer_actions(title: String, scopes: &[Scope], cx: &mut Context) {
    let actions = cx.keymap.bindings(scopes).filter(|binding| binding.action != Action::Accept);
    let menu = actions.fold(Menu::new(title), |menu, binding| {
        let (action, key) = (binding.action, cx.keymap.label(scopes, binding.action));
        let letter = key.chars().last().unwrap_or(' ');
        menu.deed(letter, binding.help, move |cx| cx.perform(action))
    });
    cx.open(menu);
}

pub fn choose_theme(cx: &mut Context) {
    let apply = |cx: &mut Context, name: String| {
        let load = move |_: &_, _: &_| {
            let mut problems = Vec::new();
            Ok((Theme::named(&name, &mut problems)?, problems, session::remember_theme(&name)))
        };
        cx.work("Loading the theme", load, |cx, (theme, problems, remembered)| {
            cx.theme = theme;
            tell_of_ignored(&problems, cx);
            remembered.unwrap_or_else(|failure| cx.report(&failure));
        });
    };
    cx.work(
        "Listing themes",
        |_, _| Ok(Theme::names()),
        move |cx, names| {
            let choices = names.into_iter().map(|name| Choice::new(name.clone(), name));
            cx.open(Picker::new("Theme", choices.collect(), apply));
        },
    );
}
