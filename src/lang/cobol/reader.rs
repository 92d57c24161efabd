//! Tokens to a layout: finding the data description entries among all else that a file holds.

use super::builder::{Builder, Fault, bad_level};
use super::clauses::{Clauses, Tokens};
use super::copy::{self, Inclusions};
use super::format;
use super::lines::{Line, LineKind};
use super::token::{Kind, Place, Token};
use super::words::{Keyword, is_one_of, is_reserved, starts_statement};
use crate::lang::{Input, include_problem};
use crate::model::{Entry, EntryKind, Error, Layout, Margins, Name, Problem};

pub fn read(input: &Input) -> Layout {
    let margins = format::margins(input);
    let text = input.source.text();
    let mut reader = Reader {
        text,
        builder: Builder::new(input.settings.dialect.unwrap_or_default(), text.len() / 48),
        part: Part::Data,
        is_program: false,
        labels: 0,
    };
    let mut sentence = Vec::with_capacity(16);
    let mut in_exec = false;
    let mut members = Vec::new();
    let inclusions = copy::preprocess(input, margins, |token, inclusions| match token.kind {
        _ if in_exec && token.kind != Kind::Period => in_exec = !token.is(Keyword::EndExec),
        Kind::Word if token.is(Keyword::Exec) && (sentence.is_empty() || token.starts_line) => {
            in_exec = true
        }
        Kind::Comma => {}
        Kind::Period | Kind::Stray | Kind::MissingMember | Kind::SystemMember => {
            in_exec = false;
            members.extend(inclusions.list.iter().skip(members.len()).map(|one| one.file));
            reader.sentence(&sentence, token.kind != Kind::Stray, &members);
            sentence.clear();
            reader.interruption(&token);
        }
        _ => sentence.push(token),
    });
    members.extend(inclusions.list.iter().skip(members.len()).map(|one| one.file));
    reader.sentence(&sentence, false, &members);
    reader.builder.close_from(1);
    let Reader { builder: Builder { entries, faults, .. }, is_program, .. } = reader;
    let problems = problems(faults, &inclusions, input, margins);
    let members = inclusions.files.iter().map(|member| member.path.clone()).collect();
    Layout { entries, problems, members, margins, is_program }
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
}

impl Reader<'_> {
    /// `members` gives each inclusion's file.
    fn sentence(&mut self, mut tokens: Tokens, has_period: bool, members: &[u16]) {
        while let [first, ..] = tokens {
            let mut length =
                (1..tokens.len()).find(|at| starts_entry(&tokens[*at..])).unwrap_or(tokens.len());
            match first.level().filter(|_| self.part != Part::Other) {
                Some(level) if self.part == Part::Data || looks_like_data(&tokens[..length]) => {
                    // Unnamed entries with no periods end one another.
                    let end = (1..length)
                        .find(|at| starts_unnamed_entry(&tokens[at - 1..]))
                        .unwrap_or(length);
                    let clauses = Clauses::parse(level, &tokens[..end]);
                    length = clauses.tokens.len();
                    self.entry(&clauses, has_period && length == tokens.len(), members);
                }
                _ => self.other(&tokens[..length]),
            }
            tokens = &tokens[length..];
        }
    }

    fn entry(&mut self, clauses: &Clauses, has_period: bool, members: &[u16]) {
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
        entry.member =
            (place.inclusion as usize).checked_sub(1).and_then(|at| members.get(at)).copied();
        let flaw = (!has_period).then(|| "it does not end with a period".to_owned());
        (self.part, self.labels) = (Part::Data, 0);
        self.builder.add(entry, clauses, place, flaw);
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
            _ if self.part == Part::Other => return,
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

const STRAY: &str = "the line starts left of area A, in a file that is in fixed format";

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

fn problems(
    faults: Vec<Fault>,
    inclusions: &Inclusions,
    input: &Input,
    margins: Margins,
) -> Vec<Problem> {
    let mut problems: Vec<Problem> = inclusions
        .errors
        .iter()
        .map(|(place, error)| inclusions.problem(*place, error.clone()))
        .collect();
    if faults.is_empty() {
        return problems;
    }
    let is_cut = |line: &Line| line.kind != LineKind::Comment && line.is_cut();
    let cut: Vec<Line> = format::lines(input, margins).filter(is_cut).collect();
    for Fault { place, name, message } in faults {
        let subject = if name.is_empty() { "this entry" } else { &name };
        let next_cut = cut.get(cut.partition_point(|line| line.number < place.line));
        let (why, hint) = match next_cut.filter(|line| {
            place.inclusion == 0
                && line.number <= place.last_line + u32::from(line.code.trim().is_empty())
        }) {
            Some(line) => (
                format!(
                    "its text is cut off by column {}, before '{}'",
                    line.ruler.margins.columns.right.unwrap_or_default(),
                    line.right.trim()
                ),
                "move the text left or onto the next line, or set the file's margins or tab width",
            ),
            None if message == STRAY => {
                (message, "indent it to column 8 or beyond, or set the file's margins to free")
            }
            None => {
                (message, "write it as a level, a name and clauses, as in 05 CUST-NAME PIC X(35).")
            }
        };
        let message = format!("cannot read {subject}: {why}");
        problems.push(match place.inclusion {
            0 => Problem {
                name: Some(name).filter(|name| !name.is_empty()),
                ..Problem::unreadable(place.line, message).hint(hint)
            },
            _ => inclusions.problem(place, Error::invalid(message).hint(hint)),
        });
    }
    problems.sort_by_key(|problem| problem.line);
    problems
}

impl Inclusions {
    /// A problem at this file's own include statement, which names the place in the member.
    fn problem(&self, place: Place, error: Error) -> Problem {
        let outermost =
            std::iter::successors(Some(place), |place| Some(self.get(place.inclusion)?.statement));
        let line = outermost.last().unwrap_or(place).line;
        include_problem(
            line,
            match self.member(place.inclusion) {
                Some(member) => error.at(format_args!("{}:{}", member.path.display(), place.line)),
                None => error,
            },
        )
    }
}
