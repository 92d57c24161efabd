//! Changing code while the sequence columns keep their places and nothing crosses the margin.

use std::ops::Range;

use super::lexer::{Class, tokens_and_comments};
use crate::model::{Error, Result};
use crate::text::Ruler;

/// New text for some bytes of one line's code. It may hold line ends.
pub type Splice = (Range<usize>, String);

/// A line on its way out: its code, and what stands outside the margins.
pub struct Card<'a> {
    pub left: &'a str,
    pub code: String,
    pub right: &'a str,
    /// The line as it was, if it can stay so.
    pub kept: Option<&'a str>,
}

pub fn apply(text: &str, ruler: Ruler, mut splices: Vec<Splice>) -> Result<String> {
    splices.sort_by_key(|(span, _)| (span.start, span.end));
    let (mut splices, mut cards, mut start) = (splices.into_iter().peekable(), Vec::new(), 0);
    for line in text.split('\n') {
        let areas = ruler.areas(line);
        let (mut at, end) = (start + areas.left.len(), start + line.len() - areas.right.len());
        let (mut code, mut kept) = (String::new(), Some(line));
        while let Some((span, new)) = splices.next_if(|(span, _)| span.start <= start + line.len())
        {
            code = code + &text[at..span.start.clamp(at, end)] + &new;
            (at, kept) = (span.end.clamp(at, end), None);
        }
        code.push_str(&text[at..end]);
        start += line.len() + 1;
        if kept.is_none() && code.trim().is_empty() && areas.right.trim().is_empty() {
            continue;
        }
        let (mut left, mut right) = (areas.left, areas.right);
        for code in code.split('\n') {
            cards.push(Card { left, code: code.into(), right, kept });
            (left, right) = ("", "");
        }
    }
    Ok(punch(&cards, ruler)?.concat().join("\n"))
}

/// The lines that each card becomes.
pub fn punch(cards: &[Card], ruler: Ruler) -> Result<Vec<Vec<String>>> {
    let code = cards.iter().map(|card| card.code.as_str()).collect::<Vec<_>>().join("\n");
    let unbreakable: Vec<_> = tokens_and_comments(&code)
        .filter(|token| token.class == Class::Literal || token.text.starts_with("//"))
        .map(|token| token.span)
        .collect();
    let mut start = 0;
    let lines = cards.iter().map(|card| {
        let first = start;
        start += card.code.len() + 1;
        let is_fixed = |index: usize| {
            let next = unbreakable.partition_point(|span| span.end <= first + index);
            unbreakable.get(next).is_some_and(|span| span.start <= first + index)
        };
        card.kept.map_or_else(|| fit(card, ruler, is_fixed), |line| Ok(vec![line.to_owned()]))
    });
    lines.collect()
}

/// Words, each with the blanks before it. A literal is part of one word.
fn words(code: &str, is_fixed: impl Fn(usize) -> bool) -> Vec<(String, String)> {
    let mut words = vec![(String::new(), String::new())];
    for (index, character) in code.char_indices() {
        let is_blank = character.is_whitespace() && !is_fixed(index);
        match words.last_mut() {
            Some((_, word)) if !is_blank => word.push(character),
            Some((blanks, word)) if word.is_empty() => blanks.push(character),
            _ => words.push((character.into(), String::new())),
        }
    }
    words.pop_if(|(_, word)| word.is_empty());
    words
}

fn fit(card: &Card, ruler: Ruler, is_fixed: impl Fn(usize) -> bool) -> Result<Vec<String>> {
    let columns = ruler.margins.columns;
    let margin = usize::from(columns.left) - 1;
    let pad =
        |line: &str, to: usize| line.to_owned() + &" ".repeat(to.saturating_sub(ruler.width(line)));
    let start = if card.code.starts_with('\t') { card.left.into() } else { pad(card.left, margin) };
    let Some(right) = columns.right.map(usize::from) else { return Ok(vec![start + &card.code]) };
    let mut words = words(&card.code, &is_fixed);
    let whole = words.iter().fold(start.clone(), |line, (blanks, word)| line + blanks + word);
    squeeze(&mut words, ruler.width(&whole).saturating_sub(right));
    let indent = ruler.width(&(start.clone() + words.first().map_or("", |(blanks, _)| blanks))) + 4;
    // A literal that goes on in the next line must still end at the margin.
    let continued = words.len().checked_sub(1).filter(|_| is_fixed(card.code.len()));
    let (mut lines, mut line) = (Vec::new(), start);
    for (index, (blanks, word)) in words.iter().enumerate() {
        let latest = right.checked_sub(ruler.width(word)).filter(|latest| *latest >= margin);
        let latest = latest.ok_or_else(|| {
            Error::refused(format!("{word} does not fit between the margins {columns}"))
                .hint("shorten it, or set wider margins for the file")
        })?;
        if ruler.width(&format!("{line}{blanks}")) <= latest {
            line.push_str(blanks);
        } else if index == 0 {
            line = pad(&line, latest);
        } else {
            lines.push(std::mem::replace(&mut line, pad("", indent.min(latest))));
        }
        if continued == Some(index) {
            line = pad(&line, latest);
        }
        line.push_str(word);
    }
    lines.push(line);
    if !card.right.is_empty() {
        lines[0] = pad(&lines[0], right) + card.right;
    }
    Ok(lines)
}

/// Takes `excess` blanks from between the words, last first, if that many can be spared.
fn squeeze(words: &mut [(String, String)], mut excess: usize) {
    let spare =
        |blanks: &str| blanks.bytes().skip(1).rev().take_while(|byte| *byte == b' ').count();
    if words.iter().skip(1).map(|(blanks, _)| spare(blanks)).sum::<usize>() >= excess {
        for (blanks, _) in words.iter_mut().skip(1).rev() {
            let taken = spare(blanks).min(excess);
            blanks.truncate(blanks.len() - taken);
            excess -= taken;
        }
    }
}
