//! The audit view: compliance by directory and file, and the findings of the selected one.

mod trend;

use std::any::Any;
use std::sync::Arc;

use ratatui::layout::{Margin, Rect};

use self::trend::Trend;
use super::chrome;
use super::context::Context;
use super::dictionary::{self, ElementPage};
use super::editor::{self, Purpose};
use super::jobs::Lane;
use super::keys::{Action, Scope};
use super::layer::Layer;
use super::screen::{
    Canvas, Role, Row, score, severity_mark, take_bottom, take_left, take_right, take_top, verdict,
};
use super::widgets::{List, Prompt, Said, Sheet, Subject};
use crate::model::{Finding, IfdPath, Severity, Summary};
use crate::workspace::Workspace;
use crate::workspace::audit::FileAudit;
use crate::workspace::session::{Compliance, News};

const ARRANGE: Lane = "Arranging the findings";

/// What the user has asked to see.
#[derive(Clone, Default)]
struct Choice {
    place: IfdPath,
    filter: String,
    severity: Option<Severity>,
    is_worst_first: bool,
}

#[derive(Default)]
struct Shown {
    /// The directories, then the files.
    places: Vec<(IfdPath, Summary)>,
    directories: usize,
    /// A file, and the index of one of its findings.
    findings: Vec<(Arc<FileAudit>, usize)>,
}

#[derive(Default)]
pub struct AuditView {
    choice: Choice,
    shown: Shown,
    places: List,
    findings: List,
    is_in_places: bool,
    trend: Trend,
}

impl Choice {
    fn admits(&self, file: &FileAudit, finding: &Finding, words: &[&str]) -> bool {
        let said = || format!("{} {} {}", file.path, finding.code, finding.message).to_lowercase();
        self.severity.is_none_or(|severity| severity == finding.severity)
            && (words.is_empty()
                || Some(said()).is_some_and(|said| words.iter().all(|word| said.contains(word))))
    }

    fn arrange(&self, compliance: &Compliance) -> Shown {
        let mut places = Vec::from_iter(compliance.directories.clone());
        places.retain(|(place, summary)| summary.items > 0 || place.is_anchor());
        let directories = places.len();
        let files = compliance.files.iter().filter(|(_, file)| file.summary.items > 0);
        places.extend(files.map(|(place, file)| (place.clone(), file.summary)));
        if self.is_worst_first {
            let percent = |summary: &Summary| summary.percent().unwrap_or(100.0);
            places[directories..].sort_by(|(_, a), (_, b)| percent(a).total_cmp(&percent(b)));
        }
        let filter = self.filter.to_lowercase();
        let (words, mut findings) = (Vec::from_iter(filter.split_whitespace()), Vec::new());
        for (_, file) in compliance.files.iter().filter(|(place, _)| place.is_within(&self.place)) {
            let admitted =
                file.findings().iter().enumerate().filter(|(_, it)| self.admits(file, it, &words));
            findings.extend(admitted.map(|(index, _)| (file.clone(), index)));
        }
        Shown { places, directories, findings }
    }
}

impl AuditView {
    fn arrange(&mut self, cx: &mut Context) {
        let (choice, compliance) = (self.choice.clone(), cx.compliance.clone().unwrap_or_default());
        let work = move |_: &_| {
            let shown = choice.arrange(&compliance);
            let selected = shown.places.iter().position(|(place, _)| *place == choice.place);
            Ok((shown, selected))
        };
        cx.refresh(ARRANGE, work, |view: &mut Self, cx, arranged| {
            let (shown, selected) = arranged.unwrap_or_default();
            view.places.selected = selected.unwrap_or(0);
            view.findings.select(view.findings.selected, shown.findings.len());
            view.shown = shown;
            view.read_trend(cx);
            if selected.is_none() && !view.choice.place.is_anchor() {
                view.choose(cx, |choice| choice.place = IfdPath::default());
            }
        });
    }

    /// A file shows its directory's.
    fn read_trend(&mut self, cx: &mut Context) {
        let Some(compliance) = cx.compliance.clone() else { return };
        let mut above = self.choice.place.ancestors();
        let directory =
            above.find(|place| compliance.directories.contains_key(place)).unwrap_or_default();
        let work = move |workspace: &Workspace| {
            let (points, now) = (workspace.trend(&directory)?, compliance.of(&directory));
            Ok(Trend::new(directory, &points, now.and_then(|summary| summary.percent())))
        };
        cx.refresh("Reading the trend", work, |view: &mut Self, _, trend| {
            view.trend = trend.unwrap_or_default()
        });
    }

