//! Find, replace, and go to a line.

use std::ops::Range;

use super::buffer::Grouping;
use super::{Editor, Lines, Spot, margin};
use crate::model::{Error, Result, counted};
use crate::text::Ruler;
use crate::tui::context::Context;
use crate::tui::keys::{Action, Scope};
use crate::tui::screen::Role;
use crate::tui::widgets::{Form, Menu, Prompt, Said};

/// Letter case counts only where `sought` has a capital.
pub fn matches<'a>(line: &'a str, sought: &'a str) -> impl Iterator<Item = Range<usize>> + 'a {
    let (is_exact, mut from) = (sought.contains(char::is_uppercase), 0);
    let is_at = move |at: &usize| match line.get(*at..at + sought.len()) {
        Some(part) if is_exact => part == sought,
        Some(part) => part.eq_ignore_ascii_case(sought) && !sought.is_empty(),
        None => false,
    };
    std::iter::from_fn(move || {
        let start = (from..line.len()).find(is_at)?;
        from = start + sought.len();
        Some(start..from)
    })
}

/// The first match at or after `from`, or the last before it, going round at the end.
fn search(lines: &Lines, sought: &str, from: Spot, is_forward: bool) -> Option<Spot> {
    let on = |row: usize| {
        Vec::from_iter(matches(&lines[row], sought).map(|it| Spot { row, at: it.start }))
    };
    let all = || (0..lines.len()).flat_map(on);
    match is_forward {
        true => {
            (from.row..lines.len()).flat_map(on).find(|spot| *spot >= from).or_else(|| all().next())
        }
        false => {
            (0..=from.row).flat_map(on).rfind(|spot| *spot < from).or_else(|| all().next_back())
        }
    }
}

/// The text with each match from `from` on replaced, how many were, and how many had no room.
fn replace_all(
    lines: &Lines,
    ruler: &Ruler,
    from: Spot,
    [old, new]: [&str; 2],
) -> (String, usize, usize) {
    let (mut replaced, mut refused) = (0, 0);
    let mut replace_in = |(row, line): (usize, &str)| {
        let (body, tail) = margin::cut(ruler, line);
        let (mut changed, mut kept, mut count) = (String::new(), 0, 0);
        for found in matches(body, old).filter(|found| Spot { row, at: found.start } >= from) {
            changed.extend([&body[kept..found.start], new]);
            (kept, count) = (found.end, count + 1);
        }
        changed += &body[kept..];
        let fits = margin::cut(ruler, &changed).1.trim().is_empty();
        let changed = margin::rejoin(ruler, &changed, tail).ok().filter(|_| fits && count > 0);
        *(if changed.is_some() { &mut replaced } else { &mut refused }) += count;
        changed.unwrap_or_else(|| line.to_owned())
    };
    let lines = Vec::from_iter(lines.iter().map(|line| &**line).enumerate().map(&mut replace_in));
    (lines.join("\n"), replaced, refused)
}

impl Editor {
    pub(super) fn ask_for_line(&mut self, cx: &mut Context) {
        cx.open(Prompt::new("Line: ", "", |editor: &mut Self, cx, said, text| {
            match text.trim().parse() {
                _ if said != Said::Accepted || text.is_empty() => {}
                Ok(line) => editor.go_to_line(line),
                Err(_) => cx.report(&Error::invalid(format!("'{text}' is not a line number"))),
            }
        }));
    }

    /// The cursor follows the typing. The find keys go on, or bring back the last search.
    pub(super) fn ask_what_to_find(&mut self, action: Action, cx: &mut Context) {
        let (origin, last, is_forward) =
            (self.buffer.cursor, self.sought.clone(), action == Action::Find);
        let key = |action| cx.keymap.label(&[Scope::Prompt], action);
        let advice = format!(
            "{} finds the next and {} the one before, also of your last search.",
            key(Action::Find),
            key(Action::FindBack)
        );
        let prompt = Prompt::new("Find: ", "", move |editor: &mut Self, cx, said, text| {
            let cursor = editor.buffer.cursor;
            let sought = if text.is_empty() { last.as_str() } else { text };
            match said {
                Said::Changed => editor.find(text, origin, is_forward, cx),
                Said::Other(Action::Find | Action::Down) => {
                    editor.find(sought, Spot { at: cursor.at + 1, ..cursor }, true, cx);
                }
                Said::Other(Action::FindBack | Action::Up) => {
                    editor.find(sought, cursor, false, cx)
                }
                Said::Cancelled => {
                    editor.shows_sought = false;
                    editor.move_to(origin);
                }
                Said::Accepted | Said::Other(_) => {}
            }
        });
        cx.open(prompt.advice(advice));
    }

