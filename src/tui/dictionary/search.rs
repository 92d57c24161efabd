//! The elements: a search as one types, and the selected one in each language.

use std::collections::BTreeSet;
use std::thread;
use std::time::Duration;

use ratatui::layout::Rect;

use super::{ElementPage, Tab, definition, element, propose, write_note};
use crate::lang::{LANGUAGES, Language};
use crate::model::{ElementName, Error, Name, Progress, Standard, Status, counted};
use crate::tui::context::Context;
use crate::tui::jobs::Lane;
use crate::tui::keys::{Action, Scope};
use crate::tui::layer::Layer;
use crate::tui::screen::{Canvas, Role, Row, take_top};
use crate::tui::widgets::{Choice, Field, List, Picker, Sheet, Subject, search_and_panes};
use crate::tui::{chrome, usage};
use crate::workspace::Workspace;
use crate::workspace::search::{Hit, Query};
use crate::workspace::session::News;

const SEARCH: Lane = "Searching";
/// Enough for a few screens. Going past the end fetches more.
const FIRST_HITS: usize = 200;
/// How long an element stays selected before its uses are looked up.
const PAUSE: Duration = Duration::from_millis(120);

type Then<T> = Box<dyn FnOnce(&mut Context, T)>;

/// The view was opened to get an element for something.
pub struct Errand {
    title: String,
    /// What stands over the list.
    caption: Row,
    choose: Then<Standard>,
    /// For a line of a file: its language, and what proposes an element for it.
    line: Option<(&'static dyn Language, Then<String>)>,
}

impl Errand {
    pub fn new(title: String, choose: impl FnOnce(&mut Context, Standard) + 'static) -> Self {
        Self { title, caption: Row::default(), choose: Box::new(choose), line: None }
    }

    pub fn for_line(
        self,
        (text, language): (&str, &'static dyn Language),
        propose: impl FnOnce(&mut Context, String) + 'static,
    ) -> Self {
        let words = String::from_iter(text.split_whitespace().map(|word| format!("{word} ")));
        let caption =
            Row::of(Role::Heading, if words.is_empty() { words } else { format!(" {words}") });
        Self { caption, line: Some((language, Box::new(propose))), ..self }
    }
}

#[derive(Default)]
pub struct Search {
    words: Field,
    query: Query,
    /// `None` until the first answer.
    hits: Option<Vec<Hit>>,
    failure: Option<Error>,
    list: List,
    /// An element's versions and uses, which come later than the hits.
    uses: Option<(ElementName, Sheet)>,
    errand: Option<Errand>,
}

impl Search {
    pub fn browse() -> Self {
        Self::default()
    }

    pub fn choose(words: &str, errand: Errand) -> Self {
        Self { words: Field::new(words), errand: Some(errand), ..Self::default() }
    }

    fn hits(&self) -> &[Hit] {
        self.hits.as_deref().unwrap_or_default()
    }

    /// After the hits comes the offer of a proposal.
    fn count(&self) -> usize {
        self.hits().len() + usize::from(self.hits.is_some() && !self.has_more())
    }

    fn has_more(&self) -> bool {
        self.hits().len() >= self.query.limit
    }

    fn search_anew(&mut self, cx: &mut Context) {
        (self.query.words, self.query.limit) = (self.words.text().to_owned(), FIRST_HITS);
        self.search(None, cx);
    }

    /// `kept` stays selected if it is still found.
    fn search(&mut self, kept: Option<Hit>, cx: &mut Context) {
        let query = self.query.clone();
        cx.refresh(
            SEARCH,
            move |workspace| workspace.search(&query),
            move |view: &mut Self, cx, hits| {
                (view.failure, view.hits) = (hits.as_ref().err().cloned(), hits.ok());
                let is_kept = |hit: &Hit| {
                    kept.as_ref().is_some_and(|it| it.standard.name == hit.standard.name)
                };
                view.list.selected = view.hits().iter().position(is_kept).unwrap_or(0);
                view.look_up_uses(cx);
            },
        );
    }

    fn selected(&self) -> Option<&Hit> {
        self.hits().get(self.list.selected)
    }

    /// The hot key is spared the round trips.
    fn look_up_uses(&mut self, cx: &mut Context) {
        let Some(hit) = self.selected().filter(|_| self.errand.is_none()) else { return };
        let name = hit.standard.name.clone();
        let work = move |workspace: &Workspace, progress: &Progress| {
            // Where-used looks at every file, which is too much for each letter typed.
            thread::sleep(PAUSE);
            progress.step()?;
            let (mut sheet, versions) =
                (Sheet::default(), workspace.element(name.as_str())?.versions);
            sheet.row(
                Row::of(Role::Dim, "History ")
                    .and(Role::Text, element::versions_in_brief(&versions)),
            );
            let found = usage::of_element(&name, workspace, progress)?.found;
            sheet.row(Row::of(Role::Dim, "Used by ").and(Role::Text, usage::reach(&found)));
            usage::items(&found.files, &mut sheet);
            Ok((name, sheet))
        };
        cx.refresh_slowly("Finding its uses", work, |view: &mut Self, _, uses| {
            view.uses = uses.ok()
        });
    }

