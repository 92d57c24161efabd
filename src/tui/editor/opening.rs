//! Opening a file, and getting hold of one that someone else was editing.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Editor, Purpose};
use crate::model::{Error, IfdPath, Result};
use crate::tui::context::Context;
use crate::tui::layer::Layer;
use crate::tui::widgets::Pager;
use crate::workspace::Workspace;

enum Opened {
    Source(Box<Editor>),
    OtherText(Pager),
}

impl Opened {
    fn read(workspace: &Workspace, path: &Path, purpose: Purpose) -> Result<Self> {
        let Some(mut editable) = workspace.editable(path)? else {
            let title = format!("{} (not source)", path.file_name().unwrap_or_default().display());
            return Ok(Self::OtherText(Pager::of_text(title, workspace.text(path)?.text())));
        };
        let lock = workspace.take_for_editing(&mut editable);
        Ok(Self::Source(Box::new(Editor::new(editable, lock, purpose)?)))
    }

    fn show(cx: &mut Context, opened: Self) {
        match opened {
            Self::Source(editor) => cx.open(*editor),
            Self::OtherText(pager) => cx.open(pager),
        }
    }
}

/// Opens the file that `find` names. A file that is not source is only shown.
pub fn open(
    find: impl FnOnce(&Workspace) -> Result<PathBuf> + Send + 'static,
    purpose: Purpose,
    cx: &mut Context,
) {
    let read =
        move |workspace: &Workspace, _: &_| Opened::read(workspace, &find(workspace)?, purpose);
    cx.work("Opening", read, Opened::show);
}

pub fn open_place(place: IfdPath, purpose: Purpose, cx: &mut Context) {
    open(move |workspace| workspace.on_disk(&place), purpose, cx);
}

/// Opens a checked-out copy. If its original was being read, the copy takes its place and line.
pub fn open_copy(original: IfdPath, copy: PathBuf, cx: &mut Context) {
    let read = move |workspace: &Workspace, _: &_| Opened::read(workspace, &copy, Purpose::Edit);
    cx.work("Opening", read, |cx, opened| {
        let line = Rc::new(Cell::new(None));
        let left_at = line.clone();
        cx.tell(move |editor: &mut Editor, cx| {
            if editor.is_production && editor.opened.place == Some(original) {
                left_at.set(Some(editor.line_number()));
                cx.close();
            }
        });
        Opened::show(cx, opened);
        cx.tell(move |editor: &mut Editor, _| {
            line.get().into_iter().for_each(|line| editor.go_to_line(line))
        });
    });
}

impl Editor {
    /// Says why the file cannot be changed, unless the editor who had it has gone.
    pub(super) fn refuse(&mut self, refusal: Error, cx: &mut Context) {
        if !self.is_locked {
            return cx.report(&refusal);
        }
        let path = self.opened.path.clone();
        let read =
            move |workspace: &Workspace, _: &_| Opened::read(workspace, &path, Purpose::Edit);
        cx.wait("Opening", read, move |editor: &mut Self, cx, opened| match opened {
            Opened::Source(mut free) if free.read_only.is_none() => {
                free.move_to(editor.buffer.cursor);
                *editor = Self { top: editor.top, ..*free };
                cx.say("The other editor has closed it, and it is yours to change now.");
                cx.drop_inputs();
                editor.start(cx);
            }
            _ => cx.report(&refusal),
        });
    }
}
