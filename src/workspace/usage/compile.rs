//! The work before a compile, and a program with its includes in place.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::program::{Inclusions, program_name};
use crate::ifd::{Ifd, locate};
use crate::lang::Expansion;
use crate::model::{BuiltWith, Error, IfdPath, ReadSettings, Result};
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
    /// Finds and audits what a program includes. `arguments` are those for the compiler, whose own
    /// `-I` options come first in its search and so in this one.
    pub fn prepare_compile(
        &self,
        program: &Path,
        include: &[PathBuf],
        arguments: &[OsString],
        detail: Detail,
    ) -> Result<Compilation> {
        let ifd = self.ifd()?;
        let (path, place) = locate(Some(&ifd), program);
        let document = Document::read(Some(&ifd), path.clone(), place, &ReadSettings::default())?;
        let program = if program.exists() { program } else { &path };
        let mut warnings = Vec::from_iter(check_directories(Some(&ifd), include).err());
        let given = [include_options(arguments), include.to_vec()].concat();
        let Some(document) = document else {
            let unread = format!("{} is in no language that ndd reads", program.display());
            warnings.push(Error::invalid(unread).hint("it is compiled, but not recorded"));
            let members = MemberSearch::new(Some(ifd), include);
            let arguments = complete(arguments, members.directories(), program);
            return Ok(Compilation { arguments, audit: None, warnings, build: None });
        };
        let members = MemberSearch::for_program(Some(ifd.clone()), &given, &document);
        let Inclusions { files, mut directories, failures } =
            Inclusions::of(&document, &ifd, &members);
        warnings.extend(failures);
        if document.language.looks_beside_first() {
            directories.clear();
        }
        let audit = self.audit_included(&files, &members, detail, &mut warnings);
        let audit = audit.map_err(|error| warnings.push(error.at("not audited"))).ok();
        Ok(Compilation {
            arguments: complete(arguments, members.directories().chain(&directories), program),
            audit,
            warnings,
            build: Some(ProgramBuild { program: program_name(&ifd, &path), files: Some(files) }),
        })
    }

    fn audit_included(
        &self,
        files: &[BuiltWith],
        members: &MemberSearch,
        detail: Detail,
        warnings: &mut Vec<Error>,
    ) -> Result<AuditReport> {
        let (ifd, mut read) = (self.ifd()?, Vec::new());
        for BuiltWith { file, .. } in files {
            let (path, place) = (ifd.on_disk(file), Some(file.clone()));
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

/// The directories of `-I DIR` and `-IDIR`. They are the compiler's, so never taken from the anchor.
fn include_options(arguments: &[OsString]) -> Vec<PathBuf> {
    let (mut directories, mut rest) = (Vec::new(), arguments.iter());
    while let Some(argument) = rest.next() {
        directories.extend(match argument.as_bytes().strip_prefix(b"-I") {
            Some([]) => rest.next().map(PathBuf::from),
            joined => joined.map(|directory| OsStr::from_bytes(directory).into()),
        });
    }
    directories.retain(|directory: &PathBuf| directory.is_dir());
    directories
}

/// Adds what the user has not given. It goes before the first `-l`, since a linker wants libraries
/// after the code that calls them.
fn complete<'a>(
    arguments: &[OsString],
    directories: impl Iterator<Item = &'a PathBuf>,
    program: &Path,
) -> Vec<OsString> {
    let (mut told, mut added) = (include_options(arguments), Vec::<OsString>::new());
    for directory in directories.filter(|directory| *directory != Path::new(".")) {
        if !told.contains(directory) {
            added.extend(["-I".into(), operand(directory)]);
            told.push(directory.clone());
        }
    }
    let real = program.canonicalize().ok();
    if !arguments.iter().any(|given| real.is_some() && Path::new(given).canonicalize().ok() == real)
    {
        added.push(operand(program));
    }
    let libraries = arguments.iter().position(|argument| argument.as_bytes().starts_with(b"-l"));
    let (before, after) = arguments.split_at(libraries.unwrap_or(arguments.len()));
    [before, &added, after].concat()
}

/// A path that no compiler takes for an option, or for a file of options.
fn operand(path: &Path) -> OsString {
    match path.as_os_str().as_bytes().first() {
        Some(b'-' | b'@') => Path::new(".").join(path).into(),
        _ => path.into(),
    }
}
