//! A question with a few answers, each on a letter.

use ratatui::layout::Rect;

use super::List;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, wrap};

const WIDTH: usize = 72;

pub struct Question<T> {
    title: String,
    text: Vec<(Role, String)>,
    options: Vec<(char, String, Option<T>)>,
    on_back: Option<T>,
    list: List,
}

pub type Answer = Box<dyn FnOnce(&mut Context)>;

/// A question whose answers are calls to the layer that asked.
pub type Menu = Question<Answer>;

impl<T> Question<T> {
    pub fn new(title: impl Into<String>) -> Self {
        let (text, options, list) = Default::default();
        Self { title: title.into(), text, options, on_back: None, list }
    }

    /// A paragraph above the answers.
    pub fn text(mut self, role: Role, text: impl Into<String>) -> Self {
        self.text.push((role, text.into()));
        self
    }

    /// The first is the one that Enter gives.
    pub fn option(mut self, letter: char, label: impl Into<String>, value: T) -> Self {
        self.options.push((letter, label.into(), Some(value)));
        self
    }

    /// The answer, once there is one.
    pub fn act(&mut self, action: Action) -> Option<T> {
        self.list.act(action, self.options.len());
        self.options.get_mut(self.list.selected).filter(|_| action == Action::Accept)?.2.take()
    }

    pub fn typed(&mut self, text: &str) -> Option<T> {
        let typed: char = text.to_lowercase().parse().ok()?;
        self.options.iter_mut().find(|(letter, ..)| *letter == typed)?.2.take()
    }

    pub fn draw(&mut self, area: Rect, canvas: &mut Canvas) {
        let room = WIDTH.min(usize::from(area.width) - 4);
        let paragraph = |(role, text): &(Role, String)| {
            Vec::from_iter(wrap(text, room).into_iter().map(|line| Row::of(*role, line)))
        };
        let text: Vec<Row> = self.text.iter().flat_map(paragraph).collect();
        let count = self.options.len();
        let height = text.len() + usize::from(!text.is_empty()) + count;
        let mut inner = canvas.dialog(area, &self.title, room, height);
        self.list.draw((take_bottom(&mut inner, count), count), canvas, true, |index| {
            let (letter, label, _) = &self.options[index];
            (Row::of(Role::Key, format!(" {letter}  ")).and(Role::Text, label), Row::default())
        });
        canvas.rows(inner, &text);
    }
}

impl Menu {
    pub fn answer<L: Layer>(
        self,
        letter: char,
        label: impl Into<String>,
        then: impl FnOnce(&mut L, &mut Context) + 'static,
    ) -> Self {
        self.option(letter, label, Box::new(|cx| cx.tell(then)))
    }

    /// An answer that needs no particular layer.
    pub fn deed(
        self,
        letter: char,
        label: impl Into<String>,
        then: impl FnOnce(&mut Context) + 'static,
    ) -> Self {
        self.option(letter, label, Box::new(then))
    }

    /// What going back without an answer does.
    pub fn on_back<L: Layer>(self, then: impl FnOnce(&mut L, &mut Context) + 'static) -> Self {
        Self { on_back: Some(Box::new(|cx| cx.tell(then))), ..self }
    }
}

fn give(answer: Option<Answer>, cx: &mut Context) -> bool {
    let Some(answer) = answer else { return false };
    cx.close_then(answer);
    true
}

impl Layer for Menu {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Picker, Scope::Movement, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        give(
            if action == Action::Back { self.on_back.take() } else { Question::act(self, action) },
            cx,
        )
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        give(self.typed(text), cx);
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, _: &Context) {
        Question::draw(self, area, canvas);
    }
}
