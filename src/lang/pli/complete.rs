//! What is on a line that is still being typed, and making a whole declaration of it.

use super::clause;
use super::expression::Constants;
use super::factoring::indentation;
use super::keywords::{Keyword, starts_statement};
use super::lexer::{Class, Token, span_of, spell, split, tokens_and_comments};
use super::margins::Code;
use super::rewrite::{check_name, rename_in_column, retype};
use super::splice::{self, Splice};
use super::storage::IMPLIED;
use super::template::{MEMBER_LEVEL, Rendered};
use crate::lang::{Change, Input, LineContent};
use crate::model::{Entry, EntryKind, Error, Layout, Result};

/// A line's tokens, and their neighbours outside preprocessor statements.
#[derive(Default)]
struct Line {
    declare: Option<Token>,
    level: Option<Token>,
    /// From the name to the last attribute.
    body: Vec<Token>,
    separator: Option<Token>,
    /// It holds a comment or a preprocessor statement.
    has_other: bool,
    before: Option<Token>,
    after: Option<Token>,
}

impl Line {
    fn read(code: &str, number: u32) -> Self {
        let (mut line, mut is_directive) = (Self::default(), false);
        for token in tokens_and_comments(code) {
            let first = token.place.line;
            let is_code = token.class != Class::Comment && !is_directive && !token.is("%");
            is_directive = (is_directive || token.is("%")) && !token.is(";");
            if first <= number && (!is_code || first < number) {
                line.has_other |= first + token.text.matches('\n').count() as u32 >= number;
            }
            match first.cmp(&number) {
                _ if !is_code => {}
                std::cmp::Ordering::Less => line.before = Some(token),
                std::cmp::Ordering::Equal => line.body.push(token),
                std::cmp::Ordering::Greater => {
                    line.after = Some(token);
                    break;
                }
            }
        }
        line.separator = line.body.pop_if(|last| last.is_separator());
        line.declare = line.take_first(Token::is_declare);
        line.level = line.take_first(Token::is_number);
        line
    }

    fn take_first(&mut self, test: fn(&Token) -> bool) -> Option<Token> {
        self.body.first().is_some_and(test).then(|| self.body.remove(0))
    }

    /// The tokens of the name; `CST-NA` is a name to one who also writes COBOL.
    fn name(&self) -> &[Token] {
        let is_part = |token: &Token| token.is_word() || token.is_number() || token.is("-");
        let is_joined =
            |pair: &[Token]| pair[0].span.end == pair[1].span.start && is_part(&pair[1]);
        let length = self.body.windows(2).take_while(|pair| is_joined(pair)).count() + 1;
        self.body.get(..length).unwrap_or_default()
    }

    fn content(&self) -> LineContent {
        let is_begun = self.declare.is_some() || self.level.is_some();
        let Some(first) = self.body.first() else {
            let is_free = is_begun || (!self.has_other && self.separator.is_none());
            return if is_free { LineContent::Blank } else { LineContent::Other };
        };
        let is_type = |token: &Token| token.keyword().is_some_and(Keyword::is_representation);
        let is_several =
            split(&self.body, ",").nth(1).is_some() || self.body.iter().any(|it| it.is(";"));
        let next = self.body.get(self.name().len());
        let is_statement = starts_statement(&first.text)
            || next.is_some_and(|next| !is_type(next))
            || self.before.as_ref().is_some_and(|it| !it.is_separator() && !it.is_declare());
        if is_several || !first.is_word() {
            LineContent::Other
        } else if is_type(first) && next.is_some() && self.name().len() == 1 {
            LineContent::Blank
        } else if is_begun || !is_statement {
            LineContent::Partial(spell(self.name()))
        } else {
            LineContent::Other
        }
    }
}

