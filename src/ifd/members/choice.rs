//! Which of the files with a member's name is meant. Members came from systems with no letter case
//! and no endings, so neither need match.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{FoundMember, MemberSearch, Purpose};
use crate::ifd::disk;
use crate::lang::{self, LANGUAGES, Language, NoMembers};
use crate::model::lock;

pub struct Wanted<'a> {
    pub member: &'a str,
    pub from: &'a Path,
    /// Of the including file.
    pub language: Option<&'static dyn Language>,
}

impl MemberSearch {
    pub(super) fn language_of(&self, file: &Path) -> Option<&'static dyn Language> {
        let ending = ending_of(file);
        let has_ending = |it: &&dyn Language| it.conventions().endings.contains(&&*ending);
        LANGUAGES.iter().copied().find(has_ending).or_else(|| self.language_inside(file))
    }

    fn language_inside(&self, file: &Path) -> Option<&'static dyn Language> {
        let member = self.load(file).ok()?;
        match &member.settings.language {
            Some(id) => lang::named(id.as_str()).ok(),
            None => lang::detect(&file.file_name()?.to_string_lossy(), member.source.text()),
        }
    }

    /// The first directory that has the name as written, or with an ending of the including file's
    /// language. Another language's ending counts only after that, on text in the right language.
    pub(super) fn choose<'a>(
        &self,
        wanted: &Wanted,
        places: impl Iterator<Item = &'a Path> + Clone,
    ) -> Option<FoundMember> {
        let own = wanted.language.map_or(&[][..], |language| language.conventions().endings);
        let all = LANGUAGES.iter().flat_map(|language| language.conventions().endings);
        let others: Vec<&str> = all.copied().filter(|ending| !own.contains(ending)).collect();
        let own: Vec<&str> = [""].iter().chain(own).copied().collect();
        [own, others].iter().find_map(|endings| {
            places.clone().find_map(|directory| {
                let path = self.choose_in(directory, wanted, endings)?;
                Some(FoundMember { path, directory: directory.to_owned() })
            })
        })
    }

    fn choose_in(&self, directory: &Path, wanted: &Wanted, endings: &[&str]) -> Option<PathBuf> {
        let written = directory.join(wanted.member);
        let (directory, name) = (disk::parent_of(&written), written.file_name()?.to_str()?);
        let with = |ending: &&str| match *ending {
            "" => name.to_owned(),
            ending => format!("{name}.{ending}"),
        };
        let is_fit = |path: &PathBuf| path.is_file() && self.is_fit(path, name, wanted);
        // The usual spellings spare the listing of a large directory, unless many are searched.
        let usual = if self.purpose == Purpose::Index { 0 } else { 2 };
        let mut guesses = endings.iter().take(usual).map(|ending| directory.join(with(ending)));
        guesses.find(is_fit).or_else(|| {
            let listing = self.listing(directory);
            let listed = endings.iter().map(with).filter_map(|exact| {
                let near = listing.get(&exact.to_lowercase())?;
                Some([directory.join(exact), directory.join(near)])
            });
            listed.flatten().find(is_fit)
        })
    }

    fn is_fit(&self, path: &Path, member: &str, wanted: &Wanted) -> bool {
        let ending = ending_of(path);
        let is_spelled_out = !ending.is_empty() && ending == ending_of(Path::new(member));
        let Some(language) = wanted.language.filter(|_| !is_spelled_out) else { return true };
        let conventions = language.conventions();
        if conventions.endings.first() == Some(&&*ending) && ending != ending_of(wanted.from) {
            return true;
        }
        let key = (path.to_owned(), conventions.title);
        let known = lock(&self.vetted).get(&key).copied();
        known.unwrap_or_else(|| {
            let is_fit = self.is_member_in(language, path, &ending);
            lock(&self.vetted).insert(key, is_fit);
            is_fit
        })
    }

    /// A program, or what was built from it, often has the name of its record's member.
    fn is_member_in(&self, language: &dyn Language, path: &Path, ending: &str) -> bool {
        let is_own = ending.is_empty() || language.conventions().endings.contains(&ending);
        let is_in_language =
            |found: &dyn Language| found.conventions().id == language.conventions().id;
        let is_built = self.purpose != Purpose::Confined && is_executable(path);
        if is_built || !is_own && !self.language_inside(path).is_some_and(is_in_language) {
            return false;
        }
        // One that cannot be read is taken, so that the user hears why.
        !self.load(path).is_ok_and(|member| language.read(&member.input(&NoMembers)).is_program)
    }
}

fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn is_executable(path: &Path) -> bool {
    let mut start = [0; 4];
    let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
    read.is_ok() && (start == *b"\x7fELF" || start.starts_with(b"#!"))
}
