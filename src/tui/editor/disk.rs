//! Between the editor and the disk: saving, leaving, others' changes, and text that was not saved.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;
use std::{env, thread};

use super::buffer::Grouping;
use super::{Editor, Purpose, open, open_place};
use crate::model::{Error, ErrorKind, Result, when};
use crate::tui::context::Context;
use crate::tui::jobs::Lane;
use crate::tui::keys::Action;
use crate::tui::screen::Role;
use crate::tui::widgets::Menu;
use crate::tui::{difference, turnover};
use crate::workspace::session::Unsaved;
use crate::workspace::turnover::Comparison;
use crate::workspace::{Document, IfChanged, Workspace};

const UNSAVED: Lane = "keeping the unsaved text";
const DISK: Lane = "Reading the file";

/// Editors that take `+LINE`.
const GO_TO_LINE: &[&str] =
    &["vi", "vim", "nvim", "nano", "emacs", "emacsclient", "micro", "joe", "kak"];

/// Why the file on disk is looked at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// The user wants to compare, or to save.
    Asked,
    /// The user's own editor has had it, and the next key is meant for the new text.
    Waiting,
    Aside,
}

impl Editor {
    /// `then` is called only once the file is safe.
    pub(super) fn save(
        &mut self,
        cx: &mut Context,
        then: impl FnOnce(&mut Self, &mut Context) + 'static,
    ) {
        if let Err(refusal) = self.may_edit() {
            return self.refuse(refusal, cx);
        }
        let (end, cursor) = (self.buffer.last_row() + 1, self.buffer.cursor);
        // Compilers warn of a last line with no end. A file that came without one stays so.
        if self.opened.source.text().is_empty() && !self.buffer.line(end - 1).is_empty() {
            self.buffer.replace(end..end, "", cursor, Grouping::Alone);
        }
        let edited = self.edited();
        let work = move |workspace: &Workspace, _: &_| {
            workspace.save(&edited.opened, &edited.document(), IfChanged::Refuse)
        };
        cx.attempt("Saving", work, |editor: &mut Self, cx, saved| match saved {
            Ok(saved) => {
                match (&saved.support_failure, saved.name()) {
                    (None, name) => cx.say(format!("Saved {name}.")),
                    (Some(failure), name) => {
                        cx.warn(format!("Saved {name}, but not its cross-references: {failure}"))
                    }
                }
                editor.is_new = false;
                editor.agree_with(Arc::new(saved), cx);
                then(editor, cx);
            }
            Err(failure) if failure.kind == ErrorKind::Conflict => {
                editor.look_at_disk(Look::Asked, cx)
            }
            Err(failure) => cx.report(&failure.at("not saved")),
        });
    }

    /// Takes a document whose text is the buffer's as the saved one.
    fn agree_with(&mut self, document: Arc<Document>, cx: &mut Context) {
        self.buffer.references = Arc::new(document.support.items.clone());
        self.buffer.end_group();
        (self.header, self.saved_state) =
            (document.support.header.clone(), Some(self.buffer.state()));
        (self.opened, self.on_disk) = (document, None);
        self.keep_unsaved(cx);
        self.review(cx);
    }

    /// `action` is `Back` or `Quit`.
    pub(super) fn leave(&mut self, action: Action, cx: &mut Context) {
        let close = move |_: &mut Self, cx: &mut Context| {
            cx.close();
            if action == Action::Quit {
                cx.perform(action);
            }
        };
        if !self.is_modified() {
            return close(self, cx);
        }
        let menu = Menu::new("Unsaved changes")
            .text(Role::Text, format!("{} has changes that are not saved.", self.opened.name()))
            .answer('s', "Save them", move |editor: &mut Self, cx| editor.save(cx, close))
            .answer('d', "Discard them", move |editor: &mut Self, cx| {
                editor.discard_unsaved(cx);
                close(editor, cx);
            })
            .answer('c', "Carry on editing", |_: &mut Self, _| {});
        cx.open(menu);
    }

    pub(super) fn keep_unsaved(&self, cx: &mut Context) {
        if !self.is_modified() {
            return self.discard_unsaved(cx);
        }
        let edited = self.edited();
        cx.record(UNSAVED, move |_| {
            let document = edited.document();
            Unsaved::keep(&edited.opened, &document)?;
            // Holding the lane spares the disk a copy of a large file for every key.
            let pause = Duration::from_micros(document.source.text().len() as u64);
            thread::sleep(pause.min(Duration::from_millis(500)));
            Ok(())
        });
    }

