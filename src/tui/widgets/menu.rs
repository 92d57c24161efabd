//! A question with a few answers, each on a letter.

use ratatui::layout::Rect;

use super::List;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, wrap};

const WIDTH: usize = 70;

type Answer = Box<dyn FnOnce(&mut Context)>;

pub struct Menu {
    title: String,
    text: Vec<(Role, String)>,
    answers: Vec<(char, String, Answer)>,
    on_back: Option<Answer>,
    list: List,
}

impl Menu {
    pub fn new(title: impl Into<String>) -> Self {
        let (text, answers, list) = Default::default();
        Self { title: title.into(), text, answers, on_back: None, list }
    }

    /// A paragraph above the answers.
    pub fn text(mut self, role: Role, text: impl Into<String>) -> Self {
        self.text.push((role, text.into()));
        self
    }

    /// The first answer is the one that Enter gives.
    pub fn answer<L: Layer>(
        mut self,
        letter: char,
        label: impl Into<String>,
        then: impl FnOnce(&mut L, &mut Context) + 'static,
    ) -> Self {
        self.answers.push((letter, label.into(), Box::new(|cx| cx.tell(then))));
        self
    }

    /// What going back without an answer does.
    pub fn on_back<L: Layer>(self, then: impl FnOnce(&mut L, &mut Context) + 'static) -> Self {
        Self { on_back: Some(Box::new(|cx| cx.tell(then))), ..self }
    }

    fn give(&mut self, index: usize, cx: &mut Context) {
        cx.close();
        if let Some((_, _, then)) = self.answers.drain(..).nth(index) {
            then(cx);
        }
    }
}

impl Layer for Menu {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Picker, Scope::Movement, Scope::Global]
    }

    fn is_dialog(&self) -> bool {
        true
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Accept => self.give(self.list.selected, cx),
            Action::Back => {
                cx.close();
                self.on_back.take().into_iter().for_each(|then| then(cx));
            }
            _ => return self.list.act(action, self.answers.len()),
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        let typed = text.to_lowercase().parse::<char>().ok();
        match (self.answers.iter().position(|(letter, ..)| Some(*letter) == typed), typed) {
            (Some(index), _) => self.give(index, cx),
            (None, Some('j')) => _ = self.act(Action::Down, cx),
            (None, Some('k')) => _ = self.act(Action::Up, cx),
            _ => {}
        }
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, _: &Context) {
        let room = WIDTH.min(usize::from(area.width) - 4);
        let paragraph = |(role, text): &(Role, String)| {
            Vec::from_iter(wrap(text, room).into_iter().map(|line| Row::of(*role, line)))
        };
        let text: Vec<Row> = self.text.iter().flat_map(paragraph).collect();
        let count = self.answers.len();
        let height = text.len() + usize::from(!text.is_empty()) + count;
        let mut inner = canvas.dialog(area, &self.title, room, height);
        self.list.draw((take_bottom(&mut inner, count), count), canvas, true, |index| {
            let (letter, label, _) = &self.answers[index];
            (Row::of(Role::Key, format!(" {letter}  ")).and(Role::Text, label), Row::default())
        });
        canvas.rows(inner, &text);
    }
}
