//! The files that one reading has entered, and what went wrong in them.

use std::path::{Path, PathBuf};

use super::lexer::Place;
use crate::lang::include_problem;
use crate::model::{Error, Name, Problem, ProblemKind, Result, limits};

const MOST_PROBLEMS: usize = 10_000;

pub struct File {
    pub path: PathBuf,
    /// The line of the outermost file that first led here.
    pub reached_from: u32,
    pub is_system: bool,
}

pub struct Log {
    /// By `Place::file`.
    pub files: Vec<File>,
    pub problems: Vec<Problem>,
    /// How far the reading has come, and so where a limit that ends it is reported.
    pub here: Place,
}

impl Log {
    pub fn new(path: &Path) -> Self {
        let first = File { path: path.to_owned(), reached_from: 0, is_system: false };
        Self {
            files: vec![first],
            problems: Vec::new(),
            here: Place { line: 1, ..Place::default() },
        }
    }

    /// What a system header declares in ways of its own only leaves some types unknown.
    pub fn unreadable(&mut self, place: Place, name: Option<Name>, error: Error) -> Result<()> {
        if !self.files[usize::from(place.file)].is_system {
            self.add(place, name, error);
        }
        self.check_room()
    }

    pub fn check_room(&self) -> Result<()> {
        match self.problems.len() {
            ..MOST_PROBLEMS => Ok(()),
            _ => Err(passed(format_args!("{MOST_PROBLEMS} problems a file"))),
        }
    }

    /// A limit is this file's problem even when an included one passed it: the rest is unread.
    pub fn stop(&mut self, limit: Error) {
        self.add(self.here, None, limit);
        self.problems.iter_mut().rev().take(1).for_each(|last| last.kind = ProblemKind::Unreadable);
    }

    fn add(&mut self, place: Place, name: Option<Name>, error: Error) {
        if place.file != 0 {
            return self.not_included(place, error);
        }
        let problem = Problem::unreadable(place.line, error.message);
        self.problems.push(Problem { name, hint: error.hint, ..problem });
    }

    pub fn not_included(&mut self, place: Place, error: Error) {
        let File { path, reached_from, .. } = &self.files[usize::from(place.file)];
        self.problems.push(match place.file {
            0 => include_problem(place.line, error),
            _ => include_problem(
                *reached_from,
                error.at(format_args!("{}:{}", path.display(), place.line)),
            ),
        });
    }
}

/// The error that ends a reading.
pub fn passed(limit: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the limit of {limit} is passed"))
        .hint("simplify this; the rest of the file is not read")
}

pub fn check_depth(depth: usize, of: &str) -> Result<()> {
    if depth > limits::NESTING_DEPTH {
        return Err(passed(format_args!("{} levels of nested {of}", limits::NESTING_DEPTH)));
    }
    Ok(())
}
