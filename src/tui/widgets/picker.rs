//! A list in which typing filters, arrows move and Enter picks.

use std::cmp::Reverse;
use std::sync::Arc;

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;
use ratatui::layout::Rect;

use super::{Field, List};
use crate::tui::context::Context;
use crate::tui::jobs::Lane;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_top};

const FILTER: Lane = "Filtering";

pub struct Choice<T> {
    label: String,
    note: String,
    value: T,
}

impl<T> Choice<T> {
    pub fn new(label: impl Into<String>, value: T) -> Self {
        Self { label: label.into(), note: String::new(), value }
    }

    /// Shown at the right, and not searched.
    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

/// Words that must each be found in a label, in any order, with gaps between their letters.
pub struct Pattern {
    words: Vec<String>,
    matcher: SkimMatcherV2,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let words = text.split_whitespace().map(str::to_owned).collect();
        Self { words, matcher: SkimMatcherV2::default().ignore_case() }
    }

    pub fn score(&self, label: &str) -> Option<i64> {
        self.words.iter().map(|word| self.matcher.fuzzy_match(label, word)).sum()
    }

    /// The label with its matched letters marked.
    pub fn row(&self, role: Role, label: &str) -> Row {
        let found = self.words.iter().filter_map(|word| self.matcher.fuzzy_indices(label, word));
        Row::matched(role, label, &Vec::from_iter(found.flat_map(|(_, positions)| positions)))
    }
}

type Picked<T> = Box<dyn FnOnce(&mut Context, T)>;

pub struct Picker<T> {
    title: String,
    choices: Arc<Vec<Choice<T>>>,
    /// Indices of choices, the best first.
    shown: Vec<usize>,
    query: Field,
    list: List,
    then: Option<Picked<T>>,
}

impl<T: Clone + Send + Sync + 'static> Picker<T> {
    pub fn new(
        title: impl Into<String>,
        choices: Vec<Choice<T>>,
        then: impl FnOnce(&mut Context, T) + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            shown: (0..choices.len()).collect(),
            choices: Arc::new(choices),
            query: Field::default(),
            list: List::default(),
            then: Some(Box::new(then)),
        }
    }

    fn filter(&mut self, cx: &mut Context) {
        let (choices, query) = (self.choices.clone(), self.query.text().to_owned());
        cx.refresh(
            FILTER,
            move |_| Ok(ranked(&choices, &query)),
            |picker: &mut Self, _, shown| {
                (picker.shown, picker.list.selected) = (shown.unwrap_or_default(), 0);
            },
        );
    }

    fn pick(&mut self, cx: &mut Context) {
        let Some(&index) = self.shown.get(self.list.selected) else { return };
        if let Some(then) = self.then.take() {
            let value = self.choices[index].value.clone();
            cx.close_then(|cx| then(cx, value));
        }
    }
}

fn ranked<T>(choices: &[Choice<T>], query: &str) -> Vec<usize> {
    let pattern = Pattern::new(query);
    let rank = |(index, choice): (usize, &Choice<T>)| {
        let length = if pattern.words.is_empty() { 0 } else { choice.label.len() };
        Some((Reverse(pattern.score(&choice.label)?), length, index))
    };
    let mut ranks: Vec<_> = choices.iter().enumerate().filter_map(rank).collect();
    ranks.sort_unstable();
    ranks.into_iter().map(|(_, _, index)| index).collect()
}

impl<T: Clone + Send + Sync + 'static> Layer for Picker<T> {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Picker, Scope::Movement, Scope::Text, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Back => return false,
            _ if self.query.act(action) => self.filter(cx),
            _ if cx.waits_for(FILTER) => {}
            Action::Accept => self.pick(cx),
            _ => return self.list.act(action, self.shown.len()),
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.query.insert(text);
        self.filter(cx);
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, _: &Context) {
        let height = self.choices.len().clamp(1, usize::from(area.height) * 2 / 3) + 2;
        let width = (usize::from(area.width) * 2 / 3).clamp(70, 100);
        let mut inner = canvas.dialog(area, &self.title, width, height);
        let line = take_top(&mut inner, 1);
        let count = format!("{}/{}", self.shown.len(), self.choices.len());
        canvas.ends(line, &Row::default(), &Row::of(Role::Dim, count));
        self.query.draw(line, canvas, "> ");
        canvas.rule(take_top(&mut inner, 1));
        if self.shown.is_empty() {
            canvas.row(inner, &Row::of(Role::Dim, "  Nothing matches."));
        }
        let pattern = Pattern::new(self.query.text());
        self.list.draw((inner, self.shown.len()), canvas, true, |index| {
            let Choice { label, note, .. } = &self.choices[self.shown[index]];
            let label = Row::of(Role::Text, " ").join(pattern.row(Role::Text, label));
            (label, Row::of(Role::Dim, format!(" {note} ")))
        });
    }
}
