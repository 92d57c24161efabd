//! What a search reads.

use super::Ded;
use super::columns::Columns;
use crate::model::{ElementName, Meaning, Result, Status};
use crate::naming::search::{Field, Names, WordIndex};

const IN_FORCE: &str =
    "element e JOIN element_version v ON v.element = e.id AND v.version = e.version";

impl Ded<'_> {
    /// Every element, with the row ids in the same order, which is rising.
    pub fn searchable_names(&self) -> Result<(Names, Vec<i64>)> {
        let mut names = Names::default();
        let sql =
            "SELECT id, name, other_keys, nullif(status, 'standard') FROM element ORDER BY id";
        let ids = self.rows(sql, [], |row| {
            names.push(row.text(1)?, row.text(2)?, row.optional(3)?.unwrap_or(Status::Standard));
            Ok(row.get(0)?)
        })?;
        Ok((names, ids))
    }

    /// The keywords and descriptions of the elements with these ids, by position among them.
    pub fn searchable_prose(&self, ids: &[i64]) -> Result<WordIndex> {
        let mut index = WordIndex::default();
        let sql = format!("SELECT id, meaning FROM {IN_FORCE} WHERE meaning <> '{{}}'");
        self.rows(&sql, [], |row| {
            let Ok(element) = ids.binary_search(&row.get(0)?) else { return Ok(()) };
            let Meaning { description, long_description, keywords, .. } = row.json(1)?;
            keywords.iter().for_each(|keyword| index.add_text(keyword, element, Field::Keyword));
            index.add_text(&description, element, Field::Description);
            index.add_text(&long_description, element, Field::Description);
            Ok(())
        })?;
        Ok(index)
    }

    pub fn short_description(&self, name: &ElementName) -> Result<String> {
        let sql = format!("SELECT meaning ->> 'description' FROM {IN_FORCE} WHERE name = ?");
        let read = self.row(&sql, [name.as_str()], |row| row.text(0).map(str::to_owned))?;
        Ok(read.unwrap_or_default())
    }
}
