//! Tokens to a layout: finding the data description entries among all else that a file holds.

use super::branches::Branches;
use super::builder::{Builder, Fault, bad_level};
use super::clauses::{Clauses, Tokens};
use super::copy::{self, Consumer, Inclusions};
use super::format;
use super::lines::Line;
use super::problems::{STRAY, problems};
use super::repeats::{ItemLine, Repeats};
use super::token::{Kind, Token};
use super::words::{Keyword, is_one_of, is_reserved, starts_statement};
use crate::lang::Input;
use crate::model::{Entry, EntryKind, Layout, Name, limits};

/// Text with no periods is read in parts of this many tokens, so that it cannot fill the memory.
const LONGEST_SENTENCE: usize = 1 << 20;

pub fn read(input: &Input) -> Layout {
    let margins = format::margins(input);
    let (text, dialect) = (input.source.text(), input.settings.dialect.unwrap_or_default());
    let reader = Reader {
        text,
        builder: Builder::new(dialect, text.len() / 48),
        part: Part::Data,
        is_program: false,
        labels: 0,
        branches: Branches::default(),
        full_at: None,
        repeats: Repeats::new(dialect),
    };
    let mut sentences = Sentences { reader, tokens: Vec::with_capacity(16), in_exec: false };
    let inclusions = copy::preprocess(input, margins, &mut sentences);
    let Sentences { mut reader, tokens: sentence, .. } = sentences;
    reader.sentence(&sentence, false, &inclusions);
    if let Some(line) = reader.full_at {
        return Layout { margins, ..Layout::too_large(line) };
    }
    reader.builder.close_from(1);
    let Reader { builder: Builder { entries, faults, .. }, is_program, .. } = reader;
    let problems = problems(faults, &inclusions, input, margins);
    let members = inclusions.files.iter().map(|member| member.path.clone()).collect();
    Layout { entries, problems, members, margins, is_program }
}

/// Gathers tokens up to each period.
struct Sentences<'a> {
    reader: Reader<'a>,
    tokens: Vec<Token<'a>>,
    in_exec: bool,
}

impl<'a> Consumer<'a> for Sentences<'a> {
    #[inline]
    fn token(&mut self, token: Token<'a>, inclusions: &Inclusions) {
        let Self { reader, tokens: sentence, in_exec } = self;
        match token.kind {
            _ if reader.full_at.is_some() => {}
            _ if *in_exec && token.kind != Kind::Period => *in_exec = !token.is(Keyword::EndExec),
            Kind::Word if token.is(Keyword::Exec) && (sentence.is_empty() || token.starts_line) => {
                *in_exec = true;
            }
            Kind::Comma => {}
            Kind::Period | Kind::Stray | Kind::MissingMember | Kind::SystemMember => {
                *in_exec = false;
                reader.sentence(sentence, token.kind != Kind::Stray, inclusions);
                sentence.clear();
                if reader.has_room(std::slice::from_ref(&token), inclusions) {
                    reader.interruption(&token);
                }
            }
            _ => {
                if sentence.len() == LONGEST_SENTENCE {
                    reader.sentence(&std::mem::take(sentence), false, inclusions);
                }
                sentence.push(token);
            }
        }
    }

    fn takes_line(&mut self, line: &Line<'a>) -> bool {
        let Reader { text, builder, part, labels, branches, repeats, .. } = &mut self.reader;
        let has_room = builder.entries.len() + builder.faults.len() < limits::ENTRIES;
        let Some(item) = ItemLine::of(line).filter(|_| *part == Part::Data && has_room) else {
            return false;
        };
        let Some(model) = repeats.model_for(item) else { return false };
        *labels = 0;
        if branches.passes_one(item.place, text, item.level) {
            builder.lose_track();
        }
        builder.repeat(model, &item)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Data,
    /// Statements in a copybook, which data may follow.
    Statements,
    /// A division or section that describes no storage.
    Other,
}

