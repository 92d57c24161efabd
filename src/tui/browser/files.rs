//! Making, copying, moving and removing files, and bringing directories in.

use std::path::Path;

use super::Browser;
use crate::lang::{self, LANGUAGES};
use crate::model::{DirectoryClass, Error, IfdPath, Progress, Result, counted};
use crate::tui::context::Context;
use crate::tui::editor::{self, Purpose};
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::Role;
use crate::tui::widgets::{Form, Menu, Pager};
use crate::tui::{dictionary::listed, difference};
use crate::workspace::Workspace;
use crate::workspace::files::{Destination, NewFile, Transfer};
use crate::workspace::harvest::HarvestOptions;
use crate::workspace::turnover::Revision;

const PAGE_LENGTH: usize = 60;

impl Browser {
    /// `false` for an action that is not a file command.
    pub(super) fn command(&mut self, action: Action, cx: &mut Context) -> bool {
        let (here, targets) = (self.listing.directory.clone(), self.targets());
        match action {
            Action::New => new_file(here, cx),
            Action::NewDirectory => new_directory(here, cx),
            Action::Link => link(cx),
            Action::Harvest => harvest(here, cx),
            Action::Undo => {
                let undo = |workspace: &Workspace| {
                    Ok(format!("Brought back {}.", named(&workspace.undo_removal(None)?)))
                };
                cx.change("Bringing it back", undo, done);
            }
            Action::Copy | Action::Move | Action::Remove | Action::Print if targets.is_empty() => {}
            Action::Copy => transfer(Transfer::CopyAll, targets, here, cx),
            Action::Move => transfer(Transfer::Move, targets, here, cx),
            Action::Remove => remove(targets, cx),
            Action::Print => print(targets, cx),
            Action::Compare => match <[IfdPath; 2]>::try_from(targets) {
                Ok([old, new]) => {
                    difference::show(format!("- {old}, + {new}"), cx, move |workspace| {
                        workspace.compare(
                            Revision::File(&workspace.on_disk(&old)?),
                            Revision::File(&workspace.on_disk(&new)?),
                        )
                    })
                }
                Err(_) => cx.warn("Mark the two files to compare."),
            },
            _ => return false,
        }
        true
    }
}

/// The listing is read again before the next key, which may be meant for what is new in it.
fn done(cx: &mut Context) {
    cx.tell(|browser: &mut Browser, cx| {
        browser.marked.clear();
        browser.reload(cx);
    });
}

fn close_and_done(cx: &mut Context) {
    cx.close();
    done(cx);
}

fn named(places: &[IfdPath]) -> String {
    if places.len() > 3 { format!("the {} marked", places.len()) } else { listed(places) }
}

fn new_file(here: IfdPath, cx: &mut Context) {
    let ask = |cx: &mut Context, directory: IfdPath| {
        let titles = Vec::from_iter(LANGUAGES.iter().map(|language| language.conventions().title));
        let form = Form::new(format!("New file in {directory}"), move |form, cx| {
            let (name, language) = (
                form.required::<String>("Name")?,
                lang::named(form.text("Language"))?.conventions(),
            );
            let ending = language.endings.first().filter(|_| !name.contains('.'));
            let place = directory
                .join(&ending.map_or(name.clone(), |ending| format!("{name}.{ending}")))?;
            let new = NewFile {
                language: Some(language.id.clone()),
                file_type: form.parse("File type")?,
                description: form.parse("Description")?,
            };
            cx.work(
                "Making the file",
                move |workspace, _| workspace.new_file(&place, new).map(|()| place),
                |cx, place| {
                    cx.close_then(|cx| editor::open_place(place, Purpose::Edit, cx));
                },
            );
            Ok(())
        })
        .field("Name", "", "With no ending, it gets its language's.")
        .one_of("Language", &titles, &"")
        .field("File type", "", "What keeps the records: VSAM, Db2, sequential.")
        .field("Description", "", "What the file declares.")
        .watched(0, |form, _| {
            if let Some(language) = lang::detect(form.text("Name"), "") {
                form.suggest("Language", language.conventions().title);
            }
        });
        cx.open(form);
    };
    cx.work("Looking", move |workspace, _| workspace.directory_to_write(&here), ask);
}

fn new_directory(here: IfdPath, cx: &mut Context) {
    let form = Form::new(format!("New directory in {here}"), move |form, cx| {
        let place = here.join(&form.required::<String>("Name")?)?;
        let make = move |workspace: &Workspace| {
            workspace.make_directory(&place, true).map(|()| format!("Made {place}."))
        };
        cx.change("Making the directory", make, close_and_done);
        Ok(())
    });
    cx.open(form.field("Name", "", "It may have several parts, as in billing/old."));
}

