//! The geometry of a byte map: which bytes each field takes, and what lies over what.

use std::collections::VecDeque;
use std::ops::Range;

use crate::model::Entry;

/// More occurrences than this are one span.
const MOST_DRAWN_OCCURRENCES: u64 = 12;
/// A redefinition that finds no room in these gets a map of its own.
const MOST_LANES: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    pub entry: usize,
    pub bytes: Range<u64>,
    /// The first and last of the later occurrences that it stands for.
    pub repeats: Option<(u64, u64)>,
}

/// One picture of some bytes. The first lane is the plain reading; the others redefine it.
#[derive(Debug)]
pub struct View {
    /// The large redefinition that it shows, or `None` for the record itself.
    pub of: Option<usize>,
    pub lanes: Vec<Vec<Span>>,
}

/// Each entry's children, by index.
pub fn children(entries: &[Entry]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); entries.len()];
    for (index, entry) in entries.iter().enumerate() {
        let parent = entry.parent.map(|parent| parent as usize).filter(|parent| *parent < index);
        parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    children
}

/// The bytes of all of an entry's occurrences; `None` for what takes none of its own.
pub fn extent(entry: &Entry) -> Option<Range<u64>> {
    use crate::model::EntryKind::{Condition, Rename};
    let (offset, size) = (entry.offset?, entry.size?.checked_mul(entry.occurs)?);
    let takes_bytes = size > 0 && !matches!(entry.kind, Condition | Rename);
    takes_bytes.then_some(offset..offset.checked_add(size)?)
}

/// A group of more than `large` bytes that redefines another is easier to read apart.
pub fn views(entries: &[Entry], children: &[Vec<usize>], roots: &[usize], large: u64) -> Vec<View> {
    let mut tracks = Tracks {
        entries,
        children,
        large,
        lanes: Vec::new(),
        taken: [0; _],
        apart: VecDeque::new(),
    };
    let mut views = vec![tracks.view(None, roots)];
    while let Some(entry) = tracks.apart.pop_front() {
        views.push(tracks.view(Some(entry), &[entry]));
    }
    views
}

struct Tracks<'a> {
    entries: &'a [Entry],
    children: &'a [Vec<usize>],
    large: u64,
    lanes: Vec<Vec<Span>>,
    /// Up to which byte each lane is promised to a redefinition.
    taken: [u64; MOST_LANES],
    apart: VecDeque<usize>,
}

impl Tracks<'_> {
    fn view(&mut self, of: Option<usize>, roots: &[usize]) -> View {
        (self.lanes, self.taken) = (vec![Vec::new(); MOST_LANES], [0; _]);
        self.place_all(roots, 0);
        View { of, lanes: std::mem::take(&mut self.lanes) }
    }

    /// Overlap is found by offsets alone, so that unions and DEFINED are drawn as REDEFINES is.
    fn place_all(&mut self, siblings: &[usize], lane: usize) {
        let mut end = 0;
        for &index in siblings {
            let Some(bytes) = extent(&self.entries[index]) else { continue };
            if bytes.start >= end {
                end = bytes.end;
                self.place(index, bytes, lane);
                continue;
            }
            let is_large = bytes.end - bytes.start > self.large && self.has_parts(index);
            match (lane + 1..MOST_LANES).find(|lane| self.taken[*lane] <= bytes.start) {
                Some(free) if !is_large => {
                    self.taken[free] = bytes.end;
                    self.place(index, bytes, free);
                }
                _ => self.apart.push_back(index),
            }
        }
    }

    fn has_parts(&self, index: usize) -> bool {
        self.children[index].iter().any(|child| extent(&self.entries[*child]).is_some())
    }

    fn place(&mut self, entry: usize, Range { start, end }: Range<u64>, lane: usize) {
        let occurs = self.entries[entry].occurs;
        let size = (end - start) / occurs;
        let span = |first: u64, last: u64| Span {
            entry,
            bytes: start + (first - 1) * size..start + last * size,
            repeats: (first > 1).then_some((first, last)),
        };
        if self.has_parts(entry) {
            self.place_all(&self.children[entry], lane);
        } else {
            self.lanes[lane].push(span(1, 1));
        }
        if occurs <= MOST_DRAWN_OCCURRENCES {
            self.lanes[lane].extend((2..=occurs).map(|nth| span(nth, nth)));
        } else {
            self.lanes[lane].push(span(2, occurs));
        }
    }
}