struct Reader<'a> {
    text: &'a str,
    builder: Builder,
    part: Part,
    is_program: bool,
    /// How many of the last faults are lone words, and so paragraph names if a statement follows.
    labels: usize,
    branches: Branches,
    /// The line on which the limit on entries was passed.
    full_at: Option<u32>,
    repeats: Repeats<'a>,
}

impl Reader<'_> {
    /// Where periods are missing, a sentence holds several entries.
    fn sentence(&mut self, mut tokens: Tokens, has_period: bool, inclusions: &Inclusions) {
        while !tokens.is_empty() {
            let starts = |at: &usize| {
                starts_entry(&tokens[*at..]) || starts_unnamed_entry(&tokens[at - 1..])
            };
            let mut part;
            (part, tokens) =
                tokens.split_at((1..tokens.len()).find(starts).unwrap_or(tokens.len()));
            while let Some(level) = part.first().and_then(Token::level)
                && self.has_room(part, inclusions)
                && (self.part == Part::Data
                    || self.part == Part::Statements && looks_like_data(part))
            {
                let clauses = Clauses::parse(level, part);
                part = &part[clauses.tokens.len()..];
                self.entry(
                    &clauses,
                    has_period && part.is_empty() && tokens.is_empty(),
                    inclusions,
                );
            }
            if self.has_room(part, inclusions) {
                self.other(part);
            }
        }
    }

    fn has_room(&mut self, next: Tokens, inclusions: &Inclusions) -> bool {
        if self.builder.entries.len() + self.builder.faults.len() > limits::ENTRIES {
            let line = next.first().map(|token| inclusions.own_line(token.place));
            self.full_at = self.full_at.or(line);
        }
        self.full_at.is_none()
    }

    fn entry(&mut self, clauses: &Clauses, has_period: bool, inclusions: &Inclusions) {
        let [first, ..] = clauses.tokens else { return };
        let place =
            clauses.tokens.last().map_or(first.place, |last| first.place.through(last.place));
        let name = clauses.name.map_or("", |name| match name.place.inclusion {
            0 if name.is_replaced && name.place.start >= first.place.end => self
                .text
                .get(name.place.bytes())
                .filter(|name| !name.contains([' ', '\n']))
                .unwrap_or(&name.text),
            _ => &name.text,
        });
        let is_filler = clauses.name.is_none_or(|name| name.is(Keyword::Filler));
        let kind = if is_filler { EntryKind::Filler } else { EntryKind::Field };
        let mut entry = Entry::new(name, kind, clauses.level, place.line);
        entry.last_line = place.last_line;
        entry.member = inclusions.get(place.inclusion).map(|inclusion| inclusion.file);
        let flaw = (!has_period).then(|| "it does not end with a period".to_owned());
        (self.part, self.labels) = (Part::Data, 0);
        let text = inclusions.member(place.inclusion).map_or(self.text, |it| it.source.text());
        if self.branches.passes_one(place, text, clauses.level) {
            self.builder.lose_track();
        }
        self.builder.add(entry, clauses, place, flaw);
        if let Some(model) = self.builder.last_as_model(clauses, place) {
            self.repeats.consider(model, clauses, place);
        }
    }

    fn other(&mut self, tokens: Tokens) {
        let [first, rest @ ..] = tokens else { return };
        let is = |names: &[&str]| is_one_of(&first.text, names);
        let is_statement = |token: &Token| token.starts_line && starts_statement(&token.text);
        let part = match rest.first().and_then(|second| second.keyword) {
            _ if is(&["PROGRAM-ID", "FUNCTION-ID", "CLASS-ID"]) => {
                self.is_program = true;
                Part::Other
            }
            Some(Keyword::Division) if is(&["DATA"]) => Part::Data,
            Some(Keyword::Division) => Part::Other,
            Some(Keyword::Section)
                if is(&["FILE", "WORKING-STORAGE", "LOCAL-STORAGE", "LINKAGE"]) =>
            {
                Part::Data
            }
            Some(Keyword::Section) if is(&["SCREEN", "REPORT", "COMMUNICATION"]) => Part::Other,
            _ if is(&["SPECIAL-NAMES"]) => Part::Other,
            _ if self.part == Part::Other => return self.builder.symbols.read(tokens),
            _ if first.is(Keyword::FileDescription) => Part::Data,
            Some(Keyword::Section) => Part::Statements,
            _ if !self.is_program
                && (starts_statement(&first.text) && !rest.is_empty()
                    || is(&["EXIT", "GOBACK", "CONTINUE"])
                    || rest.iter().any(is_statement)) =>
            {
                let faults = &mut self.builder.faults;
                faults.truncate(faults.len().saturating_sub(self.labels));
                Part::Statements
            }
            _ if self.part == Part::Statements => return,
            _ => return self.not_an_entry(first, rest),
        };
        self.builder.close_from(1);
        (self.part, self.labels) = (part, 0);
    }

    fn not_an_entry(&mut self, first: &Token, rest: Tokens) {
        let word = &first.text[..first.text.floor_char_boundary(40)];
        let place = rest.last().map_or(first.place, |last| first.place.through(last.place));
        let is_number = word.bytes().all(|byte| byte.is_ascii_digit());
        let (name, message) = match rest.first().filter(|_| is_number) {
            Some(name) => (Name::from(&*name.text), bad_level(word)),
            None => (Name::default(), format!("'{word}' stands where a level number should be")),
        };
        if rest.iter().any(|token| token.is(Keyword::Picture)) {
            self.builder.lose_track();
        }
        self.labels = if rest.is_empty() { self.labels + 1 } else { 0 };
        self.builder.faults.push(Fault { place, name, message });
    }

    fn interruption(&mut self, token: &Token) {
        match token.kind {
            _ if self.part != Part::Data => {}
            Kind::MissingMember => self.builder.lose_track(),
            // The compiler's members start with a level 01, unless they are copied into one.
            Kind::SystemMember if self.builder.awaits_items() => self.builder.lose_track(),
            Kind::Stray => {
                let mut words = token.text.split([' ', '\t', '.']).filter(|word| !word.is_empty());
                let has_level = words.next().is_some_and(|word| word.parse::<u8>().is_ok());
                let name = words.next().filter(|_| has_level).unwrap_or_default().into();
                if has_level {
                    self.builder.lose_track();
                }
                self.labels = 0;
                self.builder.faults.push(Fault { place: token.place, name, message: STRAY.into() });
            }
            _ => {}
        }
    }
}