    fn accept(&mut self, cx: &mut Context) {
        let Some(Hit { standard, .. }) = self.selected().cloned() else {
            return self.propose(cx);
        };
        match self.errand.take() {
            Some(errand) => cx.close_then(|cx| (errand.choose)(cx, standard)),
            None => ElementPage(standard.name).open(cx),
        }
    }

    fn propose(&mut self, cx: &mut Context) {
        let words = self.words.text().to_owned();
        match self.errand.as_mut().and_then(|errand| errand.line.take()) {
            Some((_, propose)) => cx.close_then(|cx| propose(cx, words)),
            None => propose(words, None, cx, |_, _| {}),
        }
    }

    /// `false` for an action that is not about the selected element.
    fn act_on_selected(&self, action: Action, cx: &mut Context) -> bool {
        match (action, self.selected().map(|hit| hit.standard.name.clone())) {
            (Action::Note, name) => write_note(None, name.map(|name| name.to_string()), cx),
            (Action::Show, Some(name)) => ElementPage(name).open(cx),
            (Action::Change, Some(name)) => {
                let read = move |workspace: &Workspace, _: &_| workspace.element(name.as_str());
                cx.work("Reading", read, |cx, details| element::change(&details.versions, cx));
            }
            _ => return false,
        }
        true
    }

    fn filter(&mut self, action: Action, cx: &mut Context) {
        let options = move |workspace: &Workspace, _: &_| {
            let vocabulary = workspace.vocabulary()?;
            let glossary = vocabulary.glossary();
            let groups =
                glossary.words.iter().filter_map(|word| Some(word.prime.as_ref()?.group.clone()));
            Ok(match action {
                Action::FilterStatus => {
                    ("Status", Status::ALL.iter().map(Status::to_string).collect())
                }
                Action::FilterClass => {
                    ("Class", glossary.classes.iter().map(|it| it.word.to_string()).collect())
                }
                _ => ("Group", BTreeSet::from_iter(groups)),
            })
        };
        cx.wait(SEARCH, options, move |_: &mut Self, cx, (title, options)| {
            let options =
                options.into_iter().map(|option| Choice::new(option.clone(), Some(option)));
            let choices = [Choice::new("any", None)].into_iter().chain(options).collect();
            cx.open(Picker::new(title, choices, move |cx, chosen: Option<String>| {
                cx.tell(move |view: &mut Self, cx| {
                    match action {
                        Action::FilterStatus => {
                            view.query.status = chosen.and_then(|it| it.parse().ok())
                        }
                        Action::FilterClass => view.query.class = chosen.map(Name::from),
                        _ => view.query.group = chosen,
                    }
                    view.search_anew(cx);
                });
            }));
        });
    }

    fn filters(&self) -> Row {
        let Query { status, class, group, .. } = &self.query;
        let filters = [
            ("status", status.map(Status::as_str)),
            ("class", class.as_deref()),
            ("group", group.as_deref()),
        ];
        let set =
            filters.iter().filter_map(|(name, value)| Some(format!(" [{name}: {}]", (*value)?)));
        Row::of(Role::Marked, String::from_iter(set))
    }

