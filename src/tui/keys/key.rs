//! One key with its modifiers, as a terminal sends it and as a user writes it.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::model::{Error, Result};

const NAMES: &[(&str, KeyCode)] = &[
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("BackTab", KeyCode::BackTab),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
];

const MODIFIERS: &[(&str, KeyModifiers)] = &[
    ("Ctrl-", KeyModifiers::CONTROL),
    ("Alt-", KeyModifiers::ALT),
    ("Shift-", KeyModifiers::SHIFT),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    code: KeyCode,
    modifiers: KeyModifiers,
}

impl Key {
    /// Keys that a terminal cannot tell apart are made equal.
    fn new(code: KeyCode, mut modifiers: KeyModifiers) -> Self {
        let is_shifted = modifiers.contains(KeyModifiers::SHIFT);
        let code = match code {
            KeyCode::Char(letter) if modifiers.contains(KeyModifiers::CONTROL) => {
                KeyCode::Char(match letter {
                    '4' => '\\',
                    '5' => ']',
                    '6' => '^',
                    '7' | '/' => '_',
                    _ => letter.to_ascii_lowercase(),
                })
            }
            KeyCode::Char(letter) if is_shifted => KeyCode::Char(letter.to_ascii_uppercase()),
            KeyCode::Tab if is_shifted => KeyCode::BackTab,
            _ => code,
        };
        if matches!(code, KeyCode::Char(_) | KeyCode::BackTab) {
            modifiers.remove(KeyModifiers::SHIFT);
        }
        Self { code, modifiers }
    }

    /// What it types.
    pub fn character(self) -> Option<char> {
        self.code.as_char().filter(|_| self.modifiers.is_empty())
    }
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        Self::new(event.code, event.modifiers)
    }
}

impl FromStr for Key {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (mut rest, mut modifiers) = (text, KeyModifiers::NONE);
        let starts = |rest: &str, name: &str| {
            rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        while let Some((name, modifier)) = MODIFIERS.iter().find(|(name, _)| starts(rest, name)) {
            (rest, modifiers) = (&rest[name.len()..], modifiers | *modifier);
        }
        let named = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(rest));
        let number = rest.strip_prefix(['f', 'F']).and_then(|number| number.parse().ok());
        let code = (named.map(|(_, code)| *code))
            .or(number.filter(|number| (1..=24).contains(number)).map(KeyCode::F))
            .or(rest.parse().ok().map(KeyCode::Char));
        code.map(|code| Self::new(code, modifiers)).ok_or_else(|| {
            Error::invalid(format!("'{text}' is not a key"))
                .hint("write it like f5, ctrl-t, alt-n, pagedown or x")
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut held = MODIFIERS.iter().filter(|(_, modifier)| self.modifiers.contains(*modifier));
        held.try_for_each(|(name, _)| f.write_str(name))?;
        match NAMES.iter().find(|(_, code)| *code == self.code) {
            Some((name, _)) => f.write_str(name),
            None => self.code.fmt(f),
        }
    }
}

/// Keys pressed one after another, written with spaces between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chord(pub Vec<Key>);

impl FromStr for Chord {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.trim().split(' ').map(str::parse).collect::<Result<_>>().map(Self)
    }
}

pub fn spell(keys: &[Key]) -> String {
    Vec::from_iter(keys.iter().map(Key::to_string)).join(" ")
}
