//! Production files: check-out, check-in, their history and backing out.

mod check_in;
mod check_out;
mod history;

pub use self::check_out::ask as check_out;
use super::context::Context;
use super::keys::Action;
use super::widgets::{Register, Subject};
use crate::model::IfdPath;

/// `file` is a production file or a copy of one. `false` for an action about something else.
pub fn act(action: Action, file: IfdPath, cx: &mut Context) -> bool {
    match action {
        Action::CheckOut => check_out::ask(vec![file], cx),
        Action::CheckIn => check_in::ask(file, cx),
        Action::History => {
            with_versions(file, cx, |cx, file| cx.open(Register::new(history::History(file))))
        }
        Action::BackOut => {
            with_versions(file, cx, |cx, file| check_in::Review::BackOut(file, None).open(cx))
        }
        _ => return false,
    }
    true
}

fn with_versions(file: IfdPath, cx: &mut Context, then: fn(&mut Context, IfdPath)) {
    cx.work("Looking", move |workspace, _| workspace.versioned(&file), then);
}
