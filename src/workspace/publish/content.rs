//! What the site takes from the DED.

use rustc_hash::FxHashMap;

use super::address::{Address, Section};
use super::entries::Entries;
use super::programs::Programs;
use crate::audit::Dictionary;
use crate::model::{Element, ElementName, IfdPath, Progress, Result, TrendPoint};
use crate::workspace::Workspace;
use crate::workspace::dictionary::GroupDetails;

pub struct Content {
    pub dictionary: Dictionary,
    /// By name.
    pub elements: Vec<Element>,
    /// The later versions that wait for a decision.
    pub changes: FxHashMap<ElementName, Element>,
    /// By name. A prime word that no element has yet makes no group here.
    pub groups: Vec<GroupDetails>,
    /// For each element, the groups that it belongs to.
    pub groups_of: Vec<Vec<usize>>,
    pub programs: Programs,
    pub entries: Entries,
    pub trend: Vec<TrendPoint>,
    positions: FxHashMap<ElementName, usize>,
    addresses: Vec<Address>,
}

impl Content {
    pub fn read(workspace: &Workspace, progress: &Progress) -> Result<Self> {
        // What this cannot read, the reading of the files reports.
        workspace.refresh_usage(progress)?;
        let programs = Programs::new(workspace.usage_index(false)?);
        let elements = workspace.elements(None, None)?;
        let positions: FxHashMap<_, _> =
            elements.iter().map(|element| element.name.clone()).zip(0..).collect();
        let (summaries, mut groups) = (workspace.groups()?, Vec::new());
        progress.begin(summaries.len());
        for summary in summaries {
            progress.step()?;
            let group = workspace.group(&summary.group.name)?;
            if !group.members.is_empty() || summary.prime_words.is_empty() {
                groups.push(group);
            }
        }
        let mut groups_of = vec![Vec::new(); elements.len()];
        for (at, group) in groups.iter().enumerate() {
            let members = group.members.iter().filter_map(|it| positions.get(&it.element.name));
            members.for_each(|element| groups_of[*element].push(at));
        }
        let changes = workspace.pending()?.into_iter().filter(|it| it.replaces.is_some());
        Ok(Self {
            dictionary: workspace.dictionary()?,
            changes: changes.map(|it| (it.proposal.name.clone(), it.proposal)).collect(),
            trend: workspace.trend(&IfdPath::default())?,
            addresses: elements.iter().map(|it| Section::Elements.page(it.name.as_str())).collect(),
            entries: Entries::new(workspace.catalog()?, &programs),
            programs,
            elements,
            groups,
            groups_of,
            positions,
        })
    }

    /// `None` for an element that has no page.
    pub fn position(&self, name: &ElementName) -> Option<usize> {
        self.positions.get(name).copied()
    }

    pub fn element_address(&self, element: usize) -> &Address {
        &self.addresses[element]
    }

    pub fn group_address(&self, group: usize) -> Address {
        Section::Groups.page(&self.groups[group].name)
    }
}
