//! Following a program's include statements to every file that its compiler will read.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::ifd::{FoundMember, Ifd};
use crate::lang::{Include, Members};
use crate::model::{BuiltWith, Error, IfdPath};
use crate::workspace::{Document, MemberSearch};

#[derive(Default)]
pub struct Inclusions {
    /// Those in the IFD, nearest first.
    pub files: Vec<BuiltWith>,
    /// Each file, in the IFD or not, with the first statement that names it.
    pub found: Vec<(Include, FoundMember)>,
    /// The statements that lead nowhere.
    pub failures: Vec<Error>,
}

/// A statement that is still to be followed.
struct Statement {
    include: Include,
    from: PathBuf,
    place: Option<IfdPath>,
    /// The member in the program's own statement that led here; `None` for that statement.
    entry: Option<String>,
}

impl Inclusions {
    /// Each file is read once, so a cycle ends by itself; whether it is a fault is for the compiler.
    pub fn of(program: &Document, ifd: &Ifd, members: &MemberSearch) -> Self {
        let own = program.language.includes(&program.input(members));
        let statement = |include| {
            let (from, place) = (program.path.clone(), program.place.clone());
            Statement { include, from, place, entry: None }
        };
        let mut waiting: VecDeque<Statement> = own.into_iter().map(statement).collect();
        let (mut all, mut seen) = (Self::default(), FxHashSet::default());
        while let Some(Statement { include, from, place: includer, entry }) = waiting.pop_front() {
            let member = members.find(&include, &from).unwrap_or_else(|error| {
                let file = includer.as_ref().map_or(from.display().to_string(), IfdPath::to_string);
                all.failures.push(error.at(format!("{file}:{}", include.line)));
                None
            });
            let member = member.filter(|member| seen.insert(member.path.clone()));
            let Some((member, found)) =
                member.and_then(|it| Some((it, members.locate(&include, &from)?)))
            else {
                continue;
            };
            let place = ifd.linked_place_of(&found.path);
            all.found.push((include.clone(), found));
            let nested = entry.is_some().then(|| (includer, include.member.clone()));
            let entry = entry.unwrap_or(include.member);
            waiting.extend(program.language.includes(&member.input(members)).into_iter().map(
                |include| Statement {
                    include,
                    from: member.path.clone(),
                    place: place.clone(),
                    entry: Some(entry.clone()),
                },
            ));
            all.files.extend(place.map(|file| BuiltWith { file, entry, nested }));
        }
        all
    }
}

/// What the index and the support files call a program: its place, or else its absolute path.
pub fn program_name(ifd: &Ifd, path: &Path) -> String {
    let place = ifd.linked_place_of(path);
    let absolute = || path.canonicalize().or_else(|_| std::path::absolute(path));
    match place {
        Some(place) => place.to_string(),
        None => absolute().as_deref().unwrap_or(path).display().to_string(),
    }
}