    fn discard_unsaved(&self, cx: &mut Context) {
        // The copy may be of another session of this user's, which has the file.
        if self.read_only.is_some() {
            return;
        }
        let opened = self.opened.clone();
        cx.record(UNSAVED, move |_| Unsaved::discard(&opened));
    }

    /// Going back leaves the file, since typing on would write over the copy.
    pub(super) fn offer_recovery(&mut self, unsaved: Unsaved, cx: &mut Context) {
        let name = self.opened.name();
        let typed_at = when(unsaved.typed_at);
        let mut menu = Menu::new("Unsaved text")
            .text(Role::Text, format!("Changes to {name} from {typed_at} were never saved."));
        if unsaved.is_overtaken(&self.opened) {
            menu = menu.text(Role::Warning, "The file itself has been changed since.");
        }
        let compared = unsaved.clone();
        let menu = menu
            .answer('r', "Recover them", move |editor: &mut Self, cx| {
                editor.buffer.adopt(&unsaved.text, Arc::new(unsaved.references));
                editor.header = unsaved.header;
                editor.changed(cx);
            })
            .answer('c', "Compare them with the file", |editor: &mut Self, cx| {
                let texts = [editor.opened.source.text().to_owned(), compared.text.clone()];
                compare("- the file, + the unsaved text", texts, cx, |editor, cx| {
                    editor.offer_recovery(compared, cx)
                });
            })
            .answer('d', "Discard them", |editor: &mut Self, cx| editor.discard_unsaved(cx))
            .on_back(|_: &mut Self, cx| {
                cx.drop_inputs();
                cx.close();
            });
        cx.interrupt(menu);
    }

    /// Unless the user asked, a difference is only noted: a question would catch their typing.
    pub(super) fn look_at_disk(&mut self, look: Look, cx: &mut Context) {
        let opened = self.opened.clone();
        let compared = opened.clone();
        let read = move |workspace: &Workspace| {
            let found = workspace.editable(&compared.path)?.filter(|found| !found.is_new);
            // By their bytes: a source that was saved still remembers the bytes that it was read from.
            let is_same = |found: &Document| found.source.encode() == compared.source.encode();
            Ok(found.map(|found| (is_same(&found.document), found.document)))
        };
        let then = move |editor: &mut Self,
                         cx: &mut Context,
                         found: Result<Option<(bool, Document)>>| match found {
            // A save came between, and raises an event of its own.
            _ if !Arc::ptr_eq(&opened, &editor.opened) => {}
            Ok(Some((is_same, found))) => {
                editor.weigh(Arc::new(found), is_same, look == Look::Asked, cx)
            }
            Ok(None) if editor.is_new => {}
            Ok(None) => {
                (editor.is_new, editor.saved_state) = (true, None);
                cx.warn("The file is gone from the disk. Saving brings it back.");
            }
            Err(failure) => cx.report(&failure),
        };
        match look {
            Look::Asked | Look::Waiting => {
                cx.attempt(DISK, move |workspace, _| read(workspace), then)
            }
            Look::Aside => cx.refresh(DISK, read, then),
        }
    }

    fn weigh(&mut self, found: Arc<Document>, is_same: bool, is_asked: bool, cx: &mut Context) {
        if is_same && is_asked {
            let texts = [found.source.text().to_owned(), self.buffer.lines().join("\n")];
            compare("- on disk, + yours", texts, cx, |_, _| {});
        } else if is_same {
            self.on_disk = None;
            if !self.is_modified() && found.support != self.opened.support {
                let source = self.opened.source.clone();
                self.agree_with(Arc::new(Document { source, ..Document::clone(&found) }), cx);
            }
        } else if !self.is_modified() {
            self.reload(found, cx);
        } else {
            self.on_disk = Some(found.clone());
            if is_asked {
                self.ask_about(found, cx);
            }
        }
    }

