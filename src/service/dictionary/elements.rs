//! Finding elements and reading them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::audit::{Dictionary, Elements, Resolution};
use crate::model::{Element, ElementName, Error, ErrorKind, Event, Result, Status, Topic};
use crate::naming::{Vocabulary, key};
use crate::service::{Access, Context, Home, Request, Right};

/// An element with all that it has been.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Versions {
    pub in_force: Element,
    /// Oldest first.
    pub all: Vec<Element>,
}

impl Versions {
    /// The version that waits for a decision: the one in force if it is new, or else a change.
    pub fn pending(&self) -> Option<&Element> {
        self.all.last().filter(|last| last.status == Status::Proposed)
    }

    /// The number that a change or a decision must give to show that it has seen everything.
    pub fn latest(&self) -> u32 {
        self.all.last().unwrap_or(&self.in_force).version
    }

    /// What a further change starts from.
    pub fn newest(&self) -> &Element {
        self.pending().unwrap_or(&self.in_force)
    }

    pub(super) fn check_seen(&self, seen: Option<u32>) -> Result<()> {
        let (name, latest) = (&self.in_force.name, self.latest());
        match seen.filter(|seen| *seen != latest) {
            None => Ok(()),
            Some(seen) => Err(Error::new(
                ErrorKind::Conflict,
                format!("{name} is at version {latest}, not {seen}: it was changed meanwhile"),
            )
            .hint(format!("look at it again with: ndd element show \"{name}\""))),
        }
    }
}

impl Context<'_> {
    pub fn vocabulary(&self) -> Result<Arc<Vocabulary>> {
        self.ded.vocabulary()
    }

    pub(super) fn versions(&self, name: &ElementName) -> Result<Option<Versions>> {
        let Some(in_force) = self.ded.element(name)? else { return Ok(None) };
        Ok(Some(Versions { in_force, all: self.ded.versions(name)? }))
    }

    /// The element that a user means by its words, or by any name that an item could have.
    pub fn element_called(&self, typed: &str) -> Result<Versions> {
        let exact = typed.parse().ok().map(|name| self.versions(&name)).transpose()?.flatten();
        if let Some(versions) = exact {
            return Ok(versions);
        }
        let (vocabulary, key) = (self.vocabulary()?, key(typed));
        let rearranged = vocabulary
            .spelled_out(typed)
            .ok()
            .and_then(|name| vocabulary.name_parts(&name)?.name(vocabulary.glossary().order).ok());
        let found =
            self.ded.standards_matching(std::slice::from_ref(&key), &vocabulary.readings(&key))?;
        let dictionary = Dictionary {
            vocabulary,
            elements: Arc::new(Elements::new(found)),
            ..Dictionary::default()
        };
        let name = match dictionary.resolve(&key) {
            Resolution::Element(standard) => Some(standard.name.clone()),
            Resolution::Unknown => rearranged,
            Resolution::Ambiguous(fitting) => {
                let names: Vec<&str> = fitting.iter().map(|one| one.name.as_str()).collect();
                return Err(Error::refused(format!("{typed} could be {}", names.join(" or ")))
                    .hint("give the element's name in words"));
            }
        };
        name.map(|name| self.versions(&name)).transpose()?.flatten().ok_or_else(|| {
            Error::not_found(format!("there is no element '{typed}'"))
                .hint(format!("look for it with: ndd search {typed}"))
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct ShowElement {
    pub name: String,
}

impl Request for ShowElement {
    const NAME: &'static str = "show-element";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = (Versions, Vec<Event>);

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Self::Reply> {
        let versions = context.element_called(&self.name)?;
        let history = context.ded.history(Topic::Element, versions.in_force.name.as_str())?;
        Ok((versions, history))
    }
}

/// The versions in force, by name.
#[derive(Serialize, Deserialize)]
pub struct ListElements {
    /// With none, all but the rejected.
    pub status: Option<Status>,
    /// A word that their names must have.
    pub word: Option<ElementName>,
}

impl Request for ListElements {
    const NAME: &'static str = "list-elements";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Element>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Element>> {
        let mut elements = context.ded.elements(self.word.as_ref().map(ElementName::as_str))?;
        elements.retain(|Element { status, .. }| {
            self.status.map_or(*status != Status::Rejected, |wanted| wanted == *status)
        });
        Ok(elements)
    }
}

/// A version that waits for a decision.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pending {
    #[serde(flatten)]
    pub proposal: Element,
    /// What stands until then; `None` for a new element.
    pub replaces: Option<Element>,
}

#[derive(Serialize, Deserialize)]
pub struct ListPending {}

impl Request for ListPending {
    const NAME: &'static str = "list-pending";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Pending>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, Context { ded, .. }: &mut Context) -> Result<Vec<Pending>> {
        let pending = |proposal: Element| {
            let in_force = ded.element(&proposal.name)?;
            Ok(Pending {
                replaces: in_force.filter(|old| old.version != proposal.version),
                proposal,
            })
        };
        ded.pending()?.into_iter().map(pending).collect()
    }
}
