//! Include statements, and the way from one to its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::Input;
use crate::model::{Error, Problem, ProblemKind, ReadSettings, Result, limits};
use crate::text::Source;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Include {
    pub line: u32,
    /// As written, without quotes. It may have an ending and directories.
    pub member: String,
    /// COBOL's `OF` or `IN`, or PL/I's `library(member)`.
    pub library: Option<String>,
    /// One that a compiler supplies, as SQLCA or `<stdio.h>`, so that not finding it is no fault.
    pub is_system: bool,
}

/// An included file.
#[derive(Debug)]
pub struct Member {
    /// The same for one file however it was reached, so that a cycle shows.
    pub path: PathBuf,
    pub source: Source,
    pub settings: ReadSettings,
}

impl Member {
    pub fn input<'a>(&'a self, members: &'a dyn Members) -> Input<'a> {
        Input { path: &self.path, source: &self.source, settings: &self.settings, members }
    }
}

pub trait Members: Sync {
    /// The file that a statement in `from` names. `None` is a system member that is left to the
    /// compiler; an error names the places searched.
    fn find(&self, include: &Include, from: &Path) -> Result<Option<Arc<Member>>>;
}

/// For text that stands alone, such as a rendered template.
pub struct NoMembers;

impl Members for NoMembers {
    fn find(&self, include: &Include, _from: &Path) -> Result<Option<Arc<Member>>> {
        if include.is_system {
            return Ok(None);
        }
        Err(Error::invalid(format!("there is nowhere to look for {}", include.member)))
    }
}

/// The files being included at this moment, outermost first. It refuses cycles, and holds depth
/// and total size to the limits, since a few small files can include each other into gigabytes.
pub struct IncludeChain {
    paths: Vec<PathBuf>,
    bytes: u64,
}

impl IncludeChain {
    pub fn new(first: &Path) -> Self {
        Self { paths: vec![first.to_owned()], bytes: 0 }
    }

    pub fn enter(&mut self, member: &Member) -> Result<()> {
        if self.paths.contains(&member.path) {
            let chain = self.paths.iter().chain([&member.path]);
            let names: Vec<_> =
                chain.map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
            return Err(Error::invalid(format!(
                "the includes form a cycle: {}",
                names.join(" -> ")
            ))
            .hint("remove one of these include statements"));
        }
        if self.paths.len() > limits::INCLUDE_DEPTH {
            let limit = limits::INCLUDE_DEPTH;
            return Err(Error::invalid(format!("the limit of {limit} nested includes is passed")));
        }
        // An empty member costs something too, or a billion of them would pass.
        self.bytes += member.source.text().len() as u64 + 256;
        if self.bytes > limits::FILE_BYTES {
            return Err(Error::invalid("with its includes, the limit of 64 MiB a file is passed"));
        }
        self.paths.push(member.path.clone());
        Ok(())
    }

    pub fn leave(&mut self) {
        self.paths.pop();
    }
}

/// The problem that a layout reports when the include statement on `line` cannot be followed.
pub fn include_problem(line: u32, error: Error) -> Problem {
    let Error { message, hint, .. } = error;
    Problem { line, kind: ProblemKind::Include, name: None, message, hint }
}

/// A program with its include statements carried out.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Expansion {
    /// The program, then each file that it includes at any depth, once.
    pub files: Vec<PathBuf>,
    pub lines: Vec<ExpandedLine>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ExpandedLine {
    pub text: String,
    /// Where it came from: an index in `files`, and a line there.
    pub file: usize,
    pub line: u32,
}

impl Expansion {
    pub fn unchanged(input: &Input) -> Self {
        let lines = input.source.lines().zip(1..);
        Self {
            files: vec![input.path.to_owned()],
            lines: lines
                .map(|(text, line)| ExpandedLine { text: text.into(), file: 0, line })
                .collect(),
        }
    }
}
