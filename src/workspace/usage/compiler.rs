//! Where a real compiler looks for included files, and the arguments that tell it.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::lang::{Include, Language};
use crate::model::Error;

/// By language, the variables whose directories are searched after every option's.
const VARIABLES: &[(&str, &[&str])] =
    &[("cobol", &["COB_COPY_DIR", "COBCPY"]), ("c", &["CPATH", "C_INCLUDE_PATH"])];
/// In the order that cobc tries them, after the bare name and those of `-ext`.
const COBC_ENDINGS: &[&str] = &["CPY", "CBL", "COB", "cpy", "cbl", "cob"];

/// A compiler's command line.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub command: &'a OsStr,
    pub arguments: &'a [OsString],
}

pub fn directories_in_environment(language: &dyn Language) -> Vec<PathBuf> {
    let own = VARIABLES.iter().filter(|(id, _)| *id == language.conventions().id.as_str());
    let values = own.flat_map(|(_, names)| *names).filter_map(std::env::var_os);
    let directories = values.flat_map(|value| Vec::from_iter(std::env::split_paths(&value)));
    directories.filter(|directory| directory.is_dir()).collect()
}

impl<'a> Compiler<'a> {
    /// The values of `OPTION VALUE` and `OPTIONVALUE`.
    fn values(self, option: &str) -> Vec<&'a OsStr> {
        let (mut values, mut rest) = (Vec::new(), self.arguments.iter());
        while let Some(argument) = rest.next() {
            values.extend(match argument.as_bytes().strip_prefix(option.as_bytes()) {
                Some([]) => rest.next().map(OsString::as_os_str),
                joined => joined.map(OsStr::from_bytes),
            });
        }
        values
    }

    /// Those that its own options name. They are never taken from the anchor.
    pub fn directories(self) -> Vec<PathBuf> {
        let named = ["-iquote", "-I"].into_iter().flat_map(|option| self.values(option));
        named.map(PathBuf::from).filter(|directory| directory.is_dir()).collect()
    }

    /// Its arguments with what the user has not given. That goes before the first `-l`, since a
    /// linker wants libraries after the code that calls them.
    pub fn completed(self, directories: &[PathBuf], program: &Path) -> Vec<OsString> {
        let real = |path: &Path| path.canonicalize().ok();
        let mut told = Vec::from_iter(self.directories().iter().map(|it| real(it)));
        let mut added = Vec::<OsString>::new();
        for directory in directories.iter().filter(|directory| *directory != Path::new(".")) {
            if !told.contains(&real(directory)) {
                added.extend(["-I".into(), operand(directory)]);
                told.push(real(directory));
            }
        }
        if !self.arguments.iter().any(|given| is_same_file(Path::new(given), program)) {
            added.push(operand(program));
        }
        let libraries = self.arguments.iter().position(|it| it.as_bytes().starts_with(b"-l"));
        let (before, after) = self.arguments.split_at(libraries.unwrap_or(self.arguments.len()));
        [before, &added, after].concat()
    }

    /// Tells when cobc will not read the file that was audited. Unlike ndd, it minds letter case,
    /// knows few endings, and takes a program or an executable for a copybook of the same name.
    pub fn disagreement(self, include: &Include, found: &Path, last: &[PathBuf]) -> Option<Error> {
        Path::new(self.command).file_name().filter(|name| name.as_bytes().starts_with(b"cobc"))?;
        let (member, found_name) = (&include.member, found.file_name()?.to_string_lossy());
        let (message, hint) = match self.taken_by_cobc(include, last) {
            Some(taken) if is_same_file(&taken, found) => return None,
            Some(taken) => (
                format!(
                    "for {member}, cobc will read {}, not {}",
                    taken.display(),
                    found.display()
                ),
                format!("move that file away, or write: COPY \"{found_name}\""),
            ),
            None => (
                format!("for {member}, cobc will not find {}", found.display()),
                format!(
                    "give cobc -ext ENDING or -ffold-copy=UPPER, or write: COPY \"{found_name}\""
                ),
            ),
        };
        Some(Error::invalid(message).hint(hint))
    }

    fn taken_by_cobc(self, include: &Include, last: &[PathBuf]) -> Option<PathBuf> {
        let fold = self.values("-ffold-copy=").pop().map(OsStr::to_ascii_lowercase);
        let folded = |name: &String| match fold.as_ref().and_then(|fold| fold.to_str()) {
            Some("upper") => name.to_uppercase(),
            Some("lower") => name.to_lowercase(),
            _ => name.clone(),
        };
        let member = folded(&include.member);
        let given = self.values("-ext").into_iter().rev().filter_map(OsStr::to_str);
        let endings = given.chain(COBC_ENDINGS.iter().copied()).filter(|_| !member.contains('.'));
        let mut names = vec![member.clone()];
        names.extend(endings.map(|ending| format!("{member}.{ending}")));
        let directories = [&[PathBuf::from(".")], &self.directories()[..], last].concat();
        include.library.iter().map(folded).chain([String::new()]).find_map(|library| {
            let places = directories.iter().map(|directory| directory.join(&library));
            let mut paths = places.flat_map(|place| names.iter().map(move |name| place.join(name)));
            paths.find(|path| path.is_file())
        })
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// A path that no compiler takes for an option, or for a file of options.
fn operand(path: &Path) -> OsString {
    match path.as_os_str().as_bytes().first() {
        Some(b'-' | b'@') => Path::new(".").join(path).into(),
        _ => path.into(),
    }
}
