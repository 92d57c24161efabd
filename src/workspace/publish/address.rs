//! Where each page lies. A name decides its address alone, so bookmarks outlive a republishing.

use std::fmt;

use sha2::{Digest, Sha256};

const LONGEST_STEM: usize = 64;
const INDEX: &str = "index";

/// A part of the site, with a folder of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Elements,
    Groups,
    Files,
    Programs,
    Catalog,
    Compliance,
    Search,
}

impl Section {
    pub const ALL: [Self; 7] = [
        Self::Elements,
        Self::Groups,
        Self::Files,
        Self::Programs,
        Self::Catalog,
        Self::Compliance,
        Self::Search,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Elements => "Elements",
            Self::Groups => "Groups",
            Self::Files => "Files",
            Self::Programs => "Programs",
            Self::Catalog => "Catalog",
            Self::Compliance => "Compliance",
            Self::Search => "Search",
        }
    }

    pub fn folder(self) -> String {
        self.title().to_ascii_lowercase()
    }

    pub fn index(self) -> Address {
        Address(format!("{}/{INDEX}", self.folder()))
    }

    /// A name of plain lower-case words is its own file name. Any other gets a digest, so that
    /// names stay apart where a file system ignores case, and no odd character reaches a link.
    pub fn page(self, name: &str) -> Address {
        let words = name.split(|character: char| !character.is_ascii_alphanumeric());
        let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        stem.make_ascii_lowercase();
        // The end of a path says more than its start.
        let mut stem = stem.split_off(stem.len().saturating_sub(LONGEST_STEM));
        if stem.replace('-', " ") != name || is_reserved(&stem) {
            stem.push('_');
            stem.extend(Sha256::digest(name).iter().take(6).map(|byte| format!("{byte:02x}")));
        }
        Address(format!("{}/{}", self.folder(), stem.trim_start_matches('-')))
    }
}

/// Ours, or a device on Windows, where a site may well be copied.
fn is_reserved(stem: &str) -> bool {
    let device = stem.trim_end_matches(|character: char| character.is_ascii_digit());
    stem == INDEX || matches!(device, "" | "con" | "prn" | "aux" | "nul" | "com" | "lpt")
}

/// A page's path from the top of the site, without its ending. It shows as a link from any folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address(String);

impl Address {
    pub fn home() -> Self {
        Self(INDEX.to_owned())
    }

    /// Where a long list goes on. The first part, 0, is the page itself.
    pub fn part(&self, part: usize) -> Self {
        if part == 0 { self.clone() } else { Self(format!("{}.{}", self.0, part + 1)) }
    }

    pub fn is_in(&self, section: Section) -> bool {
        self.0
            .split_once('/')
            .is_some_and(|(folder, _)| folder.eq_ignore_ascii_case(section.title()))
    }

    pub fn stem(&self) -> &str {
        &self.0
    }

    pub fn path(&self) -> String {
        format!("{}.html", self.0)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "../{}.html", self.0)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn names_that_look_alike_get_different_harmless_addresses() {
        let (long, longer) = ("a ".repeat(200) + "z", "a ".repeat(201) + "z");
        let names = [
            "a b", "A b", "a-b", "a  b", "a/b", "a b ", "../a b", "", "é", "è", "index", "index.2",
            "nul", "com1", &long, &longer,
        ];
        let paths: BTreeSet<_> =
            names.iter().map(|name| Section::Files.page(name).path()).collect();
        assert_eq!(paths.len(), names.len());
        assert!(paths.contains("files/a-b.html"));
        for path in &paths {
            let stem = path.strip_prefix("files/").unwrap().strip_suffix(".html").unwrap();
            assert!(stem.len() < 100 && !is_reserved(stem), "{path}");
            assert!(
                stem.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9' | '-' | '_')),
                "{path}"
            );
        }
    }
}
