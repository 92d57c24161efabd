//! Ranking elements against what someone typed.
//!
//! Each typed word is compared with each distinct word once. The elements then only add up the
//! marks of their words, so a keystroke costs little however many there are.

mod index;
mod pages;
mod term;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use index::{Field, Names, WordIndex};
pub use pages::Pages;
use term::{Fit, Term};

use self::index::Row;
use super::Vocabulary;
use crate::model::Status;

/// How well a term fits an element at best, and whether any fit was more than a guess.
#[derive(Clone, Copy, Default, PartialEq)]
struct Mark {
    points: u8,
    is_sure: bool,
}

/// One search, which takes in the names first and more text only if that is worth reading.
pub struct Search<'a> {
    terms: Vec<Term>,
    /// Each with a mark for every element under the first term, then under the next.
    pages: Vec<(&'a Names, Vec<Mark>)>,
}

impl<'a> Search<'a> {
    pub fn new(typed: &str, names: &'a Pages<Names>, vocabulary: &Vocabulary) -> Self {
        let is_used = |start: &str| names.iter().any(|page| page.words.has_word_starting(start));
        let terms = Term::all_in(typed, vocabulary, is_used);
        let unmarked = |page: &Names| vec![Mark::default(); page.rows.len() * terms.len()];
        let pages = names.iter().map(|page| (page, unmarked(page))).collect();
        let mut search = Self { terms, pages };
        search.consider(names);
        search
    }

    /// Takes an index for each page of names, and says whether any word in them fits.
    pub fn consider(&mut self, indexes: &Pages<impl AsRef<WordIndex>>) -> bool {
        let mut fits = Vec::new();
        for (at, term) in self.terms.iter().enumerate() {
            fits.extend(indexes.words().filter_map(|word| Some((at, word, term.fit(word)?))));
        }
        for ((names, marks), index) in self.pages.iter_mut().zip(indexes.iter()) {
            for &(term, word, fit) in &fits {
                let marks = &mut marks[term * names.rows.len()..][..names.rows.len()];
                for &(element, field) in index.as_ref().places_of(word) {
                    let Some(mark) = marks.get_mut(element as usize) else { continue };
                    if field != Field::Description || fit != Fit::Skeleton {
                        mark.points = mark.points.max(field.weigh(fit.points()));
                        mark.is_sure |= !fit.is_guess();
                    }
                }
            }
        }
        !fits.is_empty()
    }

    /// The best `limit` of the wanted elements that fit every word, and whether they fit for sure.
    /// Guesses are offered only where nothing does.
    pub fn best(
        &self,
        limit: usize,
        is_wanted: impl Fn(&str, Status) -> bool,
    ) -> (Vec<&'a str>, bool) {
        let mut found = BinaryHeap::new();
        for (names, marks) in &self.pages {
            let count = names.rows.len();
            let is_marked = |at: &usize| marks.get(*at).is_none_or(|first| first.points > 0);
            for at in (0..count).filter(is_marked) {
                let marks = (0..self.terms.len()).map(|term| marks[term * count + at]);
                if marks.clone().any(|mark| mark.points == 0) {
                    continue;
                }
                let (row, is_guess) = (&names.rows[at], marks.clone().any(|mark| !mark.is_sure));
                let (name, points) = (names.name(row), marks.map(|it| i64::from(it.points)).sum());
                let rank = self.rank(name, points, row);
                let is_beaten = |worst: &_| found.len() >= limit && *worst < (is_guess, rank, name);
                if !found.peek().is_some_and(is_beaten) && is_wanted(name, row.status()) {
                    found.push((is_guess, rank, name));
                    if found.len() > limit {
                        found.pop();
                    }
                }
            }
        }
        let found = found.into_sorted_vec();
        let is_sure = found.first().is_some_and(|(is_guess, ..)| !is_guess);
        let alike = found.into_iter().take_while(|(is_guess, ..)| *is_guess != is_sure);
        (alike.map(|(.., name)| name).collect(), is_sure)
    }

    /// Least is best. Each word of a name that nobody asked for costs a little.
    fn rank(&self, name: &str, points: i64, row: &Row) -> (Reverse<i64>, bool, bool) {
        if self.terms.is_empty() {
            return Default::default();
        }
        let is_as_typed = usize::from(row.words) == self.terms.len()
            && name.split(' ').zip(&self.terms).all(|(word, term)| term.fit(word).is_some());
        (Reverse(points - 3 * i64::from(row.words)), !is_as_typed, row.status() == Status::Retired)
    }

    /// The positions of the characters of a name that the typed words stand for.
    pub fn matched(&self, name: &str) -> Vec<usize> {
        let (mut positions, mut start) = (Vec::new(), 0);
        for word in name.split(' ') {
            let letters = self.terms.iter().flat_map(|term| term.letters_in(word));
            positions.extend(letters.map(|at| start + at));
            start += word.chars().count() + 1;
        }
        positions.sort_unstable();
        positions.dedup();
        positions
    }
}

/// What was typed without the words that only join others, if it has any.
pub fn without_joining_words(typed: &str) -> Option<String> {
    let is_joining =
        |word: &&str| ["of", "for", "the"].iter().any(|it| it.eq_ignore_ascii_case(word));
    let (joining, others): (Vec<_>, Vec<_>) = typed.split_whitespace().partition(is_joining);
    (!joining.is_empty() && !others.is_empty()).then(|| others.join(" "))
}

#[cfg(test)]
mod tests;
