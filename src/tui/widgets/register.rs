//! A view of things of one kind: a search as one types, the list, and the selected one in detail.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use ratatui::layout::{Margin, Rect};

use super::{Field, List, Pattern, Sheet};
use crate::model::{Progress, Result};
use crate::tui::context::Context;
use crate::tui::jobs::Lane;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_bottom, take_left, take_top};
use crate::tui::{chrome, help};
use crate::workspace::Workspace;
use crate::workspace::session::News;

const LOAD: Lane = "Reading the list";
const FILTER: Lane = "Filtering";
const DETAIL: Lane = "Reading the details";
const DETAIL_ROWS: usize = 11;

/// What a register lists, and what can be done to it.
pub trait Kind: Clone + Send + Sync + 'static {
    type Item: Clone + Send + Sync + 'static;
    /// Where Enter does nothing else, it offers the actions of the first.
    const SCOPES: &'static [Scope];
    const WHEN_EMPTY: &'static str;

    fn title(&self) -> String;

    /// What stands in the list's top border.
    fn caption(&self) -> Row;

    fn load(&self, workspace: &Workspace) -> Result<Vec<Listing<Self::Item>>>;

    fn detail(
        &self,
        item: &Self::Item,
        workspace: &Workspace,
        progress: &Progress,
    ) -> Result<Sheet>;

    /// `false` for an action that is not this kind's.
    fn act(register: &Register<Self>, action: Action, cx: &mut Context) -> bool;
}

/// An item as the list shows it.
pub struct Listing<T> {
    /// It tells the item from the others when the list is read again.
    pub key: String,
    pub name: String,
    pub text: String,
    pub note: Row,
    pub item: T,
}

impl<T> Listing<T> {
    pub fn new(name: impl ToString, text: impl Into<String>, item: T) -> Self {
        let name = name.to_string();
        Self { key: name.clone(), name, text: text.into(), note: Row::default(), item }
    }

    pub fn note(self, role: Role, note: impl std::fmt::Display) -> Self {
        Self { note: self.note.and(role, format!(" {note} ")), ..self }
    }

    pub fn key(self, key: impl ToString) -> Self {
        Self { key: key.to_string(), ..self }
    }
}

type Listings<T> = Arc<Vec<Listing<T>>>;

pub struct Register<K: Kind> {
    pub kind: K,
    /// `None` until the first answer.
    listings: Option<Listings<K::Item>>,
    shown: Vec<usize>,
    marked: BTreeSet<String>,
    query: Field,
    list: List,
    detail: Sheet,
}

impl<K: Kind> Register<K> {
    pub fn new(kind: K) -> Self {
        let (shown, marked, query, list, detail) = Default::default();
        Self { kind, listings: None, shown, marked, query, list, detail }
    }

    fn listings(&self) -> &[Listing<K::Item>] {
        self.listings.as_deref().map_or(&[], Vec::as_slice)
    }

    fn current(&self) -> Option<&Listing<K::Item>> {
        self.listings().get(*self.shown.get(self.list.selected)?)
    }

    pub fn selected(&self) -> Option<&K::Item> {
        self.current().map(|listing| &listing.item)
    }

    pub fn all(&self) -> impl Iterator<Item = &K::Item> {
        self.listings().iter().map(|listing| &listing.item)
    }

    /// The marked items, or else the selected one.
    pub fn targets(&self) -> Vec<K::Item> {
        let marked = self.listings().iter().filter(|listing| self.marked.contains(&listing.key));
        let targets = marked.chain(self.current().filter(|_| self.marked.is_empty()));
        targets.map(|listing| listing.item.clone()).collect()
    }

    pub fn query(&self) -> &str {
        self.query.text().trim()
    }

    pub fn reload(&mut self, cx: &mut Context) {
        let (kind, query) = (self.kind.clone(), self.query().to_owned());
        let asked = query.clone();
        let work = move |workspace: &Workspace| {
            let listings = kind.load(workspace)?;
            Ok((ranked(&listings, &query), listings))
        };
        cx.refresh(LOAD, work, move |register: &mut Self, cx, loaded| match loaded {
            Ok((shown, listings)) => {
                let kept = register.current().map(|listing| listing.key.clone());
                let at =
                    shown.iter().position(|index| Some(&listings[*index].key) == kept.as_ref());
                register.list.select(at.unwrap_or(register.list.selected), shown.len());
                let still_marked = listings.iter().filter(|it| register.marked.contains(&it.key));
                register.marked = still_marked.map(|listing| listing.key.clone()).collect();
                (register.shown, register.listings) = (shown, Some(Arc::new(listings)));
                if asked == register.query() { register.describe(cx) } else { register.filter(cx) }
            }
            Err(failure) => register.detail = Sheet::of(Role::Error, failure),
        });
    }

    fn filter(&mut self, cx: &mut Context) {
        let Some(listings) = self.listings.clone() else { return };
        let (searched, query) = (listings.clone(), self.query().to_owned());
        let work = move |_: &_| Ok(ranked(&searched, &query));
        cx.refresh(FILTER, work, move |register: &mut Self, cx, shown: Result<Vec<usize>>| {
            if register.listings.as_ref().is_some_and(|now| Arc::ptr_eq(now, &listings)) {
                (register.shown, register.list.selected) = (shown.unwrap_or_default(), 0);
                register.describe(cx);
            }
        });
    }

