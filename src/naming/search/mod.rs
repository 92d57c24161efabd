//! Ranking elements against what someone typed.
//!
//! Each typed word is compared with each distinct word once. The elements then only add up the
//! marks of their words, so a keystroke costs little however many there are.

mod index;
mod term;

use std::cmp::Reverse;

pub use index::{Field, WordIndex};
use term::{Fit, Term};

use super::Vocabulary;
use crate::model::Status;

/// The elements' names, by position, and the words of their names and aliases.
#[derive(Default)]
pub struct Names {
    text: String,
    rows: Vec<Row>,
    words: WordIndex,
}

struct Row {
    start: usize,
    end: usize,
    words: usize,
    status: Status,
}

impl Names {
    /// `other_keys` has a space between one key and the next.
    pub fn push(&mut self, name: &str, other_keys: &str, status: Status) {
        let (element, start) = (self.rows.len(), self.text.len());
        let mut words = 0;
        for word in name.split(' ') {
            self.words.add(word, element, Field::Name);
            words += 1;
        }
        self.words.add_text(other_keys, element, Field::Alias);
        self.text.push_str(name);
        self.rows.push(Row { start, end: self.text.len(), words, status });
    }

    pub fn name(&self, element: usize) -> &str {
        self.rows.get(element).map_or("", |row| &self.text[row.start..row.end])
    }
}

/// How well one element fits all the words so far.
#[derive(Clone, Copy, Default)]
struct Tally {
    points: u16,
    terms: u8,
    is_guess: bool,
}

/// One search, which takes in the names first and more text only if that is worth reading.
pub struct Search<'a> {
    names: &'a Names,
    terms: Vec<Term>,
    /// For each term and element, the best points, and whether any fit was more than a guess.
    marks: Vec<Vec<(u8, bool)>>,
}

impl<'a> Search<'a> {
    pub fn new(typed: &str, names: &'a Names, vocabulary: &Vocabulary) -> Self {
        let terms = Term::all_in(typed, vocabulary, |word| names.words.has_word_starting(word));
        let marks = vec![vec![(0, false); names.rows.len()]; terms.len()];
        let mut search = Self { names, terms, marks };
        search.consider(&names.words);
        search
    }

    pub fn consider(&mut self, index: &WordIndex) {
        for (term, marks) in self.terms.iter().zip(&mut self.marks) {
            for (word, places) in index.iter() {
                let Some(fit) = term.fit(word) else { continue };
                for &(element, field) in places {
                    let Some(mark) = marks.get_mut(element as usize) else { continue };
                    if field != Field::Description || fit != Fit::Skeleton {
                        *mark = (mark.0.max(field.weigh(fit.points())), mark.1 || !fit.is_guess());
                    }
                }
            }
        }
    }

    /// The best `limit` of the wanted elements that fit every word, and whether they fit for sure.
    /// Guesses are offered only where nothing does.
    pub fn best(
        &self,
        limit: usize,
        is_wanted: impl Fn(&str, Status) -> bool,
    ) -> (Vec<usize>, bool) {
        let mut tallies = vec![Tally::default(); self.names.rows.len()];
        for marks in &self.marks {
            for (tally, &(points, is_sure)) in tallies.iter_mut().zip(marks) {
                tally.points += u16::from(points);
                tally.terms += u8::from(points > 0);
                tally.is_guess |= !is_sure;
            }
        }
        let fitting = tallies.iter().zip(&self.names.rows).enumerate();
        let mut found: Vec<_> = fitting
            .filter(|(_, (tally, _))| usize::from(tally.terms) == self.terms.len())
            .filter(|(at, (_, row))| is_wanted(self.names.name(*at), row.status))
            .map(|(at, (tally, row))| (tally.is_guess, self.rank(at, tally, row), at))
            .collect();
        let is_sure = found.iter().any(|(is_guess, ..)| !is_guess);
        found.retain(|(is_guess, ..)| *is_guess != is_sure);
        if found.len() > limit {
            found.select_nth_unstable(limit);
            found.truncate(limit);
        }
        found.sort_unstable();
        (found.into_iter().map(|(.., at)| at).collect(), is_sure)
    }

    /// Least is best. Each word of a name that nobody asked for costs a little.
    fn rank(&self, element: usize, tally: &Tally, row: &Row) -> impl Ord + use<'a> {
        let name = self.names.name(element);
        if self.terms.is_empty() {
            return (Reverse(0), false, false, name);
        }
        let points = i64::from(tally.points) - 3 * row.words as i64;
        let is_as_typed = row.words == self.terms.len()
            && name.split(' ').zip(&self.terms).all(|(word, term)| term.fit(word).is_some());
        (Reverse(points), !is_as_typed, row.status == Status::Retired, name)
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

#[cfg(test)]
mod tests;
