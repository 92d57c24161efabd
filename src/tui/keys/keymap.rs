//! The action table with the user's own keys in it.

use super::table::TABLE;
use super::{Action, Chord, Key, Scope, spell};
use crate::model::{Error, Result};
use crate::workspace::session::Setting;

pub struct Binding {
    pub scope: Scope,
    pub action: Action,
    pub help: &'static str,
    hint: &'static str,
    chords: Vec<Chord>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup {
    Action(Action),
    /// The start of a longer chord.
    Unfinished,
    Unbound,
}

pub struct Keymap {
    bindings: Vec<Binding>,
}

impl Keymap {
    /// The user's keys replace an action's own, and are taken from whatever else had them.
    pub fn new(own: &[Setting], problems: &mut Vec<Error>) -> Self {
        let mut bindings = Vec::new();
        for &(scope, entries) in TABLE {
            bindings.extend(entries.iter().map(|&(action, keys, hint, help)| {
                let chords = keys.split(", ").flat_map(str::parse::<Chord>).collect();
                Binding { scope, action, help, hint, chords }
            }));
        }
        let mut keymap = Self { bindings };
        let own = Vec::from_iter(
            own.iter().filter_map(|it| it.read(problems, |it| keymap.rebinding(it))),
        );
        for (index, chords) in &own {
            chords.iter().for_each(|chord| keymap.free(keymap.bindings[*index].scope, chord));
        }
        own.into_iter().for_each(|(index, chords)| keymap.bindings[index].chords = chords);
        keymap
    }

    /// A key for everywhere must be free everywhere; any other comes first in its own place.
    fn free(&mut self, scope: Scope, chord: &Chord) {
        let is_shared =
            matches!(scope, Scope::Global | Scope::Views | Scope::Movement | Scope::Text);
        for binding in self.bindings.iter_mut().filter(|it| is_shared || it.scope == scope) {
            binding
                .chords
                .retain(|old| !old.0.starts_with(&chord.0) && !chord.0.starts_with(&old.0));
        }
    }

    /// The index of the binding that `keys.SCOPE.ACTION` names, and its new keys.
    fn rebinding(&self, setting: &Setting) -> Result<(usize, Vec<Chord>)> {
        let named = setting.name.strip_prefix("keys.").and_then(|rest| rest.split_once('.'));
        let (scope, action) = named.ok_or_else(|| {
            Error::not_one_of(&setting.name, "a setting", ["theme", "[keys.PLACE]"].into_iter())
        })?;
        let scope: Scope = scope.parse()?;
        let index =
            self.bindings.iter().position(|it| it.scope == scope && it.action.as_str() == action);
        let index = index.ok_or_else(|| {
            Error::invalid(format!("'{action}' is not an action of [keys.{scope}]"))
                .hint("the help of each place ends with their names")
        })?;
        Ok((index, setting.texts()?.iter().map(|keys| keys.parse()).collect::<Result<_>>()?))
    }

    /// In the order of the scopes.
    pub fn bindings<'a>(&'a self, scopes: &'a [Scope]) -> impl Iterator<Item = &'a Binding> {
        scopes.iter().flat_map(|scope| self.bindings.iter().filter(|it| it.scope == *scope))
    }

    pub fn look_up(&self, scopes: &[Scope], keys: &[Key]) -> Lookup {
        let lookup = |binding: &Binding| {
            let chord = binding.chords.iter().find(|chord| chord.0.starts_with(keys))?;
            Some(if chord.0 == keys { Lookup::Action(binding.action) } else { Lookup::Unfinished })
        };
        self.bindings(scopes).find_map(lookup).unwrap_or(Lookup::Unbound)
    }

    /// A binding's keys, without those that an earlier scope has for something else.
    pub fn usable_keys(&self, scopes: &[Scope], binding: &Binding) -> Vec<String> {
        let works =
            |chord: &&Chord| self.look_up(scopes, &chord.0) == Lookup::Action(binding.action);
        binding.chords.iter().filter(works).map(|chord| spell(&chord.0)).collect()
    }

