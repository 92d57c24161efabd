//! The indexed items, and the lookups by which they find their elements.

use rusqlite::Row;

use super::{FileRow, LookupRow};
use crate::audit::Needs;
use crate::ded::Ded;
use crate::ded::columns::{Columns, to_json};
use crate::model::{Declared, ElementName, Lookup, Name, Result};
use crate::naming::Vocabulary;

const LOOKUPS: &str = "SELECT id, keys, reference FROM usage_lookup";
const ITEMS: &str = "SELECT file, lookup, name, line, record, representation FROM usage_item";

pub struct StoredItem {
    pub file: FileRow,
    pub lookup: LookupRow,
    pub declared: Declared,
}

impl Ded<'_> {
    pub fn enter_lookup(&self, lookup: &Lookup, vocabulary: &Vocabulary) -> Result<LookupRow> {
        let values =
            (lookup.keys.as_str(), lookup.reference.as_ref().map_or("", ElementName::as_str));
        let sql = "SELECT id FROM usage_lookup WHERE keys = ? AND reference = ?";
        if let Some(known) = self.row(sql, values, |row| Ok(row.get(0)?))? {
            return Ok(known);
        }
        self.run("INSERT INTO usage_lookup VALUES (NULL, ?, ?)", values)?;
        let row = self.sql.last_insert_rowid();
        self.add_clues(row, lookup, vocabulary).map(|()| row)
    }

    fn add_clues(&self, row: LookupRow, lookup: &Lookup, vocabulary: &Vocabulary) -> Result<()> {
        let mut needs = Needs::default();
        lookup.add_needs(vocabulary, &mut needs);
        let names = needs.names.iter().map(ElementName::as_str);
        for clue in needs.keys.iter().map(Name::as_str).chain(names) {
            self.run("INSERT OR IGNORE INTO usage_clue VALUES (?, ?)", (clue, row))?;
        }
        Ok(())
    }

    /// Makes the clues again if the glossary has changed, and drops the lookups of no item.
    pub fn renew_clues(&self, vocabulary: &Vocabulary) -> Result<()> {
        let sql = "UPDATE usage_revision SET glossary = ?1 WHERE glossary <> ?1";
        if self.run(sql, [self.revisions()?.glossary])? == 0 {
            return Ok(());
        }
        self.run("DELETE FROM usage_clue", [])?;
        self.run(
            "DELETE FROM usage_lookup WHERE NOT EXISTS (SELECT 1 FROM usage_item WHERE lookup = id)",
            [],
        )?;
        let lookups = self.all_lookups()?;
        lookups.iter().try_for_each(|(row, lookup)| self.add_clues(*row, lookup, vocabulary))
    }

    pub fn all_lookups(&self) -> Result<Vec<(LookupRow, Lookup)>> {
        self.rows(LOOKUPS, [], lookup)
    }

    /// Those that one of these keys or element names could answer.
    pub fn lookups_by_clue(&self, clues: &[&str]) -> Result<Vec<(LookupRow, Lookup)>> {
        let sql = format!(
            "{LOOKUPS} WHERE id IN
             (SELECT lookup FROM usage_clue WHERE clue IN (SELECT value FROM json_each(?)))"
        );
        self.rows(&sql, [to_json(&clues)?], lookup)
    }

    pub fn lookups_of(&self, items: &[StoredItem]) -> Result<Vec<(LookupRow, Lookup)>> {
        let rows: Vec<LookupRow> = items.iter().map(|item| item.lookup).collect();
        let sql = format!("{LOOKUPS} WHERE id IN (SELECT value FROM json_each(?))");
        self.rows(&sql, [to_json(&rows)?], lookup)
    }

    pub fn put_items<'a>(
        &self,
        file: FileRow,
        items: impl Iterator<Item = (&'a Declared, LookupRow)>,
    ) -> Result<()> {
        let sql = "INSERT INTO usage_item VALUES (?, ?, ?, ?, ?, ?, ?)";
        let mut insert = self.sql.prepare_cached(sql)?;
        for ((item, lookup), position) in items.zip(0_u32..) {
            let Declared { name, line, record, representation } = item;
            let (name, record) = (name.as_str(), record.as_deref());
            insert.execute((
                file,
                position,
                lookup,
                name,
                line,
                record,
                representation.as_str(),
            ))?;
        }
        Ok(())
    }

    /// In source order.
    pub fn items_in(&self, file: FileRow) -> Result<Vec<StoredItem>> {
        self.rows(&format!("{ITEMS} WHERE file = ? ORDER BY position"), [file], item)
    }

    /// By file, and in source order.
    pub fn items_found_by(&self, lookups: &[LookupRow]) -> Result<Vec<StoredItem>> {
        let sql = format!(
            "{ITEMS} INDEXED BY usage_item_lookup WHERE lookup IN (SELECT value FROM json_each(?))
             ORDER BY file, position"
        );
        self.rows(&sql, [to_json(&lookups)?], item)
    }
}

fn lookup(row: &Row) -> Result<(LookupRow, Lookup)> {
    let reference = Some(row.text(2)?).filter(|name| !name.is_empty()).map(ElementName::trusted);
    Ok((row.get(0)?, Lookup { reference, keys: row.text(1)?.into() }))
}

fn item(row: &Row) -> Result<StoredItem> {
    let declared = Declared {
        name: row.text(2)?.into(),
        line: row.get(3)?,
        record: row.optional_text(4)?.map(Name::from),
        representation: row.text(5)?.into(),
    };
    Ok(StoredItem { file: row.get(0)?, lookup: row.get(1)?, declared })
}
