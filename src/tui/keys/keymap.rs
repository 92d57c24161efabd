//! The action table with the user's own keys in it.

use std::collections::BTreeMap;

use super::table::TABLE;
use super::{Action, Chord, Key, Scope, spell};
use crate::model::{Error, Result};

/// The `[keys.SCOPE]` tables of `workbench.toml`.
pub type OwnKeys = BTreeMap<Scope, BTreeMap<Action, Vec<Chord>>>;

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
    pub fn new(own: OwnKeys) -> Result<Self> {
        let mut bindings = Vec::new();
        for &(scope, entries) in TABLE {
            for &(action, keys, hint, help) in entries {
                let chords = keys.split(", ").map(|keys| Chord::try_from(keys.to_owned()));
                bindings.push(Binding {
                    scope,
                    action,
                    help,
                    hint,
                    chords: chords.collect::<Result<_>>()?,
                });
            }
        }
        let mut keymap = Self { bindings };
        for (scope, actions) in &own {
            actions.values().flatten().for_each(|chord| keymap.free(*scope, chord));
        }
        for (scope, actions) in own {
            for (action, chords) in actions {
                keymap.binding_mut(scope, action)?.chords = chords;
            }
        }
        Ok(keymap)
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

    fn binding_mut(&mut self, scope: Scope, action: Action) -> Result<&mut Binding> {
        let scopes = [scope];
        let actions = self.bindings(&scopes).map(|binding| binding.action.as_str());
        let unknown = Error::not_one_of(action.as_str(), &format!("in [keys.{scope}]"), actions);
        let found = self.bindings.iter_mut().find(|it| (it.scope, it.action) == (scope, action));
        found.ok_or_else(|| unknown.at("workbench.toml"))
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

    /// Keys and what they do: help first and quit last, or the ways to finish a begun chord.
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
        let way_out = if scopes.contains(&Scope::Browser) { Action::Quit } else { Action::Back };
        let first = [&[Action::Help, Action::NextTab], pressing].concat();
        let rank = |action| first.iter().position(|it| *it == action).unwrap_or(first.len());
        hinted.sort_by_key(|binding| (rank(binding.action), binding.action == way_out));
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
        let keymap = Keymap::new(OwnKeys::new()).unwrap();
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
}
