//! The file manager, which lies under every other layer.

mod command_line;
mod draw;
mod files;
mod go_to;
mod listing;
mod program;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::Rect;

pub use self::go_to::show_place;
use self::listing::{Arrangement, Listing, Order, Preview};
use super::context::Context;
use super::dictionary::{self, generate};
use super::editor::{self, Purpose};
use super::jobs::Lane;
use super::keys::{Action, Scope};
use super::layer::Layer;
use super::screen::Canvas;
use super::widgets::{List, Menu, Prompt, Said, Subject};
use super::{Grammar, turnover, usage};
use crate::model::{DirectoryClass, IfdPath, Result};
use crate::workspace::Workspace;
use crate::workspace::browse::Listed;
use crate::workspace::session::{News, Start, Step};
use crate::workspace::turnover::Drift;

const LIST: Lane = "Listing";
const ARRANGE: Lane = "Sorting";
const PREVIEW: Lane = "Previewing";

pub struct Browser {
    grammar: Grammar,
    listing: Arc<Listing>,
    /// A later listing that is still being arranged.
    newest: Option<Arc<Listing>>,
    arrangement: Arrangement,
    /// Indices of the listing's entries.
    shown: Vec<usize>,
    list: List,
    preview: Preview,
    marked: BTreeSet<IfdPath>,
    /// The production files here that were changed behind ndd's back.
    drift: BTreeMap<IfdPath, Drift>,
    /// To be opened at the start.
    first_file: Option<PathBuf>,
    first_selected: Option<IfdPath>,
}

impl Browser {
    pub fn new(Start { directory, selected, file }: Start, grammar: Grammar) -> Self {
        let listing = Arc::new(Listing { directory, ..Listing::default() });
        let (newest, arrangement, shown, list, preview, marked, drift) = Default::default();
        Self {
            grammar,
            listing,
            newest,
            arrangement,
            shown,
            list,
            preview,
            marked,
            drift,
            first_file: file,
            first_selected: selected,
        }
    }

    fn selected(&self) -> Option<&Listed> {
        self.listing.entries.get(*self.shown.get(self.list.selected)?)
    }

    fn selected_place(&self) -> Option<IfdPath> {
        self.selected().map(|entry| entry.path.clone())
    }

    /// The user is told when it is no file.
    fn selected_file(&self, cx: &mut Context) -> Option<IfdPath> {
        let file = self.selected().filter(|entry| !entry.is_directory);
        if file.is_none() {
            cx.warn("Select a file for that.");
        }
        file.map(|entry| entry.path.clone())
    }

    /// What a command is meant for: the marked files, or else the selected one.
    pub fn targets(&self) -> Vec<IfdPath> {
        match self.marked.is_empty() {
            true => self.selected_place().into_iter().collect(),
            false => self.marked.iter().cloned().collect(),
        }
    }

    /// Goes to a directory, and selects `wanted` if it is there.
    fn enter(&mut self, directory: IfdPath, wanted: Option<IfdPath>, cx: &mut Context) {
        let arrangement = Arrangement { filter: String::new(), ..self.arrangement.clone() };
        let compliance = cx.compliance.clone();
        let work = move |workspace: &Workspace, _: &_| {
            let listing = Listing::of(workspace, directory)?;
            Ok((arrangement.of(&listing.entries, compliance), listing, arrangement))
        };
        cx.wait(LIST, work, |browser: &mut Self, cx, (shown, listing, arrangement)| {
            let directory = listing.directory.clone();
            if !directory.is_anchor() {
                cx.remember(Step::Place(directory));
            }
            (browser.arrangement, browser.list.selected) = (arrangement, 0);
            browser.show(Arc::new(listing), shown, wanted, cx);
        });
    }

    /// Reads the directory again, and keeps the selection where it is.
    fn reload(&mut self, cx: &mut Context) {
        let directory = self.listing.directory.clone();
        let listed = directory.clone();
        cx.refresh(
            LIST,
            move |workspace| Listing::nearest(workspace, &listed),
            move |browser: &mut Self, cx, listing| match listing {
                _ if browser.listing.directory != directory => {}
                Ok(listing) => browser.arrange(Arc::new(listing), true, cx),
                Err(failure) => cx.report(&failure),
            },
        );
    }

