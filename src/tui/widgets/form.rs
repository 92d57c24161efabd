//! Labelled fields to fill in.

use std::rc::Rc;
use std::str::FromStr;

use ratatui::layout::Rect;

use super::form_field::{FormField, around};
use super::{Sheet, scrolled};
use crate::model::{Error, Result};
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, take_left, take_top, width};
use crate::workspace::Workspace;

const WIDTH: usize = 76;
const WIDEST_LABEL: usize = 26;
/// The texts around the fields give way to this many of them.
const FEWEST_FIELDS: usize = 4;

type Submit = Rc<dyn Fn(&Form, &mut Context) -> Result<()>>;
type Watch = Rc<dyn Fn(&mut Form, &mut Context)>;

pub struct Form {
    title: String,
    pub above: Sheet,
    /// What would come of the form as it stands.
    pub preview: Sheet,
    preview_rows: usize,
    /// Why it would be refused. It stands in the place of the field's help.
    pub objection: Option<Error>,
    fields: Vec<FormField>,
    focus: usize,
    top: usize,
    submit: Submit,
    watch: Option<Watch>,
}

impl Form {
    /// `submit` closes the form itself, at once or from a job, so that an error leaves all that
    /// was typed in place.
    pub fn new(
        title: impl Into<String>,
        submit: impl Fn(&Self, &mut Context) -> Result<()> + 'static,
    ) -> Self {
        let (above, preview, fields, preview_rows, focus, top, objection) = Default::default();
        let (title, submit) = (title.into(), Rc::new(submit));
        Self {
            title,
            above,
            preview,
            preview_rows,
            objection,
            fields,
            focus,
            top,
            submit,
            watch: None,
        }
    }

    /// A form that changes shared state. `prepare` reads it, and gives the work, which says what
    /// was done.
    pub fn for_change<W: FnOnce(&Workspace) -> Result<String> + Send + 'static>(
        title: impl Into<String>,
        prepare: impl Fn(&Self) -> Result<W> + 'static,
    ) -> Self {
        Self::new(title, move |form, cx| {
            cx.change(&form.title, prepare(form)?, Context::close);
            Ok(())
        })
    }

    /// A paragraph above the fields.
    pub fn about(mut self, text: impl std::fmt::Display) -> Self {
        self.above.text(Role::Text, text);
        self
    }

    pub fn field(self, label: &str, text: &str, help: &str) -> Self {
        self.with(FormField::text(label, text, help))
    }

    pub fn one_of<T: ToString>(self, label: &str, all: &[T], now: &T) -> Self {
        self.with(FormField::one_of(
            label,
            all.iter().map(T::to_string).collect(),
            &now.to_string(),
        ))
    }

    pub fn with(mut self, field: FormField) -> Self {
        self.fields.push(field);
        self
    }

    /// `watch` is called at the start and after each change. The preview gets so many rows.
    pub fn watched(
        self,
        preview_rows: usize,
        watch: impl Fn(&mut Self, &mut Context) + 'static,
    ) -> Self {
        Self { watch: Some(Rc::new(watch)), preview_rows, ..self }
    }

    fn find(&self, label: &str) -> Option<&FormField> {
        self.fields.iter().find(|field| field.label == label)
    }

    /// What the field with this label holds.
    pub fn text(&self, label: &str) -> &str {
        self.find(label).map_or("", FormField::value)
    }

    /// `None` for a field that the user has left alone.
    pub fn typed(&self, label: &str) -> Option<&str> {
        self.find(label).filter(|field| field.is_touched).map(|field| field.value().trim())
    }

    /// `None` for an empty field.
    pub fn parse<T: FromStr>(&self, label: &str) -> Result<Option<T>> {
        let text = Some(self.text(label).trim()).filter(|text| !text.is_empty());
        let invalid = |text| Error::invalid(format!("'{text}' will not do for {label}"));
        text.map(|text| text.parse().map_err(|_| invalid(text))).transpose()
    }

    pub fn required<T: FromStr>(&self, label: &str) -> Result<T> {
        self.parse(label)?.ok_or_else(|| Error::invalid(format!("{label} must be filled in")))
    }

    /// Fills a field in, unless the user has.
    pub fn suggest(&mut self, label: &str, text: &str) {
        let untouched = self.fields.iter_mut().filter(|field| !field.is_touched);
        untouched.filter(|field| field.label == label).for_each(|field| field.set(text));
    }

    /// Puts questions between two fields in the place of those there. One that was asked before
    /// keeps its answer.
    pub fn ask_between(&mut self, [first, last]: [&str; 2], questions: Vec<FormField>) {
        let at = |label: &str| self.fields.iter().position(|field| field.label == label);
        let Some((first, last)) = at(first).zip(at(last)) else { return };
        let focused = self.fields.get(self.focus).map(|field| field.label.clone());
        let mut earlier = Vec::from_iter(self.fields.drain(first + 1..last));
        let answered = |new: FormField| {
            let same = earlier.iter().position(|old| old.label == new.label);
            same.map_or(new, |index| earlier.remove(index))
        };
        self.fields.splice(first + 1..first + 1, questions.into_iter().map(answered));
        self.focus =
            self.fields.iter().position(|it| Some(&it.label) == focused.as_ref()).unwrap_or(first);
    }

    fn edit(&mut self, cx: &mut Context, edit: impl FnOnce(&mut FormField) -> bool) -> bool {
        let Some(field) = self.fields.get_mut(self.focus) else { return false };
        let before = field.value().to_owned();
        let is_used = edit(field);
        if field.value() != before {
            field.is_touched = true;
            self.start(cx);
        }
        is_used
    }

    fn draw_fields(&mut self, area: Rect, canvas: &mut Canvas) {
        let labels = self.fields.iter().map(|field| width(&field.label)).max().unwrap_or(0);
        let (page, count) = (usize::from(area.height), self.fields.len());
        self.top = scrolled(self.top, self.focus, page, 1).min(count.saturating_sub(page));
        for (mut line, (index, field)) in
            area.rows().zip(self.fields.iter().enumerate().skip(self.top))
        {
            let (role, pointer) =
                if index == self.focus { (Role::Heading, '>') } else { (Role::Text, ' ') };
            let label = Row::of(role, format!("{pointer} {}", field.label));
            canvas.row(take_left(&mut line, labels.min(WIDEST_LABEL) + 2), &label);
            take_left(&mut line, 2);
            field.draw(line, canvas, index == self.focus);
        }
    }
}

