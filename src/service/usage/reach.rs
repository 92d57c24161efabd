//! Following include statements through the index: up to the programs, and back down.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ded::Ded;
use crate::ded::usage::{FileRow, IfdRow, SourceFile};
use crate::model::{
    FileUse, IfdPath, IncludedFile, ItemUse, Located, Principal, ProgramReach, Result,
};
use crate::service::Context;

/// The indexed IFDs as the caller sees them.
pub(super) struct Ifds {
    pub own: Option<IfdRow>,
    others: FxHashMap<IfdRow, String>,
}

impl Ifds {
    pub fn of(context: &Context) -> Result<Self> {
        let (own, others): (Vec<_>, Vec<_>) =
            context.ded.indexed_ifds()?.into_iter().partition(|ifd| ifd.id == *context.origin);
        Ok(Self {
            own: own.first().map(|ifd| ifd.row),
            others: others.into_iter().map(|ifd| (ifd.row, ifd.label)).collect(),
        })
    }

    pub fn locate<P>(&self, ifd: IfdRow, path: P) -> Located<P> {
        Located { ifd: self.others.get(&ifd).cloned(), path }
    }
}

/// All that includes some files, at any depth.
#[derive(Default)]
pub(super) struct Reach {
    pub files: Vec<FileUse>,
    pub programs: BTreeMap<Located<String>, ProgramReach>,
    pub people: BTreeSet<Principal>,
}

/// A file that was reached, and by which statement.
struct Step {
    file: SourceFile,
    items: Vec<ItemUse>,
    through: Option<(IfdPath, u32)>,
    depth: u32,
}

impl Reach {
    /// Nearest first, so that what is both direct and nested counts as direct.
    pub fn from(holders: Vec<(SourceFile, Vec<ItemUse>)>, ded: &Ded, ifds: &Ifds) -> Result<Self> {
        let mut seen: FxHashSet<FileRow> = holders.iter().map(|(file, _)| file.row).collect();
        let start = |(file, items)| Step { file, items, through: None, depth: 0 };
        let mut waiting: VecDeque<Step> = holders.into_iter().map(start).collect();
        let (mut reach, mut recorded) = (Self::default(), Vec::new());
        while let Some(step) = waiting.pop_front() {
            let SourceFile { ifd, path, .. } = &step.file;
            for (row, line) in ded.includers_of(*ifd, path)? {
                if seen.insert(row)
                    && let Some(file) = ded.source_file(row)?
                {
                    let through = Some((path.clone(), line));
                    waiting.push_back(Step { file, items: vec![], through, depth: step.depth + 1 });
                }
            }
            for (build, built) in ded.builds_using(*ifd, path)? {
                reach.people.insert(Principal::User(build.by));
                recorded.push(ProgramReach {
                    at: ifds.locate(build.ifd, build.program),
                    is_direct: step.depth == 0 && built.nested.is_none(),
                    through: match built.nested {
                        Some((includer, _)) => includer.or(Some(built.file)),
                        None => Some(built.file),
                    },
                    line: None,
                    compiled: build.compiled,
                });
            }
            reach.add(step, ded, ifds)?;
        }
        for program in recorded {
            let known = reach.programs.entry(program.at.clone()).or_insert_with(|| program.clone());
            if program.is_direct && !known.is_direct {
                *known = program;
            }
        }
        reach.files.sort_by(|a, b| (a.through.is_some(), &a.at).cmp(&(b.through.is_some(), &b.at)));
        Ok(reach)
    }

    fn add(&mut self, step: Step, ded: &Ded, ifds: &Ifds) -> Result<()> {
        let Step { file: SourceFile { ifd, path, profile, .. }, items, through, depth } = step;
        let (through, line) = through.unzip();
        self.people.extend(profile.people());
        let build = ded.build_of(ifd, path.as_str())?;
        let is_program = profile.is_program || build.is_some();
        if is_program {
            let at = ifds.locate(ifd, path.to_string());
            let (through, compiled) = (through.clone(), build.and_then(|build| build.compiled));
            let program =
                ProgramReach { at: at.clone(), is_direct: depth <= 1, through, line, compiled };
            self.programs.insert(at, program);
        }
        if depth == 0 || !is_program {
            self.files.push(FileUse { at: ifds.locate(ifd, path), profile, items, through });
        }
        Ok(())
    }
}

/// What a file or a recorded program includes, nearest first. A file is followed once.
pub(super) fn included_by(ded: &Ded, ifd: IfdRow, path: &str) -> Result<Vec<IncludedFile>> {
    let mut seen = FxHashSet::from_iter([path.to_owned()]);
    let mut waiting: VecDeque<_> = ded.source_file_at(ifd, path)?.into_iter().collect();
    let mut included = Vec::new();
    while let Some(includer) = waiting.pop_front() {
        for include in ded.includes_of(includer.row)? {
            if let Some(file) = include.file.as_ref().filter(|file| seen.insert(file.to_string())) {
                waiting.extend(ded.source_file_at(ifd, file.as_str())?);
            }
            included.push(IncludedFile {
                by: Some(includer.path.clone()),
                line: Some(include.line),
                member: include.member,
                file: include.file,
                is_system: include.is_system,
                is_direct: includer.path.as_str() == path,
            });
        }
    }
    for built in ded.built_with(ifd, path)? {
        if seen.insert(built.file.to_string()) {
            let is_direct = built.nested.is_none();
            let (by, member) = built.nested.unwrap_or((None, built.entry));
            let file = Some(built.file);
            included.push(IncludedFile {
                by,
                line: None,
                member,
                file,
                is_system: false,
                is_direct,
            });
        }
    }
    Ok(included)
}
