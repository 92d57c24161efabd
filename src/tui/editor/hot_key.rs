//! F5: from what is on the line to an element, and from the element to the line.

use std::sync::Arc;

use super::{Editor, Spot};
use crate::model::{ErrorKind, Result, Standard};
use crate::tui::context::Context;
use crate::tui::dictionary::{self, ElementPage, Errand, Search};
use crate::tui::screen::Role;
use crate::tui::widgets::{Choice, Menu, Picker, Subject};
use crate::workspace::Workspace;
use crate::workspace::hot_key::{
    Applied, Apply, Consultation, ItemReading, LineReading, is_unresolved,
};

type Offers = Vec<(Apply, Result<Applied>)>;

/// One use of the hot key, handed from each of its steps to the next.
#[derive(Clone)]
struct Inquiry {
    consultation: Arc<Consultation>,
    /// With the user's answers in its words.
    reading: LineReading,
    /// The buffer's, when the line was read.
    state: u64,
    /// It is one stop on the way through all unresolved items.
    is_walk: bool,
}

impl Editor {
    fn consult(
        &mut self,
        is_walk: bool,
        cx: &mut Context,
        then: impl FnOnce(&mut Self, &mut Context, Inquiry) + 'static,
    ) {
        let (edited, line, state) = (self.edited(), self.line_number(), self.buffer.state());
        let work = move |workspace: &Workspace, _: &_| workspace.consult(edited.document(), line);
        cx.attempt(
            "Asking the dictionary",
            work,
            move |editor: &mut Self, cx, found| match found {
                Ok(found) => {
                    editor.jump_to(editor.buffer.cursor);
                    let reading = found.reading.clone();
                    then(
                        editor,
                        cx,
                        Inquiry { consultation: Arc::new(found), reading, state, is_walk },
                    );
                }
                Err(failure) if failure.kind == ErrorKind::Unreachable => {
                    cx.abandon(&failure.hint("you can edit and save, and ndd keeps trying"));
                }
                Err(failure) => cx.abandon(&failure),
            },
        );
    }

    pub(super) fn hot_key(&mut self, cx: &mut Context) {
        self.consult(false, cx, Self::begin);
    }

    fn begin(&mut self, cx: &mut Context, inquiry: Inquiry) {
        match (&inquiry.reading.item, inquiry.reading.target) {
            (_, None) => cx.open(Search::browse()),
            (None, Some(_)) => ask_then(inquiry, cx, search),
            (Some(item), _) => match inquiry.consultation.candidates.clone().as_slice() {
                [standard] => self.offer(inquiry, standard.clone(), cx),
                _ => cx.open(undecided(item, &inquiry)),
            },
        }
    }

    pub(super) fn fix(&mut self, cx: &mut Context) {
        self.consult(false, cx, |editor, cx, inquiry| match inquiry.reading.item.clone() {
            Some(item) if !item.findings.is_empty() => match item.fix() {
                Some((standard, how)) => editor.apply(inquiry, standard.clone(), how, cx),
                None => editor.begin(cx, inquiry),
            },
            _ => cx.say("There is nothing to fix on this line."),
        });
    }

    /// Goes to the next unresolved item below a line, and asks about it.
    pub(super) fn validate_after(&mut self, line: u32, cx: &mut Context) {
        let edited = self.edited();
        let work = move |workspace: &Workspace, _: &_| workspace.review(&edited.document())?.1;
        cx.wait("Validating", work, move |editor: &mut Self, cx, audit| {
            let unresolved = || audit.findings.iter().filter(|finding| is_unresolved(finding));
            match (unresolved().find(|finding| finding.line > line), unresolved().count()) {
                (Some(next), _) => {
                    editor.go_to_line(next.line);
                    editor.consult(true, cx, Self::begin);
                }
                (None, 0) => cx.say("Validated: no item is unresolved."),
                (None, left) => cx.warn(format!("Validated, with {left} left unresolved.")),
            }
        });
    }

