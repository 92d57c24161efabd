//! Changes that are made in order to see what they would do.

use crate::ded::Ded;
use crate::model::Result;

impl Ded<'_> {
    /// Does some work inside the transaction, and undoes it unless `keep` accepts its outcome.
    pub fn rehearse<T>(
        &self,
        work: impl FnOnce() -> Result<T>,
        keep: impl FnOnce(&T) -> bool,
    ) -> Result<T> {
        self.sql.execute_batch("SAVEPOINT rehearsal")?;
        let outcome = work()?;
        if !keep(&outcome) {
            self.sql.execute_batch("ROLLBACK TO rehearsal")?;
        }
        self.sql.execute_batch("RELEASE rehearsal")?;
        Ok(outcome)
    }
}
