//! Asking after the service and the database, and the repairs that only they can make.

use serde::{Deserialize, Serialize};

use crate::model::{Result, Topic, UserName};
use crate::service::{Access, Context, Home, Request, Right, routes};

/// Like any request, it first finishes a change to files that a kill cut short.
#[derive(Serialize, Deserialize)]
pub struct Hello {}

#[derive(Serialize, Deserialize)]
pub struct Introduction {
    pub version: String,
    /// Whom the handler takes the caller for.
    pub user: UserName,
    pub requests: Vec<String>,
}

impl Request for Hello {
    const NAME: &'static str = "hello";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Introduction;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Introduction> {
        Ok(Introduction {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            user: context.caller.user.clone(),
            requests: routes().map(|route| route.name.to_owned()).collect(),
        })
    }
}

/// The damage that SQLite finds in the anchor's database.
#[derive(Serialize, Deserialize)]
pub struct CheckDatabase {}

impl Request for CheckDatabase {
    const NAME: &'static str = "check-database";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<String>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<String>> {
        context.ded.damage()
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Repair {
    /// Makes the anchor's links again as the tree gives them.
    Links,
    Indexes,
}

impl Request for Repair {
    const NAME: &'static str = "repair";
    const HOME: Home = Home::Ifd;
    const ACCESS: Access = Access::Write;
    type Reply = ();

    fn needs(&self) -> Right {
        Right::ADMINISTRATOR
    }

    fn run(self, context: &mut Context) -> Result<()> {
        let action = match self {
            Self::Links => context.ifd.make_links().map(|()| "made the links again")?,
            Self::Indexes => context.ded.rebuild_indexes().map(|()| "rebuilt the indexes")?,
        };
        context.record(Topic::Dictionary, "", action, None)
    }
}