fn transfer(how: Transfer, sources: Vec<IfdPath>, here: IfdPath, cx: &mut Context) {
    let (verb, deed) =
        if how == Transfer::Move { ("Move or rename", "Moved") } else { ("Copy", "Copied") };
    let form = Form::new(format!("{verb} {}", named(&sources)), move |form, cx| {
        let (typed, sources, here) =
            (form.required::<String>("To")?, sources.clone(), here.clone());
        let may_replace = form.text("Replace") == "yes";
        let work = move |workspace: &Workspace| {
            let target = workspace.place_from(&here, &typed)?;
            workspace.check_target(Path::new(&typed), &target)?;
            let warnings = workspace
                .transfer(how, &sources, &target, may_replace)?
                .into_iter()
                .filter_map(|it| it.warning);
            Ok(format!(
                "{deed} {} to {target}.{}",
                named(&sources),
                String::from_iter(warnings.map(|it| format!(" But {it}.")))
            ))
        };
        cx.change(verb, work, close_and_done);
        Ok(())
    });
    cx.open(
        form.field("To", "", "A new name, or a directory from here or from the anchor.").one_of(
            "Replace",
            &["no", "yes"],
            &"no",
        ),
    );
}

fn remove(places: Vec<IfdPath>, cx: &mut Context) {
    let (what, undo) = (named(&places), cx.keymap.label(&[Scope::Browser], Action::Undo));
    let menu = Menu::new(format!("Remove {what}?"))
        .text(
            Role::Text,
            format!("It goes to your trash with its support files, and {undo} brings it back."),
        )
        .deed('y', "Yes", move |cx| {
            cx.change(
                "Removing",
                move |workspace| {
                    workspace.remove(&places, true).map(|()| format!("Removed {what}."))
                },
                done,
            );
        })
        .deed('n', "No", |_| {});
    cx.open(menu);
}

fn print(files: Vec<IfdPath>, cx: &mut Context) {
    let work = move |workspace: &Workspace, _: &_| {
        let listing: String =
            files.iter().map(|file| workspace.listing(file, PAGE_LENGTH)).collect::<Result<_>>()?;
        Ok((workspace.print(&listing)?, Pager::of_text("Listing", &listing.replace('\u{c}', "\n"))))
    };
    cx.work("Printing", work, |cx, (destination, pager)| match destination {
        Destination::Printer(command) => cx.say(format!("Sent to {command}.")),
        Destination::Nowhere => {
            cx.open(pager);
            cx.warn("To have it on paper, set print_command in ndd's config.toml.");
        }
    });
}

fn link(cx: &mut Context) {
    let form = Form::new("Link a directory", |form, cx| {
        let (directory, class) = (form.required::<String>("Directory")?, form.required("Class")?);
        let place = form.parse("Name")?;
        let work = move |workspace: &Workspace| {
            let place = workspace.link(Path::new(&directory), place, class, None)?.path;
            Ok(match workspace.obstacles(Path::new(&directory), false)?.is_empty() {
                true => format!("Linked {directory} as {place}."),
                false => format!("Linked {directory} as {place}. Others cannot read all of it."),
            })
        };
        cx.change("Linking", work, close_and_done);
        Ok(())
    })
    .field("Directory", "", "Its path on disk. No file in it is moved or changed.")
    .one_of("Class", DirectoryClass::ALL, &DirectoryClass::default())
    .field("Name", "", "What the IFD calls it. Empty is its own name.");
    cx.open(form);
}

fn harvest(directory: IfdPath, cx: &mut Context) {
    let title = if directory.is_anchor() {
        "Harvest all files".to_owned()
    } else {
        format!("Harvest {directory}")
    };
    let run = |approve| {
        let directory = directory.clone();
        let work = move |workspace: &Workspace, progress: &Progress| {
            let options = HarvestOptions { approve, dry_run: false };
            let report = workspace.harvest(&[workspace.on_disk(&directory)?], options, progress)?;
            let (elements, items) = (
                counted(report.plan.elements.len(), "new element"),
                counted(report.summary.items, "item"),
            );
            Ok::<_, Error>(format!("Harvested {elements} from {items}."))
        };
        |cx: &mut Context| {
            cx.work("Harvesting", work, |cx, said| {
                cx.say(said);
                cx.announce_change();
            })
        }
    };
    let menu = Menu::new(title)
        .text(Role::Text, "Items that no element fits become new elements. No file is changed.")
        .deed('p', "Propose them", run(false))
        .deed('a', "Make them standard at once, as an administrator", run(true));
    cx.open(menu);
}
