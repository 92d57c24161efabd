//! The embedded editor.

mod buffer;
mod comment;
mod disk;
mod draw;
mod find;
mod header;
mod hot_key;
mod margin;
mod motion;

mod opening;
mod review;
mod typing;

use std::any::Any;

use std::sync::Arc;

use ratatui::layout::Rect;

use self::buffer::{Buffer, Lines, References, Spot};
use self::disk::Look;

pub use self::opening::{open, open_copy, open_place};
use self::review::Review;
use super::context::Context;
use super::keys::{Action, Scope};
use super::layer::Layer;
use super::screen::Canvas;

use crate::model::{Error, Header, Result};
use crate::text::Ruler;
use crate::workspace::Document;
use crate::workspace::files::EditLock;
use crate::workspace::hot_key::is_unresolved;
use crate::workspace::session::{Editable, News, Step, Unsaved};

const SCOPES: &[Scope] =
    &[Scope::Editor, Scope::Text, Scope::Movement, Scope::Views, Scope::Global];

/// The lines in sight at 80x24, for keys that come before the first frame.
const USUAL_PAGE: usize = 19;

/// What a file is opened for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Edit,
    /// Lines count from 1.
    Line(u32),
    /// Apply the fix for a line's finding.
    Fix(u32),
    /// Do this first.
    Perform(Action),
}

pub struct Editor {
    /// The file as it was last read or saved.
    opened: Arc<Document>,
    buffer: Buffer,
    header: Header,
    /// The buffer's state when it was the same as `opened`.
    saved_state: Option<u64>,
    is_new: bool,
    read_only: Option<Error>,
    is_production: bool,
    /// Another editor had it when it was opened.
    is_locked: bool,
    /// It keeps other editors out for as long as this one is open.
    _lock: Option<EditLock>,
    /// Someone else's version, while the user has not decided about it.
    on_disk: Option<Arc<Document>>,
    /// Found when the file was opened, and not yet offered.
    recoverable: Option<Unsaved>,
    purpose: Purpose,
    ruler: Ruler,
    review: Review,
    mark: Option<motion::Mark>,
    /// The cell that Up and Down aim for.
    goal: Option<usize>,
    /// The row whose code the user typed past the margin, so that it is not taken for a tail.
    spilled: Option<usize>,
    /// The state and the spot at which a cut adds to the last one.
    last_cut: Option<(u64, Spot)>,
    overwrites: bool,
    /// It is marked in the text until the user drops it.
    sought: String,
    shows_sought: bool,
    top: usize,
    left: usize,
    page: usize,
}

/// The file as it is being edited. It is cheap to take, and a job makes the document of it.
struct Edited {
    opened: Arc<Document>,
    lines: Lines,
    references: References,
    header: Header,
}

impl Edited {
    fn document(&self) -> Document {
        let mut document = self.opened.with_text(self.lines.join("\n"));
        document.support.items = self.references.to_vec();
        document.support.header = self.header.clone();
        document
    }
}

impl Editor {
    fn new(editable: Editable, lock: Option<EditLock>, purpose: Purpose) -> Result<Self> {
        let Editable { document, margins, is_new, is_production, is_locked, read_only, unsaved } =
            editable;
        let buffer = Buffer::new(document.source.text(), Arc::new(document.support.items.clone()));
        Ok(Self {
            saved_state: Some(buffer.state()),
            buffer,
            header: document.support.header.clone(),
            ruler: Ruler::new(margins, document.source.encoding()),
            opened: Arc::new(document),
            is_new,
            read_only,
            is_production,
            is_locked,
            _lock: lock,
            on_disk: None,
            recoverable: unsaved
                .map_err(|error| error.hint("it holds unsaved text: mend or remove it"))?,
            purpose,
            review: Review::default(),
            mark: None,
            goal: None,
            spilled: None,
            last_cut: None,
            overwrites: false,
            sought: String::new(),
            shows_sought: false,
            top: 0,
            left: 0,
            page: USUAL_PAGE,
        })
    }

    fn pursue(&mut self, purpose: Purpose, cx: &mut Context) {
        match purpose {
            Purpose::Edit => {}
            Purpose::Line(line) => self.go_to_line(line),
            Purpose::Fix(line) => {
                self.go_to_line(line);
                cx.perform(Action::Fix);
            }
            Purpose::Perform(action) => cx.perform(action),
        }
    }

    fn edited(&self) -> Edited {
        Edited {
            opened: self.opened.clone(),
            lines: self.buffer.lines().clone(),
            references: self.buffer.references.clone(),
            header: self.header.clone(),
        }
    }

    fn is_modified(&self) -> bool {
        self.saved_state != Some(self.buffer.state()) || self.header != self.opened.support.header
    }

    /// The cursor's line, counted from 1.
    fn line_number(&self) -> u32 {
        self.buffer.cursor.row as u32 + 1
    }

