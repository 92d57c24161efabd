//! Checking out, and ending a check-out without a check-in.

use crate::model::{IfdPath, Result, counted, when};
use crate::tui::context::Context;
use crate::tui::editor;
use crate::tui::screen::Role;
use crate::tui::widgets::{Form, Menu};
use crate::workspace::Workspace;
use crate::workspace::turnover::{CheckedOut, Checkout};

pub fn ask(files: Vec<IfdPath>, cx: &mut Context) {
    let (Some(first), here) = (files.first().cloned(), cx.here.clone()) else { return };
    let look = move |workspace: &Workspace, _: &_| {
        let held = workspace.checkout_of(&workspace.on_disk(&first)?)?;
        let is_own = held.as_ref().is_some_and(|held| held.user == *workspace.user());
        // With none to suggest, the user can still name a directory outside the IFD.
        Ok((held, is_own, workspace.directory_to_write(&here).ok()))
    };
    cx.work("Looking", look, |cx, (held, is_own, directory)| match held {
        Some(held) if files.len() == 1 => cx.open(already_held(held, is_own)),
        _ => cx.open(form(files, directory)),
    });
}

fn form(files: Vec<IfdPath>, directory: Option<IfdPath>) -> Form {
    let what = match &files[..] {
        [file] => file.to_string(),
        all => counted(all.len(), "file"),
    };
    Form::new(format!("Check out {what}"), move |form, cx| {
        let (directory, change): (String, Option<String>) =
            (form.required("Copy to")?, form.parse("Change id")?);
        let original = files.first().cloned();
        let (files, said) = (files.clone(), format!("Checked out {what} to {directory}."));
        let work = move |workspace: &Workspace, _: &_| -> Result<Vec<CheckedOut>> {
            let linked = directory.parse().and_then(|place| workspace.on_disk(&place));
            let directory = linked.ok().filter(|path| path.is_dir()).unwrap_or(directory.into());
            let copy = |file| workspace.check_out(file, &directory, change.clone());
            files.iter().map(copy).collect()
        };
        cx.work("Checking out", work, |cx, mut copies| {
            match copies.iter().find_map(|it| Some((&it.checkout.path, it.drift?))) {
                Some((path, drift)) => cx.warn(format!("{said} {path} was {drift} outside ndd.")),
                None => cx.say(said),
            }
            cx.announce_change();
            let only =
                original.zip(copies.pop().map(|it| it.checkout.copy)).filter(|_| copies.is_empty());
            cx.close_then(|cx| {
                only.into_iter().for_each(|(original, copy)| editor::open_copy(original, copy, cx))
            });
        });
        Ok(())
    })
    .field(
        "Copy to",
        directory.as_ref().map_or("", IfdPath::as_str),
        "A directory of yours, from the anchor or by its whole path.",
    )
    .field("Change id", "", "Your shop's number for the change, if it has one.")
}

fn already_held(Checkout { path, user, at, copy, .. }: Checkout, is_own: bool) -> Menu {
    let who = if is_own { "You have".to_owned() } else { format!("{user} has") };
    let menu = Menu::new("Checked out")
        .text(Role::Text, format!("{who} had {path} checked out since {}.", when(at)));
    if is_own {
        let original = path.clone();
        let cancel = move |workspace: &Workspace| {
            workspace.cancel_checkout(&workspace.on_disk(&path)?)?;
            Ok(format!("Cancelled the check-out of {path}. Your copy stays."))
        };
        return menu.deed('e', "Edit your copy", |cx| editor::open_copy(original, copy, cx)).deed(
            'c',
            "Cancel the check-out, and keep the copy",
            |cx| cx.change("Cancelling", cancel, |_| {}),
        );
    }
    let form = Form::for_change(format!("Break the check-out of {path}"), move |form| {
        let (path, reason) = (path.clone(), form.required::<String>("Reason")?);
        Ok(move |workspace: &Workspace| {
            let broken = workspace.break_checkout(&workspace.on_disk(&path)?, &reason)?;
            Ok(format!("{path} is free again, and {} is told.", broken.user))
        })
    })
    .field("Reason", "", "The holder is told, and keeps their copy.");
    menu.deed('l', "Leave it; you can still read and copy it", |_| {}).deed(
        'b',
        "Break the check-out, as its manager",
        |cx| cx.open(form),
    )
}
