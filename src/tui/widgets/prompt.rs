//! One line to type on, at the foot of a view that stays in sight.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::Field;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, wrap};

const SUGGESTION_ROWS: usize = 6;

/// What a prompt tells the view that opened it, along with its text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Said {
    Changed,
    Accepted,
    Cancelled,
    /// An action that the prompt has no use for.
    Other(Action),
}

type Listener = Box<dyn Fn(&mut Context, Said, String)>;

pub struct Prompt {
    label: &'static str,
    field: Field,
    /// The newest first, after what is being typed.
    history: Vec<String>,
    recalled: usize,
    suggestions: String,
    listener: Listener,
}

impl Prompt {
    pub fn new<L: Layer>(
        label: &'static str,
        text: &str,
        listener: impl Fn(&mut L, &mut Context, Said, &str) + 'static,
    ) -> Self {
        let listener = Rc::new(listener);
        let listener: Listener = Box::new(move |cx, said, text| {
            let listener = listener.clone();
            cx.tell(move |layer: &mut L, cx| listener(layer, cx, said, &text));
        });
        let (history, suggestions) = Default::default();
        Self { label, field: Field::new(text), history, recalled: 0, suggestions, listener }
    }

    /// Earlier lines, the newest first, for Up and Down.
    pub fn history(self, earlier: Vec<String>) -> Self {
        Self { history: [String::new()].into_iter().chain(earlier).collect(), ..self }
    }

    /// What stands above it until the first key.
    pub fn advice(self, suggestions: String) -> Self {
        Self { suggestions, ..self }
    }

    /// Replaces the text, and lists ways to go on above it.
    pub fn suggest(&mut self, text: &str, suggestions: &[String]) {
        (self.field, self.suggestions) = (Field::new(text), suggestions.join("  "));
    }

    fn recall(&mut self, index: usize) {
        if index < self.history.len() {
            self.history[self.recalled] = self.field.text().to_owned();
            (self.field, self.recalled) = (Field::new(&self.history[index]), index);
        }
    }

    fn say(&mut self, said: Said, cx: &mut Context) {
        if matches!(said, Said::Accepted | Said::Cancelled) {
            cx.close();
        }
        self.suggestions.clear();
        (self.listener)(cx, said, self.field.text().to_owned());
    }
}

impl Layer for Prompt {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Prompt, Scope::Movement, Scope::Text, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        let before = self.field.text().len();
        match action {
            Action::Help | Action::Palette | Action::Cancel | Action::Suspend => return false,
            Action::Accept => self.say(Said::Accepted, cx),
            Action::Back => self.say(Said::Cancelled, cx),
            Action::Up if !self.history.is_empty() => self.recall(self.recalled + 1),
            Action::Down if !self.history.is_empty() => {
                self.recall(self.recalled.saturating_sub(1))
            }
            _ if !self.field.act(action) => self.say(Said::Other(action), cx),
            _ if self.field.text().len() != before => self.say(Said::Changed, cx),
            _ => {}
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.field.insert(text);
        self.say(Said::Changed, cx);
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        // A message has the last line, and the prompt must not be hidden by it.
        take_bottom(&mut area, cx.message.is_some().into());
        let line = take_bottom(&mut area, 1);
        canvas.clear(line);
        self.field.draw(line, canvas, &format!(" {}", self.label));
        let lines = wrap(&self.suggestions, usize::from(area.width) - 2).into_iter();
        let rows = lines.take(SUGGESTION_ROWS).map(|line| Row::of(Role::Info, format!(" {line}")));
        let rows = Vec::from_iter(rows);
        let above = take_bottom(&mut area, rows.len());
        canvas.clear(above);
        canvas.rows(above, &rows);
    }
}
