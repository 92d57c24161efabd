//! Searching the elements.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::model::{ElementName, Error, Name, Result, Standard, Status};
use crate::naming::Vocabulary;
use crate::naming::search::{Names, Search, WordIndex};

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

/// One DED at one revision, ready to be searched.
struct Corpus {
    origin: (PathBuf, i64),
    vocabulary: Vocabulary,
    names: Names,
    ids: Vec<i64>,
    /// Read when first needed, since it costs several times what the names do.
    prose: OnceLock<WordIndex>,
}

/// Shared by all of a server's connections, as they would each build the same.
static LATEST: Mutex<Option<Arc<Corpus>>> = Mutex::new(None);

impl Corpus {
    fn current(Context { ded, ifd, .. }: &Context) -> Result<Arc<Self>> {
        let origin = (ifd.database_path(), ded.revisions()?.latest);
        let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(corpus) = latest.as_ref().filter(|corpus| corpus.origin == origin) {
            return Ok(corpus.clone());
        }
        let (vocabulary, (names, ids)) =
            (Vocabulary::new(ded.glossary()?), ded.searchable_names()?);
        let corpus = Self { origin, vocabulary, names, ids, prose: OnceLock::new() };
        Ok(latest.insert(Arc::new(corpus)).clone())
    }

    fn prose(&self, context: &Context) -> Result<&WordIndex> {
        if let Some(prose) = self.prose.get() {
            return Ok(prose);
        }
        let prose = context.ded.searchable_prose(&self.ids)?;
        Ok(self.prose.get_or_init(|| prose))
    }
}

impl Query {
    /// Which names and statuses pass the filters. A name's class word is its last, and its prime
    /// word its first.
    fn filter(&self, vocabulary: &Vocabulary) -> Result<impl Fn(&str, Status) -> bool> {
        let class = self.class.as_ref().map(Name::to_lowercase);
        if let Some(unknown) = class.as_ref().filter(|class| vocabulary.class(class).is_none()) {
            let classes = vocabulary.glossary().classes.iter().map(|class| class.word.as_str());
            return Err(Error::not_one_of(unknown, "a class word", classes));
        }
        let phrases = |name: &str| vocabulary.phrases(&ElementName::trusted(name));
        let is_in_class = move |name: &str, class: &Name| {
            let is_class = |word: &&Name| vocabulary.class(word).is_some();
            name.contains(class.as_str()) && phrases(name).iter().rfind(is_class) == Some(class)
        };
        let is_in_group = move |name: &str, group: &String| {
            let prime = phrases(name).iter().find_map(|word| vocabulary.word(word)?.prime.as_ref());
            prime.is_some_and(|prime| prime.group.eq_ignore_ascii_case(group))
        };
        Ok(move |name: &str, status| {
            self.status.map_or(status != Status::Rejected, |wanted| status == wanted)
                && class.as_ref().is_none_or(|class| is_in_class(name, class))
                && self.group.as_ref().is_none_or(|group| is_in_group(name, group))
        })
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
        let corpus = Corpus::current(context)?;
        let is_wanted = self.filter(&corpus.vocabulary)?;
        let limit = if self.limit == 0 { usize::MAX } else { self.limit };
        let mut search = Search::new(&self.words, &corpus.names, &corpus.vocabulary);
        let (mut best, is_sure) = search.best(limit, &is_wanted);
        if !self.words.trim().is_empty() && (!is_sure || best.len() < limit) {
            search.consider(corpus.prose(context)?);
            (best, _) = search.best(limit, &is_wanted);
        }
        let names: Vec<_> =
            best.into_iter().map(|at| ElementName::trusted(corpus.names.name(at))).collect();
        let standards = context.ded.standards_matching(&[], &names)?;
        let mut standards: FxHashMap<_, _> =
            standards.into_iter().map(|standard| (standard.name.clone(), standard)).collect();
        let hit = |standard: Standard| {
            let description = context.ded.short_description(&standard.name)?;
            Ok(Hit { matched: search.matched(standard.name.as_str()), description, standard })
        };
        names.iter().filter_map(|name| standards.remove(name)).map(hit).collect()
    }
}
