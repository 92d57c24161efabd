//! Administrators and managers.

use super::Ded;
use crate::model::{Principal, Result, Role};

impl Ded<'_> {
    pub fn holders_of(&self, role: Role) -> Result<Vec<Principal>> {
        let sql = "SELECT principal FROM role WHERE role = ? ORDER BY principal";
        self.rows(sql, [role.as_str()], |row| Ok(row.get::<_, String>(0)?.into()))
    }

    pub fn add_role(&self, principal: &Principal, role: Role) -> Result<()> {
        self.run(
            "INSERT OR IGNORE INTO role VALUES (?, ?)",
            (principal.to_string(), role.as_str()),
        )?;
        Ok(())
    }

    /// Whether they had it.
    pub fn remove_role(&self, principal: &Principal, role: Role) -> Result<bool> {
        let sql = "DELETE FROM role WHERE principal = ? AND role = ?";
        Ok(self.run(sql, (principal.to_string(), role.as_str()))? > 0)
    }
}
