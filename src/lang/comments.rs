//! What the comments beside and above a declaration say of it, in a free-form language.

use std::collections::BTreeMap;

use crate::model::Layout;

/// More lines than this above a declaration are a file's heading.
const MOST_LINES: usize = 4;

struct Comment {
    first_line: u32,
    /// `None` for a rule, a banner or commented-out code.
    prose: Option<String>,
    follows_code: bool,
    column: usize,
}

pub struct Comments {
    /// By the line on which each ends.
    all: BTreeMap<u32, Comment>,
    /// Whether a comment's words are commented-out code.
    is_code: fn(&str) -> bool,
}

impl Comments {
    pub fn new(is_code: fn(&str) -> bool) -> Self {
        Self { all: BTreeMap::new(), is_code }
    }

    /// `before` is all of the file up to the comment.
    pub fn add(&mut self, text: &str, before: &str, first_line: u32, follows_code: bool) {
        let column = before.chars().rev().take(200).take_while(|it| *it != '\n').count();
        let comment =
            Comment { first_line, prose: prose(text, self.is_code), follows_code, column };
        self.all.insert(first_line + text.matches('\n').count() as u32, comment);
    }

    pub fn descriptions(mut self, layout: &Layout) -> Vec<(usize, String)> {
        let (mut found, mut described) = (Vec::new(), 0);
        for (index, entry) in layout.entries.iter().enumerate() {
            // An item on a group's line, as in `DCL 1 A, 2 B BIT;`, has the better claim.
            let next = layout.entries.get(index + 1);
            let is_claimed =
                next.is_some_and(|it| it.is_item && it.line == entry.line) && !entry.is_item;
            if entry.member.is_some() || is_claimed || (entry.line == described && !entry.is_item) {
                continue;
            }
            described = entry.line;
            // The comments inside a group are its members'.
            let last = if entry.data_type.is_some() { entry.last_line } else { entry.line };
            let text =
                beside(&mut self.all, entry.line, last).or_else(|| above(&self.all, entry.line));
            found.extend(text.map(|text| (index, text)));
        }
        found
    }
}

fn prose(comment: &str, is_code: fn(&str) -> bool) -> Option<String> {
    let is_rule = |character: char| character.is_whitespace() || "/*-=_#+".contains(character);
    let lines = comment.lines().map(|line| line.trim_matches(is_rule));
    let text = lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let is_banner = ["****", "----", "===="].iter().any(|rule| comment.contains(rule));
    let has_words = text.chars().filter(|character| character.is_alphabetic()).count() > 1;
    (has_words && !is_banner && !is_code(&text)).then_some(text)
}

/// A comment after the code, and those that go on below it in the same column. These are then
/// used up, so that the next declaration does not take them for its own.
fn beside(comments: &mut BTreeMap<u32, Comment>, first: u32, last: u32) -> Option<String> {
    let mut near = comments.range(first..).take(MOST_LINES).filter(|(_, it)| it.first_line <= last);
    let (&end, comment) = near.find(|(_, it)| it.follows_code && it.prose.is_some())?;
    let (mut text, column) = (comment.prose.clone()?, comment.column);
    for line in end + 1.. {
        let next = comments.get_mut(&line).filter(|it| !it.follows_code && it.column == column);
        let Some(more) = next.and_then(|next| next.prose.take()) else { break };
        text = text + " " + &more;
    }
    Some(text)
}

fn above(comments: &BTreeMap<u32, Comment>, line: u32) -> Option<String> {
    let ending_before =
        |line: u32| comments.get(&line.checked_sub(1)?).filter(|it| !it.follows_code);
    let run = std::iter::successors(ending_before(line), |it| ending_before(it.first_line));
    let run: Vec<_> = run.take_while(|it| it.prose.is_some()).take(MOST_LINES + 1).collect();
    let lines = (line - run.last()?.first_line) as usize;
    let parts: Vec<_> = run.iter().rev().filter_map(|it| it.prose.as_deref()).collect();
    (lines <= MOST_LINES).then(|| parts.join(" "))
}
