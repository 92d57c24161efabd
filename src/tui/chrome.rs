//! What is on every screen: the hint line, and above it a message or the progress of work.

use std::time::Duration;

use ratatui::layout::Rect;

use super::context::{Context, Message};
use super::jobs::Activity;
use super::keys::{Action, Scope};
use super::screen::{Canvas, Role, Row, bar, wrap};
use crate::model::ErrorKind;

/// Work that ends sooner is not worth a flicker.
const SHOWN_AFTER: Duration = Duration::from_millis(200);
const SMALLEST: (u16, u16) = (40, 12);
const MESSAGE_ROWS: usize = 4;

pub fn is_shown(activity: &Activity) -> bool {
    activity.since.elapsed() >= SHOWN_AFTER
}

/// `None`, and a word to the user, on a terminal that is too small.
pub fn room_for_layers(canvas: &mut Canvas) -> Option<Rect> {
    let (area, (width, height)) = (canvas.area(), SMALLEST);
    if area.width < width || area.height < height {
        canvas.row(area, &Row::of(Role::Warning, format!("ndd needs {width}x{height}")));
        return None;
    }
    Some(Rect { height: area.height - 1, ..area })
}

/// The rows of a message beyond its first, which the layers give up to it.
pub fn overflow(width: u16, cx: &Context) -> usize {
    message_lines(width, cx).len().saturating_sub(1)
}

fn message_lines(width: u16, cx: &Context) -> Vec<Row> {
    let Some(Message { role, text }) = &cx.message else { return Vec::new() };
    let lines = wrap(text, usize::from(width) - 2).into_iter().take(MESSAGE_ROWS);
    lines.map(|line| Row::of(*role, format!(" {line}"))).collect()
}

pub fn draw(canvas: &mut Canvas, hints: Vec<(String, &str)>, cx: &Context) {
    let area = canvas.area();
    let hint_line = Rect { y: area.bottom() - 1, height: 1, ..area };
    let working = cx.jobs.holding().into_iter().chain(&cx.auditing).find(|work| is_shown(work));
    let working = working.map(|activity| progress(activity, cx)).unwrap_or_default();
    let room = usize::from(area.width).saturating_sub(working.width());
    canvas.ends(hint_line, &fitted(hints, room), &working);

    for (line, y) in message_lines(area.width, cx).iter().rev().zip((0..hint_line.y).rev()) {
        let row = Rect { y, ..hint_line };
        canvas.clear(row);
        canvas.row(row, line);
    }
}

/// A view's title bar, which also says when the figures cannot be kept current.
pub fn title(canvas: &mut Canvas, area: Rect, name: &str, facts: &str, cx: &Context) {
    let trouble = match cx.audit_failure.as_ref().map(|failure| failure.kind) {
        None => "",
        Some(ErrorKind::Unreachable) => "[DED unreachable]  ",
        Some(ErrorKind::Cancelled) => "[audit stopped]  ",
        Some(_) => "[audit failed]  ",
    };
    let inbox = match cx.standing.unread {
        0 => String::new(),
        unread => format!("[inbox: {unread}]  "),
    };
    canvas.band(
        area,
        Role::Title,
        &format!("ndd  {name}"),
        format!("{trouble}{inbox}{facts}").trim_end(),
    );
}

fn progress(activity: &Activity, cx: &Context) -> Row {
    let row = Row::of(Role::Heading, format!(" {} ", activity.label));
    let row = match activity.progress.position() {
        (_, 0) => row.and(Role::Text, format!("{}s", activity.since.elapsed().as_secs())),
        (done, total) => row
            .join(bar(Role::Good, done as f64 / total as f64, 8))
            .and(Role::Text, format!(" {done}/{total}")),
    };
    let cancel = cx.keymap.label(&[Scope::Global], Action::Cancel);
    row.and(Role::Key, format!("  {cancel}")).and(Role::Text, " cancels ")
}

/// As many as fit, in the table's order; the palette and the way out are the last to go.
fn fitted(hints: Vec<(String, &str)>, room: usize) -> Row {
    let hint = |(key, label): (String, &str)| {
        Row::of(Role::Key, format!(" {key}")).and(Role::Text, format!(" {label} "))
    };
    let mut hints: Vec<Row> = hints.into_iter().map(hint).collect();
    while hints.len() > 1 && hints.iter().map(Row::width).sum::<usize>() > room {
        hints.remove(hints.len().saturating_sub(3).max(1));
    }
    hints.into_iter().fold(Row::default(), Row::join)
}
