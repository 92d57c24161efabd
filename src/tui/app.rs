//! The one owner of state, and the loop that feeds it.

use std::any::Any;
use std::collections::VecDeque;
use std::mem::discriminant;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;

use super::audit::AuditView;
use super::browser::Browser;
use super::context::{Context, Effect};
use super::dictionary::{Tab, generate};
use super::event::{Event, Input};
use super::jobs::Activity;
use super::keys::{Action, Key, Lookup, Scope};
use super::layer::{Layer, LayerId};
use super::screen::{Canvas, Terminal, take_bottom};
use super::{chrome, help};
use crate::model::{ErrorKind, Result};
use crate::workspace::session::News;

const PROGRESS_TICK: Duration = Duration::from_millis(100);
/// How long a flood of events may keep the screen from being drawn.
const LONGEST_BATCH: Duration = Duration::from_millis(30);
/// How long the end waits for a disk that does not answer.
const LAST_WRITES: Duration = Duration::from_secs(10);

struct Slot {
    id: LayerId,
    layer: Box<dyn Layer>,
    /// Typed before this layer interrupted, and meant for the one below.
    put_aside: VecDeque<Input>,
    /// What happened while it was out of sight, the newest of each kind.
    missed: Vec<News>,
}

impl Slot {
    fn miss(&mut self, news: &News) {
        let same = self.missed.iter_mut().find(|old| discriminant(&**old) == discriminant(news));
        match (same, news) {
            (Some(News::Files(old)), News::Files(new)) => old.extend(new.iter().cloned()),
            (Some(old), _) => *old = news.clone(),
            (None, _) => self.missed.push(news.clone()),
        }
    }
}

pub struct App {
    slots: Vec<Slot>,
    cx: Context,
    opened: u64,
    /// The start of a sequence such as `ctrl-x ctrl-s`.
    chord: Vec<Key>,
    suspends: bool,
    has_ended: bool,
}

impl App {
    pub fn new(mut cx: Context, browser: Browser) -> Self {
        cx.open(browser);
        let (slots, chord) = Default::default();
        let mut app = Self { slots, cx, opened: 0, chord, suspends: false, has_ended: false };
        app.settle();
        app
    }

