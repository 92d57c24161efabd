//! A whole screen about one thing, with links to follow and things to do about it.

use ratatui::layout::Rect;

use super::{Reader, Sheet};
use crate::model::{Progress, Result};
use crate::tui::chrome;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, take_bottom, take_top};
use crate::workspace::Workspace;
use crate::workspace::session::News;

/// What a page is about.
pub trait Subject: Clone + Send + 'static {
    /// What the user was shown, and so what they act on.
    type Facts: Send + 'static;
    const SCOPES: &'static [Scope];
    /// A page on which the user decides must not change under their eyes.
    const FOLLOWS_CHANGES: bool;

    fn title(&self) -> String;

    fn read(&self, workspace: &Workspace, progress: &Progress) -> Result<(Self::Facts, Sheet)>;

    /// `false` for an action that is not this page's.
    fn act(&self, facts: &Self::Facts, action: Action, cx: &mut Context) -> bool;

    fn open(self, cx: &mut Context) {
        let subject = self.clone();
        let read =
            move |workspace: &Workspace, progress: &Progress| subject.read(workspace, progress);
        cx.work(&self.title(), read, |cx, (facts, sheet)| {
            cx.open(Page { subject: self, facts, reader: Reader::new(sheet) });
        });
    }

    /// Closes the page from a dialog above it.
    fn close(cx: &mut Context) {
        Self::close_then(cx, |_| {});
    }

    /// Goes on in the name of the layer below the page.
    fn close_then(cx: &mut Context, then: impl FnOnce(&mut Context) + 'static) {
        cx.tell(|_: &mut Page<Self>, cx| cx.close_then(then));
    }
}

pub struct Page<S: Subject> {
    subject: S,
    facts: S::Facts,
    reader: Reader,
}

impl<S: Subject> Layer for Page<S> {
    fn scopes(&self) -> &'static [Scope] {
        S::SCOPES
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        self.subject.act(&self.facts, action, cx) || self.reader.act(action, cx)
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        if S::FOLLOWS_CHANGES && matches!(news, News::Dictionary | News::Files(_)) {
            let subject = self.subject.clone();
            let read =
                move |workspace: &Workspace, progress: &Progress| subject.read(workspace, progress);
            cx.refresh_slowly("Reading again", read, |page: &mut Self, _, read| {
                // What was true a moment ago is of more use than an error.
                if let Ok((facts, sheet)) = read {
                    page.facts = facts;
                    page.reader.show(sheet);
                }
            });
        }
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let title = take_top(&mut area, 1);
        take_bottom(&mut area, 1);
        let place = self.reader.draw(area, canvas);
        chrome::title(canvas, title, &self.subject.title(), &place, cx);
    }
}
