//! A DED on another host as the live audit last saw it, so that keys need not wait for the network.

use crate::audit::Dictionary;
use crate::model::{Error, Layout, Result};
use crate::workspace::{Document, Workspace, lock};

#[derive(Default)]
pub struct Followed {
    /// How many changes the user has made. An answer from before the last one is not kept.
    changes: u64,
    answer: Option<Result<Dictionary>>,
}

impl Workspace {
    /// What a document needs, with no request if the dictionary is being followed.
    pub(in crate::workspace) fn dictionary_at_hand(
        &self,
        document: &Document,
        layout: &Layout,
    ) -> Result<Dictionary> {
        let answer = lock(&self.followed).answer.clone();
        answer.unwrap_or_else(|| self.dictionary_for([(document, layout)]))
    }

    pub(super) fn has_remote_ded(&self) -> bool {
        self.ifd().is_ok_and(|ifd| ifd.tree.ded.is_some())
    }

    /// Asks what has changed, which brings `dictionary_revision` up to date.
    pub(super) fn follow_dictionary(&self) -> Result<()> {
        if !self.has_remote_ded() {
            lock(&self.followed).answer = None;
            return self.vocabulary().map(drop);
        }
        let changes = lock(&self.followed).changes;
        let answer = self.dictionary();
        let mut followed = lock(&self.followed);
        if followed.changes == changes {
            followed.answer = Some(answer.clone());
        }
        answer.map(drop)
    }

    /// Until the DED is followed again, keys fail at once instead of waiting for it.
    pub(super) fn note_outage(&self, outage: Error) {
        lock(&self.followed).answer = Some(Err(outage));
    }

    /// After a change of the user's own, which the very next key must see.
    pub(super) fn doubt_dictionary(&self) {
        let mut followed = lock(&self.followed);
        followed.changes += 1;
        followed.answer.take_if(|answer| answer.is_ok());
    }
}
