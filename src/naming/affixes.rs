//! A file's prefix and suffix: `WS-`, `DCL-`, `:TAG:-`, `-IN`.

use super::{Vocabulary, key, spell};
use crate::lang::NameRules;
use crate::model::{Entry, Header, Layout, Name};

/// Each as written, with its separator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affixes {
    pub prefix: Name,
    pub suffix: Name,
}

/// The affixes of one file, which may differ from one of its records to the next.
#[derive(Clone, Debug, Default)]
pub struct FileAffixes {
    whole: Affixes,
}

impl FileAffixes {
    /// From the support file's header, or inferred where that says nothing.
    pub fn new(header: &Header, layout: &Layout, vocabulary: &Vocabulary) -> Self {
        let prefix =
            header.prefix.as_deref().map_or_else(|| shared_prefix(layout, vocabulary), Name::from);
        Self {
            whole: Affixes { prefix, suffix: header.suffix.as_deref().unwrap_or_default().into() },
        }
    }

    /// For an entry, or for a new one that would stand on `line`.
    pub fn at(&self, _line: u32) -> &Affixes {
        &self.whole
    }
}

fn shared_prefix(layout: &Layout, vocabulary: &Vocabulary) -> Name {
    let first = |entry: &Entry| Some(Name::from(&entry.name[..=entry.name.find(['-', '_'])?]));
    let mut prefixes = layout.items().map(|(_, entry)| first(entry));
    let shared = prefixes
        .next()
        .flatten()
        .filter(|prefix| prefixes.all(|other| other.as_ref() == Some(prefix)));
    let is_prime = |prefix: &Name| {
        vocabulary.meanings(&key(prefix)).iter().any(|word| vocabulary.is_prime(word))
    };
    shared.filter(|prefix| !is_prime(prefix)).unwrap_or_default()
}

impl Affixes {
    /// A name without whichever of the two it has, and without a type mark such as a final `$`.
    pub fn strip<'a>(&self, name: &'a str) -> &'a str {
        let name = name.trim_end_matches(['$', '%']);
        let is = |part: Option<&str>, affix: &str| {
            part.is_some_and(|part| part.eq_ignore_ascii_case(affix))
        };
        let start =
            if is(name.get(..self.prefix.len()), &self.prefix) { self.prefix.len() } else { 0 };
        let end = name.len().saturating_sub(self.suffix.len());
        let end = if is(name.get(end..), &self.suffix) { end } else { name.len() };
        name.get(start..end).filter(|bare| !bare.is_empty()).unwrap_or(name)
    }

    /// An element's standard name in a file with these affixes.
    pub fn dress(&self, mnemonic: &str, rules: &NameRules) -> String {
        let taken = self.prefix.chars().count() + self.suffix.chars().count();
        format!("{}{}{}", self.prefix, spell(mnemonic, rules, taken), self.suffix)
    }
}
