//! Boxes and arrows.

use maud::{Markup, html};

use super::layers::{Layers, arrange};
use crate::workspace::publish::address::Address;

/// More boxes than this are no longer a picture.
pub const MOST_NODES: usize = 32;
const WIDTH: usize = 160;
const HEIGHT: usize = 48;
const COLUMN: usize = WIDTH + 64;
const MARGIN: usize = 4;
const LONGEST_LABEL: usize = 22;

pub struct Node {
    pub address: Option<Address>,
    pub name: String,
    pub detail: String,
    /// The subject of the page.
    pub is_focus: bool,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub meaning: String,
    /// Drawn dashed.
    pub is_inferred: bool,
}

pub fn draw(nodes: &[Node], arrows: &[Arrow], label: &str) -> Markup {
    let arrows: Vec<_> = arrows.iter().filter(|arrow| arrow.from != arrow.to).collect();
    let links: Vec<_> = arrows.iter().map(|arrow| (arrow.from, arrow.to)).collect();
    let Layers { columns, routes } = arrange(nodes.len(), &links);
    let room = |place: &usize| if *place < nodes.len() { HEIGHT + 16 } else { 14 };
    let height_of = |column: &Vec<usize>| column.iter().map(room).sum::<usize>();
    let height = columns.iter().map(height_of).max().unwrap_or(0);
    let width = (columns.len() * COLUMN + WIDTH + 2 * MARGIN).saturating_sub(COLUMN);
    // The middle of each place's left side.
    let mut points = vec![(0, 0); columns.iter().map(Vec::len).sum()];
    for (nth, column) in columns.iter().enumerate() {
        let slack = (height - height_of(column)) / column.len().max(1);
        let mut top = 0;
        for place in column {
            points[*place] = (MARGIN + nth * COLUMN, top + (room(place) + slack) / 2);
            top += room(place) + slack;
        }
    }
    html! {
        div.scroll {
            svg.diagram viewBox={ "0 0 " (width) " " (height) } role="group" aria-label=(label)
                style={ "--w:" (width) "px" } {
                marker #head viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9"
                    markerUnits="userSpaceOnUse" orient="auto" { path d="M0 0L8 4L0 8z" {} }
                @for (arrow, route) in arrows.iter().zip(&routes) {
                    path.arrow.inferred[arrow.is_inferred] d=(curve(route, &points))
                        marker-end="url(#head)" { title { (arrow.meaning) } }
                }
                @for (node, (x, y)) in nodes.iter().zip(&points) {
                    a.focus[node.is_focus] href=[&node.address] {
                        title { (node.name) }
                        rect x=(x) y=(y - HEIGHT / 2) width=(WIDTH) height=(HEIGHT) rx="8" {}
                        text x=(x + 12) y=(y - 3) textLength=[squeezed(&node.name, 9)] lengthAdjust="spacingAndGlyphs" { (shortened(&node.name)) }
                        text.detail x=(x + 12) y=(y + 14) textLength=[squeezed(&node.detail, 6)] lengthAdjust="spacingAndGlyphs" { (shortened(&node.detail)) }
                    }
                }
            }
        }
    }
}

/// Curves between the columns, and straight lines through them.
fn curve(route: &[usize], points: &[(usize, usize)]) -> String {
    let steps = route.windows(2).enumerate().map(|(nth, step)| {
        let ((from_x, from_y), (to_x, to_y)) = (points[step[0]], points[step[1]]);
        let (from_x, to_x) =
            if from_x < to_x { (from_x + WIDTH, to_x) } else { (from_x, to_x + WIDTH) };
        let (verb, middle) = (if nth == 0 { 'M' } else { 'L' }, from_x.midpoint(to_x));
        // The last stretch is level, so that the heads of arrows that meet are one.
        let near = if from_x < to_x { to_x - 9 } else { to_x + 9 };
        format!("{verb}{from_x} {from_y}C{middle} {from_y} {middle} {to_y} {near} {to_y}H{to_x}")
    });
    steps.collect()
}

fn shortened(text: &str) -> String {
    match text.chars().nth(LONGEST_LABEL) {
        Some(_) => text.chars().take(LONGEST_LABEL - 1).chain(['…']).collect(),
        None => text.to_owned(),
    }
}

/// The width to fit a label to, if it may be too wide for its box. The font is the reader's, so
/// `pitch` is a guess at a letter's width.
fn squeezed(text: &str, pitch: usize) -> Option<usize> {
    let room = WIDTH - 24;
    (text.chars().count() * pitch > room).then_some(room)
}
