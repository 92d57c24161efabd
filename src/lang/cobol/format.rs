//! Telling a file's format and tab width from its text, where no setting gives them.

use super::lines::{LineKind, Lines, has_indicator};
use super::words::{level_number, starts_statement};
use crate::lang::Input;
use crate::model::{Columns, Encoding, Margins};

/// How many lines of code are enough to tell the format.
const SAMPLE: usize = 12;

pub fn margins(input: &Input) -> Margins {
    let (text, encoding) = (input.source.text(), input.source.encoding());
    let set_width = input.settings.tab_width.map(u8::from);
    let columns = input.settings.margins.unwrap_or_else(|| columns(text, set_width.unwrap_or(8)));
    let tab_width = set_width.unwrap_or_else(|| tab_width(text, columns, encoding));
    Margins { columns, tab_width }
}

pub fn lines<'a>(input: &Input<'a>, margins: Margins) -> Lines<'a> {
    Lines::new(input.source.text(), margins, input.source.encoding())
}

/// Fixed, unless finished lines start in the sequence area. One such line among others that fit
/// is a slip, or is still being typed, unless it opens the file.
pub fn columns(text: &str, tab_width: u8) -> Columns {
    let head = &text[..text.floor_char_boundary(16 << 10)];
    let margins = Margins { columns: Columns::FIXED, tab_width };
    let (mut free, mut fixed, mut either, mut opens_free) = (0, 0, 0, false);
    for line in Lines::new(head, margins, Encoding::Utf8) {
        let code = line.code.trim_ascii();
        let is_first = free + either == 0;
        match line.kind {
            LineKind::Format(columns) if is_first => return columns,
            LineKind::Format(_) => break,
            LineKind::Comment if line.left.is_empty() && code.starts_with("*>") => {
                opens_free |= is_first;
                free += 1;
            }
            LineKind::Comment if line.left.is_empty() || code.starts_with(['>', '*']) => {}
            LineKind::Comment | LineKind::Continuation => fixed += 1,
            LineKind::Stray
                if code.contains('.') || !line.right.is_empty() || is_statement(code) =>
            {
                opens_free |= is_first && !is_half_typed(code);
                free += 1;
            }
            LineKind::Code => {
                fixed += usize::from(line.left.bytes().take(6).all(|byte| byte.is_ascii_digit()));
                either += 1;
            }
            _ => {}
        }
        if free + either >= SAMPLE && (free == 0 || free + either >= SAMPLE * 8) {
            break;
        }
    }
    let is_free = free > either.max(fixed.min(1)) || free > fixed && (opens_free || free > 1);
    if is_free { Columns::FREE } else { Columns::FIXED }
}

fn is_statement(code: &str) -> bool {
    code.split_once(' ').is_some_and(|(verb, _)| starts_statement(verb))
}

fn is_half_typed(code: &str) -> bool {
    let words: Vec<&str> = code.split_ascii_whitespace().take(3).collect();
    match words[..] {
        [_] => true,
        [level, _] => level_number(level).is_some_and(|level| level > 1),
        _ => false,
    }
}

/// The first usual width at which fewest lines leave the margins.
fn tab_width(text: &str, columns: Columns, encoding: Encoding) -> u8 {
    if !has_indicator(columns) || memchr::memchr(b'\t', text.as_bytes()).is_none() {
        return 8;
    }
    let misfits = |tab_width: &u8| {
        Lines::new(text, Margins { columns, tab_width: *tab_width }, encoding)
            .filter(|line| match line.kind {
                LineKind::Stray => true,
                LineKind::Code => line.is_cut(),
                // A tab that ends short of the indicator would hide the code in the margin.
                LineKind::Blank | LineKind::Directive => {
                    line.left.contains('\t') && !line.left.trim_ascii().is_empty()
                        || line.right.contains('.')
                }
                _ => false,
            })
            .count()
    };
    if misfits(&8) == 0 { 8 } else { [8, 4, 6, 3, 2].into_iter().min_by_key(misfits).unwrap_or(8) }
}
