//! How each meaning looks.

use std::collections::BTreeMap;
use std::env;
use std::path::Path;
use std::sync::Arc;

use ratatui::style::{Color, Modifier, Style};

use crate::model::{DirectoryClass, Error, Result, Severity, keyword_enum};
use crate::workspace::session::{self, Setting};

const BUILT_IN: &[(&str, &str)] = &[
    ("dark", include_str!("../../../themes/dark.toml")),
    ("light", include_str!("../../../themes/light.toml")),
    ("high-contrast", include_str!("../../../themes/high-contrast.toml")),
    ("3270", include_str!("../../../themes/3270.toml")),
    ("monochrome", include_str!("../../../themes/monochrome.toml")),
];

const USUAL: &str = "dark";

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
fn style_of(text: &str) -> Result<Style> {
    let text = text.to_lowercase();
    let (mut style, mut words) = (Style::new(), text.split_whitespace());
    while let Some(word) = words.next() {
        style = match Modifier::from_name(&word.to_uppercase()) {
            Some(modifier) => style.add_modifier(modifier),
            None if word == "default" => style,
            None if word == "on" => style.bg(colour(words.next().unwrap_or_default())?),
            None => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

fn role_and_style(setting: &Setting) -> Result<(Role, Style)> {
    let role = setting.name.strip_prefix("styles.").ok_or_else(|| {
        Error::not_one_of(
            &setting.name,
            "a setting of a theme",
            ["inherits", "[styles]"].into_iter(),
        )
    })?;
    Ok((role.parse()?, style_of(setting.text()?)?))
}

fn built_in(name: &str) -> Result<Vec<Setting>> {
    let unknown = || Error::not_one_of(name, "a theme", BUILT_IN.iter().map(|(name, _)| *name));
    let (_, text) =
        BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
    session::settings_in(text.as_bytes().to_vec(), Path::new(name))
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

#[derive(Clone, Default)]
pub struct Theme {
    looks: Arc<BTreeMap<Role, Style>>,
}

impl Theme {
    /// `NDD_THEME` comes first, then `NO_COLOR`, then the user's stored choice.
    pub fn at_start(chosen: Option<&Setting>, problems: &mut Vec<Error>) -> Self {
        let set = |variable| env::var(variable).ok().filter(|value| !value.is_empty());
        let is_plain =
            set("NO_COLOR").is_some() || set("TERM").is_some_and(|it| it.starts_with("vt"));
        let mut in_file = Vec::new();
        let theme = match (set("NDD_THEME"), chosen.filter(|_| !is_plain)) {
            (Some(name), _) => Self::named(&name, &mut in_file)
                .map_err(|it| problems.push(it.at("NDD_THEME")))
                .ok(),
            (None, Some(chosen)) => {
                chosen.read(problems, |it| Self::named(it.text()?, &mut in_file))
            }
            (None, None) => None,
        };
        problems.append(&mut in_file);
        let usual = if is_plain { "monochrome" } else { USUAL };
        theme.unwrap_or_else(|| Self::named(usual, problems).unwrap_or_default())
    }

    /// The user's file of that name, laid over the built-in theme that it inherits or is named as.
    /// What is wrong in the file is left out, and added to `problems`.
    pub fn named(name: &str, problems: &mut Vec<Error>) -> Result<Self> {
        let own = session::own_theme(name).unwrap_or_else(|problem| {
            problems.push(problem);
            Some(Vec::new())
        });
        let namesake = built_in(name)
            .or_else(|unknown| own.as_ref().map_or(Err(unknown), |_| built_in(USUAL)))?;
        let (inherits, own): (Vec<_>, Vec<_>) =
            own.into_iter().flatten().partition(|it| it.name == "inherits");
        let base = inherits.first().and_then(|it| it.read(problems, |it| built_in(it.text()?)));
        let settings = base.unwrap_or(namesake).into_iter().chain(own);
        Ok(Self {
            looks: Arc::new(settings.filter_map(|it| it.read(problems, role_and_style)).collect()),
        })
    }

    pub fn names() -> Vec<String> {
        let mut own = session::own_theme_names();
        own.retain(|name| BUILT_IN.iter().all(|(known, _)| known != name));
        own.sort();
        BUILT_IN.iter().map(|(name, _)| name.to_string()).chain(own).collect()
    }

    pub fn style(&self, role: Role) -> Style {
        self.looks.get(&role).copied().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn built_in_themes_style_every_meaning_in_sixteen_colours() {
        for (name, _) in BUILT_IN {
            let styles = BTreeMap::from_iter(
                built_in(name).unwrap().iter().map(|it| role_and_style(it).unwrap()),
            );
            assert_eq!(Vec::from_iter(styles.keys().copied()), Role::ALL, "{name}");
            let mut colours = styles.values().flat_map(|style| [style.fg, style.bg]).flatten();
            assert!(colours.all(|colour| matches!(colour, Color::Indexed(..16))), "{name}");
        }
    }
}
