//! Changing a line so that what stands beyond the right margin, as in columns 73-80, stays there.

use std::ops::Range;

use crate::model::{Error, Result};
use crate::text::Ruler;

/// The line with `text` in the place of `range`. Blanks before the margin give and take the room.
pub fn splice(ruler: &Ruler, line: &str, range: Range<usize>, text: &str) -> Result<String> {
    let (body, tail) = cut(ruler, line);
    let plain = || [&line[..range.start], text, &line[range.end..]].concat();
    if tail.is_empty() || range.end > body.len() || range.start == body.len() {
        return Ok(plain());
    }
    let body = [&body[..range.start], text, &body[range.end..]].concat();
    match rejoin(ruler, &body, tail) {
        Err(_) if tail.trim().is_empty() => Ok(plain()),
        joined => joined,
    }
}

/// All up to the right margin, and all beyond it.
pub fn cut<'a>(ruler: &Ruler, line: &'a str) -> (&'a str, &'a str) {
    line.split_at(line.len() - ruler.areas(line).right.len())
}

/// Puts `tail` beyond the margin of `body`.
pub fn rejoin(ruler: &Ruler, body: &str, tail: &str) -> Result<String> {
    let Some(margin) = ruler.margins.columns.right.filter(|_| !tail.is_empty()) else {
        return Ok(body.to_owned());
    };
    let (kept, over) = cut(ruler, body);
    if !over.trim().is_empty() {
        return Err(Error::refused(format!("that would push code past column {margin}"))
            .hint("break the line, or delete something first"));
    }
    Ok([kept, &" ".repeat(usize::from(margin).saturating_sub(ruler.width(kept))), tail].concat())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Columns, Encoding, Margins};

    #[test]
    fn the_tail_keeps_its_columns() {
        let margins = Margins { columns: Columns { left: 1, right: Some(8) }, tab_width: 4 };
        let check = |line, range, text, expected: Option<&str>| {
            let spliced = splice(&Ruler::new(margins, Encoding::Utf8), line, range, text);
            assert_eq!(spliced.ok().as_deref(), expected);
        };
        check("AB      0010", 1..1, "é", Some("AéB     0010"));
        check("AB      0010", 0..1, "", Some("B       0010"));
        check("A\tB   0010", 1..1, "X", Some("AX\tB   0010"));
        check("ABCDEFGH0010", 1..1, "X", None);
        check("ABCDEFGH    ", 1..1, "X", Some("AXBCDEFGH    "));
        check("AB      0010", 9..10, "9", Some("AB      0910"));
        check("AB", 2..2, " ", Some("AB "));
    }
}
