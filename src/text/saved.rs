//! A file's bytes as they were read, and other text written in their manner.

use std::hash::Hash;
use std::ops::Range;
use std::sync::Arc;

use similar::Algorithm;

use super::codec::{CR, Codec};
use super::framing::{Framing, Line, RECORD};
use super::{ebcdic, printable_line};
use crate::model::{Encoding, Error, Result};

#[derive(Debug, PartialEq)]
pub struct Saved {
    bytes: Vec<u8>,
    body: Range<usize>,
    encoding: Encoding,
    framing: Framing,
    pub text: Arc<String>,
}

impl Saved {
    pub fn decode(bytes: Vec<u8>, encoding: Encoding, mark: usize) -> Self {
        let codec = Codec::of(encoding);
        let (framing, body) = Framing::of(codec, &bytes, mark);
        let mut text = String::with_capacity(body.len() / codec.width());
        for line in framing.lines(codec, &bytes[body.clone()]) {
            codec.decode(line.content, &mut text);
            if framing == Framing::Records || !line.end.is_empty() {
                text.push('\n');
            }
        }
        Self { bytes, body, encoding, framing, text: Arc::new(text) }
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        if text == *self.text {
            return Ok(self.bytes.clone());
        }
        let stored: Vec<_> =
            self.framing.lines(self.codec(), &self.bytes[self.body.clone()]).collect();
        let old: Vec<_> = self.text.split_terminator('\n').collect();
        let new: Vec<_> = text.split_terminator('\n').collect();
        let usual_end = self.usual_end(&stored);
        let mut bytes = self.bytes[..self.body.start].to_vec();
        for (index, origin) in origins(&old, &new, shared_ends).into_iter().enumerate() {
            let at_line = |error: Error| error.at(format_args!("line {}", index + 1));
            let (start, is_last) = (bytes.len(), index + 1 == new.len());
            let was = origin.and_then(|origin| Some((*old.get(origin)?, *stored.get(origin)?)));
            let untouched = was.filter(|(text, _)| *text == new[index]).map(|(_, line)| line);
            match (untouched, was) {
                (Some(line), _) => bytes.extend_from_slice(line.content),
                (_, was) => {
                    let before = was.map_or(&[][..], |(_, line)| line.content);
                    self.encode_line(new[index], before, &mut bytes).map_err(at_line)?;
                }
            }
            let own_end = was.map(|(_, line)| line.end);
            match self.framing {
                Framing::Records if is_last && untouched.is_some() => {
                    bytes.extend_from_slice(own_end.unwrap_or_default());
                }
                Framing::Records => pad(&mut bytes, start).map_err(at_line)?,
                Framing::Lines { .. } if is_last && !text.ends_with('\n') => {}
                Framing::Lines { .. } => {
                    let end = own_end.filter(|end| !end.is_empty()).unwrap_or(&usual_end);
                    self.end_line(end, new[index].is_empty(), &mut bytes);
                }
            }
        }
        bytes.extend_from_slice(&self.bytes[self.body.end..]);
        Ok(bytes)
    }

    fn codec(&self) -> Codec {
        Codec::of(self.encoding)
    }

    fn usual_end(&self, lines: &[Line]) -> Vec<u8> {
        let Framing::Lines { usual } = self.framing else { return Vec::new() };
        let mut counts: Vec<(&[u8], usize)> = Vec::new();
        for Line { end, .. } in lines.iter().filter(|line| !line.end.is_empty()) {
            match counts.iter_mut().find(|(counted, _)| counted == end) {
                Some((_, count)) => *count += 1,
                None => counts.push((end, 1)),
            }
        }
        let commonest = counts.into_iter().rev().max_by_key(|(_, count)| *count);
        let mut only = Vec::new();
        self.codec().encode_unit(usual.into(), &mut only);
        commonest.map_or(only, |(end, _)| end.to_vec())
    }

    /// An empty line after a lone CR ends in CR too, or the two ends would read as one.
    fn end_line(&self, end: &[u8], is_empty: bool, bytes: &mut Vec<u8>) {
        let codec = self.codec();
        let follows_cr = codec.units(bytes).next_back() == Some(CR.into());
        if is_empty && follows_cr && end.len() < 3 * codec.width() {
            codec.encode_unit(CR.into(), bytes);
        } else {
            bytes.extend_from_slice(end);
        }
    }

    /// Characters that were there `before` keep their bytes: Shift-JIS spells some in two ways.
    pub fn encode_line(&self, line: &str, before: &[u8], bytes: &mut Vec<u8>) -> Result<()> {
        let codec = self.codec();
        let (old, spellings): (Vec<_>, Vec<_>) = codec.characters(before).unzip();
        let new: Vec<_> = line.chars().collect();
        for (character, origin) in new.iter().zip(origins(&old, &new, |_, _| 0)) {
            match origin.filter(|origin| old[*origin] == *character) {
                Some(origin) => bytes.extend_from_slice(spellings[origin]),
                None => codec.encode(*character, bytes).ok_or_else(|| self.lacks(*character))?,
            }
        }
        Ok(())
    }

    fn lacks(&self, character: char) -> Error {
        let (shown, code) = (character.to_string(), u32::from(character));
        let shown = printable_line(&shown);
        Error::refused(format!("'{shown}' (U+{code:04X}) cannot be written in {}", self.encoding))
            .hint("remove it, or put another character in its place")
    }
}

/// Fills or trims the blanks of the record that begins at `start`.
fn pad(bytes: &mut Vec<u8>, start: usize) -> Result<()> {
    let last = bytes[start..].iter().rposition(|byte| *byte != ebcdic::BLANK);
    if let Some(length) = last.map(|last| last + 1).filter(|length| *length > RECORD) {
        return Err(Error::refused(format!(
            "it has {length} characters, and a record of this file holds {RECORD}"
        ))
        .hint("take out some of its blanks, or split it in two"));
    }
    bytes.resize(start + RECORD, ebcdic::BLANK);
    Ok(())
}

/// For each of `new`, the index of the one in `old` that it is, or that it took the place of.
/// Where a stretch grew or shrank, `likeness` decides whether that was at its start or its end.
fn origins<T: Eq + Hash>(
    old: &[T],
    new: &[T],
    likeness: impl Fn(&T, &T) -> usize,
) -> Vec<Option<usize>> {
    let mut origins = vec![None; new.len()];
    for change in similar::capture_diff_slices(Algorithm::Myers, old, new) {
        let (from, to) = (change.old_range(), change.new_range());
        let paired = from.len().min(to.len());
        let pairs = |(from, to): (usize, usize)| (0..paired).map(move |at| (from + at, to + at));
        let score = |starts| pairs(starts).map(|(a, b)| likeness(&old[a], &new[b])).sum::<usize>();
        let (top, bottom) = ((from.start, to.start), (from.end - paired, to.end - paired));
        let starts = if top != bottom && score(bottom) > score(top) { bottom } else { top };
        pairs(starts).for_each(|(from, to)| origins[to] = Some(from));
    }
    origins
}

/// The bytes that two lines share at their starts and at their ends.
fn shared_ends(old: &&str, new: &&str) -> usize {
    let is_same = |(old, new): &(u8, u8)| old == new;
    old.bytes().zip(new.bytes()).take_while(is_same).count()
        + old.bytes().rev().zip(new.bytes().rev()).take_while(is_same).count()
}
