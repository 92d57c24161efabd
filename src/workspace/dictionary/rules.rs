//! What administrators set: words, classes, groups and waivers. Words and classes are read from
//! [`Workspace::vocabulary`].

use std::path::Path;

use super::{EditGroup, GroupDetails, GroupSummary, SetClass, SetWord};
use crate::model::{Class, Conformance, ElementName, Name, Result, Waiver, Word, WordOrder};
use crate::service::dictionary::{
    ListGroups, ListWaivers, RemoveClass, RemoveGroup, RemoveWord, SetOrder, ShowGroup, Waive,
};
use crate::workspace::Workspace;
use crate::workspace::validate::items_named;

impl Workspace {
    /// Gives the word as it then stands, and the elements whose standard names changed with it.
    pub fn set_word(&self, change: SetWord) -> Result<(Word, Vec<ElementName>)> {
        self.service.call(change)
    }

    pub fn remove_word(&self, word: ElementName) -> Result<Word> {
        self.service.call(RemoveWord { word })
    }

    pub fn set_order(&self, order: WordOrder) -> Result<()> {
        self.service.call(SetOrder { order })
    }

    pub fn set_class(&self, change: SetClass) -> Result<Class> {
        self.service.call(change)
    }

    pub fn remove_class(&self, word: ElementName) -> Result<Class> {
        self.service.call(RemoveClass { word })
    }

    pub fn groups(&self) -> Result<Vec<GroupSummary>> {
        self.service.call(ListGroups {})
    }

    /// By its name or by one of its prime words.
    pub fn group(&self, name: &str) -> Result<GroupDetails> {
        self.service.call(ShowGroup { name: name.to_owned() })
    }

    pub fn edit_group(&self, edit: EditGroup) -> Result<GroupDetails> {
        self.service.call(edit)
    }

    pub fn remove_group(&self, name: String) -> Result<()> {
        self.service.call(RemoveGroup { name })
    }

    /// Marks a directory, a file, or every item of one name in a file.
    pub fn waive(
        &self,
        path: &Path,
        item: Option<&str>,
        conformance: Conformance,
        reason: String,
    ) -> Result<Vec<Waiver>> {
        let place = self.place(path)?;
        let is_named = |name: &Name| item.is_some_and(|item| name.eq_ignore_ascii_case(item));
        let is_it = |waiver: &Waiver| {
            waiver.path == place && waiver.item.as_ref().map_or(item.is_none(), is_named)
        };
        let items = match item {
            // A mark can be lifted after what it was on has gone.
            _ if conformance == Conformance::Mandatory && self.waivers()?.iter().any(is_it) => {
                item.into_iter().map(Name::from).collect()
            }
            Some(item) => {
                let document = self.document(path)?;
                let layout = document.layout(&self.members()?);
                let items = items_named(&layout, item).map_err(|error| error.at(&place))?;
                items.iter().take(1).map(|item| item.name.clone()).collect()
            }
            None => self.places(&[path.to_owned()]).map(|_| Vec::new())?,
        };
        self.service.call(Waive { path: place, items, conformance, reason })
    }

    pub fn waivers(&self) -> Result<Vec<Waiver>> {
        self.service.call(ListWaivers {})
    }
}