    fn choose(&mut self, cx: &mut Context, change: impl FnOnce(&mut Choice)) {
        change(&mut self.choice);
        self.findings.selected = 0;
        self.arrange(cx);
    }

    fn selected(&self) -> Option<(&FileAudit, usize)> {
        self.shown.findings.get(self.findings.selected).map(|(file, index)| (&**file, *index))
    }

    fn act_on_finding(&self, action: Action, cx: &mut Context) {
        let Some((file, index)) = self.selected() else { return };
        let (place, finding) = (file.place.clone().unwrap_or_default(), &file.findings()[index]);
        match (action, finding.element.clone()) {
            (Action::Fix, _) => editor::open_place(place, Purpose::Fix(finding.line), cx),
            (Action::Waive, _) => dictionary::waive(vec![place], Some(finding.item.clone()), cx),
            (Action::Show, Some(element)) => ElementPage(element).open(cx),
            (Action::Show, None) => cx.warn("This item has no element."),
            _ => editor::open_place(place, Purpose::Line(finding.line), cx),
        }
    }

    fn ask_for_filter(&mut self, cx: &mut Context) {
        self.is_in_places = false;
        cx.open(Prompt::new("Filter: ", "", |view: &mut Self, cx, said, text| match said {
            Said::Changed | Said::Accepted => {
                view.choose(cx, |choice| choice.filter = text.to_owned())
            }
            Said::Cancelled => view.choose(cx, |choice| choice.filter.clear()),
            Said::Other(_) => {}
        }));
    }

    fn draw_places(&mut self, area: Rect, canvas: &mut Canvas) {
        let title =
            if self.choice.is_worst_first { "Compliance, worst first" } else { "Compliance" };
        let inner = canvas.pane(area, title, self.is_in_places);
        let Shown { places, directories, .. } = &self.shown;
        let most = places.first().map_or(0, |(_, whole)| whole.errors.max(whole.warnings));
        let digits = most.to_string().len() + 1;
        self.places.draw((inner, places.len()), canvas, self.is_in_places, |index| {
            let (place, summary) = &places[index];
            let name = match index < *directories {
                true if place.is_anchor() => Row::of(Role::Heading, "all"),
                true => Row::of(Role::Directory, format!("{place}/")),
                false => Row::of(Role::Text, place.as_str()),
            };
            let count = |role, count: u64, letter| match count {
                0 => Row::default().padded(digits + 1),
                _ => Row::of(role, format!("{count:>digits$}{letter}")),
            };
            let items = Row::of(
                Role::Dim,
                format!(
                    " {} {:<5} ",
                    summary.items,
                    if summary.items == 1 { "item" } else { "items" }
                ),
            );
            let figures = if inner.width > 60 { items } else { Row::of(Role::Text, " ") }
                .join(score(Some(*summary), 10))
                .join(count(Role::Error, summary.errors, 'E'))
                .join(count(Role::Warning, summary.warnings, 'W'));
            (name, figures.and(Role::Text, " "))
        });
    }

    fn draw_findings(&mut self, area: Rect, canvas: &mut Canvas, is_audited: bool) {
        let (Choice { place, filter, severity, .. }, findings) =
            (&self.choice, &self.shown.findings);
        let mut title = format!("Findings: {}", findings.len());
        title.extend((!place.is_anchor()).then(|| format!(" in {place}")));
        title.extend(severity.map(|severity| format!(" [{severity}]")));
        title.extend((!filter.is_empty()).then(|| format!(" [{filter}]")));
        let inner = canvas.pane(area, &title, !self.is_in_places);
        if findings.is_empty() {
            canvas.row(
                inner,
                &Row::of(Role::Dim, if is_audited { " None." } else { " Not audited yet." }),
            );
        }
        self.findings.draw((inner, findings.len()), canvas, !self.is_in_places, |index| {
            let (file, index) = &findings[index];
            let finding = &file.findings()[*index];
            let at = Row::of(Role::Info, format!(" {}:{} ", file.path, finding.line));
            (
                severity_mark(Some(finding.severity)).join(at).and(Role::Text, &finding.message),
                Row::default(),
            )
        });
    }

