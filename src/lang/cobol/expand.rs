//! Writing a program out with its members in place, inside the program's own margins.

use std::iter::Peekable;

use super::copy::{self, Inclusions};
use super::fit::{Draft, Fitter};
use super::format;
use super::lines::{Line, LineKind, Lines};
use super::token::{Kind, Token};
use crate::lang::{ExpandedLine, Expansion, Input};
use crate::model::Result;

pub fn expand(input: &Input) -> Result<Expansion> {
    let margins = format::margins(input);
    let mut tokens = Vec::new();
    let mut inclusions = copy::preprocess(input, margins, &mut tokens);
    if let Some((place, error)) = inclusions.errors.first() {
        let path = inclusions.member(place.inclusion).map_or(input.path, |member| &member.path);
        return Err(error.clone().at(format_args!("{}:{}", path.display(), place.line)));
    }
    let mut left = std::mem::take(&mut inclusions.left).into_iter();
    let mut text = Vec::with_capacity(tokens.len());
    for token in tokens {
        match token.kind {
            Kind::SystemMember => text.extend(left.next().into_iter().flatten()),
            _ => text.push(token),
        }
    }
    let lines = format::lines(input, margins);
    let mut writer = Writer {
        input,
        inclusions: &inclusions,
        fitter: Fitter(lines.ruler()),
        open: vec![OpenFile { inclusion: 0, file: 0, lines: lines.peekable(), current: None }],
        output: Vec::new(),
    };
    let shares_line = |one: &Token, next: &Token| {
        !next.is_spaced
            || !next.starts_line
                && (one.place.inclusion, one.place.line) == (next.place.inclusion, next.place.line)
    };
    text.chunk_by(shares_line).for_each(|tokens| writer.code(tokens));
    writer.leave_until(0);
    let members = inclusions.files.iter().map(|member| member.path.clone());
    Ok(Expansion {
        files: [input.path.to_owned()].into_iter().chain(members).collect(),
        lines: writer.output,
    })
}

struct OpenFile<'a> {
    inclusion: u32,
    file: usize,
    lines: Peekable<Lines<'a>>,
    current: Option<Line<'a>>,
}

struct Writer<'a> {
    input: &'a Input<'a>,
    inclusions: &'a Inclusions,
    /// The program's format at this point.
    fitter: Fitter,
    /// The program, then the members that are being written.
    open: Vec<OpenFile<'a>>,
    output: Vec<ExpandedLine>,
}

impl Writer<'_> {
    fn push(&mut self, line: u32, texts: Vec<String>) {
        let file = self.open.last().map_or(0, |open| open.file);
        self.output.extend(texts.into_iter().map(|text| ExpandedLine { text, file, line }));
    }

    fn leave_until(&mut self, depth: usize) {
        while self.open.len() > depth {
            self.pass_to(u32::MAX);
            self.open.pop();
        }
    }

    fn enter(&mut self, inclusion: u32) {
        if let Some(depth) = self.open.iter().position(|open| open.inclusion == inclusion) {
            return self.leave_until(depth + 1);
        }
        let inclusions = self.inclusions;
        let Some((included, member)) = inclusions.get(inclusion).zip(inclusions.member(inclusion))
        else {
            return;
        };
        self.enter(included.statement.inclusion);
        self.pass_to(included.statement.line);
        let lines = format::lines(&member.input(self.input.members), included.margins).peekable();
        self.open.push(OpenFile {
            inclusion,
            file: usize::from(included.file) + 1,
            lines,
            current: None,
        });
    }

    /// Writes the lines with no code that come before this one, and makes it the current one.
    fn pass_to(&mut self, number: u32) {
        while let Some(open) = self.open.last_mut()
            && let Some(line) = open.lines.next_if(|line| line.number <= number)
        {
            open.current = Some(line);
            let is_own = open.inclusion == 0;
            let is_alike = line.ruler.margins.columns == self.fitter.0.margins.columns;
            let texts = match line.kind {
                LineKind::Code | LineKind::Continuation | LineKind::Stray => continue,
                LineKind::Format(columns) if is_own => {
                    self.fitter.0.margins.columns = columns;
                    vec![line.text()]
                }
                LineKind::Format(_) => continue,
                _ if is_own => vec![line.text()],
                LineKind::Comment
                    if is_alike && line.left.ends_with(['*', '/']) && !line.left.contains('\t') =>
                {
                    vec![line.text()]
                }
                LineKind::Comment => {
                    self.fitter.comment(line.code.trim().trim_start_matches(['*', '>']))
                }
                LineKind::Blank => vec![String::new()],
                _ if is_alike => vec![line.text()],
                _ if line.left.ends_with(['D', 'd']) => self.fitter.comment(line.code),
                _ => vec![self.fitter.indicated(' ') + line.code.trim()],
            };
            self.push(line.number, texts);
        }
    }

    /// Writes tokens that stand on one line, with the blanks that they had between them.
    fn code(&mut self, tokens: &[Token]) {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
        self.enter(first.place.inclusion);
        self.pass_to(first.place.line);
        let Some(line) = self.open.last().and_then(|open| open.current) else { return };
        if first.kind == Kind::Stray {
            return self.push(line.number, vec![line.text()]);
        }
        let between = |start: u32, end: u32| {
            let index = |byte: u32| (byte as usize).checked_sub(line.code_start());
            line.code.get(index(start)?..index(end)?)
        };
        let mut code = " ".repeat(self.indent(&line, first));
        let mut end = None;
        for token in tokens {
            if let Some(end) = end.filter(|_| token.is_spaced) {
                let gap = between(end, token.place.start)
                    .filter(|gap| gap.bytes().all(|byte| byte == b' '));
                code.push_str(gap.filter(|gap| !gap.is_empty()).unwrap_or(" "));
            }
            code.push_str(&token.text);
            end = Some(token.place.end);
        }
        let rest = between(last.place.end, (line.code_start() + line.code.len()) as u32);
        code.push_str(
            rest.filter(|rest| rest.trim_ascii_start().starts_with("*>")).unwrap_or_default(),
        );
        let is_alike = line.ruler.margins.columns == self.fitter.0.margins.columns;
        let keeps_labels = is_alike
            && line.kind == LineKind::Code
            && line.ruler.width(line.left) == self.fitter.margin()
            && !line.left.contains('\t');
        let blank = " ".repeat(self.fitter.margin());
        let (left, right) = if keeps_labels { (line.left, line.right) } else { (&*blank, "") };
        self.push(line.number, self.fitter.fit(&Draft { left, code: &code, right }));
    }

    /// The blanks between the start of area A and a token.
    fn indent(&self, line: &Line, token: &Token) -> usize {
        let before =
            line.code.get(..(token.place.start as usize).saturating_sub(line.code_start()).min(80));
        let column = line.ruler.width(&[line.left, before.unwrap_or_default()].concat());
        let indent = column.saturating_sub(Fitter(line.ruler).margin());
        // A replacement may put an operator or a comment mark first, which area A would misread.
        if token.text.starts_with(['*', '$']) { indent.max(7) } else { indent }
    }
}
