//! An element's life: proposed, changed, approved or rejected, retired or merged.

use super::{Choice, Draft, Pending, Preview, Roles, Versions};
use crate::model::{Amendment, DataType, Element, ElementName, Event, Result, Standard, Status};
use crate::naming::{NameParts, previews, standard_of};
use crate::service::dictionary::{
    Approve, ListElements, ListPending, Merge, Propose, ProposeChange, Reject, Retire, ShowElement,
};
use crate::workspace::Workspace;
use crate::workspace::search::{Hit, Query};

const MOST_SIMILAR: usize = 5;

/// All that the dictionary knows of one element.
#[derive(Clone, Debug)]
pub struct ElementDetails {
    pub versions: Versions,
    /// Oldest first.
    pub history: Vec<Event>,
    /// `None` for a name of one word.
    pub parts: Option<NameParts>,
    /// The version in force, in each language.
    pub previews: Vec<Preview>,
}

impl Workspace {
    /// A proposal for a name, as words or as an item's, and the type that its line has. From here
    /// on [`Draft`]'s own functions amend, check and preview it without any I/O.
    pub fn draft(&self, name: &str, roles: &Roles, found: Option<&DataType>) -> Result<Draft> {
        Draft::new(name, roles, found, &*self.vocabulary()?)
    }

    /// The elements that a draft may duplicate, the likeliest first.
    pub fn similar(&self, draft: &Draft) -> Result<Vec<Hit>> {
        let NameParts { prime, qualifiers, class, .. } = &draft.parts;
        let qualifiers = qualifiers.join(" ");
        let mut queries = vec![format!("{prime} {qualifiers} {class}"), format!("{prime} {class}")];
        if !qualifiers.is_empty() {
            queries.push(format!("{qualifiers} {class}"));
        }
        let mut similar: Vec<Hit> = Vec::new();
        for words in queries {
            for hit in self.search(&Query { words, limit: MOST_SIMILAR, ..Query::default() })? {
                if similar.iter().all(|known| known.standard.name != hit.standard.name) {
                    similar.push(hit);
                }
            }
        }
        similar.truncate(MOST_SIMILAR);
        Ok(similar)
    }

    /// Everyone can use the element at once. The administrators are told.
    pub fn propose(&self, draft: Draft, reason: Option<String>) -> Result<Standard> {
        Ok(standard_of(&self.service.call(Propose { draft, reason })?))
    }

    /// Proposes a new version. `seen` is the [`Versions::latest`] that the user was shown; if there
    /// is a later one, the error is of the kind `Conflict`.
    pub fn propose_change(
        &self,
        Choice { name, seen }: Choice,
        amendment: Amendment,
        reason: Option<String>,
    ) -> Result<Versions> {
        self.service.call(ProposeChange { name, amendment, seen, reason })
    }

    /// By its words, or by any name that an item could have.
    pub fn element(&self, name: &str) -> Result<ElementDetails> {
        let (versions, history) = self.service.call(ShowElement { name: name.to_owned() })?;
        let Element { name, mnemonic, definition, .. } = &versions.in_force;
        let previews = previews(mnemonic, &definition.attributes);
        Ok(ElementDetails {
            parts: self.vocabulary()?.name_parts(name),
            previews,
            versions,
            history,
        })
    }

    /// With no status, all but the rejected; with a word, those whose names have it.
    pub fn elements(
        &self,
        status: Option<Status>,
        word: Option<ElementName>,
    ) -> Result<Vec<Element>> {
        self.service.call(ListElements { status, word })
    }

    /// The new elements and the changes that wait for a decision.
    pub fn pending(&self) -> Result<Vec<Pending>> {
        self.service.call(ListPending {})
    }

    /// All of them or none, each with the same edits.
    pub fn approve(
        &self,
        choices: Vec<Choice>,
        edits: Amendment,
        reason: Option<String>,
    ) -> Result<Vec<Element>> {
        self.service.call(Approve { choices, edits, reason })
    }

    pub fn reject(&self, choices: Vec<Choice>, reason: String) -> Result<Vec<Element>> {
        self.find_writers();
        self.service.call(Reject { choices, reason })
    }

    pub fn retire(
        &self,
        name: String,
        successor: Option<String>,
        reason: Option<String>,
    ) -> Result<Element> {
        self.find_writers();
        self.service.call(Retire { name, successor, reason })
    }

    /// Gives the survivor as it then stands.
    pub fn merge(
        &self,
        duplicate: String,
        survivor: String,
        reason: Option<String>,
    ) -> Result<Element> {
        self.find_writers();
        self.service.call(Merge { duplicate, survivor, reason })
    }
}
