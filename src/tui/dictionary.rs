//! The dictionary view: a search as one types, and the selected element in each language.

use std::collections::BTreeSet;

use ratatui::layout::{Margin, Rect};

use super::context::Context;
use super::jobs::Lane;
use super::keys::{Action, Scope};
use super::layer::Layer;
use super::screen::{Canvas, Role, Row, take_bottom, take_left, take_top, wrap};
use super::widgets::{Choice, Field, List, Pager, Picker};
use super::{chrome, editor};
use crate::lang::Language;
use crate::model::{Error, Name, Standard, Status, counted};
use crate::workspace::Workspace;
use crate::workspace::dictionary::Preview;
use crate::workspace::hot_key::declarations;
use crate::workspace::search::{Hit, Query};
use crate::workspace::session::News;

const SEARCH: Lane = "Searching";
/// Enough for a few screens. Going past the end fetches more.
const FIRST_HITS: usize = 200;
const DETAIL_ROWS: usize = 10;

type Then<T> = Box<dyn FnOnce(&mut Context, T)>;

/// The view was opened to get an element for a line.
struct Errand {
    title: String,
    language: &'static dyn Language,
    choose: Then<Standard>,
    propose: Then<String>,
}

pub struct DictionaryView {
    words: Field,
    query: Query,
    /// `None` until the first answer.
    hits: Option<Vec<Hit>>,
    failure: Option<Error>,
    list: List,
    errand: Option<Errand>,
}

impl DictionaryView {
    pub fn browse() -> Self {
        let query = Query { limit: FIRST_HITS, ..Query::default() };
        let (words, list) = Default::default();
        Self { words, query, hits: None, failure: None, list, errand: None }
    }

    pub fn choose(
        (title, language): (String, &'static dyn Language),
        words: &str,
        choose: impl FnOnce(&mut Context, Standard) + 'static,
        propose: impl FnOnce(&mut Context, String) + 'static,
    ) -> Self {
        let errand =
            Errand { title, language, choose: Box::new(choose), propose: Box::new(propose) };
        Self { words: Field::new(words), errand: Some(errand), ..Self::browse() }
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
            move |view: &mut Self, _, hits| {
                (view.failure, view.hits) = (hits.as_ref().err().cloned(), hits.ok());
                let is_kept = |hit: &Hit| {
                    kept.as_ref().is_some_and(|it| it.standard.name == hit.standard.name)
                };
                view.list.selected = view.hits().iter().position(is_kept).unwrap_or(0);
            },
        );
    }

    fn selected(&self) -> Option<&Hit> {
        self.hits().get(self.list.selected)
    }

    fn accept(&mut self, cx: &mut Context) {
        let Some(hit) = self.selected().cloned() else {
            return self.propose(cx);
        };
        match self.errand.take() {
            Some(errand) => {
                cx.close();
                (errand.choose)(cx, hit.standard);
            }
            None => cx.open(Pager::new(hit.standard.name.as_str(), detail(&hit, 76, usize::MAX))),
        }
    }

    fn propose(&mut self, cx: &mut Context) {
        let words = self.words.text().to_owned();
        match self.errand.take() {
            Some(errand) => {
                cx.close();
                (errand.propose)(cx, words);
            }
            None => editor::propose::<Self>(words, None, cx),
        }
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
        let language = self.errand.as_ref().map(|errand| errand.language);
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

/// The description gives way to the declarations where there are only so many rows.
fn detail(Hit { standard, description, .. }: &Hit, room: usize, rows: usize) -> Vec<Row> {
    let Standard { mnemonic, status, version, attributes, successor, .. } = standard;
    let successor =
        successor.iter().map(|name| format!(", replaced by {name}")).collect::<String>();
    let facts = format!("  {}, {status}, version {version}{successor}", attributes.summary());
    let declared = |Preview { title, declaration, .. }| {
        let text = Vec::from_iter(declaration.split_whitespace()).join(" ");
        Row::of(Role::Dim, format!("{title:<8}")).and(Role::Text, text)
    };
    let declarations = Vec::from_iter(declarations(standard).into_iter().map(declared));
    let mut detail = vec![Row::of(Role::Heading, mnemonic.as_str()).and(Role::Text, facts)];
    let prose = wrap(&description.replace('\n', " "), room)
        .into_iter()
        .map(|line| Row::of(Role::Text, line));
    detail.extend(prose.chain([Row::default()]).take(rows.saturating_sub(declarations.len() + 1)));
    detail.extend(declarations);
    detail
}

impl Layer for DictionaryView {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Dictionary, Scope::Movement, Scope::Text, Scope::Global]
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
            _ if cx.waits_for(SEARCH) => {}
            Action::Accept if self.hits.is_some() => self.accept(cx),
            _ => {
                self.list.act(action, self.count());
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
        let line = take_top(&mut area, 1);
        canvas.ends(line, &Row::default(), &self.filters());
        self.words.draw(line, canvas, " Search: ");
        take_bottom(&mut area, 1);
        let (half_width, half_height) = (usize::from(area.width / 2), usize::from(area.height / 2));
        let (hits, about) = match area.width {
            140.. => (take_left(&mut area, half_width), area),
            _ => {
                let about = take_bottom(&mut area, DETAIL_ROWS.min(half_height));
                (area, about)
            }
        };
        let hits = canvas.pane(hits, "", true);
        let name = self.selected().map_or("", |hit| hit.standard.name.as_str());
        let about = canvas.pane(about, name, false).inner(Margin::new(1, 0));
        let said = |role, text: &str| {
            wrap(text, about.width.into()).into_iter().map(|line| Row::of(role, line)).collect()
        };
        let rows: Vec<Row> = match (self.selected(), &self.failure, &self.hits) {
            (Some(hit), ..) => detail(hit, about.width.into(), about.height.into()),
            (None, Some(failure), _) => said(Role::Error, &failure.to_string()),
            (None, None, Some(_)) => {
                said(Role::Dim, "When nothing fits, propose an element. You can use it at once.")
            }
            (None, None, None) => Vec::new(),
        };
        canvas.rows(about, &rows);
        self.draw_hits(hits, canvas);
    }
}
