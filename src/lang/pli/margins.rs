//! Which columns hold code.

use super::keywords::starts_statement;
use crate::lang::Input;
use crate::model::{Columns, Encoding, Margins, ReadSettings};
use crate::text::Ruler;

/// The compiler's default.
pub const USUAL: Columns = Columns { left: 2, right: Some(72) };

/// A file with blanks for all that is outside its margins, so that byte offsets are the file's.
pub struct Code {
    pub text: String,
    pub ruler: Ruler,
    /// The lines on which code runs over the right margin, in order.
    pub cut_lines: Vec<u32>,
}

impl Code {
    pub fn of(input: &Input) -> Self {
        Self::new(input.source.text(), input.settings, input.source.encoding())
    }

    pub fn new(source: &str, settings: &ReadSettings, encoding: Encoding) -> Self {
        let mut margins = Margins::default();
        margins.tab_width = settings.tab_width.map_or(margins.tab_width, Into::into);
        let found = || stated(source).unwrap_or_else(|| infer(source, margins, encoding));
        margins.columns = settings.margins.unwrap_or_else(found);
        let ruler = Ruler::new(margins, encoding);
        let (mut text, mut cut_lines) = (String::with_capacity(source.len() + 1), Vec::new());
        let blank = |text: &mut String, part: &str| text.extend((0..part.len()).map(|_| ' '));
        for (line, number) in source.split_terminator('\n').zip(1..) {
            let areas = ruler.areas(line);
            if is_process(line) {
                blank(&mut text, line);
            } else {
                blank(&mut text, areas.left);
                text.push_str(areas.code);
                blank(&mut text, areas.right);
                if is_cut(areas.code, areas.right) {
                    cut_lines.push(number);
                }
            }
            text.push('\n');
        }
        Self { text, ruler, cut_lines }
    }
}

/// A line of compiler options, which starts in column 1 whatever the margins are.
pub fn is_process(line: &str) -> bool {
    let word = line.strip_prefix(['*', '%']).and_then(|rest| rest.trim_start().get(..7));
    word.is_some_and(|word| word.eq_ignore_ascii_case("PROCESS"))
}

/// The `MARGINS(2,72)` of a `*PROCESS` line.
fn stated(source: &str) -> Option<Columns> {
    source.lines().take_while(|line| is_process(line)).find_map(|line| {
        let line = line.to_ascii_uppercase();
        let (_, rest) = line.split_once("MARGINS(").or_else(|| line.split_once("MAR("))?;
        let mut numbers = rest.split([',', ')']);
        format!("{}-{}", numbers.next()?, numbers.next()?).parse().ok()
    })
}

fn infer(source: &str, margins: Margins, encoding: Encoding) -> Columns {
    let ruler = Ruler::new(Margins { columns: USUAL, ..margins }, encoding);
    let (mut numbered, mut long, mut controls, mut flush) = (0, 0, 0, 0);
    let mut leading_digits = None;
    for line in source.lines().map(str::trim_end).filter(|line| !line.is_empty()) {
        if is_process(line) {
            continue;
        }
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        leading_digits = Some(digits.min(leading_digits.unwrap_or(8)));
        if has_carriage_control(line) {
            controls += 1;
        } else if !line.starts_with(' ') {
            flush += 1;
        }
        let areas = ruler.areas(line);
        if is_sequence_field(areas.code, areas.right) {
            numbered += 1;
        } else if !areas.right.is_empty() {
            long += 1;
        }
    }
    let left = match leading_digits {
        Some(digits @ 5..) => digits as u16 + 1,
        _ if flush == 0 || controls > flush => 2,
        _ => 1,
    };
    let is_card = if numbered > 0 { numbered >= long } else { long == 0 && left == 2 };
    Columns { left, right: USUAL.right.filter(|_| is_card) }
}

/// A printer's control character in column 1, as opposed to a level number there.
fn has_carriage_control(line: &str) -> bool {
    let Some(rest) = line.strip_prefix(['0', '1', '-', '+']) else { return false };
    let word = rest.trim_start().split(|next: char| !next.is_alphanumeric() && next != '_').next();
    let is_name = word.is_some_and(|word| word.starts_with(char::is_alphabetic))
        && !word.is_some_and(starts_statement)
        && !rest.contains(['=', ':']);
    let is_level =
        rest.starts_with(|next: char| next.is_ascii_digit()) || (line.starts_with("1 ") && is_name);
    !is_level
}

fn is_sequence_field(code: &str, right: &str) -> bool {
    let length = right.chars().count();
    let digits = right.bytes().rev().take_while(u8::is_ascii_digit).count();
    let is_tag = length == 8 && code.ends_with(' ') && !right.contains(' ');
    length <= 8 && !right.contains([';', ',', '(', ')', '/', '\'']) && (digits >= 4 || is_tag)
}

fn is_cut(code: &str, right: &str) -> bool {
    let before_comment = right.split("/*").next().unwrap_or_default();
    let is_in_comment = || code.rfind("/*") > code.rfind("*/");
    before_comment.contains([';', ',', '(', ')', '\'']) && !is_in_comment()
}
