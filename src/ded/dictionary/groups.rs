//! Logical data groups.

use crate::ded::Ded;
use crate::ded::columns::{Columns, to_json};
use crate::model::{Group, Result};

impl Ded<'_> {
    /// Those of which more was said than that a prime word has them, by name.
    pub fn groups(&self) -> Result<Vec<Group>> {
        self.rows("SELECT json FROM data_group ORDER BY name", [], |row| row.json(0))
    }

    pub fn save_group(&self, group: &Group) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO data_group VALUES (?, ?)";
        self.run(sql, (&group.name, to_json(group)?)).map(drop)
    }

    pub fn remove_group(&self, name: &str) -> Result<()> {
        self.run("DELETE FROM data_group WHERE name = ?", [name]).map(drop)
    }
}
