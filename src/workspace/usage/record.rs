//! Recording programs: in the DED, and in the support file of each file that they include.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::compile::check_directories;
use super::program::{Inclusions, program_name};
use crate::ifd::{Ifd, disk, is_own_name, locate, support};
use crate::lang::NoMembers;
use crate::model::{
    DirectoryClass, Error, ErrorKind, IfdPath, ProgramChanges, Progress, ReadSettings, Result, lock,
};
use crate::service::now;
use crate::service::usage::{ListRecorded, NotePrograms, ProgramBuild, RecordBuilds};
use crate::workspace::{Document, MemberSearch, Workspace};

const LONGEST_WAIT: Duration = Duration::from_secs(30);
const BETWEEN_TRIES: Duration = Duration::from_millis(2);

#[derive(Clone, Debug, Default, Serialize)]
pub struct Recorded {
    pub programs: Vec<ProgramFiles>,
    /// Programs that are gone, or were to be forgotten.
    pub forgotten: Vec<String>,
    /// Members that were not found, and files that could not be read.
    pub warnings: Vec<Error>,
    /// What could not be stored.
    pub failures: Vec<Error>,
}

#[derive(Clone, Debug, Serialize)]
pub struct ProgramFiles {
    pub path: String,
    pub files: Vec<IfdPath>,
}

impl Workspace {
    /// Records the programs in and below these paths, which may lie outside the IFD, and forgets
    /// those that are no longer there. A file that is named counts as a program.
    pub fn record(
        &self,
        paths: &[PathBuf],
        include: &[PathBuf],
        progress: &Progress,
    ) -> Result<Recorded> {
        let (ifd, mut recorded) = (self.ifd()?, Recorded::default());
        check_directories(Some(&ifd), include)?;
        let mut files: Vec<(PathBuf, bool)> = Vec::new();
        for path in paths {
            match locate(Some(&ifd), path) {
                (path, _) if path.is_file() => files.push((path, true)),
                (path, Some(place)) if path.is_dir() => {
                    let contents = ifd.walk(&[place]);
                    files.extend(contents.files.iter().map(|file| (ifd.on_disk(file), false)));
                    recorded.warnings.extend(contents.failures);
                }
                (path, _) => files.extend(files_below(&path)?.into_iter().map(|it| (it, false))),
            }
        }
        // Neighbours search alike, and so share what was read for each other.
        let searches = Mutex::new(FxHashMap::default());
        let follow = |(path, is_named): &(PathBuf, bool)| {
            let Some(program) = read_program(&ifd, path, *is_named)? else { return Ok(None) };
            let key = (disk::parent_of(path).to_owned(), program.language.conventions().title);
            let new = || Arc::new(MemberSearch::for_program(Some(ifd.clone()), include, &program));
            let members = lock(&searches).entry(key).or_insert_with(new).clone();
            Ok(Some((program_name(&ifd, path), Inclusions::of(&program, &ifd, &members))))
        };
        progress.begin(files.len());
        let followed = files.par_iter().map(|file| progress.step().map(|()| follow(file)));
        let mut found = BTreeMap::new();
        for outcome in followed.collect::<Result<Vec<Result<_>>>>()? {
            found.extend(outcome.map_err(|error| recorded.warnings.push(error)).ok().flatten());
        }
        recorded.forgotten = self.recorded_within(paths)?;
        recorded.forgotten.retain(|program| !ifd.anchor.join(program).exists());
        let mut builds: Vec<_> = recorded.forgotten.iter().cloned().map(forgetting).collect();
        for (program, Inclusions { files, failures, .. }) in found {
            let places = files.iter().map(|built| built.file.clone()).collect();
            recorded.programs.push(ProgramFiles { path: program.clone(), files: places });
            recorded.warnings.extend(failures);
            builds.push(ProgramBuild { program, files: Some(files) });
        }
        recorded.warnings.sort_by(|a, b| a.message.cmp(&b.message));
        recorded.warnings.dedup();
        recorded.failures = self.store_builds(builds, false, true);
        Ok(recorded)
    }

    /// Forgets the recorded programs in and below these paths, which need not exist.
    pub fn forget(&self, paths: &[PathBuf]) -> Result<Recorded> {
        let forgotten = self.recorded_within(paths)?;
        let failures =
            self.store_builds(forgotten.iter().cloned().map(forgetting).collect(), false, true);
        Ok(Recorded { forgotten, failures, ..Recorded::default() })
    }

    fn recorded_within(&self, paths: &[PathBuf]) -> Result<Vec<String>> {
        let ifd = self.ifd()?;
        // Joined to the anchor, a place and an absolute path can be compared alike.
        let whole = |path: &PathBuf| ifd.anchor.join(program_name(&ifd, &ifd.interpret(path)));
        let roots: Vec<PathBuf> = paths.iter().map(whole).collect();
        let mut programs = self.service.call(ListRecorded {})?;
        programs.retain(|it| roots.iter().any(|root| ifd.anchor.join(it).starts_with(root)));
        Ok(programs)
    }

