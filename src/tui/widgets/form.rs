//! Labelled fields to fill in.

use std::rc::Rc;
use std::str::FromStr;

use ratatui::layout::Rect;

use super::{Field, scrolled};
use crate::model::{Error, Result};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, take_left, take_top, width, wrap};

const WIDTH: usize = 70;

enum Value {
    Text(Box<Field>),
    OneOf { options: Vec<String>, chosen: usize },
}

struct Entry {
    label: &'static str,
    help: &'static str,
    value: Value,
}

type Submit = Rc<dyn Fn(&Form, &mut Context) -> Result<()>>;

pub struct Form {
    title: String,
    facts: Vec<Row>,
    entries: Vec<Entry>,
    focus: usize,
    top: usize,
    submit: Submit,
}

impl Form {
    /// `submit` closes the form itself, at once or from a job, so that an error leaves all that
    /// was typed in place.
    pub fn new(
        title: impl Into<String>,
        submit: impl Fn(&Self, &mut Context) -> Result<()> + 'static,
    ) -> Self {
        let (facts, entries) = Default::default();
        Self { title: title.into(), facts, entries, focus: 0, top: 0, submit: Rc::new(submit) }
    }

    /// A line above the fields.
    pub fn fact(mut self, fact: Row) -> Self {
        self.facts.push(fact);
        self
    }

    pub fn field(mut self, label: &'static str, text: &str, help: &'static str) -> Self {
        self.entries.push(Entry { label, help, value: Value::Text(Box::new(Field::new(text))) });
        self
    }

    pub fn one_of<T: ToString + PartialEq>(
        mut self,
        label: &'static str,
        all: &[T],
        now: &T,
    ) -> Self {
        let chosen = all.iter().position(|option| option == now).unwrap_or(0);
        let value = Value::OneOf { options: all.iter().map(T::to_string).collect(), chosen };
        self.entries.push(Entry {
            label,
            help: "Left, Right or a first letter changes it.",
            value,
        });
        self
    }

    /// What the field with this label holds.
    pub fn text(&self, label: &str) -> &str {
        self.entries
            .iter()
            .find(|entry| entry.label == label)
            .map_or("", |entry| entry.value.text())
    }

    /// `None` for an empty field.
    pub fn parse<T: FromStr>(&self, label: &str) -> Result<Option<T>> {
        let text = Some(self.text(label).trim()).filter(|text| !text.is_empty());
        let invalid = |text| Error::invalid(format!("'{text}' will not do for {label}"));
        text.map(|text| text.parse().map_err(|_| invalid(text))).transpose()
    }

    fn focused(&mut self) -> Option<&mut Value> {
        self.entries.get_mut(self.focus).map(|entry| &mut entry.value)
    }
}

impl Value {
    fn text(&self) -> &str {
        match self {
            Self::Text(field) => field.text(),
            Self::OneOf { options, chosen } => options.get(*chosen).map_or("", String::as_str),
        }
    }

    fn act(&mut self, action: Action) -> bool {
        match (self, action) {
            (Self::Text(field), _) => return field.act(action),
            (Self::OneOf { options, chosen }, Action::Left | Action::Right) => {
                *chosen = around(*chosen, options.len(), action == Action::Right);
            }
            _ => return false,
        }
        true
    }

    fn insert(&mut self, text: &str) {
        match self {
            Self::Text(field) => field.insert(text),
            Self::OneOf { options, chosen } => {
                let mut next = (*chosen + 1..options.len()).chain(0..*chosen);
                let fits = |index: &usize| text == " " || options[*index].starts_with(text);
                *chosen = next.find(fits).unwrap_or(*chosen);
            }
        }
    }

    fn draw(&self, area: Rect, canvas: &mut Canvas, has_focus: bool) {
        match self {
            Self::Text(field) if has_focus => field.draw(area, canvas, ""),
            Self::Text(field) => canvas.row(area, &Row::of(Role::Text, field.text())),
            Self::OneOf { .. } => {
                let role = if has_focus { Role::Selected } else { Role::Text };
                return canvas.row(area, &Row::of(role, format!("< {} >", self.text())));
            }
        }
        canvas.tint(area, Role::Field);
    }
}

fn around(index: usize, count: usize, forward: bool) -> usize {
    (index + if forward { 1 } else { count.saturating_sub(1) }) % count.max(1)
}

impl Layer for Form {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Form, Scope::Text, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Accept => (self.submit)(self, cx).unwrap_or_else(|error| cx.abandon(&error)),
            Action::NextField | Action::PreviousField => {
                self.focus = around(self.focus, self.entries.len(), action == Action::NextField);
            }
            _ => return self.focused().is_some_and(|value| value.act(action)),
        }
        true
    }

    fn insert(&mut self, text: &str, _: &mut Context) {
        self.focused().into_iter().for_each(|value| value.insert(text));
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, _: &Context) {
        let above = self.facts.len() + usize::from(!self.facts.is_empty());
        let mut inner = canvas.dialog(area, &self.title, WIDTH, above + self.entries.len() + 2);
        canvas.rows(take_top(&mut inner, above), &self.facts);
        let help = self.entries.get(self.focus).map_or("", |entry| entry.help);
        let help = wrap(help, inner.width.into()).into_iter().map(|line| Row::of(Role::Dim, line));
        let (help, mut below) = (Vec::from_iter(help), take_bottom(&mut inner, 2));
        canvas.rows(take_bottom(&mut below, help.len()), &help);
        let labels = self.entries.iter().map(|entry| width(entry.label)).max().unwrap_or(0) + 4;
        self.top = scrolled(self.top, self.focus, inner.height.into(), 1)
            .min(self.entries.len().saturating_sub(inner.height.into()));
        for (mut line, (index, entry)) in
            inner.rows().zip(self.entries.iter().enumerate().skip(self.top))
        {
            let (role, pointer) =
                if index == self.focus { (Role::Heading, '>') } else { (Role::Text, ' ') };
            canvas.row(
                take_left(&mut line, labels),
                &Row::of(role, format!("{pointer} {}", entry.label)),
            );
            entry.value.draw(line, canvas, index == self.focus);
        }
    }
}
