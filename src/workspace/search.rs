//! Finding elements by what a user types.

use super::Workspace;
use crate::model::Result;
pub use crate::service::search::{Hit, Query};

impl Workspace {
    /// The best first. It is one request, answered where the DED is.
    pub fn search(&self, query: &Query) -> Result<Vec<Hit>> {
        self.service.call(query.clone())
    }
}
