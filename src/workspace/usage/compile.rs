//! The work before a compile, and a program with its includes in place.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::compiler::{Compiler, directories_in_environment};
use super::program::{Inclusions, program_name};
use crate::ifd::{FoundMember, Ifd, locate};
use crate::lang::{Expansion, Include};
use crate::model::{Error, IfdPath, ReadSettings, Result};
use crate::service::usage::{ProgramBuild, SetIncludePath};
use crate::workspace::audit::{AuditReport, Detail};
use crate::workspace::layout::optional_ifd;
use crate::workspace::{Document, MemberSearch, Workspace};

/// A compile that is ready to run.
pub struct Compilation {
    /// The user's arguments for the compiler, with the include directories and the program.
    pub arguments: Vec<OsString>,
    /// Of the included files; `None` when the DED could not be asked.
    pub audit: Option<AuditReport>,
    /// None of these is a reason to stop: the compiler has the last word.
    pub warnings: Vec<Error>,
    build: Option<ProgramBuild>,
}

/// It needs no IFD, but one that is selected lends its settings and directories.
pub fn expand(
    anchor: Option<&Path>,
    program: &Path,
    include: &[PathBuf],
    overrides: &ReadSettings,
) -> Result<Expansion> {
    let ifd = optional_ifd(anchor);
    let program = Document::open(ifd.as_deref(), program, overrides)?;
    check_directories(ifd.as_deref(), include)?;
    let members = MemberSearch::for_program(ifd, include, &program);
    program.language.expand(&program.input(&members))
}

pub(super) fn check_directories(ifd: Option<&Ifd>, include: &[PathBuf]) -> Result<()> {
    match include.iter().find(|path| !locate(ifd, path).0.is_dir()) {
        None => Ok(()),
        Some(path) => {
            Err(Error::invalid(format!("-I {}: there is no such directory", path.display()))
                .hint("see those of the IFD with: ndd tree"))
        }
    }
}

impl Workspace {
    /// Finds and audits what a program includes. The compiler's own `-I` options come first in its
    /// search, and so in this one.
    pub fn prepare_compile(
        &self,
        program: &Path,
        include: &[PathBuf],
        compiler: Compiler,
        detail: Detail,
    ) -> Result<Compilation> {
        let ifd = self.ifd()?;
        let (path, place) = locate(Some(&ifd), program);
        let document = Document::read(Some(&ifd), path.clone(), place, &ReadSettings::default())?;
        let program = if program.exists() { program } else { &path };
        let mut warnings = Vec::from_iter(check_directories(Some(&ifd), include).err());
        let given = [compiler.directories(), include.to_vec()].concat();
        let Some(document) = document else {
            let unread = format!("{} is in no language that ndd reads", program.display());
            warnings.push(Error::invalid(unread).hint("it is compiled, but not recorded"));
            let members = MemberSearch::new(Some(ifd), include);
            let arguments =
                compiler.completed(&Vec::from_iter(members.directories().cloned()), program);
            return Ok(Compilation { arguments, audit: None, warnings, build: None });
        };
        let members = MemberSearch::for_program(Some(ifd.clone()), &given, &document);
        let mut directories = Vec::from_iter(members.directories().cloned());
        let last = directories_in_environment(document.language);
        let members = members.then_in(&last);
        let Inclusions { files, found, failures } = Inclusions::of(&document, &ifd, &members);
        warnings.extend(failures);
        if !document.language.looks_beside_first() {
            let others = found.iter().map(|(_, found)| &found.directory);
            directories.extend(others.filter(|directory| !last.contains(directory)).cloned());
        }
        let arguments = compiler.completed(&directories, program);
        let compiler = Compiler { arguments: &arguments, ..compiler };
        let doubts = found.iter().map(|(by, found)| compiler.disagreement(by, &found.path, &last));
        warnings.extend(doubts.flatten());
        let audit = self.audit_included(&found, &members, detail, &mut warnings);
        let audit = audit.map_err(|error| warnings.push(error.at("not audited"))).ok();
        Ok(Compilation {
            arguments,
            audit,
            warnings,
            build: Some(ProgramBuild { program: program_name(&ifd, &path), files: Some(files) }),
        })
    }

    fn audit_included(
        &self,
        found: &[(Include, FoundMember)],
        members: &MemberSearch,
        detail: Detail,
        warnings: &mut Vec<Error>,
    ) -> Result<AuditReport> {
        let (ifd, mut read) = (self.ifd()?, Vec::new());
        for (include, FoundMember { path, .. }) in found {
            let place = ifd.linked_place_of(path);
            if include.is_system && place.is_none() {
                continue;
            }
            let path = place.as_ref().map_or_else(|| path.clone(), |place| ifd.on_disk(place));
            match Document::read(Some(&ifd), path, place, &ReadSettings::default()) {
                Ok(None) => {}
                Ok(Some(document)) => {
                    let layout = document.layout(members);
                    read.push((document, layout));
                }
                Err(failure) => warnings.push(failure),
            }
        }
        Ok(AuditReport::new(self.audit_few(&read, detail)?))
    }

    /// Records the program and today's date. Gives what went wrong, which must not fail a build.
    pub fn record_compile(&self, compilation: &Compilation) -> Vec<Error> {
        // A DED that has just failed to answer is not waited for a second time.
        let reaches_ded = compilation.audit.is_some();
        self.store_builds(compilation.build.iter().cloned().collect(), true, reaches_ded)
    }

    /// Where members are looked for, after any `-I`.
    pub fn include_path(&self) -> Result<Vec<IfdPath>> {
        Ok(self.ifd()?.tree.include.clone())
    }

    pub fn set_include_path(&self, directories: &[PathBuf]) -> Result<()> {
        let directories =
            if directories.is_empty() { Vec::new() } else { self.places(directories)? };
        self.service.call(SetIncludePath { directories })
    }
}
