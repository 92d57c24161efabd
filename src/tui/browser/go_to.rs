//! Going straight to a place anywhere in the IFD.

use super::Browser;
use crate::model::{IfdPath, Progress, Result};
use crate::tui::context::Context;
use crate::tui::editor::{self, Purpose};
use crate::tui::widgets::{Choice, Picker};
use crate::workspace::Workspace;

/// A place, and whether it is a directory.
type Place = (IfdPath, bool);

pub fn any_file(cx: &mut Context) {
    pick("Go to file", cx, |workspace| {
        let contents = workspace.walk(&[IfdPath::default()])?;
        let directories = contents.directories.into_iter().filter(|place| !place.is_anchor());
        let files = contents.files.into_iter().map(|place| (place, false));
        Ok(files.chain(directories.map(|place| (place, true))).collect())
    });
}

pub fn recent(cx: &mut Context) {
    pick("Recent", cx, |workspace| {
        let present = |place| {
            let is_directory = workspace.on_disk(&place).ok()?.metadata().ok()?.is_dir();
            Some((place, is_directory))
        };
        Ok(workspace.recent()?.places.into_iter().filter_map(present).collect())
    });
}

fn pick(title: &'static str, cx: &mut Context, places: fn(&Workspace) -> Result<Vec<Place>>) {
    let compliance = cx.compliance.clone().unwrap_or_default();
    let choice = move |(place, is_directory): Place| {
        let percent = compliance.of(&place).and_then(|summary| summary.percent());
        let note = percent.map(|percent| format!("{}%", percent.floor())).unwrap_or_default();
        let label = format!("{place}{}", if is_directory { "/" } else { "" });
        Choice::new(label, (place, is_directory)).note(note)
    };
    let work = move |workspace: &Workspace, _: &Progress| {
        Ok(Vec::from_iter(places(workspace)?.into_iter().map(choice)))
    };
    cx.wait("Listing", work, move |_: &mut Browser, cx, choices| {
        cx.open(Picker::new(title, choices, |cx, place| {
            cx.tell(|browser: &mut Browser, cx| browser.go_to(place, cx))
        }));
    });
}

impl Browser {
    fn go_to(&mut self, (place, is_directory): Place, cx: &mut Context) {
        if is_directory {
            return self.enter(place, None, cx);
        }
        self.enter(place.parent().unwrap_or_default(), Some(place.clone()), cx);
        editor::open_place(place, Purpose::Edit, cx);
    }

    /// Enters a directory or opens a file, which need not exist, by a path that the user typed.
    pub(super) fn go_to_typed(&mut self, typed: String, needs_directory: bool, cx: &mut Context) {
        let here = self.listing.directory.clone();
        let work = move |workspace: &Workspace, _: &Progress| {
            let place = workspace.place_from(&here, &typed)?;
            let is_directory = needs_directory || workspace.on_disk(&place)?.is_dir();
            Ok((place, is_directory))
        };
        cx.wait("Finding", work, |browser: &mut Self, cx, place| browser.go_to(place, cx));
    }
}