    /// An unfinished line is completed at once. For a whole item the user says how much to change.
    fn offer(&mut self, inquiry: Inquiry, standard: Standard, cx: &mut Context) {
        let Some(item) = inquiry.reading.item.clone() else {
            return self.apply(inquiry, standard, Apply::NameAndRepresentation, cx);
        };
        let (consultation, offered) = (inquiry.consultation.clone(), standard.clone());
        let work = move |_: &_, _: &_| Ok(consultation.offers(&offered));
        cx.wait("Validating", work, move |_: &mut Self, cx, offers| {
            cx.open(with_ways_out(
                offered_menu(&item, &standard, offers, &inquiry),
                "Choose another element",
                &inquiry,
            ));
        });
    }

    fn apply(&mut self, inquiry: Inquiry, standard: Standard, how: Apply, cx: &mut Context) {
        let consultation = inquiry.consultation.clone();
        let work = move |_: &_, _: &_| consultation.apply(&standard, how);
        cx.wait("Applying", work, move |editor: &mut Self, cx, applied| {
            editor.take(&inquiry, applied, cx)
        });
    }

    fn take(&mut self, inquiry: &Inquiry, Applied { edit, reference }: Applied, cx: &mut Context) {
        if let Err(refusal) = self.may_edit().and_then(|()| self.check_state(inquiry.state)) {
            return cx.abandon(&refusal);
        }
        let mut document = inquiry.consultation.document.clone();
        cx.say(format!("{} is now tied to {}.", reference.name, reference.element));
        document.add_reference(reference);
        let text = document.source.text();
        let text = edit.as_ref().map_or_else(|| text.to_owned(), |edit| edit.apply(text));
        self.buffer.adopt(&text, Arc::new(document.support.items));
        if let Some(edit) = edit {
            let row = (edit.lines.start as usize + edit.replacement.len()).saturating_sub(2);
            self.spilled = None;
            self.move_to(Spot { row, at: self.end_of_code(row) });
        }
        self.changed(cx);
        if inquiry.is_walk {
            self.validate_after(self.line_number(), cx);
        }
    }
}

/// Asks what each doubtful abbreviation stands for, then goes on.
fn ask_then(mut inquiry: Inquiry, cx: &mut Context, then: fn(Inquiry, &mut Context)) {
    let mut words = inquiry.reading.words.iter_mut().enumerate();
    let Some((index, word)) = words.find(|(_, word)| !word.doubts.is_empty()) else {
        return then(inquiry, cx);
    };
    let meanings = std::mem::take(&mut word.doubts);
    let spelled = Vec::from_iter(meanings.iter().map(|meaning| meaning.to_uppercase()));
    let title = format!("Is {} {}?", word.token, spelled.join(" or "));
    let choices =
        spelled.into_iter().zip(meanings).map(|(label, meaning)| Choice::new(label, meaning));
    cx.open(Picker::new(title, choices.collect(), move |cx, meaning| {
        inquiry.reading.words[index].word = meaning;
        ask_then(inquiry, cx, then);
    }));
}

fn search(inquiry: Inquiry, cx: &mut Context) {
    let Consultation { document, line, .. } = &*inquiry.consultation;
    let title = format!("for {}:{line}", document.name());
    let (language, words, for_proposal) =
        (document.language, inquiry.reading.query(), inquiry.clone());
    let text = document.source.line(*line).unwrap_or_default().to_owned();
    let choose = move |cx: &mut Context, standard| {
        cx.tell(|editor: &mut Editor, cx| editor.offer(inquiry, standard, cx))
    };
    let errand = Errand::new(title, choose)
        .for_line((&text, language), |cx, words| propose(words, for_proposal, cx));
    cx.open(Search::choose(&words, errand));
}

/// The element is applied to the line as soon as it is proposed.
fn propose(words: String, inquiry: Inquiry, cx: &mut Context) {
    let found = inquiry.reading.item.as_ref().and_then(|item| item.entry.data_type.clone());
    dictionary::propose(words, found, cx, move |cx, standard| {
        let inquiry = inquiry.clone();
        cx.tell(|editor: &mut Editor, cx| {
            editor.apply(inquiry, standard, Apply::NameAndRepresentation, cx)
        });
    });
}

