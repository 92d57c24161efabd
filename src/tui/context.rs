//! What layers share, and all that they can ask of the workbench.

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::process::Command;
use std::sync::Arc;

use crossbeam_channel::Sender;

use super::event::{Event, Input};
use super::jobs::{Activity, Job, Jobs, Lane, Then, Urgency, Work};
use super::keys::{Action, Keymap};
use super::layer::{Layer, LayerId};
use super::screen::{Role, Theme};
use crate::model::{Error, IfdPath, Progress, Result};
use crate::workspace::Workspace;
use crate::workspace::session::{Compliance, LiveAudit, News, Standing, Step};

pub type Call = Box<dyn FnOnce(&mut dyn Layer, &mut Context)>;

/// Carried out in order, once the layer that asked has returned.
pub enum Effect {
    Open(Box<dyn Layer>),
    Interrupt(Box<dyn Layer>),
    Close(LayerId),
    Tell(TypeId, Call),
    OnTop(Call),
    Announce(News),
}

/// It stays until the next key.
pub struct Message {
    pub role: Role,
    pub text: String,
}

pub struct Context {
    workspace: Arc<Workspace>,
    pub theme: Theme,
    pub keymap: Keymap,
    /// `None` until the first audit has ended.
    pub compliance: Option<Arc<Compliance>>,
    /// Why `compliance` is not current.
    pub audit_failure: Option<Error>,
    pub auditing: Option<Activity>,
    pub live_audit: LiveAudit,
    pub standing: Arc<Standing>,
    /// The browser's directory, where new files go.
    pub here: IfdPath,
    /// What was last cut or copied, in any file.
    pub clipboard: String,
    pub message: Option<Message>,
    /// A program that is to have the terminal until it ends.
    pub hand_over: Option<Command>,
    pub(super) jobs: Jobs,
    pub(super) effects: VecDeque<Effect>,
    /// Typed and not yet acted on.
    pub(super) inputs: VecDeque<Input>,
    pub(super) repeats_input: bool,
    /// The layer that is being called.
    pub(super) layer: LayerId,
}

impl Context {
    pub fn new(
        workspace: Workspace,
        theme: Theme,
        keymap: Keymap,
        events: Sender<Event>,
    ) -> Result<Self> {
        let (workspace, jobs) = (Arc::new(workspace), Jobs::new(events.clone()));
        let tell = move |news: News| drop(events.send(Event::News(news)));
        Ok(Self {
            live_audit: LiveAudit::start(workspace.clone(), tell)?,
            workspace,
            theme,
            keymap,
            compliance: None,
            audit_failure: None,
            auditing: None,
            standing: Arc::default(),
            here: IfdPath::default(),
            clipboard: String::new(),
            message: None,
            hand_over: None,
            jobs,
            effects: VecDeque::new(),
            inputs: VecDeque::new(),
            repeats_input: false,
            layer: LayerId::default(),
        })
    }

    pub fn open(&mut self, layer: impl Layer) {
        self.effects.push_back(Effect::Open(Box::new(layer)));
    }

    /// Opens a dialog, and keeps the keys typed so far for when it has closed.
    pub fn interrupt(&mut self, layer: impl Layer) {
        self.effects.push_back(Effect::Interrupt(Box::new(layer)));
    }

    /// Closes the layer that is being called.
    pub fn close(&mut self) {
        self.effects.push_back(Effect::Close(self.layer));
    }

    /// Closes the layer that is being called, and goes on in the name of the one below.
    pub fn close_then(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        self.close();
        self.effects.push_back(Effect::OnTop(Box::new(|_, cx| then(cx))));
    }

    /// Calls the topmost layer of a type, if there is one.
    pub fn tell<L: Layer>(&mut self, call: impl FnOnce(&mut L, &mut Self) + 'static) {
        let call = move |layer: &mut dyn Layer, cx: &mut Self| {
            if let Some(layer) = (layer as &mut dyn Any).downcast_mut() {
                call(layer, cx);
            }
        };
        self.effects.push_back(Effect::Tell(TypeId::of::<L>(), Box::new(call)));
    }

    /// As if its key were the next one typed.
    pub fn perform(&mut self, action: Action) {
        self.inputs.push_front(Input::Action(action));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.message = Some(Message { role: Role::Good, text: text.into() });
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.message = Some(Message { role: Role::Warning, text: text.into() });
    }

    pub fn report(&mut self, error: &Error) {
        self.message = Some(Message { role: Role::Error, text: format!("error: {error}") });
    }

    /// Reports a failure after which the keys typed ahead would land in the wrong place.
    pub fn abandon(&mut self, error: &Error) {
        self.report(error);
        self.drop_inputs();
    }

