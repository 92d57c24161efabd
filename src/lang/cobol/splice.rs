//! Changing words in place, so that the rest of each line keeps its columns.

use std::ops::Range;

use super::fit::{Draft, Fitter, words};
use super::lines::{Line, LineKind, Lines, quote_after};
use crate::text::Edit;

/// New text for some bytes of the file. After a `\n` in it comes a whole line's indentation.
#[derive(Clone, Debug)]
pub struct Splice {
    pub bytes: Range<usize>,
    pub text: String,
}

impl Splice {
    pub fn new(bytes: Range<usize>, text: impl Into<String>) -> Self {
        Self { bytes, text: text.into() }
    }
}

/// One edit from the first line that a splice touches to the last. Splices must not overlap.
pub fn edit(lines: Lines, mut splices: Vec<Splice>) -> Edit {
    splices.sort_by_key(|splice| (splice.bytes.start, splice.bytes.end));
    let mut edit = Edit { lines: 1..1, replacement: Vec::new() };
    let mut rest = &splices[..];
    for line in lines {
        let end = line.code_start() + line.code.len();
        let here = &rest[..rest.partition_point(|splice| splice.bytes.start <= end)];
        if rest.is_empty() {
            break;
        } else if here.is_empty() && edit.lines.is_empty() {
            edit.lines = line.number + 1..line.number + 1;
            continue;
        }
        edit.lines.end = line.number + 1;
        if here.is_empty() || !matches!(line.kind, LineKind::Code | LineKind::Continuation) {
            edit.replacement.push(line.text());
        } else {
            edit.replacement.extend(spliced(&line, here));
        }
        rest = &rest[here.iter().take_while(|splice| splice.bytes.end <= end).count()..];
    }
    edit
}

fn spliced(line: &Line, splices: &[Splice]) -> Vec<String> {
    let (ruler, base) = (line.ruler, line.code_start());
    let (mut new, mut at) = (line.left.to_owned(), 0);
    let mut left = line.left.to_owned();
    for (index, splice) in splices.iter().enumerate() {
        let start = splice.bytes.start.saturating_sub(base).max(at);
        let end = splice.bytes.end.saturating_sub(base).clamp(start, line.code.len());
        new.push_str(&line.code[at..start]);
        if splice.bytes.start >= base {
            new.push_str(&splice.text);
        } else {
            // The word began on an earlier line, which has all of its new text.
            new.push_str(&" ".repeat(line.code.len() - line.code.trim_ascii_start().len()));
            if line.kind == LineKind::Continuation {
                left.pop();
                left.push(' ');
            }
        }
        at = end;
        let next = splices
            .get(index + 1)
            .map_or(line.code.len(), |next| next.bytes.start.saturating_sub(base));
        let following = line.code[at..].trim_start_matches(' ');
        let gap = line.code.len() - at - following.len();
        let is_picture = following.get(..3).is_some_and(|word| word.eq_ignore_ascii_case("PIC"));
        if new[left.len()..].trim_ascii().is_empty() {
            at = (at + gap).min(next.max(at));
        } else if (gap > 1 || gap == 1 && is_picture)
            && !following.is_empty()
            && at + gap <= next
            && at < 256
        {
            let column = ruler.width(&[line.left, &line.code[..at + gap]].concat());
            let used = ruler.width(new.rsplit('\n').next().unwrap_or_default());
            new.push_str(&" ".repeat(column.saturating_sub(used).max(1)));
            at += gap;
        }
    }
    new.push_str(&line.code[at..]);
    let code = &new[left.len()..];
    if code.trim_ascii().is_empty() {
        let has_label = !left.trim_ascii().is_empty() || !line.right.trim_ascii().is_empty();
        return if has_label {
            Fitter(ruler).fit(&Draft { left: &left, code: "", right: line.right })
        } else {
            Vec::new()
        };
    }
    match continued_literal(line).and_then(|literal| Some((code.strip_suffix(literal)?, literal))) {
        Some((before, literal)) => before_continued_literal(line, &left, before, literal),
        None => fit_all(Fitter(ruler), &left, code, line.right),
    }
}

/// Fits code in which a `\n` starts a further line.
pub fn fit_all(fitter: Fitter, left: &str, code: &str, right: &str) -> Vec<String> {
    let mut parts = code.split('\n');
    let mut lines = fitter.fit(&Draft { left, code: parts.next().unwrap_or_default(), right });
    for part in parts {
        let (left, code) = part.split_at_checked(fitter.margin()).unwrap_or(("", part));
        lines.extend(fitter.fit(&Draft { left, code, right: "" }));
    }
    lines
}

/// The literal that is still open at the end of the line.
fn continued_literal<'a>(line: &Line<'a>) -> Option<&'a str> {
    let (_, last) = words(line.code).pop()?;
    let is_open = !last.starts_with("*>") && last.bytes().fold(None, quote_after).is_some();
    is_open.then_some(last)
}

/// A continued literal runs to the margin, so it must stay in its column to keep its value.
fn before_continued_literal(line: &Line, left: &str, before: &str, literal: &str) -> Vec<String> {
    let (ruler, fitter) = (line.ruler, Fitter(line.ruler));
    let column = ruler.width(&[line.left, &line.code[..line.code.len() - literal.len()]].concat());
    let mut lines = fit_all(fitter, left, before.trim_ascii_end(), "");
    if lines.last().is_none_or(|last| ruler.width(last) >= column) {
        lines.push(String::new());
    }
    if let Some(last) = lines.last_mut() {
        last.push_str(&" ".repeat(column - ruler.width(last)));
        last.push_str(literal);
        last.push_str(line.right);
    }
    lines
}