    fn arrange(&mut self, listing: Arc<Listing>, keeps_selection: bool, cx: &mut Context) {
        let (arrangement, compliance) = (self.arrangement.clone(), cx.compliance.clone());
        let (directory, arranged) = (self.listing.directory.clone(), listing.clone());
        self.newest = Some(listing.clone());
        let work = move |_: &_| Ok(arrangement.of(&arranged.entries, compliance));
        cx.refresh(ARRANGE, work, move |browser: &mut Self, cx, shown: Result<Vec<usize>>| {
            if browser.listing.directory == directory {
                let wanted = browser
                    .first_selected
                    .take()
                    .or(browser.selected_place().filter(|_| keeps_selection));
                browser.list.selected *= usize::from(keeps_selection);
                browser.show(listing, shown.unwrap_or_default(), wanted, cx);
            }
        });
    }

    fn rearrange(&mut self, keeps_selection: bool, cx: &mut Context) {
        self.arrange(self.newest.clone().unwrap_or(self.listing.clone()), keeps_selection, cx);
    }

    fn show(
        &mut self,
        listing: Arc<Listing>,
        shown: Vec<usize>,
        wanted: Option<IfdPath>,
        cx: &mut Context,
    ) {
        let is_wanted = |index: &usize| Some(&listing.entries[*index].path) == wanted.as_ref();
        self.list
            .select(shown.iter().position(is_wanted).unwrap_or(self.list.selected), shown.len());
        cx.here = listing.directory.clone();
        let is_fresh = !Arc::ptr_eq(&self.listing, &listing);
        (self.listing, self.shown, self.newest) = (listing, shown, None);
        self.preview(cx);
        if is_fresh {
            self.look_for_drift(cx);
        }
    }

    fn look_for_drift(&mut self, cx: &mut Context) {
        if self.listing.is_production {
            let directory = self.listing.directory.clone();
            cx.refresh(
                "Checking production",
                move |workspace| workspace.drift(&directory),
                |browser: &mut Self, _, drift| {
                    browser.drift = drift.unwrap_or_default();
                },
            );
        }
    }

    fn preview(&mut self, cx: &mut Context) {
        let entry = self.selected().cloned();
        let work =
            move |workspace: &Workspace| Ok(entry.map(|entry| Preview::of(workspace, &entry)));
        cx.refresh(PREVIEW, work, |browser: &mut Self, _, preview| {
            browser.preview = preview.ok().flatten().unwrap_or_default();
        });
    }

    fn open_selected(&mut self, purpose: Purpose, cx: &mut Context) {
        match (self.selected().cloned(), purpose) {
            (Some(entry), Purpose::Edit) if entry.is_directory => self.enter(entry.path, None, cx),
            (Some(entry), _) if entry.is_directory => cx.warn("Select a file for that."),
            (Some(entry), _) => editor::open_place(entry.path, purpose, cx),
            (None, _) => {}
        }
    }

    fn filter(&mut self, text: &str, cx: &mut Context) {
        self.arrangement.filter = text.to_owned();
        self.rearrange(text.is_empty(), cx);
    }

    fn ask_for_filter(&mut self, cx: &mut Context) {
        let filter = &self.arrangement.filter;
        cx.open(Prompt::new("Filter: ", filter, |browser: &mut Self, cx, said, text| match said {
            Said::Changed => browser.filter(text, cx),
            Said::Cancelled => browser.filter("", cx),
            Said::Other(action) => _ = browser.act(action, cx),
            Said::Accepted => {}
        }));
    }

    fn ask_for_order(cx: &mut Context) {
        let orders = [
            ('n', "By name", Order::Name),
            ('c', "By compliance, worst first", Order::Compliance),
            ('t', "By time of last change, newest first", Order::Time),
            ('s', "By size, largest first", Order::Size),
        ];
        let menu = orders.into_iter().fold(Menu::new("Sort"), |menu, (letter, label, order)| {
            menu.answer(letter, label, move |browser: &mut Self, cx| {
                browser.arrangement.order = order;
                browser.rearrange(false, cx);
            })
        });
        cx.open(menu);
    }