    pub fn drop_inputs(&mut self) {
        let dropped = std::mem::take(&mut self.inputs).len();
        if let Some(message) = self.message.as_mut().filter(|_| dropped > 0) {
            message.text += " (the keys typed ahead were not used)";
        }
    }

    /// Does work while the keys wait. A failure is reported, and `then` is not called.
    pub fn wait<L: Layer, T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&Workspace, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut L, &mut Self, T) + 'static,
    ) {
        self.attempt(label, work, |layer, cx, result| match result {
            Ok(value) => then(layer, cx, value),
            Err(error) => cx.abandon(&error),
        });
    }

    /// Like [`Context::wait`], for a caller that does not care which layer it works for.
    pub fn work<T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&Workspace, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + 'static,
    ) {
        let then: Then = Box::new(|_, cx, outcome| match outcome.and_then(value_of) {
            Ok(value) => then(cx, value),
            Err(error) => cx.abandon(&error),
        });
        self.add_job((label, None, Urgency::HoldsKeys), work, then);
    }

    /// Changes shared state, shows what the work says of it, and has every view look again.
    pub fn change(
        &mut self,
        label: &str,
        work: impl FnOnce(&Workspace) -> Result<String> + Send + 'static,
        then: impl FnOnce(&mut Self) + 'static,
    ) {
        self.work(
            label,
            |workspace, _| work(workspace),
            |cx, said| {
                cx.say(said);
                then(cx);
                cx.announce_change();
            },
        );
    }

    pub fn announce_change(&mut self) {
        self.live_audit.look_again();
        self.effects.push_back(Effect::Announce(News::Dictionary));
    }

    /// Like [`Context::wait`], for a caller that deals with failure itself.
    pub fn attempt<L: Layer, T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&Workspace, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut L, &mut Self, Result<T>) + 'static,
    ) {
        self.add_job((label, None, Urgency::HoldsKeys), work, typed(then));
    }

    /// Does work while the user goes on. Only the newest result of a lane is delivered.
    pub fn refresh<L: Layer, T: Send + 'static>(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Workspace) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut L, &mut Self, Result<T>) + 'static,
    ) {
        self.refresh_slowly(lane, |workspace, _| work(workspace), then);
    }

    /// Like [`Context::refresh`], for work that should stop once a newer job replaces it.
    pub fn refresh_slowly<L: Layer, T: Send + 'static>(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Workspace, &Progress) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut L, &mut Self, Result<T>) + 'static,
    ) {
        self.add_job((lane, Some(lane), Urgency::Background), work, typed(then));
    }

    /// Writes something down. The newest job of a lane is done even if the workbench ends.
    pub fn record(
        &mut self,
        lane: Lane,
        work: impl FnOnce(&Workspace) -> Result<()> + Send + 'static,
    ) {
        let then: Then = Box::new(move |_, cx, outcome| {
            if let Err(error) = outcome {
                cx.report(&error.at(lane));
            }
        });
        let work = |workspace: &Workspace, _: &Progress| work(workspace);
        self.add_job((lane, Some(lane), Urgency::MustFinish), work, then);
    }

    pub fn remember(&mut self, step: Step) {
        self.workspace.remember(step);
        self.record("recent files and commands", Workspace::store_recent);
    }

    /// Whether a lane is busy. If so, the key in hand comes again once it is not.
    pub fn waits_for(&mut self, lane: Lane) -> bool {
        let is_busy = self.jobs.hold_for(self.layer, lane);
        self.repeats_input |= is_busy;
        is_busy
    }

    fn add_job<T: Send + 'static>(
        &mut self,
        (label, lane, urgency): (&str, Option<Lane>, Urgency),
        work: impl FnOnce(&Workspace, &Progress) -> Result<T> + Send + 'static,
        then: Then,
    ) {
        let workspace = self.workspace.clone();
        let work: Work = Box::new(move |progress| Ok(Box::new(work(&workspace, progress)?)));
        let (layer, activity) = (self.layer, Activity::new(label, Arc::default()));
        self.jobs.add(Job { layer, lane, urgency, activity, work: Some(work), then: Some(then) });
    }
}

/// A job's result goes to the layer that started it, which must be an `L`.
fn typed<L: Layer, T: 'static>(
    then: impl FnOnce(&mut L, &mut Context, Result<T>) + 'static,
) -> Then {
    Box::new(|layer, cx, outcome| match (layer as &mut dyn Any).downcast_mut() {
        Some(layer) => then(layer, cx, outcome.and_then(value_of)),
        None => cx.report(&misdelivered()),
    })
}

fn value_of<T: 'static>(value: Box<dyn Any + Send>) -> Result<T> {
    value.downcast().map(|value| *value).map_err(|_| misdelivered())
}

fn misdelivered() -> Error {
    Error::failed("ndd has a fault: a result went to the wrong view")
}