    /// Stores all that can be stored, and gives what could not.
    pub(super) fn store_builds(
        &self,
        builds: Vec<ProgramBuild>,
        is_compile: bool,
        reaches_ded: bool,
    ) -> Vec<Error> {
        let (mut failures, mut before) = (Vec::new(), Vec::new());
        if reaches_ded && !builds.is_empty() {
            let request = RecordBuilds { label: self.label(), is_compile, builds: builds.clone() };
            match self.service.call(request) {
                Ok(files) => before = files,
                Err(error) => failures.push(error.at("not recorded in the DED")),
            }
        }
        let mut changes: BTreeMap<IfdPath, ProgramChanges> = BTreeMap::new();
        let mut before = before.into_iter();
        for ProgramBuild { program, files } in builds {
            let files: Vec<IfdPath> = files.into_iter().flatten().map(|it| it.file).collect();
            for file in before.next().into_iter().flatten().filter(|it| !files.contains(it)) {
                changes.entry(file).or_default().former_users.push(program.clone());
            }
            for file in files {
                changes.entry(file).or_default().users.push(program.clone());
            }
        }
        let noted = self.note_programs(changes, is_compile).unwrap_or_else(|error| vec![error]);
        failures.extend(noted.into_iter().map(|error| error.at("not recorded in a support file")));
        failures
    }

    /// A file that is neither in production nor the user's to change is recorded in the DED alone.
    fn note_programs(
        &self,
        changes: BTreeMap<IfdPath, ProgramChanges>,
        is_compile: bool,
    ) -> Result<Vec<Error>> {
        let (ifd, mut failures, mut files) = (self.ifd()?, Vec::new(), BTreeMap::new());
        for (place, changes) in changes {
            let path = ifd.on_disk(&place);
            let changed = || {
                let mut support = support::load(&path)?.unwrap_or_default();
                let differs = changes.apply(&mut support.programs, is_compile.then(now));
                Ok((differs && path.is_file()).then_some(support))
            };
            let class = ifd.tree.directory_of(&place).map(|directory| directory.class);
            match changed() {
                Err(damage) => failures.push(damage),
                Ok(None) => {}
                Ok(Some(_)) if class == Some(DirectoryClass::Production) => {
                    files.insert(place, changes);
                }
                Ok(Some(_)) if self.may_change(&place).is_ok() => {
                    let stored = hold(disk::parent_of(&path)).and_then(|_held| {
                        changed()?.map_or(Ok(()), |support| support::save(&path, &support))
                    });
                    failures.extend(stored.err());
                }
                Ok(Some(_)) => {}
            }
        }
        if !files.is_empty() {
            let noted = self.service.call(NotePrograms { is_compile, files });
            failures.extend(noted.unwrap_or_else(|error| match error.kind {
                ErrorKind::Forbidden => {
                    vec![error.hint("the service writes production: ndd serve")]
                }
                _ => vec![error],
            }));
        }
        Ok(failures)
    }
}

fn forgetting(program: String) -> ProgramBuild {
    ProgramBuild { program, files: None }
}

fn read_program(ifd: &Ifd, path: &Path, is_named: bool) -> Result<Option<Document>> {
    if is_named {
        return Document::open(Some(ifd), path, &ReadSettings::default()).map(Some);
    }
    let (path, place) = locate(Some(ifd), path);
    let document = Document::read(Some(ifd), path, place, &ReadSettings::default())?;
    Ok(document.filter(|document| document.layout(&NoMembers).is_program))
}

/// Of a directory outside the IFD. Links to directories are not followed.
fn files_below(directory: &Path) -> Result<Vec<PathBuf>> {
    let (mut files, mut waiting) = (Vec::new(), vec![directory.to_owned()]);
    while let Some(directory) = waiting.pop() {
        let failed = |cause| Error::io("list", &directory, cause);
        for entry in fs::read_dir(&directory).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            match entry.file_type().map_err(failed)? {
                _ if is_own_name(&entry.file_name().to_string_lossy()) => {}
                kind if kind.is_dir() => waiting.push(entry.path()),
                _ => files.extend(Some(entry.path()).filter(|path| path.is_file())),
            }
        }
    }
    Ok(files)
}

/// Makes compiles take turns at a directory's support files, until the result is dropped. A file
/// system that has no such locks is written to all the same.
fn hold(directory: &Path) -> Result<File> {
    let file = File::open(directory).map_err(|cause| Error::io("open", directory, cause))?;
    let started = Instant::now();
    while matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
        if started.elapsed() > LONGEST_WAIT {
            return Err(Error::failed(format!("another process holds {}", directory.display()))
                .hint("compile again when it has ended"));
        }
        std::thread::sleep(BETWEEN_TRIES);
    }
    Ok(file)
}
