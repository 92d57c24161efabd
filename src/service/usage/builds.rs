//! Recording which files a program was built with, and where those are looked for.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::reach::Ifds;
use crate::ded::usage::Build;
use crate::ifd::{disk, is_own_name, support, toml_file};
use crate::model::catalog::Found;
use crate::model::{BuiltWith, Error, IfdPath, ProgramChanges, Result, Role, Support, Topic};
use crate::service::{Access, Context, Home, Request, Right};

const LONGEST_PATH: usize = 4096;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ProgramBuild {
    /// From the anchor, or absolute for a program outside the IFD.
    pub program: String,
    /// `None` forgets the program.
    pub files: Option<Vec<BuiltWith>>,
}

#[derive(Serialize, Deserialize)]
pub struct RecordBuilds {
    /// What other IFDs call this one: `HOST:ANCHOR`.
    pub label: String,
    pub is_compile: bool,
    pub builds: Vec<ProgramBuild>,
}

impl Request for RecordBuilds {
    const NAME: &'static str = "record-builds";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Write;
    /// For each program, the files that it was recorded with before.
    type Reply = Vec<Vec<IfdPath>>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, origin, caller, now, .. }: &mut Context) -> Result<Self::Reply> {
        let ifd = ded.enter_ifd(origin, &self.label)?;
        let record = |ProgramBuild { program, files }| {
            check_program(&program)?;
            let before = ded.files_recorded_for(ifd, &program)?;
            if program.starts_with('/') {
                let found = files.as_deref().map(|files| Found::in_build(&program, files));
                ded.replace_found(origin, &program, &found.unwrap_or_default())?;
            }
            let compiled = self.is_compile.then_some(*now);
            let build = Build { ifd, program, by: caller.user.clone(), compiled };
            match files {
                Some(files) => ded.put_build(&build, &files)?,
                None => ded.drop_build(ifd, &build.program)?,
            }
            Ok(before)
        };
        self.builds.into_iter().map(record).collect()
    }
}

fn check_program(path: &str) -> Result<()> {
    if path.is_empty() || path.len() > LONGEST_PATH {
        return Err(Error::invalid(format!("a program's path has 1 to {LONGEST_PATH} bytes")));
    }
    Ok(())
}

/// The programs recorded from the caller's IFD, also those that are gone.
#[derive(Serialize, Deserialize)]
pub struct ListRecorded {}

impl Request for ListRecorded {
    const NAME: &'static str = "list-recorded";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<String>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<String>> {
        Ifds::of(context)?.own.map_or(Ok(Vec::new()), |ifd| context.ded.programs_recorded(ifd))
    }
}

/// Changes the programs that production support files list, and nothing else in them.
#[derive(Serialize, Deserialize)]
pub struct NotePrograms {
    pub is_compile: bool,
    pub files: BTreeMap<IfdPath, ProgramChanges>,
}

impl Request for NotePrograms {
    const NAME: &'static str = "note-programs";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    /// Why some support files were left as they are.
    type Reply = Vec<Error>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Error>> {
        let mut failures = Vec::new();
        for (place, changes) in &self.files {
            changes.users.iter().try_for_each(|program| check_program(program))?;
            match production_support(context, place) {
                Ok(Some(mut support)) => {
                    if changes.apply(&mut support.programs, self.is_compile.then_some(context.now))
                    {
                        support::stage(context.journal, &context.ifd.on_disk(place), &support)?;
                    }
                }
                Ok(None) => {}
                Err(failure) => failures.push(failure),
            }
        }
        Ok(failures)
    }
}

/// `None` when the include file itself is gone.
fn production_support(context: &Context, place: &IfdPath) -> Result<Option<Support>> {
    if !context.ifd.tree.is_production(place) || place.as_str().split('/').any(is_own_name) {
        return Err(Error::refused(format!("{place} is not a production file")));
    }
    let file = context.ifd.on_disk(place);
    if !file.is_file() {
        return Ok(None);
    }
    let path = support::path_for(&file);
    let stored = disk::read_confined(&path)?.map(|bytes| toml_file::decode(bytes, &path));
    Ok(Some(stored.transpose()?.unwrap_or_default()))
}

#[derive(Serialize, Deserialize)]
pub struct SetIncludePath {
    pub directories: Vec<IfdPath>,
}

impl Request for SetIncludePath {
    const NAME: &'static str = "set-include-path";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::Role(Role::Manager)
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let mut include: Vec<IfdPath> = Vec::new();
        for place in self.directories {
            if context.ifd.tree.directory_of(&place).is_none()
                || !context.ifd.on_disk(&place).is_dir()
            {
                return Err(Error::refused(format!(
                    "{place} is not a linked directory, or in one"
                ))
                .hint("see them with: ndd tree"));
            }
            if !include.contains(&place) {
                include.push(place);
            }
        }
        let names: Vec<&str> = include.iter().map(IfdPath::as_str).collect();
        let action = format!("set the include path to [{}]", names.join(", "));
        context.record(Topic::Directory, IfdPath::default(), action, None)?;
        context.ifd.tree.include = include;
        context.ifd.save()
    }
}