impl Layer for Form {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Form, Scope::Text, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn start(&mut self, cx: &mut Context) {
        if let Some(watch) = self.watch.clone() {
            watch(self, cx);
        }
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Accept => (self.submit)(self, cx).unwrap_or_else(|error| cx.abandon(&error)),
            Action::NextField | Action::PreviousField => {
                self.focus = around(self.focus, self.fields.len(), action == Action::NextField);
                self.fields.get_mut(self.focus).into_iter().for_each(FormField::select);
            }
            _ => return self.edit(cx, |field| field.act(action)),
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.edit(cx, |field| field.insert(text));
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, _: &Context) {
        let room = WIDTH.min(usize::from(area.width) - 4);
        let with_rule = |rows: usize| rows + usize::from(rows > 0);
        let (above, preview) = (with_rule(self.above.height(room)), with_rule(self.preview_rows));
        let count = self.fields.len();
        let mut inner = canvas.dialog(area, &self.title, room, above + count + preview + 2);
        let spare =
            |inner: Rect| usize::from(inner.height).saturating_sub(count.min(FEWEST_FIELDS) + 2);

        let rows = above.min(spare(inner));
        let mut above = take_top(&mut inner, rows);
        take_bottom(&mut above, 1);
        self.above.draw(above, canvas);
        let rows = preview.min(spare(inner));
        let mut preview = take_bottom(&mut inner, rows);
        canvas.rule(take_top(&mut preview, 1));
        self.preview.draw(preview, canvas);

        let mut foot = take_bottom(&mut inner, 2);
        self.draw_fields(inner, canvas);
        let help = self.fields.get(self.focus).map_or("", |field| &field.help);
        let said = self
            .objection
            .as_ref()
            .map_or_else(|| Sheet::of(Role::Dim, help), |it| Sheet::of(Role::Warning, it));
        said.draw(take_bottom(&mut foot, said.height(room)), canvas);
        if let more @ 1.. = count.saturating_sub(self.top + usize::from(inner.height)) {
            canvas.row(foot, &Row::of(Role::Dim, format!("  … {more} more below")));
        }
    }
}