/// Whether a line starts with a level number and a name, so that what came before lacks a period.
fn starts_entry(tokens: Tokens) -> bool {
    let [level, name, rest @ ..] = tokens else { return false };
    level.starts_line
        && level.level().is_some()
        && !name.starts_line
        && (name.is(Keyword::Filler)
            || name.is_name()
                && (!is_reserved(&name.text)
                    || rest.first().is_some_and(|next| next.is(Keyword::Picture))
                        && !name.spells("TIMES")
                        && name.keyword.is_none()))
}

/// Given the tokens from the one before the level number on.
fn starts_unnamed_entry(tokens: Tokens) -> bool {
    let [before, level, clause, ..] = tokens else { return false };
    level.starts_line
        && level.level().is_some()
        && clause.is(Keyword::Picture)
        && before.keyword.is_none()
        && !before.spells("TO")
}

/// Among statements, a number may start a line or name a paragraph.
fn looks_like_data(tokens: Tokens) -> bool {
    let is_clause = |token: &Token| {
        matches!(
            token.keyword,
            Some(
                Keyword::Picture
                    | Keyword::Value
                    | Keyword::Occurs
                    | Keyword::Redefines
                    | Keyword::Usage
            )
        )
    };
    tokens.iter().take(3).any(is_clause)
        || matches!(tokens, [level, name] if level.text.starts_with('0') && name.is_name() && name.keyword.is_none())
}