    /// The key to name to the user for an action.
    pub fn label(&self, scopes: &[Scope], action: Action) -> String {
        let bindings = self.bindings(scopes).filter(|binding| binding.action == action);
        bindings.flat_map(|binding| self.usable_keys(scopes, binding)).next().unwrap_or_default()
    }

    /// Keys and what they do: help first and the way out last, or the ways to finish a begun chord.
    pub fn hints(
        &self,
        scopes: &[Scope],
        pressing: &[Action],
        begun: &[Key],
    ) -> Vec<(String, &'static str)> {
        if !begun.is_empty() {
            let ending = |binding: &Binding| {
                let rest = binding.chords.iter().find_map(|chord| chord.0.strip_prefix(begun))?;
                Some((spell(rest), binding.action.as_str()))
            };
            return self.bindings(scopes).filter_map(ending).collect();
        }
        let mut hinted: Vec<&Binding> = Vec::new();
        for binding in self.bindings(scopes).filter(|binding| !binding.hint.is_empty()) {
            if hinted.iter().all(|other| other.hint != binding.hint) {
                hinted.push(binding);
            }
        }
        // In the browser there is nothing to go back to; elsewhere that is the way out.
        let needless = if scopes.contains(&Scope::Browser) { Action::Back } else { Action::Quit };
        let is_dialog = matches!(scopes, [Scope::Picker | Scope::Form | Scope::Prompt, ..]);
        hinted.retain(|binding| match binding.action {
            Action::Palette => !is_dialog,
            Action::Audit => !scopes.contains(&Scope::Audit),
            Action::HotKey => !scopes.contains(&Scope::Tabs),
            action => action != needless,
        });
        let first = [&[Action::Help, Action::NextTab], pressing].concat();
        let rank = |action| match action {
            Action::Palette => first.len() + 1,
            Action::Back | Action::Quit => first.len() + 2,
            _ => first.iter().position(|it| *it == action).unwrap_or(first.len()),
        };
        hinted.sort_by_key(|binding| rank(binding.action));
        let hint = |binding: &Binding| {
            Some((self.usable_keys(scopes, binding).into_iter().next()?, binding.hint))
        };
        hinted.into_iter().filter_map(hint).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_action_has_keys_of_its_own() {
        let keymap = Keymap::new(&[], &mut Vec::new());
        let listed = TABLE.iter().flat_map(|(_, entries)| *entries);
        for ((_, keys, ..), binding) in listed.zip(&keymap.bindings) {
            assert_eq!(keys.split(", ").count(), binding.chords.len(), "{keys}");
        }
        for action in Action::ALL {
            assert!(keymap.bindings.iter().any(|binding| binding.action == *action), "{action}");
        }
        for binding in &keymap.bindings {
            let usable = keymap.usable_keys(&[binding.scope], binding);
            assert_eq!(usable.len(), binding.chords.len(), "{} {}", binding.scope, binding.action);
            let is_function_key = |key: &String| key.starts_with('F') && key.len() > 1;
            assert!(!usable.iter().all(is_function_key), "{} has no twin", binding.action);
        }
    }

    #[test]
    fn the_manual_has_the_keys_of_the_main_places() {
        let (keymap, manual) =
            (Keymap::new(&[], &mut Vec::new()), include_str!("../../../docs/workbench.md"));
        let row = |Binding { scope, action, help, chords, .. }: &Binding| {
            let keys = Vec::from_iter(chords.iter().map(|chord| format!("`{}`", spell(&chord.0))));
            format!("| {} | {help} | `{scope}.{action}` |", keys.join(" "))
        };
        let main = [Scope::Global, Scope::Views, Scope::Browser, Scope::Editor, Scope::Audit];
        let expected = Vec::from_iter(keymap.bindings(&main).map(row)).join("\n");
        let (_, keys) = manual.split_once("\n## Keys\n").unwrap();
        let found = Vec::from_iter(keys.lines().filter(|line| line.starts_with("| `"))).join("\n");
        assert!(found == expected, "docs/workbench.md should have:\n{expected}");
    }
}
