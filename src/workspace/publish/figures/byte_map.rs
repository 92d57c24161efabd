//! A record drawn as rows of bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use maud::{Markup, html};

use super::tracks::{self, Span, View, extent};
use crate::model::{Category, Entry, EntryKind, Storage, counted};

/// Each style of cell, with what it means.
const LEGEND: [(&str, &str); 9] = [
    ("t", "text"),
    ("n", "digits"),
    ("p", "packed"),
    ("b", "binary or float"),
    ("o", "other"),
    ("f", "filler"),
    ("r", "further occurrences"),
    ("v", "redefines the bytes above"),
    ("x", "not compliant"),
];

pub struct ByteMap<'a> {
    entries: &'a [Entry],
    children: Vec<Vec<usize>>,
    falls_short: &'a dyn Fn(usize) -> bool,
}

/// What the rows of one record share.
struct Grid<'a> {
    width: u64,
    /// The start of every field's name, which the cells leave out.
    prefix: &'a str,
    styles: BTreeSet<&'static str>,
}

impl<'a> ByteMap<'a> {
    pub fn new(entries: &'a [Entry], falls_short: &'a dyn Fn(usize) -> bool) -> Self {
        Self { entries, children: tracks::children(entries), falls_short }
    }

    /// The entries of one record. There is nothing to draw of a single field, or without offsets.
    pub fn draw(&self, record: Range<usize>) -> Markup {
        let roots: Vec<_> = record.filter(|at| self.entries[*at].parent.is_none()).collect();
        let size = roots.iter().filter_map(|at| Some(extent(&self.entries[*at])?.end)).max();
        let width = match size.unwrap_or(0) {
            0..=32 => 16,
            33..=192 => 32,
            _ => 64,
        };
        let views = tracks::views(self.entries, &self.children, &roots, width);
        let spans = || views.iter().flat_map(|view| view.lanes.iter().flatten());
        if spans().count() < 2 {
            return html! {};
        }
        let fields = spans().map(|span| &self.entries[span.entry]);
        let names = fields.filter(|entry| entry.kind != EntryKind::Filler);
        let prefix = common_prefix(names.map(|entry| entry.name.as_str()));
        let mut grid = Grid { width, prefix, styles: BTreeSet::new() };
        html! {
            figure.bytes style={ "--n:" (width) } {
                div.scroll { @for view in &views { (self.view(view, &mut grid)) } }
                figcaption.legend {
                    @for (style, meaning) in LEGEND {
                        @if grid.styles.contains(style) { span { i class=(style) {} (meaning) } }
                    }
                    @if !prefix.is_empty() { span { "names begin " code { (prefix) } } }
                }
            }
        }
    }

    fn view(&self, view: &View, grid: &mut Grid) -> Markup {
        // Only rows in which a span starts or ends are drawn, so a long field takes no more room.
        let width = grid.width;
        let ends = |span: &Span| [span.bytes.start / width, (span.bytes.end - 1) / width];
        let edges: BTreeSet<u64> = view.lanes.iter().flatten().flat_map(ends).collect();
        let drawn = edges.iter().flat_map(|row| [*row, row + 1]);
        let drawn: BTreeSet<u64> = drawn.filter(|row| Some(row) <= edges.last()).collect();
        let mut rows: BTreeMap<(u64, usize), Vec<&Span>> = BTreeMap::new();
        for (lane, spans) in view.lanes.iter().enumerate() {
            for span in spans {
                let [first, last] = ends(span);
                for row in drawn.range(first..=last) {
                    rows.entry((*row, lane)).or_default().push(span);
                }
            }
        }
        html! {
            @if let Some(index) = view.of {
                @let entry = &self.entries[index];
                p.view {
                    a href={ "#e" (index) } { code { (name_of(entry)) } }
                    @match entry.notes.as_ref().and_then(|notes| notes.redefines.as_ref()) {
                        Some(other) => { " redefines " code { (other.as_str()) } }
                        None => " shares these bytes",
                    }
                }
            }
            div.ruler { @for tick in 0..8 { span { "+" (tick * width / 8) } } }
            @for (&(row, lane), spans) in &rows {
                @let is_folded = !drawn.contains(&(row + 1)) && Some(&row) < edges.last();
                div.row.v[lane > 0].fold[is_folded] data-at=[(lane == 0).then_some(row * width)] {
                    (self.row(spans, row * width, grid))
                }
                @if lane > 0 { @let _ = grid.styles.insert("v"); }
            }
        }
    }

    fn row(&self, spans: &[&Span], start: u64, grid: &mut Grid) -> Markup {
        let (mut at, end) = (start, start.saturating_add(grid.width));
        let cells = spans.iter().map(|span| {
            let (from, to) = (span.bytes.start.max(at), span.bytes.end.min(end));
            let gap = from - at;
            at = to.max(from);
            html! {
                @if gap > 0 { span style={ "--w:" (gap) } {} }
                @if to > from { (self.cell(span, to - from, grid)) }
            }
        });
        html! { @for cell in cells { (cell) } }
    }

    fn cell(&self, span: &Span, bytes: u64, grid: &mut Grid) -> Markup {
        let entry = &self.entries[span.entry];
        let mut styles = vec![style_of(entry)];
        styles.extend(span.repeats.map(|_| "r"));
        styles.extend((self.falls_short)(span.entry).then_some("x"));
        grid.styles.extend(&styles);
        let name = name_of(entry);
        let nth = match span.repeats {
            None if entry.occurs > 1 => " (1)".to_owned(),
            None => String::new(),
            Some((first, last)) if first == last => format!(" ({first})"),
            Some((first, last)) => format!(" ({first}–{last})"),
        };
        let size = counted(span.bytes.end - span.bytes.start, "byte");
        html! {
            a class=(styles.join(" ")) style={ "--w:" (bytes) } href={ "#e" (span.entry) }
                title={ (name) (nth) ": " (size) " at " (span.bytes.start) } {
                // Less than this has no room for a word.
                @if bytes * 21 >= grid.width { (name.strip_prefix(grid.prefix).unwrap_or(name)) (nth) }
            }
        }
    }
}

pub fn name_of(entry: &Entry) -> &str {
    if entry.name.is_empty() { "(unnamed)" } else { &entry.name }
}

fn style_of(entry: &Entry) -> &'static str {
    match entry.data_type.as_ref().map(|it| (it.category, it.storage)) {
        _ if entry.kind == EntryKind::Filler => "f",
        Some((Category::Text | Category::National, _)) => "t",
        Some((Category::Number, Storage::Packed)) => "p",
        Some((Category::Number | Category::Float, Storage::Binary | Storage::Float)) => "b",
        Some((Category::Number, _)) => "n",
        _ => "o",
    }
}

/// Whole words only, with their separator.
fn common_prefix<'a>(mut names: impl Iterator<Item = &'a str>) -> &'a str {
    let shorten = |name: &'a str| name.rfind(['-', '_']).map_or("", |at| &name[..=at]);
    let mut prefix = shorten(names.next().unwrap_or_default());
    for name in names {
        while !name.starts_with(prefix) {
            prefix = shorten(&prefix[..prefix.len() - 1]);
        }
    }
    prefix
}
