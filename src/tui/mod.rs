//! The workbench.
//!
//! [`app::App`] owns all state: a stack of [`layer::Layer`]s and the [`context::Context`] that
//! they share. Everything reaches it as an [`event::Event`]. It never waits: whatever touches a
//! disk or the DED is a job on another thread, whose result comes back to the layer that asked.
//!
//! # Adding to it
//!
//! - **An action.** Add a variant to [`keys::Action`] and a row to [`keys::table`], then match it
//!   in the layer's `act`. Its keys, rebinding, help, hint and palette entry follow from the row.
//! - **A dialog.** Build a [`widgets::Menu`], [`widgets::Picker`], [`widgets::Form`],
//!   [`widgets::Prompt`] or [`widgets::Pager`] and give it to `cx.open`. Its callback names the
//!   layer that it answers by type, as in `|editor: &mut Editor, cx| ...`; `cx.tell` does the same
//!   from anywhere. A question that the user could not foresee is opened with `cx.interrupt`, so
//!   that keys typed ahead do not answer it.
//! - **A view.** Implement `Layer`, with a [`keys::Scope`] for its own keys. Load in `start`,
//!   reload in `notice`, and in `draw` put [`screen::Row`]s of [`screen::Role`]s on the canvas,
//!   through a [`widgets::List`] so that only visible rows are made. `audit/` is a whole example.
//!   A searchable list needs only a [`widgets::Kind`], and a screen about one thing only a
//!   [`widgets::Subject`].
//! - **Work.** `cx.wait` holds the keys back until its result is in, shows progress and can be
//!   cancelled. `cx.refresh` holds nothing, and a newer job in its lane replaces the older; an
//!   action that needs its result begins with `if cx.waits_for(LANE)`. `cx.record` is finished
//!   even if the user quits.

mod app;
mod audit;
mod browser;
mod chrome;
mod context;
mod dictionary;
mod difference;
mod editor;
mod event;
mod first_start;
mod help;
mod jobs;
mod keys;
mod layer;
mod screen;
mod turnover;
mod usage;
mod widgets;

use std::path::Path;

use self::app::App;
use self::browser::Browser;
use self::keys::Keymap;
use self::screen::{Terminal, Theme};
use crate::model::Result;
use crate::workspace::{Workspace, session};

/// The commands and options of the command line, which the `:` line completes.
type Grammar = fn() -> clap::Command;

/// Runs the workbench at a directory or a file until the user quits. With no workspace it offers
/// to make one.
pub fn run(workspace: Option<Workspace>, path: Option<&Path>, grammar: Grammar) -> Result<()> {
    let mut problems = Vec::new();
    let settings = session::preferences().map_err(|problem| problems.push(problem));
    let (themes, keys): (Vec<_>, Vec<_>) =
        settings.into_iter().flatten().partition(|it| it.name == "theme");
    let theme = Theme::at_start(themes.first(), &mut problems);
    let keymap = Keymap::new(&keys, &mut problems);
    let (sender, events) = crossbeam_channel::unbounded();
    let mut terminal = Terminal::open(sender.clone())?;
    let workspace = match workspace {
        Some(workspace) => Some(workspace),
        None => first_start::offer(path, &theme, &keymap, &mut terminal, &events)?,
    };
    let Some(workspace) = workspace else { return Ok(()) };
    let start = workspace.start_at(path)?;
    let mut cx = context::Context::new(workspace, theme, keymap, sender)?;
    help::tell_of_ignored(&problems, &mut cx);
    let mut app = App::new(cx, Browser::new(start, grammar));
    let outcome = app.run(&mut terminal, &events);
    drop(terminal);
    app.finish(&events);
    outcome
}
