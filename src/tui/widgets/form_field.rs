//! One field of a form: text, or one of a few values.

use ratatui::layout::Rect;

use super::Field;
use crate::tui::keys::Action;
use crate::tui::screen::{Canvas, Role, Row, width};

enum Value {
    Text(Box<Field>),
    OneOf { options: Vec<String>, chosen: usize },
}

pub struct FormField {
    pub(super) label: String,
    pub(super) help: String,
    pub(super) is_touched: bool,
    /// Its text was just arrived at, and typing replaces it.
    is_selected: bool,
    value: Value,
}

impl FormField {
    pub fn text(label: impl Into<String>, text: &str, help: impl Into<String>) -> Self {
        let value = Value::Text(Box::new(Field::new(text)));
        Self {
            label: label.into(),
            help: help.into(),
            is_touched: false,
            is_selected: false,
            value,
        }
    }

    pub fn one_of(label: &str, options: Vec<String>, now: &str) -> Self {
        let help = "Left, Right or a first letter changes it.".to_owned();
        let value = Value::OneOf { options, chosen: 0 };
        let mut field =
            Self { label: label.to_owned(), help, is_touched: false, is_selected: false, value };
        field.set(now);
        field
    }

    pub(super) fn value(&self) -> &str {
        match &self.value {
            Value::Text(field) => field.text(),
            Value::OneOf { options, chosen } => options.get(*chosen).map_or("", String::as_str),
        }
    }

    pub(super) fn set(&mut self, text: &str) {
        match &mut self.value {
            Value::Text(field) if field.text() == text => {}
            Value::Text(field) => **field = Field::new(text),
            Value::OneOf { options, chosen } => {
                *chosen = options.iter().position(|option| option == text).unwrap_or(0);
            }
        }
    }

    pub(super) fn select(&mut self) {
        self.is_selected = true;
    }

    pub(super) fn act(&mut self, action: Action) -> bool {
        self.is_selected = false;
        match (&mut self.value, action) {
            (Value::Text(field), _) => return field.act(action),
            (Value::OneOf { options, chosen }, Action::Left | Action::Right) => {
                *chosen = around(*chosen, options.len(), action == Action::Right);
            }
            _ => return false,
        }
        true
    }

    /// `false` when no value begins so.
    pub(super) fn insert(&mut self, text: &str) -> bool {
        match &mut self.value {
            Value::Text(field) if std::mem::take(&mut self.is_selected) => {
                **field = Field::new(text)
            }
            Value::Text(field) => field.insert(text),
            Value::OneOf { options, chosen } => {
                let (mut next, text) =
                    ((*chosen + 1..options.len()).chain(0..*chosen), text.to_lowercase());
                let fits = |index: &usize| {
                    text == " " || options[*index].to_lowercase().starts_with(&text)
                };
                let Some(found) = next.find(fits) else { return false };
                *chosen = found;
            }
        }
        true
    }

    pub(super) fn draw(&self, area: Rect, canvas: &mut Canvas, has_focus: bool) {
        match &self.value {
            Value::Text(field) if has_focus => field.draw(area, canvas, ""),
            Value::Text(field) => canvas.row(area, &Row::of(Role::Text, field.text())),
            Value::OneOf { .. } => {
                let role = if has_focus { Role::Selected } else { Role::Text };
                return canvas.row(area, &Row::of(role, format!("< {} >", self.value())));
            }
        }
        canvas.tint(area, Role::Field);
        if has_focus && self.is_selected {
            let width = width(self.value()).min(area.width.into()) as u16;
            canvas.tint(Rect { width, ..area }, Role::Selection);
        }
    }
}

pub(super) fn around(index: usize, count: usize, forward: bool) -> usize {
    (index + if forward { 1 } else { count.saturating_sub(1) }) % count.max(1)
}