    pub fn run(&mut self, terminal: &mut Terminal, events: &Receiver<Event>) -> Result<()> {
        let mut has_begun = false;
        while !self.has_ended {
            // The first frame has the file or the directory in it, unless that is slow to come.
            has_begun |= self.cx.jobs.holding().is_none_or(chrome::is_shown);
            if has_begun {
                terminal.draw(&self.cx.theme.clone(), |canvas| self.draw(canvas))?;
            }
            let is_busy = self.cx.jobs.holding().is_some() || self.cx.auditing.is_some();
            let first =
                if is_busy { events.recv_timeout(PROGRESS_TICK).ok() } else { events.recv().ok() };
            let until = Instant::now() + LONGEST_BATCH;
            for event in first.into_iter().chain(events.try_iter()) {
                self.handle(event, terminal)?;
                if self.has_ended || Instant::now() > until {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Lets unsaved text and other records reach the disk.
    pub fn finish(mut self, events: &Receiver<Event>) {
        let until = Instant::now() + LAST_WRITES;
        self.cx.jobs.cancel_holding();
        while self.cx.jobs.has_unfinished_records() {
            match events.recv_deadline(until) {
                Ok(Event::Done(id, _)) => drop(self.cx.jobs.end(id)),
                Ok(_) => {}
                Err(_) => break,
            }
        }
    }

    fn handle(&mut self, event: Event, terminal: &mut Terminal) -> Result<()> {
        match event {
            Event::Input(input) => self.receive(input),
            Event::Done(id, outcome) => {
                if let Some((layer, then)) = self.cx.jobs.end(id) {
                    self.call(layer, |layer, cx| then(layer, cx, outcome));
                }
            }
            Event::News(news) => self.hear(&news),
            Event::Resized => {}
            Event::Suspend => self.suspends = true,
            Event::Resumed => terminal.take_again()?,
            Event::Ended => self.has_ended = true,
        }
        self.settle();
        if std::mem::take(&mut self.suspends) {
            terminal.suspend()?;
        }
        if let Some(mut command) = self.cx.hand_over.take() {
            terminal.hand_over(&mut command)?.unwrap_or_else(|failure| self.cx.report(&failure));
            if let Some(top) = self.slots.last() {
                self.call(top.id, |layer, cx| layer.resume(cx));
            }
        }
        Ok(())
    }

    fn receive(&mut self, input: Input) {
        let is_cancel = matches!(&input, Input::Key(key)
            if self.cx.keymap.look_up(&[Scope::Global], &[*key]) == Lookup::Action(Action::Cancel));
        match self.cx.jobs.holding().filter(|activity| is_cancel && chrome::is_shown(activity)) {
            Some(activity) => {
                let said = format!("Cancelled: {}", activity.label);
                self.cx.jobs.cancel_holding();
                self.cx.warn(said);
                self.cx.drop_inputs();
            }
            None => self.cx.inputs.push_back(input),
        }
    }

    fn hear(&mut self, news: &News) {
        let cx = &mut self.cx;
        match news {
            News::Auditing(progress) => {
                cx.auditing = Some(Activity::new("Auditing", progress.clone()))
            }
            News::Audited(compliance) => {
                let old = cx.compliance.replace(compliance.clone());
                (cx.auditing, cx.audit_failure) = (None, None);
                // Freeing the findings of a large estate takes longer than a key may.
                let _ = std::thread::Builder::new().spawn(move || drop(old));
            }
            News::Dictionary => {}
            News::Reconnected => {
                cx.audit_failure = None;
                cx.say("The DED answers again.");
            }
            News::Failed(failure) => {
                (cx.audit_failure, cx.auditing) = (Some(failure.clone()), None);
                match failure.kind {
                    ErrorKind::Cancelled => cx.warn("The audit is stopped until you refresh."),
                    _ => cx.warn(format!("{failure}. You can edit and save; ndd keeps trying.")),
                }
            }
            News::Standing(standing) => cx.standing = standing.clone(),
            News::Files(_) => {}
        }
        self.slots.iter_mut().for_each(|slot| slot.miss(news));
    }

    /// The index of the view that is on the screen.
    fn view(&self) -> usize {
        self.slots.iter().rposition(|slot| !slot.layer.is_dialog()).unwrap_or(0)
    }

    /// Only the layers in sight follow changes; the others catch up when they come back.
    fn pass_on_news(&mut self) {
        for index in self.view()..self.slots.len() {
            for news in std::mem::take(&mut self.slots[index].missed) {
                self.call(self.slots[index].id, |layer, cx| layer.notice(&news, cx));
            }
        }
    }

    fn call<T>(
        &mut self,
        id: LayerId,
        call: impl FnOnce(&mut dyn Layer, &mut Context) -> T,
    ) -> Option<T> {
        let slot = self.slots.iter_mut().find(|slot| slot.id == id)?;
        self.cx.layer = id;
        Some(call(&mut *slot.layer, &mut self.cx))
    }

    /// Carries out effects, and acts on keys for as long as nothing holds them.
    fn settle(&mut self) {
        self.carry_out_effects();
        while self.cx.jobs.holding().is_none() && self.cx.hand_over.is_none() && !self.has_ended {
            let Some(input) = self.cx.inputs.pop_front() else { break };
            let Some(input) = self.resolve(input) else { continue };
            self.deliver(&input);
            self.carry_out_effects();
            if std::mem::take(&mut self.cx.repeats_input) {
                self.cx.inputs.push_front(input);
            }
        }
    }

    fn next_effect(&mut self) -> Option<Effect> {
        if self.cx.effects.is_empty() {
            self.pass_on_news();
        }
        self.cx.effects.pop_front()
    }

    fn carry_out_effects(&mut self) {
        while let Some(effect) = self.next_effect() {
            match effect {
                Effect::Open(layer) => self.push(layer, VecDeque::new()),
                Effect::Interrupt(layer) => {
                    let typed_ahead = std::mem::take(&mut self.cx.inputs);
                    self.push(layer, typed_ahead);
                }
                Effect::Close(id) => {
                    for slot in self.slots.extract_if(.., |slot| slot.id == id) {
                        slot.put_aside
                            .into_iter()
                            .rev()
                            .for_each(|it| self.cx.inputs.push_front(it));
                    }
                }
                Effect::OnTop(call) => {
                    if let Some(top) = self.slots.last() {
                        self.call(top.id, call);
                    }
                }
                Effect::Announce(news) => self.hear(&news),
                Effect::Tell(kind, call) => {
                    let is_wanted = |slot: &&Slot| (&*slot.layer as &dyn Any).type_id() == kind;
                    if let Some(slot) = self.slots.iter().rfind(is_wanted) {
                        self.call(slot.id, call);
                    }
                }
            }
        }
    }

    fn push(&mut self, layer: Box<dyn Layer>, put_aside: VecDeque<Input>) {
        for index in 0..self.slots.len() {
            if self.call(self.slots[index].id, |old, cx| old.stands_in_for(&*layer, cx))
                == Some(true)
            {
                return self.slots[index..].rotate_left(1);
            }
        }
        self.opened += 1;
        let id = LayerId(self.opened);
        self.slots.push(Slot { id, layer, put_aside, missed: Vec::new() });
        self.call(id, |layer, cx| layer.start(cx));
    }

    fn scopes(&self) -> &'static [Scope] {
        self.slots.last().map_or(&[], |slot| slot.layer.scopes())
    }

    /// Turns a key into an action or text. `None` when it is neither, or not yet.
    fn resolve(&mut self, input: Input) -> Option<Input> {
        if !matches!(input, Input::Action(_)) {
            self.cx.message = None;
        }
        let Input::Key(key) = input else { return Some(input) };
        self.chord.push(key);
        let found = self.cx.keymap.look_up(self.scopes(), &self.chord);
        if found == Lookup::Unfinished {
            return None;
        }
        match (found, &std::mem::take(&mut self.chord)[..]) {
            (Lookup::Action(action), _) => Some(Input::Action(action)),
            (_, [key]) => key.character().map(|character| Input::Paste(character.into())),
            _ => None,
        }
    }

    fn deliver(&mut self, input: &Input) {
        let Some(top) = self.slots.last().map(|slot| slot.id) else { return };
        match *input {
            Input::Paste(ref text) => drop(self.call(top, |layer, cx| layer.insert(text, cx))),
            Input::Action(Action::Quit) => self.quit(),
            Input::Action(action) => {
                if self.call(top, |layer, cx| layer.act(action, cx)) == Some(false) {
                    self.act(action);
                }
            }
            Input::Key(_) => {}
        }
    }

    /// What an action does where the top layer makes nothing of it.
    fn act(&mut self, action: Action) {
        let scopes = self.scopes();
        let cx = &mut self.cx;
        match action {
            Action::Back if self.slots.len() > 1 => cx.close(),
            Action::Cancel => match cx.auditing.as_ref().filter(|audit| chrome::is_shown(audit)) {
                Some(audit) => audit.progress.cancel(),
                None => cx.perform(Action::Back),
            },
            Action::Help => help::show_keys(scopes, cx),
            Action::Palette => help::show_palette(scopes, cx),
            Action::Theme => help::choose_theme(cx),
            Action::Suspend => self.suspends = true,
            Action::Refresh => cx.live_audit.start_over(),
            Action::Audit => cx.open(AuditView::default()),
            Action::Dictionary | Action::HotKey => Tab::Elements.open(cx),
            Action::Inbox => Tab::Inbox.open(cx),
            Action::Proposals => Tab::Proposals.open(cx),
            Action::Generate => generate::choose_group(cx),
            _ => {}
        }
    }

    fn quit(&mut self) {
        let Some(index) = self.slots.iter().rposition(|slot| slot.layer.has_unsaved_work()) else {
            self.has_ended = true;
            return;
        };
        self.slots.truncate(index + 1);
        self.call(self.slots[index].id, |layer, cx| layer.act(Action::Quit, cx));
    }

    fn draw(&mut self, canvas: &mut Canvas) {
        let Some(mut area) = chrome::room_for_layers(canvas) else { return };
        let (overflow, view) = (chrome::overflow(area.width, &self.cx), self.view());
        take_bottom(&mut area, overflow);
        for slot in self.slots.iter_mut().skip(view) {
            canvas.cursor = None;
            slot.layer.draw(area, canvas, &self.cx);
        }
        let pressing = self.slots.last().map_or(&[][..], |slot| slot.layer.pressing(&self.cx));
        chrome::draw(canvas, self.cx.keymap.hints(self.scopes(), pressing, &self.chord), &self.cx);
    }
}
