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
    pick("Go to file".to_owned(), cx, go_there, |workspace| {
        let contents = workspace.walk(&[IfdPath::default()])?;
        let directories = contents.directories.into_iter().filter(|place| !place.is_anchor());
        let files = contents.files.into_iter().map(|place| (place, false));
        Ok(files.chain(directories.map(|place| (place, true))).collect())
    });
}

fn files_in(directory: IfdPath, cx: &mut Context) {
    let open = |cx: &mut Context, (place, _)| editor::open_place(place, Purpose::Edit, cx);
    pick(format!("Files in {directory}"), cx, open, |workspace| {
        Ok(workspace.walk(&[directory])?.files.into_iter().map(|place| (place, false)).collect())
    });
}

fn go_there(cx: &mut Context, place: Place) {
    cx.tell(|browser: &mut Browser, cx| browser.go_to(place, cx));
}

pub fn recent(cx: &mut Context) {
    pick("Recent".to_owned(), cx, go_there, |workspace| {
        let present = |place| {
            let is_directory = workspace.on_disk(&place).ok()?.metadata().ok()?.is_dir();
            Some((place, is_directory))
        };
        Ok(workspace.recent()?.places.into_iter().filter_map(present).collect())
    });
}

fn pick(
    title: String,
    cx: &mut Context,
    then: fn(&mut Context, Place),
    places: impl FnOnce(&Workspace) -> Result<Vec<Place>> + Send + 'static,
) {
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
    cx.work("Listing", work, move |cx, choices| cx.open(Picker::new(title, choices, then)));
}

/// From any view: opens a file, or lists a directory to choose one from.
pub fn show_place(place: IfdPath, cx: &mut Context) {
    let look =
        move |workspace: &Workspace, _: &Progress| Ok((workspace.on_disk(&place)?.is_dir(), place));
    cx.work("Finding", look, |cx, (is_directory, place)| match is_directory {
        true => files_in(place, cx),
        false => editor::open_place(place, Purpose::Edit, cx),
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
