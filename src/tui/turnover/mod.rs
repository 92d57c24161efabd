//! Production files: check-out, check-in, their history and backing out.

mod check_in;
mod check_out;
mod history;

use super::context::Context;
use super::keys::Action;
use super::widgets::{Register, Subject};
use crate::model::IfdPath;

/// `file` is a production file or a copy of one. `false` for an action about something else.
pub fn act(action: Action, file: IfdPath, cx: &mut Context) -> bool {
    let original = cx.standing.checkouts.get(&file).map_or(&file, |held| &held.path).clone();
    match action {
        Action::CheckOut => check_out::ask(vec![file], cx),
        Action::CheckIn => check_in::ask(file, cx),
        Action::History => cx.open(Register::new(history::History(original))),
        Action::BackOut => check_in::Review::BackOut(original, None).open(cx),
        _ => return false,
    }
    true
}

pub use check_out::ask as check_out;