    fn mark(&mut self, cx: &mut Context) {
        if let Some(place) = self.selected_place().filter(|place| !self.marked.remove(place)) {
            self.marked.insert(place);
        }
        self.act(Action::Down, cx);
    }

    fn mark_all(&mut self) {
        let all = self.shown.iter().map(|index| self.listing.entries[*index].path.clone());
        self.marked = if self.marked.is_empty() { all.collect() } else { BTreeSet::new() };
    }
}

impl Layer for Browser {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Browser, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global]
    }

    fn pressing(&self, cx: &Context) -> &'static [Action] {
        match self.selected() {
            _ if !self.marked.is_empty() => {
                &[Action::Mark, Action::Copy, Action::Move, Action::Remove, Action::CheckOut]
            }
            None if self.listing.directory.is_anchor() => &[Action::Link],
            None => &[Action::New, Action::Generate],
            Some(entry) if entry.is_directory => &[],
            Some(entry) if cx.standing.checkouts.contains_key(&entry.path) => {
                &[Action::Accept, Action::CheckIn, Action::History]
            }
            Some(entry) if entry.class == Some(DirectoryClass::Production) => {
                &[Action::Accept, Action::CheckOut, Action::History, Action::BackOut]
            }
            Some(_) => &[Action::Accept, Action::Validate, Action::New, Action::Filter],
        }
    }

    fn start(&mut self, cx: &mut Context) {
        let directory = self.listing.directory.clone();
        match self.first_file.take() {
            Some(file) => {
                self.reload(cx);
                editor::open(|_| Ok(file), Purpose::Edit, cx);
            }
            None => self.enter(directory, None, cx),
        }
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        let directory = self.listing.directory.clone();
        match action {
            _ if cx.waits_for(LIST) || cx.waits_for(ARRANGE) => {}
            Action::Accept | Action::Right => self.open_selected(Purpose::Edit, cx),
            Action::Validate | Action::ExternalEditor => {
                self.open_selected(Purpose::Perform(action), cx)
            }
            Action::Back if !self.arrangement.filter.is_empty() => self.filter("", cx),
            Action::Back if !self.marked.is_empty() => self.marked.clear(),
            Action::Back | Action::Left | Action::Parent => {
                directory
                    .parent()
                    .into_iter()
                    .for_each(|parent| self.enter(parent, Some(directory.clone()), cx));
            }
            Action::Filter => self.ask_for_filter(cx),
            Action::Sort => Self::ask_for_order(cx),
            Action::Mark => self.mark(cx),
            Action::MarkAll => self.mark_all(),
            Action::Waive => dictionary::waive(self.targets(), None, cx),
            Action::CheckOut if !self.marked.is_empty() => {
                turnover::check_out(self.targets(), cx);
                self.marked.clear();
            }
            Action::CheckOut | Action::CheckIn | Action::History | Action::BackOut => {
                self.selected_file(cx)
                    .into_iter()
                    .for_each(|file| _ = turnover::act(action, file, cx));
            }
            Action::Impact => self
                .selected_file(cx)
                .into_iter()
                .for_each(|file| usage::Report::File(file).open(cx)),
            Action::Twin => {
                self.selected_file(cx).into_iter().for_each(|file| generate::twin(file, cx))
            }
            Action::GoToFile => go_to::any_file(cx),
            Action::Recent => go_to::recent(cx),
            Action::CommandLine => command_line::ask(cx),
            _ if self.list.act(action, self.shown.len()) => self.preview(cx),
            _ => return self.command(action, cx),
        }
        true
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        let directory = &self.listing.directory;
        let nearby = directory.parent().unwrap_or_default();
        match news {
            News::Files(places)
                if places.iter().any(|it| it.is_within(&nearby) || directory.is_within(it)) =>
            {
                self.reload(cx);
            }
            News::Dictionary if !self.drift.is_empty() => self.look_for_drift(cx),
            News::Audited(_) if self.arrangement.order == Order::Compliance => {
                self.rearrange(true, cx)
            }
            _ => {}
        }
    }

    fn draw(&mut self, area: Rect, canvas: &mut Canvas, cx: &Context) {
        self.draw_all(area, canvas, cx);
    }
}
