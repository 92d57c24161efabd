//! A view or a dialog.

use std::any::Any;

use ratatui::layout::Rect;

use super::context::Context;
use super::keys::{Action, Scope};
use super::screen::Canvas;
use crate::workspace::session::News;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LayerId(pub u64);

/// The top layer gets the keys. The screen shows the top view and the dialogs above it.
pub trait Layer: Any {
    /// Whose keys apply here; the first scope to bind a key has it.
    fn scopes(&self) -> &'static [Scope];

    /// The actions that matter most just now, which the hint line then shows first.
    fn pressing(&self, _cx: &Context) -> &'static [Action] {
        &[]
    }

    fn is_dialog(&self) -> bool {
        false
    }

    /// Called once, when the layer is on the stack.
    fn start(&mut self, _cx: &mut Context) {}

    /// `true` when this layer already shows what the newcomer would. It is then brought to the top
    /// in the newcomer's place.
    fn stands_in_for(&mut self, _newcomer: &dyn Any, _cx: &mut Context) -> bool {
        false
    }

    /// `false` leaves the action to the workbench, which closes the layer on `Back`.
    fn act(&mut self, action: Action, cx: &mut Context) -> bool;

    /// A character that no action is bound to, or pasted text.
    fn insert(&mut self, _text: &str, _cx: &mut Context) {}

    /// What changed. A layer that is out of sight hears it when it comes back.
    fn notice(&mut self, _news: &News, _cx: &mut Context) {}

    /// Called on the top layer when a program that it handed the terminal to has ended.
    fn resume(&mut self, _cx: &mut Context) {}

    /// Such a layer is given `Quit` to settle before the workbench ends.
    fn has_unsaved_work(&self) -> bool {
        false
    }

    /// The last row of `area` is covered while there is a message. Only scrolling may change here.
    fn draw(&mut self, area: Rect, canvas: &mut Canvas, cx: &Context);
}
