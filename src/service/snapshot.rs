//! Fetching what an audit needs of the DED.

use serde::{Deserialize, Serialize};

use super::{Access, Context, Home, Request, Right, Route};
use crate::model::{ElementName, Glossary, Name, Result, Standard, Waiver};

pub const ROUTES: &[Route] = &[Route::of::<ReadChanges>()];

/// All that changed after the revision that the client has; 0 for everything.
#[derive(Serialize, Deserialize)]
pub struct ReadChanges {
    pub since: i64,
    pub elements: Wanted,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Wanted {
    None,
    Changed,
    /// Those with any of these keys or names, changed or not: enough to audit a few files.
    Matching {
        keys: Vec<Name>,
        names: Vec<ElementName>,
    },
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
            elements: match self.elements {
                Wanted::None => Vec::new(),
                Wanted::Changed => ded.standards_since(since)?,
                Wanted::Matching { keys, names } => ded.standards_matching(&keys, &names)?,
            },
        })
    }
}
