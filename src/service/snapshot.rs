//! Fetching what an audit needs of the DED.

use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::model::{ElementName, Glossary, Name, Result, Standard, Waiver};

pub const ROUTES: &[Route] = &[Route::of::<ReadChanges>(), Route::of::<FindElements>()];

/// All that changed after the revision that the client has; 0 for everything.
#[derive(Serialize, Deserialize)]
pub struct ReadChanges {
    pub since: i64,
    pub with_elements: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Changes {
    pub revision: i64,
    /// The client must drop the elements that it has, as after a restore.
    pub starts_over: bool,
    pub glossary: Option<Glossary>,
    pub waivers: Option<Vec<Waiver>>,
    pub elements: Vec<Standard>,
}

impl Request for ReadChanges {
    const NAME: &'static str = "read-changes";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Changes;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, origin, .. }: &mut Context) -> Result<Changes> {
        let revisions = ded.revisions()?;
        let is_of_this_database =
            (ded.restored_at_revision()?..=revisions.latest).contains(&self.since);
        let since = if is_of_this_database { self.since } else { 0 };
        Ok(Changes {
            revision: revisions.latest,
            starts_over: since == 0,
            glossary: (revisions.glossary > since).then(|| ded.glossary()).transpose()?,
            waivers: (revisions.waivers > since).then(|| ded.waivers(origin)).transpose()?,
            elements: if self.with_elements { ded.standards_since(since)? } else { Vec::new() },
        })
    }
}

/// The elements with any of these keys or names: enough to audit a few files.
#[derive(Serialize, Deserialize)]
pub struct FindElements {
    pub keys: Vec<Name>,
    pub names: Vec<ElementName>,
}

impl Request for FindElements {
    const NAME: &'static str = "find-elements";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Standard>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Standard>> {
        context.ded.standards_matching(&self.keys, &self.names)
    }
}