pub fn line_content(input: &Input, layout: &Layout, number: u32) -> LineContent {
    let covers = |it: &Entry| it.member.is_none() && (it.line..=it.last_line).contains(&number);
    let here = || layout.entries.iter().enumerate().filter(|(_, entry)| covers(entry));
    let nearest = here().filter(|(_, entry)| entry.is_item).min_by_key(|(_, it)| number - it.line);
    let typed = || Line::read(&Code::of(input).text, number);
    match nearest {
        Some((index, entry)) if entry.written.ends_with(IMPLIED) => {
            let line = typed();
            let is_structure = line.level.as_ref().is_some_and(|it| it.text.parse() == Ok(1));
            match line.content() {
                _ if is_structure => LineContent::Other,
                LineContent::Other => LineContent::Item(index),
                content => content,
            }
        }
        Some((index, _)) => LineContent::Item(index),
        None if here().next().is_some() => LineContent::Other,
        None => {
            let line = typed();
            let is_file = |it: &Token| it.is_any(&["BUILTIN", "ENTRY", "FILE", "CONDITION"]);
            if line.body.iter().skip(1).any(is_file) { LineContent::Other } else { line.content() }
        }
    }
}

pub fn complete(input: &Input, layout: &Layout, number: u32, change: Change) -> Result<String> {
    let (Some(name), Some(declaration)) = (change.name, change.declaration) else {
        return Err(Error::invalid("completing a line takes both a name and a declaration"));
    };
    let (name, rendered) = (check_name(name)?, Rendered::read(declaration)?);
    let (code, text) = (Code::of(input), input.source.text());
    let line = Line::read(&code.text, number);
    let start = line_start(text, number).filter(|_| line.content() != LineContent::Other);
    let start = start.ok_or_else(|| {
        Error::invalid(format!("line {number} has no room for a declaration"))
            .hint("open an empty line, or type a level number and a name")
    })?;
    let completion = Completion { line: &line, code: &code, text, layout, number, start };
    let (splices, padding) = (completion.splices(name, &rendered), start > text.len());
    splice::apply(&(text.to_owned() + if padding { "\n" } else { "" }), code.ruler, splices)
}

/// The line after the last one counts too.
fn line_start(text: &str, number: u32) -> Option<usize> {
    let ends = text.match_indices('\n').map(|(end, _)| end + 1);
    let unended = (!text.is_empty() && !text.ends_with('\n')).then_some(text.len() + 1);
    [0].into_iter().chain(ends).chain(unended).nth((number as usize).checked_sub(1)?)
}

struct Completion<'a> {
    line: &'a Line,
    code: &'a Code,
    text: &'a str,
    layout: &'a Layout,
    number: u32,
    start: usize,
}