    fn describe(&mut self, cx: &mut Context) {
        let (kind, item) = (self.kind.clone(), self.selected().cloned());
        let work = move |workspace: &Workspace, progress: &Progress| {
            item.map_or_else(
                || Ok(Sheet::default()),
                |item| kind.detail(&item, workspace, progress),
            )
        };
        cx.refresh_slowly(DETAIL, work, |register: &mut Self, _, detail| {
            register.detail = detail.unwrap_or_else(|failure| Sheet::of(Role::Error, failure));
        });
    }

    fn mark(&mut self, cx: &mut Context) {
        let key = self.current().map(|listing| listing.key.clone());
        if let Some(key) = key.filter(|key| !self.marked.remove(key)) {
            self.marked.insert(key);
        }
        self.act(Action::Down, cx);
    }

    fn mark_all(&mut self) {
        let all = self.shown.iter().map(|index| self.listings()[*index].key.clone());
        self.marked = if self.marked.is_empty() { all.collect() } else { BTreeSet::new() };
    }
}

/// Names that match come first, then the items whose other text has the words.
fn ranked<T>(listings: &[Listing<T>], query: &str) -> Vec<usize> {
    let (pattern, lower) = (Pattern::new(query), query.to_lowercase());
    let rank = |(index, Listing { name, text, .. }): (usize, &Listing<T>)| {
        let has_words = || {
            let text = format!("{name} {text}").to_lowercase();
            lower.split_whitespace().all(|word| text.contains(word))
        };
        let score = pattern.score(name).or_else(|| has_words().then_some(i64::MIN))?;
        Some((Reverse(score), if query.is_empty() { 0 } else { name.len() }, index))
    };
    let mut ranks = Vec::from_iter(listings.iter().enumerate().filter_map(rank));
    ranks.sort_unstable();
    ranks.into_iter().map(|(.., index)| index).collect()
}

/// Draws the search line and two panes, and gives the room in the list's and in the detail's.
pub fn search_and_panes(
    mut area: Rect,
    canvas: &mut Canvas,
    (query, facts): (&Field, &Row),
    (caption, name): (&Row, &str),
) -> (Rect, Rect) {
    let line = take_top(&mut area, 1);
    canvas.ends(line, &Row::default(), facts);
    query.draw(line, canvas, " Search: ");
    take_bottom(&mut area, 1);
    let (half_width, half_height) = (usize::from(area.width / 2), usize::from(area.height / 2));
    let (list, detail) = match area.width {
        140.. => (take_left(&mut area, half_width.max(76)), area),
        _ => {
            let detail = take_bottom(&mut area, DETAIL_ROWS.min(half_height + 1).max(half_height));
            (area, detail)
        }
    };
    let inner = canvas.pane(list, "", true);
    canvas.caption(list, caption);
    (inner, canvas.pane(detail, name, false).inner(Margin::new(1, 0)))
}

impl<K: Kind> Layer for Register<K> {
    fn scopes(&self) -> &'static [Scope] {
        K::SCOPES
    }

    fn start(&mut self, cx: &mut Context) {
        self.reload(cx);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Back if !self.marked.is_empty() => self.marked.clear(),
            Action::Back | Action::Cancel | Action::Help | Action::Suspend => return false,
            _ if self.query.act(action) => self.filter(cx),
            _ if cx.waits_for(LOAD) || cx.waits_for(FILTER) => {}
            _ if self.list.act(action, self.shown.len()) => self.describe(cx),
            Action::Mark => self.mark(cx),
            Action::MarkAll => self.mark_all(),
            _ if K::act(self, action, cx) => {}
            Action::Accept => {
                let name = self.current().map_or_else(|| self.kind.title(), |it| it.name.clone());
                help::offer_actions(name, &K::SCOPES[..1], cx);
            }
            _ => return false,
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.query.insert(text);
        self.filter(cx);
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        if matches!(news, News::Dictionary | News::Standing(_)) {
            self.reload(cx);
        }
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let (listings, count) = (self.listings.clone().unwrap_or_default(), self.shown.len());
        let place = self
            .listings
            .as_ref()
            .map(|_| format!("{}/{count}", count.min(self.list.selected + 1)));
        chrome::title(
            canvas,
            take_top(&mut area, 1),
            &self.kind.title(),
            &place.unwrap_or_default(),
            cx,
        );
        let marked = (!self.marked.is_empty()).then(|| format!("{} marked ", self.marked.len()));
        let marked = Row::of(Role::Marked, marked.unwrap_or_default());
        let name = self.current().map_or("", |listing| &listing.name);
        let (list, detail) =
            search_and_panes(area, canvas, (&self.query, &marked), (&self.kind.caption(), name));
        self.detail.draw(detail, canvas);
        if self.shown.is_empty() && self.listings.is_some() {
            let why = if listings.is_empty() { K::WHEN_EMPTY } else { "Nothing matches." };
            Sheet::of(Role::Dim, why).draw(list.inner(Margin::new(2, 0)), canvas);
        }
        let (pattern, name_room) =
            (Pattern::new(self.query.text()), usize::from(list.width) * 2 / 5);
        self.list.draw((list, count), canvas, true, |index| {
            let Listing { key, name, text, note, .. } = &listings[self.shown[index]];
            let mark = Row::of(Role::Marked, if self.marked.contains(key) { "*" } else { " " });
            let name = mark.join(pattern.row(Role::Text, name)).padded(name_room);
            (name.and(Role::Info, format!(" {}", text.replace('\n', " "))), note.clone())
        });
    }
}
