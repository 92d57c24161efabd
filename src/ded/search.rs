//! What a search reads: the elements' words, indexed a page of elements at a time.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::Ded;
use super::columns::{Columns, damaged};
use crate::model::{Error, Meaning, Result, Status};
use crate::naming::search::{Field, Names, Pages, WordIndex};

/// A change stores its whole page again, and a search looks each fitting word up in every page.
const IDS_A_PAGE: i64 = 1024;

/// The names, and the keywords and descriptions.
type Page = (Names, WordIndex);

#[derive(Default)]
pub(super) struct KnownPages {
    names: RefCell<Decoded<Names>>,
    prose: RefCell<Decoded<WordIndex>>,
}

#[derive(Default)]
struct Decoded<T> {
    /// By the page's number.
    revisions: BTreeMap<i64, i64>,
    pages: Arc<Pages<T>>,
}

impl Ded<'_> {
    /// Every element's name, as last committed.
    pub fn searchable_names(&self) -> Result<Arc<Pages<Names>>> {
        self.pages("SELECT names FROM search_page WHERE page = ?", &self.known.pages.names)
    }

    /// The keywords and descriptions, page for page.
    pub fn searchable_prose(&self) -> Result<Arc<Pages<WordIndex>>> {
        self.pages("SELECT prose FROM search_page WHERE page = ?", &self.known.pages.prose)
    }

    fn pages<T>(&self, sql: &str, known: &RefCell<Decoded<T>>) -> Result<Arc<Pages<T>>>
    where
        T: AsRef<WordIndex> + Clone + Default + DeserializeOwned,
    {
        let listing = "SELECT page, revision FROM search_page";
        let stored = self.rows(listing, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
        let (stored, mut known) = (BTreeMap::from_iter(stored), known.borrow_mut());
        // A restore or a repair can take pages away.
        if known.revisions.keys().any(|page| !stored.contains_key(page)) {
            *known = Decoded::default();
        }
        for (page, revision) in stored {
            if known.revisions.get(&page) != Some(&revision) {
                let decoded = self.row(sql, [page], |row| decode(row, 0))?;
                let decoded = decoded.ok_or_else(|| damaged("a search page is missing"))?;
                Arc::make_mut(&mut known.pages).put(page, decoded);
                known.revisions.insert(page, revision);
            }
        }
        Ok(known.pages.clone())
    }

    pub(super) fn element_changed(&self, id: i64) {
        let mut stale = self.stale_pages.borrow_mut();
        let first = stale.entry(id / IDS_A_PAGE).or_insert(id);
        *first = id.min(*first);
    }

    /// `None` also where it is damaged.
    fn stored_page(&self, page: i64) -> Option<Page> {
        let sql = "SELECT names, prose FROM search_page WHERE page = ?";
        self.row(sql, [page], |row| Ok((decode(row, 0)?, decode(row, 1)?))).ok()?
    }

    fn make_page(&self, page: i64) -> Result<Page> {
        self.fill_page(page, page * IDS_A_PAGE, Page::default())
    }

    /// Adds the page's elements from an id on.
    fn fill_page(&self, page: i64, from: i64, (mut names, mut prose): Page) -> Result<Page> {
        let sql = "SELECT name, other_keys, e.status, nullif(meaning, '{}') FROM element e
                   JOIN element_version v ON v.element = e.id AND v.version = e.version
                   WHERE id >= ? AND id < ? ORDER BY id";
        self.rows(sql, [from, (page + 1) * IDS_A_PAGE], |row| {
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

    /// A page that has only gained elements, as by a proposal, is not made from the start.
    pub(super) fn store_page(&self, page: i64, first_changed: i64) -> Result<()> {
        let sql = "SELECT count(*) FROM element WHERE id >= ? AND id < ?";
        let ids = [page * IDS_A_PAGE, first_changed];
        let unchanged = self.row(sql, ids, |row| Ok(row.get::<_, u32>(0)? as usize))?;
        let kept = self.stored_page(page).filter(|(names, _)| Some(names.count()) == unchanged);
        match kept {
            Some(kept) => self.put_page(page, &self.fill_page(page, first_changed, kept)?),
            None => self.remake_page(page),
        }
    }

    pub(super) fn remake_page(&self, page: i64) -> Result<()> {
        self.put_page(page, &self.make_page(page)?)
    }

    fn put_page(&self, page: i64, (names, prose): &Page) -> Result<()> {
        let names = postcard::to_stdvec(names).map_err(Error::failed)?;
        let prose = postcard::to_stdvec(prose).map_err(Error::failed)?;
        let sql = "INSERT OR REPLACE INTO search_page SELECT ?, latest, ?, ? FROM revision";
        self.run(sql, (page, names, prose)).map(drop)
    }

    /// The pages that are not what their elements give.
    pub(super) fn wrong_pages(&self) -> Result<BTreeSet<i64>> {
        let sql = "SELECT id / ? FROM element UNION SELECT page FROM search_page";
        let mut wrong = BTreeSet::new();
        for page in self.rows(sql, [IDS_A_PAGE], |row| Ok(row.get(0)?))? {
            if self.stored_page(page) != Some(self.make_page(page)?) {
                wrong.insert(page);
            }
        }
        Ok(wrong)
    }
}

fn decode<T: DeserializeOwned>(row: &rusqlite::Row, at: usize) -> Result<T> {
    postcard::from_bytes(row.get_ref(at)?.as_blob().map_err(damaged)?).map_err(damaged)
}
