//! Searching the elements.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::model::{ElementName, Error, Group, Name, Prime, Result, Standard, Status};
use crate::naming::search::{Search, without_joining_words};
use crate::naming::{NameParts, Vocabulary};

pub const ROUTES: &[Route] = &[Route::of::<Query>()];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    /// With none, all elements are listed by name.
    pub words: String,
    /// 0 is no limit.
    pub limit: usize,
    /// With none, all but the rejected.
    pub status: Option<Status>,
    pub class: Option<Name>,
    pub group: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hit {
    #[serde(flatten)]
    pub standard: Standard,
    pub description: String,
    /// The positions of the characters in the name that the words stand for.
    pub matched: Vec<usize>,
}

/// Which elements a query admits, whatever its words.
struct Filter<'a> {
    vocabulary: &'a Vocabulary,
    status: Option<Status>,
    class: Option<Name>,
    group: Option<Membership>,
}

struct Membership {
    primes: Vec<Name>,
    listed: FxHashSet<ElementName>,
    excluded: FxHashSet<ElementName>,
}

impl Membership {
    fn of(name: &str, vocabulary: &Vocabulary, context: &Context) -> Result<Self> {
        let name = Group::normal_name(name);
        let is_ours = |prime: &Prime| Group::normal_name(&prime.group) == name;
        let words = vocabulary.glossary().words.iter();
        let primes = words.filter(|word| word.prime.as_ref().is_some_and(is_ours));
        let primes: Vec<Name> = primes.map(|word| word.word.clone()).collect();
        let stored = context.ded.groups()?.into_iter().find(|group| group.name == name);
        if primes.is_empty() && stored.is_none() {
            return Err(Error::not_found(format!("there is no group '{name}'"))
                .hint("see them with: ndd group list"));
        }
        let group = stored.unwrap_or_default();
        let listed = group.listed().cloned().collect();
        Ok(Self { primes, listed, excluded: group.excluded.into_iter().collect() })
    }
}

impl<'a> Filter<'a> {
    fn new(query: &Query, vocabulary: &'a Vocabulary, context: &Context) -> Result<Self> {
        let class = |word: &Name| {
            Ok::<_, Error>(vocabulary.known_class(&word.to_lowercase())?.word.clone())
        };
        let group = |name: &String| Membership::of(name, vocabulary, context);
        Ok(Self {
            vocabulary,
            status: query.status,
            class: query.class.as_ref().map(class).transpose()?,
            group: query.group.as_ref().map(group).transpose()?,
        })
    }

    fn admits(&self, name: &str, status: Status) -> bool {
        // Taking a name apart costs far more than seeing that it lacks the word.
        let has = |word: &Name, part: fn(NameParts) -> Name| {
            let parts = || self.vocabulary.name_parts(&ElementName::trusted(name));
            name.contains(word.as_str()) && parts().map(part).as_ref() == Some(word)
        };
        let is_member = |Membership { primes, listed, excluded }: &Membership| {
            listed.contains(name)
                || !excluded.contains(name) && primes.iter().any(|word| has(word, |it| it.prime))
        };
        self.status.map_or(status != Status::Rejected, |wanted| status == wanted)
            && self.class.as_ref().is_none_or(|word| has(word, |it| it.class))
            && self.group.as_ref().is_none_or(is_member)
    }
}

impl Request for Query {
    const NAME: &'static str = "search";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Hit>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Hit>> {
        let (vocabulary, pages) = (context.vocabulary()?, context.ded.searchable_names()?);
        let filter = Filter::new(&self, &vocabulary, context)?;
        let is_wanted = |name: &str, status| filter.admits(name, status);
        let limit = if self.limit == 0 { usize::MAX } else { self.limit };
        let mut search = Search::new(&self.words, &pages, &vocabulary);
        let (mut best, is_sure) = search.best(limit, is_wanted);
        if !self.words.trim().is_empty()
            && (!is_sure || best.len() < limit)
            && search.consider(&*context.ded.searchable_prose()?)
        {
            (best, _) = search.best(limit, is_wanted);
        }
        if let Some(words) = without_joining_words(&self.words).filter(|_| best.is_empty()) {
            return Self { words, ..self }.run(context);
        }
        let hit = |(standard, description): (Standard, _)| Hit {
            matched: search.matched(standard.name.as_str()),
            description,
            standard,
        };
        Ok(context.ded.described_standards(&best)?.into_iter().map(hit).collect())
    }
}
