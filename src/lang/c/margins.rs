//! Headers from mainframes, whose lines may carry sequence numbers.

use std::borrow::Cow;

use crate::lang::Input;
use crate::model::{Columns, Error, Margins, Problem, Result};
use crate::text::{Edit, Ruler};

const NUMBERED: Columns = Columns { left: 1, right: Some(72) };

/// What stands between a file's margins, line for line. Places count bytes of this text.
pub struct Code<'a> {
    pub text: Cow<'a, str>,
    pub ruler: Ruler,
    /// The first line whose code runs past the right margin.
    pub cut_off: Option<Problem>,
    whole: &'a str,
}

impl<'a> Code<'a> {
    pub fn of(input: &Input<'a>) -> Self {
        let whole = input.source.text();
        let tab_width = input.settings.tab_width.map_or(Margins::default().tab_width, u8::from);
        let ruler = |columns| Ruler::new(Margins { columns, tab_width }, input.source.encoding());
        let is_numbered = || {
            let mut lines = whole.lines().filter(|line| !line.trim().is_empty());
            let is_number = |line| is_sequence_number(ruler(NUMBERED).areas(line).right);
            let first = lines.next().is_some_and(is_number);
            first
                && lines.all(|line| {
                    is_number(line) || ruler(NUMBERED).areas(line).right.trim().is_empty()
                })
        };
        let ruler = ruler(
            input
                .settings
                .margins
                .unwrap_or_else(|| if is_numbered() { NUMBERED } else { Columns::FREE }),
        );
        if ruler.margins.columns == Columns::FREE {
            return Self { text: whole.into(), ruler, cut_off: None, whole };
        }
        let lines: Vec<_> = whole.split('\n').map(|line| ruler.areas(line)).collect();
        let cut = lines.iter().position(|areas| areas.right.contains([';', '{', '}']));
        let cut_off = cut.zip(ruler.margins.columns.right).map(|(index, right)| {
            Problem::unreadable(
                index as u32 + 1,
                format!("the text after column {right} is cut off"),
            )
            .hint("break the line, or set wider margins for the file")
        });
        let code: Vec<_> = lines.iter().map(|areas| areas.code.trim_end()).collect();
        Self { text: code.join("\n").into(), ruler, cut_off, whole }
    }

    /// The whole file with `new` for its code. What stands outside the margins keeps its columns.
    pub fn restore(&self, new: String) -> Result<String> {
        let Cow::Owned(old) = &self.text else { return Ok(new) };
        let Edit { lines, replacement } = Edit::between(old, &new);
        let first = lines.start as usize - 1;
        let mut originals = self.whole.lines().zip(old.lines()).skip(first).take(lines.len());
        let fit = |code: &String| match originals.next() {
            Some((line, old)) if old == code => Ok(line.to_owned()),
            original => self.fit(original.map_or("", |(line, _)| line), code),
        };
        let replacement = replacement.iter().map(fit).collect::<Result<_>>()?;
        Ok(Edit { lines, replacement }.apply(self.whole))
    }

    /// A line with other code.
    pub fn fit(&self, original: &str, code: &str) -> Result<String> {
        let (areas, columns) = (self.ruler.areas(original), self.ruler.margins.columns);
        let pad = |line: &str, to: usize| {
            line.to_owned() + &" ".repeat(to.saturating_sub(self.ruler.width(line)))
        };
        let line = pad(areas.left, usize::from(columns.left) - 1) + code;
        match columns.right.map(usize::from) {
            Some(right) if self.ruler.width(&line) > right => Err(Error::refused(format!(
                "{} does not fit between the margins {columns}",
                code.trim()
            ))
            .hint("shorten the line, or set wider margins for the file")),
            Some(right) if !areas.right.is_empty() => Ok(pad(&line, right) + areas.right),
            _ => Ok(line),
        }
    }
}

fn is_sequence_number(text: &str) -> bool {
    let bytes = text.as_bytes();
    bytes.len() == 8
        && bytes.iter().all(u8::is_ascii_alphanumeric)
        && bytes[4..].iter().all(u8::is_ascii_digit)
}
