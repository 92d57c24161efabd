//! Descriptions of entries, from the comments beside and above them.

use super::format;
use super::lines::{Line, LineKind};
use super::words::{is_one_of, level_number};
use crate::lang::Input;
use crate::model::Layout;

/// A longer block is a file's header or history rather than a description.
const MOST_LINES: usize = 6;

pub fn descriptions(input: &Input, layout: &Layout) -> Vec<(usize, String)> {
    let lines: Vec<Line> = format::lines(input, layout.margins).collect();
    let has_floating = memchr::memmem::find(input.source.text().as_bytes(), b"*>").is_some();
    let mut descriptions = Vec::new();
    let mut described_line = 0;
    for (index, entry) in
        layout.entries.iter().enumerate().filter(|(_, entry)| entry.member.is_none())
    {
        if std::mem::replace(&mut described_line, entry.line) == entry.line {
            continue;
        }
        let Some((above, rest)) = lines.split_at_checked((entry.line as usize).saturating_sub(1))
        else {
            continue;
        };
        if !has_floating && above.last().is_none_or(|line| line.kind != LineKind::Comment) {
            continue;
        }
        let own = rest.iter().take_while(|line| line.number <= entry.last_line);
        let beside: Vec<&str> = own.filter_map(|line| prose(line.floating_comment()?)).collect();
        let text = if beside.is_empty() { block(above) } else { beside }.join(" ");
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if !text.is_empty() && !text.eq_ignore_ascii_case(&entry.name) {
            descriptions.push((index, text));
        }
    }
    descriptions
}

/// The prose of the comment lines that end `lines`.
fn block<'a>(lines: &[Line<'a>]) -> Vec<&'a str> {
    let comments = lines.iter().rev().take_while(|line| line.kind == LineKind::Comment);
    // What stands above commented-out code describes that code.
    let mut block: Vec<&str> = comments
        .take_while(|line| !is_code(undecorated(line.code)))
        .filter_map(|line| prose(line.code))
        .collect();
    block.reverse();
    let is_notice = |text: &&str| {
        let lower = text.to_lowercase();
        ["copyright", "license", "licence", "dclgen", "cobol declaration for"]
            .iter()
            .any(|word| lower.starts_with(word) || lower.contains("under the license"))
    };
    if block.len() > MOST_LINES || block.iter().any(is_notice) { Vec::new() } else { block }
}

fn undecorated(comment: &str) -> &str {
    comment.trim_matches(|c: char| c.is_whitespace() || "*>-=_#/+~|<".contains(c))
}

fn prose(comment: &str) -> Option<&str> {
    Some(undecorated(comment)).filter(|text| text.contains(char::is_alphabetic) && !is_code(text))
}

fn is_code(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    let is_clause = |word: &&str| {
        is_one_of(word, &["PIC", "PICTURE", "VALUE", "VALUES", "REDEFINES", "OCCURS"])
    };
    match words[..] {
        [level, name] if level_number(level).is_some() => level.len() == 2 && name.ends_with('.'),
        [level, ..] if level_number(level).is_some() => words.iter().skip(1).take(2).any(is_clause),
        [first, _] if is_one_of(first, &["COPY", "PIC", "VALUE"]) => text.ends_with('.'),
        [first, ..] => is_one_of(first, &["PIC", "EXEC", "END-EXEC", "END-EXEC."]),
        [] => false,
    }
}