impl Completion<'_> {
    fn own_entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.layout.entries.iter().filter(|entry| entry.member.is_none())
    }

    /// The entry that ends nearest above; not one that LIKE brought, which shares its line.
    fn previous(&self) -> Option<&Entry> {
        let line = self.own_entries().rfind(|entry| entry.line < self.number)?.line;
        let on_line = || self.own_entries().filter(move |entry| entry.line == line);
        on_line().rfind(|entry| entry.is_item).or_else(|| on_line().next())
    }

    /// Whether the line goes on with the declaration above, even if a semicolon ended that.
    fn continues(&self) -> bool {
        let Line { declare: None, before: Some(before), level, .. } = self.line else {
            return false;
        };
        let is_member = |it: &Entry| it.level > 1 && it.last_line == before.place.line;
        let is_near = level.is_some() || before.place.line + 1 == self.number;
        !before.is(";") || (is_near && self.previous().is_some_and(is_member))
    }

    fn splices(&self, name: &str, rendered: &Rendered) -> Vec<Splice> {
        let Line { declare, level, body, separator, before, .. } = self.line;
        let continues = self.continues();
        let mut splices = Vec::new();
        if let Some(before) =
            before.as_ref().filter(|it| continues && !it.is(",") && !it.is_declare())
        {
            let start = if before.is(";") { before.span.start } else { before.span.end };
            splices.push((start..before.span.end, ",".into()));
        }
        let typed = level.as_ref().or(declare.as_ref());
        let (prefix, indent) =
            if typed.is_some() { Default::default() } else { self.prefix(continues) };
        let ending = if separator.is_some() { "" } else { self.ending(continues) };
        let whole = format!("{prefix}{name} {}{ending}", rendered.attributes);
        let names = clause::read(body, &Constants::default()).unwrap_or_default();
        let span = span_of(body);
        match (&names[..], typed) {
            ([declared], _)
                if self.line.content() != LineContent::Blank && !declared.own.is_empty() =>
            {
                splices.push((span.start..span.start, prefix));
                splices.push(rename_in_column(declared, name, &self.code.text));
                splices.extend(retype(declared, rendered, self.text, &self.code.text));
                splices.push((span.end..span.end, ending.into()));
            }
            _ if !body.is_empty() => {
                let is_flush = indentation(self.code, self.text, span.start).is_empty();
                splices.push((span, if is_flush { indent + &whole } else { whole }));
            }
            (_, Some(typed)) => {
                let end = typed.span.end;
                let blanks = self.code.text[end..].trim_start_matches(' ').starts_with('\n');
                let end = if blanks { self.code_span().end.max(end) } else { end };
                splices.push((typed.span.end..end, format!(" {whole}")));
            }
            (_, None) => {
                let span = self.code_span();
                let blanks = self.text.get(span.clone()).unwrap_or_default();
                let is_indent = (1..40).contains(&blanks.len());
                splices.push((span, if is_indent { blanks.to_owned() } else { indent } + &whole));
            }
        }
        splices
    }

    fn code_span(&self) -> std::ops::Range<usize> {
        let line = self.text.get(self.start..).and_then(|rest| rest.lines().next());
        let areas = self.code.ruler.areas(line.unwrap_or_default());
        let start = self.start + areas.left.len();
        start..start + areas.code.len()
    }

    /// The level number or DCL that the line lacks, and the indentation that goes with it.
    fn prefix(&self, continues: bool) -> (String, String) {
        let is_before_member = self.line.after.as_ref().is_some_and(Token::is_number);
        let next = self.own_entries().find(|it| it.line > self.number).filter(|_| is_before_member);
        let previous = self.previous().filter(|_| continues);
        let is_open =
            |entry: &Entry| entry.kind == EntryKind::Group || entry.written.ends_with(IMPLIED);
        let (level, model, deeper) = match (previous, next) {
            (Some(previous), _) if !is_open(previous) => (previous.level, Some(previous), ""),
            (_, Some(next)) => (next.level, Some(next), ""),
            (Some(previous), None) => (MEMBER_LEVEL.max(previous.level + 1), Some(previous), "  "),
            (None, None) if continues => (1, None, ""),
            (None, None) => return ("DCL ".into(), String::new()),
        };
        let model = model.map(|entry| Line::read(&self.code.text, entry.line)).unwrap_or_default();
        let first = model.level.as_ref().or(model.body.first());
        let indent = first.map(|it| indentation(self.code, self.text, it.span.start));
        let width = model.level.filter(|it| it.text.starts_with('0')).map_or(0, |it| it.text.len());
        let prefix = if level > 1 { format!("{level:0width$} ") } else { String::new() };
        (prefix, indent.unwrap_or_default() + deeper)
    }

    fn ending(&self, continues: bool) -> &'static str {
        let is_open = continues && self.line.before.as_ref().is_some_and(|it| it.is(","));
        // Members with no DCL that end in a comma leave the semicolon to the program.
        let is_fragment = self.layout.entries.first().is_some_and(|first| first.level > 1);
        match &self.line.after {
            Some(after) if after.is_separator() => "",
            Some(after) if after.is_number() => ",",
            Some(after) if is_open && !starts_statement(&after.text) => ",",
            None if is_open && is_fragment => ",",
            _ => ";",
        }
    }
}
