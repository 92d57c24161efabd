//! Writing an include file from a group, or as the standardized twin of another.

use std::sync::Arc;

use crate::lang::{self, LANGUAGES};
use crate::model::{IfdPath, Result, counted};
use crate::tui::context::Context;
use crate::tui::editor::{self, Purpose};
use crate::tui::screen::{Role, Row};
use crate::tui::widgets::{Choice, Form, Picker, Sheet};
use crate::workspace::dictionary::{Generated, GroupSummary};
use crate::workspace::{IfChanged, Workspace};

const PREVIEW_ROWS: usize = 10;
const LANGUAGE: &str = "Language";

/// Makes the file from the form's language and prefix.
type Make = Arc<dyn Fn(&Workspace, &str, &str) -> Result<Generated> + Send + Sync>;

pub fn choose_group(cx: &mut Context) {
    cx.work(
        "Listing the groups",
        |workspace, _| workspace.groups(),
        |cx, mut groups| {
            // The starter vocabulary brings groups that nobody has filled yet.
            groups.sort_by_key(|it| it.group.key.is_empty() && it.group.members.is_empty());
            let choice = |GroupSummary { group, prime_words }| {
                Choice::new(group.name.clone(), group.name).note(super::listed(prime_words))
            };
            let choices = groups.into_iter().map(choice).collect();
            cx.open(Picker::new("Generate from the group", choices, |cx, name| {
                from_group(name, cx)
            }));
        },
    );
}

pub fn from_group(group: String, cx: &mut Context) {
    let (title, stem) = (format!("Generate from {group}"), group.replace(' ', "_"));
    let name = move |language: &str| {
        let ending = lang::named(language).ok().and_then(|it| it.conventions().endings.first());
        format!("{stem}.{}", ending.unwrap_or(&""))
    };
    let make: Make = Arc::new(move |workspace, language, prefix| {
        workspace.generate(&group, &lang::named(language)?.conventions().id, prefix)
    });
    ask(title, true, name, make, cx);
}

pub fn twin(original: IfdPath, cx: &mut Context) {
    let (title, name) =
        (format!("A twin of {original} with standard names"), format!("STD{}", original.name()));
    let make: Make = Arc::new(move |workspace, _, prefix| {
        workspace.twin(&workspace.on_disk(&original)?, prefix)
    });
    ask(title, false, move |_| name.clone(), make, cx);
}

/// `name` gives the file's for a language.
fn ask(
    title: String,
    has_language: bool,
    name: impl Fn(&str) -> String + 'static,
    make: Make,
    cx: &mut Context,
) {
    let here = cx.here.clone();
    cx.work(
        "Looking",
        move |workspace, _| workspace.directory_to_write(&here),
        move |cx, directory| {
            let previewed = make.clone();
            let mut form = Form::new(title, move |form, cx| store(form, make.clone(), cx));
            if has_language {
                let titles =
                    Vec::from_iter(LANGUAGES.iter().map(|language| language.conventions().title));
                form = form.one_of(LANGUAGE, &titles, &"");
            }
            let form = form
                .field("Prefix", "", "What every name begins with, as WS.")
                .field("File", "", "From the anchor. Its support file is written with it.")
                .watched(PREVIEW_ROWS, move |form, cx| {
                    form.suggest("File", &format!("{directory}/{}", name(form.text(LANGUAGE))));
                    cx.refresh(
                        "Generating",
                        work(form, previewed.clone()),
                        |form: &mut Form, _, generated| {
                            form.preview = generated
                                .map_or_else(|failure| Sheet::of(Role::Warning, failure), preview);
                        },
                    );
                });
            cx.open(form);
        },
    );
}

fn work(form: &Form, make: Make) -> impl FnOnce(&Workspace) -> Result<Generated> + use<> {
    let (language, prefix) =
        (form.text(LANGUAGE).to_owned(), form.text("Prefix").trim().to_owned());
    move |workspace| make(workspace, &language, &prefix)
}

fn preview(generated: Generated) -> Sheet {
    let mut sheet = Sheet::default();
    let lines = generated.source.lines().take(PREVIEW_ROWS);
    sheet.rows(lines.map(|line| Row::of(Role::Text, line.replace('\t', "    "))));
    sheet
}

fn store(form: &Form, make: Make, cx: &mut Context) -> Result<()> {
    let (generate, place): (_, IfdPath) = (work(form, make), form.required("File")?);
    let write = move |workspace: &Workspace, _: &_| {
        let generated = generate(workspace)?;
        let saved =
            workspace.save_generated(&generated, &workspace.on_disk(&place)?, IfChanged::Refuse)?;
        workspace.excuse_twin(&generated, &saved)?;
        Ok((place, generated.left.len()))
    };
    cx.work("Generating", write, |cx, (place, left)| {
        match left {
            0 => cx.say(format!("Wrote {place} and its support file.")),
            _ => cx.warn(format!("Wrote {place}; {} got no standard name.", counted(left, "item"))),
        }
        cx.close_then(|cx| editor::open_place(place, Purpose::Edit, cx));
    });
    Ok(())
}