    fn ask_about(&mut self, found: Arc<Document>, cx: &mut Context) {
        let [compared, reloaded] = [found.clone(), found.clone()];
        let menu = Menu::new("Changed on disk")
            .text(
                Role::Text,
                format!("Someone else has changed {} since you opened it.", found.name()),
            )
            .answer('c', "Compare theirs with yours", |editor: &mut Self, cx| {
                let texts = [compared.source.text().to_owned(), editor.buffer.lines().join("\n")];
                compare("- on disk, + yours", texts, cx, |editor, cx| {
                    editor.ask_about(compared, cx)
                });
            })
            .answer('r', "Reload theirs; undo brings yours back", |editor: &mut Self, cx| {
                editor.reload(reloaded, cx)
            })
            .answer('k', "Keep yours, and save it over theirs", |editor: &mut Self, cx| {
                (editor.opened, editor.saved_state, editor.on_disk) = (found, None, None);
                editor.save(cx, |_, _| {});
            });
        cx.interrupt(menu);
    }

    fn reload(&mut self, found: Arc<Document>, cx: &mut Context) {
        self.buffer.adopt(found.source.text(), Arc::new(found.support.items.clone()));
        (self.mark, self.spilled, self.is_new) = (None, None, false);
        self.agree_with(found, cx);
        cx.say("Reloaded, since the file changed on disk.");
    }

    pub(super) fn edit_elsewhere(&mut self, cx: &mut Context) {
        let hand_over = |editor: &mut Self, cx: &mut Context| match own_editor(
            &editor.opened.path,
            editor.line_number(),
        ) {
            Ok(command) => cx.hand_over = Some(command),
            Err(failure) => cx.report(&failure),
        };
        match self.may_edit() {
            Err(refusal) => cx.report(&refusal),
            Ok(()) if self.is_modified() => self.save(cx, hand_over),
            Ok(()) => hand_over(self, cx),
        }
    }

    /// A check-in is of the file on disk, so the text is saved first.
    pub(super) fn turn_over(&mut self, action: Action, cx: &mut Context) {
        let Some(place) = self.opened.place.clone() else {
            return cx
                .warn("This file is outside the IFD. Select its production file in the browser.");
        };
        let is_left_over = !self.is_production && !cx.standing.checkouts.contains_key(&place);
        if action == Action::CheckOut && is_left_over && !self.is_modified() {
            // The new copy may go where this one is, so this one must be closed first.
            let original = move |workspace: &Workspace, _: &_| workspace.versioned(&place);
            return cx.wait("Looking", original, move |_: &mut Self, cx, original| {
                cx.close_then(move |cx| open_place(original, Purpose::Perform(action), cx));
            });
        }
        let go_on = move |_: &mut Self, cx: &mut Context| _ = turnover::act(action, place, cx);
        if action == Action::CheckIn && self.is_modified() {
            self.save(cx, go_on)
        } else {
            go_on(self, cx)
        }
    }

    pub(super) fn open_included(&mut self, cx: &mut Context) {
        let (edited, line) = (self.edited(), self.line_number());
        open(move |workspace| workspace.included_file(&edited.document(), line), Purpose::Edit, cx);
    }
}

/// Shows a difference. What `then` opens comes back when the user has read it.
fn compare(
    title: &'static str,
    [old, new]: [String; 2],
    cx: &mut Context,
    then: impl FnOnce(&mut Editor, &mut Context) + 'static,
) {
    let work = move |_: &_, _: &_| Ok(difference::pager(title, &Comparison::new(&old, &new, None)));
    cx.attempt("Comparing", work, |editor: &mut Editor, cx, pager| {
        then(editor, cx);
        pager.into_iter().for_each(|pager| cx.open(pager));
    });
}

fn own_editor(path: &Path, line: u32) -> Result<Command> {
    let set = |variable| env::var(variable).ok().filter(|value| !value.trim().is_empty());
    let named = set("VISUAL").or_else(|| set("EDITOR")).unwrap_or_else(|| "vi".to_owned());
    let words = shell_words::split(&named).map_err(|cause| Error::invalid(cause).at("EDITOR"))?;
    let (program, arguments) =
        words.split_first().ok_or_else(|| Error::invalid("EDITOR names no program"))?;
    let mut command = Command::new(program);
    let takes_line = GO_TO_LINE.contains(&program.rsplit('/').next().unwrap_or_default());
    command.args(arguments).args(takes_line.then(|| format!("+{line}")));
    command.arg(Path::new(".").join(path));
    Ok(command)
}