fn verdict(item: &ItemReading) -> Menu {
    let menu = Menu::new(format!("{} {}", item.entry.name, item.entry.written));
    item.findings.iter().fold(menu, |menu, finding| {
        menu.text(finding.severity.into(), format!("{}: {}", finding.severity, finding.message))
    })
}

/// For an item that no element fits, or several.
fn undecided(item: &ItemReading, inquiry: &Inquiry) -> Menu {
    let mut menu = verdict(item);
    for (standard, digit) in item.elements.iter().cloned().zip('1'..='9') {
        let (label, inquiry) = (format!("It is {}", standard.name), inquiry.clone());
        menu = menu
            .answer(digit, label, |editor: &mut Editor, cx| editor.offer(inquiry, standard, cx));
    }
    let proposed = inquiry.clone();
    let menu = menu.deed('p', "Propose a new element from this line", |cx| {
        ask_then(proposed, cx, |inquiry, cx| propose(inquiry.reading.query(), inquiry, cx));
    });
    with_ways_out(menu, "Choose an element from the dictionary", inquiry)
}

fn offered_menu(
    item: &ItemReading,
    standard: &Standard,
    offers: Offers,
    inquiry: &Inquiry,
) -> Menu {
    let (name, element) = (&item.entry.name, &standard.name);
    let mut menu = match item.elements.as_slice() {
        [own] if own.name == *element && item.findings.is_empty() => {
            verdict(item).text(Role::Good, format!("{name} is {element}, and complies."))
        }
        [own] if own.name == *element => verdict(item),
        _ => Menu::new(format!("{name} as {element}")),
    };
    if let Some(caution) = item.caution() {
        menu = menu.text(Role::Warning, caution);
    }
    for (index, (how, applied)) in offers.into_iter().enumerate() {
        let (letter, label) = match how {
            Apply::CrossReference => ('x', "Cross-reference only"),
            Apply::Representation if index > 0 => ('r', "Representation only"),
            _ => ('a', "Apply the standard"),
        };
        let inquiry = inquiry.clone();
        menu = match applied {
            Ok(applied) => {
                let label = format!("{label:<22}{}", outcome(&applied));
                menu.answer(letter, label, move |editor: &mut Editor, cx| {
                    editor.take(&inquiry, applied, cx)
                })
            }
            Err(refusal) => menu.text(Role::Warning, format!("{label}: {refusal}")),
        };
    }
    let page = ElementPage(element.clone());
    menu.deed('s', format!("Show {element}, or propose a change to it"), |cx| page.open(cx))
}

/// The item as it would then read.
fn outcome(Applied { edit, reference }: &Applied) -> String {
    match edit {
        Some(_) => format!("{} {}", reference.name, reference.representation),
        None => "the line stays as it is".to_owned(),
    }
}

fn with_ways_out(menu: Menu, choose: &str, inquiry: &Inquiry) -> Menu {
    let (chosen, line) = (inquiry.clone(), inquiry.consultation.line);
    let document = &inquiry.consultation.document;
    let item = inquiry.reading.item.as_ref().map(|item| &item.entry);
    let about = format!("{}:{line} {}", document.name(), item.map_or("", |item| &item.name));
    let mut menu = menu.deed('c', choose, |cx| ask_then(chosen, cx, search)).deed(
        'm',
        "Send the administrator a note",
        |cx| dictionary::write_note(None, Some(about), cx),
    );
    let is_found_fault_with =
        inquiry.reading.item.as_ref().is_some_and(|item| !item.findings.is_empty());
    if let Some((place, item)) = document.place.clone().zip(item.filter(|_| is_found_fault_with)) {
        let item = item.name.clone();
        menu = menu.deed('w', "Waive it, as an administrator", |cx| {
            dictionary::waive(vec![place], Some(item), cx)
        });
    }
    match inquiry.is_walk {
        true => menu.answer('n', "Leave it, and go to the next", move |editor: &mut Editor, cx| {
            editor.validate_after(line, cx)
        }),
        false => menu,
    }
}
