//! What the user should know at all times, besides the audit.

use std::collections::BTreeMap;

use crate::model::IfdPath;
use crate::workspace::Workspace;
use crate::workspace::turnover::Checkout;

#[derive(Debug, Default, PartialEq)]
pub struct Standing {
    /// Messages in the user's inbox.
    pub unread: usize,
    /// Each under its production file, and under its copy if that is in the IFD.
    pub checkouts: BTreeMap<IfdPath, Checkout>,
}

impl Workspace {
    /// What cannot be read now is left out: the audit tells of an outage.
    pub(super) fn standing(&self) -> Standing {
        let mut checkouts = BTreeMap::new();
        for held in self.checkouts(&IfdPath::default()).unwrap_or_default() {
            checkouts.extend(self.place(&held.copy).ok().map(|copy| (copy, held.clone())));
            checkouts.insert(held.path.clone(), held);
        }
        Standing { unread: self.inbox(false).map_or(0, |inbox| inbox.len()), checkouts }
    }
}
