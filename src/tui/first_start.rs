//! The first start, when there is no IFD and so no workbench yet.

use std::path::Path;
use std::thread;
use std::time::Duration;

use crossbeam_channel::Receiver;

use super::event::{Event, Input};
use super::keys::{Action, Keymap, Lookup, Scope};
use super::screen::{Canvas, Role, Row, Terminal, Theme, bar, take_top};
use super::widgets::Question;
use crate::model::{Progress, Result};
use crate::workspace::Workspace;
use crate::workspace::harvest::HarvestOptions;
use crate::workspace::session::FirstIfd;

const SCOPES: &[Scope] = &[Scope::Movement, Scope::Global];

#[derive(Clone, Copy, PartialEq)]
enum Answer {
    LinkAndHarvest,
    Link,
    Quit,
}

/// `None` when the user declines.
pub fn offer(
    path: Option<&Path>,
    theme: &Theme,
    keymap: &Keymap,
    terminal: &mut Terminal,
    events: &Receiver<Event>,
) -> Result<Option<Workspace>> {
    let first = FirstIfd::for_path(path)?;
    let mut question = question(&first);
    let answer = loop {
        terminal.draw(theme, |canvas| {
            if let Some(area) = backdrop(canvas) {
                question.draw(area, canvas);
            }
        })?;
        let answer = match events.recv() {
            Ok(Event::Input(Input::Key(key))) => match keymap.look_up(SCOPES, &[key]) {
                Lookup::Action(Action::Back | Action::Quit | Action::Cancel) => Some(Answer::Quit),
                Lookup::Action(action) => question.act(action),
                _ => key.character().and_then(|letter| question.typed(&letter.to_string())),
            },
            Ok(Event::Ended) | Err(_) => Some(Answer::Quit),
            Ok(_) => None,
        };
        if let Some(answer) = answer {
            break answer;
        }
    };
    if answer == Answer::Quit {
        return Ok(None);
    }
    let progress = Progress::default();
    let (done, result) = crossbeam_channel::bounded(1);
    thread::scope(|scope| {
        scope.spawn(|| drop(done.send(set_up(&first, answer, &progress))));
        loop {
            terminal.draw(theme, |canvas| draw_progress(canvas, &progress))?;
            crossbeam_channel::select! {
                recv(result) -> made => return made.ok().transpose(),
                recv(events) -> event => match event {
                    Ok(Event::Input(Input::Key(key))) if keymap.look_up(SCOPES, &[key]) == Lookup::Action(Action::Cancel) => progress.cancel(),
                    Ok(Event::Ended) => progress.cancel(),
                    _ => {}
                },
                default(Duration::from_millis(100)) => {}
            }
        }
    })
}

fn set_up(first: &FirstIfd, answer: Answer, progress: &Progress) -> Result<Workspace> {
    let workspace = first.link()?;
    if answer == Answer::LinkAndHarvest {
        workspace.harvest(&[], HarvestOptions { approve: true, dry_run: false }, progress)?;
    }
    Ok(workspace)
}

fn question(first: &FirstIfd) -> Question<Answer> {
    Question::new("Welcome")
        .text(
            Role::Text,
            "You have no IFD yet. ndd can make one and link this directory into it, moving and \
             changing no file:",
        )
        .text(Role::Directory, format!("  {}", first.directory.display()))
        .text(Role::Text, "The IFD and its dictionary will be kept in:")
        .text(Role::Directory, format!("  {}", first.anchor.display()))
        .text(Role::Dim, "To look around a sample first, quit and run: ndd demo")
        .option('h', "Link it, and harvest a dictionary from its files", Answer::LinkAndHarvest)
        .option('l', "Link it, and start with an empty dictionary", Answer::Link)
        .option('q', "Quit", Answer::Quit)
}

fn backdrop(canvas: &mut Canvas) -> Option<ratatui::layout::Rect> {
    let mut area = super::chrome::room_for_layers(canvas)?;
    canvas.band(take_top(&mut area, 1), Role::Title, "ndd", "a network data dictionary");
    Some(ratatui::layout::Rect { height: area.height / 2 + 8, ..area }.intersection(area))
}

fn draw_progress(canvas: &mut Canvas, progress: &Progress) {
    let Some(area) = backdrop(canvas) else { return };
    let (done, total) = progress.position();
    let row = bar(Role::Good, done as f64 / total.max(1) as f64, 20);
    let inner = canvas.dialog(area, "Setting up", 40, 1);
    canvas.row(inner, &row.join(Row::of(Role::Text, format!(" {done}/{total}"))));
}
