//! Where the lines of a file's bytes begin and end.

use std::ops::Range;

use super::codec::{CR, Codec};
use super::ebcdic;

/// The bytes of a card image.
pub const RECORD: usize = 80;

const END_OF_FILE: u8 = 0x1a;
/// What a translation to EBCDIC makes of `END_OF_FILE`.
const EBCDIC_END_OF_FILE: u8 = 0x3f;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// `usual` always ends a line. The codec's other breaks do so outside literals.
    Lines {
        usual: u8,
    },
    Records,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub content: &'a [u8],
    /// Its line end, or a record's padding.
    pub end: &'a [u8],
}

impl Framing {
    /// The framing of a file, and its body: what lies between its mark and a final 0x1A.
    pub fn of(codec: Codec, bytes: &[u8], mark: usize) -> (Self, Range<usize>) {
        let end = mark + length_before_trailer(codec, &bytes[mark..]);
        let body = &bytes[mark..end];
        if matches!(codec, Codec::Ebcdic(_)) && is_records(codec, body) {
            let is_whole = bytes.len().is_multiple_of(RECORD);
            return (Self::Records, 0..if is_whole { bytes.len() } else { end });
        }
        let count = |unit: &u8| match codec.width() {
            1 => memchr::memchr_iter(*unit, body).count(),
            _ => codec.units(body).filter(|found| *found == u16::from(*unit)).count(),
        };
        // The CR of a CRLF is not counted for itself.
        let [first, second, _] = codec.breaks();
        let feed = if first != second && count(&second) > count(&first) { second } else { first };
        let usual = if count(&CR) > 2 * count(&feed) { CR } else { feed };
        (Self::Lines { usual }, mark..end)
    }

    pub fn lines(self, codec: Codec, mut body: &[u8]) -> impl Iterator<Item = Line<'_>> {
        std::iter::from_fn(move || {
            let end = match self {
                _ if body.is_empty() => return None,
                Self::Lines { usual } => first_line_end(codec, usual, body),
                Self::Records => {
                    let record = &body[..body.len().min(RECORD)];
                    let last = record.iter().rposition(|byte| *byte != ebcdic::BLANK);
                    last.map_or(0, |last| last + 1)..record.len()
                }
            };
            let (content, end) = body.split_off(..end.end)?.split_at(end.start);
            Some(Line { content, end })
        })
    }
}

/// The trailer is a run of 0x1A, with the line end that a later editor may have put after it. In
/// UTF-16 it also takes an odd last byte.
fn length_before_trailer(codec: Codec, bytes: &[u8]) -> usize {
    let is_ebcdic = matches!(codec, Codec::Ebcdic(_));
    let is_break = |unit: &u16| codec.breaks().map(u16::from).contains(unit);
    let is_mark = |unit: &u16| {
        *unit == u16::from(END_OF_FILE) || (is_ebcdic && *unit == u16::from(EBCDIC_END_OF_FILE))
    };
    let backwards = || codec.units(bytes).rev();
    let breaks = backwards().take(2).take_while(is_break).count();
    let trailer = match backwards().skip(breaks).take_while(is_mark).count() {
        0 => 0,
        marks => marks + breaks,
    };
    (backwards().len() - trailer) * codec.width()
}

/// Records have no line ends, though a literal or a comment may hold such a byte.
fn is_records(codec: Codec, body: &[u8]) -> bool {
    let is_break = |byte: &u8| codec.breaks().contains(byte);
    let breaks_outside_literals = |record: &[u8]| {
        let stretches = record.split(|byte| codec.is_quote((*byte).into()));
        stretches.step_by(2).flatten().filter(|byte| is_break(byte)).count()
    };
    let breaks: usize = body.chunks(RECORD).map(breaks_outside_literals).sum();
    match body.last() {
        None => false,
        Some(last) if is_break(last) => false,
        _ if body.len().is_multiple_of(RECORD) => breaks * 2 * RECORD < body.len(),
        // A transfer can drop the last record's padding.
        _ => breaks == 0 && body.len() > 2 * RECORD,
    }
}

/// It is empty, and at the end of `body`, when the last line has none.
fn first_line_end(codec: Codec, usual: u8, body: &[u8]) -> Range<usize> {
    let width = codec.width();
    let (mut from, mut open_quote) = (0, None);
    while let Some(at) = next_break(codec, body, from) {
        let unit = |ahead: usize| codec.byte_at(body, at + ahead * width);
        let is_feed =
            |ahead| unit(ahead).is_some_and(|it| it != CR && codec.breaks().contains(&it));
        if unit(0) == Some(CR) && is_feed(1) {
            return at..at + 2 * width;
        }
        // CRLF that was converted to CRLF once more.
        if unit(0) == Some(CR) && unit(1) == Some(CR) && is_feed(2) {
            return at..at + 3 * width;
        }
        if unit(0) == Some(usual) {
            return at..at + width;
        }
        open_quote = quote_after(codec, open_quote, &body[from..at]);
        from = at + width;
        if open_quote.is_none() || !closes_soon(codec, usual, open_quote, &body[from..]) {
            return at..from;
        }
    }
    body.len()..body.len()
}

fn next_break(codec: Codec, body: &[u8], from: usize) -> Option<usize> {
    let ([first, second, third], rest) = (codec.breaks(), &body[from..]);
    let found = match codec.width() {
        1 => memchr::memchr3(first, second, third, rest)?,
        width => {
            width
                * codec
                    .units(rest)
                    .position(|it| it == u16::from(first) || it == u16::from(third))?
        }
    };
    Some(from + found)
}

/// The quote that is open at the end of `bytes`.
fn quote_after(codec: Codec, open: Option<u16>, bytes: &[u8]) -> Option<u16> {
    codec.units(bytes).fold(open, |open, unit| match open {
        None => codec.is_quote(unit).then_some(unit),
        Some(quote) => open.filter(|_| unit != quote),
    })
}

/// Whether the rest of the line closes the literal and leaves none open, which it does not when
/// the quote was an apostrophe in a comment.
fn closes_soon(codec: Codec, usual: u8, open: Option<u16>, rest: &[u8]) -> bool {
    let line = codec.units(rest).take(RECORD).take_while(|unit| *unit != u16::from(usual)).count();
    quote_after(codec, open, &rest[..line * codec.width()]).is_none()
}
