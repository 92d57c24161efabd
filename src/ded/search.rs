//! What a search reads: the elements' words, indexed a page of elements at a time.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;

use super::Ded;
use super::columns::{Columns, damaged};
use crate::model::{Error, Meaning, Result, Status};
use crate::naming::search::{Field, Names, WordIndex};

/// A change makes its page again, and a search looks at each page's words.
const IDS_A_PAGE: i64 = 1024;

type ByPage<T> = RefCell<FxHashMap<i64, (i64, Arc<T>)>>;

#[derive(Default)]
pub(super) struct KnownPages {
    names: ByPage<Names>,
    prose: ByPage<WordIndex>,
}

impl Ded<'_> {
    /// Every element's name, as last committed.
    pub fn searchable_names(&self) -> Result<Vec<Arc<Names>>> {
        self.pages("SELECT names FROM search_page WHERE page = ?", &self.known.pages.names)
    }

    /// The keywords and descriptions, page for page.
    pub fn searchable_prose(&self) -> Result<Vec<Arc<WordIndex>>> {
        self.pages("SELECT prose FROM search_page WHERE page = ?", &self.known.pages.prose)
    }

    fn pages<T: DeserializeOwned>(&self, sql: &str, known: &ByPage<T>) -> Result<Vec<Arc<T>>> {
        let mut known = known.borrow_mut();
        self.rows("SELECT page, revision FROM search_page ORDER BY page", [], |row| {
            let (page, revision) = (row.get(0)?, row.get(1)?);
            if let Some((_, decoded)) = known.get(&page).filter(|(at, _)| *at == revision) {
                return Ok(decoded.clone());
            }
            let decoded = self.row(sql, [page], |row| decode(row, 0))?;
            let decoded = Arc::new(decoded.ok_or_else(|| damaged("a search page is missing"))?);
            known.insert(page, (revision, Arc::clone(&decoded)));
            Ok(decoded)
        })
    }

    pub(super) fn element_changed(&self, id: i64) {
        self.stale_pages.borrow_mut().insert(id / IDS_A_PAGE);
    }

    fn make_page(&self, page: i64) -> Result<(Names, WordIndex)> {
        let (mut names, mut prose) = (Names::default(), WordIndex::default());
        let sql = "SELECT name, other_keys, e.status, nullif(meaning, '{}') FROM element e
                   JOIN element_version v ON v.element = e.id AND v.version = e.version
                   WHERE id >= ?1 * ?2 AND id < (?1 + 1) * ?2 ORDER BY id";
        self.rows(sql, [page, IDS_A_PAGE], |row| {
            let element = names.push(row.text(0)?, row.text(1)?, row.parsed::<Status>(2)?);
            if row.optional_text(3)?.is_some() {
                let Meaning { description, long_description, keywords, .. } = row.json(3)?;
                keywords.iter().for_each(|word| prose.add_text(word, element, Field::Keyword));
                prose.add_text(&description, element, Field::Description);
                prose.add_text(&long_description, element, Field::Description);
            }
            Ok(())
        })?;
        Ok((names, prose))
    }

    pub(super) fn store_page(&self, page: i64) -> Result<()> {
        let (names, prose) = self.make_page(page)?;
        let names = postcard::to_stdvec(&names).map_err(Error::failed)?;
        let prose = postcard::to_stdvec(&prose).map_err(Error::failed)?;
        let sql = "INSERT OR REPLACE INTO search_page SELECT ?, latest, ?, ? FROM revision";
        self.run(sql, (page, names, prose)).map(drop)
    }

    /// The pages that are not what their elements give.
    pub(super) fn wrong_pages(&self) -> Result<BTreeSet<i64>> {
        let sql = "SELECT id / ? FROM element UNION SELECT page FROM search_page";
        let mut wrong = BTreeSet::new();
        for page in self.rows(sql, [IDS_A_PAGE], |row| Ok(row.get(0)?))? {
            let sql = "SELECT names, prose FROM search_page WHERE page = ?";
            let stored = self.row(sql, [page], |row| Ok((decode(row, 0)?, decode(row, 1)?)));
            if stored.ok().flatten() != Some(self.make_page(page)?) {
                wrong.insert(page);
            }
        }
        Ok(wrong)
    }
}

fn decode<T: DeserializeOwned>(row: &rusqlite::Row, at: usize) -> Result<T> {
    postcard::from_bytes(row.get_ref(at)?.as_blob().map_err(damaged)?).map_err(damaged)
}