    fn draw_hits(&mut self, area: Rect, canvas: &mut Canvas) {
        let (count, words) = (self.count(), self.words.text().trim());
        let hits = self.hits.as_deref().unwrap_or_default();
        let language = self.errand.as_ref().and_then(|errand| Some(errand.line.as_ref()?.0));
        let name_room = usize::from(area.width) * 9 / 20;
        self.list.draw((area, count), canvas, true, |index| {
            let Some(Hit { standard, matched, .. }) = hits.get(index) else {
                let what = if words.is_empty() { String::new() } else { format!(" '{words}'") };
                return (
                    Row::of(Role::Key, format!(" + Propose a new element{what}")),
                    Row::default(),
                );
            };
            let written =
                language.and_then(|it| it.standard_representation(&standard.attributes).ok());
            let written =
                written.map_or_else(|| standard.attributes.summary(), |it| it.written.into());
            let name = Row::of(Role::Text, " ").join(Row::matched(
                Role::Text,
                standard.name.as_str(),
                matched,
            ));
            let status = Some(standard.status).filter(|status| *status != Status::Standard);
            let status = status.map(|status| Row::of(Role::Warning, format!(" {status} ")));
            (
                name.padded(name_room).and(Role::Info, format!(" {written}")),
                status.unwrap_or_default(),
            )
        });
    }
}

/// The description gives way to the rest where there are only so many rows.
fn draw_detail(
    Hit { standard, description, .. }: &Hit,
    uses: Option<&Sheet>,
    mut area: Rect,
    canvas: &mut Canvas,
) {
    let Standard { mnemonic, status, version, attributes, successor, .. } = standard;
    let successor = String::from_iter(successor.iter().map(|name| format!(", replaced by {name}")));
    let facts = format!("  {}, {status}, version {version}{successor}", attributes.summary());
    canvas.row(
        take_top(&mut area, 1),
        &Row::of(Role::Heading, mnemonic.as_str()).and(Role::Text, facts),
    );
    let (prose, spare) = (
        description.replace('\n', " "),
        usize::from(area.height).saturating_sub(LANGUAGES.len() + 2),
    );
    match Sheet::of(Role::Text, &prose) {
        sheet if spare > 1 => {
            let rows = spare.min(sheet.height(area.width.into()) + 1);
            sheet.draw(take_top(&mut area, rows), canvas);
        }
        _ => canvas.row(take_top(&mut area, 1), &Row::of(Role::Text, prose)),
    }
    let mut rest = definition::declarations(mnemonic, attributes);
    if spare > 4 {
        rest.gap();
    }
    rest.append(uses.cloned().unwrap_or_default());
    rest.draw(area, canvas);
}

impl Layer for Search {
    fn scopes(&self) -> &'static [Scope] {
        match self.errand {
            Some(_) => &[Scope::Elements, Scope::Movement, Scope::Text, Scope::Global],
            None => &[
                Scope::Elements,
                Scope::Tabs,
                Scope::Movement,
                Scope::Text,
                Scope::Views,
                Scope::Global,
            ],
        }
    }

    fn start(&mut self, cx: &mut Context) {
        self.search_anew(cx);
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Back | Action::Cancel | Action::Help | Action::Palette | Action::Suspend => {
                return false;
            }
            _ if self.words.act(action) => {
                if self.words.text() != self.query.words {
                    self.search_anew(cx);
                }
            }
            Action::FilterStatus | Action::FilterClass | Action::FilterGroup => {
                self.filter(action, cx)
            }
            Action::Propose => self.propose(cx),
            _ if Tab::Elements.act(action, cx) => {}
            _ if cx.waits_for(SEARCH) => {}
            Action::Accept if self.hits.is_some() => self.accept(cx),
            _ if self.act_on_selected(action, cx) => {}
            _ if !self.list.act(action, self.count()) => return false,
            _ => {
                self.look_up_uses(cx);
                if self.has_more() && self.list.selected + 1 == self.count() {
                    self.query.limit *= 4;
                    self.search(self.selected().cloned(), cx);
                }
            }
        }
        true
    }

    fn insert(&mut self, text: &str, cx: &mut Context) {
        self.words.insert(text);
        self.search_anew(cx);
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        if matches!(news, News::Dictionary) {
            let kept = self.selected().filter(|_| self.list.selected > 0).cloned();
            self.search(kept, cx);
        }
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let title =
            format!("Dictionary {}", self.errand.as_ref().map_or("", |errand| &errand.title));
        let more = if self.has_more() { "over " } else { "" };
        let count =
            self.hits.as_ref().map(|hits| format!("{more}{}", counted(hits.len(), "element")));
        chrome::title(canvas, take_top(&mut area, 1), &title, &count.unwrap_or_default(), cx);
        let selected = self.selected().map(|hit| &hit.standard.name);
        let tabs =
            self.errand.as_ref().map_or_else(|| Tab::Elements.strip(), |it| it.caption.clone());
        let captions = (&tabs, selected.map_or("", ElementName::as_str));
        let (hits, about) =
            search_and_panes(area, canvas, (&self.words, &self.filters()), captions);
        let uses =
            self.uses.as_ref().filter(|(name, _)| Some(name) == selected).map(|(_, uses)| uses);
        match (self.selected(), &self.failure, &self.hits) {
            (Some(hit), ..) => draw_detail(hit, uses, about, canvas),
            (None, Some(failure), _) => Sheet::of(Role::Error, failure).draw(about, canvas),
            (None, None, Some(_)) => {
                Sheet::of(
                    Role::Dim,
                    "When nothing fits, propose an element. You can use it at once.",
                )
                .draw(about, canvas);
            }
            (None, None, None) => {}
        }
        self.draw_hits(hits, canvas);
    }
}
