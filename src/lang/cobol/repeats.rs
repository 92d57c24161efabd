//! The short way for most lines of a copybook: a level number, a name, and the very clauses that an
//! earlier line had. Such a line needs no tokens. Any doubt sends it the long way.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::lines::Line;
use super::token::Place;
use super::words::{Keyword, level_number};
use crate::model::{DataType, Dialect, Entry, Name};

/// A line that starts with an item's level number and a name that can be nothing else.
#[derive(Clone, Copy)]
pub struct ItemLine<'a> {
    pub level: u16,
    pub name: &'a str,
    /// All the rest but its final period.
    clauses: &'a str,
    pub place: Place,
}

impl<'a> ItemLine<'a> {
    pub fn of(line: &Line<'a>) -> Option<Self> {
        let whole = line.code.trim_ascii_end().strip_suffix('.')?;
        let entry = whole.trim_ascii_start();
        let (level, rest) = entry.split_at_checked(2)?;
        let level = level_number(level).filter(|level| (2..=49).contains(level))?;
        let rest = rest.strip_prefix(' ')?.trim_ascii_start();
        let (name, clauses) =
            rest.split_at(rest.bytes().position(|byte| !IN_NAME[usize::from(byte)])?);
        let clauses = clauses.strip_prefix(' ')?.trim_ascii_start();
        let end = (line.code_start() + whole.len()) as u32;
        let (line, start) = (line.number, end - entry.len() as u32);
        let place = Place { inclusion: 0, line, last_line: line, start, end };
        let is_name = name.bytes().next()?.is_ascii_alphabetic() && Keyword::of(name).is_none();
        is_name.then_some(Self { level, name, clauses, place })
    }
}

const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
        byte += 1;
    }
    table
};

/// What some clauses make of an item, where nothing else in its file has a say.
pub struct Model {
    pub size: Option<u64>,
    pub data_type: Option<DataType>,
    pub written: Name,
}

/// By the text of the clauses.
type Models = FxHashMap<Name, Model>;

const MOST_MODELS: usize = 4096;

thread_local! {
    /// Those of the files that this thread read before. They change no result, only its cost.
    static EARLIER: Cell<Option<(Dialect, Models)>> = const { Cell::new(None) };
}

pub struct Repeats<'a> {
    dialect: Dialect,
    models: Models,
    /// The line that is going the long way, to be a model if it can.
    candidate: Option<ItemLine<'a>>,
}

impl<'a> Repeats<'a> {
    pub fn new(dialect: Dialect) -> Self {
        let earlier = EARLIER.take().filter(|(of, all)| *of == dialect && all.len() < MOST_MODELS);
        Self { dialect, models: earlier.unwrap_or_default().1, candidate: None }
    }

    pub fn model_for(&mut self, line: ItemLine<'a>) -> Option<&Model> {
        let model = self.models.get(line.clauses);
        if model.is_none() {
            self.candidate = Some(line);
        }
        model
    }

    /// Told of each entry that others could be copied from.
    pub fn consider(&mut self, entry: &Entry, clauses: &Clauses, place: Place) {
        let Some(line) = self.candidate.take().filter(|line| line.place == place) else { return };
        // With a word for each token, no statement for the compiler was taken out in between.
        let is_whole = line.clauses.split_ascii_whitespace().count() + 2 == clauses.tokens.len();
        if is_whole && clauses.tokens.iter().all(|it| it.place.inclusion == 0 && !it.is_replaced) {
            let (data_type, written) = (entry.data_type.clone(), entry.written.clone());
            self.models.insert(line.clauses.into(), Model { size: entry.size, data_type, written });
        }
    }
}

impl Drop for Repeats<'_> {
    fn drop(&mut self) {
        EARLIER.set(Some((self.dialect, std::mem::take(&mut self.models))));
    }
}