    fn may_edit(&self) -> Result<()> {
        self.read_only.clone().map_or(Ok(()), |reason| Err(reason.at("read-only")))
    }

    /// A change that was worked out for one text must not be made to another.
    fn check_state(&self, state: u64) -> Result<()> {
        let reloaded = || Error::refused("the file was reloaded meanwhile").hint("try again");
        (state == self.buffer.state()).then_some(()).ok_or_else(reloaded)
    }

    /// Makes a change if the file may be changed, and sees to all that follows from it.
    fn edit(
        &mut self,
        cx: &mut Context,
        change: impl FnOnce(&mut Self, &mut Context) -> Result<()>,
    ) {
        match self.may_edit().and_then(|()| change(self, cx)) {
            Ok(()) => self.changed(cx),
            Err(refusal) => self.refuse(refusal, cx),
        }
    }

    fn changed(&mut self, cx: &mut Context) {
        (self.mark, self.goal) = (None, None);
        self.keep_unsaved(cx);
        self.review(cx);
    }
}

impl Layer for Editor {
    fn scopes(&self) -> &'static [Scope] {
        SCOPES
    }

    fn pressing(&self, cx: &Context) -> &'static [Action] {
        let held = self.opened.place.as_ref().and_then(|place| cx.standing.checkouts.get(place));
        let (is_on_finding, has_findings) = (
            self.review.finding_on(self.line_number()).is_some_and(is_unresolved),
            self.review.has_findings(),
        );
        use Action::{CheckIn, CheckOut, Find, Fix, History, HotKey, NextFinding, Save};
        match held {
            _ if self.is_production => &[CheckOut, History, HotKey, Find],
            _ if self.read_only.is_some() => &[HotKey, Find, NextFinding],
            Some(_) if is_on_finding => &[Save, HotKey, CheckIn, Fix],
            Some(_) => &[Save, HotKey, CheckIn],
            None if is_on_finding => &[Save, HotKey, Fix, NextFinding],
            None if has_findings => &[Save, HotKey, NextFinding],
            None => &[],
        }
    }

    fn start(&mut self, cx: &mut Context) {
        if let Some(place) = self.opened.place.clone() {
            cx.remember(Step::Place(place));
        }
        if self.is_production {
            let hint = format!("{} checks it out", cx.keymap.label(SCOPES, Action::CheckOut));
            self.read_only = self.read_only.take().map(|reason| reason.hint(hint));
        }
        match (self.may_edit(), &self.opened.support_failure) {
            (Err(reason), _) => cx.warn(reason.to_string()),
            (_, Some(failure)) => cx.warn(format!("Cross-references cannot be stored: {failure}")),
            _ => {}
        }
        self.pursue(self.purpose, cx);
        if let Some(unsaved) = self.recoverable.take() {
            self.offer_recovery(unsaved, cx);
        }
        self.review(cx);
    }

    fn stands_in_for(&mut self, newcomer: &dyn Any, cx: &mut Context) -> bool {
        let same = newcomer.downcast_ref::<Self>().filter(|it| it.opened.path == self.opened.path);
        same.map(|newcomer| self.pursue(newcomer.purpose, cx)).is_some()
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Save => self.save(cx, |_, _| {}),
            Action::Back | Action::Quit => self.leave(action, cx),
            Action::Compare => self.look_at_disk(Look::Asked, cx),
            Action::ExternalEditor => self.edit_elsewhere(cx),
            Action::OpenIncluded => self.open_included(cx),
            Action::CheckOut | Action::CheckIn | Action::History => self.turn_over(action, cx),
            Action::Header => self.edit_header(cx),
            Action::HotKey => self.hot_key(cx),
            Action::Fix => self.fix(cx),
            Action::Validate => self.validate_after(0, cx),
            Action::NextFinding | Action::PreviousFinding => self.go_to_finding(action, cx),
            Action::Find | Action::FindBack => self.ask_what_to_find(action, cx),
            Action::Replace => self.ask_what_to_replace(cx),
            Action::GoToLine => self.ask_for_line(cx),
            _ => return self.move_or_select(action) || self.type_key(action, cx),
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.edit(cx, |editor, cx| editor.type_text(text, cx));
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        match (news, &self.opened.place) {
            (News::Dictionary | News::Failed(_), _) => self.review(cx),
            (News::Files(places), Some(own)) if own.ancestors().any(|it| places.contains(&it)) => {
                self.look_at_disk(Look::Aside, cx);
            }
            _ => {}
        }
    }

    fn resume(&mut self, cx: &mut Context) {
        self.look_at_disk(Look::Waiting, cx);
    }

    fn has_unsaved_work(&self) -> bool {
        self.is_modified()
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, cx: &Context) {
        self.draw_all(area, canvas, cx);
    }
}