    fn find(&mut self, sought: &str, from: Spot, is_forward: bool, cx: &mut Context) {
        self.seek(sought, (from, is_forward), cx, move |editor, cx, found| {
            editor.reveal(found.unwrap_or(from));
            if found.is_none() && !editor.sought.is_empty() {
                cx.warn(format!("'{}' is not in this file.", editor.sought));
            }
        });
    }

    fn seek(
        &mut self,
        sought: &str,
        (from, is_forward): (Spot, bool),
        cx: &mut Context,
        then: impl FnOnce(&mut Self, &mut Context, Option<Spot>) + 'static,
    ) {
        (self.sought, self.shows_sought) = (sought.to_owned(), true);
        let (lines, sought, from) = (
            self.buffer.lines().clone(),
            self.sought.clone(),
            Spot { row: from.row.min(self.buffer.last_row()), ..from },
        );
        cx.wait("Finding", move |_, _| Ok(search(&lines, &sought, from, is_forward)), then);
    }

    pub(super) fn ask_what_to_replace(&mut self, cx: &mut Context) {
        let submit = |form: &Form, cx: &mut Context| -> Result<()> {
            let (old, new) = (form.text("Find").to_owned(), form.text("Replace with").to_owned());
            cx.close();
            cx.tell(move |editor: &mut Self, cx| match editor.check_encodable(&new) {
                Ok(()) => editor.offer_replacement([old, new], Spot::default(), cx),
                Err(refusal) => cx.abandon(&refusal),
            });
            Ok(())
        };
        let form = Form::new("Replace", submit)
            .field("Find", &self.sought, "Letter case counts only if you type a capital.")
            .field("Replace with", "", "You are asked at each place, from the top of the file.");
        match self.may_edit() {
            Ok(()) => cx.open(form),
            Err(refusal) => cx.abandon(&refusal),
        }
    }

    fn offer_replacement(&mut self, [old, new]: [String; 2], from: Spot, cx: &mut Context) {
        self.seek(&old.clone(), (from, true), cx, move |editor, cx, found| {
            let Some(start) = found.filter(|found| *found >= from) else {
                editor.shows_sought = false;
                return cx.say(format!("There is no further '{old}'."));
            };
            editor.jump_to(start);
            let (end, state) = (Spot { at: start.at + old.len(), ..start }, editor.buffer.state());
            let question =
                format!("Replace '{old}' with '{new}' at {}:{}?", start.row + 1, start.at + 1);
            let [one, skip, all] = [(); 3].map(|()| [old.clone(), new.clone()]);
            let menu = Menu::new("Replace")
                .text(Role::Text, question)
                .answer('y', "Yes", move |editor: &mut Self, cx| {
                    editor.edit(cx, |editor, _| {
                        editor.check_state(state)?;
                        editor.splice(start..end, &one[1], Grouping::Alone)
                    });
                    let next =
                        if editor.buffer.state() == state { end } else { editor.buffer.cursor };
                    editor.offer_replacement(one, next, cx);
                })
                .answer('n', "No", move |editor: &mut Self, cx| {
                    editor.offer_replacement(skip, end, cx)
                })
                .answer('a', "All from here on", move |editor: &mut Self, cx| {
                    editor.replace_rest(all, start, cx)
                });
            cx.open(menu);
        });
    }

    fn replace_rest(&mut self, [old, new]: [String; 2], from: Spot, cx: &mut Context) {
        let (lines, ruler, state) = (self.buffer.lines().clone(), self.ruler, self.buffer.state());
        let work = move |_: &_, _: &_| Ok(replace_all(&lines, &ruler, from, [&old, &new]));
        cx.wait("Replacing", work, move |editor: &mut Self, cx, (text, replaced, refused)| {
            editor.shows_sought = refused > 0;
            editor.edit(cx, |editor, cx| {
                editor.check_state(state)?;
                editor.buffer.adopt(&text, editor.buffer.references.clone());
                match (counted(replaced, "place"), refused) {
                    (replaced, 0) => cx.say(format!("Replaced at {replaced}.")),
                    (replaced, _) => cx.warn(format!(
                        "Replaced at {replaced}; {refused} would cross the margin, and stay."
                    )),
                }
                Ok(())
            });
        });
    }
}
