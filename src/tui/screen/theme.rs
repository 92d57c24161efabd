//! How each meaning looks.

use std::collections::BTreeMap;
use std::env;
use std::sync::Arc;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::model::{DirectoryClass, Error, Result, Severity, keyword_enum};
use crate::workspace::session::{self, ThemeFile};

const BUILT_IN: &[(&str, &str)] = &[
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    ("high-contrast", include_str!("../../../themes/high-contrast.toml")),
    ("3270", include_str!("../../../themes/3270.toml")),
    ("monochrome", include_str!("../../../themes/monochrome.toml")),
];

/// In the order of the terminal's palette.
const COLOURS: [&str; 8] = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

keyword_enum! {
    /// What a piece of the screen means.
    pub enum Role as "a meaning that a theme styles" {
        Text = "text",
        Dim = "dim",
        Heading = "heading",
        Title = "title",
        Status = "status",
        Border = "border",
        ActiveBorder = "border.active",
        Selected = "selected",
        SelectedInactive = "selected.inactive",
        Marked = "marked",
        Match = "match",
        Key = "key",
        Field = "field",
        Directory = "directory",
        Production = "class.production",
        OtherClass = "class.other",
        Good = "good",
        Error = "finding.error",
        Warning = "finding.warning",
        Info = "finding.info",
        Keyword = "syntax.keyword",
        Number = "syntax.number",
        Literal = "syntax.string",
        Comment = "syntax.comment",
        Margin = "syntax.margin",
        Control = "syntax.control",
        Selection = "editor.selection",
        Found = "editor.found",
        Added = "diff.added",
        Removed = "diff.removed",
    }
}

impl From<Severity> for Role {
    fn from(severity: Severity) -> Self {
        match severity {
            Severity::Error => Self::Error,
            Severity::Warning => Self::Warning,
            Severity::Info => Self::Info,
        }
    }
}

impl From<DirectoryClass> for Role {
    fn from(class: DirectoryClass) -> Self {
        if class == DirectoryClass::Production { Self::Production } else { Self::OtherClass }
    }
}

/// A style in words: `bold yellow on blue`.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Look(Style);

impl TryFrom<String> for Look {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        let (mut style, mut words) = (Style::new(), text.split_whitespace());
        while let Some(word) = words.next() {
            style = match Modifier::from_name(&word.to_uppercase()) {
                Some(modifier) => style.add_modifier(modifier),
                None if word == "default" => style,
                None if word == "on" => style.bg(colour(words.next().unwrap_or_default())?),
                None => style.fg(colour(word)?),
            };
        }
        Ok(Self(style))
    }
}

fn colour(word: &str) -> Result<Color> {
    let (name, first) = word.strip_prefix("bright-").map_or((word, 0), |name| (name, 8));
    let named = COLOURS.iter().zip(first..).find(|(known, _)| **known == name);
    let written = word.parse().ok().filter(|it| matches!(it, Color::Indexed(_) | Color::Rgb(..)));
    named.map(|(_, index)| Color::Indexed(index)).or(written).ok_or_else(|| {
        Error::invalid(format!("'{word}' is not a colour"))
            .hint("write it like red, bright-blue, 208 or #ff8700")
    })
}

#[derive(Clone)]
pub struct Theme {
    looks: Arc<BTreeMap<Role, Look>>,
}

impl Theme {
    /// `NDD_THEME` comes first, then `NO_COLOR`, then the user's stored choice.
    pub fn at_start(chosen: Option<String>) -> Result<Self> {
        let set = |variable| env::var(variable).ok().filter(|value| !value.is_empty());
        let is_plain =
            set("NO_COLOR").is_some() || set("TERM").is_some_and(|it| it.starts_with("vt"));
        let name = set("NDD_THEME").or(is_plain.then(|| "monochrome".into())).or(chosen);
        Self::named(name.as_deref().unwrap_or("dark"))
    }

    /// The user's file of that name, laid over the built-in theme that it inherits or is named as.
    pub fn named(name: &str) -> Result<Self> {
        let own: Option<ThemeFile<Role, Look>> = session::own_theme(name)?;
        let built_in = |name: &str| BUILT_IN.iter().find(|(known, _)| *known == name);
        let base = match &own {
            Some(ThemeFile { inherits: Some(base), .. }) => base,
            Some(_) if built_in(name).is_none() => "dark",
            _ => name,
        };
        let (_, text) = built_in(base).ok_or_else(|| {
            Error::not_one_of(base, "a theme", BUILT_IN.iter().map(|(name, _)| *name))
        })?;
        let mut file: ThemeFile<Role, Look> = toml::from_str(text).map_err(Error::failed)?;
        file.styles.extend(own.into_iter().flat_map(|own| own.styles));
        Ok(Self { looks: Arc::new(file.styles) })
    }

    pub fn names() -> Vec<String> {
        let mut own = session::own_theme_names();
        own.retain(|name| BUILT_IN.iter().all(|(known, _)| known != name));
        own.sort();
        BUILT_IN.iter().map(|(name, _)| name.to_string()).chain(own).collect()
    }

    pub fn style(&self, role: Role) -> Style {
        self.looks.get(&role).map(|look| look.0).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_themes_style_every_meaning_in_sixteen_colours() {
        for (name, text) in BUILT_IN {
            let file: ThemeFile<Role, Look> = toml::from_str(text).unwrap();
            assert_eq!(Vec::from_iter(file.styles.keys().copied()), Role::ALL, "{name}");
            let mut colours =
                file.styles.values().flat_map(|look| [look.0.fg, look.0.bg]).flatten();
            assert!(colours.all(|colour| matches!(colour, Color::Indexed(..16))), "{name}");
        }
    }
}