    /// The selected finding in full, with its source line and what to do.
    fn detail(&self, cx: &Context) -> Sheet {
        let mut sheet = Sheet::default();
        let failure =
            cx.audit_failure.iter().chain(cx.compliance.iter().flat_map(|it| &it.failures));
        sheet.rows(
            failure.take(1).map(|it| Row::of(Role::Warning, format!("Not all is audited: {it}"))),
        );
        if let Some((file, index)) = self.selected() {
            let finding = &file.findings()[index];
            let source = file.lines.get(index).map_or("", |line| line);
            let source = Vec::from_iter(source.split_whitespace()).join(" ");
            let said = Row::of(finding.severity.into(), format!("{}: ", finding.code))
                .and(Role::Text, &finding.message);
            sheet.hanging(Row::default(), said);
            sheet
                .row(Row::of(Role::Dim, format!("{:>4} │ ", finding.line)).and(Role::Text, source));
            sheet.text(Role::Dim, finding.hint.as_deref().unwrap_or_default());
        }
        sheet
    }
}

impl Layer for AuditView {
    fn scopes(&self) -> &'static [Scope] {
        &[Scope::Audit, Scope::Letters, Scope::Movement, Scope::Views, Scope::Global]
    }

    fn start(&mut self, cx: &mut Context) {
        self.arrange(cx);
    }

    fn stands_in_for(&mut self, newcomer: &dyn Any, _: &mut Context) -> bool {
        newcomer.is::<Self>()
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> bool {
        match action {
            Action::Audit => {}
            Action::Back if !self.choice.filter.is_empty() => {
                self.choose(cx, |choice| choice.filter.clear())
            }
            Action::Filter => self.ask_for_filter(cx),
            Action::Sort => self.choose(cx, |choice| choice.is_worst_first ^= true),
            Action::Severity => self.choose(cx, |choice| {
                choice.severity =
                    Severity::ALL.iter().copied().find(|next| Some(*next) > choice.severity);
            }),
            Action::NextField => self.is_in_places ^= true,
            Action::Left | Action::Right => self.is_in_places = action == Action::Left,
            Action::Accept if self.is_in_places => self.is_in_places = false,
            _ if self.is_in_places && self.places.act(action, self.shown.places.len()) => {
                let place =
                    self.shown.places.get(self.places.selected).map(|(place, _)| place.clone());
                self.choose(cx, |choice| choice.place = place.unwrap_or_default());
            }
            _ if cx.waits_for(ARRANGE) => {}
            Action::Waive if self.is_in_places => {
                dictionary::waive(vec![self.choice.place.clone()], None, cx)
            }
            Action::Accept | Action::Fix | Action::Waive | Action::Show => {
                self.act_on_finding(action, cx)
            }
            _ => return self.findings.act(action, self.shown.findings.len()),
        }
        true
    }

    fn notice(&mut self, news: &News, cx: &mut Context) {
        if matches!(news, News::Audited(_)) {
            self.arrange(cx);
        }
    }

    fn draw(&mut self, mut area: Rect, canvas: &mut Canvas, cx: &Context) {
        let polling = cx.compliance.as_ref().and_then(|compliance| compliance.polls_because);
        let title = polling.map_or("Audit".to_owned(), |why| format!("Audit (polling: {why})"));
        let whole = self.shown.places.first().map(|(_, summary)| verdict(summary));
        chrome::title(canvas, take_top(&mut area, 1), &title, &whole.unwrap_or_default(), cx);
        let rows = if area.width < 120 { 4 } else { 3 };
        self.detail(cx).draw(take_bottom(&mut area, rows).inner(Margin::new(1, 0)), canvas);
        let height = (self.shown.places.len() + 2).max(7).min(usize::from(area.height) / 2);
        let (trend, places) = match usize::from(area.width) {
            150.. => {
                let mut left = take_left(&mut area, 64);
                (take_bottom(&mut left, 10), left)
            }
            width => {
                let mut top = take_top(&mut area, height);
                (take_right(&mut top, if width < 70 { 0 } else { (width / 4).max(22) }), top)
            }
        };
        self.trend.draw(trend, canvas);
        self.draw_places(places, canvas);
        self.draw_findings(area, canvas, cx.compliance.is_some());
    }
}
